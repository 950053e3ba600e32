"""Plots of critical values against the sample size."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.display import percent
from expgof.figures.labels import size_ticks, test_label
from expgof.figures.margins import margins
from expgof.figures.style import GREY, RED, Figure, colour, figure, level_line, line, plain, points
from expgof.inference.results import Result
from expgof.null.surfaces import Surface
from expgof.present.titles import ESTIMATOR_TITLES
from expgof.studies.critical_curves import critical_table, munir_curve, published_points, smoothed

_T = "Sample size T"


def _size_axis(largest: float) -> dict[str, Any]:
    if largest <= 200:
        return size_ticks([5, 10, 20, 50, 100, 200])
    return size_ticks([5, 20, 100, 500, 5000] if largest <= 5000 else [10**k for k in range(1, 7)])


def _value_title(test: str) -> str:
    return f"Critical value<br>{test_label(test, 45)}"


def _published_traces(test: str, alphas: Sequence[float], largest: int) -> list[Any]:
    """All levels share one trace of each kind, since each further trace slows the drawing."""
    curves = [his[his.n <= largest] for alpha in alphas if len(his := munir_curve(test, alpha))]
    printed = [his[his.n <= largest] for alpha in alphas if len(his := published_points(test, alpha))]
    traces = []
    if any(map(len, curves)):
        x, y = (np.concatenate([np.r_[his[column], np.nan] for his in curves]) for column in ("n", "critical_value"))
        traces.append(line(x, y, "Munir's surface", GREY, "dot"))
    if any(map(len, printed)):
        rows = pd.concat(printed)
        traces.append(points(rows.n, rows.critical_value, f"Table of {rows.source.iloc[0]}", GREY, "circle-open", 9))
    return traces


def critical_value_plot(
    test: str, alphas: Sequence[float] = (0.05,), largest: int = 5_000, own: Result | None = None
) -> Figure:
    """A test's critical values, with Munir's surface, the published points, and a result of one's own marked."""
    table = critical_table([test], alphas, largest)
    traces: list[Any] = []
    for i, alpha in enumerate(alphas):
        rows, group = table[table.alpha == alpha], str(alpha)
        for values, name in ((rows.high, f"Level {percent(alpha)}"), (rows.low, "")):
            if values.notna().any():
                traces.append(line(rows.n, smoothed(test, alpha, rows.n, values), name, colour(i), legendgroup=group))
    traces += _published_traces(test, alphas, largest)
    if own is not None:
        value = abs(own.statistic) if own.null and own.null.side == "absolute" else own.statistic
        traces.append(points([own.n], [value], "Your sample", RED, "star", 15))
    room = margins(math.ceil(sum(trace["showlegend"] for trace in traces) / 3), left=100)
    axis = _size_axis(max(table.n, default=0))
    return figure(traces, _T, _value_title(test), log_x=True, xaxis=axis, margin=room)


def size_plot(table: pd.DataFrame, alpha: float) -> Figure:
    """From ``true_sizes``: how often each source's critical value rejects exponential samples."""
    traces = [
        line(
            rows.n, rows["size"], plain(source), colour(i), mode="lines+markers", error_y={"array": 2 * rows.std_error}
        )
        for i, (source, rows) in enumerate(table.groupby("source", sort=False))
    ]
    axes: dict[str, Any] = {"xaxis": size_ticks(table.n.unique()), "yaxis_tickformat": ".1%"}
    return figure([*traces, level_line(table.n, alpha)], _T, "True size", log_x=True, **axes)


def surface_plot(surfaces: Mapping[str, Surface]) -> Figure:
    """Fitted surfaces over the simulated critical values."""
    first = next(iter(surfaces.values()))
    sizes = np.geomspace(*first.range, 120).clip(*first.range)
    traces = [
        points(first.sizes, row, "" if i else "Simulated", GREY) for i, row in enumerate(np.atleast_2d(first.quantiles))
    ]
    for k, (name, surface) in enumerate(surfaces.items()):
        dash = ("solid", "dash", "dot")[k % 3]
        traces += [
            line(sizes, row, "" if i else plain(ESTIMATOR_TITLES.get(name, name)), colour(k), dash)
            for i, row in enumerate(np.atleast_2d(surface(sizes)))
        ]
    return figure(traces, _T, _value_title(first.test), log_x=True, xaxis=_size_axis(first.range[1]))


def ranges_plot(table: pd.DataFrame, alpha: float = 0.05) -> Figure:
    """From ``surface_ranges``: each surface's true size, solid inside its fitted range and dotted outside."""
    traces, hover = [], {"hovertemplate": "T = %{x:,}: %{y:.2%}"}
    for i, (_, rows) in enumerate(table.groupby(["low", "high"], sort=False)):
        inside, name = rows[rows.inside], f"Fitted on {rows.low.iloc[0]:,} to {rows.high.iloc[0]:,}"
        traces.append(line(rows.n, rows["size"], "", colour(i), "dot", legendgroup=name, **hover))
        traces.append(line(inside.n, inside["size"], name, colour(i), legendgroup=name, **hover))
    axes: dict[str, Any] = {
        "xaxis": _size_axis(table.n.max()),
        "yaxis": {"tickformat": ".1~%", "range": [0, 3 * alpha]},
    }
    return figure([level_line(table.n, alpha), *traces], _T, "True size", log_x=True, **axes)
