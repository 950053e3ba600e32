import numpy as np
import pytest

from expgof.inference.events.laplace import gap_variation, laplace_statistic
from expgof.inference.events.trend import check_trend
from expgof.inference.settings import Settings
from tests.inference.events.logs import fleet, log_of, trend_of


def test_the_pooled_statistic_by_hand():
    periods = fleet([[1, 7, 9], [], [15]], [10, 5, 20]).periods
    assert laplace_statistic(periods) == pytest.approx((17 - 15 + 15 - 10) / np.sqrt((3 * 100 + 400) / 12))


def test_the_event_that_ends_a_log_is_left_out():
    assert laplace_statistic(log_of([2, 3, 4, 6, 11, 12]).periods) == pytest.approx((16 - 20) / np.sqrt(400 / 12))
    assert laplace_statistic(log_of([3, 4], ids=[*"ab"]).periods) == 0


def test_lewis_robinson_divides_by_the_gaps_variation(rng):
    gaps = rng.gamma(0.4, size=60)
    trend = trend_of(np.r_[0, np.cumsum(gaps)])
    assert trend.lewis_robinson == pytest.approx(trend.laplace * gaps.mean() / gaps.std(ddof=1))


@pytest.mark.parametrize("silence", [0.01, 0.5, 0.99])
def test_clockwork_has_no_trend_wherever_its_period_ends(silence, rng):
    """Laplace's statistic is up to 0.25 here, and the gaps vary by 1%. Their ratio would be a sure trend."""
    times = np.cumsum(rng.normal(1, 0.01, 50))
    trend = trend_of(times, window=(0, times[-1] + silence))
    assert trend.lewis_robinson == pytest.approx(trend.laplace / np.sqrt(6 / 50))
    assert "trend" not in trend.findings


def test_a_sparse_fleet_is_judged_by_laplaces_own_statistic(rng):
    """Its few completed gaps are nearly uniform, with a variation near 0.6 where the truth is 1."""
    log = fleet([np.sort(rng.random(count)) for count in rng.poisson(0.3, 400)], np.ones(400))
    assert np.std(log.periods.gaps) / log.periods.gaps.mean() < 0.75
    trend = check_trend(log, Settings())
    assert trend.lewis_robinson == trend.laplace


def test_one_gap_has_the_exponentials_variation():
    assert gap_variation(log_of([3], ids=["a"]).periods) == 1


def test_two_gaps_have_their_own():
    assert gap_variation(log_of([1, 4], ids=[*"aa"]).periods) == pytest.approx(np.std([1, 3], ddof=1) / 2)
