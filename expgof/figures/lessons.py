"""The pictures of the lessons. One that takes ``revealed`` holds back the answer until the guess."""

from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray
from expgof.core.display import pvalue_text
from expgof.figures.labels import size_ticks
from expgof.figures.margins import margins
from expgof.figures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    SHADE,
    Figure,
    band,
    figure,
    level_line,
    line,
    plain,
    points,
    thinned,
)
from expgof.studies import lessons
from expgof.studies.lessons import ALPHA, LINE_UP, MEAN_GAP, MEAN_LIFE, STRONG_WEAR
from expgof.studies.lessons_on_claims import MixedBin, PassedSample, StoppedStudy

_ALARMS = "Exponential samples rejected"
_PERCENT = {"tickformat": ".0%", "rangemode": "tozero"}
WHOLE = {"tickformat": ".0%", "range": [0, 1.04]}
_MARKED = {"mode": "lines+markers", "hovertemplate": "%{x}: %{y:.1%}"}
_QQ = "Exponential quantile", "Observed time ÷ mean"
_LARGE = {"size": 16}
_HEIGHT = 385
"""With the question above it, and the finding and the takeaway below, it fills a screen of 1366 × 768."""


def lesson_figure(traces: list[Any], x: str, y: str, legend_rows: int = 1, **layout: Any) -> Figure:
    """With type large enough for a projector."""
    large: dict[str, Any] = {
        f"{axis}_{part}": _LARGE for axis in ("xaxis", "yaxis") for part in ("tickfont", "title_font")
    }
    size: dict[str, Any] = {"height": _HEIGHT, "margin": margins(legend_rows, large=True)}
    return figure(traces, x, y, showlegend=True, font=_LARGE, legend_font=_LARGE, **size, **layout, **large)


def _bars(x: Any, y: Any, name: str, color: str, **more: Any) -> dict[str, Any]:
    return {"type": "bar", "x": x, "y": y, "name": name, "marker": {"color": color}, **more}


def _quantiles(n: int) -> FloatArray:
    return -np.log1p(-(np.arange(n) + 0.5) / n)


def true_qq_plot(samples: FloatArray) -> Figure:
    expected = _quantiles(samples.shape[1])
    kept = thinned(len(expected), 100)
    expected, samples = expected[kept], samples[:, kept]
    gapped = np.pad(samples[1:], ((0, 0), (0, 1)), constant_values=np.nan).ravel()
    others = line(
        np.tile(np.r_[expected, np.nan], len(samples) - 1), gapped, f"{len(samples) - 1} others", GREY, opacity=0.5
    )
    one = line(expected, samples[0], "One true sample", BLUE, mode="lines+markers")
    return lesson_figure([others, line([0, expected[-1]], [0, expected[-1]], "Perfect fit"), one], *_QQ)


