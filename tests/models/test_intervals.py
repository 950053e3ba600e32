"""The corrections for small samples, against the exact or simulated laws that they stand for."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from expgof.models.intervals import critical_root, weibull_shape_interval
from tests.support import binomial


@pytest.mark.parametrize("d", [3, 8, 25])
def test_bartletts_correction_for_an_exponential_rate(d):
    """With u the sample's mean over the true one, which is gamma, the ratio is 2d(u − 1 − log u)."""

    def excess(u):
        return 2 * d * (u - 1 - np.log(u)) - critical_root(0.05, 1, d) ** 2

    low, high = optimize.brentq(excess, 1e-6, 1), optimize.brentq(excess, 1, 50)
    assert np.diff(stats.gamma.cdf([low, high], d, scale=1 / d)) == pytest.approx(0.95, abs=2e-4)


@pytest.mark.parametrize("n", [10, 20])
def test_bartletts_correction_for_two_parameters(n):
    """A lognormal's sigma and median have exact laws. Uncorrected, they are covered 92% and 93% of the time at 10."""
    bound = critical_root(0.05, 2, n) ** 2

    def excess(v):
        return n * (v - 1 - np.log(v)) - bound

    sigma = np.diff(
        stats.chi2.cdf(n * np.array([optimize.brentq(excess, *ends) for ends in [(1e-6, 1), (1, 50)]]), n - 1)
    )
    median = stats.f.cdf((n - 1) * np.expm1(bound / n), 1, n - 1)
    assert (sigma[0], median) == pytest.approx((0.95, 0.95), abs=0.005)


@pytest.mark.parametrize("n", [8, 40])
def test_the_interval_of_a_weibull_shape_covers_and_leans_little(n, rng):
    """The shapes are fitted here, by Newton's method on the textbook's profile equation."""
    count = 20_000
    logs, shape = np.log(rng.exponential(size=(count, n))), np.ones((count, 1))
    logs -= logs.mean(axis=1, keepdims=True)
    for _ in range(12):
        weights = special.softmax(shape * logs, axis=1)
        mean = (weights * logs).sum(axis=1, keepdims=True)
        variance = (weights * (logs - mean) ** 2).sum(axis=1, keepdims=True)
        shape = shape * np.exp(((1 / shape - mean) / (1 / shape + shape * variance)).clip(-1, 1))
    log_variances = 1 / (n * (1 + shape**2 * variance))
    ends = np.array([weibull_shape_interval(*fit, n, 0.05) for fit in np.c_[shape, log_variances]])
    above, below = np.mean(ends[:, 0] > 1), np.mean(ends[:, 1] < 1)
    assert above + below == binomial(0.05, count)
    assert 0.01 < below < above < 0.04
