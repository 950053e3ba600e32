"""Decimal marks, units, missing cells and refusals."""

import pytest

from expgof.core.errors import DataError
from expgof.reading import read_data


def read(cells, name="x", **options):
    return read_data("\n".join([name, *cells.split("|")]).encode(), delimiter="tab", **options)


@pytest.mark.parametrize(
    "cells",
    [
        "1,234.5|2|0.25|1,000,000|7",
        "1.234,5|2|0,25|1.000.000|7",
        "1 234,5|2|0,25|1\u00a0000\u202f000|7",
        "1'234.5|2|.25|1’000’000|+7",
        "1,234.5|2|0.25|10,00,000|7.",
        "1.2345e3|2E0|2.5e-1|1e+06|7",
        "1,2345E+03|2|2,5e-1|1e6|７",
        "1234.5 h|2h|0.25 hr|1000000 Hours|7 h",
        "$1,234.50|$2|$0.25|$1,000,000|$7",
        "NA|1234.5|N/A|2|NaN|0.25|null|-|1e6|#N/A||7",
    ],
)
def test_spellings(cells):
    assert read(cells).values.tolist() == [1234.5, 2, 0.25, 1e6, 7]


def test_the_last_cell_can_decide_the_whole_column():
    assert read("1.048|2.310|" * 200 + "5,5").values[0] == 1048
    assert read("1,048|2,310|" * 200 + "5,5").values[0] == 1.048
    assert read("1,048|2,310|" * 200 + "5.5").values[0] == 1048


@pytest.mark.parametrize(("cells", "as_thousands", "as_decimal"), [("1,048", ".", ","), ("1.048", ",", ".")])
def test_an_ambiguous_mark_is_asked_for(cells, as_thousands, as_decimal):
    cells += "|77|230|41|9"
    with pytest.raises(DataError, match=r"row 2.*decimal=") as caught:
        read(cells)
    assert caught.value.option == "decimal"
    assert read(cells, decimal=as_thousands).values[0] == 1048
    assert read(cells, decimal=as_decimal).values[0] == 1.048


def test_three_decimals_throughout_are_decimals():
    assert read("1,048|0,310|77|4,500|9").values[0] == 1.048
    assert read("1.048|2.310|77.125|4.500|9.001").values[0] == 1.048


def test_another_column_can_decide():
    content = b"km;load\n1.048;0,5\n77;1,5\n230;2,25\n41;1\n9;3"
    assert read_data(content, "km").values[0] == 1048


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("1|-2|3|-4|5", r"2 negative values \(rows 3 and 5\)"),
        ("1|−2|3|4|5", "negative"),
        ("1|inf|3|4|1e999", r"2 infinite values \(rows 3 and 6\)"),
        ("1|2|3|4|10³", "row 6.*not a number"),
        ("1³|2³|3³|4³|10³", "not a number"),
        ("1|2|3|4|0x10", "row 6.*not a number"),
        ("1|2|3|4|1.2.3", "row 6.*not a number"),
        ("1 h|2 h|3 min|4 h|5 h", "row 4.*mixed units"),
        ("1|2|3 min|4|5", "row 4.*mixed units"),
        ("1.5|2.5|3,5|4.5|5", "row 4.*decimal comma"),
        ("1|2|3|4|5*", '"34\\+"'),
    ],
)
def test_refusals(cells, message):
    with pytest.raises(DataError, match=message):
        read(cells)


def test_a_wrong_decimal_option_is_not_obeyed_blindly():
    with pytest.raises(DataError, match="decimal point"):
        read("1.5|2.25|3|4|5", decimal=",")
    with pytest.raises(DataError, match="decimal mark is"):
        read("1|2|3|4|5", decimal=";")


def test_zeros_and_event_times():
    assert read("0|3|0|1|2").values.tolist() == [0, 3, 0, 1, 2]
    assert read("-4|3|0|1|2", gaps=True).values.tolist() == [-4, 3, 0, 1, 2]


def test_hints():
    assert read("1|4|9|11|20", "odometer").notes[0].code == "event_times"
    assert read("1|4|9|11|20", "odometer", gaps=True).notes == ()
    assert "sum of the others" in read("4|1|9|11|20|45").notes[0]
    assert "row 4" in read("4|1||11|20|3").notes[0]


@pytest.mark.parametrize(
    ("name", "unit"),
    [("hours", "hours"), ("Laufzeit (h)", "hours"), ("wait_min", "minutes"), ("min_wait", None), ("km/h", None)],
)
def test_unit_from_the_header(name, unit):
    assert read("4|1|9|11|20", name).unit == unit


def test_a_suffix_outranks_the_header():
    assert read("4 d|1 d|9+ d|11 d+|20 d", "hours").unit == "days"
