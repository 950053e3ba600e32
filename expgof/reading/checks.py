"""What is refused in a column of values, and what only earns a note."""

import re

import numpy as np
import pyarrow.compute as pc

from expgof.core.arrays import FloatArray
from expgof.core.data import MIN_VALUES, Data
from expgof.core.display import name_rows, plural
from expgof.core.errors import DataError
from expgof.reading import words
from expgof.reading.buffers import all_between, contains, mask
from expgof.reading.column import Column
from expgof.reading.messages import quote, quote_all, spell
from expgof.reading.roles import Suggestions
from expgof.reading.table import Table

UNUSED = "but was not used"
_GAPS = "--gaps (gaps=True in Python)"


def check_range(column: Column, values: FloatArray, gaps: bool) -> None:
    if (bad := ~np.isfinite(values)).any():
        advice = "Correct those rows, or give the time at which observation ended and mark it as censored."
        raise column.refuse(bad, "infinite value", advice)
    if not gaps and (bad := values < 0).any():
        advice = "Lifetimes cannot be negative: correct those rows, or write NA to leave them out."
        raise column.refuse(bad, "negative value", advice)


def check_enough(name: str, size: int, noun: str = "usable value") -> None:
    if size < MIN_VALUES:
        raise DataError(f"Column {quote(name)} has only {plural(size, noun)}. A test needs at least {MIN_VALUES}.")


def check_sample(data: Data) -> None:
    name = data.column or "values"
    size = len(data) if data.counts is None else int(data.counts.sum())
    check_enough(name, size, "usable value" if data.log is None else "gap")
    if data.values.min() == data.values.max():
        raise DataError(
            f"All the {'values' if data.log is None else 'gaps'} in column {quote(name)} are equal "
            f"({data.values[0]:g}), so they have no distribution to test. Check that this is the right column."
        )


def check_no_subtotals(table: Table, column: Column) -> None:
    """A subtotal among the rows would pass for one very long life."""
    first = table.cells[0]
    if first.name == column.name or not first.is_text:
        return
    if not all_between(first.cells, 0, ord("9")) and (contains(first.cells, b"otal") or contains(first.cells, b"OTAL")):
        totals = mask(pc.match_substring_regex(first.text, r"(?i)^(.* |sub-?)?totals?:?$")) & ~column.missing
        if 0 < totals.sum() <= len(first) / 4:
            raise first.refuse(totals, "total", "Totals among the rows are not lifetimes: delete those rows.")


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
                raise DataError(
                    f"Column {quote(other.name)} shows mixed units: {quote_all(units)}. "
                    "Give every value in the same unit."
                )
            return units[0] if units else None
    return None


def check_not_dates(data: Data) -> None:
    """For a column that the reader chose by itself."""
    if _are_serial_dates(data):
        name = data.column or ""
        raise DataError(
            f"Column {quote(name)} may hold dates written as numbers, such as {data.values[0]:.12g}. If so, test the "
            f"gaps between them with {_GAPS}. If they are lifetimes, confirm it with {spell('column', name)}.",
            "gaps",
        )


def _are_serial_dates(data: Data) -> bool:
    """Whether all values lie between 1995 and 2040, as a spreadsheet's days or as Unix seconds or milliseconds."""
    if data.unit is not None:
        return False
    spans = ((34_700, 51_200), (7.9e8, 2.21e9), (7.9e11, 2.21e12))
    return any(
        low < data.values[0] < high and low < data.values.min() <= data.values.max() < high for low, high in spans
    )


def value_hints(data: Data, gaps: bool) -> list[str]:
    values, notes = data.values, []
    if gaps or data.counts is not None:
        return []
    if _are_serial_dates(data) or words.CLOCK & set(words.split_words(data.column or "")):
        notes.append(f"The values may be dates written as numbers. If so, test the gaps between them with {_GAPS}.")
    elif (values[1:] >= values[:-1]).all():
        notes.append(
            "The values only ever rise. If they are readings of a running clock and not sorted lifetimes, "
            f"test the gaps between them with {_GAPS}."
        )
    with np.errstate(over="ignore"):
        if data.rows is not None and np.isclose(values[:-1].sum(), values[-1], rtol=1e-6, atol=0):
            notes.append(
                f"The last value ({name_rows(data.rows[-1:])}) is the sum of the others. If it is a total, delete it."
            )
    return notes


def unused_columns(roles: Suggestions, used: set[str], has_event: bool, has_count: bool) -> list[str]:
    notes = []
    events = [] if has_event else [name for name in roles.events if name not in used]
    counts = [] if has_count else [name for name in roles.counts if name not in used]
    for name in events[:3]:
        notes.append(
            f"Column {quote(name)} looks like an event flag {UNUSED}, so its censoring is ignored. "
            f"To use it, set {spell('event', name)}."
        )
    for name in counts[:3]:
        notes.append(
            f"Column {quote(name)} looks like a count {UNUSED}, so each row is one unit. "
            f"To use it, set {spell('count', name)}."
        )
    return notes
