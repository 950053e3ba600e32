"""Charts and tables that follow a slider as it is dragged, and that keep their labels whole at any width."""

import json
import zlib
from collections.abc import Mapping
from typing import Any

import streamlit as st

from expgof.figures.style import Figure
from expgof.ui import internals
from expgof.ui.frame import chart
from expgof.ui.internals import DeltaGenerator


def followed() -> DeltaGenerator:
    """The place for the page's one slider that plots follow. It must be a ``select_slider``."""
    return st.container(key=internals.FOLLOWED)


def follow(frames: Mapping[str, list[dict[str, list[Any]]]]) -> dict[str, str]:
    """Takes each chart's frame at each stop of the slider, and gives the key to draw that chart with.

    A key names its frames, so that no chart is ever moved by those of the one before it.
    """
    texts = {name: json.dumps(each, separators=(",", ":")) for name, each in frames.items()}
    keys = {name: f"{name}_{zlib.crc32(each.encode()):x}" for name, each in texts.items()}
    internals.follow_slider({keys[name]: each for name, each in texts.items()})
    return keys


def tiles(widths: int | list[int], name: str = "") -> list[DeltaGenerator]:
    """Columns that wrap before a chart gets too narrow to read. A page with several rows of them names each."""
    return list(st.container(key=internals.TILES + name).columns(widths))


def wide_chart(drawn: Figure, key: str) -> None:
    """It scrolls sideways where the page is narrower than the ``least_width`` in the figure's ``meta``."""
    with st.container(key=f"wide_{key}"):
        chart(drawn, key=key)
    internals.scroll_sideways(f"wide_{key}", drawn.layout.meta["least_width"])
