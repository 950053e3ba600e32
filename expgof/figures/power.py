"""Plots of power studies."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from expgof.core.arrays import floats
from expgof.figures.style import GREY, Figure, figure, line, plain, points, stroke
from expgof.studies.alternatives import built_in

_SHARE = {"tickformat": ".0%", "range": [0, 1.03]}


def alternatives_plot(alternatives: Sequence[str], what: str = "density") -> Figure:
    """The "density" or "hazard" of built-in alternatives, each in units of its own median, beside the exponential's."""
    x, rate = np.linspace(0.01, 4, 300), np.log(2)
    traces = [line(x, rate * np.exp(-rate * x * (what == "density")), "exponential", GREY, "dash")]
    for i, text in enumerate(alternatives):
        law = built_in(text)
        median = float(law.age_at(floats([rate]))[0])
        values = median * (law.density if what == "density" else law.hazard)(x * median)
        traces.append({**line(x, values, plain(text)), "line": stroke(i)})
    top = 1.5 if what == "density" else 3
    return figure(traces, "Time, in medians", what.capitalize(), yaxis_range=[0, top], height=360)


def power_heatmap(table: pd.DataFrame) -> Figure:
    """Tests against alternatives, for one sample size. The most powerful test on average comes first."""
    grid = table.pivot_table("power", "alternative", "test", sort=False)
    grid = grid[grid.mean().sort_values(ascending=False).index]
    cells = {
        "type": "heatmap",
        "z": 100 * grid.to_numpy(),
        "x": [plain(test) for test in grid.columns],
        "y": [plain(name) for name in grid.index],
        "zmin": 0,
        "zmax": 100,
        "colorscale": "Cividis",
        "texttemplate": "%{z:.0f}",
        "hovertemplate": "%{x} against %{y}: %{z:.1f}%<extra></extra>",
        "colorbar": {"title": {"text": "Power, %"}, "thickness": 12},
        "xgap": 1,
        "ygap": 1,
    }
    x_axis, y_axis = {"side": "top", "type": "category"}, {"autorange": "reversed", "type": "category", "dtick": 1}
    return figure([cells], "", "", xaxis={**x_axis, "dtick": 1}, yaxis=y_axis, height=170 + 28 * max(len(grid), 4))


def power_curves(table: pd.DataFrame) -> Figure:
    """Power against the sample size, for one alternative, with bars of two standard errors."""
    traces = []
    for i, (test, rows) in enumerate(table.sort_values("n", kind="stable").groupby("test", sort=False)):
        errors = {"array": 2 * rows.std_error, "thickness": 1}
        curve = line(
            rows.n, rows.power, plain(test), mode="lines+markers", error_y=errors, hovertemplate="%{x}: %{y:.1%}"
        )
        traces.append({**curve, "line": stroke(i)})
    return figure(traces, "Sample size", "Power", yaxis=_SHARE, height=440)


def published_plot(table: pd.DataFrame) -> Figure:
    """Recomputed against published power, for a preset's table."""
    rows = table.dropna(subset="published")
    text = [plain(f"{row.test}, {row.alternative}, n = {row.n}") for row in rows.itertuples()]
    cells = points(rows.published, rows.power, "Cells", text=text, hovertemplate="%{text}<br>%{x:.0%}, %{y:.1%}")
    return figure(
        [line([0, 1], [0, 1], "Agreement"), cells], "Published power", "Recomputed power", xaxis=_SHARE, yaxis=_SHARE
    )
