"""Showing text that may hold a file's words. Streamlit reads Markdown nearly everywhere, and they must stay text."""

import re
from collections.abc import Iterable

import streamlit as st

from expgof.core.errors import DataError
from expgof.core.notes import worded
from expgof.ui import internals

_MARKUP = re.compile(r"[\\`*\[\]<>#$~|&!{}]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])|^[-+=]|:(?=[A-Za-z:])")
_NUMBERED = re.compile(r"^(\d+)(?=[.)](?: |$))")
# Links, emoji and arrows are found after escapes are undone, so an invisible joiner breaks them up.
_SHORTHAND = re.compile(
    r":(?=//|[\w+-]+:|material[/_])|www(?=\.)|@(?=\w)|(?<!\S)-(?=[->](?!\S))|(?<!\S)[<>~](?=[-=])", re.I
)


def plain(text: object) -> str:
    """Markdown that shows as the text itself."""
    broken = _SHORTHAND.sub("\\g<0>\u2060", " ".join(str(text).split()))
    return _NUMBERED.sub(r"\1\\", _MARKUP.sub(r"\\\g<0>", broken))


def said(note: str) -> str:
    """A note in the app's words, as Markdown."""
    return plain(worded(note, "app"))


def error(problem: DataError | str) -> None:
    message = problem.note if isinstance(problem, DataError) else problem
    st.error(said(message), icon=":material/error:")


def bullets(notes: Iterable[str]) -> None:
    if lines := [f"- {said(note)}" for note in notes]:
        st.markdown("\n".join(lines))


def verdict(sentence: str, outcome: str, place: str = "main") -> None:
    box, icon = {"compatible": (st.success, "check_circle"), "reject": (st.warning, "cancel")}.get(
        outcome, (st.info, "help")
    )
    with st.container(key=f"{internals.VERDICT}-{outcome}-{place}"):
        box(f"**{said(sentence)}**", icon=f":material/{icon}:")
