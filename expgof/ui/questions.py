"""Questions and warnings, with a button for each answer."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from expgof import Sample
from expgof.core.errors import DataError
from expgof.core.notes import Note, worded
from expgof.present.choices import as_read, choices_for, label_of, without_choices
from expgof.present.numbers import capital
from expgof.reading.answers import answers_of, is_open_question
from expgof.reading.choosing.options import DECLARED
from expgof.ui import internals, text
from expgof.ui.controls import Setting
from expgof.ui.visitor import DataSource


def choose(source: DataSource, options: Mapping[str, Any]) -> None:
    """Set these options of the reader or the analysis, and leave all others as they are."""
    for option, value in options.items():
        if option == "threshold":
            Setting("origin", source).set("min" if value == "min" else "age")
        if value is None:
            Setting(option, source).set(False if option in DECLARED and DECLARED[option].takes == "switch" else None)
        elif (option, value) != ("threshold", "min"):
            Setting(option, source).set(value)


def buttons(answers: Iterable[Note], source: DataSource, key: str) -> None:
    for place, answer in enumerate(answers):
        label = text.plain(capital(worded(label_of(answer), "app")))
        name = f"{internals.ANSWER}:{key}:{place}"
        st.button(label, key=name, on_click=choose, args=(source, answer.values["options"]), wrap=True)


def say_with_answers(say: Callable[[], object], answers: Sequence[Note], source: DataSource, key: str) -> None:
    """One answer stands beside what is said, where it takes no height from the plots. Several stand under it."""
    if len(answers) == 1:
        left, right = st.columns([2, 1], vertical_alignment="center", gap="xsmall")
        with left:
            say()
        with right:
            buttons(answers, source, key)
        return
    say()
    if answers:
        with st.container(horizontal=True, gap="xsmall"):
            buttons(answers, source, key)


def alone(note: str) -> str:
    """As Markdown, without the answers that its buttons give."""
    return text.said(without_choices(note))


def warn(warnings: Iterable[str], source: DataSource, sample: Sample | None = None, key: str = "warning") -> None:
    """All but the reader's open questions, which ``ask_about_the_reading`` has put first."""
    for place, note in enumerate(note for note in warnings if not is_open_question(note)):
        say = partial(st.warning, alone(note), icon=":material/warning:")
        say_with_answers(say, choices_for(note, sample), source, f"{key}:{place}")


def ask_about_the_reading(question: Note, source: DataSource) -> None:
    """The table was read, but could be read another way. Each answer shows what it would give."""
    if "decline" not in question.values:
        st.warning(text.said(question), icon=":material/help:")
        return
    offers = answers_of(question)
    working = [offer for offer in offers if "result" in offer.values]
    said = [alone(question), *(text.said(offer) for offer in offers if offer not in working)]
    asked = " ".join([*said, f"**{text.said(Note('which_reading'))}**"])
    say = partial(st.warning, asked, icon=":material/help:")
    say_with_answers(say, [*working, as_read(question)], source, "reading")


def ask(problem: DataError, source: DataSource) -> None:
    """A question with its answers, or else the error."""
    if not (answers := answers_of(problem.note)):
        text.error(problem)
        return
    st.info(f"**{alone(problem.note)}**", icon=":material/help:")
    with st.container(horizontal=True, gap="xsmall"):
        buttons(answers, source, "question")
