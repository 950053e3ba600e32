"""What the pages that simulate have in common."""

from collections.abc import Callable
from functools import partial
from typing import NoReturn, TypeVar

import streamlit as st

from expgof import figures
from expgof.core.errors import DataError
from expgof.core.progress import Progress
from expgof.present.titles import alternative_title
from expgof.studies.alternatives import built_in
from expgof.studies.drawing import drawn_csv
from expgof.ui import controls, text, work
from expgof.ui.frame import chart, link_to
from expgof.ui.picker import pick_alternative
from expgof.ui.visitor import visitor

T = TypeVar("T")

_HAZARDS = {
    "constant": "is constant",
    "increasing": "rises",
    "decreasing": "falls",
    "hump": "rises and then falls",
    "bathtub": "falls and then rises",
    "irregular": "turns more than once",
}


def _refuse(problem: DataError, progress: Progress) -> NoReturn:
    raise problem


def run_study(
    name: str,
    signature: object,
    seconds: Callable[[], float],
    compute: Callable[[Progress], T],
    label: str = "Run",
    command: str | None = None,
) -> T | None:
    """As ``work.run``, where even timing the study may refuse it. The last good result stays, so draw from that."""

    try:
        needed = work.remember(f"{name} time", signature, seconds)
    except DataError as problem:
        needed, compute = 0, partial(_refuse, problem)
    return work.run(name, signature, needed, compute, label, command=command, keep_last=True)


def show_alternatives(alternatives: list[str]) -> None:
    for place, what in zip(st.columns(2), ("density", "hazard"), strict=True):
        with place:
            chart(figures.alternatives_plot(alternatives[:12], what), what.capitalize())
    text.bullets(
        f"{alternative_title(name)}: the hazard {_HAZARDS[built_in(name).hazard_shape]}." for name in alternatives
    )


def draw_a_sample() -> None:
    st.markdown("Draw lifetimes whose true distribution you know, and see what each page makes of them.")
    left, middle, right = st.columns([2, 1, 1])
    with left:
        name = pick_alternative("Distribution", "draw_from", "weibull:1.5")
    with middle:
        n = controls.number("Sample size", "draw_size", 50, 5, 1_000_000, step=10, help="How many lifetimes to draw.")
    with right:
        number = controls.number("Draw number", "draw_number", 1, 1, 10**6, help="Each gives another sample.")
    mine, title = visitor(), f"{n:,} draws from {alternative_title(name)} (draw {number})"
    chosen = mine.own.get(mine.view.get("example", ""))
    if chosen and chosen.name == title:
        st.success(text.plain(f"Every page now shows these data: {title}."), icon=":material/check_circle:")
        with st.container(horizontal=True):
            for page in ("Test your data", "Tuning", "Residual life"):
                link_to(page)
    elif st.button("Draw it and use it as my data", type="primary", icon=":material/casino:"):
        mine.add("paste", title, drawn_csv(name, n, number))
        st.rerun()
    show_alternatives([name])
