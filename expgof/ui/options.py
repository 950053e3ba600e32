"""The controls for what the values mean, drawn from the options' declarations. Each appears where it applies."""

from typing import Any

import streamlit as st

from expgof import Data
from expgof.observations.options import OPTIONS, Control, DataOptions, Use
from expgof.observations.records import is_log
from expgof.ui import controls
from expgof.ui.events import choose_window
from expgof.ui.visitor import DataSource

_WIDTH = 250
_CONTROLS = {name: option.control for name, option in OPTIONS.items() if option.control}


def _menu(name: str, titles: dict[str, str], control: Control, source: DataSource) -> str:
    first = next(iter(titles))
    return controls.choice(
        control.label, name, list(titles), first, of=source, format_func=titles.get, help=control.help, width=_WIDTH
    )


def _number(label: str, name: str, source: DataSource, hint: str | None = None) -> float:
    return controls.number(label, name, 0.0, 0.0, of=source, format="%g", step=1.0, help=hint, width=_WIDTH)


def _titles(name: str) -> dict[str, str]:
    control = _CONTROLS[name]
    return {"auto": control.unset, **{word: control.titles.get(word, word) for word in OPTIONS[name].choices}}


def _as_declared(name: str, source: DataSource) -> dict[str, Any]:
    """A switch, a menu, or a number that is left at 0 for none."""
    option, control = OPTIONS[name], _CONTROLS[name]
    value: Any
    if option.is_switch:
        value = controls.switch(control.label, name, of=source, help=control.help)
    elif option.choices:
        word = _menu(name, _titles(name), control, source)
        value = word if word in option.choices else None
    else:
        value = _number(control.label, name, source, control.help)
    return {name: value} if value else {}


def _threshold(source: DataSource) -> dict[str, Any]:
    control = _CONTROLS["threshold"]
    origin = _menu("origin", {"zero": control.unset, "age": "An age that I give", **control.titles}, control, source)
    if origin == "zero":
        return {}
    return {"threshold": _number("Age", "threshold", source) if origin == "age" else origin}


def _rounding(source: DataSource) -> dict[str, Any]:
    """One menu also says that the values are exact, and the step is asked for only with a direction."""
    titles = {**_titles("rounding"), "exact": _CONTROLS["resolution"].titles["None"]}
    rounding = _menu("rounding", titles, _CONTROLS["rounding"], source)
    if rounding == "exact":
        return {"resolution": None}
    return {} if rounding == "auto" else {"rounding": rounding, **_as_declared("resolution", source)}


_BESPOKE = {"threshold": _threshold, "rounding": _rounding}
_ELSEWHERE = ("resolution", "window")
"""The step goes with the rounding, and the window has a row of its own."""


def _choose(names: list[str], source: DataSource) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for name in names:
        options |= _BESPOKE[name](source) if name in _BESPOKE else _as_declared(name, source)
    return options


def options_for_reading(source: DataSource) -> dict[str, Any]:
    """Those that the reader needs too."""
    return _choose([name for name in _CONTROLS if OPTIONS[name].before_reading], source)


def options_for(data: Data, source: DataSource) -> dict[str, Any]:
    """The rest, as far as they apply to what was read."""
    use = Use.LOG if is_log(data, DataOptions()) else Use.LIFETIMES
    use |= Use(0) if data.upper is None else Use.INTERVALS
    offered = [
        name
        for name, control in _CONTROLS.items()
        if use in OPTIONS[name].applies and control.matters(data) and not OPTIONS[name].before_reading
    ]
    with st.container(horizontal=True):
        options = _choose([name for name in offered if name not in _ELSEWHERE], source)
    dated = data.log is not None and data.log.origin is not None
    if Use.LOG in use and (window := choose_window(source, dated=dated)):
        options["window"] = window
    return options
