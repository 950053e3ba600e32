import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks.accuracy.events import START, stamped
from expgof import analyze, figures, read_data
from expgof.inference.events.cycles import cycles
from expgof.inference.events.equal_rates import equal_rates_pvalue
from tests.inference.events.logs import log_of


def window(first, last):
    return tuple(START + pd.Timedelta(hours=hours) for hours in (first, last))


def test_counts_and_exposure_are_those_of_pandas(rng):
    stamps = stamped(np.r_[rng.uniform(29.5, 400, 300), 48, 49])
    log = log_of(stamps, window=window(29.5, 400.25))
    minutes = pd.date_range(*window(29.5, 400.25), freq="min", inclusive="left")
    for name, part in (("daily_cycle", "hour"), ("weekly_cycle", "day_of_week")):
        found = cycles(log)[name]
        assert found.counts.tolist() == np.bincount(getattr(stamps.dt, part)).tolist()
        assert found.exposure / log.calendar.hour == pytest.approx(np.bincount(getattr(minutes, part)) / 60, abs=1e-5)


def test_a_fleets_exposure_adds_up_over_its_machines():
    log = log_of(stamped(np.array([0, 5, 48, 3, 4, 9.0])), ids=[*"aaabbb"])
    expected = 2 + ((np.arange(24) >= 3) & (np.arange(24) < 9))
    assert cycles(log)["daily_cycle"].exposure / log.calendar.hour == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(
    ("hours", "step", "checks"),
    [
        (46, "s", []),
        (48, "s", ["daily_cycle"]),
        (311, "s", ["daily_cycle"]),
        (313, "s", ["daily_cycle", "weekly_cycle"]),
        (480, "12h", ["daily_cycle", "weekly_cycle"]),
        (480, "D", ["weekly_cycle"]),
        (1680, "7D", []),
    ],
)
def test_a_cycle_needs_two_rounds_and_a_clock_that_shows_it(hours, step, checks, rng):
    stamps = stamped(rng.uniform(0, hours, 200), step)
    assert (
        list(cycles(log_of(stamps, window=(stamps.min().floor("D"), window(0, hours)[1]), resolution="auto"))) == checks
    )


def test_a_drift_is_no_cycle():
    """The rate grows in proportion to the time, so that Sundays have half as many events again as Mondays."""
    hours = 672 * np.sqrt((np.arange(3000) + 0.5) / 3000)
    found = cycles(log_of(stamped(hours), window=window(0, 672)))["weekly_cycle"]
    assert equal_rates_pvalue(found.counts, found.exposure, 1) < 1e-8 < 0.05 < found.pvalue


def test_the_dispersion_is_that_of_the_table_of_weeks_by_weekdays(rng):
    """Every week has the same total, so there is no drift, and the fitted counts are those of independence."""
    table = np.array([rng.permutation([5, 10, 20, 20, 30, 45, 80]) for _ in range(4)])
    found = cycles(log_of(stamped(24 * np.arange(28).repeat(table.ravel()) + 12.0), window=window(0, 671)))
    independence = stats.chi2_contingency(table)
    expected = equal_rates_pvalue(table.sum(axis=0), np.ones(7), independence.statistic / independence.dof)
    assert found["weekly_cycle"].pvalue == pytest.approx(expected, rel=0.1)


def test_hours_are_those_of_the_logs_own_clock(rng):
    days = pd.to_timedelta(rng.integers(0, 60, 400), unit="D") + pd.to_timedelta(rng.uniform(9, 10, 400), unit="h")
    stamps = (pd.Timestamp("2024-03-01") + days).floor("s").tz_localize("Europe/Berlin")
    for data in (stamps, read_data("\n".join(["time", *(stamp.isoformat() for stamp in stamps)]).encode())):
        analysis = analyze(data, [])
        assert np.flatnonzero(figures.cycle_plot(analysis, "daily").data[0].y).tolist() == [9]
        assert "the hour from 09:00" in analysis.summary
