"""Life tables, histograms and the other layouts: against layouts/expected.csv, and row by row."""

import csv
import json
import shlex
from pathlib import Path

import numpy as np
import pytest

from expgof import DataError, load_dataset, read_data, read_sample
from expgof.cli import main
from tests.reading.test_choosing import codes, refusal
from tests.reading.test_columns import sheet

LAYOUTS = Path(__file__).parent / "layouts"
EXPECTED = list(csv.DictReader((LAYOUTS / "expected.csv").read_text(encoding="utf-8").splitlines()))
HOURS = {"minutes": 1 / 60, "hours": 1, "days": 24}
INF = np.inf


def run(case, options, capsys):
    """Whether the reading is right, and the warnings or the refusal."""
    quickly = ["--tests", "ks", "--n-resamples", "19", "--format", "json"]
    status = main(["test", str(LAYOUTS / case["file"]), *shlex.split(options), *quickly])
    out, err = capsys.readouterr()
    if status:
        return False, [{"code": "refused", "text": err}]
    found = json.loads(out)
    mean = found["mean"] * (HOURS.get(found["unit"], np.nan) / HOURS[case["unit"]] if case["unit"] else 1)
    expected = [float(case[key] or "nan") for key in ("n", "events", "mean")]
    return [found["n"], found["events"], mean] == [*expected[:2], pytest.approx(expected[2], rel=0.01)], found[
        "warnings"
    ]


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_as_expected(case, capsys):
    right, said = run(case, case["options"], capsys)
    if case["needs"]:
        assert right or any(
            need in one["text"] or need == f"--{one.get('option')}" for one in said for need in case["needs"].split()
        )
    if case["told"]:
        right, said = run(case, f"{case['options']} {case['told']}", capsys)
    if case["n"]:
        assert right
        assert not {one["code"] for one in said} & {"unused_column", "flag_unused", "event_times"}


def rows(data):
    counts = np.ones(len(data), int) if data.counts is None else data.counts
    return sorted(zip(data.values.tolist(), data.upper.tolist(), counts.tolist(), strict=True))


LIFE_TABLE = [(0, 3, 4), (3, 6, 2), (3, INF, 1), (6, 12, 5), (12, INF, 8)]


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"t": "3 6 12", "d": "4 2 5", "w": "1 0 8"}, {"removed": "w"}),
        ({"t": "12 3 6", "d": "5 4 2", "w": "8 1 -"}, {"removed": "w"}),
        ({"t": "3 6 12", "d": "4 2 5", "w": "1 _ _"}, {"removed": "w", "units": 20}),
        ({"t": "3 6 12", "d": "4 2 5", "n": "20 15 13"}, {"at_risk": "n"}),
        ({"t": "3 6 12", "d": "4 6 11", "w": "1 1 9"}, {"removed": "w", "cumulative": True}),
        ({"t": "0-3 3-6 6-12", "d": "4 2 5", "w": "1 0 8"}, {"removed": "w"}),
        ({"t": "0 3 6", "u": "3 6 12", "d": "4 2 5", "w": "1 0 8"}, {"removed": "w", "upper": "u"}),
        ({"t": "3 6 12 12+", "d": "4 2 5 8", "w": "1 0 0 0"}, {"removed": "w"}),
    ],
)
def test_one_life_table_written_in_many_ways(columns, options):
    data = read_data(sheet(**columns), "t", failed="d", **options)
    assert (rows(data), data.layout, codes(data)) == (LIFE_TABLE, "life_table", [])


def test_the_cracked_turbine_parts_as_the_book_prints_them():
    cracks = load_dataset("cracks")
    looks = cracks[np.isfinite(cracks.upper)][["upper", "count"]].to_csv(index=False).encode()
    assert rows(read_data(looks, failed="count", units=167)) == rows(read_data(cracks.to_csv(index=False).encode()))
    assert codes(read_data(looks, failed="count")) == ["survivors_unknown"]
    assert codes(read_data(looks, failed="count", units=94)) == []


