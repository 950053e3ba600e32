"""Plots of one analysis. They rest on the estimate that suits the data: Kaplan and Meier's, or Turnbull's."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.display import number, percent
from expgof.core.errors import DataError
from expgof.figures.style import (
    BLUE,
    GREY,
    ORANGE,
    RED,
    Figure,
    band,
    bars,
    colour,
    figure,
    line,
    log_axis,
    plain,
    points,
    stroke,
    thinned,
    titled,
)
from expgof.inference.analysis import Analysis
from expgof.inference.diagnostics.bands import QuantileBand, band_level, hazard_band
from expgof.inference.diagnostics.departure import with_unseen
from expgof.inference.diagnostics.schedule import schedule
from expgof.inference.groups.analysis import GroupAnalysis
from expgof.models.catalogue import EXPONENTIAL, MODELS, model_named
from expgof.models.life_table import spread_ranks
from expgof.present.numbers import capital

_FIT = "Exponential"


def _time_title(analysis: Analysis) -> str:
    residual = analysis.sample.options.threshold is not None
    return titled("Residual life" if residual else "Gap" if analysis.trend else "Time", analysis.unit)


def _band_name(analysis: Analysis) -> str:
    return f"{percent(1 - band_level(analysis.settings.alpha))} band"


def _data_name(analysis: Analysis) -> str:
    lives = analysis.sample.recorded
    return (
        analysis.sample.estimates.curve.method if lives.censored or lives.has_entry or lives.has_intervals else "Data"
    )


def _model_lines(analysis: Analysis, models: Iterable[str], found: QuantileBand) -> list[Any]:
    """Where the points would lie under each model."""
    last = max(found.ages[-1], 1e-290)
    ages, lines = np.geomspace(max(found.ages[0], 1e-9 * last), last, 120), []
    for model in map(model_named, [models] if isinstance(models, str) else models):
        if analysis.sample.origin_is_estimated and model is not EXPONENTIAL:
            continue
        if fit := analysis.sample.estimates.fit_or_none(model):
            hazards = fit.cumulative_hazard(ages) - fit.cumulative_hazard(found.origin)
            shade = colour(1 + list(MODELS).index(model.name))
            lines.append(line(found.origin + hazards / analysis.sample.rate, ages, capital(model.title), shade, "dash"))
    return lines


def qq_plot(analysis: Analysis, *, log: bool = False, models: Iterable[str] = ()) -> Figure:
    """Observed against exponential quantiles, with a simultaneous band that allows for the estimated rate.

    Every point is as likely to leave the band as any other, and those that do are marked.

    Parameters
    ----------
    analysis : Analysis
    log : bool
        Use log axes, on which the earliest failures show.
    models : list of str
        Other lifetime models to draw over it, such as "weibull". None is drawn after ``threshold="min"``, since their
        shapes depend on the true origin.
    """
    found = analysis.band
    expected, ages, outside = found.origin + found.hazards / analysis.sample.rate, found.ages, found.outside
    some, size = thinned(len(ages), 200), 8 if len(ages) <= 150 else 5
    inside = thinned(len(ages), 400)  # the rest would lie under these, and each one slows the drawing
    inside = inside[~outside[inside]]
    ends = floats([expected[0] if log else found.origin, expected[-1]])
    traces = [
        band(expected[some], found.low[some].clip(1e-300), expected[some], found.high[some], _band_name(analysis)),
        line(ends, ends, _FIT),
        *_model_lines(analysis, models, found),
        points(expected[inside], ages[inside], "Data", size=size),
    ]
    if outside.any():
        traces.append(points(expected[outside], ages[outside], "Outside", RED, "diamond", size))
    top = max(expected[-1], ages[-1])
    axes: dict[str, Any] = {
        "xaxis_range": [found.origin - 0.03 * (expected[-1] - found.origin), 1.04 * expected[-1]],
        "yaxis_range": [found.origin - 0.04 * (top - found.origin), 1.15 * top],
    }
    if log:
        least = min(expected[0], ages.min(initial=top, where=ages > 0))
        axes = {"xaxis": log_axis(expected[0] / 1.5, expected[-1] * 1.5), "yaxis": log_axis(least / 3, top * 2)}
    return figure(traces, titled("Exponential quantile", analysis.unit), titled("Observed", analysis.unit), **axes)


def edf_plot(analysis: Analysis) -> Figure:
    """The share failed by each time, against the fitted exponential. The band is that of the Q-Q plot."""
    lives, rate, found = analysis.observations, analysis.sample.rate, analysis.band
    curve, some = analysis.sample.estimates.curve, thinned(len(found.ages), 200)
    shares = np.r_[0, np.expm1(-found.hazards[some]) / np.expm1(-rate * (curve.limit - curve.origin))].clip(0, 1)
    low, high = (np.r_[curve.origin, ends[some]] for ends in (found.low, found.high))
    shown, grid = thinned(len(curve.ends)), np.linspace(curve.origin, curve.last_age, 120)
    if curve.grid is None:
        ages, failed, shape = np.r_[curve.origin, curve.ends[shown]], 1 - np.r_[1, curve.after[shown]], "hv"
    else:
        ages = np.r_[curve.origin, np.c_[curve.starts, curve.ends][shown].ravel()]
        failed, shape = 1 - np.r_[1, np.c_[curve.before, curve.after][shown].ravel()], "linear"
    if curve.last_age > ages[-1]:
        ages, failed = np.r_[ages, curve.last_age], np.r_[failed, failed[-1]]
    low, high, shares = np.r_[low, low[-1]], np.r_[high, high[-1]], np.r_[shares, max(shares[-1], failed[-1])]
    traces = [
        band(low, shares, high, shares, _band_name(analysis)),
        line(grid, 1 - curve.exponential(rate, grid), _FIT),
        line(ages, failed, _data_name(analysis), BLUE, shape=shape),
    ]
    if lives.censored:
        ends = np.sort(lives.lower[~lives.failed])
        ends = ends[thinned(len(ends), 200)]
        traces.append(points(ends, 1 - curve.at(ends), "Censored", BLUE, "line-ns-open", 11))
    margin = 0.03 * (curve.last_age - curve.origin)
    span = [curve.origin - margin, curve.last_age + margin]
    share = "Share of gaps this short" if analysis.trend else "Share failed by then"
    return figure(traces, _time_title(analysis), share, xaxis_range=span, yaxis_tickformat="~%")


def _bins(analysis: Analysis) -> FloatArray:
    lives, curve = analysis.observations, analysis.sample.estimates.curve
    if common := schedule(analysis.sample.estimates):
        return common.edges
    width = (curve.last_age - curve.origin) / min(max(round(2 * lives.events ** (1 / 3)), 5), 80)
    return floats(curve.origin + width * np.arange(np.ceil((curve.last_age - curve.origin) / width - 1e-9) + 1))


def histogram(analysis: Analysis) -> Figure:
    """The density in bins, against the fitted exponential's."""
    curve, edges = analysis.sample.estimates.curve, _bins(analysis)
    widths, left = np.diff(edges), np.r_[1, curve.at(edges[1:] * (1 + 1e-9))]
    grid = np.linspace(edges[0], edges[-1], 150)
    fitted = -np.diff(curve.exponential(analysis.sample.rate, grid)) / np.diff(grid)
    traces = [
        bars(edges[1:] - widths / 2, -np.diff(left) / widths, _data_name(analysis), width=0.96 * widths),
        line((grid[1:] + grid[:-1]) / 2, fitted, _FIT),
    ]
    return figure(traces, _time_title(analysis), "Density")


