"""Logs that keep the date and the time of day in two columns."""

import re
from dataclasses import replace

import pyarrow.compute as pc

from expgof.reading.cells import kind_of
from expgof.reading.column import Column
from expgof.reading.table import Table
from expgof.reading.words import CLOCK, split_words

_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?", re.IGNORECASE)
_NAMES = CLOCK | {"time", "of", "day", "utc", "local", "uhrzeit", "zeit", "heure", "hora", "column"}


def time_of_day(table: Table, dates: Column) -> Column | None:
    """The next column, if it completes these dates: "start time" does for "start date", "repair time" does not."""
    place = table.cells.index(dates) + 1
    if place == len(table.cells):
        return None
    times = table.cells[place]
    named = set(split_words(times.name))
    if not (named & _NAMES and named - _NAMES <= set(split_words(dates.name)) and dates.is_text and times.is_text):
        return None
    days, clocks = (column.sample(50) for column in (dates, times))
    days, clocks = days.take(~days.missing), clocks.take(~clocks.missing)
    bare = sum(kind_of(cell) == "stamp" and ":" not in cell for cell in days.strings()) > len(days) / 2
    return times if bare and sum(map(bool, map(_TIME_OF_DAY.fullmatch, clocks.strings()))) > len(clocks) * 0.9 else None


def join(dates: Column, times: Column) -> Column:
    """A row that lacks either part is missing."""
    joined = pc.binary_join_element_wise(dates.text, times.text, " ")
    return replace(dates, cells=pc.if_else(dates.missing | times.missing, "", joined), stored=None)
