"""Plots of a test's tuning parameter.

Each plot that follows the parameter ends with the traces that move, and a function beside it makes those alone.
"""

from typing import Any

import numpy as np
import pandas as pd

from expgof.core.errors import DataError
from expgof.figures.labels import alternative_label
from expgof.figures.style import BLUE, GREY, ORANGE, RED, Figure, band, figure, line, points, pvalue_axis, stroke
from expgof.inference.gof.tuning_curve import TuningCurve
from expgof.inference.gof.tuning_sweep import DiscrepancyCurve
from expgof.statistics import Parameter, parse_spec

_HEIGHT = 350
_PALE_ORANGE, _PALE_BLUE = "rgba(230,159,0,0.16)", "rgba(31,131,199,0.3)"


def _parameter(test: str) -> Parameter:
    spec = parse_spec(test)
    if spec.entry.parameter is None:
        raise DataError.of("nothing_to_tune", test=spec.title)
    return spec.entry.parameter


def _weight(test: str, t: Any, value: float) -> Any:
    if (weight := _parameter(test).weight) is None:
        raise DataError.of("no_weight_function", test=parse_spec(test).title)
    return weight(t, value)


def _log_ticks(ticks: Any) -> dict[str, Any]:
    return {"type": "log", "tickvals": ticks, "ticktext": [f"{tick:g}" for tick in ticks]}


def _parameter_axis(parameter: Parameter, values: Any) -> dict[str, Any]:
    """The user's own grid may run beyond the usual one."""
    usual = min(values) >= 0.1 and max(values) <= 5
    ticks = [0.1, 0.25, 0.5, 1, 2.5, 5] if usual else [step * 10.0**power for power in range(-4, 5) for step in (1, 3)]
    return _log_ticks(ticks) if parameter.weight else {}


def weight_traces(test: str, value: float) -> list[Any]:
    t = np.linspace(0, 8, 161)
    return [line(t, _weight(test, t, value), f"{_parameter(test).symbol} = {value:g}", BLUE)]


def weight_plot(test: str, value: float) -> Figure:
    """The weight function at this value of the test's parameter, among those of its grid."""
    grid = [weight_traces(test, other)[0] for other in _parameter(test).grid(50)]
    faint = [line(trace["x"], trace["y"], "", GREY, opacity=0.35) for trace in grid]
    return figure([*faint, *weight_traces(test, value)], "t", "Weight", height=_HEIGHT)


def _discrepancy(curve: TuningCurve) -> DiscrepancyCurve:
    assert curve.sweep.discrepancy is not None
    return curve.sweep.discrepancy


def _at(curve: TuningCurve, value: float) -> str:
    return f"{_parameter(curve.honest.test).symbol} = {value:g}"


def _along_t(found: DiscrepancyCurve, traces: list[Any], title: str, **layout: Any) -> Figure:
    axis = _log_ticks([0.1, 0.3, 1, 3, 10, 30]) if found.kind.logarithmic else {}
    return figure(traces, found.kind.axis, title, height=_HEIGHT, xaxis=axis, **layout)


def discrepancy_traces(curve: TuningCurve, value: float) -> list[Any]:
    t = _discrepancy(curve).t
    weight = _weight(curve.honest.test, t, value)
    return [
        line(t, weight, f"Weight at {_at(curve, value)}", ORANGE, yaxis="y2", fill="tozeroy", fillcolor=_PALE_ORANGE)
    ]


def discrepancy_plot(curve: TuningCurve, value: float) -> Figure:
    """What the test measures on the data, among exponential samples, under the weight that this value gives it."""
    found = _discrepancy(curve)
    traces = [
        band(found.t, found.low, found.t, found.high, "95% of exponentials"),
        line(found.t, found.observed, "Your data", BLUE),
        *discrepancy_traces(curve, value),
    ]
    weights = {"overlaying": "y", "side": "right", "range": [0, 1.05], "showgrid": False, "automargin": True}
    weights |= {"tickvals": [0, 0.5, 1], "tickfont": {"color": ORANGE}}
    return _along_t(found, traces, "Discrepancy", yaxis2=weights)


def weighted_traces(curve: TuningCurve, value: float) -> list[Any]:
    found = _discrepancy(curve)
    own, usual = found.weighted(_weight(curve.honest.test, found.t, value))
    return [
        line(found.t, own, f"Your data, at {_at(curve, value)}", BLUE, fill="tozeroy", fillcolor=_PALE_BLUE),
        line(found.t, usual, "An average exponential sample", GREY, "dash"),
    ]


