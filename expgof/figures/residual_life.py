"""Plots of residual life."""

import pandas as pd

from expgof.core.display import percent
from expgof.figures.labels import test_label
from expgof.figures.style import (
    BLUE,
    RED,
    Figure,
    band,
    colour,
    figure,
    level_line,
    line,
    pvalue_axis,
    titled,
)
from expgof.inference.analysis import Analysis
from expgof.inference.diagnostics.residual_life import mean_residual_life
from expgof.inference.sample import Sample


def _mark_age(drawn: Figure, age: float | None) -> Figure:
    return drawn if age is None else drawn.add_vline(age, line={"color": RED, "width": 2, "dash": "dot"})


def residual_life_plot(analysis: Analysis | Sample, alpha: float = 0.05, age: float | None = None) -> Figure:
    """The mean life left at each age, which is flat for an exponential. The band holds age by age."""
    sample = analysis.sample if isinstance(analysis, Analysis) else analysis
    table = mean_residual_life(sample, alpha)
    ages = table.age.to_numpy()
    traces = [
        band(ages, table.low.to_numpy(), ages, table.high.to_numpy(), f"{percent(1 - alpha)} band, age by age"),
        line(ages[[0, -1]], [1 / sample.rate] * 2, "Exponential"),
        line(ages, table.mean_left, "Data", BLUE),
    ]
    titles = titled("Age", sample.data.unit), titled("Mean life left", sample.data.unit)
    return _mark_age(figure(traces, *titles, yaxis_rangemode="tozero"), age)


def pvalues_by_age_plot(table: pd.DataFrame, alpha: float, unit: str | None = None, age: float | None = None) -> Figure:
    """Each test's p-value on the residual lives beyond each age."""
    traces = [
        line(rows.age, rows.pvalue, test_label(test, 60), colour(i), mode="lines+markers")
        for i, (test, rows) in enumerate(table.groupby("test", sort=False))
    ]
    axis = pvalue_axis(min(table.pvalue.min(), alpha))
    drawn = figure([*traces, level_line(table.age, alpha)], titled("Age", unit), "p-value", log_y=True, yaxis=axis)
    return _mark_age(drawn, age)
