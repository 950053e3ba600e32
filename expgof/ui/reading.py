"""Showing how a file was read, with a control for each guess."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from expgof.core.data import Data
from expgof.core.datasets import DATASETS
from expgof.reading import Suggestions, Table, event_levels, extract, load_table, sheet_names, suggest
from expgof.reading.roles import column_kind
from expgof.ui import controls, work
from expgof.ui.text import CONTROLS
from expgof.ui.visitor import Source

_AUTO = "Automatic"
_LAYOUT: dict[str, dict[Any, str]] = {
    "decimal": {".": "Point (1.5)", ",": "Comma (1,5)"},
    "dayfirst": {True: "Day first", False: "Month first"},
    "header": {True: "Yes", False: "No"},
    "delimiter": {name: name.capitalize() for name in ("comma", "semicolon", "tab", "bar", "space", "none")},
    "encoding": {name: name for name in ("utf-8", "utf-16", "cp1250", "cp1251", "cp1252", "shift_jis", "gbk")},
}


@dataclass(frozen=True, eq=False)
class Reading:
    source: Source
    table: Table
    data: Data
    options: dict[str, Any]
    """The arguments of ``read_data`` that give this reading."""


def _optional(
    name: str, labels: dict[Any, str], source: Source, default: Any, none: str, help: str | None = None
) -> Any:
    """A choice that may be left empty. Streamlit takes None for "nothing chosen", so an empty word stands for it."""
    shown = {"": none, **labels}
    default = default if default in labels else ""
    chosen = controls.choice(CONTROLS[name], name, list(shown), default, of=source, format_func=shown.get, help=help)
    return None if chosen == "" else chosen


def _layout(source: Source) -> dict[str, Any]:
    found = {}
    for place, (name, labels) in zip(st.columns(len(_LAYOUT)), _LAYOUT.items(), strict=True):
        with place:
            found[name] = _optional(name, labels, source, "", _AUTO)
    return found


def _table(source: Source, layout: dict[str, Any], place: DeltaGenerator) -> tuple[Table, Suggestions, str | None]:
    sheet = None
    sheets = work.remember("sheets", source, lambda: sheet_names(source.content), "Opening the file…")
    if len(sheets) > 1:
        with place:
            sheet = _optional("sheet", {name: name for name in sheets}, source, "", "First with data")
    given = {name: value for name, value in layout.items() if name != "dayfirst"}

    def load() -> tuple[Table, Suggestions]:
        name = f"{source.name}.csv" if source.kind == "example" else source.name
        table = load_table(source.content, name=name, sheet=sheet, **given)
        return table, suggest(table)

    return *work.remember("table", (source, sheet, given), load, "Reading the file…"), sheet


def _roles(source: Source, table: Table, likely: Suggestions, place: DeltaGenerator, groups: bool) -> dict[str, Any]:
    known = DATASETS[source.name].reading if source.kind == "example" else {}
    names = list(dict.fromkeys([*likely.values, *table.columns]))
    roles: dict[str, Any] = {"column": names[0]}
    if len(names) > 1:
        with place:
            roles["column"] = controls.choice(
                CONTROLS["column"],
                "column",
                names,
                known.get("column", names[0]),
                of=source,
                help="The column of times to test.",
            )
    others = {name: name for name in table.columns if name != roles["column"]}
    if not others:
        return roles
    dated = roles["column"] in table.columns and column_kind(table.find(roles["column"])) == "stamp"
    with place:
        if not dated:
            guess = known.get("event", next(iter(likely.events), ""))
            hint = "Tells failures from units that were still running when watching stopped."
            roles["event"] = _optional("event", others, source, guess, "None: all failed", hint)
        if roles.get("event"):
            levels = work.remember("levels", (table, roles["event"]), lambda: event_levels(table, roles["event"]))
            hint = (
                "Packages disagree on which value means the event was seen. Check the counts below, and flip it here."
            )
            roles["event_value"] = _optional("event_value", {v: v for v in levels}, source, "", _AUTO, hint)
        hint = "How many units each row stands for."
        roles["count"] = _optional("count", others, source, next(iter(likely.counts), ""), "None: one a row", hint)
        if groups:
            roles["by"] = _optional("by", others, source, "", "None", "One analysis for each value.")
    return roles


def _extract(source: Source, table: Table, **meaning: Any) -> Data:
    data = extract(table, **meaning)
    if source.kind != "example":
        return data
    # The papers print their data sorted, so the hint about a running clock is beside the point.
    notes = tuple(note for note in data.notes if "only ever rise" not in note)
    return replace(data, notes=notes, unit=DATASETS[source.name].unit or data.unit)


def read(source: Source, top: DeltaGenerator, details: DeltaGenerator, *, gaps: bool, groups: bool) -> Reading:
    """The columns' roles go in ``top``; the preview and the rarer guesses go in ``details``."""
    with details:
        preview = st.container()
        layout = _layout(source)
    row = top.container(horizontal=True)
    table, likely, sheet = _table(source, layout, row)
    preview.dataframe(table.preview(6).iloc[:, :50])
    preview.caption(f"The first of {table.n_rows:,} rows, as the file has them.")
    meaning = {
        **_roles(source, table, likely, row, groups),
        "decimal": layout["decimal"],
        "dayfirst": layout["dayfirst"],
    }
    data = work.remember(
        "data", (table, meaning, gaps), lambda: _extract(source, table, gaps=gaps, **meaning), "Reading the file…"
    )
    options = {"sheet": sheet, **layout, **meaning, "gaps": gaps or None}
    return Reading(source, table, data, {name: value for name, value in options.items() if value is not None})
