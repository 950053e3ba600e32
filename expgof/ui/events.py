"""Event logs on the first page: when the log was watched, and what its timing shows."""

from contextlib import suppress

import pandas as pd
import streamlit as st

from expgof import Analysis
from expgof.present.pages import STEADY_CHECKS
from expgof.present.results.events import trend_facts
from expgof.present.wording import CONTROLS
from expgof.ui import controls
from expgof.ui.frame import text_table
from expgof.ui.visitor import DataSource

Edge = float | str | None


def _edge(label: str, name: str, source: DataSource, placeholder: str, hint: str) -> Edge:
    """Whatever was typed goes on to the library, whose errors say what is wrong with it."""
    typed = controls.typed(label, controls.Setting(name, source, optional=True), placeholder=placeholder, help=hint)
    with suppress(ValueError):
        return float(typed or "")
    return typed


def choose_window(source: DataSource, *, dated: bool) -> tuple[Edge, Edge] | None:
    """The option ``window``, for data that are event times. None while both of its ends are left open."""
    form = "A date, such as 2024-03-01 08:00" if dated else "A number, on the scale of the times"
    st.markdown(f"**{CONTROLS['window']}** (optional)")
    left, right = st.columns(2)
    with left:
        start = _edge("From", "watched_from", source, form, "Then the wait for the first event counts as a gap.")
    with right:
        end = _edge("Until", "watched_until", source, form, "Then the silence after the last event is counted.")
    return None if start is None and end is None else (start, end)


def show_steadiness(analysis: Analysis) -> None:
    """Draws nothing unless the data are event times."""
    if analysis.trend is None:
        return
    with st.expander("The checks for a steady process"):
        facts = pd.DataFrame(trend_facts(analysis.trend), columns=["Check", "Result"])
        text_table(facts)
        st.caption(STEADY_CHECKS)
