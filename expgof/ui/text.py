"""Showing text that may hold a file's words. Streamlit reads Markdown nearly everywhere, and they must stay text."""

import re
from collections.abc import Iterable

import streamlit as st

from expgof.core.errors import DataError
from expgof.core.notes import worded

_MARKUP = re.compile(r"[\\`*\[\]<>#$~|&!{}]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])|^[-+=]|(?<=^\d)[.)]|(?<=^\d\d)[.)]")
# Links, emoji and arrows are found after escapes are undone, so an invisible joiner breaks them up.
_SHORTHAND = re.compile(
    r":(?=//|[\w+-]+:|material[/_])|www(?=\.)|@(?=\w)|(?<=\s)-(?=[->]\s)|(?<=\s)[<>~](?=[-=])", re.I
)
_SPELLING = re.compile(r"--[a-z-]+(?: (?P<value>[^()]+?))? \((?P<keyword>[a-z_]+)=[^()]* in Python\)")

CONTROLS = {
    "column": "Lifetimes",
    "sheet": "Sheet",
    "event": "Censoring flag",
    "event_value": "Failure is marked",
    "count": "Quantity",
    "by": "Compare groups",
    "gaps": "The numbers are event times",
    "decimal": "Decimal mark",
    "dayfirst": "Dates",
    "header": "Header row",
    "delimiter": "Separator",
    "encoding": "Encoding",
}
"""The label of each reading option's control."""


def plain(text: object) -> str:
    """Markdown that shows as the text itself."""
    broken = _SHORTHAND.sub("\\g<0>\u2060", " ".join(str(text).split()))
    return _MARKUP.sub(r"\\\g<0>", broken)


def in_app_words(message: str) -> str:
    """The reader names an option by its flag and its keyword. In the app it is a control."""

    def control(match: re.Match[str]) -> str:
        return (
            f"“{CONTROLS.get(match['keyword'], match['keyword'])}”{' to ' + match['value'] if match['value'] else ''}"
        )

    return _SPELLING.sub(control, message)


def error(problem: DataError | str) -> None:
    message = problem.note if isinstance(problem, DataError) else problem
    st.error(plain(in_app_words(worded(message, "app"))), icon=":material/error:")


def bullets(notes: Iterable[str]) -> None:
    if lines := [f"- {plain(in_app_words(worded(note, 'app')))}" for note in notes]:
        st.markdown("\n".join(lines))


def verdict(sentence: str, rejected: bool) -> None:
    if rejected:
        st.warning(f"**{plain(sentence)}**", icon=":material/cancel:")
    else:
        st.success(f"**{plain(sentence)}**", icon=":material/check_circle:")
