import numpy as np
import pytest

from expgof.inference.sample import prepare
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.scales import Scale
from expgof.observations.rounding.ties import unexplained_repeats, without_zeros


def test_zeros_go_to_the_expected_order_statistics_of_a_uniform():
    lives, smallest = without_zeros(Observations.of([0, 10, 0, 12], event=[1, 1, 1, 0], counts=[1, 1, 3, 1]))
    assert (lives.lower.tolist(), lives.upper.tolist(), smallest) == ([2, 10, 6, 12], [2, 10, 6, np.inf], 10)


def codes(values, **options):
    return [note.code for note in prepare(values, **options).notes if note.severity == "warning"]


@pytest.mark.parametrize(("repeats", "share"), [(7, 0), (8, 0.08)])
def test_a_few_repeats_pass(repeats, share):
    assert unexplained_repeats(np.sort(np.r_[np.full(repeats, 5.0), np.arange(100 - repeats)]), None) == share


def test_repeats_are_explained_by_full_neighbours_and_not_by_empty_ones():
    full = np.arange(30.0).repeat(6)
    assert unexplained_repeats(full, Scale(1)) == 0
    assert unexplained_repeats(3 * full, Scale(1)) == pytest.approx(5 / 6)


def test_narrow_lives_in_whole_numbers_do_not_repeat_too_often(rng):
    assert codes(np.rint(1000 * rng.weibull(20, 300))) == []


@pytest.mark.parametrize("step", [1e-12, 0.1, 1])
@pytest.mark.parametrize("written", [10, 5, 10 / 2**0.5])
def test_a_detection_limit_is_a_pile_and_no_heap(step, written, rng):
    for _ in range(10):
        lives = step * np.rint(rng.exponential(40, 500) / step)
        values = np.where(lives < 10, written, lives)
        assert (codes(values), codes(values, threshold=10)) == (["piled_at_smallest"], [])


@pytest.mark.parametrize("step", [1e-12, 1])
def test_a_pile_at_the_top_is_warned_of_unless_it_is_marked(step, rng):
    values = np.minimum(step * np.rint(rng.exponential(40, 500) / step), 100)
    assert codes(values) == ["piled_at_largest"]
    assert codes(values, event=values < 100) == codes(values, cutoff=100) == []
    assert codes(np.r_[values, 100], event=np.arange(501) < 500) == []


@pytest.mark.parametrize(("shape", "mean", "start"), [(0.5, 20, 0), (1, 0.7, 0), (1, 0.7, 30), (1, 50, 30)])
def test_the_first_step_of_a_steep_density_is_no_pile(shape, mean, start, rng):
    assert codes(start + np.floor(mean * rng.weibull(shape, 20_000))) == []


@pytest.mark.parametrize("decimals", [2, 12])
def test_ties_among_censored_times_get_no_warning(decimals, rng):
    for _ in range(20):
        lives, ends = rng.exponential(100, 3000).round(decimals), rng.choice([5.0, 10, 20], 3000)
        assert codes(np.minimum(lives, ends), event=lives <= ends) == []


def test_repeats_that_share_no_step_get_a_warning(rng):
    values = rng.exponential(size=90)
    note = prepare(np.r_[values, values[:10]]).notes[0]
    assert (note.code, note.severity, note.values["share"]) == ("repeated_values", "warning", 0.1)
    assert prepare(np.ceil(rng.exponential(90, 100))).notes[0].code == "taken_as_exact"
