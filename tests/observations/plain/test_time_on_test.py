import numpy as np
import pytest
from scipy import stats

from expgof import analyze, load_dataset
from expgof.inference.sample import prepare
from expgof.observations.lifetimes import Observations
from expgof.observations.plain.time_on_test import complete_sample


def test_the_pseudo_sample_by_hand():
    # Time on test at the events 1, 3, 4, 6 is 7, 18, 22, 27, and 30 at the end: increments 7, 11, 4, 5, 3.
    sample = prepare([1, 2, 3, 4, 5, 6, 9], event=[1, 0, 1, 1, 0, 1, 0], resolution=None)
    assert sample.plain().values == pytest.approx(np.cumsum([7 / 5, 11 / 4, 4 / 3, 5 / 2, 3]))
    assert sample.rate == pytest.approx(4 / 30)


@pytest.mark.parametrize("last_fails", [True, False])
def test_late_entry_and_counts_against_the_literal_sum(last_fails, rng):
    entry = rng.random(12)
    exits, counts = np.sort(entry.max() * rng.random(12) + rng.exponential(size=12)), rng.integers(1, 4, 12)
    entry, event = np.minimum(entry, exits / 2), np.r_[rng.random(11) < 0.6, last_fails]
    ages = np.r_[exits[event].repeat(counts[event]), [] if last_fails else [exits[-1]]]
    totals = [counts @ (np.minimum(exits, age) - np.minimum(entry, age)) for age in ages]
    values = complete_sample(Observations.of(exits, event=event, entry=entry, counts=counts))
    assert np.diff(values, prepend=0) * np.arange(len(ages), 0, -1) == pytest.approx(np.diff(totals, prepend=0))


def test_a_test_that_stops_at_a_failure_has_no_further_increment():
    assert complete_sample(Observations.of([1, 3, 3], event=[1, 1, 0])) == pytest.approx([3 / 2, 3 / 2 + 4])


def test_remission_has_30_events_in_541_weeks():
    frame = load_dataset("remission")
    analysis = analyze(frame.weeks, event=frame.relapse)
    assert (analysis.n, analysis.events, analysis.verdict.n, analysis.rate) == (42, 30, 31, pytest.approx(30 / 541))
    assert analysis.rate_interval == pytest.approx(stats.chi2.ppf([0.025, 0.975], [60, 62]) / (2 * 541))
    assert analysis.mean_lower_bound == pytest.approx(2 * 541 / stats.chi2.ppf(0.95, 62))


def test_early_failures_in_a_long_test_are_rejected(rng):
    times = np.r_[rng.exponential(10, 25), np.full(75, 1000)]
    analysis = analyze(times, event=times < 1000)
    assert analysis.verdict.reject
    assert analysis.departure.direction == "falling"
