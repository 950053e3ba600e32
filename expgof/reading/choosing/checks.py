"""What is refused in a column of values, and what earns a note or a warning."""

import re

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.answers import answer
from expgof.reading.cells.intervals import overlapping
from expgof.reading.choosing import clocks
from expgof.reading.column import Column, contains
from expgof.reading.table import Table


def check_range(column: Column, values: FloatArray, signed: bool) -> None:
    if (bad := ~np.isfinite(values)).any():
        raise column.refuse(bad, "infinite_cells")
    if not signed and (bad := values < 0).any():
        raise column.refuse(bad, "negative_cells")


def check_classes(column: Column, data: Data) -> None:
    """The rows of a frequency table may not overlap. The intervals of single units may."""
    if data.counts is not None and data.upper is not None:
        groups = np.zeros(len(data)) if data.groups is None else pd.factorize(data.groups)[0].astype(float)
        if (bad := overlapping(data.values, data.upper, groups)).any():
            raise column.refuse(bad, "overlapping_classes")


def check_no_subtotals(table: Table, column: Column) -> None:
    """A subtotal among the rows would pass for one very long life."""
    first = table.cells[0]
    if (
        first.name != column.name
        and first.is_text
        and (contains(first.cells, b"otal") or contains(first.cells, b"OTAL"))
    ):
        totals = first.matches(r"(?i)^(.* |sub-?)?totals?:?$") & ~column.missing
        if 0 < totals.sum() <= len(first) / 4:
            raise first.refuse(totals, "subtotals")


def check_unit_column(table: Table, column: Column) -> str | None:
    """The unit in a column of its own, beside the values."""
    for other in table.cells[:50]:
        if (
            other.is_text
            and other.name != column.name
            and re.fullmatch(r"(time.?)?units?|einheit|uom", other.name, re.I)
        ):
            if not all(words.fold(cell) in words.UNITS for cell in other.sample(20).strings() if cell):
                continue
            texts, _ = other.take(~column.missing & ~other.missing).levels()
            units = sorted({words.UNITS.get(words.fold(text), text) for text in texts})
            if len(units) > 1:
                raise DataError.of("mixed_unit_column", column=other.name, units=units)
            return units[0] if units else None
    return None


def doubts_on_lifetimes(data: Data, named: bool, daily: bool) -> list[Note]:
    """Signs that the values are something else. ``daily`` says that they are times of day which pass midnight."""
    values, name = data.values, data.column or ""
    gaps = [answer("answer_gaps", {"gaps": True}, name=name)]
    if data.counts is not None or data.upper is not None or data.entry is not None:
        return []
    serial = data.unit is None and clocks.are_serial_dates(values)
    if serial and not named:
        answers = [*gaps, answer("answer_lifetimes", {"column": name}, name=name)]
        raise DataError.of("dates_or_lifetimes", "gaps", column=name, first=values[0], answers=answers)
    dated = serial or (words.CLOCK & set(words.split_words(name)) and not words.names_lifetime(name))
    if dated or daily or clocks.look_like_readings(values, name):
        sign = "dates" if dated else "midnight" if daily else "meter"
        return [Note.warning("event_times", "gaps", column=name, sign=sign, answers=gaps)]
    with np.errstate(over="ignore"):
        if data.rows is not None and len(values) > 3 and np.isclose(values[:-1].sum(), values[-1], rtol=1e-6, atol=0):
            return [Note.warning("last_is_sum", row=int(data.rows[-1]))]
    return []
