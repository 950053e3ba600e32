"""The pictures of the teaching demonstrations."""

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray
from expgof.figures.style import BLUE, GREY, ORANGE, Figure, figure, level_line, line
from expgof.studies.lessons import ALPHA, TextbookLesson

_ALARMS = "Exponential samples rejected"
_PERCENT = {"tickformat": ".0%", "rangemode": "tozero"}
_MARKED = {"mode": "lines+markers", "hovertemplate": "%{x}: %{y:.1%}"}


def true_qq_plot(samples: FloatArray) -> Figure:
    expected = -np.log1p(-(np.arange(samples.shape[1]) + 0.5) / samples.shape[1])
    others = [
        line(expected, row, "" if i else "Other exponential samples", GREY, opacity=0.35)
        for i, row in enumerate(samples[1:])
    ]
    one = line(expected, samples[0], "One exponential sample", BLUE, mode="lines+markers")
    diagonal = line([0, expected[-1]], [0, expected[-1]], "Perfect fit")
    return figure([*others, diagonal, one], "Exponential quantile", "Observed, in means")


def textbook_plot(lesson: TextbookLesson) -> Figure:
    edges = np.linspace(0, 1, 21)
    bars = [
        {
            "type": "bar",
            "x": edges[:-1] + 0.025,
            "y": np.histogram(p, edges)[0] / len(p),
            "name": name,
            "marker": {"color": color},
        }
        for p, name, color in ((lesson.textbook, "Textbook p-value", ORANGE), (lesson.correct, "Correct p-value", BLUE))
    ]
    flat = line([0, 1], [0.05, 0.05], "A valid p-value is flat", GREY, "dash")
    return figure([*bars, flat], "p-value", "Share of exponential samples", yaxis=_PERCENT)


def memory_plot(table: pd.DataFrame) -> Figure:
    traces = [
        line(table.further, table.new, "A new unit", BLUE),
        line(table.further, table.used, "A used unit", ORANGE, "dash"),
    ]
    return figure(traces, "Further time", "Chance of lasting that long", yaxis=_PERCENT)


def rounding_plot(table: pd.DataFrame) -> Figure:
    traces = [
        line(table.n, table.ignored, "Rounding ignored", ORANGE, **_MARKED),
        line(table.n, table.allowed, "Rounding allowed for", BLUE, **_MARKED),
        level_line(table.n, ALPHA),
    ]
    return figure(
        traces,
        "Sample size",
        _ALARMS,
        log_x=True,
        xaxis={"tickvals": table.n, "ticktext": table.n.astype(str)},
        yaxis={**_PERCENT, "range": [0, 1.04]},
    )


def picking_plot(alarms: FloatArray, verdict: float, tried: int) -> Figure:
    counts = np.arange(1, len(alarms) + 1)
    traces = [
        line(counts, alarms, "Smallest p-value", ORANGE, **_MARKED),
        line(counts[[0, -1]], [verdict] * 2, "One verdict, fixed beforehand", BLUE),
    ]
    drawn = figure(traces, "Tests tried", _ALARMS, yaxis=_PERCENT)
    return drawn.add_vline(tried, line={"color": GREY, "dash": "dot"})
