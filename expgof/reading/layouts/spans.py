"""Lifetimes as an end minus a start, in dates or in numbers."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.answers import answer
from expgof.reading.cells.dates import Dates, parse_date, parse_dates
from expgof.reading.cells.durations import parse_durations
from expgof.reading.cells.numbers import Numbers
from expgof.reading.cells.quantities import column_kind, open_ends, parse_ages, parse_quantities, unit_of
from expgof.reading.cells.ticks import DAY, NANOSECONDS, Ticks
from expgof.reading.choosing.options import Options
from expgof.reading.column import Column
from expgof.reading.table import Table

_ROOM = 3
"""Lives are given in a unit that a typical one has at least so many of."""


@dataclass(frozen=True)
class Clock:
    """The starts, against which other columns of the same rows are measured: in ticks for times, else as numbers."""

    table: Table
    dayfirst: bool | None
    start: Column
    dates: Dates | None
    values: FloatArray
    unit: str | None
    timed: bool
    """The values are nanoseconds."""
    daily: bool = False
    """They are times of day."""

    @classmethod
    def of(cls, start: Column, table: Table, dayfirst: bool | None) -> "Clock":
        kind = column_kind(start)
        if kind == "stamp":
            dates = parse_dates(start, table, dayfirst)
            shown = next((note.values["dayfirst"] for note in dates.notes if isinstance(note, Note)), dayfirst)
            return cls(table, shown, start, dates, np.zeros(0), None, True)
        if kind == "duration":
            read = parse_durations(start, unit_of(start))
            return cls(
                table,
                dayfirst,
                start,
                None,
                read.ticks.counts * float(read.ticks.length),
                None,
                True,
                read.within_a_day,
            )
        unit = parse_quantities(start.sample(), table).unit or unit_of(start)
        return cls(table, dayfirst, start, None, parse_ages(start, start.missing, 0, table, unit), unit, False)

    def _after(self, dates: Dates, rows: BoolArray) -> FloatArray:
        assert self.dates is not None
        return floats(
            1e9 * (dates.seconds - self.dates.seconds[rows]) + dates.nanoseconds - self.dates.nanoseconds[rows]
        )

    def since(self, column: Column, rows: BoolArray) -> FloatArray:
        """From the start to this column, on these rows."""
        if not len(cells := column.take(rows)):
            return np.zeros(0)
        if self.dates is not None:
            dates = parse_dates(cells, self.table, self.dayfirst)
            if dates.zoned != self.dates.zoned:
                raise DataError.of("zone_in_one_column", start=self.start.name, end=column.name)
            return self._after(dates, rows)
        if self.timed:
            ticks = parse_durations(cells, unit_of(column)).ticks
            return ticks.counts * float(ticks.length) - self.values[rows]
        return _difference(parse_ages(cells, cells.missing, 0, self.table, self.unit), self.values[rows])

    def until(self, given: object) -> FloatArray:
        """From each start to the moment that the user typed."""
        text = str(pd.Timestamp(given) if isinstance(given, date | np.datetime64) else given).strip()
        every, size = np.ones(len(self.start), np.bool_), len(self.start)
        try:
            if self.dates is None:
                number = isinstance(given, int | float | np.number)
                cells = Column(self.start.name, pa.repeat(float(text) if number else text, size), self.start.rows)
                return self.since(cells, every)
            if (moment := parse_date(text, self.dates, self.table, self.dayfirst)) is not None:
                return self._after(moment, every)
        except DataError:
            pass
        raise DataError.of("bad_until", "until", given=text, like=self.start.take(slice(0, 1)).strings()[0])


def _difference(late: FloatArray, early: FloatArray) -> FloatArray:
    """Without the digits that subtraction leaves behind, which would hide a rounding step."""
    size = float(max(np.abs(late).max(), np.abs(early).max(), 1e-200))
    return np.round(late - early, 13 - int(np.log10(size))) if size < 1e13 else late - early


def _last_seen_columns(clock: Clock, end: Column, lengths: FloatArray) -> list[str]:
    """The columns that could be the end of follow-up: always filled, and seldom before a start or an end."""
    found, rows = [], np.isin(clock.table.cells[0].rows, end.rows)
    for column in clock.table.cells[:100] if rows.sum() == len(end) else ():
        if column.name in (clock.start.name, end.name) or column_kind(column) != column_kind(clock.start):
            continue
        with suppress(DataError):
            cells = column.take(rows)
            watched = None if cells.missing.any() else clock.since(cells, np.ones(len(end), np.bool_))
            if watched is not None and watched.min() >= 0 and watched.any() and np.mean(watched >= lengths) > 0.9:
                found.append(column.name)
    return found[:2]


def _ask_until(clock: Clock, end: Column, running: BoolArray, lengths: FloatArray) -> DataError:
    if clock.dates is None:
        ends = clock.values + lengths
    else:
        ends = 1e9 * (clock.dates.seconds - clock.dates.seconds.min()) + lengths
    last = int(np.argmax(ends))
    latest = (clock.start if running[last] else end).take(slice(last, last + 1)).strings()[0]
    count = int(running.sum())
    answers = [
        answer("answer_until_column", {"until": name}, name=name, running=count)
        for name in _last_seen_columns(clock, end, lengths)
    ]
    answers.append(answer("answer_until", {"until": latest}, when=latest, running=count))
    return end.refuse(running, "until_when", "until", answers=answers, dated=clock.dates is not None)


def read_spans(
    start: Column, end: Column, last_seen: Column | None, others: dict[str, Column], table: Table, options: Options
) -> tuple[Numbers, dict[str, FloatArray]]:
    """The lifetimes, marked where they had not ended, and the ages in the ``others``, by their roles."""
    clock, running = Clock.of(start, table, options.dayfirst), open_ends(end)
    lengths, notes = np.zeros(len(start)), list(clock.dates.notes if clock.dates else ())
    lengths[~running] = clock.since(end, ~running)
    if clock.daily and (overnight := lengths < -DAY / 2).any():
        lengths[overnight] += DAY
        notes.append(Note("ends_after_midnight", **end.about(overnight)))
    if (bad := ~(lengths >= 0) | np.isinf(lengths)).any():
        raise end.refuse(bad, "end_before_start", "end", start=start.name, all=bool(bad[~running].all()))
    if last_seen is not None:
        if (bad := running & last_seen.missing).any():
            raise last_seen.refuse(bad, "until_missing", "until")
        lengths[running] = clock.since(last_seen, running)
        if (bad := lengths < 0).any():
            raise last_seen.refuse(bad, "end_before_start", "until", start=start.name, all=False)
    elif options.value("until") is not None:
        watched = clock.until(options.until)
        if (bad := watched < 0).any():
            raise start.refuse(bad, "start_after_until", "until", until=str(options.until))
        if (late := lengths > watched).any():
            notes.append(Note.warning("ends_after_until", "until", **end.about(late)))
        running = running | late
        lengths[running] = watched[running]
    elif running.any():
        raise _ask_until(clock, end, running, lengths)
    unit, scale, step = clock.unit or unit_of(end), 1.0, None
    if clock.timed:
        whole: IntArray = np.rint(lengths / 1000).astype(np.int64)
        ticks = Ticks(whole, 1000)
        named = next((name for name in map(unit_of, others.values()) if name in NANOSECONDS), None)
        unit = named or ticks.unit(float(whole.mean()) / _ROOM)
        scale, step = NANOSECONDS[unit], ticks.step() / NANOSECONDS[unit]
    ages = {}
    for role, column in others.items():
        absent, fill = (column.missing, 0.0) if role == "entry" else (open_ends(column), np.inf)
        if clock.timed and column_kind(column) == "number" and unit_of(column) != unit:
            raise DataError.of("ages_without_unit", role, column=column.name)
        if column_kind(column) == "stamp" or (role == "upper" and not clock.timed):
            ages[role] = np.full(len(column), fill)
            ages[role][~absent] = clock.since(column, ~absent).clip(0 if role == "entry" else -np.inf) / scale
        else:
            ages[role] = parse_ages(column, absent, fill, table, unit)
    facts = {"running": int(running.sum()), "until": options.until, "by_row": last_seen is not None}
    said = Note("spans_read", start=start.name, end=end.name, unit=unit, **facts)
    numbers = Numbers(lengths / scale, None, unit, step, (*notes, said))
    return replace(numbers, marked=running if running.any() else None), ages