def test_ages_that_start_their_intervals_are_asked_about():
    content = sheet(t="0 1 2", d="4 2 5", n="20 16 14")
    assert refusal(content, column="t", failed="d", at_risk="n").option == "bins"
    assert rows(read_data(content, "t", failed="d", at_risk="n", bins="start")) == [
        (0, 1, 4),
        (1, 2, 2),
        (2, 3, 5),
        (3, INF, 9),
    ]


def test_survivors_alone_tell_nothing_of_the_time_before_the_first_count():
    content = sheet(t="2 4 6", n="20 16 9")
    data = read_data(content, "t", at_risk="n")
    assert (rows(data), set(data.entry)) == ([(2, 4, 4), (4, 6, 7), (6, INF, 9)], {2})
    data = read_data(content, "t", at_risk="n", units=25)
    assert (rows(data)[0], data.entry) == ((0, 2, 5), None)


def test_each_group_is_a_life_table_of_its_own():
    content = sheet(g="a b a b", t="3 3 6 9", d="4 1 2 5")
    data = read_data(content, "t", failed="d", by="g", units=10)
    assert rows(data) == [(0, 3, 1), (0, 3, 4), (3, 6, 2), (3, 9, 5), (6, INF, 4), (9, INF, 4)]
    assert refusal(content, column="t", failed="d").option == "by"


def test_one_look_at_each_unit():
    data = read_data(sheet(t="4 10 10", n="39 53 7", d="0 4 7"), "t", failed="d", inspected="n")
    assert rows(data) == [(0, 10, 4), (0, 10, 7), (4, INF, 39), (10, INF, 49)]


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"d": "4 -2 5"}, {}, r"impossible count \(row 3\)"),
        ({"d": "4 2 5,5"}, {}, r"impossible count \(row 4\)"),
        ({"d": "4 2 5", "w": "-1 0 0"}, {"removed": "w"}, r'"w" has 1 impossible count \(row 2\)'),
        ({"d": "4 #REF! 5"}, {}, "no count on row 3"),
        ({"d": "4 2 5", "n": "9 1 5"}, {"inspected": "n"}, 'more units than "n" has on row 3'),
        ({"d": "4 2 5", "n": "9 8,5 5"}, {"inspected": "n"}, r"impossible count \(row 3\)"),
        ({"d": "4 2 5", "w": "1 4 0"}, {"removed": "w", "units": 10}, "counts 16 units.*rows 3 and 4"),
        ({"d": "4 2 5", "n": "20 17 13"}, {"at_risk": "n"}, "more units on row 3"),
        ({"d": "4 2 5", "n": "20 16 4"}, {"at_risk": "n"}, "has on row 4"),
        ({"d": "4 2 5"}, {"cumulative": True}, "falls on row 3"),
        ({"d": "4 2 5", "t": "3 NA 12"}, {}, r"\(row 3\).*no age"),
        ({"d": "4 2 5", "n": "9 9 9"}, {"inspected": "n", "units": 40}, "different kinds of table"),
        ({"d": "4 2 5", "n": "9 9 9"}, {"count": "n"}, "different kinds of table"),
        ({"d": "4 2 5"}, {"units": 0}, "whole number"),
        ({"d": "4 2 5"}, {"failed": None, "removed": "d"}, "goes with failed="),
    ],
)
def test_impossible_tables_are_refused_with_their_rows(columns, options, message):
    with pytest.raises(DataError, match=message):
        read_data(sheet(**{"t": "3 6 12", **columns}), "t", **{"failed": "d", **options})


@pytest.mark.parametrize(
    ("values", "bins", "edges"),
    [
        ("5 15 25", "centre", [0, 10, 20, 30]),
        ("0,17 0,5 0,83", "Center", [0, 0.335, 0.665, 0.995]),
        ("0 10 30", "start", [0, 10, 30, 50]),
        ("30 40 50", "end", [20, 30, 40, 50]),
    ],
)
def test_bins(values, bins, edges):
    data = read_data(sheet(t=values, hits="9 4 2"), "t", count="hits", bins=bins)
    assert (data.values.tolist(), data.upper.tolist()) == (edges[:-1], edges[1:])


