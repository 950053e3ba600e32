"""Whatever a label holds, and however a spreadsheet splits the file, no cell is a formula."""

import csv
import io
import itertools

import openpyxl
import pandas as pd
import pytest

from expgof.present.spreadsheets import to_csv, to_excel
from expgof.present.terminal import printable

BEFORE = ["", "a", "\r", "\r\n", "\n", ";", "\t", ",", " ", '"', "\x1b[2J", "\x85"]
LABELS = ["".join(parts) for parts in itertools.product(BEFORE, BEFORE, BEFORE, ["=A1", "+A1", "-A1", "@A1"])]


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_no_csv_cell_is_a_formula(separator, dtype):
    table = pd.DataFrame({"a;=A1": pd.Series(LABELS, dtype=dtype)}).assign(n=1)[["n", "a;=A1"]]
    text = to_csv(table)
    cells = [cell for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator) for cell in row]
    assert len(cells) > len(LABELS)
    assert [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))] == []
    assert text == printable(text)


def test_a_csv_keeps_its_rows_numbers_and_harmless_labels():
    labels = ["a\rb", "x=1; y-2", "ünï", "\x1b[31m", "\x1b[32m", "\x07[31m"]
    back = pd.read_csv(io.StringIO(to_csv(pd.DataFrame({"label": labels, "value": -0.5}))))
    assert back.label.tolist() == ["a\nb", "x=1; y-2", "ünï", r"\x1b[31m", r"\x1b[32m", r"\x07[31m"]
    assert (back.value == -0.5).all()


def test_a_workbook_holds_labels_as_text():
    labels = ["=1+1", "{=1+1}", "a;=1", "<r><t>x</r>", "https://example.org", "007"]
    sheet = openpyxl.load_workbook(io.BytesIO(to_excel({"Sheet": pd.DataFrame({"=A1": labels})}))).active
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in sheet["A"]] == [
        (label, "s", None) for label in ["=A1", *labels]
    ]
