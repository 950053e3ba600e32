"""Windows, fleets, and the causes of an unsteady log."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

from benchmarks.accuracy import events
from expgof import DataError, analyze, figures, load_dataset, read_data
from tests.support import binomial


def test_valve_seats(rng):
    frame = load_dataset("valve_seats").sample(frac=1, random_state=rng)
    analysis = analyze(frame.time, ids=frame.id, event=frame.status)
    assert (analysis.events, analysis.mean, analysis.trend.laplace) == (
        48,
        pytest.approx(528.4, abs=0.05),
        pytest.approx(2.379, abs=5e-4),
    )
    watched = frame[frame.status == 0].time.to_numpy()
    nelson = sum(1 / np.sum(watched >= age) for age in frame[frame.status == 1].time)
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


def test_a_window_of_dates(rng):
    stamps = events.stamped(rng.uniform(0, 240, 40))
    analysis = analyze(stamps, [], window=(events.START, "2024-03-14"))
    assert (analysis.unit, analysis.mean) == ("hours", pytest.approx(6))


@pytest.mark.parametrize(
    "name", ["One machine, 60 events", "Dates, 300 in 60 days", "Fleet of 15, unequal watches, 8 events each"]
)
def test_a_steady_log_seldom_gets_a_finding(name):
    assert events.steady_shares(name, 500)[:2] == [binomial(0.05, 500)] * 2


def test_uneven_gaps_are_no_trend():
    trend, _, laplace = events.named_shares(events.RENEWAL["Gamma 0.4"], "trend", 500, "gamma")
    assert trend < 0.065 and laplace > 0.15


def test_groups_share_the_level():
    assert events.grouped_share(80, n=20) < 0.15


@pytest.mark.parametrize("name", events.UNSTEADY)
def test_each_cause_is_named_and_leads_the_summary(name, rng):
    finding, make = events.UNSTEADY[name]
    assert events.named_shares(make, finding, 40, name)[0] >= 0.8
    analysis = next(
        filter(
            lambda found: found.unsteady,
            (analyze(data, [], **options) for data, options in (make(rng) for _ in range(5))),
        )
    )
    assert analysis.summary.startswith("The events are not a steady Poisson process")
    assert "wear-out" not in analysis.summary and "early failures" not in analysis.summary
    assert "Events over time" in analysis.to_html()


def test_the_local_test_allows_for_a_cycle_and_sees_followers():
    share = partial(events.local_share, "Timestamps, 1,000 in 14 days")
    assert share(0, 300) == binomial(0.05, 300)
    assert share(0.2, 20) >= 0.9


def test_nearly_regular_events_keep_their_recorded_spread():
    times = np.delete(60 * np.arange(41), [10, 25])
    gaps = np.diff(times)
    for analysis in (analyze(times, [], gaps=True), analyze(events.START + pd.to_timedelta(times, unit="s"), [])):
        assert analysis.departure.variation == pytest.approx(gaps.std(ddof=1) / gaps.mean())
        assert analysis.verdict.reject


def test_hours_are_those_of_the_logs_own_clock(rng):
    days = pd.to_timedelta(rng.integers(0, 60, 400), unit="D") + pd.to_timedelta(rng.uniform(9, 10, 400), unit="h")
    stamps = (pd.Timestamp("2024-03-01") + days).floor("s").tz_localize("Europe/Berlin")
    for data in (stamps, read_data("\n".join(["time", *(stamp.isoformat() for stamp in stamps)]).encode())):
        analysis = analyze(data, [])
        assert np.flatnonzero(figures.cycle_plot(analysis, "daily").data[0].y).tolist() == [9]
        assert "the hour from 09:00" in analysis.summary


def test_order_and_duplicates_are_ordinary(rng):
    times = np.floor(rng.uniform(0, 50, 120))
    assert analyze(times, gaps=True).to_dict() == analyze(np.sort(times), gaps=True).to_dict()


TIMES = [1.5, 4, 9.25, 11, 20, 26, 31]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window": (2, 30)}, "outside the watch .positions 1 and 7"),
        ({"window": (40, 0)}, "must end after it starts"),
        ({"window": ("2024-01-01", None)}, "numbers in every row, but window= has the date"),
        ({"ids": [*"aab", None, *"bba"]}, "name is missing .position 4"),
        ({"ids": list("aaabbbb"), "event": [1, 0, 1, 1, 1, 1, 0]}, 'ends the watch of "a" .position 3'),
    ],
)
def test_a_bad_log_names_its_rows(options, message):
    with pytest.raises(DataError, match=message):
        analyze(TIMES, **options)


def test_numbers_among_dates_name_their_rows():
    with pytest.raises(DataError, match=r"row 4\).*holds dates"):
        read_data(b"time\n2024-01-03\n2024-01-09\n45300\n2024-02-01\n2024-02-11\n2024-03-01")
    with pytest.raises(DataError, match="position"):
        analyze([pd.Timestamp("2024-01-03"), 4.5, *pd.date_range("2024-02-01", periods=5)])
