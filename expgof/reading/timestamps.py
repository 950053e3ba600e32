"""From a column of dates and times to ticks since the earliest."""

import numpy as np
import pandas as pd
import pyarrow as pa

from expgof.core.arrays import BoolArray, IntArray
from expgof.core.errors import DataError
from expgof.reading.clock import Ticks
from expgof.reading.column import Column
from expgof.reading.durations import TICK
from expgof.reading.messages import quote
from expgof.reading.shapes import Shape, Shapes
from expgof.reading.stamps import MONTHS, ZONES, match_stamp

_ORDER = "--dayfirst or --monthfirst (dayfirst=True or dayfirst=False in Python)"


def parse_timestamps(column: Column, dayfirst: bool | None) -> Ticks:
    """Parse a column that has no missing cells."""
    if pa.types.is_timestamp(column.cells.type):
        counts = column.cells.cast(pa.int64()).to_numpy()
        if int(counts.max()) - int(counts.min()) >= 2**63:
            raise DataError(f"The times in column {quote(column.name)} span centuries. Check the earliest and latest.")
        times = column.cells.to_pandas()
        clock = times.dt.tz_localize(None).to_numpy()
        return Ticks(counts - counts.min(), TICK[column.cells.type.unit], (), times.min(), clock)
    shapes = Shapes(column, match_stamp)
    if (bad := shapes.unmatched).any():
        advice = "The column holds dates: write each as in 2024-03-09 15:00, or write NA to leave it out."
        raise column.refuse(bad, "unreadable cell", advice)
    year, month, day, seconds, nanoseconds, east = np.zeros((6, len(column)), np.int64)
    unordered, dotted, terse = np.zeros((3, len(column)), np.bool_)
    zones: dict[str, list[IntArray]] = {}
    for shape in shapes:
        at = shape.places
        year[at] = shape.number("year")
        if len(shape.word("year")) == 2:
            year[at] += np.where(year[at] < 69, 2000, 1900)
            terse[at] = shape.word("mark") in ("-", "/")
        if shape.word("left"):
            day[at], month[at], unordered[at] = shape.number("left"), shape.number("right"), True
            dotted[at] = shape.word("mark").startswith(".")
        else:
            day[at] = shape.number("day")
            month[at] = MONTHS.get(shape.word("name").lower()) or shape.number("month")
        seconds[at], bad[at] = _time_of_day(shape)
        hours = shape.number("hour")
        hours = hours % 12 + (12 if shape.word("half").lower() == "p" else 0) if shape.word("half") else hours
        east[at] = hours * 3600 + shape.number("minute") * 60 + shape.number("second") - seconds[at]
        nanoseconds[at] = shape.nanoseconds()
        zone = shape.word("zone").upper()
        zones.setdefault("known" if shape.word("sign") or zone in ZONES else zone, []).append(at)
    _check_zones(column, zones)
    notes: tuple[str, ...] = ()
    if unordered.any():
        if dayfirst is None:
            _check_year_is_last(column, terse, day, year)
            dayfirst = _day_is_first(column, unordered & (day > 12), unordered & (month > 12), unordered, dotted)
        if not dayfirst:
            day, month = np.where(unordered, month, day), np.where(unordered, day, month)
        notes = (f"Read the dates with the {'day before the month' if dayfirst else 'month before the day'}.",)
    firsts = np.arange(-12 * 1970, 12 * (10_010 - 1970)).astype("M8[M]").astype("M8[D]").astype(np.int64)
    months = 12 * year + month - 1
    bad |= (month < 1) | (month > 12) | (day < 1) | (day > firsts[months + 1] - firsts[months])
    if bad.any():
        advice = "No such date or time exists: correct those rows"
        if (bad & unordered).any():
            raise column.refuse(bad, "impossible date", f"{advice}, or set the order with {_ORDER}.", "dayfirst")
        raise column.refuse(bad, "impossible date", f"{advice}.")
    seconds += (firsts[months] + day) * 86_400
    ticks = Ticks.of(seconds - seconds.min(), nanoseconds)
    clock = ((seconds + east - 86_400) * 10**6 + nanoseconds // 1000).astype("M8[us]")
    first = int(ticks.counts.argmin())
    origin = pd.Timestamp(clock[first]).tz_localize(int(east[first]) or "UTC" if "known" in zones else None)
    return Ticks(ticks.counts - ticks.counts.min(), ticks.length, notes, origin, clock)


def _time_of_day(shape: Shape) -> tuple[IntArray, BoolArray]:
    """Seconds since midnight in Greenwich, and where the clock shows no real time."""
    hour, minute, second = (shape.number(field) for field in ("hour", "minute", "second"))
    bad = (minute > 59) | (second > 60) | (hour * 3600 + minute * 60 + second > 86_400)
    if half := shape.word("half").lower():
        bad |= hour > 12
        hour = hour % 12 + (12 if half == "p" else 0)
    if sign := shape.word("sign"):
        east = shape.number("east") * 60 + shape.number("east_minutes")
        bad |= east > 15 * 60
        minute = minute + (east if sign == "-" else -east)
    else:
        hour = hour - ZONES.get(shape.word("zone").upper(), 0)
    return hour * 3600 + minute * 60 + second, bad


def _check_zones(column: Column, zones: dict[str, list[IntArray]]) -> None:
    """One unknown zone cancels out of the gaps; a mixture does not."""
    if len(zones) > 1:
        rarest = min(zones.values(), key=lambda groups: sum(map(len, groups)))
        odd = np.zeros(len(column), np.bool_)
        odd[np.concatenate(rarest)] = True
        advice = (
            "Their time zone cannot be compared with the others'. Give every time an offset such as +01:00, or none."
        )
        raise column.refuse(odd, "odd timestamp", advice)


def _check_year_is_last(column: Column, terse: BoolArray, left: IntArray, year: IntArray) -> None:
    """In 24-03-09 the year may come first. A last field that varies more than the first betrays it."""
    if terse.all() and np.ptp(left) < 3 and np.ptp(year) > 5:
        raise DataError(
            f"In column {quote(column.name)}, a date such as {quote(column.text[0].as_py())} may begin with its year. "
            f"If so, write years with four digits; if not, set {_ORDER}.",
            "dayfirst",
        )


def _day_is_first(column: Column, must: BoolArray, cannot: BoolArray, unordered: BoolArray, dotted: BoolArray) -> bool:
    if must.any() or cannot.any():
        return bool(must.sum() >= cannot.sum())
    # No country writes the month first with dots.
    if (dotted == unordered).all():
        return True
    place = int(np.argmax(unordered))
    raise DataError(
        f"In column {quote(column.name)}, a date such as {quote(column.text[place].as_py())} (row "
        f"{column.rows[place]}) could have the day or the month first, and no row settles it. Set {_ORDER}.",
        "dayfirst",
    )
