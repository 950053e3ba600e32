"""Starts and ends, classes, conditions, and the questions that an ambiguous table gets."""

import datetime as dt

import numpy as np
import pytest

from benchmarks.accuracy.clocks import warned
from expgof import DataError, read_data, read_sample
from expgof.core.notes import warnings_among, worded
from expgof.reading.answers import answers_of
from tests.reading.test_columns import LIVES, sheet
from tests.support import binomial

INF = np.inf


def codes(data):
    return [note.code for note in warnings_among(data.notes)]


def refusal(content, **options):
    with pytest.raises(DataError) as caught:
        read_data(content, **options)
    return caught.value


SPANS = b"in;out;state\n01.01.2024;11.01.2024;closed\n05.01.2024;;open\n20.01.2024;09.02.2024;closed\n"


@pytest.mark.parametrize(
    "until", ["2024-03-01", "01.03.2024", "1 Mar 2024", dt.date(2024, 3, 1), np.datetime64("2024-03-01")]
)
def test_open_rows_run_until_the_date_given(until):
    data = read_data(SPANS, start="in", end="out", until=until)
    assert (data.values.tolist(), data.event.tolist(), data.unit, codes(data)) == (
        [10, 56, 20],
        [True, False, True],
        "days",
        [],
    )


def test_each_answer_to_a_question_can_be_given():
    options = answers_of(refusal(SPANS).note)[0].values["options"]
    assert options == {"start": "in", "end": "out"}
    error = refusal(SPANS, **options)
    assert "--until" in worded(error.note, "terminal") and "--" not in worded(error.note, "app") + str(error)
    assert read_data(SPANS, **options, **answers_of(error.note)[0].values["options"]).values.tolist() == [10, 35, 20]


@pytest.mark.parametrize(
    ("content", "options", "values", "event"),
    [
        (b"a,b\n1000.1,1000.4\n7,\n2.5,9", {"until": 1200}, [0.3, 1193, 6.5], [1, 0, 1]),
        (b"a,b\n23:30:00,00:15:00\n08:00:00,08:20:00", {}, [45, 20], None),
        (b"a,b\n2024-03-31T00:00+01:00,2024-03-31T06:00+02:00\n2024-01-01T00:00Z,2024-01-01T09:00Z", {}, [5, 9], None),
        (b"a,b,status\n1,5,failed\n2,9,suspended\n3,,", {"until": "20"}, [4, 7, 17], [1, 0, 0]),
        (b"a,b\n1,5\n2,30\n3,still running", {"until": 20}, [4, 18, 17], [1, 0, 0]),
    ],
)
def test_a_lifetime_is_the_end_minus_the_start(content, options, values, event):
    data = read_data(content, start="a", end="b", **options)
    assert data.values.tolist() == values
    assert (None if data.event is None else data.event.tolist()) == event


def test_a_date_of_entry_becomes_an_age():
    content = b"a,b,seen\n2024-01-01,2024-02-01,2024-01-11\n2024-01-20,2024-02-09,2024-01-11"
    assert read_data(content, start="a", end="b", entry="seen").entry.tolist() == [10, 0]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"a,b\n1,5\n9,4\n2,3", {}, r"end before its start.*row 3"),
        (b"a,b\n5,1\n9,4", {}, "Swap"),
        (b"a,b\n1,5\n9,", {"until": 6}, r"late start \(row 3"),
        (b"a,b\n1,5\n9,", {"until": "2024-01-01"}, "cannot be compared"),
        (b"a,b\n2024-01-01,5\n2024-01-02,9", {}, "rows 2 and 3"),
        (b"a,b\n1,5", {"end": None}, "give both"),
    ],
)
def test_bad_starts_and_ends(content, options, message):
    with pytest.raises(DataError, match=message):
        read_data(content, **{"start": "a", "end": "b", **options})


@pytest.mark.parametrize(
    ("labels", "edges"),
    [
        ("<24|24-48|48 to 96|>96", [0, 24, 48, 96, INF]),
        ("(0, 100]|(100, 200]|(200, 350]|(350, inf]", [0, 100, 200, 350, INF]),
        ("under 3|3–12|12–36|36+", [0, 3, 12, 36, INF]),
        ("1-5|6-10|11-20|21+", [0, 5, 10, 20, INF]),
        ("0-4|5-9|10-19|20 or more", [0, 5, 10, 20, INF]),
        ("unter 0,5|0,5 bis 1,5|1,5 bis 4|über 4", [0, 0.5, 1.5, 4, INF]),
    ],
)
def test_classes(labels, edges):
    rows = "".join(f"{label};{count}\n" for label, count in zip(labels.split("|"), (4, 0, 9, 2), strict=True))
    data = read_data(f"life;Frequency\n{rows}Total;15\n".encode())
    assert (data.values.tolist(), data.upper.tolist()) == (
        np.delete(edges[:-1], 1).tolist(),
        np.delete(edges[1:], 1).tolist(),
    )
    assert data.tally() == (15, 13)


def test_classes_may_not_overlap_and_their_count_is_asked_for():
    assert "overlap (rows 2 and 3)" in str(refusal(b"hours,count\n0-10,4\n5-20,3\n20-30,9"))
    assert 'count="bulbs"' in str(refusal(b"hours,bulbs\n0-10,4\n10-20,30\n20-30,9\n>30,2"))
    with pytest.raises(DataError, match="intervals"):
        read_sample(b"hours,count\n0-10,4\n10-20,3\n20-30,9")


