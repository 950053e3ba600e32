"""Reading the visitor's file, with a control for each guess."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from expgof.core.data import Data
from expgof.core.datasets import DATASETS
from expgof.core.notes import Note
from expgof.present.wording import CHOICES, CONTROLS
from expgof.reading import Table, extract, load_table, sheet_names
from expgof.reading.choosing.options import OFF, ROLES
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
CAN_BE_OFF = ("event", "count", "upper", "entry", "id")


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


def chosen_meaning(source: DataSource, table: Table) -> dict[str, Any]:
    """The roles and rows that the visitor chose. ``expgof.ui.preview`` has their controls."""
    known = DATASETS[source.name].reading if source.kind == "example" else {}

    def column(role: str) -> str | None:
        def parse(words: list[str]) -> str | None:
            name = OFF if words[-1] == "" and role in CAN_BE_OFF else controls.last_word(words)
            if name not in (None, *table.columns, OFF if role in CAN_BE_OFF else "all"):
                raise ValueError(role)
            return name

        return Setting(role, source, optional=True).get(known.get(role), parse)

    meaning: dict[str, Any] = {role: column(role) for role in ROLES}
    labels = Setting("event_value", source, optional=True).get(
        None, lambda words: words if controls.last_word(words) else None
    )
    where, until = (Setting(name, source, optional=True).get(None, controls.last_word) for name in ("where", "until"))
    return {**meaning, "event_value": labels, "where": where, "until": until if meaning["start"] else None}


def data_of(source: DataSource, table: Table, meaning: dict[str, Any]) -> Data:
    def read() -> Data:
        data = extract(table, **meaning)
        if source.kind != "example":
            return data
        # The papers print their data sorted, and they are no clock's readings.
        notes = tuple(n for n in data.notes if not (isinstance(n, Note) and n.values.get("sign") == "meter"))
        return replace(data, notes=notes, unit=DATASETS[source.name].unit or data.unit)

    return work.remember("data", (table, meaning), read, "Reading the file…")
