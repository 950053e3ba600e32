"""From rows to gaps: windows, fleets and what is refused."""

import numpy as np
import pandas as pd
import pytest

from expgof import DataError, analyze, read_data
from expgof.inference.sample import prepare
from tests.support import codes, refusal

TIMES = [1.5, 4, 9.25, 11, 20, 26, 31]


def log_of(times, **options):
    return prepare(times, gaps=True, **{"resolution": None, **options}).log


def gaps_of(log):
    """Censored ones are negative."""
    return np.where(log.gaps.failed, log.gaps.lower, -log.gaps.lower).tolist()


def test_a_fleets_gaps_are_taken_within_each_machine():
    log = log_of([7, 2, 5, 3, 8, 4], ids=[*"bbaab", " c "], event=[1, 1, 1, 1, 0, 0], window=(None, 10))
    assert (log.machines, gaps_of(log), log.rows.tolist()) == (
        ("a", "b", "c"),
        [3, 2, -5, 2, 5, -1, -4],
        [3, 2, 2, 1, 0, 4, 5],
    )
    periods = log.periods
    assert (periods.start.tolist(), periods.end.tolist(), periods.machine.tolist()) == (
        [0] * 3,
        [10, 8, 4],
        [0, 0, 1, 1],
    )
    assert log.notes[0].values == {"gaps": 4, "machines": 3, "from_start": True, "start": 0, "ended": 3}


def test_the_events_that_start_and_end_a_period_are_not_free():
    periods = log_of(TIMES).periods
    assert (periods.times.tolist(), periods.free.tolist()) == (TIMES[1:], [True] * 5 + [False])
    assert [part.tolist() for part in periods.free_events()] == [[2.5, 7.75, 9.5, 18.5, 24.5], [29.5] * 5]


def test_in_a_lone_log_a_row_that_is_no_event_only_cuts_a_gap_short():
    log = log_of([1, 3, 4, 8], event=[1, 0, 1, 0], window=(0, 10))
    assert gaps_of(log) == [1, -2, 1, -4, -2]


def test_counts_repeat_events_and_an_event_comes_before_the_end_at_its_time():
    log = log_of([5, 2, 5, 3], ids=[*"aaaa"], event=[0, 1, 1, 1], counts=[4, 2, 1, 0])
    assert gaps_of(log) == [2, 0, 3]


def test_a_machine_with_no_time_observed_is_left_out():
    log = log_of([0, 3, 5, 6], ids=[*"abbc"], event=[0, 1, 1, 1])
    assert (log.machines, log.periods.machine.tolist()) == (("b", "c"), [0, 0, 1])
    assert {note.code: note.values for note in log.notes}["machines_unwatched"] == {"machines": ["a"]}


@pytest.mark.parametrize(
    ("unended", "each", "severity"), [(1, 1, "info"), (2, 7, "warning"), (2, 9, "info"), (5, 19, "warning")]
)
def test_lost_silences_are_a_warning_once_they_move_the_mean(unended, each, severity):
    times = np.tile(np.arange(1, each + 1) ** 1.5, unended)
    note = log_of(times, ids=np.arange(unended).repeat(each)).notes[1]
    assert (note.code, note.severity, note.values["count"]) == ("machines_unended", severity, unended)


@pytest.mark.parametrize(
    ("window", "code", "values"),
    [
        (None, "log_gaps", {"times": 7, "gaps": 6}),
        ((0, "none"), "log_window", {"gaps": 7, "from_start": True, "to_end": False}),
        (("", "40"), "log_window", {"gaps": 6, "from_start": False, "to_end": True}),
    ],
)
def test_the_note_says_what_was_counted(window, code, values):
    note = log_of(TIMES, window=window).notes[0]
    assert (note.code, note.values) == (code, values)


def test_an_event_on_the_stated_start_only_starts_the_first_gap():
    log = log_of(TIMES, window=(1.5 + 1e-12, 40))
    assert (gaps_of(log), "log_opens_with_event" in codes(log.notes)) == ([*np.diff(TIMES), -9], True)


@pytest.mark.parametrize(
    ("times", "opens"),
    [([0, 1, 30, 70, 90, 140], True), ([0, 1, 3, 7, 9, 14], False), ([0, 0, 31, 70, 90, 140], False)],
)
def test_on_a_coarse_clock_that_may_be_chance(times, opens):
    assert ("log_opens_with_event" in codes(log_of(times, window=(0, None), resolution=1).notes)) == opens


def test_order_and_duplicates_are_ordinary(rng):
    times = np.floor(rng.uniform(0, 50, 120))
    assert analyze(times, gaps=True).to_dict() == analyze(np.sort(times), gaps=True).to_dict()


@pytest.mark.parametrize(
    ("options", "code", "text"),
    [
        ({"window": (2, 30)}, "outside_window", "positions 1 and 7"),
        ({"window": (40, 0)}, "window_backwards", "must end after it starts"),
        ({"window": (4, 4)}, "window_backwards", "must end after it starts"),
        ({"window": ("2024-01-01", None)}, "window_mixed", "numbers in every row, but window= has the date"),
        ({"window": ("01/02/2024", None)}, "window_edge", "01/02/2024"),
        ({"window": (0, 40, 80)}, "window_not_a_pair", "a start and an end"),
        ({"window": "09"}, "window_not_a_pair", "a start and an end"),
        ({"ids": [*"aab", None, *"bba"]}, "id_missing", "position 4"),
        ({"ids": list("aaabbbb"), "event": [1, 0, 1, 1, 1, 1, 0]}, "after_the_end", '"a" (position 3'),
        ({"gaps": True, "counts": [0] * 7}, "log_too_short", "0, where at least 6"),
        ({"gaps": True, "counts": [2e6] * 7}, "log_too_long", "10,000,000"),
        ({"gaps": True, "counts": [9, 0, 0, 0, 0, 0, 0]}, "log_no_time", "times are equal"),
    ],
)
def test_a_bad_log_names_its_rows(options, code, text):
    note = refusal(analyze, TIMES, **options)
    assert (note.code, text in note) == (code, True)


def test_a_fleets_ages_cannot_be_negative_unless_the_window_says_so():
    assert refusal(log_of, [-1, 2, 3], ids=[*"aab"]).code == "negative_age"
    assert gaps_of(log_of([-1, 2, 3], ids=[*"aab"], window=(-2, None))) == [1, 3, 5]


def test_equal_gaps_are_refused_unless_a_longer_silence_follows():
    assert refusal(log_of, np.arange(6.0), window=(None, 6)).code == "gaps_equal"
    assert gaps_of(log_of(np.arange(6.0), window=(None, 7))) == [1, 1, 1, 1, 1, -2]


def test_numbers_among_dates_name_their_rows():
    with pytest.raises(DataError, match=r"row 4\).*holds dates"):
        read_data(b"time\n2024-01-03\n2024-01-09\n45300\n2024-02-01\n2024-02-11\n2024-03-01")
    with pytest.raises(DataError, match="position"):
        analyze([pd.Timestamp("2024-01-03"), 4.5, *pd.date_range("2024-02-01", periods=5)])


def test_a_lone_log_needs_six_times():
    assert refusal(log_of, TIMES[:5]).values == {"count": 5, "least": 6}
    assert log_of(TIMES[:6]).gaps.n == 5


def test_an_end_with_a_count_of_zero_is_no_end():
    assert gaps_of(log_of([2, 5, 9], ids=[*"aaa"], event=[1, 1, 0], counts=[1, 1, 0])) == [2, 3]
