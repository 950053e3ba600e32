"""The first rows of the table, with each column's role above it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import streamlit as st

from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.present.messages.tables import ROLE_TITLES
from expgof.present.messages.unused import REASONS
from expgof.present.pages import preview_caption
from expgof.present.wording import CHOICES, CONTROLS
from expgof.reading import Table, event_levels
from expgof.reading.cells.flags import FILLED, NOT_ZERO
from expgof.reading.choosing.clashes import with_role
from expgof.reading.choosing.options import DECLARED, OFF, ROLES
from expgof.ui import controls, text, work
from expgof.ui.controls import Setting
from expgof.ui.questions import choose
from expgof.ui.reading import MEANING
from expgof.ui.visitor import DataSource

_UNUSED = "unused"
_MOST_COLUMNS, _ROWS, _WIDTH = 40, 4, 260


@dataclass(frozen=True, eq=False)
class Preview:
    source: DataSource
    table: Table
    given: Mapping[str, Any]
    """The reading options that the visitor has set."""
    data: Data | None
    """None if the table cannot be read with them."""

    @property
    def roles(self) -> Mapping[str, str]:
        if self.data is not None:
            return self.data.roles
        return {role: self.given[role] for role in ROLES if self.given.get(role) in self.table.columns}

    def account(self, name: str) -> str:
        """A column's role, or the reason why it has none."""
        known = self.data.accounts.get(name) if self.data is not None else None
        return known or next((role for role, column in self.roles.items() if column == name), _UNUSED)


def _give_role(preview: Preview, column: str, key: str) -> None:
    role = st.session_state[key]
    given = {name: value for name, value in preview.given.items() if name in (*MEANING, "gaps")}
    after = with_role(given, preview.roles, column, None if role == _UNUSED else role)
    choose(preview.source, {name: value for name, value in after.items() if value != given.get(name)})


def _columns(preview: Preview, groups: bool) -> None:
    table = preview.table
    titles = {_UNUSED: "Unused", **ROLE_TITLES, "wide": DECLARED["wide"].title}
    titles = {role: title for role, title in titles.items() if groups or role != "by"}
    names = [
        name for place, name in enumerate(table.columns) if place < _MOST_COLUMNS or name in preview.roles.values()
    ]
    with st.container(horizontal=True, gap="xsmall"):
        for name in names:
            key, account = f"role:{preview.source.key}:{name}", preview.account(name)
            st.session_state[key] = account if account in titles else _UNUSED
            with st.container(width=195, gap="xsmall"):
                st.selectbox(
                    text.plain(name),
                    list(titles),
                    key=key,
                    format_func=titles.__getitem__,
                    on_change=_give_role,
                    args=(preview, name, key),
                )
                st.text("\n".join(cell[:24] or "·" for cell in table.find(name).take(slice(0, _ROWS)).strings()))
                if account in REASONS:
                    st.caption(REASONS[account])
    st.caption(preview_caption(_ROWS, table.n_rows, len(names), len(table.columns), groups=groups))


def _event_values(source: DataSource, table: Table, column: str) -> None:
    with suppress(DataError):
        levels = work.remember("levels", (table, column), lambda: event_levels(table, column))
        setting, key = Setting("event_value", source, optional=True), f"widget:{source.key}/event_value"
        chosen = setting.get(None, lambda words: words if controls.last_word(words) else None)
        levels = [*levels, *(label for label in chosen or () if label in (FILLED, NOT_ZERO))]
        st.session_state[key] = [label for label in chosen or () if label in levels]
        st.multiselect(
            CONTROLS["event_value"],
            levels,
            key=key,
            on_change=lambda: setting.set(st.session_state[key] or None),
            placeholder="Automatic",
            help="The labels that mean a failure. Units with any other label count as still running.",
            width=_WIDTH,
        )


def control(name: str, source: DataSource) -> None:
    """The control of a reading option that names no column, drawn from its declaration."""
    option, setting, key = DECLARED[name], Setting(name, source, optional=True), f"widget:{source.key}/{name}"
    value = setting.held()
    common: dict[str, Any] = {"key": key, "help": option.help}
    common["on_change"] = lambda: setting.set(st.session_state[key] or None)
    if option.takes == "switch":
        st.session_state[key] = bool(value)
        st.checkbox(option.title, **common)
    elif option.takes == "whole":
        st.session_state[key] = value
        st.number_input(option.title, value=None, step=1, width=_WIDTH, **common)
    elif option.takes == "choice":
        st.session_state[key] = value if value in option.choices else ""
        titles = {"": "As written", **{choice: CHOICES[name, choice] for choice in option.choices}}
        st.selectbox(option.title, list(titles), format_func=titles.__getitem__, width=_WIDTH, **common)
    else:
        st.session_state[key] = "" if value in (None, OFF) else value
        st.text_input(option.title, placeholder="A date such as 2025-08-30, or an age", width=_WIDTH, **common)


def _called_for(preview: Preview) -> list[str]:
    """The options that go with the columns' roles, and any that is set, so that it can be unset."""
    roles, data = preview.roles, preview.data
    life_table = bool(roles.keys() & {"failed", "at_risk"}) and "inspected" not in roles
    blanks = "column" in roles and data is not None and data.layout == "units" and len(data) < preview.table.n_rows
    wanted = {
        "until": "start" in roles or blanks,
        "units": life_table,
        "cumulative": life_table and "failed" in roles,
        "bins": life_table or ("count" in roles and (data is None or data.layout == "units")),
        "clock": bool(preview.given.get("gaps")),
    }
    return [name for name, applies in wanted.items() if applies or preview.given.get(name, OFF) != OFF]


def show_preview(preview: Preview, *, groups: bool, elsewhere: str | None) -> None:
    """``elsewhere`` is the option whose control stands beside a question."""
    source = preview.source
    _columns(preview, groups)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        controls.typed(
            CONTROLS["where"],
            Setting("where", source, optional=True),
            placeholder="Such as mag >= 4.4 and type = earthquake",
            help="A column, one of = != < <= > >=, and a number, a date or a label. Join several with “and”.",
            width=340,
        )
        for name in _called_for(preview):
            if name != elsewhere:
                control(name, source)
        if "event" in preview.roles:
            _event_values(source, preview.table, preview.roles["event"])
        if source.kind != "example" and any(name in preview.given for name in MEANING):
            again = dict.fromkeys((*MEANING, "gaps"))
            st.button("Read the table afresh", on_click=choose, args=(source, again), icon=":material/undo:")