def line_up_plot(found: lessons.LineUp, revealed: bool) -> Figure:
    """The six plots are tiles on one pair of axes, which draws in half the time that six pairs take."""
    expected = _quantiles(found.samples.shape[1])
    wide, high = 1.2 * expected[-1], 1.12 * max(found.samples.max(), expected[-1])
    left, bottom = np.tile([0, wide, 2 * wide], 2)[:, None], np.repeat([high, 0], 3)[:, None]
    diagonal, odd = np.array([0, expected[-1], np.nan]), (np.arange(len(LINE_UP)) == found.odd) & revealed
    traces = [
        line((left + diagonal).ravel(), (bottom + diagonal).ravel(), "", GREY, hoverinfo="skip", hovertemplate=None)
    ]
    for chosen, color, symbol in ((~odd, BLUE, "circle"), (odd, RED, "diamond")):
        x, y = (left + expected)[chosen].ravel(), (bottom + found.samples)[chosen].ravel()
        values = np.c_[np.tile(expected, chosen.sum()), found.samples[chosen].ravel()]
        hover = "%{customdata[0]:.3~g}, %{customdata[1]:.3~g}"
        traces.append(points(x, y, "", color, symbol, 7, customdata=values, hovertemplate=hover))
    names = [f"<b>{letter}</b>" for letter in LINE_UP]
    if revealed:
        bounds = found.pvalues <= found.floor
        said = [
            plain(f"p {'' if bound else '= '}{pvalue_text(p, bound)}")
            for p, bound in zip(found.pvalues, bounds, strict=True)
        ]
        names = [f"{name}  {words}" for name, words in zip(names, said, strict=True)]
    label: dict[str, Any] = {"mode": "text", "textposition": "bottom right", "hoverinfo": "skip", "hovertemplate": None}
    traces.append(points(left.ravel(), bottom.ravel() + 0.9 * high, "", text=names, **label))

    def axis(size: float, count: int) -> dict[str, Any]:
        ticks = np.arange(0, 0.85 * size, 1 + size // 4)
        places = (size * np.arange(count)[:, None] + ticks).ravel()
        marks = {"tickvals": places, "ticktext": [f"{tick:g}" for tick in ticks] * count, "showgrid": False}
        return {"range": [-0.07 * size, (count - 0.07) * size], **marks}

    rule = {"type": "line", "line": {"color": SHADE, "width": 2}}
    rules = [{**rule, "x0": k * wide, "x1": k * wide, "yref": "paper", "y0": 0, "y1": 1} for k in (0.93, 1.93)]
    rules.append({**rule, "y0": 0.93 * high, "y1": 0.93 * high, "xref": "paper", "x0": 0, "x1": 1})
    return lesson_figure(traces, *_QQ, legend_rows=0, xaxis=axis(wide, 3), yaxis=axis(high, 2), shapes=rules)


def memory_plot(table: pd.DataFrame) -> Figure:
    used = line(table.further, table.used, "A used part", ORANGE, "dash")
    traces = [line(table.further, table.new, "A new part", BLUE), used]
    return lesson_figure(traces, "Further time (years)", "Chance of lasting that long", yaxis=WHOLE)


def bus_plot(stop: lessons.BusStop, revealed: bool) -> Figure:
    buses, span = stop.arrivals, [0, 24 * MEAN_GAP]
    waits = np.c_[np.diff(buses), np.zeros(len(buses) - 1)].ravel()
    traces = [
        line(buses.repeat(2)[1:-1], waits, "Wait", BLUE, fill="tozeroy", fillcolor="rgba(31,131,199,0.2)"),
        *[line(span, [stop.wait] * 2, "Mean wait", ORANGE, "dash")] * revealed,
        points(buses, 0 * buses, "A bus comes", GREEN, "triangle-up", 13),
    ]
    titles = "When you reach the stop (minutes)", "Your wait (minutes)"
    return lesson_figure(traces, *titles, xaxis_range=span, yaxis_range=[-2, 1.05 * max(waits.max(), 4 * MEAN_GAP)])


def null_traces(lesson: lessons.NullLesson, count: int) -> list[Any]:
    edges = lesson.observed + np.arange(-21, 15) * lesson.observed / 26
    heights = np.histogram(lesson.simulated[:count].clip(edges[0], edges[-1]), edges)[0].astype(float)
    centres = (edges[1:] + edges[:-1]) / 2
    far, beyond = centres > lesson.observed, lesson.beyond(count)
    return [
        _bars(centres[~far], heights[~far], f"Closer: {count - beyond:,}", GREY),
        _bars(centres[far], heights[far], f"As far or further: {beyond:,}", ORANGE),
        line([lesson.observed] * 2, np.array([0, max(heights.max(), 3)]), "The real sample", BLUE),
    ]


def null_plot(lesson: lessons.NullLesson, count: int) -> Figure:
    traces = null_traces(lesson, count)
    titles = "Largest gap from the fitted exponential", "Simulated exponential samples"
    axis = {"range": [0, traces[1]["x"][-1]]}
    return lesson_figure(traces, *titles, xaxis=axis, barmode="overlay", bargap=0.05)


def textbook_plot(lesson: lessons.TextbookLesson, revealed: bool) -> Figure:
    edges = np.linspace(0, 1, 21)
    correct, textbook = (
        _bars(edges[:-1] + 0.025, np.histogram(p, edges)[0] / len(p), name, color)
        for p, name, color in ((lesson.correct, "Correct", BLUE), (lesson.textbook, "Textbook", ORANGE))
    )
    traces = [correct, *[textbook] * revealed, line([0, 1], [0.05, 0.05], "A valid p-value is flat", GREY, "dash")]
    return lesson_figure(traces, "p-value", "Share of exponential samples", yaxis=_PERCENT)


def power_plot(table: pd.DataFrame, strong: pd.DataFrame, n: int) -> Figure:
    here = table[table.n == n]
    traces = [
        level_line(table.n, ALPHA),
        line(strong.n, strong.power, f"Strong wear-out, shape {STRONG_WEAR:g}", GREEN, "dot", **_MARKED),
        line(table.n, table.power, "Your parts", BLUE, **_MARKED),
        points(here.n, here.power, "", RED, size=16),
    ]
    axis = size_ticks([10, 20, 50, 100, 200])
    return lesson_figure(traces, "Sample size", "Samples rejected", log_x=True, xaxis=axis, yaxis=WHOLE)


def picking_plot(alarms: FloatArray, verdict: float, tried: int) -> Figure:
    counts = np.arange(1, len(alarms) + 1)
    traces = [
        line(counts[[0, -1]], [verdict] * 2, "Combined verdict", BLUE),
        line(counts, alarms, "Smallest p-value", ORANGE, **_MARKED),
        points([tried], [alarms[tried - 1]], "", RED, size=16),
    ]
    return lesson_figure(traces, "Tests tried", _ALARMS, yaxis={**WHOLE, "range": [0, 0.4]})


def rounding_plot(table: pd.DataFrame) -> Figure:
    traces = [
        level_line(table.n, ALPHA),
        line(table.n, table.allowed, "Rounding allowed for", BLUE, **_MARKED),
        line(table.n, table.ignored, "Rounding ignored", ORANGE, **_MARKED),
    ]
    return lesson_figure(traces, "Sample size", _ALARMS, log_x=True, xaxis=size_ticks(table.n), yaxis=WHOLE)


def censoring_plot(lesson: lessons.CensoringLesson) -> Figure:
    """Outlines, since after a long study the three histograms lie on one another."""
    edges = np.linspace(0, 1.8 * MEAN_LIFE, 73)
    kinds = {
        "dropped": ("Survivors dropped", ORANGE),
        "failed": ("Counted as failed", GREEN),
        "allowed": ("Marked as censored", BLUE),
    }
    traces = []
    for kind, (name, color) in kinds.items():
        shares = np.histogram(lesson.means[kind], edges)[0] / len(lesson.means[kind])
        used = slice(max(np.flatnonzero(shares)[0] - 1, 0), np.flatnonzero(shares)[-1] + 2)
        traces.append(line(edges[:-1][used], shares[used], name, color, shape="hv"))
    traces.append(line([MEAN_LIFE] * 2, [0, max(trace["y"].max() for trace in traces)], "The truth", GREY, "dash"))
    titles = "Estimated mean life (hours)", "Share of simulated studies"
    return lesson_figure(traces, *titles, 2, xaxis_range=[0, edges[-1]], yaxis=_PERCENT)


def passed_plot(found: PassedSample, revealed: bool) -> Figure:
    curves, n = found.curves, len(found.lives)
    low, high = ((curves.fitted + sign * found.bound).clip(0, 1).to_numpy() for sign in (-1, 1))
    ages = curves.age.to_numpy()
    traces = [
        *[band(ages, low, ages, high, "How far off it could be")] * revealed,
        line(np.r_[0, found.lives], np.arange(n + 1) / n, "Data", BLUE, shape="hv"),
        line(ages, curves.fitted, "Fitted exponential"),
        *[line(ages, curves.true, "The truth", GREEN, "dash")] * revealed,
    ]
    return lesson_figure(traces, "Age (hours)", "Share failed by then", 2, yaxis=WHOLE)


def stopped_plot(study: StoppedStudy, revealed: bool) -> Figure:
    working, end = 1 - np.arange(len(study.failures) + 1) / study.n, study.ages[-1]
    styles = (RED, "dot"), (ORANGE, "solid"), (GREEN, "dash")
    futures = [
        line(study.ages, y, name, *style) for (name, y), style in zip(study.futures.items(), styles, strict=True)
    ]
    seen = line(np.r_[0, study.failures, study.stop], np.r_[working, working[-1]], "Data", BLUE, shape="hv")
    traces = [seen, *futures * revealed]
    unseen = {"type": "rect", "x0": study.stop, "x1": end, "y0": 0, "y1": 1, "fillcolor": SHADE, "line_width": 0}
    label = {"text": "Nobody saw<br>these ages", "x": end, "xanchor": "right", "y": 0.86, "showarrow": False}
    layout: dict[str, Any] = {"shapes": [{**unseen, "layer": "below"}], "annotations": [label], "xaxis_range": [0, end]}
    return lesson_figure(traces, "Age (hours)", "Share still working", 2, yaxis=WHOLE, **layout)


def mixed_plot(parts: MixedBin, revealed: bool) -> Figure:
    """On this scale an exponential is a straight line, whose steepness is its failure rate."""

    def working(lives: FloatArray, name: str, color: str, dash: str = "solid") -> Any:
        return line(np.sort(lives), 1 - np.arange(len(lives)) / len(lives), name, color, dash)

    traces = [
        working(parts.lives[~parts.is_weak], "Supplier A", GREEN, "dash"),
        working(parts.lives[parts.is_weak], "Supplier B", ORANGE, "dot"),
        *[working(parts.lives, "The whole bin", BLUE)] * revealed,
    ]
    axis = {"tickvals": [0.02, 0.05, 0.1, 0.2, 0.5, 1], "tickformat": ".0%", "range": [np.log10(0.02), 0.03]}
    titles = "Age (hours)", "Share still working (log scale)"
    hint = {"text": "A straight line is<br>a constant failure rate", "showarrow": False, "align": "right"}
    hint |= {"xref": "paper", "yref": "paper", "x": 1, "y": 0.95}
    return lesson_figure(traces, *titles, log_y=True, yaxis=axis, xaxis_range=[0, 4 * MEAN_LIFE], annotations=[hint])
