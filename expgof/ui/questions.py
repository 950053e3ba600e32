"""Questions and warnings, with a button for each answer."""

from collections.abc import Iterable, Mapping
from typing import Any

import streamlit as st

from expgof import Sample
from expgof.core.errors import DataError
from expgof.core.notes import Note, worded
from expgof.present.choices import choices_for
from expgof.present.numbers import capital
from expgof.reading.answers import answers_of, without_answers
from expgof.ui import text
from expgof.ui.controls import Setting
from expgof.ui.visitor import DataSource


def choose(source: DataSource, options: Mapping[str, Any]) -> None:
    """Set these options of the reader or the analysis, and leave all others as they are."""
    for option, value in options.items():
        Setting("origin" if (option, value) == ("threshold", "min") else option, source).set(value)


def buttons(answers: Iterable[Note], source: DataSource, key: str) -> None:
    for place, answer in enumerate(answers):
        label = text.plain(capital(worded(answer.values["meaning"], "app")))
        st.button(
            label, key=f"answer:{key}:{place}", on_click=choose, args=(source, answer.values["options"]), wrap=True
        )


def alone(note: str) -> str:
    """As Markdown, without the answers that its buttons give."""
    return text.said(without_answers(note) if isinstance(note, Note) and answers_of(note) else note)


def warn(warnings: Iterable[str], source: DataSource, sample: Sample | None = None, key: str = "warning") -> None:
    for place, note in enumerate(warnings):
        st.warning(alone(note), icon=":material/warning:")
        if answers := choices_for(note, sample):
            with st.container(horizontal=True):
                buttons(answers, source, f"{key}:{place}")


def ask(problem: DataError, source: DataSource) -> None:
    """A question with its answers, or else the error."""
    if not (answers := answers_of(problem.note)):
        text.error(problem)
        return
    st.info(f"**{alone(problem.note)}**", icon=":material/help:")
    with st.container(horizontal=True):
        buttons(answers, source, "question")
