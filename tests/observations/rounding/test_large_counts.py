"""Counts past the 32 bits that some of SciPy's functions take."""

import numpy as np
import pytest
from scipy import stats

from expgof.core.binomial import at_least, at_most
from expgof.observations.rounding.censoring import _too_many_in_last


@pytest.mark.parametrize("trials", [0, 7, 10**11])
def test_the_binomial_tails(trials):
    for count in (-1, 0, 1, round(0.3 * trials), round(0.300002 * trials), trials, trials + 1):
        assert at_least(count, trials, 0.3) == pytest.approx(stats.binom.sf(count - 1, trials, 0.3))
        assert at_most(count, trials, 0.3) == pytest.approx(stats.binom.cdf(count, trials, 0.3))


@pytest.mark.parametrize("units", [10**4, 10**11])
def test_a_last_step_with_too_many_failures_is_kept_as_a_finding(units):
    failures, exposure = np.array([1, 1, 1, 3]) * float(units), np.ones(4)
    assert _too_many_in_last(failures, exposure)
    assert not _too_many_in_last(failures[::-1], exposure)
