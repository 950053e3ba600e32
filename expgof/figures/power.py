"""Plots of power studies."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import floats
from expgof.core.errors import DataError
from expgof.figures.labels import alternative_label, size_ticks, test_label
from expgof.figures.margins import margins
from expgof.figures.style import GREY, RED, Figure, band, figure, line, points, stroke
from expgof.studies.alternatives import built_in
from expgof.studies.own_alternatives import HazardTable

_SHARE = {"tickformat": ".0%", "range": [0, 1.03]}
_UPRIGHT_COLUMNS = 9
_BLUES, _INK = ((0, "#F7FBFE"), (0.5, "#B9DDF5"), (1, "#4AA5E0")), "#111111"
"""Light enough for one dark type on every cell, in either theme."""


def _with_legend(traces: list[Any], x: str, y: str, **layout: Any) -> Figure:
    """The figure grows with its legend, so that even a phone shows every entry. A laptop shows two to a row."""
    lines = sum(1 + trace["name"].count("<br>") for trace in traces)
    room = margins(math.ceil(lines / 2), left=90)
    return figure(traces, x, y, height=270 + 21 * lines, legend_maxheight=0.7, margin=room, **layout)


def alternatives_plot(alternatives: Sequence[str | HazardTable], what: str = "density") -> Figure:
    """The "density" or "hazard" of named alternatives or tables of hazards, in units of each one's median."""
    x, rate = np.linspace(0.01, 4, 300), np.log(2)
    traces = [line(x, rate * np.exp(-rate * x * (what == "density")), "Exponential", GREY, "dash")]
    for i, text in enumerate(alternatives):
        law = text if isinstance(text, HazardTable) else built_in(text)
        median = float(law.age_at(floats([rate]))[0])
        values = median * (law.density if what == "density" else law.hazard)(x * median)
        traces.append({**line(x, values, alternative_label(law.label)), "line": stroke(i)})
    return _with_legend(traces, "Time ÷ median", what.capitalize(), yaxis_range=[0, 1.5 if what == "density" else 3])


def _is_exponential(alternative: str) -> bool:
    try:
        return built_in(alternative).hazard_shape == "constant"
    except DataError:  # one of the user's own
        return False


def _cell_text(power: float, best: bool) -> str:
    return "" if np.isnan(power) else f"<b>{power:.0f}</b>" if best else f"{power:.0f}"


def _frame(row: int, column: int) -> dict[str, Any]:
    corners = {"x0": column - 0.48, "x1": column + 0.48, "y0": row - 0.45, "y1": row + 0.45}
    return {"type": "rect", "line": {"color": RED, "width": 3}, **corners}


def power_heatmap(table: pd.DataFrame) -> Figure:
    """Tests against alternatives, for one sample size. The most powerful test on average comes first.

    The highest power of each row is framed, as are those that round to it. A row of exponential samples has no best.
    """
    grid = table.pivot_table("power", "alternative", "test", sort=False)
    grid = grid[grid.mean().sort_values(ascending=False).index]
    upright = grid.shape[1] <= _UPRIGHT_COLUMNS
    tests = [test_label(test, 12 if upright else 80) for test in grid.columns]
    names = [alternative_label(name, 22) for name in grid.index]
    across, down = [test_label(test, 80) for test in grid.columns], [alternative_label(name, 80) for name in grid.index]
    points = np.rint(100 * grid.to_numpy())
    departs = np.array([not _is_exponential(name) for name in grid.index])
    best = (points == np.nanmax(points, axis=1, keepdims=True)) & departs[:, None]
    cells = {
        "type": "heatmap",
        "z": 100 * grid.to_numpy(),
        "text": [list(map(_cell_text, *row)) for row in zip(points, best, strict=True)],
        "hovertext": [[f"{test}<br>against {name}" for test in across] for name in down],
        "zmin": 0,
        "zmax": 100,
        "colorscale": _BLUES,
        "showscale": False,
        "texttemplate": "%{text}",
        "textfont": {"size": 16 if upright else 12, "color": _INK},
        "hovertemplate": "%{hovertext}: %{z:.1f}%<extra></extra>",
        "xgap": 1,
        "ygap": 1,
    }
    x_axis = {"side": "top", "tickvals": np.arange(len(tests)), "ticktext": tests, "tickangle": 0 if upright else -90}
    y_axis = {"autorange": "reversed", "tickvals": np.arange(len(names)), "ticktext": names}
    bare = {"showgrid": False, "title": {"standoff": 0}}
    heading = 20 * (1 + max(test.count("<br>") for test in tests)) if upright else 7 * max(map(len, tests))
    return figure(
        [cells],
        "",
        "",
        xaxis={**x_axis, **bare, "tickfont": {"size": 14 if upright else 12}},
        yaxis={**y_axis, **bare, "tickfont": {"size": 14}},
        height=40 + heading + (16 + 15 * (1 + max(name.count("<br>") for name in names))) * max(len(grid), 2),
        margin={"t": heading + 32, "l": 185, "r": 15 if upright else 25, "b": 10},
        shapes=[_frame(row, column) for row, column in np.argwhere(best).tolist()],
        meta={"least_width": 190 + (90 if upright else 26) * len(tests)},
    )


