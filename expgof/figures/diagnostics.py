"""Plots of one analysis. Under censoring they rest on the Kaplan–Meier estimate."""

from typing import Any

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray
from expgof.core.display import percent
from expgof.core.errors import DataError
from expgof.figures.style import BLUE, GREY, RED, Figure, band, figure, line, plain, points, stroke, thinned, titled
from expgof.inference.analysis import Analysis
from expgof.inference.bands import band_level, quantile_band, survival_band
from expgof.inference.groups import GroupAnalysis
from expgof.sample.censoring import kaplan_meier, time_on_test

_FIT = "Fitted exponential"


def _time_title(analysis: Analysis) -> str:
    residual = analysis.sample.options.threshold is not None
    return titled("Residual life" if residual else "Gap" if analysis.trend else "Time", analysis.unit)


def _band_name(analysis: Analysis) -> str:
    return f"{percent(1 - band_level(analysis.settings.alpha))} band"


def _some(flags: BoolArray, most: int = 400) -> IntArray:
    places = np.flatnonzero(flags)
    return places[thinned(len(places), most)]


def cumulative_hazard(event: BoolArray) -> tuple[IntArray, FloatArray]:
    """The events to draw, and −log of the survival estimate midway down each one's step."""
    after, shown = kaplan_meier(event), _some(event)
    return shown, -np.log((after[shown] + np.r_[1, after][shown]) / 2)


def _marked(x: FloatArray, y: FloatArray, outside: BoolArray) -> list[Any]:
    beyond = [points(x[outside], y[outside], "Outside the band", RED, "diamond", 8 if len(x) <= 150 else 5)]
    return [
        points(x[~outside], y[~outside], "Data", size=8 if len(x) <= 150 else 5),
        *(beyond if outside.any() else []),
    ]


def qq_plot(analysis: Analysis) -> Figure:
    """Observed against exponential quantiles, with a simultaneous band that allows for the estimated rate."""
    sample = analysis.sample
    if sample.censored:
        shown, hazard = cumulative_hazard(sample.event)
        expected, observed = hazard / sample.rate, sample.times[shown]
        bounds, top = survival_band(sample, analysis.settings), sample.times[-1]
        places = np.union1d(shown, thinned(sample.n, 100))
        times, half = np.r_[0, sample.times[places]], bounds.half_width[np.r_[0, places]]
        low, high = (
            -np.log(np.clip(np.exp(-bounds.rate * times) + gap, 1e-9, 1)) / sample.rate for gap in (half, -half)
        )
        shade, at = band(low, times, high, times, _band_name(analysis)), 1 + np.searchsorted(places, shown)
        outside, end = (expected < low[at]) | (expected > high[at]), [0, top]
        top = max(top, expected[-1])
        ranges: dict[str, Any] = {"xaxis_range": [-0.03 * top, 1.05 * top]}
    else:
        shown = thinned(len(sample.plain))
        observed = sample.plain[shown]
        expected = -np.log1p(-(shown + 0.5) / len(sample.plain)) * sample.plain.mean()
        low, high = quantile_band(sample, shown, analysis.settings)
        shade, outside = band(expected, low, expected, high, _band_name(analysis)), (observed < low) | (observed > high)
        top, end = max(expected[-1], observed[-1]), [0, expected[-1]]
        ranges = {"yaxis_range": [-0.04 * top, 1.15 * top]}
    traces = [shade, line(end, end, _FIT), *_marked(expected, observed, outside)]
    return figure(traces, titled("Exponential quantile", analysis.unit), titled("Observed", analysis.unit), **ranges)


