"""The mean life counted up to an age, with no model."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import logit

from expgof import prepare
from expgof.models.restricted_mean import restricted_mean
from tests.support import binomial


def found(age, values, **options):
    return restricted_mean(prepare(values, resolution=None, **options).estimates.curve, age, 0.05)


def test_with_nothing_censored_before_the_age_it_is_a_plain_mean_with_its_standard_error(rng):
    x = rng.exponential(size=50)
    capped, (value, low, high) = np.minimum(x, 1.5), found(1.5, x)
    share = capped.mean() / 1.5
    reach = 1.959964 * capped.std() / 50**0.5 / 1.5 / (share * (1 - share))
    assert value == pytest.approx(capped.mean())
    assert logit(np.array([low, high]) / 1.5) == pytest.approx(logit(share) + np.array([-reach, reach]))


def test_failures_may_lie_anywhere_in_their_intervals():
    assert found(2, [0, 1, 2], upper=[1, 2, np.inf], counts=[2e6, 1e6, 1e6]) == pytest.approx(
        (1.125, 0.75, 1.5), abs=0.002
    )


def test_its_interval_covers_for_censored_lognormal_lives(rng):
    law, count = stats.lognorm(1.5), 1000
    truth = law.expect(lambda x: np.minimum(x, 3))
    lives, ends = law.rvs((count, 60), rng), rng.uniform(1, 10, (count, 60))
    each = [found(3, np.minimum(x, c), event=x < c) for x, c in zip(lives, ends, strict=True)]
    assert np.mean([low < truth < high for _, low, high in each]) == binomial(0.95, count)
