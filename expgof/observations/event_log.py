"""Event times, of one machine or a fleet: when each machine was watched, and the gaps between its events."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from expgof.core.arrays import BoolArray, FloatArray, IntArray
from expgof.core.data import MAX_VALUES, MIN_VALUES, Data
from expgof.core.display import name_rows
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.observations.event_log_clock import Marks, clock_step, matters, place
from expgof.observations.event_log_window import Calendar, read_window
from expgof.observations.lifetimes import Observations
from expgof.observations.options import DataOptions
from expgof.observations.scales import Scale


@dataclass(frozen=True, eq=False)
class Watches:
    """When each machine was watched, and its events meanwhile. An event that opens a watch is not among them."""

    start: FloatArray
    end: FloatArray
    times: FloatArray
    """Machine by machine, in time order."""
    machine: IntArray
    closing: BoolArray
    """The events that end a watch, and so could have fallen nowhere else in it."""
    gaps: FloatArray
    """The wait for each event."""

    @classmethod
    def of(cls, marks: Marks) -> "Watches":
        counted = marks.event & ~marks.first
        start, end = marks.times[marks.first], marks.times[marks.last]
        gaps = marks.gaps[marks.completed]
        return cls(start, end, marks.times[counted], marks.machine[counted], marks.last[counted], gaps)

    @property
    def lengths(self) -> FloatArray:
        return self.end - self.start

    @property
    def ages(self) -> FloatArray:
        """Each event's time since its watch began."""
        return self.times - self.start[self.machine]


@dataclass(frozen=True, eq=False)
class EventLog:
    gaps: Observations
    """What is tested: the gaps once the times of a coarse clock are placed. They add up to those recorded."""
    rows: IntArray
    """For each of ``gaps``, the position in the data of the row that ends it, or else of its machine's last row."""
    recorded: Observations
    """The gaps as recorded, for descriptive figures."""
    watches: Watches
    """As recorded."""
    placed: Watches
    step: float | None
    """The clock's step, if the times were placed."""
    machines: tuple[str, ...] | None
    """Their names, for a fleet."""
    calendar: Calendar | None
    unit: str | None
    notes: tuple[Note, ...]


def _where(data: Data, positions: IntArray) -> str:
    positions = np.unique(positions)
    return name_rows(positions + 1, "position") if data.rows is None else name_rows(data.rows[positions])


def _machines(data: Data) -> tuple[IntArray, list[str]]:
    """Each row's machine, numbered in the order of the names, so that the order of the rows changes nothing."""
    if data.ids is None:
        return np.zeros(len(data), np.int64), [""]
    codes, found = pd.factorize(np.asarray(data.ids))
    names, renumbered = np.unique([*(str(name).strip() for name in found), ""], return_inverse=True)
    if (missing := renumbered[codes] == 0).any():
        raise DataError.of("id_missing", "ids", where=_where(data, np.flatnonzero(missing)))
    return renumbered[codes] - 1, names[1:].tolist()


def _ordered(data: Data, machine: IntArray) -> Marks:
    """A mark for each event, and for each row that is none. At a tie the events come first."""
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
    return Marks(data.values[rows], machine[rows], event[rows], np.zeros(len(rows), bool), rows)


def _check_ends(marks: Marks, data: Data, names: list[str]) -> None:
    ends = np.full(len(names), np.inf)
    np.minimum.at(ends, marks.machine[~marks.event], marks.times[~marks.event])
    if (late := marks.times > ends[marks.machine]).any():
        machines = [names[code] for code in np.unique(marks.machine[late])]
        raise DataError.of("after_the_end", "event", machines=machines, where=_where(data, marks.rows[late]))


def _snapped(edge: float | None, times: FloatArray) -> float | None:
    """An edge that differs from a recorded time by arithmetic alone is that time."""
    if edge is None:
        return None
    nearest = float(times[np.argmin(np.abs(times - edge))])
    return nearest if abs(nearest - edge) <= 1e-10 * np.ptp(times) else edge


def _with_edges(marks: Marks, start: float | None, end: float | None, *, fleet: bool) -> Marks:
    """The stated start before each machine's marks, and the stated end after those of each that is still watched.

    A row that is no event ends the watch of a machine in a fleet. In a lone log it only cuts a gap short.
    """
    opened = np.flatnonzero(marks.first & (start is not None))
    closed = np.flatnonzero(marks.last & (marks.event | (not fleet)) & (end is not None))
    beside, places = np.r_[closed, opened], np.r_[closed + 1, opened]
    return Marks(
        np.insert(marks.times, places, np.repeat([end or 0.0, start or 0.0], [len(closed), len(opened)])),
        np.insert(marks.machine, places, marks.machine[beside]),
        np.insert(marks.event, places, False),
        np.insert(marks.stated, places, True),
        np.insert(marks.rows, places, marks.rows[beside]),
    )


