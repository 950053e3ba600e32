"""Plots of a test itself: its null distribution and its tuning parameter."""

from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import floats
from expgof.core.errors import DataError
from expgof.figures.style import (
    BLUE,
    GREY,
    ORANGE,
    RED,
    Figure,
    colour,
    figure,
    level_line,
    line,
    plain,
    points,
    pvalue_axis,
)
from expgof.inference.results import Result
from expgof.inference.tuning_curve import TuningCurve
from expgof.statistics import Parameter, parse_spec


def null_plot(result: Result) -> Figure:
    """The statistic on its null distribution, with the values that reject in another colour."""
    if result.null is None:
        raise DataError("This result does not carry its null distribution.")
    law, critical = result.null.law, result.critical_value
    end = max(0.002, 2 * law.floor)
    left, right, spread = law.critical(1 - end), law.critical(end), law.critical(0.25) - law.critical(0.75)
    edges = np.linspace(left, min(right, law.critical(0.5) + 12 * spread) if spread else right, 41)
    centres, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    density = -np.diff(law.tail(floats(edges))) / width
    low, high = critical if isinstance(critical, tuple) else (-critical, critical)
    low = high if result.null.side == "lower" else -np.inf if result.null.side == "upper" else low
    high = np.inf if result.null.side == "lower" else high
    rejects = (centres < low) | (centres > high)
    traces: list[Any] = [
        {
            "type": "bar",
            "x": centres[part],
            "y": density[part],
            "width": width,
            "name": name,
            "marker": {"color": color},
        }
        for part, name, color in ((~rejects, "If exponential", GREY), (rejects, "Rejects", ORANGE))
    ]
    reach = edges[-1] - edges[0]
    at = float(np.clip(result.statistic, edges[0] - reach / 2, edges[-1] + reach / 2))
    name = f"Your data: {result.statistic_text}{'' if at == result.statistic else ' (off the scale)'}"
    traces.append(line([at, at], [0, density.max()], name, BLUE))
    return figure(traces, f"Statistic of {plain(result.test)}", "Density", height=320, barmode="overlay")


def _parameter(test: str) -> Parameter:
    parameter = parse_spec(test).entry.parameter
    if parameter is None:
        raise DataError(f"{test} has no tuning parameter.")
    return parameter


def _parameter_axis(values: Any) -> dict[str, Any]:
    """The grid evenly spaced, since it is neither linear nor logarithmic."""
    return {"type": "category", "categoryarray": _labels(sorted(set(values)))}


def _labels(values: Any) -> list[str]:
    return [f"{value:g}" for value in values]


def weight_plot(test: str, value: float) -> Figure:
    """The weight function at this parameter, among those of the grid."""
    parameter, t = _parameter(test), np.linspace(0, 8, 161)
    if parameter.weight is None:
        raise DataError(f"The parameter of {test} shapes no weight function.")
    traces = [line(t, parameter.weight(t, other), "", GREY, opacity=0.35) for other in parameter.grid(50)]
    traces.append(line(t, parameter.weight(t, value), f"{parameter.symbol} = {value:g}", BLUE))
    return figure(traces, "t", "Weight", height=320)


def tuning_plot(curve: TuningCurve, value: float | None = None, column: str = "pvalue") -> Figure:
    """The p-value, or with column="bootstrap_power" the share of resamples rejected, against the parameter."""
    table, symbol = curve.table, _parameter(curve.honest.test).symbol
    x, hover = _labels(table.parameter), {"hovertemplate": "%{x}: %{y:.3~g}"}
    is_p = column == "pvalue"
    traces = [line(x, table[column], f"Fixed {symbol}" if is_p else "", BLUE, mode="lines+markers", **hover)]
    if is_p:
        alpha, honest = curve.honest.alpha, curve.honest.pvalue
        traces.append(line([x[0], x[-1]], [honest, honest], "Honest, after choosing", ORANGE, **hover))
        traces.append({**level_line([0], alpha), "x": [x[0], x[-1]], **hover})
        y_axis = pvalue_axis(min(table.pvalue.min(), alpha))
    else:
        best = table[table.parameter == curve.bootstrap_choice]
        traces.append(points(_labels(best.parameter), best[column], "The rule's choice", ORANGE, "star", 15, **hover))
        y_axis = {"range": [-0.03, 1.07], "tickformat": ".0%"}
    here = table[table.parameter == value]
    traces.append(points(_labels(here.parameter), here[column], "", RED, "circle-open", 18, **hover))
    title = "p-value" if is_p else "Resamples rejected"
    return figure(traces, symbol, title, log_y=is_p, height=320, xaxis=_parameter_axis(table.parameter), yaxis=y_axis)


def tuning_power_plot(table: pd.DataFrame, test: str, column: str = "power") -> Figure:
    """From ``tuning_power``: the power, or with column="chosen" how often the rule picks it, against the parameter."""
    traces = []
    for i, (name, rows) in enumerate(table.groupby("alternative", sort=False)):
        x = _labels(rows.parameter)
        if column == "power":
            errors = {"array": 2 * rows.std_error, "thickness": 1}
            hover = "%{x}: %{y:.1%}"
            traces.append(
                line(x, rows.power, plain(name), colour(i), mode="lines+markers", error_y=errors, hovertemplate=hover)
            )
        else:
            traces.append(
                {"type": "bar", "x": x, "y": rows[column], "name": plain(name), "marker": {"color": colour(i)}}
            )
    title = "Power" if column == "power" else "How often the bootstrap rule picks it"
    y_axis = {"tickformat": ".0%", "rangemode": "tozero"}
    return figure(traces, _parameter(test).symbol, title, xaxis=_parameter_axis(table.parameter), yaxis=y_axis)