def test_centres_may_skip_an_empty_bin_but_must_be_even():
    assert rows(read_data(sheet(t="5 15 35", count="9 4 2"), bins="centre")) == [(0, 10, 9), (10, 20, 4), (30, 40, 2)]
    assert refusal(sheet(t="5 15 32", count="9 4 2"), bins="centre").code == "uneven_centres"


def test_the_range_of_a_histogram_is_offered_as_its_limits():
    content = sheet(t="25 35 45 55", count="90 70 55 40")
    (warning,) = [note for note in read_data(content, bins="centre").notes if note.code == "unused_column"]
    assert warning.values["answers"][0].values["options"] == {"threshold": 20, "cutoff": 60}
    data = read_data(content, bins="centre", threshold=20, cutoff=60)
    assert (set(data.entry), set(data.cutoff), codes(data)) == ({20}, {60}, [])
    assert codes(read_data(sheet(t="5 15 25 35 45 55", count="90 30 12 4 1 1"), bins="centre")) == []


def test_one_column_a_group():
    data = read_data("run,5 mg,10 mg,150°C\n1,5.5,15,2.5\n2,25.1,17+,\n3,NA,3,\n4,7,,".encode(), wide=True)
    assert data.values.tolist() == [5.5, 25.1, 7, 15, 17, 3, 2.5]
    assert data.groups.tolist() == ["5 mg"] * 3 + ["10 mg"] * 3 + ["150°C"]
    assert (data.tally(), data.rows.tolist(), data.accounts["run"]) == ((7, 6), [2, 3, 5, 2, 3, 4, 2], "identifier")
    assert refusal(b"a (h),b (min)\n1.5,2\n3,4.5\n9,8", wide=True).code == "wide_in_mixed_units"
    assert refusal(b"hours\n1\n5\n2", wide=True).code == "wide_needs_columns"


def test_failures_beside_the_units_still_running():
    data = read_data(b"failures,suspensions\n12,100\n3,120\n48,\n7,", wide=True, event_value="failures")
    assert (data.values.tolist(), data.event.tolist(), data.groups) == (
        [12, 3, 48, 7, 100, 120],
        [1] * 4 + [0] * 2,
        None,
    )


@pytest.mark.parametrize(
    "ends", [{"a": "2 3 5 7", "b": "2 4 5 7"}, {"a": "0 3 5 7", "b": "2 4 _ 7"}, {"a": "_ 3 _ 7", "b": "2 4 5 _"}]
)
def test_a_column_of_censoring_kinds(ends):
    content = sheet(**ends, kind="Left interval-censored RIGHT Exact")
    assert rows(read_data(content, "a", upper="b", event="kind")) == [(0, 2, 1), (3, 4, 1), (5, INF, 1), (7, 7, 1)]
    assert "(row 3)" in str(refusal(sheet(a="2 3 5", kind="Left Interval Right"), event="kind"))


def test_a_cutoff_for_each_row():
    content = sheet(t="1 2,5 3", began="0,5 4 2", most="9 _ 3,5")
    assert read_data(content, "t", cutoff="MOST").cutoff.tolist() == [9, INF, 3.5]
    assert read_data(content, "t", cutoff="8 - began").cutoff.tolist() == [7.5, 4, 6]
    assert read_data(content, "t", cutoff=8).cutoff.tolist() == [8, 8, 8]
    assert '"began" and "most"' in str(refusal(content, column="t", cutoff="longest"))
    with pytest.raises(DataError, match="cutoff"):
        read_sample(content, "t", cutoff=8)


