"""From a column of dates and times to instants."""

from dataclasses import dataclass, replace
from datetime import timedelta, timezone

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from expgof.core.arrays import BoolArray, IntArray
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.answers import answer
from expgof.reading.cells.date_spellings import MONTHS, ZONES, match_stamp
from expgof.reading.cells.patterns import Pattern, Patterns
from expgof.reading.cells.ticks import SECOND, TICK, Ticks
from expgof.reading.column import Column
from expgof.reading.table import Table

DAY = 86_400
_PAST_TWELVE = r"(?:1[3-9]|2\d|3[01])"
_FIRSTS = np.arange(-12 * 1970 - 1, 12 * (10_010 - 1970)).astype("M8[M]").astype("M8[D]").astype(np.int64)
"""The day on which each month begins, counted from 1970, by 12 × year + month."""


@dataclass(frozen=True)
class Dates:
    seconds: IntArray
    """Since 1970: in Greenwich if ``zoned``, and otherwise by the column's own clock."""
    nanoseconds: IntArray
    east: IntArray
    """The seconds by which the clock was ahead of Greenwich."""
    zoned: bool = False
    notes: tuple[str, ...] = ()

    def take(self, which: BoolArray | IntArray) -> "Dates":
        return replace(self, seconds=self.seconds[which], nanoseconds=self.nanoseconds[which], east=self.east[which])

    def ticks(self) -> Ticks:
        """Since the earliest."""
        ticks = Ticks.of(self.seconds - self.seconds.min(), self.nanoseconds)
        return Ticks(ticks.counts - ticks.counts.min(), ticks.length)

    def clock(self) -> NDArray[np.datetime64]:
        """As the wall clock showed them."""
        return ((self.seconds + self.east) * 10**6 + self.nanoseconds // 1000).astype("M8[us]")

    def timestamp(self, place: int) -> pd.Timestamp:
        shown: pd.Timestamp = pd.Timestamp(self.take(np.array([place])).clock()[0])
        return shown.tz_localize(timezone(timedelta(seconds=int(self.east[place])))) if self.zoned else shown


def parse_dates(column: Column, table: Table, dayfirst: bool | None) -> Dates:
    """Parse a column that has no missing cells."""
    if pa.types.is_timestamp(column.cells.type):
        return _stored_dates(column)
    patterns = Patterns(column, match_stamp)
    if (bad := patterns.unmatched).any():
        raise column.refuse(bad, "cells_not_dates")
    year, month, day, seconds, nanoseconds, east = np.zeros((6, len(column)), np.int64)
    unordered, dotted, terse = np.zeros((3, len(column)), np.bool_)
    zones: dict[str, list[IntArray]] = {}
    for pattern in patterns:
        at = pattern.places
        year[at] = pattern.number("year")
        if len(pattern.word("year")) == 2:
            year[at] += np.where(year[at] < 69, 2000, 1900)
            terse[at] = pattern.word("mark") in ("-", "/")
        if pattern.word("left"):
            day[at], month[at], unordered[at] = pattern.number("left"), pattern.number("right"), True
            dotted[at] = pattern.word("mark").startswith(".")
        else:
            day[at] = pattern.number("day")
            month[at] = MONTHS.get(pattern.word("name").lower()) or pattern.number("month")
        seconds[at], east[at], bad[at] = _time_of_day(pattern)
        nanoseconds[at] = pattern.nanoseconds()
        zone = pattern.word("zone").upper()
        zones.setdefault("known" if pattern.word("sign") or zone in ZONES else zone, []).append(at)
    _check_zones(column, zones)
    notes: tuple[str, ...] = ()
    if unordered.any():
        if dayfirst is None:
            # In 24-03-09 the year may come first. A last field that varies more than the first betrays it.
            if terse.all() and np.ptp(day) < 3 and np.ptp(year) > 5:
                raise column.refuse(terse, "year_may_be_first", "dayfirst")
            votes = int(np.sum(unordered & (day > 12))), int(np.sum(unordered & (month > 12)))
            # No country writes the month first with dots.
            dayfirst = votes[0] >= votes[1] if any(votes) else bool((dotted == unordered).all()) or _order_in(table)
        if dayfirst is None and (doubtful := unordered & (day != month)).any():
            raise _which_order(column, doubtful, day, month, year)
        if not dayfirst:
            day, month = np.where(unordered, month, day), np.where(unordered, day, month)
        notes = (Note("date_order", "dayfirst", dayfirst=dayfirst),)
    months = 12 * year + month
    bad |= (month < 1) | (month > 12) | (day < 1) | (day > _FIRSTS[months + 1] - _FIRSTS[months])
    if bad.any():
        swappable = bool((bad & unordered).any())
        raise column.refuse(bad, "impossible_dates", "dayfirst" if swappable else None, swappable=swappable)
    return Dates(seconds - east + (_FIRSTS[months] + day - 1) * DAY, nanoseconds, east, "known" in zones, notes)


def parse_date(text: str, like: Dates, table: Table, dayfirst: bool | None) -> Dates | None:
    """One date that the user typed, on the clock of those that it will be compared with. None if it is no date."""
    try:
        date = parse_dates(Column("", pa.array([text]), np.zeros(1, np.int64)), table, dayfirst)
    except DataError:
        return None
    if date.zoned or not like.zoned:
        return date if date.zoned == like.zoned else None
    east = like.east[[np.abs(like.seconds - date.seconds).argmin()]]
    return replace(date, seconds=date.seconds - east, east=east, zoned=True)


def _stored_dates(column: Column) -> Dates:
    kind = column.cells.type
    counts = column.cells.cast(pa.int64()).to_numpy()
    seconds, rest = np.divmod(counts, SECOND // TICK[kind.unit])
    if (bad := np.abs(seconds) > 10_000 * 365 * DAY).any():
        raise DataError.of(
            "impossible_dates",
            column=column.name,
            count=int(bad.sum()),
            rows=column.rows[bad],
            cells=[],
            swappable=False,
        )
    east = np.zeros(len(column), np.int64)
    if kind.tz:
        # Python's zones end with the year 9999, whose last second is a common way of writing "never".
        within = seconds.clip(*np.array(["0001-01-03", "9999-12-29"], "M8[s]").astype(np.int64))
        shown = pa.array(within, pa.timestamp("s", kind.tz)).to_pandas().dt.tz_localize(None).to_numpy()
        east = shown.astype("M8[s]").astype(np.int64) - within
    return Dates(seconds, rest * TICK[kind.unit], east, bool(kind.tz))


def _time_of_day(pattern: Pattern) -> tuple[IntArray, IntArray | int, BoolArray]:
    """Seconds since midnight, seconds east of Greenwich, and where the clock shows no real time."""
    hour, minute, second = (pattern.number(field) for field in ("hour", "minute", "second"))
    bad = (minute > 59) | (second > 60) | (hour * 3600 + minute * 60 + second > DAY)
    if half := pattern.word("half").lower():
        bad |= hour > 12
        hour = hour % 12 + (12 if half == "p" else 0)
    east: IntArray | int = 3600 * ZONES.get(pattern.word("zone").upper(), 0)
    if sign := pattern.word("sign"):
        east = (pattern.number("east") * 60 + pattern.number("east_minutes")) * (-60 if sign == "-" else 60)
        bad |= np.abs(east) > 15 * 3600
    return hour * 3600 + minute * 60 + second, east, bad


def _check_zones(column: Column, zones: dict[str, list[IntArray]]) -> None:
    """One unknown zone cancels out of the gaps; a mixture does not."""
    if len(zones) > 1:
        rarest = min(zones.values(), key=lambda groups: sum(map(len, groups)))
        odd = np.zeros(len(column), np.bool_)
        odd[np.concatenate(rarest)] = True
        raise column.refuse(odd, "mixed_zones")


def _order_in(table: Table) -> bool | None:
    """Whether the day comes first, as the table's other columns and rows show it."""
    forms = {True: rf"^{_PAST_TWELVE}[-/.]\d\d?[-/.]\d\d", False: rf"^\d\d?[-/]{_PAST_TWELVE}[-/]\d\d"}
    columns = [column for column in (table.whole or table).cells[:50] if column.is_text]
    found = [dayfirst for dayfirst, form in forms.items() if any(column.matches(form).any() for column in columns)]
    return found[0] if len(found) == 1 else None


def _which_order(column: Column, doubtful: BoolArray, left: IntArray, right: IntArray, year: IntArray) -> DataError:
    at = int(np.argmax(doubtful))
    answers = [
        answer("answer_date_order", {"dayfirst": dayfirst}, day=int(day[at]), month=int(month[at]), year=int(year[at]))
        for dayfirst, day, month in ((True, left, right), (False, right, left))
    ]
    return column.refuse(doubtful, "day_or_month_first", "dayfirst", answers=answers)
