"""Plots of an event log: the count against time, and the rate by hour, by weekday and by machine."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.special import gammaincinv

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.core.checks import check_choice
from expgof.core.display import percent
from expgof.core.errors import DataError
from expgof.figures.style import BLUE, GREEN, GREY, Figure, band, figure, line, plain, thinned, titled
from expgof.inference.analysis import Analysis
from expgof.inference.events.mean_count import mean_count
from expgof.inference.events.trend import Trend
from expgof.present.messages.events import WEEKDAYS

_STEADY = "Steady rate"
_MOST_MACHINES = 60


def _trend_of(analysis: Analysis) -> Trend:
    if analysis.trend is None:
        raise DataError.of("plot_needs_log", "gaps")
    return analysis.trend


def _stairs(x: FloatArray, y: FloatArray, end: float) -> tuple[FloatArray, FloatArray]:
    return np.r_[x, end].repeat(2)[1:-1], y.repeat(2)


def events_plot(analysis: Analysis) -> Figure:
    """The running count of events, which is a straight line for a steady process.

    For a fleet it is the mean count a machine, by age, with an interval at each age. Where the log has a trend, the
    fitted power law is drawn too.

    Parameters
    ----------
    analysis : Analysis
        Of event times.
    """
    trend = _trend_of(analysis)
    log, periods = trend.log, trend.log.periods
    fleet, end = len(periods.start) > 1, float(periods.lengths.max())
    curve = mean_count(periods, trend.alpha)

    def along(ages: Any) -> Any:
        times = np.asarray(ages) + periods.start[0]
        return ages if fleet else times if log.calendar is None else log.calendar.dates(times)

    def fitted(shape: float, ages: FloatArray) -> FloatArray:
        return floats(len(periods.times) * (ages / end) ** shape / np.sum((periods.lengths / end) ** shape))

    hover: dict[str, Any] = {} if fleet or log.calendar is None else {"hovertemplate": "%{x}, %{y:.4~g}"}
    span = np.array([0, end])
    traces = [line(along(span), fitted(1, span), _STEADY, **hover)]
    if fleet:
        edges = (*_stairs(curve.ages, curve.low, end), *_stairs(curve.ages, curve.high, end))
        traces.insert(0, band(*edges, f"{percent(1 - trend.alpha)} interval"))
    if "trend" in trend.findings and trend.growth_shape:
        grid = np.linspace(0, end, 100)
        traces.append(line(along(grid), fitted(trend.growth_shape, grid), "Power law", GREEN, "dash", **hover))
    ages, counts = np.r_[0, curve.ages, end], np.r_[0, curve.mean, curve.mean[-1]]
    traces.append(line(along(ages), counts, "Fleet mean" if fleet else "Events", BLUE, shape="hv", **hover))
    if not fleet:
        return figure(traces, titled("Time", log.unit) if log.calendar is None else "Date", "Events so far")
    age = "Age" if log.calendar is None and not periods.start.any() else "Time since the machine's watch began"
    return figure(traces, titled(age, log.unit), "Events so far, per machine")


def _rate_bars(trend: Trend, check: str, shown: IntArray, labels: list[str], title: str) -> Figure:
    counted, log = trend.rates[check], trend.log
    unit, length = (log.unit or "unit of time").removesuffix("s"), 1.0
    if log.calendar is not None and check != "unequal_rates":
        unit, length = ("hour", log.calendar.hour) if check == "daily_cycle" else ("day", 24 * log.calendar.hour)
    counts, time = counted.counts[shown], np.where(counted.exposure > 0, counted.exposure / length, np.nan)[shown]
    low = np.nan_to_num(gammaincinv(counts, trend.alpha / 2))
    high = gammaincinv(counts + 1, 1 - trend.alpha / 2)
    places = np.arange(len(shown))
    bars = {
        "type": "bar",
        "x": places,
        "y": counts / time,
        "error_y": {"array": (high - counts) / time, "arrayminus": (counts - low) / time, "color": GREY},
        "name": f"Rate, with its {percent(1 - trend.alpha)} interval",
        "marker": {"color": BLUE},
        "customdata": list(zip(labels, counts.astype(int).tolist(), strict=True)),
        "hovertemplate": "%{customdata[0]}: %{y:.3~g} (%{customdata[1]:,} events)<extra></extra>",
    }
    steady = counted.counts.sum() / counted.exposure.sum() * length
    every = 3 if check == "daily_cycle" else 1
    per_machine = ", per machine" if len(log.periods.start) > 1 and check != "unequal_rates" else ""
    return figure(
        [bars, line([-0.5, len(shown) - 0.5], [steady, steady], _STEADY)],
        title,
        f"Events per {plain(unit)}{per_machine}",
        xaxis_tickvals=places[::every],
        xaxis_ticktext=labels[::every],
        xaxis_showgrid=False,
    )


def cycle_plot(analysis: Analysis, cycle: str | None = None) -> Figure:
    """The rate in each hour of the day, or on each weekday, by the log's own clock.

    Parameters
    ----------
    analysis : Analysis
        Of timestamps.
    cycle : {"daily", "weekly"}, optional
        By default, the clearer of the two.
    """
    trend = _trend_of(analysis)
    wanted = ("daily", "weekly") if cycle is None else (check_choice("cycle", cycle, ("daily", "weekly")),)
    possible = [f"{name}_cycle" for name in wanted if f"{name}_cycle" in trend.rates]
    if not possible:
        raise DataError.of("plot_needs_cycle")
    if min(possible, key=lambda name: trend.rates[name].pvalue) == "daily_cycle":
        hours = [f"{hour:02d}:00" for hour in range(24)]
        return _rate_bars(trend, "daily_cycle", np.arange(24), hours, "Hour of the day")
    return _rate_bars(trend, "weekly_cycle", np.arange(7), [day[:3] for day in WEEKDAYS], "Weekday")


def machines_plot(analysis: Analysis) -> Figure:
    """The rate of each machine of a fleet, highest first. Of a large fleet, both extremes and an even share between.

    Parameters
    ----------
    analysis : Analysis
        Of event times with ``ids``.
    """
    trend = _trend_of(analysis)
    if "unequal_rates" not in trend.rates or trend.log.machines is None:
        raise DataError.of("plot_needs_fleet", "ids")
    order = np.argsort(-trend.rates["unequal_rates"].rates, kind="stable")
    shown = order[thinned(len(order), _MOST_MACHINES)]
    title = "Machine" if len(shown) == len(order) else f"{len(shown)} of the {len(order):,} machines"
    return _rate_bars(trend, "unequal_rates", shown, [plain(trend.log.machines[i][:24]) for i in shown], title)


def event_plots(analysis: Analysis) -> dict[str, tuple[Figure, str]]:
    """By title, with captions: the evidence for each cause, and the count against time. Empty unless for a log."""
    if (trend := analysis.trend) is None:
        return {}
    bars = "At a steady rate, nearly every interval would cross the line."
    count = "A steady process follows the straight line. A curve that bends upwards means that events speed up."
    if len(trend.log.periods.start) > 1:
        count += " The mean is over the machines still watched, and its interval holds age by age."
    evidence: dict[str, tuple[str, Callable[[Analysis], Figure], str]] = {
        "trend": ("Events over time", events_plot, count),
        "daily_cycle": ("Rate by hour", partial(cycle_plot, cycle="daily"), f"By the log's own clock. {bars}"),
        "weekly_cycle": ("Rate by weekday", partial(cycle_plot, cycle="weekly"), bars),
        "unequal_rates": (
            "Rate by machine",
            machines_plot,
            "With one rate, nearly every interval would cross the line.",
        ),
    }
    shown = (evidence[name] for name in dict.fromkeys([*trend.causes, "trend"]) if name in evidence)
    return {title: (draw(analysis), caption) for title, draw, caption in shown}
