import numpy as np
import pytest

from benchmarks.accuracy.recordings import own_visits, weibull
from expgof.inference.sample import prepare
from expgof.observations.lifetimes import Observations
from expgof.observations.threshold import beyond
from tests.support import codes


def test_every_age_is_counted_from_the_threshold():
    lives = Observations.of([1, 2, 3, 5, 2], [1, 2, 3, np.inf, 4], entry=[0, 0, 1, 2.5, 0], cutoff=9.0)
    found = beyond(lives, 2)
    assert (found.kept.tolist(), found.origin, found.moved) == ([False, False, True, True, True], 2, False)
    rest = found.lives
    assert np.c_[rest.lower, rest.upper, rest.entry, rest.cutoff].tolist() == [
        [1, 1, 0, 7],
        [3, np.inf, 0.5, 7],
        [0, 2, 0, 7],
    ]


def test_an_unknown_origin_costs_one_unit_and_is_a_failure():
    found = beyond(Observations.of([1, 4, 2, 2, 7], event=[0, 1, 1, 1, 1], counts=[5, 1, 3, 2, 1]), "min")
    assert (found.origin, found.lives.lower.tolist(), found.lives.counts.tolist()) == (2, [2, 0, 0, 5], [1, 2, 2, 1])


def test_with_no_failure_there_is_no_origin():
    found = beyond(Observations.of([1, 4], event=[0, 0]), "min")
    assert (found.origin, found.lives.n) == (0, 2)


@pytest.mark.parametrize(("threshold", "origin"), [(2.7, 3.5), (3.5, 3.5), ("min", 0.5), (0, 0)])
def test_a_threshold_moves_to_the_next_edge_of_a_step(threshold, origin, rng):
    x = np.rint(rng.exponential(4, 300))
    sample = prepare(x, threshold=threshold, rounding="nearest")
    assert (sample.origin, sample.n) == (origin, (x >= origin).sum())
    assert sample.notes[-1].values["moved"] == (threshold == 2.7)
    assert sample.notes[-1].values["left_out"] == (x < origin).sum()
    assert sample.rows.tolist() == np.flatnonzero(x >= origin).tolist()


def test_it_moves_to_the_edge_of_a_step_that_is_empty_too():
    assert prepare([0, 1, 1, 4, 5, 6, 6, 9], threshold=2.7, rounding="down").origin == 3


def test_a_threshold_moves_to_the_next_common_inspection():
    found = beyond(Observations.of([0, 1, 3, 6], [1, 3, 6, np.inf], counts=[5, 6, 7, 8]), 2)
    assert (found.origin, found.moved, found.divided, found.lives.counts.tolist()) == (3, True, 0, [7, 8])


def test_units_that_straddle_it_are_divided_as_their_true_lives_are(rng):
    """Dropping them all would miss by over 0.08, and so would keeping them."""
    lower, options = own_visits(weibull(1), rng, 4000)
    sample = prepare(lower, threshold=0.7, **options)
    assert sample.n / 4000 == pytest.approx(np.exp(-0.7), abs=0.025)
    assert (sample.origin, codes(sample.notes)[:2]) == (0.7, ["origin", "threshold_in_intervals"])
    assert sample.notes[1].values["count"] == np.sum((lower < 0.7) & (options["upper"] > 0.7))


@pytest.mark.parametrize(("early", "late"), [(900, 100), (200, 600)])
def test_the_division_follows_the_other_units_and_not_the_exponential(early, late):
    """The units that were inspected at the threshold show what share of those in (0, 2] outlive it."""
    lives = Observations.of([0, 1, 0, 1.5], [1, 2, 2, 3], counts=[early, late, 1000, 1])
    found = beyond(lives, 1)
    assert found.lives.counts == pytest.approx([late, 1000 * late / (early + late), 1], abs=1)
    assert (found.divided, found.lives.lower.tolist()) == (1000, [0, 0, 0.5])
