"""The pictures of the lessons. Each sets the scene at once, and holds back any answer until the guess."""

from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray
from expgof.core.display import pvalue_text
from expgof.figures.style import BLUE, GREEN, GREY, ORANGE, RED, SHADE, Figure, band, figure, level_line, line, points
from expgof.studies import lessons
from expgof.studies.lessons import ALPHA, LINE_UP, MEAN_GAP, MEAN_LIFE, STRONG_WEAR
from expgof.studies.lessons_on_claims import MixedBin, PassedSample, StoppedStudy

_ALARMS = "Exponential samples rejected"
_PERCENT = {"tickformat": ".0%", "rangemode": "tozero"}
_WHOLE = {"tickformat": ".0%", "range": [0, 1.04]}
_MARKED = {"mode": "lines+markers", "hovertemplate": "%{x}: %{y:.1%}"}
_QQ = "Exponential quantile", "Observed time ÷ mean"
_LARGE = {"size": 16}
_HINT = 3
"""The points of a curve that are shown before the guess."""


def _lesson_figure(traces: list[Any], x: str, y: str, **layout: Any) -> Figure:
    """With type large enough for a projector."""
    large: dict[str, Any] = {
        f"{axis}_{part}": _LARGE for axis in ("xaxis", "yaxis") for part in ("tickfont", "title_font")
    }
    return figure(traces, x, y, height=420, showlegend=True, font=_LARGE, legend_font=_LARGE, **layout, **large)


def _bars(x: Any, y: Any, name: str, color: str, **more: Any) -> dict[str, Any]:
    return {"type": "bar", "x": x, "y": y, "name": name, "marker": {"color": color}, **more}


def _sizes(sizes: Any) -> dict[str, Any]:
    return {"tickvals": list(sizes), "ticktext": [str(n) for n in sizes]}


def _quantiles(n: int) -> FloatArray:
    return -np.log1p(-(np.arange(n) + 0.5) / n)


def true_qq_plot(samples: FloatArray) -> Figure:
    expected = _quantiles(samples.shape[1])
    gapped = np.pad(samples[1:], ((0, 0), (0, 1)), constant_values=np.nan).ravel()
    others = line(
        np.tile(np.r_[expected, np.nan], len(samples) - 1), gapped, f"{len(samples) - 1} others", GREY, opacity=0.4
    )
    one = line(expected, samples[0], "One true sample", BLUE, mode="lines+markers")
    return _lesson_figure([others, line([0, expected[-1]], [0, expected[-1]], "Perfect fit"), one], *_QQ)


def line_up_plot(found: lessons.LineUp, revealed: bool) -> Figure:
    expected, top = _quantiles(found.samples.shape[1]), 1.05 * found.samples.max()
    traces, labels = [], []
    layout: dict[str, Any] = {"grid": {"rows": 2, "columns": 3, "pattern": "independent", "xgap": 0.1, "ygap": 0.12}}
    for i, (letter, sample, pvalue) in enumerate(zip(LINE_UP, found.samples, found.pvalues, strict=True)):
        k, odd = str(i + 1) if i else "", revealed and i == found.odd
        axes: dict[str, Any] = {"xaxis": f"x{k}", "yaxis": f"y{k}"}
        traces.append(line([0, expected[-1]], [0, expected[-1]], "", GREY, **axes))
        traces.append(points(expected, sample, "", RED if odd else BLUE, "diamond" if odd else "circle", 6, **axes))
        layout[f"xaxis{k}"] = {"showticklabels": i > 2, "title": {"text": _QQ[0] if i == 4 else ""}}
        layout[f"yaxis{k}"] = {
            "showticklabels": i % 3 == 0,
            "range": [0, top],
            "title": {"text": "" if i % 3 else "Time ÷ mean"},
        }
        bound = pvalue <= found.floor
        text = (
            f"<b>{letter}</b>"
            + f"<br>p {'' if bound else '= '}{pvalue_text(pvalue, bound)}".replace("< ", "&lt; ") * revealed
        )
        place = {"xref": f"x{k} domain", "yref": f"y{k} domain", "x": 0, "y": 1}
        labels.append({"text": text, "showarrow": False, "align": "left", **place})
    return figure(traces, "", "", height=420, font=_LARGE, annotations=labels, **layout)


def memory_plot(table: pd.DataFrame) -> Figure:
    used = line(table.further, table.used, "A used part", ORANGE, "dash")
    traces = [line(table.further, table.new, "A new part", BLUE), used]
    return _lesson_figure(traces, "Further time (years)", "Chance of lasting that long", yaxis=_WHOLE)


def bus_plot(stop: lessons.BusStop, revealed: bool) -> Figure:
    buses, span = stop.arrivals, [0, 24 * MEAN_GAP]
    waits = np.c_[np.diff(buses), np.zeros(len(buses) - 1)].ravel()
    traces = [
        line(buses.repeat(2)[1:-1], waits, "Wait", BLUE, fill="tozeroy", fillcolor="rgba(31,131,199,0.2)"),
        *[line(span, [stop.wait] * 2, "Mean wait", ORANGE, "dash")] * revealed,
        points(buses, 0 * buses, "A bus comes", GREEN, "triangle-up", 13),
    ]
    titles = "When you reach the stop (minutes)", "Your wait (minutes)"
    return _lesson_figure(traces, *titles, xaxis_range=span, yaxis_range=[-2, 1.05 * max(waits.max(), 4 * MEAN_GAP)])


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
    return _lesson_figure(traces, *titles, xaxis=axis, barmode="overlay", bargap=0.05)


