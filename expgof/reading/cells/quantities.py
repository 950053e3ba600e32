"""A column of amounts, whichever way they are written: numbers, durations or intervals."""

import re
from collections import Counter

import numpy as np
import pyarrow as pa

from expgof.core.arrays import BoolArray, FloatArray, IntArray
from expgof.core.data import MAX_UNITS
from expgof.core.errors import DataError
from expgof.reading.cells.date_spellings import DIGITS_ONLY
from expgof.reading.cells.durations import parse_durations
from expgof.reading.cells.intervals import parse_intervals
from expgof.reading.cells.kinds import Kind, is_interval, kind_of, suffix_of
from expgof.reading.cells.numbers import Numbers, parse_numbers
from expgof.reading.column import Column, unpack
from expgof.reading.table import Table
from expgof.reading.words import STILL_GOING, UNITS, unit_in_name

_STILL_GOING = rf"(?i)^(?:{'|'.join(map(re.escape, STILL_GOING))}|\+?inf(?:inity)?|∞)$"


def some_cells(column: Column, size: int = 300) -> list[str]:
    """Filled cells from all along the column."""
    part = column.sample(size)
    if 2 * part.missing.sum() > len(part):
        part = column.take(~column.missing).sample(size)
    part = part.take(~part.missing)
    if pa.types.is_temporal(part.cells.type):
        return [f"{count}:" for count in part.cells.cast(pa.int64()).to_pylist()]
    return part.strings()


def column_kind(column: Column, cells: list[str] | None = None) -> Kind:
    """What most of the column holds, judged from these cells of it."""
    cells = some_cells(column) if cells is None else cells
    if not cells:
        return "missing"
    if pa.types.is_temporal(column.cells.type):
        return "stamp" if pa.types.is_timestamp(column.cells.type) else "duration"
    if all(len(cell) < 8 and cell.replace(".", "", 1).isdecimal() for cell in cells):  # too short for a date
        return "number"
    cells = [cell for cell in cells if not re.match(_STILL_GOING, cell)] or cells
    if sum(bool(DIGITS_ONLY.fullmatch(cell)) for cell in cells) > 0.9 * len(cells):
        return "stamp"
    counts = Counter(kind for kind in map(kind_of, cells) if kind != "text")
    if 2 * counts.total() < len(cells):
        return "text"
    kind = counts.most_common(1)[0][0]
    if kind == "number":
        # Labels such as 12A and 7B end in letters too, but not in units.
        odd = [suffix for cell in cells if (suffix := suffix_of(cell)) and suffix not in UNITS]
        if 2 * len(odd) > len(cells) and len(set(odd)) > 1 and all(suffix.isupper() for suffix in odd):
            return "text"
    return kind


def unit_of(column: Column) -> str | None:
    return column.unit or unit_in_name(column.name)


def open_ends(column: Column) -> BoolArray:
    """Where a column of ends has none yet: the cell is empty, or says "still running"."""
    if not column.is_text:
        return column.missing | (column.matches("^inf") if pa.types.is_floating(column.cells.type) else False)
    codes, edges = unpack(column.text)
    if not len(codes):
        return column.missing
    last = codes[edges[1:] - 1]
    found: BoolArray = (last < ord("0")) | (last > ord("9"))  # spares most cells the regular expression
    found[found] = column.take(found).matches(_STILL_GOING)
    return column.missing | found


def parse_quantities(column: Column, table: Table, unit: str | None = None) -> Numbers:
    """Parse a column that has no missing cells. Durations are given in ``unit``, if there is one."""
    if column_kind(column) == "duration":
        return parse_durations(column, unit).numbers()
    try:
        return parse_numbers(column, table)
    except DataError as error:
        if not any(map(is_interval, [*error.note.values.get("cells", ()), *some_cells(column)])):
            raise
    return parse_intervals(column, table)


def parse_ages(column: Column, absent: BoolArray, fill: float, table: Table, unit: str | None) -> FloatArray:
    """A column that goes with lifetimes in this unit, such as their upper ends."""
    ages = np.full(len(column), float(fill))
    if not absent.all():
        present = column.take(~absent)
        numbers = parse_quantities(present, table, unit)
        if numbers.upper is not None or numbers.marked is not None:
            odd = numbers.marked if numbers.upper is None else numbers.upper != numbers.values
            raise present.refuse(np.asarray(odd), "cells_not_numbers")
        if unit and (own := numbers.unit or unit_of(column)) not in (None, unit):
            raise DataError.of("columns_in_other_units", column=column.name, unit=own, wanted=unit)
        ages[~absent] = numbers.values
    return ages


def parse_counts(column: Column, table: Table, option: str = "count") -> IntArray:
    if not len(column):
        return np.zeros(0, np.int64)
    try:
        numbers = parse_numbers(column, table)
    except DataError as error:
        if error.code != "decimal_or_thousands":
            raise
        numbers = parse_numbers(column, Table((), decimal="," if column.matches(r"\.").any() else "."))
    values = numbers.values
    bad = ~np.isfinite(values) | (values < 0) | (values != np.floor(values))
    if numbers.marked is not None:
        bad |= numbers.marked
    if bad.any():
        raise column.refuse(bad, "impossible_counts", option)
    if values.max() > MAX_UNITS or values.sum() > MAX_UNITS:
        raise DataError.of("counts_past_limit", option, limit=MAX_UNITS)
    return values.astype(np.int64)
