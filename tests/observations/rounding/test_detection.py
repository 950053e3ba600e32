import numpy as np
import pytest
from scipy import integrate

from expgof import Data
from expgof.inference.sample import prepare
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.detection import crowding, failure_times, matters
from expgof.observations.rounding.scales import Scale

DATES = {"start": "start", "end": "end"}


def test_the_crowding_counts_every_unit_and_the_mean_every_failure():
    lives = Observations.of([10, 30], event=[True, False], counts=[4, 2])
    assert crowding(Scale(2), lives) == pytest.approx(6 * 2 / 25)
    assert crowding(Scale(1, figures=2), lives, origin=80) == pytest.approx(6 * 10 / 25)
    assert [crowding(Scale(0.1), Observations.of([age, age])) for age in (0.5, 0)] == [0.4, np.inf]


@pytest.mark.parametrize(("values", "expected"), [([1, 2, 3], False), ([1, 2, 2], True), ([0, 500, 900], True)])
def test_rounding_matters_above_a_crowding_of_one_and_a_half_or_with_a_zero(values, expected):
    assert matters(Scale(1), Observations.of(values), 0) == expected


def test_huge_counts_keep_their_pattern():
    times = failure_times(Observations.of([3, 1, 2, 9], event=[1, 1, 1, 0], counts=[3e9, 1e9 - 1, 1, 5e9]))
    assert np.bincount(times.astype(int))[1:] == pytest.approx([5000, 1, 15_000], abs=1)


def test_the_end_of_a_study_does_not_hide_the_step():
    assert prepare([10, 20, 50, 50, 80, 83], event=[1, 1, 1, 1, 1, 0]).observations.rounding.step == 10


def test_failures_with_two_values_need_the_censoring_times_to_show_a_step():
    assert prepare([10, 10, 20, 20, 20, 25], event=[1, 1, 1, 1, 1, 0]).observations.rounding.step == 5


@pytest.mark.parametrize("mean", [0.5, 2, 30])
def test_a_difference_of_dates_has_the_intervals_that_give_its_exact_law(mean):
    """The chance of each difference is by quadrature, over the start's place in its day."""
    reaching = [integrate.quad(lambda u, k=k: min(np.exp((u - k) / mean), 1), 0, 1)[0] for k in range(int(25 * mean))]
    counts = np.rint(-1e11 * np.diff(reaching))
    sample = prepare(Data(7.0 * np.arange(len(counts)), roles=DATES), counts=counts)
    assert np.exp(-sample.observations.lower[:4] / (7 * mean)) == pytest.approx(reaching[:4], rel=1e-6)


def test_a_stated_direction_or_other_values_are_no_difference_of_dates():
    values = np.arange(30.0) // 3
    for sample in (prepare(Data(values, roles=DATES), rounding="nearest"), prepare(values)):
        assert sample.observations.rounding.offset == 0


def test_a_difference_of_dates_stays_near_its_own_value(rng):
    start = rng.random(2000)
    days = np.floor(start + rng.exponential(4, 2000))
    scale = prepare(Data(days, roles=DATES)).observations.rounding
    assert scale.offset == pytest.approx(-1 / days.mean() / 24, rel=0.01)
