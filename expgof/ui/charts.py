"""Charts and tables that follow a slider as it is dragged, and that keep their labels whole at any width."""

import json
from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from expgof.figures.style import Figure
from expgof.ui import text
from expgof.ui.frame import chart

# Streamlit hears of a slider only once it is let go. Until then the browser shows frames that were sent ahead.
_FOLLOW = """<script>
window.sliderFrames = %s;
window.followSlider ??= new MutationObserver(changes => {
    const thumb = changes.map(change => change.target).findLast(input => input.closest(".st-key-followed"));
    for (const [name, frames] of Object.entries(thumb ? window.sliderFrames : {})) {
        const plot = document.querySelector(`.st-key-${name} .js-plotly-plot`), frame = frames[thumb.value];
        const moving = Object.values(frame ?? {})[0]?.length;
        if (plot?.data && moving) window.Plotly?.restyle(plot, frame, [...plot.data.keys()].slice(-moving));
    }
});
window.followSlider.observe(document.body, {subtree: true, attributeFilter: ["aria-valuetext"]});
</script>"""


def followed() -> DeltaGenerator:
    """The place for the page's one slider that plots follow. It must be a ``select_slider``."""
    return st.container(key="followed")


def follow(frames: Mapping[str, list[dict[str, list[Any]]]]) -> None:
    """For each chart's key, its frame at each stop of the slider."""
    script = _FOLLOW % json.dumps(frames, separators=(",", ":")).replace("<", "\\u003c")
    st.html(script, unsafe_allow_javascript=True)


def tiles(widths: int | list[int]) -> list[DeltaGenerator]:
    """Columns that wrap before a chart gets too narrow to read."""
    st.html("<style>.st-key-tiles [data-testid=stColumn] { min-width: min(100%, 320px); }</style>")
    return list(st.container(key="tiles").columns(widths))


def wide_chart(drawn: Figure, key: str) -> None:
    """It scrolls sideways where the page is narrower than the ``least_width`` in the figure's ``meta``."""
    with st.container(key=f"wide_{key}"):
        chart(drawn, key=key)
    st.html(
        f"<style>.st-key-wide_{key} {{ overflow: auto hidden; }}"
        f".st-key-wide_{key} > * {{ min-width: {drawn.layout.meta['least_width']:d}px; }}</style>"
    )


def table(cells: pd.DataFrame) -> None:
    """Its cells wrap, where a data frame's would be cut short."""
    st.table(cells.map(text.plain), hide_index=True)
