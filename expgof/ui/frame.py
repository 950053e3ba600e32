"""What every page has: its title, the menu, the level, and an address that restores the view."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import ParamSpec, TypeVar

import pandas as pd
import streamlit as st

from expgof import Settings
from expgof.core.display import percent
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.resources import DATA
from expgof.figures.style import Figure
from expgof.ui import controls, internals, text
from expgof.ui.jobs import drawing
from expgof.ui.links import versioned
from expgof.ui.visitor import keep_for_reload, visitor
from expgof.version import __version__

P = ParamSpec("P")
T = TypeVar("T")

PAGES = {
    "Test your data": ("streamlit_app.py", "fact_check"),
    "Which model?": ("pages/Which_model.py", "query_stats"),
    "Tuning": ("pages/Tuning.py", "tune"),
    "Residual life": ("pages/Residual_life.py", "hourglass_bottom"),
    "Critical values": ("pages/Critical_values.py", "show_chart"),
    "Power": ("pages/Power.py", "bolt"),
    "Model check": ("pages/Model_check.py", "rule"),
    "The papers": ("pages/Papers.py", "menu_book"),
    "Learn": ("pages/Learn.py", "school"),
}
LEVELS = (0.001, 0.005, 0.01, 0.02, 0.025, 0.05, 0.1, 0.2)
SHORT = 270
"""The height, in pixels, at which a plot fits under its page's answer on a screen of 1366 × 768."""
LOW = 250
"""The same, where a warning may stand above the answer."""


def link_to(page: str, label: str | None = None) -> None:
    path, icon = PAGES[page]
    try:
        st.page_link(path, label=label or page, icon=f":material/{icon}:")
    except internals.missing_page_error():  # a page that was started by itself has no neighbours
        st.caption(label or page)


def _settings() -> Settings:
    alpha = controls.choice(
        "Significance level",
        "alpha",
        LEVELS,
        0.05,
        format_func=percent,
        help="How often a true exponential is rejected.",
    )
    with controls.Panel.of("Simulation", "simulation").inside():
        count = controls.number(
            "Replications",
            "replications",
            9999,
            99,
            9_999_999,
            step=1000,
            help="Null samples behind a simulated p-value.",
        )
        seed = controls.number("Seed", "seed", 0, 0, 2**31, help="The same seed gives the same answer.")
        resamples = controls.number(
            "Bootstrap resamples",
            "resamples",
            250,
            10,
            10_000,
            step=50,
            help="Behind each choice of the bootstrap rule.",
        )
        simulate = controls.switch("Simulate, even where a table exists", "simulate", help="Resolves smaller p-values.")
    return Settings(alpha, "simulate" if simulate else "auto", count, seed, resamples)


@contextmanager
def section() -> Iterator[None]:
    """Shows bad input as a sentence, and lets the rest of the page go on."""
    try:
        yield
    except DataError as problem:
        text.error(problem)
    except MemoryError:
        text.error(DataError.of("out_of_memory"))


def fragment(draw: Callable[P, T], run_every: float | None = None) -> Callable[P, T | None]:
    """A part of a page that reruns by itself. No ``section`` is around it then, so it brings its own.

    After bad input it returns None.
    """
    return st.fragment(section()(draw), run_every=run_every)


@contextmanager
def page(name: str, heading: str, lead: str = "", *, has_level: bool = True) -> Iterator[Settings]:
    st.set_page_config(f"{name} · expgof", str(DATA / "icon.svg"), layout="wide", initial_sidebar_state=240)
    internals.style_page()
    mine = visitor()
    controls.arrive_at(name)
    st.session_state["address"] = {}
    with st.sidebar:
        for title in PAGES:
            link_to(title)
        st.divider()
        settings = _settings() if has_level else Settings()
        st.caption(f"expgof {__version__}. The page's address restores this view, but never holds your data.")
        internals.ease_navigation()
    st.title(heading, anchor=False)
    if lead:
        st.caption(lead)
    notices = st.container()
    try:
        with drawing(), section():
            yield settings
    finally:
        address = st.session_state.pop("address", {})
    if mine.unreadable:
        mine.notices.append(Note("link_ignored", names=mine.unreadable))
    for note in mine.notices:
        (notices.error if note.severity == "error" else notices.info)(text.said(note))
    mine.notices, mine.unreadable = [], []
    with st.sidebar:
        address = versioned({**address, **keep_for_reload()})
    if address != {key: st.query_params.get_all(key) for key in st.query_params}:
        st.query_params.from_dict(address)


def chart(drawn: Figure, title: str = "", caption: str = "", key: str | None = None, *, height: int = 0) -> None:
    """A ``height``, in pixels, replaces the figure's own."""
    if height:
        drawn.layout.height, drawn.layout.margin.t = height, 5
        drawn.layout.margin.b = drawn.layout.xaxis.title.standoff = 4
    if title:
        st.markdown(f"**{text.plain(title)}**")
    buttons = [["toImage", "zoom2d", "resetScale2d"]]
    config = {"displaylogo": False, "modeBarButtons": buttons, "toImageButtonOptions": {"scale": 2}}
    st.plotly_chart(drawn, config=config, key=key or title or None, alt=title or None)
    if caption:
        st.caption(caption)


def chart_grid(plots: Mapping[str, tuple[Figure, str]]) -> None:
    """Two to a row, from each title to its figure and caption. One that is left over takes the whole row."""
    titles = list(plots)
    for row in (titles[i : i + 2] for i in range(0, len(titles), 2)):
        for column, title in zip(st.columns(len(row)), row, strict=True):
            with column:
                chart(plots[title][0], title, plots[title][1], height=SHORT)


def text_table(frame: pd.DataFrame) -> None:
    """A small table of text, in which nothing is cut short."""
    st.table(frame.map(text.plain).rename(columns=text.plain), hide_index=True, border="horizontal")
