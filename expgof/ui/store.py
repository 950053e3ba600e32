"""What the server holds for each tab, and for how long.

A tab's data are found again, after a reload, under two keys: a cookie and a word in the address. A link sent to someone
else carries only the second, and so opens nothing. Each tab has a word of its own, a duplicated or reloaded one too.
"""

import secrets
import threading
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from expgof.core.errors import DataError
from expgof.reading import MAX_FILE_BYTES
from expgof.ui.jobs import Job
from expgof.ui.limits import Limits

_OWN_SOURCES = 3
_TAB_BYTES = 2**20
"""What a closed tab's settings and results are taken to weigh."""


@dataclass(frozen=True)
class DataSource:
    kind: Literal["example", "file", "paste"]
    name: str
    content: bytes = field(repr=False, compare=False)
    key: str


@dataclass(eq=False)
class Tab:
    view: dict[str, Any] = field(default_factory=dict)
    """The value of each control that was changed."""
    own: dict[str, DataSource] = field(default_factory=dict)
    jobs: dict[str, Job] = field(default_factory=dict)
    visit: str = field(default_factory=lambda: secrets.token_hex(8))
    browser: str = field(default_factory=lambda: secrets.token_hex(16))
    session: str = ""
    closed: float | None = None
    """When it was first found closed."""


def _bytes(sources: Iterable[DataSource]) -> int:
    """Tabs that share a file count it once."""
    return sum({id(source.content): len(source.content) for source in sources}.values())


class Store:
    def __init__(self, limits: Limits, is_open: Callable[[str], bool], end_session: Callable[[str], None]) -> None:
        self.limits, self._is_open, self._end_session = limits, is_open, end_session
        self._tabs: dict[str, Tab] = {}
        self._lock = threading.RLock()

    def size(self) -> int:
        with self._lock:
            tabs = self._tabs.values()
            closed = sum(tab.closed is not None for tab in tabs)
            return _bytes(source for tab in tabs for source in tab.own.values()) + _TAB_BYTES * closed

    def open(self, tab: Tab, visit: str, browsers: Collection[str]) -> bool:
        """Take a new tab in, with a copy of what the tab at its address held. Says whether there was one."""
        with self._lock:
            before = self._tabs.get(visit)
            self._tabs[tab.visit] = tab
            if before is None or before.browser not in browsers:
                return False
            tab.view, tab.own, tab.jobs = dict(before.view), dict(before.own), dict(before.jobs)
            return True

    def add(self, tab: Tab, source: DataSource) -> None:
        """Give a tab new data. Its last few stay on offer, so a bad file does not cost a good one."""
        with self._lock:
            own = {source.key: source, **tab.own}
            while len(own) > _OWN_SOURCES or (len(own) > 1 and _bytes(own.values()) > 1.5 * MAX_FILE_BYTES):
                own.popitem()
            others = [s for t in self._tabs.values() if t is not tab and t.closed is None for s in t.own.values()]
            while own and _bytes([*others, *own.values()]) > self.limits.total_bytes:
                own.popitem()
            if not own:
                raise DataError.of("server_full", name=source.name, megabytes=self.limits.total_bytes / 2**20)
            tab.own = own
            self._trim()

    def _trim(self) -> None:
        closed = sorted((tab.closed, tab.visit) for tab in self._tabs.values() if tab.closed is not None)
        while closed and self.size() > self.limits.total_bytes:
            self._forget(self._tabs[closed.pop(0)[1]])

    def _end(self, tab: Tab) -> None:
        if tab.session:
            self._end_session(tab.session)
        tab.session = ""

    def _forget(self, tab: Tab) -> None:
        del self._tabs[tab.visit]
        self._end(tab)
        self._stop_jobs([tab], list(self._tabs.values()))

    @staticmethod
    def _stop_jobs(of: Iterable[Tab], unless_held_by: Iterable[Tab]) -> None:
        held = {job for tab in unless_held_by for job in list(tab.jobs.values())}
        for job in {job for tab in of for job in list(tab.jobs.values())} - held:
            job.stop()

    def release(self, tab: Tab, name: str) -> None:
        """The tab no longer wants this job. It goes on only for another open tab that does."""
        with self._lock:
            if job := tab.jobs.pop(name, None):
                self._stop_jobs([Tab(jobs={name: job})], [t for t in self._tabs.values() if t.closed is None])

    def sweep(self, now: float) -> None:
        """Enforce every limit."""
        with self._lock:
            tabs = list(self._tabs.values())
            for tab in tabs:
                opened = bool(tab.session) and self._is_open(tab.session)
                tab.closed = None if opened else now if tab.closed is None else tab.closed
            away = {tab: now - tab.closed for tab in tabs if tab.closed is not None}
            gone = {tab for tab, seconds in away.items() if seconds >= self.limits.grace_seconds}
            self._stop_jobs(gone, set(tabs) - gone)
            for tab in gone:
                self._end(tab)
                if not (tab.own or tab.jobs) or away[tab] >= self.limits.kept_seconds:
                    self._forget(tab)
            self._trim()
