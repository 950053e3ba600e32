"""Plots of critical values against the sample size."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from expgof.figures.style import GREY, RED, Figure, colour, figure, level_line, line, plain, points
from expgof.inference.results import Result
from expgof.null.surfaces import Surface
from expgof.studies.critical_curves import critical_table, munir_curve, published_points

_T = "Sample size T"


def _size_axis(largest: float) -> dict[str, Any]:
    ticks = [5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000] if largest <= 5000 else [10**k for k in range(1, 7)]
    return {"tickvals": ticks, "ticktext": [f"{tick:,}" for tick in ticks]}


def critical_value_plot(
    test: str, alphas: Sequence[float] = (0.05,), largest: int = 5_000, own: Result | None = None
) -> Figure:
    """A test's critical values, with Munir's surface, the published points, and a result of one's own marked."""
    table = critical_table([test], alphas, largest)
    traces: list[Any] = []
    keys: dict[str, Any] = {}
    for i, alpha in enumerate(alphas):
        rows, group = table[table.alpha == alpha], str(alpha)
        traces.append(line(rows.n, rows.high, f"Level {alpha:g}", colour(i), legendgroup=group))
        if rows.low.notna().any():
            traces.append(line(rows.n, rows.low, "", colour(i), legendgroup=group))
        if len(surface := munir_curve(test, alpha)):
            traces.append(line(surface.n, surface.critical_value, "", colour(i), "dot", legendgroup=group))
            keys["surface"] = line([None], [None], "Munir's surface", GREY, "dot")
        if len(printed := published_points(test, alpha)):
            traces.append(points(printed.n, printed.critical_value, "", colour(i), "circle-open", legendgroup=group))
            keys["points"] = points([None], [None], f"Table of {printed.source.iloc[0]}", GREY, "circle-open")
    if own is not None:
        value = abs(own.statistic) if own.null and own.null.side == "absolute" else own.statistic
        traces.append(points([own.n], [value], "Your sample", RED, "star", 15))
    axis = _size_axis(max(table.n, default=0))
    return figure([*traces, *keys.values()], _T, f"Critical value of {plain(test)}", log_x=True, xaxis=axis, height=440)


def size_plot(table: pd.DataFrame, alpha: float) -> Figure:
    """From ``true_sizes``: how often each source's critical value rejects exponential samples."""
    traces = [
        line(rows.n, rows["size"], str(source), colour(i), mode="lines+markers", error_y={"array": 2 * rows.std_error})
        for i, (source, rows) in enumerate(table.groupby("source", sort=False))
    ]
    axes: dict[str, Any] = {"xaxis": _size_axis(table.n.max()), "yaxis_tickformat": ".1%"}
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
            line(sizes, row, "" if i else name, colour(k), dash) for i, row in enumerate(np.atleast_2d(surface(sizes)))
        ]
    return figure(traces, _T, f"Critical value of {plain(first.test)}", log_x=True, xaxis=_size_axis(first.range[1]))
