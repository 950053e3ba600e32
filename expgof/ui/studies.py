"""What the pages that simulate have in common."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from expgof import DataError, HazardTable, Note, draw_sample, estimate_seconds, figures
from expgof.core.parallel import workers_for
from expgof.core.progress import Progress, stage
from expgof.present.titles import alternative_title
from expgof.studies.alternatives import built_in
from expgof.ui import controls, text, work
from expgof.ui.frame import chart, link_to
from expgof.ui.picker import pick_alternative
from expgof.ui.visitor import visitor

T = TypeVar("T")

_STARTING_SECONDS = 2
"""For the workers."""
_HAZARDS = {
    "constant": "is constant",
    "increasing": "rises",
    "decreasing": "falls",
    "hump": "rises and then falls",
    "bathtub": "falls and then rises",
    "irregular": "turns more than once",
}


def _run(name: str, study: work.Task[T], label: str, command: str | None) -> T | None:
    """Even timing a study takes a while, so that is kept too."""
    timed = replace(study, seconds=lambda: work.remember(f"{name} time", study.signature, study.seconds))
    return work.run(name, timed, label, command=command, keep_last=True)


def run_study(
    name: str, call: partial[T], label: str = "Run", command: str | None = None
) -> tuple[dict[str, Any], T] | None:
    """The last good result stays when the settings change, so it comes with the keywords of the call that gave it."""
    study = work.task(call)
    labelled = work.Task(study.signature, study.seconds, lambda progress: (call.keywords, study.compute(progress)))
    return _run(name, labelled, label, command)


def run_on_workers(name: str, call: partial[T], command: str | None) -> T | None:
    """For a call that takes an ``executor``. The last good result stays."""

    def waiting() -> float:
        workers = workers_for(alone := estimate_seconds(call))
        return alone if workers == 1 else _STARTING_SECONDS + alone / workers

    def compute(progress: Progress) -> T:
        with work.study_executor(estimate_seconds(call)) as executor:
            return call(executor=executor, progress=progress)

    return _run(name, work.Task(work.task(call).signature, waiting, compute), "Run the study", command)


def run_each(name: str, calls: Sequence[partial[T]], label: str) -> list[tuple[dict[str, Any], T | Note]]:
    """As ``run_study`` for several calls. One that is refused has its reason in place of its result."""
    studies = [work.task(call) for call in calls]

    def compute(progress: Progress) -> list[tuple[dict[str, Any], T | Note]]:
        outcomes: list[T | Note] = []
        for i, study in enumerate(studies):
            try:
                outcomes.append(study.compute(stage(progress, i / len(studies), (i + 1) / len(studies))))
            except DataError as problem:
                outcomes.append(problem.note)
        return [(call.keywords, outcome) for call, outcome in zip(calls, outcomes, strict=True)]

    signature = [study.signature for study in studies]
    together = work.Task(signature, lambda: sum(study.seconds() for study in studies), compute)
    return _run(name, together, label, None) or []


def show_alternatives(alternatives: Sequence[str], own: Sequence[HazardTable] = ()) -> None:
    for place, what in zip(st.columns(2), ("density", "hazard"), strict=True):
        with place:
            chart(figures.alternatives_plot([*own, *alternatives[:12]], what), what.capitalize())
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
        digits = map(repr, draw_sample(name, n, seed=number).tolist())  # all, so that nothing reads as rounded or tied
        mine.add("paste", title, "\n".join(["lifetime", *digits, ""]).encode())
        st.rerun()
    show_alternatives([name])