def _watched(data: Data, options: DataOptions, calendar: Calendar | None) -> tuple[Marks, list[str], list[Note]]:
    """The marks of the machines that were watched for some time, and their names."""
    machine, names = _machines(data)
    marks = _ordered(data, machine)
    start, end = (_snapped(edge, marks.times) for edge in read_window(options.window, calendar))
    outside = (marks.times < (-np.inf if start is None else start)) | (marks.times > (np.inf if end is None else end))
    if outside.any():
        where = _where(data, marks.rows[outside])
        raise DataError.of("outside_window", "window", where=where, dated=calendar is not None)
    if data.ids is not None:
        _check_ends(marks, data, names)
        if start is None and data.log is None:
            if (negative := marks.times < 0).any():
                raise DataError.of("negative_age", "window", where=_where(data, marks.rows[negative]))
            start = 0.0
    marks = _with_edges(marks, start, end, fleet=data.ids is not None)
    present = marks.machine[marks.first]
    watched = marks.times[marks.last] > marks.times[marks.first]
    if not watched.any():
        raise DataError.of("log_no_time", "window" if data.ids is None else "ids", fleet=data.ids is not None)
    notes = []
    if not watched.all():
        notes.append(Note("machines_unwatched", "window", machines=[names[code] for code in present[~watched]]))
        marks = marks.take(np.isin(marks.machine, present[watched]))
    return replace(marks, machine=np.cumsum(marks.first) - 1), [names[code] for code in present[watched]], notes


def _opened_by_events(marks: Marks, step: float | None) -> BoolArray | None:
    """The stated starts, if each only repeats the time of a first event, as when a log begins with one."""
    starts = marks.first & marks.stated
    once = np.bincount(marks.machine[marks.events_on(marks.first)], minlength=marks.machine[-1] + 1) == 1
    by_chance = min((step or 0) / marks.mean_gap, 1) ** len(once)
    return starts if starts.any() and once.all() and by_chance < 0.05 else None


def _observations(marks: Marks, total: float, rounding: Scale | None) -> tuple[Observations, IntArray]:
    kept = marks.completed | (marks.gaps > 0)
    gaps = marks.gaps[kept] * (total / marks.gaps.sum())
    return Observations.of(gaps, event=marks.completed[kept], rounding=rounding), marks.rows[~marks.first][kept]


def _watch_notes(marks: Marks, data: Data) -> list[Note]:
    gaps, machines = int(marks.completed.sum()), int(marks.machine[-1]) + 1
    from_start, silences = bool(marks.stated[0]), int(np.count_nonzero(~marks.event[marks.last]))
    if data.ids is None:
        if from_start or marks.stated[-1]:
            return [Note("log_window", "window", gaps=gaps, from_start=from_start, to_end=bool(silences))]
        return [Note("log_gaps", times=len(marks.times), gaps=len(marks.gaps))] if data.log is None else []
    start = float(marks.times[0]) if from_start and data.log is None else None
    notes = [Note("log_fleet", "ids", gaps=gaps, machines=machines, from_start=from_start, start=start, ended=silences)]
    if unended := machines - silences:
        # Each lost silence is worth about one gap, against a standard error of √gaps.
        make = Note.warning if unended > max(1, np.sqrt(gaps) / 2) else Note
        notes.append(make("machines_unended", "window", count=unended, machines=machines))
    return notes


def _check_spread(marks: Marks) -> None:
    if marks.machine[-1] == 0 and not marks.stated.any() and len(marks.times) <= MIN_VALUES:
        raise DataError.of("log_too_short", count=len(marks.times), least=MIN_VALUES + 1)
    gaps = marks.gaps[marks.completed]
    if len(gaps) >= MIN_VALUES and np.ptp(gaps) <= 1e-9 * gaps.mean() and marks.gaps.max() <= gaps.max():
        raise DataError.of("gaps_equal")


def make_log(data: Data, options: DataOptions, seed: int) -> EventLog:
    """From checked rows whose values are event times, in any order."""
    calendar = Calendar.of(data)
    marks, names, notes = _watched(data, options, calendar)
    known = data.resolution
    if calendar is not None and calendar.dates_only:  # a change to summer time hides that the step is a day
        known = max(known or 0, 24 * calendar.hour)
    step = clock_step(marks, options, known)
    if (starts := _opened_by_events(marks, step)) is not None:
        marks = marks.take(~starts)
        notes.append(Note("log_opens_with_event", "window"))
    _check_spread(marks)
    notes = [*_watch_notes(marks, data), *notes]
    placed, fine = marks, None
    if step is not None and matters(marks, step, options):
        if options.censoring == "exact":
            marks = replace(marks, stated=marks.stated | (marks.last & ~marks.event))
        total = marks.gaps.sum()
        marks, placed = place(marks, step, options.rounding or (None if data.log is None else "down"), seed)
        notes.append(Note("clock_placed", "resolution", step=step, unit=data.unit, seed=seed))
        if marks.gaps.sum() > total + step / 2:
            notes.append(Note("window_widened", "window"))
    else:
        fine, step = None if step is None else Scale(step), None
        notes.append(Note("clock_exact", "resolution"))
    gaps, rows = _observations(placed, marks.gaps.sum(), fine)
    watches = Watches.of(marks)
    return EventLog(
        gaps=gaps,
        rows=rows,
        recorded=gaps if step is None else _observations(marks, marks.gaps.sum(), None)[0],
        watches=watches,
        placed=watches if step is None else Watches.of(placed),
        step=step,
        machines=None if data.ids is None else tuple(names),
        calendar=calendar,
        unit=data.unit,
        notes=tuple(notes),
    )
