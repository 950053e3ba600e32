"""Charts and tables that follow a slider as it is dragged, and that keep their labels whole at any width."""

import json
import zlib
from collections.abc import Mapping
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from expgof.figures.style import Figure
from expgof.ui.frame import chart

# Streamlit hears of a slider only once it is let go, and then builds each changed plot anew. So the browser moves the
# plots itself, through frames that were sent ahead. The timer catches a plot that was drawn after the last move.
_FOLLOW = """<script>
window.sliderFrames = %s;
if (!window.followSlider) {
    window.followSlider = () => {
        const stop = document.querySelector(".st-key-followed input[type=range]")?.value;
        for (const [key, frames] of Object.entries(window.sliderFrames)) {
            const plot = document.querySelector(`.st-key-${key} .js-plotly-plot`), frame = frames[stop];
            const moving = Object.values(frame ?? {})[0]?.length;
            if (moving && plot?._fullData && plot.data.at(-1).meta !== stop)
                window.Plotly.restyle(plot, {...frame, meta: stop}, [...plot.data.keys()].slice(-moving));
        }
    };
    new MutationObserver(followSlider).observe(document.body, {subtree: true, attributeFilter: ["aria-valuetext"]});
    setInterval(followSlider, 500);
}
</script>"""


def followed() -> DeltaGenerator:
    """The place for the page's one slider that plots follow. It must be a ``select_slider``."""
    return st.container(key="followed")


def follow(frames: Mapping[str, list[dict[str, list[Any]]]]) -> dict[str, str]:
    """Takes each chart's frame at each stop of the slider, and gives the key to draw that chart with.

    A key names its frames, so that no chart is ever moved by those of the one before it.
    """
    texts = {name: json.dumps(each, separators=(",", ":")).replace("<", "\\u003c") for name, each in frames.items()}
    keys = {name: f"{name}_{zlib.crc32(each.encode()):x}" for name, each in texts.items()}
    named = ",".join(f"{keys[name]}:{each}" for name, each in texts.items())
    st.html(_FOLLOW % f"{{{named}}}", unsafe_allow_javascript=True)
    return keys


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