def edf_plot(analysis: Analysis) -> Figure:
    """The share failed by each time, against the fitted exponential and its simultaneous band."""
    sample = analysis.sample
    bounds, failed = survival_band(sample, analysis.settings), 1 - kaplan_meier(sample.event)
    shown = np.union1d(_some(sample.event), [sample.n - 1])
    grid = np.union1d(np.linspace(0, sample.times[-1], 120), sample.times[shown[:: len(shown) // 120 + 1]])
    fitted = -np.expm1(-grid * bounds.rate)
    half = np.interp(grid, sample.times[shown], bounds.half_width[shown])
    name = "Kaplan–Meier" if sample.censored else "Data"
    traces = [
        band(grid, np.maximum(fitted - half, 0), grid, np.minimum(fitted + half, 1), _band_name(analysis)),
        line(grid, fitted, _FIT),
        line(np.r_[0, sample.times[shown]], np.r_[0, failed[shown]], name, BLUE, shape="hv"),
    ]
    if sample.censored:
        ends = _some(~sample.event, 200)
        traces.append(points(sample.times[ends], failed[ends], "Censored", BLUE, "line-ns-open", 11))
    return figure(traces, _time_title(analysis), "Share failed by then")


def histogram(analysis: Analysis) -> Figure:
    """The density in equal bins, against the fitted exponential's."""
    sample = analysis.sample
    width = sample.times[-1] / min(max(round(2 * sample.events ** (1 / 3)), 5), 80)
    if sample.scale and not sample.scale.figures:
        width = sample.scale.step * np.ceil(width / sample.scale.step)
    edges = width * np.arange(np.ceil(sample.times[-1] / width - 1e-9) + 1)
    left = np.r_[1, kaplan_meier(sample.event)][np.searchsorted(sample.times, edges * (1 + 1e-9), side="right")]
    bars = {
        "type": "bar",
        "x": edges[1:] - width / 2,
        "y": -np.diff(np.r_[1, left[1:]]) / width,
        "width": 0.96 * width,
        "name": "Kaplan–Meier" if sample.censored else "Data",
        "marker": {"color": BLUE},
        "hovertemplate": "%{x:.4~g}, %{y:.4~g}",
    }
    grid = np.linspace(0, edges[-1], 150)
    return figure([bars, line(grid, sample.rate * np.exp(-sample.rate * grid), _FIT)], _time_title(analysis), "Density")


def ttt_plot(analysis: Analysis) -> Figure:
    """The total-time-on-test plot: above the diagonal for a rising hazard, below it for a falling one."""
    sample = analysis.sample
    totals = time_on_test(sample.times)
    at_events = totals[sample.event] / totals[-1]
    shown = thinned(len(at_events))
    curve = line(np.r_[0, (shown + 1) / len(at_events)], np.r_[0, at_events[shown]], "Data", BLUE)
    return figure(
        [line([0, 1], [0, 1], "Exponential"), curve], "Share of the events", "Share of the total time on test"
    )


def hazard_plot(analysis: Analysis) -> Figure:
    """The cumulative hazard, which is a straight line for an exponential."""
    sample = analysis.sample
    shown, hazard = cumulative_hazard(sample.event)
    end = np.array([0, sample.times[-1]])
    traces = [line(end, end * sample.rate, _FIT), points(sample.times[shown], hazard, "Data")]
    return figure(traces, _time_title(analysis), "Cumulative hazard")


def events_plot(analysis: Analysis) -> Figure:
    """The running count of events, which is a straight line for a steady process."""
    times = analysis.sample.event_times
    if times is None:
        raise DataError("This plot needs event times: timestamps, or gaps=True.")
    shown = thinned(len(times))
    traces = [
        line(times[[0, -1]], [1, len(times)], "Steady rate"),
        line(times[shown], shown + 1, "Events", BLUE, shape="hv"),
    ]
    return figure(traces, titled("Time since the first event", analysis.unit), "Events so far")


def groups_plot(groups: GroupAnalysis) -> Figure:
    """Each group's cumulative hazard, with its fitted exponential dotted."""
    traces = []
    for i, (group, analysis) in enumerate(list(groups.items())[:28]):
        sample, style = analysis.sample, stroke(i)
        shown, hazard = cumulative_hazard(sample.event)
        some, end = thinned(len(shown), 200), np.array([0, sample.times[shown[-1]]])
        traces.append(line(end, end * sample.rate, "", style["color"], "dot", legendgroup=str(i)))
        traces.append(points(sample.times[shown][some], hazard[some], plain(group), style["color"], legendgroup=str(i)))
    traces.append(line([None], [None], _FIT, GREY, "dot"))
    return figure(traces, _time_title(next(iter(groups.values()))), "Cumulative hazard")