def power_curves(table: pd.DataFrame) -> Figure:
    """Power against the sample size, for one alternative, with bars of two standard errors."""
    traces = []
    for i, (test, rows) in enumerate(table.sort_values("n", kind="stable").groupby("test", sort=False)):
        style: dict[str, Any] = {"error_y": {"array": 2 * rows.std_error, "thickness": 1}, "mode": "lines+markers"}
        curve = line(rows.n, rows.power, test_label(test), hovertemplate="n = %{x}: %{y:.1%}", **style)
        traces.append({**curve, "line": stroke(i)})
    return _with_legend(traces, "Sample size", "Power", log_x=True, xaxis=size_ticks(table.n.unique()), yaxis=_SHARE)


def _one_case(table: pd.DataFrame) -> pd.DataFrame:
    if not {"test", "alternative", "n", "level", "size", "power", "margin"} <= set(table.columns) or table.empty:
        raise DataError.of("not_sizes_by_level", "table")
    if table.duplicated(["test", "level"]).any():
        raise DataError.of("plot_one_case", "table")
    return table


def _by_test(table: pd.DataFrame, x: str, y: str, hover: str) -> list[Any]:
    return [
        {**line(rows[x], rows[y], test_label(test), hovertemplate=hover), "line": stroke(i)}
        for i, (test, rows) in enumerate(table.groupby("test", sort=False))
    ]


def pvalue_discrepancy_plot(table: pd.DataFrame, largest: float = 1) -> Figure:
    """From ``size_and_power`` at one sample size: each test's true size less its level, for levels up to ``largest``.

    An exact test stays within the grey band in at least 95% of runs. After Davidson and MacKinnon (1998).
    """
    if {"test", "n", "level", "size"} <= set(table.columns):  # exact samples give every alternative the same sizes
        table = table.drop_duplicates(["test", "n", "level", "size"])
    table = _one_case(table)
    ends, margin = floats([0, largest]), np.full(2, table.margin.max())
    rows = table[table.level <= largest].assign(gap=lambda rows: rows["size"] - rows.level)
    traces = [
        band(ends, -margin, ends, margin, "Simulation error"),
        *_by_test(rows, "level", "gap", "Level %{x:.1%}: %{y:+.2%}"),
    ]
    axes: dict[str, Any] = {"xaxis_tickformat": ".0%", "yaxis": {"tickformat": "+.1%", "zeroline": True}}
    return _with_legend(traces, "Level", "True size − level", **axes)


def size_power_plot(table: pd.DataFrame, largest: float = 1) -> Figure:
    """From ``size_and_power``, for one alternative and sample size: the power against true sizes up to ``largest``.

    The highest curve is the best test, whether or not it holds its level. After Davidson and MacKinnon (1998).
    """
    curves = _by_test(_one_case(table), "size", "power", "True size %{x:.1%}: power %{y:.1%}")
    axes: dict[str, Any] = {"xaxis": {"tickformat": ".0%", "range": [0, largest]}, "yaxis": _SHARE}
    return _with_legend([line([0, 1], [0, 1], "Power = size", GREY, "dash"), *curves], "True size", "Power", **axes)


def published_plot(table: pd.DataFrame) -> Figure:
    """Recomputed against published power, for a preset's table."""
    rows = table.dropna(subset="published")
    tests, names = (
        {spec: label(spec) for spec in set(specs)}
        for label, specs in ((test_label, rows.test), (alternative_label, rows.alternative))
    )
    text = [f"{tests[row.test]}<br>{names[row.alternative]}, n = {row.n}" for row in rows.itertuples()]
    hover = "%{text}<br>Published %{x:.0%}, here %{y:.1%}<extra></extra>"
    cells = points(rows.published, rows.power, "One test, alternative and size", text=text, hovertemplate=hover)
    return figure(
        [line([0, 1], [0, 1], "Agreement"), cells], "Published power", "Power here", xaxis=_SHARE, yaxis=_SHARE
    )
