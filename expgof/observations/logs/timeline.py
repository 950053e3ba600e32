"""The instants that bound a log's gaps: each machine's events, between the start and the end of its observation."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from expgof.core.arrays import BoolArray, FloatArray, IntArray
from expgof.core.data import MAX_VALUES, MIN_VALUES, Data
from expgof.core.display import name_rows
from expgof.core.errors import DataError
from expgof.core.notes import Note

Window = tuple[float | None, float | None]


@dataclass(frozen=True, eq=False)
class Timeline:
    """Instants, machine by machine and in time order. A machine is observed from its first to its last."""

    times: FloatArray
    machine: IntArray
    event: BoolArray
    stated: BoolArray
    """Not read from the clock, and so not rounded: an edge of the window, or age 0."""
    rows: IntArray
    """Positions in the data. A stated instant has that of its neighbour."""

    @cached_property
    def first(self) -> BoolArray:
        """Which instants start a machine's observation."""
        return np.asarray(np.r_[True, self.machine[1:] != self.machine[:-1]])

    @cached_property
    def last(self) -> BoolArray:
        return np.append(self.first[1:], True)

    @cached_property
    def gaps(self) -> FloatArray:
        """One for each instant but a machine's first."""
        return np.diff(self.times)[~self.first[1:]]

    @cached_property
    def completed(self) -> BoolArray:
        """Which gaps end in an event. The others are censored."""
        return self.event[~self.first]

    @property
    def machines(self) -> int:
        return int(self.machine[-1]) + 1

    @property
    def mean_gap(self) -> float:
        return float(self.gaps.sum() / max(self.completed.sum(), 1))

    def take(self, kept: BoolArray) -> "Timeline":
        return Timeline(self.times[kept], self.machine[kept], self.event[kept], self.stated[kept], self.rows[kept])

    def events_on(self, edge: BoolArray) -> BoolArray:
        """The events recorded at the very time of their machine's ``first`` or ``last`` instant, if that is stated."""
        stated_edges = np.where(self.stated, self.times, np.nan)[edge]
        return np.asarray(self.event & (self.times == stated_edges[self.machine]))


def _where(data: Data, positions: IntArray) -> str:
    positions = np.unique(positions)
    return name_rows(positions + 1, "position") if data.rows is None else name_rows(data.rows[positions])


def _machines(data: Data) -> tuple[IntArray, list[str]]:
    """Each row's machine, numbered in the order of the names, so that the order of the rows changes nothing."""
    if data.ids is None:
        return np.zeros(len(data), np.int64), [""]
    codes, found = pd.factorize(np.asarray(data.ids))
    # A missing name has the code −1, and so picks the blank that is added last and sorts first.
    names, renumbered = np.unique([*(str(name).strip() for name in found), ""], return_inverse=True)
    if (missing := renumbered[codes] == 0).any():
        raise DataError.of("id_missing", "ids", where=_where(data, np.flatnonzero(missing)))
    return renumbered[codes] - 1, names[1:].tolist()


def _sorted_rows(data: Data, machine: IntArray) -> Timeline:
    """An instant for each event, and for each row that is none. At a tie the events come first."""
    event = np.ones(len(data), bool) if data.event is None else data.event
    rows = np.argsort(data.values) if event.all() else np.lexsort((~event, data.values))
    rows = rows[np.argsort(machine[rows], kind="stable")]
    if data.counts is not None:
        repeats = np.where(event, data.counts, data.counts > 0)[rows]
        if repeats.sum() > MAX_VALUES:
            raise DataError.of("log_too_long", "counts", most=MAX_VALUES)
        rows = rows.repeat(repeats)
    if not len(rows):
        raise DataError.of("log_too_short", count=0, least=MIN_VALUES + 1)
    return Timeline(data.values[rows], machine[rows], event[rows], np.zeros(len(rows), bool), rows)


def _snapped(edge: float | None, times: FloatArray) -> float | None:
    """An edge that differs from a recorded time by arithmetic alone is that time."""
    if edge is None:
        return None
    nearest = float(times[np.argmin(np.abs(times - edge))])
    return nearest if abs(nearest - edge) <= 1e-10 * np.ptp(times) else edge


def _check_nothing_follows_an_end(timeline: Timeline, data: Data, names: list[str]) -> None:
    ends = np.full(len(names), np.inf)
    np.minimum.at(ends, timeline.machine[~timeline.event], timeline.times[~timeline.event])
    if (late := timeline.times > ends[timeline.machine]).any():
        machines = [names[code] for code in np.unique(timeline.machine[late])]
        raise DataError.of("after_the_end", "event", machines=machines, where=_where(data, timeline.rows[late]))


def _checked_window(timeline: Timeline, data: Data, names: list[str], window: Window, *, dated: bool) -> Window:
    """It must hold every time. The numbers of a fleet are ages, so by default they start at 0."""
    times = timeline.times
    start, end = (_snapped(edge, times) for edge in window)
    outside = (times < (-np.inf if start is None else start)) | (times > (np.inf if end is None else end))
    if outside.any():
        raise DataError.of("outside_window", "window", where=_where(data, timeline.rows[outside]), dated=dated)
    if data.ids is not None:
        _check_nothing_follows_an_end(timeline, data, names)
        if start is None and data.log is None:
            if (negative := times < 0).any():
                raise DataError.of("negative_age", "window", where=_where(data, timeline.rows[negative]))
            start = 0.0
    return start, end


def _with_window(timeline: Timeline, window: Window, *, fleet: bool) -> Timeline:
    """The stated start before each machine's instants, and the stated end after those of each that is still observed.

    A row that is no event ends the observation of a machine in a fleet. In a lone log it only cuts a gap short.
    """
    start, end = window
    opened = np.flatnonzero(timeline.first & (start is not None))
    closed = np.flatnonzero(timeline.last & (timeline.event | (not fleet)) & (end is not None))
    neighbours, before = np.r_[closed, opened], np.r_[closed + 1, opened]
    return Timeline(
        np.insert(timeline.times, before, np.repeat([end or 0.0, start or 0.0], [len(closed), len(opened)])),
        np.insert(timeline.machine, before, timeline.machine[neighbours]),
        np.insert(timeline.event, before, False),
        np.insert(timeline.stated, before, True),
        np.insert(timeline.rows, before, timeline.rows[neighbours]),
    )


def timeline_of(data: Data, window: Window, *, dated: bool) -> tuple[Timeline, list[str], list[Note]]:
    """Of the machines that were observed for some time, with their names, and a note on any others."""
    fleet = data.ids is not None
    machine, names = _machines(data)
    timeline = _sorted_rows(data, machine)
    timeline = _with_window(timeline, _checked_window(timeline, data, names, window, dated=dated), fleet=fleet)
    present = timeline.machine[timeline.first]
    observed = timeline.times[timeline.last] > timeline.times[timeline.first]
    if not observed.any():
        raise DataError.of("log_no_time", "ids" if fleet else "window", fleet=fleet)
    notes = []
    if not observed.all():
        notes.append(Note("machines_unwatched", "window", machines=[names[code] for code in present[~observed]]))
        timeline = timeline.take(np.isin(timeline.machine, present[observed]))
    renumbered = replace(timeline, machine=np.cumsum(timeline.first) - 1)
    return renumbered, [names[code] for code in present[observed]], notes
