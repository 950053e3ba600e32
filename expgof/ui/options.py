"""The controls for what the values mean. Each appears when the data call for it."""

from typing import Any

import streamlit as st

from expgof.core.data import Data
from expgof.observations.options import CENSORINGS, ROUNDINGS
from expgof.present.wording import CHOICES, CONTROLS
from expgof.ui import controls
from expgof.ui.events import choose_window
from expgof.ui.visitor import Source

_WIDTH = 250
_ROUNDINGS = {
    "auto": "Find out from the data",
    **{way: CHOICES["rounding", way] for way in ROUNDINGS},
    "exact": CHOICES["resolution", "None"],
}
_ORIGINS = {"zero": "Zero", "age": "An age that I give", "min": CHOICES["threshold", "min"]}


def _among(option: str, name: str, titles: dict[str, str], source: Source, hint: str) -> str:
    first = next(iter(titles))
    return controls.choice(
        CONTROLS[option], name, list(titles), first, of=source, format_func=titles.get, help=hint, width=_WIDTH
    )


def _positive(option: str, source: Source, hint: str) -> dict[str, float]:
    value = controls.number(
        CONTROLS[option], option, 0.0, 0.0, of=source, format="%g", step=1.0, help=hint, width=_WIDTH
    )
    return {option: value} if value else {}


def options_for_reading(source: Source) -> dict[str, Any]:
    """Those that the reader needs too."""
    options: dict[str, Any] = {}
    hint = "Test only the life left beyond an age, or allow for a dead time before which nothing can fail."
    if (origin := _among("threshold", "origin", _ORIGINS, source, hint)) == "age":
        options["threshold"] = controls.number(
            "Age", "threshold", 0.0, 0.0, of=source, format="%g", step=1.0, width=_WIDTH
        )
    elif origin == "min":
        options["threshold"] = "min"
    hint = "Tests the gaps between readings of a running clock or odometer. Timestamps need no tick."
    return options | ({"gaps": True} if controls.switch(CONTROLS["gaps"], "gaps", of=source, help=hint) else {})


def options_for(data: Data, source: Source) -> dict[str, Any]:
    options: dict[str, Any] = {}
    of_events = data.gaps or data.log is not None or data.ids is not None
    with st.container(horizontal=True):
        if data.upper is None:
            rounding = _among(
                "rounding",
                "rounding",
                _ROUNDINGS,
                source,
                "Rounding that is ignored makes tests reject true exponentials.",
            )
            if rounding == "exact":
                options["resolution"] = None
            elif rounding != "auto":
                options |= {"rounding": rounding, **_positive("resolution", source, "Leave at 0 to have it found.")}
        if data.upper is None and data.event is not None and not data.event.all():
            hint = (
                "In a warranty table or a life table, a unit that is still running has survived to the very age given."
            )
            titles = {"auto": "Not sure", **{way: CHOICES["censoring", way] for way in CENSORINGS}}
            if (censoring := _among("censoring", "censoring", titles, source, hint)) != "auto":
                options["censoring"] = censoring
        if not of_events:
            options |= _positive("cutoff", source, "If longer lives leave no record at all. Leave at 0 for no limit.")
    if of_events and (window := choose_window(source, dated=data.log is not None and data.log.origin is not None)):
        options["window"] = window
    return options
