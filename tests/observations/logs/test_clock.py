"""Event times read from a coarse clock."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks.accuracy import events
from expgof import analyze
from expgof.inference.sample import prepare
from tests.support import codes, refusal


def log_of(times, seed=0, **options):
    return prepare(times, seed, gaps=True, **options).log


@pytest.mark.parametrize(("rounding", "below"), [("down", 0), ("nearest", 0.5), ("up", 1)])
def test_times_are_imputed_uniformly_within_their_tick(rounding, below, rng):
    log = log_of(2.0 * rng.integers(1, 1000, 3000), rounding=rounding, window=(-5, 2005))
    within = (log.imputed.times - log.periods.times) / 2 + below
    assert (log.step, within.min() >= 0, within.max() <= 1) == (2, True, True)
    assert stats.kstest(within, "uniform").pvalue > 0.001
    assert (log.imputed.start.tolist(), log.imputed.end.tolist()) == ([-5], [2005])


def test_no_time_is_imputed_outside_the_window():
    log = log_of(np.repeat([0, 1, 2, 3], [20, 40, 40, 20]), rounding="nearest", window=(0, 3))
    assert 0 < log.imputed.times.min() < log.imputed.times.max() < 3
    assert log.gaps.lower.min() > 0


@pytest.mark.parametrize(
    ("counts", "window", "below"),
    [
        ([20, 40, 40, 20], (0, 3), 0.5),
        ([40, 40, 40, 0], (0, 3), 0),
        ([0, 40, 40, 40], (0, 3), 1),
        ([40, 40, 40, 0], (-0.4, 2.6), 0.5),  # edges between the ticks tell nothing
    ],
)
def test_the_events_on_the_windows_edges_tell_the_direction(counts, window, below):
    log = log_of(np.repeat([0, 1, 2, 3], counts), window=window)
    moved = (log.imputed.times - log.periods.times)[log.periods.times == 1]
    assert moved.mean() == pytest.approx(0.5 - below, abs=0.2)


def test_slight_evidence_does_not_displace_the_nearest():
    """No event lies on the end, where "nearest" expects half of one and "down" none."""
    log = log_of(np.repeat([10, 20, 21], 10), window=(None, 40))
    assert (log.imputed.times - log.periods.times).mean() == pytest.approx(0, abs=0.2)


@pytest.mark.parametrize(("rounding", "period"), [("down", [0, 4]), ("up", [-1, 3]), ("nearest", [0, 3])])
def test_an_edge_with_events_on_it_takes_in_their_whole_tick(rounding, period):
    log = log_of(np.arange(4).repeat(5), window=(0, 3), rounding=rounding)
    assert [*log.periods.start, *log.periods.end] == period
    assert ("window_widened" in codes(log.notes)) == (rounding != "nearest")


def test_timestamps_are_rounded_down():
    log = log_of(events.stamped(24.0 * np.arange(9).repeat(3), "D"))
    within = (log.imputed.times - log.periods.times) / log.step
    assert 0 <= within.min() < within.max() <= 1


@pytest.mark.parametrize(("censoring", "moves"), [(None, True), ("exact", False)])
def test_the_end_of_a_machines_record_is_rounded_too_unless_it_is_exact(censoring, moves):
    log = log_of([1, 2, 2, 5, 8, 9], ids=[*"aaaaaa"], event=[1, 1, 1, 1, 1, 0], censoring=censoring)
    assert (log.imputed.end[0] != 9) == moves


def with_gaps(gaps, n):
    return np.cumsum([0, *np.resize(gaps, n)])


@pytest.mark.parametrize(
    ("times", "options", "imputed"),
    [
        (with_gaps([1, 19], 14), {}, False),  # a crowding of 1.4
        (with_gaps([1, 19], 16), {}, True),
        (with_gaps([1, 19], 14), {"threshold": 2}, True),
        (with_gaps([1, 19], 14), {"resolution": 1}, True),
        (with_gaps([0, 1, 170], 14), {}, True),
        (with_gaps([0, 1, 170], 14), {"resolution": None}, False),
        (with_gaps([1, 19], 144), {}, True),  # 6.97 ties were due
        (with_gaps([1, 19], 146), {}, False),  # 7.06, and there are none
        (with_gaps([1, 1, 1, 2], 7), {}, True),
        (with_gaps([1, 1, 1, 2], 8), {}, False),  # nearly every tick has its one event
    ],
)
def test_when_the_clock_is_allowed_for(times, options, imputed):
    log = log_of(times, **options)
    assert (log.step, codes(log.notes)[-1]) == ((1, "clock_placed") if imputed else (None, "clock_exact"))


def test_a_stated_rounding_needs_a_step_and_a_stated_step_must_fit():
    times = np.sqrt([2, 3, 5, 7, 11, 13])
    assert [refusal(log_of, times, **given).code for given in ({"rounding": "up"}, {"resolution": 1})] == [
        "clock_no_step",
        "off_step",
    ]


def test_the_seed_moves_the_gaps_but_not_their_total():
    first, second = (log_of([0, 0, 1, 3, 3, 4, 9, 10], seed) for seed in (0, 3))
    assert first.gaps.lower.tolist() != second.gaps.lower.tolist()
    assert [log.gaps.lower.sum() for log in (first, second)] == pytest.approx([10, 10])
    assert first.recorded.lower.tolist() == [0, 1, 2, 0, 1, 5, 1]


def test_the_rate_of_a_coarse_log_is_that_of_the_record():
    assert analyze([0, 0, 1, 3, 3, 4, 9, 10], [], gaps=True, seed=3).rate == pytest.approx(0.7)


def test_nearly_regular_events_keep_their_recorded_spread():
    times = np.delete(60 * np.arange(41), [10, 25])
    gaps = np.diff(times)
    for analysis in (analyze(times, [], gaps=True), analyze(events.START + pd.to_timedelta(times, unit="s"), [])):
        assert analysis.departure.variation == pytest.approx(gaps.std(ddof=1) / gaps.mean())
        assert analysis.verdict.reject


def test_the_step_of_a_few_times_does_not_depend_on_their_zero():
    assert log_of(np.array([0, 0, 10, 30, 40, 90]) + 1).step == 10
