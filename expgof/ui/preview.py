"""The first rows of the table, with each column's role above it."""

from collections.abc import Mapping
from contextlib import suppress

import streamlit as st

from expgof.core.errors import DataError
from expgof.present.messages.tables import ROLE_TITLES
from expgof.present.wording import CONTROLS
from expgof.reading import Table, event_levels
from expgof.reading.choosing.options import OFF
from expgof.ui import controls, text, work
from expgof.ui.controls import Setting
from expgof.ui.questions import choose
from expgof.ui.reading import CAN_BE_OFF
from expgof.ui.visitor import DataSource

_UNUSED = "unused"
_MOST_COLUMNS, _ROWS = 40, 4
_RULES_OUT = {"column": ("start", "end"), "start": ("column", "id"), "end": ("column", "id")}


def _give_role(source: DataSource, roles: Mapping[str, str], column: str, key: str) -> None:
    """The other columns keep their roles, also those that the reader gave them."""
    role, given = st.session_state[key], dict[str, str | None](roles)
    given |= {old: OFF if old in CAN_BE_OFF else None for old, name in roles.items() if name == column}
    if role != _UNUSED:
        given |= {**dict.fromkeys(_RULES_OUT.get(role, ())), role: column}
    choose(source, given | ({"event_value": None} if given.get("event") != roles.get("event") else {}))


def _columns(source: DataSource, table: Table, roles: Mapping[str, str], groups: bool) -> None:
    titles = {_UNUSED: "Unused", **{role: title for role, title in ROLE_TITLES.items() if groups or role != "by"}}
    names = [name for place, name in enumerate(table.columns) if place < _MOST_COLUMNS or name in roles.values()]
    with st.container(horizontal=True, wrap=False):
        for name in names:
            key = f"role:{source.key}:{name}"
            st.session_state[key] = next((role for role in titles if roles.get(role) == name), _UNUSED)
            with st.container(width=200, gap="xsmall"):
                st.selectbox(
                    text.plain(name),
                    list(titles),
                    key=key,
                    format_func=titles.__getitem__,
                    on_change=_give_role,
                    args=(source, roles, name, key),
                )
                st.text("\n".join(cell[:24] or "·" for cell in table.find(name).take(slice(0, _ROWS)).strings()))
    rest = f", and {len(names)} of its {len(table.columns):,} columns" * (len(names) < len(table.columns))
    st.caption(
        f"The first of the table's {table.n_rows:,} rows{rest}. Give a column another role to change how it is used."
    )


def _event_values(source: DataSource, table: Table, column: str) -> None:
    with suppress(DataError):
        levels = work.remember("levels", (table, column), lambda: event_levels(table, column))
        setting, key = Setting("event_value", source, optional=True), f"widget:{source.key}/event_value"
        chosen = setting.get(None, lambda words: words if controls.last_word(words) else None)
        st.session_state[key] = [label for label in chosen or () if label in levels]
        st.multiselect(
            CONTROLS["event_value"],
            levels,
            key=key,
            on_change=lambda: setting.set(st.session_state[key] or None),
            placeholder="Automatic",
            help="The labels that mean a failure. Units with any other label count as still running.",
            width=260,
        )


def choose_until(source: DataSource) -> None:
    hint = "When the rows that have no end were last known to be running."
    controls.typed(
        CONTROLS["until"],
        Setting("until", source, optional=True),
        placeholder="Such as 2025-08-30",
        help=hint,
        width=260,
    )


def show_preview(source: DataSource, table: Table, roles: Mapping[str, str], *, groups: bool, until: bool) -> None:
    _columns(source, table, roles, groups)
    with st.container(horizontal=True):
        controls.typed(
            CONTROLS["where"],
            Setting("where", source, optional=True),
            placeholder="Such as mag >= 4.4 and type = earthquake",
            help="A column, one of = != < <= > >=, and a number, a date or a label. Join several with “and”.",
            width=340,
        )
        if until and "start" in roles:
            choose_until(source)
        if "event" in roles:
            _event_values(source, table, roles["event"])
