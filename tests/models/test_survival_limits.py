"""One-sided limits of the survival function."""

import numpy as np
import pytest
from scipy import stats

from expgof import prepare
from expgof.models.survival_limits import lower_limit, upper_limit
from tests.support import binomial


def limits(age, alpha, values, **options):
    estimates, ages = prepare(values, resolution=None, **options).estimates, np.array([age])
    curve = estimates.curve
    return lower_limit(curve, ages, estimates.risk_set(ages), alpha).item(), upper_limit(curve, ages, alpha).item()


@pytest.mark.parametrize("failed", [0, 1, 7, 19])
def test_for_complete_data_they_are_those_of_clopper_and_pearson(failed):
    exact = stats.binomtest(20 - failed, 20).proportion_ci(0.9)
    assert limits(failed + 0.5, 0.05, np.arange(1.0, 21)) == pytest.approx(tuple(exact), abs=1e-7)


def test_failures_in_an_interval_may_have_come_before_an_age_inside_it_or_after():
    low, high = limits(1.5, 0.05, [0, 1, 2], upper=[1, 2, np.inf], counts=[5, 10, 5])
    assert low == pytest.approx(stats.binomtest(5, 20).proportion_ci(0.9).low)
    assert high == pytest.approx(stats.binomtest(15, 20).proportion_ci(0.9).high)


def test_under_heavy_censoring_each_misses_no_more_often_than_it_says():
    rng, age, count = np.random.default_rng(0), 1.2, 600
    lives, ends = rng.exponential(size=(2, count, 40))
    found = np.array([limits(age, 0.2, np.minimum(x, c), event=x <= c) for x, c in zip(lives, ends, strict=True)])
    for missed in (np.mean(found[:, 0] > np.exp(-age)), np.mean(found[:, 1] < np.exp(-age))):
        assert 0.03 < missed < 0.2 or missed == binomial(0.2, count)