def textbook_plot(lesson: lessons.TextbookLesson, revealed: bool) -> Figure:
    edges = np.linspace(0, 1, 21)
    correct, textbook = (
        _bars(edges[:-1] + 0.025, np.histogram(p, edges)[0] / len(p), name, color)
        for p, name, color in ((lesson.correct, "Correct", BLUE), (lesson.textbook, "Textbook", ORANGE))
    )
    traces = [correct, *[textbook] * revealed, line([0, 1], [0.05, 0.05], "A valid p-value is flat", GREY, "dash")]
    return _lesson_figure(traces, "p-value", "Share of exponential samples", yaxis=_PERCENT)


def power_plot(table: pd.DataFrame, strong: pd.DataFrame, n: int, revealed: bool) -> Figure:
    here = table[table.n == n]
    answer = [line(table.n, table.power, "Your parts", BLUE, **_MARKED), points(here.n, here.power, "", RED, size=16)]
    known = line(strong.n, strong.power, f"Strong wear-out, shape {STRONG_WEAR:g}", GREEN, **_MARKED)
    traces = [level_line(table.n, ALPHA), known, *answer * revealed]
    axis = _sizes([10, 20, 50, 100, 200])
    return _lesson_figure(traces, "Sample size", "Samples rejected", log_x=True, xaxis=axis, yaxis=_WHOLE)


def picking_plot(alarms: FloatArray, verdict: float, tried: int, revealed: bool) -> Figure:
    counts = np.arange(1, len(alarms) + 1)
    shown = slice(None if revealed else _HINT)
    traces = [
        line(counts[[0, -1]], [verdict] * 2, "One verdict", BLUE),
        line(counts[shown], alarms[shown], "Smallest p-value", ORANGE, **_MARKED),
        *[points([tried], [alarms[tried - 1]], "", RED, size=16)] * revealed,
    ]
    return _lesson_figure(traces, "Tests tried", _ALARMS, yaxis={**_WHOLE, "range": [0, 0.55]})


def rounding_plot(table: pd.DataFrame, revealed: bool) -> Figure:
    shown = table if revealed else table.head(_HINT)
    traces = [
        level_line(table.n, ALPHA),
        line(table.n, table.allowed, "Rounding allowed for", BLUE, **_MARKED),
        line(shown.n, shown.ignored, "Rounding ignored", ORANGE, **_MARKED),
    ]
    return _lesson_figure(traces, "Sample size", _ALARMS, log_x=True, xaxis=_sizes(table.n), yaxis=_WHOLE)


def censoring_plot(lesson: lessons.CensoringLesson, revealed: bool) -> Figure:
    edges = np.linspace(0, 1.8 * MEAN_LIFE, 73)
    kinds = {
        "allowed": ("Survivors censored", BLUE),
        "failed": ("Counted as failed", GREEN),
        "dropped": ("Dropped", ORANGE),
    }
    traces = [
        _bars((edges[1:] + edges[:-1]) / 2, np.histogram(means, edges)[0] / len(means), *style, opacity=0.8)
        for kind, style in list(kinds.items())[: None if revealed else 1]
        for means in [lesson.means[kind]]
    ]
    traces.append(line([MEAN_LIFE] * 2, [0, max(trace["y"].max() for trace in traces)], "The truth", GREY, "dash"))
    titles = "Estimated mean life (hours)", "Share of simulated tests"
    return _lesson_figure(traces, *titles, yaxis=_PERCENT, barmode="overlay", bargap=0)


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
    return _lesson_figure(traces, "Age (hours)", "Share failed by then", yaxis=_WHOLE)


def stopped_plot(study: StoppedStudy, revealed: bool) -> Figure:
    working, end = 1 - np.arange(len(study.failures) + 1) / study.n, study.ages[-1]
    traces = [line(np.r_[0, study.failures, study.stop], np.r_[working, working[-1]], "Data", BLUE, shape="hv")]
    styles = (RED, "dot"), (ORANGE, "solid"), (GREEN, "dash")
    for (name, future), style in zip(study.futures.items(), styles, strict=True):
        if revealed:
            traces.append(line(study.ages, future, name, *style))
    unseen = {"type": "rect", "x0": study.stop, "x1": end, "y0": 0, "y1": 1, "fillcolor": SHADE, "line_width": 0}
    label = {"text": "Nobody saw these ages", "x": (study.stop + end) / 2, "y": 0.92, "showarrow": False}
    layout: dict[str, Any] = {"shapes": [{**unseen, "layer": "below"}], "annotations": [label], "xaxis_range": [0, end]}
    return _lesson_figure(traces, "Age (hours)", "Share still working", yaxis=_WHOLE, **layout)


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
    return _lesson_figure(traces, *titles, log_y=True, yaxis=axis, xaxis_range=[0, 4 * MEAN_LIFE])
