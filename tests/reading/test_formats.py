"""Workbooks and Parquet."""

import datetime as dt
import decimal
import io

import openpyxl
import pandas as pd
import pytest
import xlwt

from expgof.core.errors import DataError
from expgof.reading import load_table, read_data
from tests.support import first_rows

VALUES = [12.5, 3.25, 1.048, 77, 230.75, 0.5]
TIMES = [dt.datetime(2024, 1, 2) + dt.timedelta(hours=hours) for hours in (0, 5, 6, 24, 31, 33)]


def workbook(kind, **sheets):
    file = io.BytesIO()
    if kind == "xls":
        book, dates = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    sheet.write(row, column, cell, *([dates] if isinstance(cell, dt.datetime) else []))
        book.save(file)
    else:
        with pd.ExcelWriter(file, engine={"xlsx": "openpyxl", "ods": "odf"}[kind]) as writer:
            for name, rows in sheets.items():
                pd.DataFrame(rows, dtype=object).to_excel(writer, sheet_name=name, header=False, index=False)
    return file.getvalue()


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks(kind):
    lives = [[None] * 3, [None] * 3, [None, "id", "hours"], *([None, n, value] for n, value in enumerate(VALUES))]
    log = [["opened"], *([time] for time in TIMES)]
    content = workbook(kind, Notes=[["About"], ["Pumps"]], Empty=[], Lives=lives, Log=log)
    data = read_data(content)
    assert (data.values.tolist(), data.rows.tolist()) == (VALUES, [4, 5, 6, 7, 8, 9])
    assert '"Lives"' in data.notes[0] and '"Log"' in data.notes[0]
    assert read_data(content, sheet=" log").values.tolist() == read_data(content, sheet=4).values.tolist()
    assert read_data(content, sheet="Log").values.tolist() == [5, 1, 18, 7, 2]
    with pytest.raises(DataError, match=r'no sheet "x".*"Lives"') as caught:
        read_data(content, sheet="x")
    assert caught.value.option == "sheet"


def test_stored_numbers_ignore_the_decimal_mark_of_text():
    content = workbook("xlsx", Data=[["t"], [1.048], ["12,5"], [3.25], ["1.048,5"], [7]])
    assert read_data(content).values.tolist() == [1.048, 12.5, 3.25, 1048.5, 7]
    content = workbook("xlsx", Data=[["t"], [1.048], [2], [3], [4.125], [7]])
    assert read_data(content, decimal=",").values.tolist() == [1.048, 2, 3, 4.125, 7]


def test_a_number_that_became_a_date_is_refused():
    with pytest.raises(DataError, match="row 8"):
        read_data(workbook("xlsx", Data=[["t"], *([value] for value in VALUES), [TIMES[0]]]))


@pytest.mark.parametrize("style", ["[h]:mm:ss", "h:mm:ss"])
def test_durations_and_booleans_in_a_workbook(style):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["took", "failed"])
    for hours in (1.5, 30, 0.25, 7, 48):
        book.active.append([hours / 24, hours < 40])
        book.active.cell(book.active.max_row, 1).number_format = style
    book.save(file)
    data = read_data(file.getvalue(), event="failed")
    assert (data.values.tolist(), data.event.sum()) == ([1.5, 30, 0.25, 7, 48], 4)


def test_parquet():
    frame = pd.DataFrame(
        {
            "double": VALUES,
            "single": pd.array(VALUES, dtype="float32"),
            "exact": [decimal.Decimal(str(value)) for value in VALUES],
            "text": [str(value) for value in VALUES],
            "holes": pd.array([4, None, 1, 9, 2, 7], dtype="Int64"),
            "when": pd.DatetimeIndex(TIMES, tz="Europe/Paris"),
            "took": pd.to_timedelta([5, 1, 18, 7, 2, None], unit="h"),
            "failed": [True, False] * 3,
            "arm": pd.Categorical(["a", "b"] * 3),
            "nested": [[1]] * 6,
        }
    )
    content = frame.to_parquet()
    for name in ("double", "single", "exact", "text"):
        data = read_data(content, name, event="failed", by="arm")
        assert (data.values.tolist(), data.event.sum(), "".join(data.groups)) == (VALUES, 3, "ababab")
    assert "row 3" in read_data(content, "holes").notes[0]
    for name in ("when", "took"):
        assert read_data(content, name).values.tolist() == [5, 1, 18, 7, 2]
    assert first_rows(load_table(content)).shape == (6, 9)
    with pytest.raises(DataError, match="not a workbook"):
        read_data(content, sheet="1")