def weighted_plot(curve: TuningCurve, value: float) -> Figure:
    """The squared discrepancy times the weight. The area under it is the statistic, over its null mean."""
    top = max(trace["y"].max() for other in curve.table.parameter for trace in weighted_traces(curve, other))
    traces = weighted_traces(curve, value)
    return _along_t(_discrepancy(curve), traces, "Discrepancy² × weight", yaxis_range=[0, 1.05 * top])


def pvalue_traces(curve: TuningCurve, value: float) -> list[Any]:
    values, (pvalue, shown) = curve.sweep.values, curve.sweep.at(value)
    at = int(np.searchsorted(values, value))
    right = at < len(values) / 2
    nearby = curve.sweep.pvalues[at : at + 12] if right else curve.sweep.pvalues[max(at - 12, 0) : at]
    place = f"{'bottom' if nearby.mean() > pvalue else 'top'} {'right' if right else 'left'}"  # clear of the line
    return [points([value], [pvalue], "", RED, size=14, mode="markers+text", text=[shown], textposition=place)]


def _pvalue_plot(curve: TuningCurve, value: float | None) -> Figure:
    parameter, sweep, honest = _parameter(curve.honest.test), curve.sweep, curve.honest
    ends = [sweep.values[0], sweep.values[-1]]
    traces = [
        line(sweep.values, sweep.pvalues, f"{parameter.symbol} fixed beforehand", BLUE),
        line(ends, [honest.pvalue] * 2, "Honest, after choosing", ORANGE),
        line(ends, [honest.alpha] * 2, f"Level {honest.alpha:g}", GREY, "dash"),
        *([] if value is None else pvalue_traces(curve, value)),
    ]
    y_axis = pvalue_axis(min(*sweep.pvalues, honest.alpha))
    y_axis["range"] = [y_axis["range"][0] * 1.1, -y_axis["range"][0] / 6]  # room for the point's label
    axes: dict[str, Any] = {"xaxis": _parameter_axis(parameter, ends), "yaxis": y_axis}
    return figure(traces, parameter.symbol, "p-value", log_y=True, height=_HEIGHT, **axes)


def tuning_plot(curve: TuningCurve, value: float | None = None, column: str = "pvalue") -> Figure:
    """The p-value, or with column="bootstrap_power" the share of resamples rejected, against the parameter."""
    if column == "pvalue":
        return _pvalue_plot(curve, value)
    table, parameter = curve.table, _parameter(curve.honest.test)
    best, hover = table[table.parameter == curve.bootstrap_choice], {"hovertemplate": "%{x}: %{y:.0%}"}
    traces = [
        line(table.parameter, table[column], "", BLUE, mode="lines+markers", **hover),
        points(best.parameter, best[column], "The rule's choice", ORANGE, "star", 15, **hover),
    ]
    axes: dict[str, Any] = {
        "xaxis": _parameter_axis(parameter, table.parameter),
        "yaxis": {"range": [-0.03, 1.07], "tickformat": ".0%"},
    }
    return figure(traces, parameter.symbol, "Resamples rejected", height=_HEIGHT, **axes)


def tuning_power_plot(table: pd.DataFrame, test: str, column: str = "power") -> Figure:
    """From ``tuning_power``: the power, or with column="chosen" how often the rule picks it, against the parameter."""
    traces, parameter, has_errors = [], _parameter(test), column == "power" and "std_error" in table
    for i, (name, rows) in enumerate(table.groupby("alternative", sort=False)):
        errors = {"error_y": {"array": 2 * rows.std_error, "thickness": 1}} if has_errors else {}
        style: dict[str, Any] = {"mode": "lines+markers", "hovertemplate": "%{x}: %{y:.1%}", **errors}
        traces.append({**line(rows.parameter, rows[column], alternative_label(name), **style), "line": stroke(i)})
    title, y_axis = "Power" if column == "power" else "Share of samples", {"tickformat": ".0%", "rangemode": "tozero"}
    x_axis = _parameter_axis(parameter, table.parameter)
    return figure(traces, parameter.symbol, title, height=_HEIGHT, xaxis=x_axis, yaxis=y_axis)
