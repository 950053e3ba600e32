"""All the checks together: what they are run on, and how they share the level."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.accuracy import events
from expgof import analyze, analyze_groups, figures, load_dataset
from expgof.inference.events.correlation import serial_correlation
from expgof.inference.events.laplace import laplace_statistic
from tests.inference.events.logs import trend_of


def test_valve_seats(rng):
    frame = load_dataset("valve_seats").sample(frac=1, random_state=rng)
    analysis = analyze(frame.time, ids=frame.id, event=frame.status)
    assert (analysis.events, analysis.mean, analysis.trend.laplace) == (
        48,
        pytest.approx(528.4, abs=0.05),
        pytest.approx(2.379, abs=5e-4),
    )
    ends = frame[frame.status == 0].time.to_numpy()
    nelson = sum(1 / np.sum(ends >= age) for age in frame[frame.status == 1].time)
    assert figures.events_plot(analysis).data[-1].y[-1] == pytest.approx(nelson)


def test_a_window_adds_the_first_wait_and_the_last_silence(rng):
    times = np.sort(rng.uniform(10, 90, 30))
    gaps = np.diff(np.r_[0, times, 100])
    analysis, expected = analyze(times, "ad", window=(0, 100)), analyze(gaps, "ad", event=np.arange(31) < 30)
    assert (analysis.n, analysis.events, analysis.mean) == (31, 30, pytest.approx(100 / 30))
    assert analysis.results["ad"].statistic == pytest.approx(expected.results["ad"].statistic)
    assert analysis.trend.laplace == pytest.approx((times.mean() - 50) / (100 / np.sqrt(12 * 30)))
    assert analysis.trend.growth_shape == pytest.approx(30 / np.log(100 / times).sum())
    assert [analyze(times, [], window=window).n for window in ((0, None), (None, 100))] == [30, 30]


def test_the_trend_takes_half_the_level_and_the_rest_share_the_other():
    hours = np.random.default_rng(2).uniform(0, 1, 200) ** 0.85 * 500
    trend = trend_of(events.stamped(hours), ids=np.arange(200) % 5 // 2, window=(events.START, None))
    own = {name: counted.pvalue for name, counted in trend.rates.items()} | {"correlation": trend.correlation_pvalue}
    assert list(own) == ["daily_cycle", "weekly_cycle", "unequal_rates", "correlation"]
    expected = {"trend": 4 * stats.norm.sf(abs(trend.lewis_robinson))} | {name: 8 * p for name, p in own.items()}
    assert max(expected["trend"], expected["unequal_rates"]) < 1
    assert trend.pvalues == pytest.approx({name: min(pvalue, 1) for name, pvalue in expected.items()})
    assert trend.laplace_pvalue == pytest.approx(2 * stats.norm.sf(abs(trend.laplace)))


def test_groups_share_the_level_by_holms_method(rng):
    times = np.cumsum(rng.exponential(size=(3, 60)), axis=1) ** np.array([[0.5], [0.7], [1]])
    alone = np.array([trend_of(own).pvalue for own in times])
    groups = analyze_groups(times.ravel(), np.arange(3).repeat(60), [], gaps=True, n_resamples=19)
    order = np.argsort(alone)
    holm = np.minimum(np.maximum.accumulate(alone[order] * [3, 2, 1]), 1)
    assert np.array([found.trend.pvalue for found in groups.values()])[order] == pytest.approx(holm)


@pytest.mark.parametrize(("ticks", "as_recorded"), [(620, True), (580, False)])
def test_the_trend_uses_the_recorded_times_while_half_a_tick_is_negligible(ticks, as_recorded, rng):
    """With 300 events, half a tick moves Laplace's statistic by 30/ticks."""
    trend = trend_of(rng.integers(1, ticks, 300), window=(0, ticks), resolution=1)
    assert trend.laplace == laplace_statistic(trend.log.periods if as_recorded else trend.log.imputed)


def test_imputing_does_not_make_regular_gaps_alternate(rng):
    trend = trend_of(np.cumsum(rng.choice([2, 3], 400, p=[0.9, 0.1])), resolution=1)
    assert serial_correlation(trend.log.imputed).pvalue < 1e-6
    assert "correlation" not in trend.findings
    assert "correlation" in trend_of(np.cumsum(np.resize([2, 6], 400)), resolution=1).findings
