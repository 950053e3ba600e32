"""The exponential's rate and its interval."""

import numpy as np
import pytest
from scipy import stats

from expgof import analyze

QUANTILES = stats.expon.ppf((np.arange(200) + 0.5) / 200)


def test_fine_rounding_leaves_failures_over_recorded_time():
    values = np.rint(50 * QUANTILES)
    assert analyze(values, [], rounding="nearest", n_resamples=19).rate == pytest.approx(200 / values.sum(), rel=1e-12)


@pytest.mark.parametrize("mean", [2, 30])
def test_rounding_that_matters_gives_the_geometric_estimate(mean):
    """At a mean of 30 the step is fine, but rounding down moves the rate by a quarter of its standard error."""
    values = np.floor(mean * QUANTILES)
    assert analyze(values, [], rounding="down", n_resamples=19).rate == pytest.approx(np.log1p(1 / values.mean()))


def test_a_coarse_step_widens_the_interval_even_where_it_does_not_move_the_rate():
    values = np.rint(1.5 * QUANTILES[5::10])
    low, high = analyze(values, [], rounding="nearest", n_resamples=19).rate_interval
    as_if_exact = stats.chi2.ppf([0.025, 0.975], 40)
    assert high / low > 1.005 * as_if_exact[1] / as_if_exact[0]


@pytest.mark.parametrize(("end", "freedom"), [(9.5, 12), (9.75, 14)])
def test_a_test_that_outlasts_its_last_failure_might_have_seen_one_more(end, freedom):
    times = np.r_[1.1, 2.3, 3.7, 5.2, 7.9, 9.5, end, end]
    analysis = analyze(times, [], event=np.arange(8) < 6, resolution=None)
    twice = 2 * times.sum()
    assert analysis.rate_interval == pytest.approx(stats.chi2.ppf([0.025, 0.975], [12, freedom]) / twice)
    assert analysis.mean_lower_bound == pytest.approx(twice / stats.chi2.ppf(0.95, freedom))