CATALOGUE = sheet(
    t=LIVES,
    mag="4,4 5 3,9 NA 4,5 10",
    kind="a b A a b a",
    day="2024-01-01 2024-01-02 2024-01-03 2024-01-04 2024-01-05 2024-01-06",
)


@pytest.mark.parametrize(
    ("where", "rows"),
    [
        ("mag>=4.4", [2, 3, 6, 7]),
        ("MAG < 4,5", [2, 4]),
        (["mag>4", "kind != b"], [2, 7]),
        ("kind=a and day>2024-01-03", [5, 7]),
        ("day <= 2 Jan 2024", [2, 3]),
        ("mag = 5.0", [3]),
    ],
)
def test_conditions(where, rows):
    data = read_data(CATALOGUE, "t", where=where)
    assert data.rows.tolist() == rows
    assert f"left out {6 - len(rows)}" in data.notes[0]


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("size>3", 'no column "size"'),
        ("mag>99", "leaves no rows"),
        ("mag", "is not a condition"),
        ("mag>4 or kind=a", "is not a condition"),
        ("mag>2+2", "cannot be compared"),
        ("mag>__import__('os').getpid()", "cannot be compared"),
        ("day>soon", "cannot be compared"),
    ],
)
def test_bad_conditions(where, message):
    assert message in str(refusal(CATALOGUE, column="t", where=where))


@pytest.mark.parametrize(
    ("other", "events", "warnings"),
    [
        ({"failed": "1 0 1 1 0 1"}, 4, []),
        ({"Censored": "no yes no no yes no"}, 4, []),
        ({"x": "failed running failed failed running failed"}, 4, []),
        ({"status": "1 0 1 1 0 1"}, 4, ["flag_polarity"]),
        ({"smoker": "1 0 1 1 0 1"}, 6, []),
        ({"sex": "F M F F M F"}, 6, []),
        ({"status": "a b a a b a"}, 6, ["flag_unused"]),
        ({"weight": "3 1 4 1 5 9"}, 6, ["unused_column"]),
        ({"weight": "73 61 84 71 65 90"}, 6, []),
        ({"Quantity": "3 1 4 1 5 9"}, 23, []),
    ],
)
def test_what_is_plain_is_used_and_the_rest_is_offered(other, events, warnings):
    data = read_data(sheet(t=LIVES, **other))
    assert (data.tally()[1], codes(data)) == (events, warnings)


@pytest.mark.parametrize(
    ("other", "option"),
    [
        ({"cens": "1 0 1 1 0 1"}, "event_value"),
        ({"cause": "seal running shaft seal running shaft"}, "event_value"),
        ({"relapse": "1 0 1 1 0 1", "dead": "0 0 1 1 0 1"}, "event"),
        ({"qty": "3 1 4 1 5 9", "count": "2 7 1 8 2 8"}, "count"),
        ({"u": "14 5.5 50 9 21 11"}, "column"),
    ],
)
def test_what_is_ambiguous_is_asked(other, option):
    content = sheet(t=LIVES, **other)
    error = refusal(content)
    assert error.option == option and len(answers_of(error.note)) > 1
    assert all(len(read_data(content, **answer.values["options"])) >= 6 for answer in answers_of(error.note))


def test_a_plain_column_gets_no_question_and_seldom_a_warning(rng):
    for x in rng.exponential(300, (100, 25)).round(1):
        assert codes(read_data("\n".join(["hours", *map(str, x)]).encode())) == []
        assert codes(read_data("\n".join(["life_hours", *map(str, np.sort(x))]).encode())) == []
    assert warned("Exponential lives, sorted", 12, 4000) == binomial(0.0195, 4000)
    assert warned("Exponential lives, sorted", 30, 2000) < 0.02
    assert warned("A meter from zero", 20, 2000) == binomial(0.9, 2000)


def test_a_header_on_each_printed_page():
    page = "Pump report - page {}\nunit,hours\nA,12.5\nB,3\nC,48\n"
    assert read_data((page.format(1) + page.format(2)).encode()).values.tolist() == [12.5, 3, 48] * 2


@pytest.mark.parametrize(
    ("name", "page"), [("Životnost", "cp1250"), ("Czas życia", "cp1250"), ("Наработка", "cp1251"), ("часы", "cp1251")]
)
def test_a_short_file_in_a_code_page_keeps_its_names_or_gets_a_note(name, page):
    content = sheet(**{name: LIVES}).decode().encode(page)
    assert read_data(content).notes[0].code == "encoding_guessed"
    assert (read_data(content, name).column, read_data(content, name).notes) == (name, ())


def test_two_columns_of_ends_keep_their_decimals():
    data = read_data(b"lower;upper\n;0,5\n0,5;1,25\n1,25;1,25\n2,5;")
    assert (data.values.tolist(), data.upper.tolist()) == ([0, 0.5, 1.25, 2.5], [0.5, 1.25, 1.25, INF])


def test_a_count_is_never_passed_over_for_its_spelling():
    classes = "0-5 5-10 10-20 20-40"
    assert read_data(sheet(hours=classes, frequency="4.0E+00 1.2E+01 9 3")).tally() == (28, 28)
    assert read_data(sheet(hours=classes, frequency="4 1.200 9 3")).tally() == (1216, 1216)
    assert "(row 3)" in str(refusal(sheet(hours=classes, frequency="4 l2 9 3")))
    assert "(row 3)" in warnings_among(read_data(sheet(hours=classes, frequency="4 #DIV/0! 9 3")).notes)[0]
    assert refusal(sheet(hours=classes, share="0.4 0.35 0.2 0.05")).option == "count"
