"""Lifetimes that are left blank while the unit runs. Dropping those rows would keep only the failures."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from expgof.core.arrays import BoolArray, FloatArray
from expgof.core.checks import is_number
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.answers import answer
from expgof.reading.cells.flags import Flags
from expgof.reading.cells.numbers import Numbers
from expgof.reading.cells.quantities import open_ends, parse_ages, parse_quantities
from expgof.reading.choosing import events
from expgof.reading.choosing.options import Options
from expgof.reading.choosing.roles import Roles
from expgof.reading.column import Column
from expgof.reading.table import Table


def with_empty_rows(table: Table) -> Table:
    """In a table of one column, a blank lifetime is an empty row, which was left out when the table was found."""
    empty = [note for note in table.notes if isinstance(note, Note) and note.code == "empty_rows"]
    if not empty or not table.cells[0].is_text:
        return table
    column, added = table.cells[0], empty[0].values["rows"]
    rows, cells = np.r_[column.rows, added], pa.concat_arrays([column.cells, pa.repeat("", len(added))])
    stored = None if column.stored is None else np.r_[column.stored, np.zeros(len(added), np.bool_)]
    whole = replace(column, cells=cells, rows=rows, stored=stored).take(np.argsort(rows, kind="stable"))
    return replace(table, cells=(whole,), notes=tuple(note for note in table.notes if note is not empty[0]))


def may_be_running(roles: Roles, flags: Flags | None, options: Options) -> BoolArray:
    """A failure with no time is a missing value, and so is a row for which the column of last ages has none."""
    running = np.ones(len(roles["column"]), np.bool_) if flags is None else ~events.read_flags(flags, options, None)[0]
    return running & ~roles["until"].missing if "until" in roles else running


def read_lifetimes(roles: Roles, table: Table, options: Options, unit: str | None) -> Numbers:
    """Marked where a unit was still running."""
    cells, until = roles["column"], options.value("until")
    if until is None:
        return _without_open_rows(cells, table, unit)
    blank = open_ends(cells)
    numbers = Numbers(np.zeros(0)) if blank.all() else parse_quantities(cells.take(~blank), table, unit)
    if numbers.upper is not None:
        raise DataError.of("option_not_for_layout", "until", name="until", layout="classes")
    unit, values, marked = numbers.unit or unit, np.zeros(len(cells)), blank.copy()
    values[~blank], marked[~blank] = numbers.values, False if numbers.marked is None else numbers.marked
    notes = list(numbers.notes)
    if "until" in roles:
        last = parse_ages(roles["until"], ~blank, 0, table, unit)
    else:
        last = _typed_age(until, cells, table, unit)
        if (late := values > last).any():
            notes.append(Note.warning("ends_after_until", "until", **cells.about(late)))
        # With no flag and no blanks, a test that stopped at 800 hours shows its survivors as 800.
        blank = blank | (late if blank.any() or "event" in roles else values >= last)
    values[blank] = last[blank]
    said = Note("running_until", "until", count=int(blank.sum()), until=until, by_row="until" in roles)
    return replace(numbers, values=values, marked=marked | blank, unit=unit, notes=(*notes, said))


def _without_open_rows(cells: Column, table: Table, unit: str | None) -> Numbers:
    try:
        return parse_quantities(cells, table, unit)
    except DataError as error:
        worded = open_ends(cells) & ~cells.matches(r"(?i)inf|∞")
        if error.code not in ("cells_not_numbers", "cells_not_durations") or not 0 < worded.sum() < len(cells):
            raise
    present = cells.take(~worded)
    longest = longest_written(present, parse_quantities(present, table, unit).values)
    answers = [answer("answer_until_age", {"until": longest}, when=longest, running=int(worded.sum()))]
    raise cells.refuse(worded, "running_without_age", "until", answers=answers, flag=None)


def longest_written(cells: Column, values: FloatArray) -> str:
    """The longest life in the table, which is the least that the test can have run for."""
    return cells.take(np.array([values.argmax()])).strings()[0].rstrip("+ ")


def _typed_age(given: object, cells: Column, table: Table, unit: str | None) -> FloatArray:
    typed = Column(cells.name, pa.array([given if is_number(given) else str(given).strip()]), np.zeros(1, np.int64))
    for spelling in (table, Table((), decimal=".")):
        try:
            (age,) = parse_ages(typed, np.zeros(1, np.bool_), 0, spelling, unit)
        except DataError:
            continue
        if 0 < age < np.inf:
            return np.full(len(cells), age)
    raise DataError.of("bad_until_age", "until", given=given, names=table.columns)
