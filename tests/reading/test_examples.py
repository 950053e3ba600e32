"""Files as people save them, against files/expected.csv."""

import csv
import io
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from expgof.core.errors import DataError
from expgof.reading import load_table, read_data, read_sample, sheet_names
from tests.support import first_rows

FILES = Path(__file__).parent / "files"
REMISSION = Path(__file__).parents[2] / "data" / "datasets" / "remission.csv"
EXPECTED = list(csv.DictReader((FILES / "expected.csv").read_text(encoding="utf-8").splitlines()))
HOURS = [12.5, 3.25, 1048, 77.1, 230.75, 0.5, 41, 9.9, 2310.4, 156.2]


@pytest.mark.parametrize("case", [case for case in EXPECTED if case["n"]], ids=lambda case: case["file"])
def test_reads_as_expected(case):
    words = case["options"].split()
    options = {flag[2:].replace("-", "_"): value for flag, value in zip(words[::2], words[1::2], strict=True)}
    data = read_data(FILES / case["file"], **options)
    hours = data.values * (24 if data.unit == "days" else 1)
    assert hours == pytest.approx(HOURS, rel=1e-12)
    assert len(data) == int(case["n"])
    events = len(data) if data.event is None else data.event.sum()
    assert hours.sum() / events == pytest.approx(float(case["mean"]), abs=5e-4)
    assert data.source == case["file"]
    if "censored" in case["note"]:
        assert any(note.startswith("7 events, 3 censored") for note in data.notes)


@pytest.mark.parametrize(("name", "message"), [("typo.csv", r'row 5\): "77\.l"'), ("negative.csv", r"negative.*row 8")])
def test_refused_as_expected(name, message):
    with pytest.raises(DataError, match=message):
        read_data(FILES / name)


def test_notes_name_the_missing_cell_and_the_total():
    data = read_data(FILES / "gaps_and_total.csv")
    assert 'row 13, which is labelled "Total"' in data.notes[0]
    assert "1 missing value" in data.notes[1] and "row 6" in data.notes[1]
    assert data.rows.tolist() == [2, 3, 4, 5, 7, 8, 9, 10, 11, 12]


def test_remission():
    plain = read_data(REMISSION, event="none")
    assert (plain.column, plain.unit, plain.event) == ("weeks", "weeks", None)
    data = read_data(REMISSION, by="arm")
    assert (data.event.sum(), data.values.sum(), len(set(data.groups))) == (30, 541, 2)
    assert data.notes[0].startswith("30 events, 12 censored")


def test_read_sample_does_not_lose_censoring_in_silence():
    with pytest.raises(DataError, match="censored"):
        read_sample(FILES / "plus_marks.csv")
    with pytest.raises(DataError, match=r'12 censored units.*event="none"'):
        read_sample(REMISSION)
    assert len(read_sample(REMISSION, event="none")) == 42
    with pytest.warns(UserWarning, match='"x" has two values'):
        read_sample(b"hours,x\n4.5,1\n9,0\n1,1\n7,1\n2,0\n")


def test_table():
    table = load_table(FILES / "workbook.xlsx")
    assert (table.name, table.sheet, table.columns, table.n_rows) == ("workbook.xlsx", "Data", ["hours"], 10)
    assert list(table.sheets) == sheet_names(FILES / "workbook.xlsx") == ["Notes", "Data"]
    assert first_rows(table, 2).to_dict() == {"hours": {5: "12.5", 6: "3.25"}}
    assert sheet_names(FILES / "typo.csv") == []


def test_every_kind_of_source():
    path = FILES / "r_vector.txt"
    upload = io.BytesIO(path.read_bytes())
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        for source in (str(path), path.read_bytes(), binary, text, upload, upload):
            assert read_sample(source).tolist() == HOURS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b";;\n;;\n", "empty"),
        (b"hours\n", "no rows of data"),
        (bytes(range(256)) * 4, "binary"),
        (b"%PDF-1.7", "PDF"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"PAR1\0\0", "damaged"),
        (b"<html><table>", "HTML"),
    ],
)
def test_files_that_hold_no_table(content, message):
    with pytest.raises(DataError, match=message):
        read_data(content)


def test_paths_that_name_no_file(tmp_path):
    with pytest.raises(DataError, match="not found"):
        read_data(tmp_path / "absent.csv")
    with pytest.raises(DataError, match="folder"):
        read_data(tmp_path)


def test_threads_share_nothing():
    names = ["workbook.xlsx", "german_excel.csv", "unicode_text.txt", "from_a_paper.txt"] * 5
    with ThreadPoolExecutor(4) as pool:
        assert all(np.allclose(values, HOURS) for values in pool.map(read_sample, [FILES / name for name in names]))
