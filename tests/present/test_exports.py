import csv
import io
import runpy
import shlex

import openpyxl
import pandas as pd
import pytest

import expgof
from expgof.cli import build_parser
from expgof.core.datasets import dataset_bytes
from expgof.present.code import command_line, python_script
from expgof.present.spreadsheets import results_table, to_csv, workbook
from tests.support import HOSTILE

LABELS = [HOSTILE, "+a", "-b", "@c", "{=1+1}"]


@pytest.fixture
def text(rng):
    return pd.DataFrame({HOSTILE: rng.exponential(size=100), "g": LABELS * 20}).to_csv(index=False)


@pytest.fixture
def groups(text):
    return expgof.analyze_groups(expgof.read_data(text.encode(), HOSTILE, by="g"))


def test_no_csv_cell_is_a_formula(groups):
    rows = list(csv.DictReader(io.StringIO(to_csv(results_table(groups)))))
    assert {row["group"] for row in rows} == {*(f"'{label}" for label in LABELS[:4]), "{=1+1}"}
    assert float(rows[0]["pvalue"]) == groups[HOSTILE].verdict.pvalue
    assert any(float(row["statistic"]) < 0 for row in rows)


def test_no_workbook_cell_is_a_formula(groups):
    book = openpyxl.load_workbook(io.BytesIO(workbook(groups)))
    assert [cell.value for cell in book["Groups"]["A"][1:]] == LABELS
    assert book["Summary"]["B3"].value == HOSTILE
    assert all(cell.data_type != "f" for sheet in book for row in sheet.rows for cell in row)


@pytest.mark.parametrize("kind", ["example", "file", "paste"])
def test_the_script_gets_the_same_numbers(kind, text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = 'it\'s "a" =file.csv'
    (tmp_path / name).write_text(text, encoding="utf-8")
    source = {"example": "remission", "file": name, "paste": text}[kind]
    content = dataset_bytes(source) if kind == "example" else text.encode()
    reading = {"column": "weeks", "event": "relapse"} if kind == "example" else {"column": HOSTILE, "by": "g"}
    options = {"seed": 3, "alpha": 0.1, "threshold": 0.01, "n_resamples": 499}
    analyze = expgof.analyze if kind == "example" else expgof.analyze_groups
    (tmp_path / "script.py").write_text(
        python_script(kind, source, reading, analyze.__name__, {"tests": ["ad", "henze:auto"], **options}),
        encoding="utf-8",
    )
    expected = analyze(expgof.read_data(content, **reading), tests=["ad", "henze:auto"], **options)
    assert runpy.run_path("script.py")["analysis"].to_dict() == expected.to_dict()


def test_the_command_line_that_is_offered_parses():
    line = command_line(
        "test", "a b.csv", column="-x'", dayfirst=False, gaps=True, tests=["ks", "ad"], sheet=None, event_value="0"
    )
    parsed = build_parser().parse_args(shlex.split(line)[1:])
    assert (parsed.file, parsed.column, parsed.dayfirst, parsed.gaps, parsed.tests) == (
        "a b.csv",
        "-x'",
        False,
        True,
        ["ks", "ad"],
    )


def test_the_script_repeats_a_model_check(tmp_path):
    script = python_script(
        "example", "remission", {"decimal": "."}, "check_model", {"covariates": ["arm"], "n_resamples": 19}
    )
    (tmp_path / "script.py").write_text(script, encoding="utf-8")
    frame = expgof.load_dataset("remission")
    expected = expgof.check_model(frame.weeks, frame[["arm"]], event=frame.relapse, n_resamples=19)
    assert runpy.run_path(tmp_path / "script.py")["analysis"].coefficients.equals(expected.coefficients)


def test_the_command_line_is_quoted_for_windows_too():
    line = command_line("test", "my données.csv", where="mag >= 4.4", by="it's")
    assert line == 'expgof test "my données.csv" --where "mag >= 4.4" --by "it\'s"'
    assert command_line("test", "$HOME `a`.csv") == "expgof test '$HOME `a`.csv'"
