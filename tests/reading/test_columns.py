"""Choosing columns; event flags, counts, groups and covariates."""

import numpy as np
import pytest

from expgof.core.errors import DataError
from expgof.reading import event_levels, extract, load_table, read_covariates, read_data, read_sample, suggest

LIVES = "12.5 3 48 7 20 9"


def sheet(**columns):
    cells = [[name, *values.replace("_", "").split(" ")] for name, values in columns.items()]
    return "\n".join(";".join(row) for row in zip(*cells, strict=True)).encode()


@pytest.mark.parametrize(
    "other",
    [
        {"x": "1 2 3 4 5 6"},
        {"x": "6 2 4 3 5 1"},
        {"PatientID": "1043 88 512 7 96 301"},
        {"serial": "1043 88 512 7 96 301"},
        {"unit": "1043 88 512 7 96 301"},
        {"x": "12A 7B 3C 9A 4D 8B"},
        {"x": "0 1 1 0 1 1"},
        {"qty": "1 1 47 2 1 3"},
        {"load": "5 5 5 5 5 5"},
        {"x": "_ _ _ _ _ _"},
    ],
)
def test_the_one_plausible_column_is_taken(other):
    assert read_data(sheet(**other, y=LIVES)).column == "y"


def test_several_plausible_columns_are_listed_best_first():
    content = sheet(age="61 45 70 52 38 66", hours=LIVES, dead="1 0 1 1 0 1", n="1 2 1 5 1 1", arm="a b a b a b")
    with pytest.raises(DataError, match=r'"hours" and "age".*column=') as caught:
        read_data(content)
    assert caught.value.option == "column"
    assert read_data(content, "  HOURS ").column == read_data(content, 2).column == "hours"
    found = suggest(load_table(content))
    assert (found.values, found.events, found.counts, found.groups[0]) == (["hours", "age"], ["dead"], ["n"], "arm")
    with pytest.raises(DataError, match=r'no column "hour".*"hours"'):
        read_data(content, "hour")


def test_a_ruined_column_is_not_passed_over():
    with pytest.raises(DataError):
        read_data(sheet(hours="~1 ~5 ~9 ~4 7 ~2", age="61 45 70 52 38 66"))
    with pytest.raises(DataError, match="No column"):
        read_data(sheet(id="1 2 3 4 5 6", name="a b c d e g"))


@pytest.mark.parametrize(
    ("name", "seen", "censored"),
    [
        ("status", "1", "0"),
        ("status", "1.0", "0.0"),
        ("status", "2", "1"),
        ("status", "TRUE", "FALSE"),
        ("status", "T", "F"),
        ("status", "yes", "No"),
        ("status", "F", "S"),
        ("status", "failed", "running"),
        ("status", "_", "S"),
        ("failed", "x", "_"),
        ("censored", "0", "1"),
        ("censor", "no", "yes"),
    ],
)
def test_event_conventions_and_their_flip(name, seen, censored):
    content = sheet(t=LIVES, **{name: " ".join([seen, censored, seen, seen, censored, seen])})
    data = read_data(content, event=name)
    assert data.event.tolist() == [True, False, True, True, False, True]
    assert data.notes[0].startswith("4 events, 2 censored") and "event_value=" in data.notes[0]
    levels = event_levels(load_table(content), name)
    assert sorted(read_data(content, event=name, event_value=level).event.sum() for level in levels) == [2, 4]
    assert read_data(content).event.tolist() == data.event.tolist()
    assert read_data(content, event="none").event is None


@pytest.mark.parametrize(("flags", "value"), [("a b a a b a", "A"), ("2 0 2 2 1 2", 2)])
def test_labels_with_no_convention_are_asked_for(flags, value):
    content = sheet(t=LIVES, status=flags)
    with pytest.raises(DataError, match="event_value=") as caught:
        read_data(content, event="status")
    assert caught.value.option == "event_value"
    assert read_data(content, event="status", event_value=value).event.sum() == 4
    with pytest.raises(DataError, match="never holds"):
        read_data(content, event="status", event_value="z")


def test_a_missing_flag_leaves_its_row_out():
    data = read_data(sheet(t=LIVES, e="1 0 NA 1 1 0"), event="e", event_value=True)
    assert data.values.tolist() == [12.5, 3, 7, 20, 9]
    assert "1 missing event flag" in data.notes[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"event": "none", "event_value": "1"}, "needs the column"),
        ({"event": "t"}, "must name another"),
        ({"event": "e"}, "row 3"),
    ],
)
def test_options_that_contradict_the_data(options, message):
    with pytest.raises(DataError, match=message):
        read_data(sheet(t="1 2+ 9 4 5 3", e="1 1 1 0 1 1"), "t", **options)


def test_counts():
    content = b"time,state,quantity\n200 h,failed,2\n50 h,failed,0\n450 h,failed,1\n1000 h,suspended,47\n"
    data = read_data(content, event="state", count="quantity")
    assert (data.values.tolist(), data.counts.tolist(), data.unit) == ([200, 450, 1000], [2, 1, 47], "hours")
    assert data.notes[0].startswith("3 events, 47 censored")
    assert read_sample(b"t,n\n5,3\n2,2\n", count="n").tolist() == [5, 5, 5, 2, 2]
    assert read_data(sheet(t=LIVES, qty="1 1 47 2 1 3")).tally() == (55, 55)
    assert 'count="n"' in read_data(sheet(t=LIVES, n="1 1 47 2 1 3")).notes[0]
    with pytest.raises(DataError, match=r"2 impossible counts \(rows 3 and 4\)"):
        read_data(sheet(t=LIVES, n="1 1.5 -1 2 1 3"), "t", count="n")


def test_a_group_may_be_small_or_constant():
    data = read_data(sheet(t="4 4 1 9 2 7", region="NA NA EU EU _ max"), by="region")
    assert data.groups.tolist() == ["NA", "NA", "EU", "EU", "(empty)", "max"]


def test_covariates_follow_the_rows_that_were_kept():
    table = load_table(sheet(t="5 NA 1 9 2 7", dose="0,5 1 NA 2 2,5 3", arm="a b a _ b a", bad="1 2 3 4 5 7.l"))
    frame = read_covariates(table, ["DOSE", "arm"], extract(table, "t"))
    np.testing.assert_array_equal(frame["dose"], [0.5, np.nan, 2, 2.5, 3])
    assert frame["arm"].fillna("?").tolist() == ["a", "a", "?", "b", "a"]
    with pytest.raises(DataError, match="row 7"):
        read_covariates(table, ["bad"], extract(table, "t"))


def test_a_long_table_keeps_each_row_whole(rng):
    """Long columns are converted in halves, and here a label first comes in the second."""
    hours, failed = rng.exponential(size=250_001).round(6), rng.integers(2, size=250_001)
    sites = np.r_[rng.choice(["south", "north"], 200_000), rng.choice(["east", "north"], 50_001)]
    rows = (f"{hour},{flag},{site}" for hour, flag, site in zip(hours.tolist(), failed, sites, strict=True))
    data = read_data("\r\n".join(["hours,failed,site", *rows]).encode(), by="site")
    assert (data.values == hours).all() and (data.event == failed).all() and (data.groups == sites).all()
