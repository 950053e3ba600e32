"""The look that all figures share. Backgrounds are clear and greys are translucent, so light and dark themes serve."""

import html
from typing import Any, TypeAlias

import numpy as np
import plotly.graph_objects as go

from expgof.core.arrays import IntArray
from expgof.models.life_table import spread_ranks

Figure: TypeAlias = go.Figure

# After Okabe and Ito (2008), which colour-blind readers can tell apart; the blue is lightened for dark themes.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY = (
    "#1F83C7",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
    "#8A8A8A",
)
_COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY)
_DASHES = ("solid", "dash", "dot", "dashdot")
SHADE = "rgba(138,138,138,0.28)"

_PLAIN_DIGITS = 6
"""Ticks are written out from millionths to millions. Beyond those, powers of ten take less room."""
_AXIS = {"gridcolor": "rgba(138,138,138,0.2)", "zeroline": False, "automargin": True}
_TEMPLATE = {
    "layout": {
        "font": {"size": 14},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
}


def plain(text: object) -> str:
    """Plotly reads tags in labels, so text from a file is escaped."""
    return html.escape(str(text), quote=False)


def titled(label: str, unit: str | None) -> str:
    return f"{label} ({plain(unit)})" if unit else label


def colour(i: int) -> str:
    return _COLOURS[i % len(_COLOURS)]


def stroke(i: int) -> dict[str, Any]:
    """A distinct line for each of up to 28 series."""
    return {"color": colour(i), "dash": _DASHES[i // len(_COLOURS) % len(_DASHES)], "width": 2.5}


def figure(traces: list[Any], x: str, y: str, *, log_x: bool = False, log_y: bool = False, **layout: Any) -> Figure:
    def axis(title: str, log: bool) -> dict[str, Any]:
        ticks = {"type": "log", "dtick": "D2", "minorloglabels": "complete"} if log else {}
        return {"title": {"text": title}, "exponentformat": "power", "minexponent": _PLAIN_DIGITS, **ticks}

    drawn = go.Figure(
        traces,
        {
            "template": _TEMPLATE,
            "height": 400,
            "margin": {"l": 10, "r": 15, "t": 30, "b": 10},
            "legend": {"orientation": "h", "yanchor": "bottom", "y": 1.01, "x": 0, "traceorder": "normal"},
            "xaxis": axis(x, log_x),
            "yaxis": axis(y, log_y),
        },
    )
    return drawn.update_layout(**layout) if layout else drawn


def _scatter(x: Any, y: Any, name: str, **style: Any) -> dict[str, Any]:
    hover = "%{x:.4~g}, %{y:.4~g}"
    return {"type": "scatter", "x": x, "y": y, "name": name, "showlegend": bool(name), "hovertemplate": hover, **style}


def line(
    x: Any, y: Any, name: str, color: str = ORANGE, dash: str = "solid", shape: str = "linear", **more: Any
) -> Any:
    style = {"color": color, "dash": dash, "shape": shape, "width": 2.5}
    return _scatter(x, y, name, **{"mode": "lines", "line": style, **more})


def points(x: Any, y: Any, name: str, color: str = BLUE, symbol: str = "circle", size: int = 0, **more: Any) -> Any:
    marker = {"color": color, "symbol": symbol, "size": size or (8 if len(x) <= 150 else 5)}
    return _scatter(x, y, name, **{"mode": "markers", "marker": marker, **more})


def bars(x: Any, y: Any, name: str, color: str = BLUE, **more: Any) -> Any:
    hover = "%{x:.4~g}, %{y:.4~g}"
    return {"type": "bar", "x": x, "y": y, "name": name, "marker": {"color": color}, "hovertemplate": hover, **more}


def log_axis(low: float, high: float) -> dict[str, Any]:
    decades = np.log10([low, high])
    return {
        "type": "log",
        "range": decades,
        "dtick": "D2" if np.ptp(decades) < 2.5 else None,
        "minorloglabels": "complete",
        "tickformat": ",~g",
    }


def band(x_low: Any, low: Any, x_high: Any, high: Any, name: str) -> Any:
    outline = np.r_[x_low, x_high[::-1]], np.r_[low, high[::-1]]
    return _scatter(
        *outline,
        name,
        mode="lines",
        line={"width": 0},
        fill="toself",
        fillcolor=SHADE,
        hoverinfo="skip",
        hovertemplate=None,
    )


def level_line(x: Any, alpha: float) -> Any:
    return line([min(x), max(x)], [alpha, alpha], f"Level {alpha:g}", GREY, "dash")


def pvalue_axis(smallest: float) -> dict[str, Any]:
    ticks = [1e-12, 1e-9, 1e-6, 1e-4, 1e-3, 0.01, 0.05, 0.2, 1]
    return {"range": [np.log10(smallest) - 0.3, 0.1], "tickvals": ticks, "ticktext": [f"{tick:g}" for tick in ticks]}


def thinned(n: int, most: int = 400) -> IntArray:
    """Places in a sorted sample that draw it faithfully: all of a small one, else an even share and both extremes."""
    return spread_ranks(n, most) - 1