def inspections_plot(analysis: Analysis) -> Figure:
    """The failures found in each interval, beside those that the exponential expects. Units must share a schedule."""
    common = schedule(analysis.sample.estimates)
    if common is None:
        raise DataError.of("plot_needs_schedule")
    ends = [number(edge).rstrip("0").rstrip(".") if "." in number(edge) else number(edge) for edge in common.edges]
    labels = [f"{start}–{end}" for start, end in pairwise(ends)]
    hover = {"hovertemplate": "%{x}: %{y:,.4~r}"}
    traces = [
        bars(labels, common.observed, "Observed", **hover),
        bars(labels, common.expected, "Expected if exponential", ORANGE, **hover),
    ]
    return figure(traces, titled("Interval", analysis.unit), "Failures", xaxis_type="category")


def ttt_plot(analysis: Analysis) -> Figure:
    """The total-time-on-test plot: above the diagonal for a rising hazard, below it for a falling one."""
    estimates = analysis.sample.estimates.completed_as_exponential
    table = estimates.life_table(spread_ranks(estimates.lives.events, 400))
    events, time = (np.r_[0, np.cumsum(column)] / column.sum() for column in (table.events, table.exposure))
    traces = [line([0, 1], [0, 1], "Exponential"), line(events, time, "Data", BLUE)]
    return figure(traces, "Share of the events", "Share of the total time on test")


