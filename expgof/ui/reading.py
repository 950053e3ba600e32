"""Reading the visitor's file, with a control for each guess."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from expgof.core.data import Data
from expgof.core.datasets import DATASETS
from expgof.core.notes import Note
from expgof.present.wording import CHOICES, CONTROLS
from expgof.reading import Table, extract, load_table, sheet_names
from expgof.reading.answers import is_open_question
from expgof.reading.choosing.options import DECLARED, FILE_OPTIONS, OFF, ROLES
from expgof.reading.formats.encoding import CODE_PAGES
from expgof.ui import controls, work
from expgof.ui.controls import Setting
from expgof.ui.visitor import DataSource

_LAYOUT: dict[str, tuple[Any, ...]] = {
    "decimal": (".", ","),
    "dayfirst": (True, False),
    "header": (True, False),
    "delimiter": ("comma", "semicolon", "tab", "bar", "space", "none"),
    "encoding": ("utf-8", "utf-16", *sorted(CODE_PAGES), "shift_jis", "gbk"),
}
MEANING = tuple(name for name in DECLARED if name not in (*FILE_OPTIONS, "gaps", "dayfirst"))
"""The options that the preview sets."""


@dataclass(frozen=True, eq=False)
class FileReading:
    source: DataSource
    table: Table
    data: Data
    options: dict[str, Any]
    """The arguments of ``read_data`` that give this reading."""


def _optional(name: str, options: tuple[Any, ...], source: DataSource, none: str) -> Any:
    """A choice that may be left empty. Streamlit takes None for "nothing chosen", so an empty word stands for it."""

    def title(value: Any) -> str:
        return none if value == "" else CHOICES.get((name, str(value)), str(value))

    chosen = controls.choice(CONTROLS[name], name, ["", *options], "", of=source, format_func=title, width=170)
    return None if chosen == "" else chosen


def choose_layout(source: DataSource) -> dict[str, Any]:
    with st.container(horizontal=True):
        found = {name: _optional(name, options, source, "Automatic") for name, options in _LAYOUT.items()}
        hint = "For anything above the table that is taken for data."
        skip = controls.number(CONTROLS["skip_rows"], "skip_rows", 0, 0, 10**7, of=source, help=hint, width=170)
    return {**found, "skip_rows": skip or None}


def choose_sheet(source: DataSource) -> str | None:
    sheets = work.remember("sheets", source, lambda: sheet_names(source.content), "Opening the file…")
    return _optional("sheet", tuple(sheets), source, "First with data") if len(sheets) > 1 else None


def table_of(source: DataSource, layout: dict[str, Any]) -> Table:
    name = f"{source.name}.csv" if source.kind == "example" else source.name
    given = {option: value for option, value in layout.items() if option != "dayfirst"}
    return work.remember(
        "table", (source, given), lambda: load_table(source.content, name=name, **given), "Reading the file…"
    )


def _parser(name: str, table: Table) -> Callable[[list[str]], Any]:
    """Reads a reading option from an address's words, and refuses a value that this table cannot take."""
    option = DECLARED[name]

    def parse(words: list[str]) -> Any:
        word = OFF if words[-1] == "" and option.takes == "column" and option.can_be_off else controls.last_word(words)
        if word is None:
            return None
        if option.takes == "column" and word not in (*table.columns, OFF if option.can_be_off else "all"):
            raise ValueError(name)
        if option.takes == "choice" and word not in (*option.choices, OFF):
            raise ValueError(name)
        if option.takes == "switch":
            return word == "True"
        if name == "cutoff":
            with suppress(ValueError):
                return float(word)
        return int(word) if option.takes == "whole" else words if name == "event_value" else word

    return parse


def chosen_meaning(source: DataSource, table: Table) -> dict[str, Any]:
    """The roles, rows and layout that the visitor chose. ``expgof.ui.preview`` has their controls."""
    known = DATASETS[source.name].reading if source.kind == "example" else {}
    meaning = {
        name: Setting(name, source, optional=True).get(known.get(name) if name in ROLES else None, _parser(name, table))
        or None
        for name in MEANING
    }
    # A cutoff that is one number has its control among the data options. The reader need only know that it is settled.
    return meaning | ({"cutoff": OFF} if isinstance(meaning["cutoff"], float) else {})


def _is_settled(note: str, covariates: tuple[str, ...]) -> bool:
    """An example's sorted values are no clock's readings, and its covariates are no event flags."""
    if not isinstance(note, Note):
        return False
    return note.values.get("sign") == "meter" or (is_open_question(note) and note.values.get("column") in covariates)


def data_of(source: DataSource, table: Table, meaning: dict[str, Any]) -> Data:
    def read() -> Data:
        data = extract(table, **meaning)
        if source.kind != "example":
            return data
        example = DATASETS[source.name]
        notes = tuple(note for note in data.notes if not _is_settled(note, example.covariates))
        return replace(data, notes=notes, unit=example.unit or data.unit)

    return work.remember("data", (table, meaning), read, "Reading the file…")