@pytest.mark.parametrize(
    ("columns", "until", "values", "event"),
    [
        ({"t": "4 _ 9 _", "state": "failed running failed failed"}, 20, [4, 20, 9], [1, 0, 1]),
        ({"t": "4 _ 9 running"}, "9", [4, 9, 9, 9], [1, 0, 1, 0]),
        ({"t": "4 20 9 20"}, 20, [4, 20, 9, 20], [1, 0, 1, 0]),
        ({"t": "4 _ 9 _", "last": "7 12,5 _ 3"}, "last", [4, 12.5, 9, 3], [1, 0, 1, 0]),
        ({"t": "4h _ 30h 9h"}, 20.5, [4, 20.5, 20.5, 9], [1, 0, 0, 1]),
    ],
)
def test_units_still_running_with_no_lifetime(columns, until, values, event):
    data = read_data(sheet(**columns), "t", until=until)
    assert (data.values.tolist(), data.event.tolist()) == (values, event)


def test_an_open_end_may_be_closed_by_a_column():
    content = b"a,b,seen\n2024-01-01,2024-01-11,\n2024-01-05,,2024-02-04"
    assert read_data(content, start="a", end="b", until="seen").values.tolist() == [10, 30]


GAPS = [1.5, 22.5]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (b"day,x,at\n2025-03-05,a,2230\n2025-03-06,b,0\n2025-03-06,a,2230", {"clock": "hhmm"}),
        (b"day;at\n45721;2.230\n45722;0\n45722;2.230", {"column": "at", "clock": "hhmm"}),
        (b"at\n2230\n0000\n2230", {"clock": "HHMM"}),
        (b"stop,x,day\n22:30,a,5 Mar 2025\n00:00,b,6 Mar 2025\n22:30,c,6 Mar 2025", {"column": "stop", "gaps": True}),
        (b"Wed Mar  5 22:30:00 UTC 2025\nThu Mar  6 00:00:00 UTC 2025\nThu Mar  6 10:30:00 PM UTC 2025", {}),
        (b"Wed Mar 5 22:30:00 2025 +0100\nWed Mar 5 23:00:00 2025 +0000\nThu Mar 6 22:30:00 2025 +0100", {}),
    ],
)
def test_times_as_logs_write_them(content, options):
    data = read_data(content, **options)
    assert (data.values.tolist(), data.unit) == (GAPS, "hours")


def test_a_number_that_is_no_time_of_day():
    assert "(row 3)" in str(refusal(b"at\n2230\n1275\n830", clock="hhmm"))


@pytest.mark.parametrize(
    "labels",
    ["0 < T < 300|300 < T < 600|T > 600", "0 ≤ t < 300|300≤t<600|t ≥ 600", "x<=300|600 >= x > 300|600 < x"],
)
def test_classes_written_as_inequalities(labels):
    body = "\n".join(f"{label},{count}" for label, count in zip(labels.split("|"), (4, 9, 2), strict=True))
    for content in (f"life,n\n{body}", body):
        assert rows(read_data(content.encode(), 1, count="2")) == [(0, 300, 4), (300, 600, 9), (600, INF, 2)]


@pytest.mark.parametrize("units", ["h,kN", "[hours],[°C]", "hours,degC", "hours,"])
def test_a_row_of_units(units):
    data = read_data(f"time,load\n{units}\n12.5,3\n3,40\n48,5\n7,20\n20,3".encode(), "time")
    assert (len(data), data.unit) == (5, "hours")


def test_a_spreadsheets_errors_are_missing_values():
    data = read_data("h\n#REF!\n3\n#DIV/0!\n4\n#WERT!\n#¿NOMBRE?\n5".encode())
    assert data.values.tolist() == [3, 4, 5] and "4 missing values" in data.notes[0]


def test_a_table_too_short_to_test_still_gets_its_question(tmp_path, capsys):
    (path := tmp_path / "looks.csv").write_text("hours,n,failed\n100,50,3\n200,50,9\n400,50,20\n", encoding="utf-8")
    assert main(["test", str(path), "--column", "hours"]) == 2
    assert "add --failed failed --inspected n" in capsys.readouterr().err
