"""Everything that one visitor has entered. It outlives a change of page, and a reload.

Streamlit forgets widgets on a change of page and the whole session on a reload. So values live here, and a visitor that
holds the visitor's own data is kept for a while under two keys: a cookie and a word in the address. A link sent to
someone else carries only the second, and so opens nothing.
"""

import os
import secrets
import threading
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

import streamlit as st
from cachetools import TTLCache

from expgof.core.resources import FILE_VARIABLE
from expgof.reading import MAX_FILE_BYTES

_COOKIE = "expgof_browser"
_OWN_SOURCES = 3
_KEPT_BYTES, _KEPT_SECONDS, _VISITOR_BYTES = 512 * 2**20, 3600, 4 * 2**20


@dataclass(frozen=True)
class Source:
    kind: Literal["example", "file", "paste"]
    name: str
    content: bytes = field(repr=False, compare=False)
    key: str


@dataclass
class Visitor:
    view: dict[str, Any] = field(default_factory=dict)
    """The value of each control that was changed."""
    own: dict[str, Source] = field(default_factory=dict)
    jobs: dict[str, Any] = field(default_factory=dict)
    link: dict[str, list[str]] = field(default_factory=dict)
    """What the address asked for, until its control takes it."""
    visit: str = field(default_factory=lambda: secrets.token_hex(4))
    browser: str = field(default_factory=lambda: secrets.token_hex(16))

    def size(self) -> int:
        return _VISITOR_BYTES + sum(len(source.content) for source in self.own.values())

    def add(self, kind: Literal["file", "paste"], name: str, content: bytes) -> None:
        """Take new data. The last few stay on offer, so a bad file does not cost a good one."""
        key = f"own-{secrets.token_hex(4)}"
        self.own = {key: Source(kind, name, content, key), **self.own}
        while len(self.own) > _OWN_SOURCES or (len(self.own) > 1 and self.size() > 1.5 * MAX_FILE_BYTES):
            self.own.popitem()
        self.view["example"] = key
        self.link.clear()


_kept: TTLCache[tuple[str, str], Visitor] = TTLCache(_KEPT_BYTES, _KEPT_SECONDS, getsizeof=Visitor.size)
_lock = threading.Lock()


def _new_visitor() -> Visitor:
    link = {name: st.query_params.get_all(name) for name in st.query_params}
    cookie = st.context.cookies.get(_COOKIE)
    browser = cookie if isinstance(cookie, str) and len(cookie) == 32 and cookie.isalnum() else secrets.token_hex(16)
    with _lock:
        before = _kept.get((browser, link.pop("visit", [""])[-1]))
    if before is not None:
        return replace(
            before, view=dict(before.view), own=dict(before.own), jobs=dict(before.jobs), link=_unmarked(link)
        )
    fresh = Visitor(browser=browser)
    if (path := os.environ.get(FILE_VARIABLE)) and "example" not in link and Path(path).is_file():
        with Path(path).open("rb") as file:
            fresh.add("file", Path(path).name, file.read(MAX_FILE_BYTES + 1))
        link = _unmarked(link)
    fresh.link = link
    return fresh


def _unmarked(link: dict[str, list[str]]) -> dict[str, list[str]]:
    """Without the mark that says the link's data were somebody's own."""
    return {name: values for name, values in link.items() if name != "data"}


def visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state["visitor"] = _new_visitor()
    found: Visitor = st.session_state["visitor"]
    return found


def keep_for_reload() -> dict[str, list[str]]:
    """What the address needs for a reload to find this visitor again."""
    mine = visitor()
    if not (mine.own or mine.jobs):
        return {}
    with _lock:
        _kept[mine.browser, mine.visit] = mine
    script = f'<script>document.cookie = "{_COOKIE}={mine.browser}; path=/; SameSite=Strict"</script>'
    st.html(script, unsafe_allow_javascript=True)
    return {"visit": [mine.visit], **({"data": ["own"]} if mine.view.get("example") in mine.own else {})}
