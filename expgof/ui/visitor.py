"""Everything that one tab has entered. Streamlit forgets widgets on a change of page and the whole session on a
reload, so values live here."""

import ctypes
import functools
import gc
import os
import re
import secrets
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import streamlit as st

from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.resources import FILE_VARIABLE
from expgof.reading import MAX_FILE_BYTES
from expgof.ui import internals
from expgof.ui.limits import Limits
from expgof.ui.links import read_link
from expgof.ui.store import DataSource, Store, Tab

__all__ = ["DataSource", "Visitor", "keep_for_reload", "store", "visitor"]

_COOKIE = "expgof_browser"
_SWEEP_SECONDS, _TIDY_SECONDS = 1, 10
_lock = threading.Lock()


@dataclass(eq=False)
class Visitor(Tab):
    link: dict[str, list[str]] = field(default_factory=dict)
    """What the address asked for, until its control takes it."""
    unreadable: list[str] = field(default_factory=list)
    """The names in the address whose values did not fit their controls."""
    notices: list[Note] = field(default_factory=list)
    """To show once, at the top of the page."""

    def add(self, kind: Literal["file", "paste"], name: str, content: bytes) -> None:
        """Take new data, and show them on every page."""
        source = DataSource(kind, name, content, f"own-{secrets.token_hex(4)}")
        try:
            store().add(self, source)
        except DataError as problem:
            self.notices.append(problem.note)
            return
        self.view["example"] = source.key
        self.link.clear()


def _keep_house(kept: Store) -> None:
    tidied = time.monotonic()
    while True:
        time.sleep(_SWEEP_SECONDS)
        kept.sweep(time.monotonic())
        if time.monotonic() - tidied > _TIDY_SECONDS:
            tidied = time.monotonic()
            gc.collect()  # in place of Streamlit's collection after every click
            with suppress(AttributeError, OSError, TypeError):  # glibc alone keeps freed memory, and alone has this
                ctypes.CDLL(None).malloc_trim(0)


@functools.cache
def _start() -> Store:
    kept = Store(Limits.from_environment(), internals.is_open, internals.end_session)
    if st.context.headers:  # a page that is run without a server has none
        threading.Thread(target=_keep_house, args=(kept,), daemon=True).start()
    return kept


def store() -> Store:
    with _lock:
        return _start()


@functools.lru_cache(1)
def _given_file(path: Path, changed: float) -> bytes:
    """One copy serves every visitor."""
    with path.open("rb") as file:
        return file.read(MAX_FILE_BYTES + 1)


def _new_visitor() -> Visitor:
    link, notices = read_link({name: st.query_params.get_all(name) for name in st.query_params})
    cookies = st.context.cookies.items()
    browsers = sorted(value for name, value in cookies if name.startswith(_COOKIE) and re.fullmatch(r"\w{32}", value))
    mine = Visitor(session=internals.this_session(), notices=notices)
    mine.browser = browsers[0] if browsers else mine.browser
    visit, private = link.pop("visit", [""])[-1], link.pop("data", None)
    if not store().open(mine, visit, browsers):
        path = Path(os.environ.get(FILE_VARIABLE, ""))
        if path.is_file() and "example" not in st.query_params:
            mine.add("file", path.name, _given_file(path, path.stat().st_mtime))
            link.pop("example", None)
        elif private:
            notices.append(Note("link_without_data"))
    mine.link = link
    return mine


def visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state["visitor"] = _new_visitor()
    found: Visitor = st.session_state["visitor"]
    return found


def keep_for_reload() -> dict[str, list[str]]:
    """What the address needs for a reload to find this tab's data again."""
    mine = visitor()
    if not (mine.own or mine.jobs):
        return {}
    # Two tabs that were opened before either set a cookie must not overwrite each other's.
    internals.set_cookie(f"{_COOKIE}_{mine.browser[:6]}={mine.browser}; path=/; SameSite=Strict")
    return {"visit": [mine.visit], **({"data": ["own"]} if mine.view.get("example") in mine.own else {})}
