"""Ages at entry and cutoffs among rounded values."""

import numpy as np
import pytest

from benchmarks.accuracy.recordings import to_step
from expgof.inference.sample import prepare
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.intervals import as_intervals
from expgof.observations.rounding.scales import Scale


@pytest.mark.parametrize("direction", ["down", "up"])
def test_a_rounded_entry_gives_the_true_rate(direction, rng):
    """Taken as written, the entry is half a step out, and the rate about 5% wrong."""
    entry = rng.uniform(1, 3, 100_000)
    exits = entry + rng.exponential(size=100_000)
    sample = prepare(to_step(exits, 0.1, direction), entry=to_step(entry, 0.1, direction), rounding=direction)
    assert sample.rate == pytest.approx(1, abs=0.013)


@pytest.mark.parametrize(
    ("direction", "entry", "exact_ages", "expected"),
    [
        ("down", [0, 2, 4], False, [0, 3, 5]),
        ("nearest", [0, 2, 4], False, [0, 2, 4]),
        ("up", [0, 2, 8], False, [0, 1, 7]),
        ("up", [0, 2, 4], False, [0, 2, 4]),  # nobody failed in the step of entry
        ("down", [0, 2, 4], True, [0, 2, 4]),
        ("down", [0, 2, 2], False, [0, 2, 2]),  # one age for all
        ("down", [0, 2, 4.9], False, [0, 2, 4.9]),  # not on the scale
    ],
)
def test_which_entries_move_to_the_middle_of_their_step(direction, entry, exact_ages, expected):
    lives, _ = as_intervals(Observations.of([4, 6, 8], entry=entry), Scale(2, direction), exact_ages=exact_ages)
    assert lives.entry.tolist() == expected


@pytest.mark.parametrize(
    ("direction", "cutoff", "expected", "last"), [("down", 8, 10, 10), ("down", 9, 9, 9), ("nearest", 8, 8, 8)]
)
def test_a_cutoff_that_was_itself_recorded_takes_in_its_step(direction, cutoff, expected, last):
    lives, _ = as_intervals(Observations.of([4, 6, 8], cutoff=cutoff), Scale(2, direction), exact_ages=False)
    assert (lives.cutoff.tolist(), lives.upper[-1]) == ([expected] * 3, last)


def test_no_failure_is_seen_after_the_study_ended():
    recorded = Observations.of([1, 3, 3.4], event=[1, 1, 0])
    assert as_intervals(recorded, Scale(1, "down"), exact_ages=False)[0].upper.tolist() == [2, 3.4, np.inf]
    recorded = Observations.of([1, 3, 2.4], event=[1, 1, 0])
    assert as_intervals(recorded, Scale(1, "down"), exact_ages=False)[0].upper.tolist() == [2, 4, np.inf]


def test_no_unit_leaves_before_the_age_that_its_entry_stands_for():
    recorded = Observations.of([4, 6, 4.7], event=[1, 1, 0], entry=[0, 2, 4])
    assert as_intervals(recorded, Scale(2, "down"), exact_ages=False)[0].lower.tolist() == [4, 6, 5]