def hazard_plot(analysis: Analysis) -> Figure:
    """The cumulative hazard, which is a straight line for an exponential."""
    found = analysis.band
    ends = floats([found.origin, found.ages[-1]])
    traces = [line(ends, (ends - found.origin) * analysis.sample.rate, _FIT), points(found.ages, found.hazards, "Data")]
    return figure(traces, _time_title(analysis), "Cumulative hazard")


def hazard_rate_plot(analysis: Analysis) -> Figure:
    """The hazard against age, with a simultaneous band, over the exponential's constant rate."""
    rate, departure, alpha = analysis.sample.rate, analysis.departure, analysis.settings.alpha
    estimates = with_unseen(analysis.sample.estimates, alpha)
    table, (low, high) = hazard_band(estimates, alpha, first_alone=departure.direction == "dead_time")
    ages = table.edges.repeat(2)[1:-1]
    traces = [
        band(ages, low.repeat(2), ages, high.repeat(2), f"{percent(1 - alpha)} band"),
        line(ages[[0, -1]], [rate, rate], "Constant rate"),
        line(ages, table.rates.repeat(2), "Data", BLUE),
    ]
    top = min(1.05 * high.max(), 2 * max(table.rates.max(), rate))
    per = f"per {plain(analysis.unit.removesuffix('s'))}" if analysis.unit else "failures per unit of time"
    drawn = figure(traces, _time_title(analysis), f"Hazard ({per})", yaxis_range=[-0.02 * top, top])
    return drawn if departure.age is None else drawn.add_vline(departure.age, line={"color": RED, "dash": "dot"})


def groups_plot(groups: GroupAnalysis) -> Figure:
    """Each group's cumulative hazard, with its fitted exponential dotted."""
    traces = []
    for i, (group, analysis) in enumerate(list(groups.items())[:28]):
        curve, shade = analysis.sample.estimates.curve, stroke(i)["color"]
        symbol = ("circle", "square", "triangle-up", "x")[i // 7]  # there are seven colours
        some = thinned(len(curve.ends), 200)
        left = np.where(curve.starts == curve.ends, (curve.before + curve.after) / 2, curve.after)[some]
        ages, grid = curve.ends[some][left > 0], np.linspace(curve.origin, curve.ends[-1], 30)
        fitted = curve.exponential(analysis.sample.rate, grid)
        traces.append(line(grid[fitted > 0], -np.log(fitted[fitted > 0]), "", shade, "dot", legendgroup=str(i)))
        traces.append(points(ages, -np.log(left[left > 0]), plain(group), shade, symbol, legendgroup=str(i)))
    traces.append(line([None], [None], _FIT, GREY, "dot"))
    return figure(traces, _time_title(next(iter(groups.values()))), "Cumulative hazard")
