"""Tables that count the units found failed at each age: a life table, and one look at each unit.

In a life table the same units are inspected again and again, so a row's failures happened since the look before. With
one look at each unit (current status), they happened at any time up to the row's age. Meeker and Escobar (1998) give
both: their turbine parts and their turbine wheels.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from expgof.core.arrays import BoolArray, FloatArray, IntArray
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.answers import answer
from expgof.reading.cells.quantities import open_ends, parse_ages, parse_counts, parse_quantities
from expgof.reading.choosing import checks
from expgof.reading.choosing.options import Options
from expgof.reading.choosing.roles import Roles
from expgof.reading.column import Column
from expgof.reading.layouts.histogram import bin_edges
from expgof.reading.layouts.rows import about_rows, noted, taken, usable_rows
from expgof.reading.table import Table

COUNTS = ("failed", "removed", "at_risk", "inspected")


def read_inspections(roles: Roles, table: Table, options: Options, unit: str | None) -> Data:
    blank = roles["column"].missing & (open_ends(roles["upper"]) if "upper" in roles else True)
    for role in COUNTS:
        if role in roles and (lost := blank & roles[role].matches("[1-9]")).any():
            raise roles[role].refuse(lost, "count_without_age", role, ages=roles["column"].name)
    keep, notes = usable_rows(roles, {"column": blank})
    roles = {role: column.take(keep) for role, column in roles.items()}
    data = noted(_with_ages(about_rows(roles, table), roles, table, unit), *notes)
    counts = {role: _counts(roles[role], role, table) for role in COUNTS if role in roles}
    if "inspected" in roles:
        return _one_look(data, roles, counts["failed"], counts["inspected"])
    return _life_table(data, roles, counts, options)


def _with_ages(data: Data, roles: Roles, table: Table, unit: str | None) -> Data:
    cells = roles["column"]
    if "upper" in roles:
        lower = parse_ages(cells, cells.missing, 0, table, unit)
        upper = parse_ages(roles["upper"], open_ends(roles["upper"]), np.inf, table, unit)
        data = replace(data, values=lower, upper=upper, unit=unit)
    else:
        numbers = parse_quantities(cells, table, unit)
        running = None if numbers.marked is None else ~numbers.marked
        data = replace(data, values=numbers.values + 0.0, upper=numbers.upper, event=running, unit=numbers.unit or unit)
        data = noted(data, *numbers.notes)
    checks.check_range(cells, data.values, signed=False)
    return data


def _counts(column: Column, role: str, table: Table) -> IntArray:
    """Where none failed or was removed, people leave the cell empty or write a dash."""
    none = column.matches(r"^[-–—.]*$") & (role in ("failed", "removed"))
    if (bad := column.missing & ~none).any():
        raise column.refuse(bad, "count_missing", role)
    counts = np.zeros(len(column), np.int64)
    counts[~none] = parse_counts(column.take(~none), table, role)
    return counts


def _both_kinds(data: Data, lower: FloatArray, upper: FloatArray, failed: IntArray, running: IntArray) -> Data:
    """Two rows for each of the table's: the units that failed in (lower, upper], and those last seen running."""
    last_seen = np.where(np.isfinite(upper), upper, lower)
    return replace(
        taken(data, np.arange(len(data)).repeat(2)),
        values=np.c_[lower, last_seen].ravel(),
        upper=np.c_[upper, np.full(len(data), np.inf)].ravel(),
        counts=np.c_[failed, running].ravel(),
        event=None,
    )


def _one_look(data: Data, roles: Roles, failed: IntArray, inspected: IntArray) -> Data:
    if data.upper is not None or data.event is not None:
        raise DataError.of("option_not_for_layout", "inspected", name="inspected", layout="classes")
    if (bad := failed > inspected).any():
        raise roles["failed"].refuse(bad, "more_failed_than_seen", "failed", other=roles["inspected"].name)
    note = Note("one_look_read", units=int(inspected.sum()), failed=int(failed.sum()), column=roles["failed"].name)
    both = _both_kinds(data, np.zeros(len(data)), data.values, failed, inspected - failed)
    return noted(replace(both, layout="one_look"), note)


def _life_table(data: Data, roles: Roles, counts: dict[str, IntArray], options: Options) -> Data:
    """Each group is a table of its own, and its rows may come in any order."""
    lower, upper, entry = np.zeros((3, len(data)))
    failed, running = np.zeros((2, len(data)), np.int64)
    groups = np.zeros(len(data), np.int64) if data.groups is None else pd.factorize(data.groups)[0]
    open_class = np.zeros(len(data), np.bool_) if data.event is None else ~data.event
    order = np.lexsort((open_class, data.values, groups))
    for rows in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1):
        cells = {role: column.take(rows) for role, column in roles.items()}
        own = {role: numbers[rows] for role, numbers in counts.items()}
        if "failed" in own:
            failed[rows], running[rows] = _failed_and_running(cells, own, options)
        else:
            failed[rows], running[rows] = _from_survivors(cells["at_risk"], own["at_risk"], options.units)
        lower[rows], upper[rows] = _intervals(taken(data, rows), cells["column"], failed[rows], options)
        if "failed" not in own and options.units is None:
            entry[rows] = upper[rows[0]]  # nothing is known of the failures before the first count
    both = _both_kinds(replace(data, entry=entry if entry.any() else None), lower, upper, failed, running)
    both = replace(both, layout="life_table")
    units, events = both.tally()
    notes = [Note("life_table_read", units=units, failed=events, running=units - events)]
    if units == events and options.units is None and "at_risk" not in roles:
        notes.append(Note.warning("survivors_unknown", "units", failed=events, grouped=data.groups is not None))
    return noted(both, *notes)


def _intervals(data: Data, cells: Column, failed: IntArray, options: Options) -> tuple[FloatArray, FloatArray]:
    """The ages between which each row's failures lie. A last age such as "24+" holds those that had not failed."""
    ages, bins = data.values, options.value("bins")
    closed: BoolArray = np.ones(len(ages), np.bool_) if data.event is None else data.event
    if (again := np.r_[False, (np.diff(ages) == 0) & (closed[1:] == closed[:-1])]).any():
        raise cells.refuse(again, "age_repeated", "by")
    if data.upper is not None:
        if "failed" not in data.roles:
            raise DataError.of("option_not_for_layout", "at_risk", name="at_risk", layout="classes")
        return ages, data.upper
    if bins is None and ages[0] == 0 and failed[0]:
        answers = [answer("answer_ages_are", {"bins": which}, bins=which) for which in ("start", "end")]
        raise DataError.of("failures_at_age_zero", "bins", column=cells.name, answers=answers)
    lower, upper = (np.r_[0, ages[:-1]], ages) if bins in (None, "end") else bin_edges(ages, bins, cells.name)
    return np.where(closed, lower, ages), np.where(closed, upper, np.inf)


def _failed_and_running(cells: Roles, counts: dict[str, IntArray], options: Options) -> tuple[IntArray, IntArray]:
    """For each row: the units that failed, and those last seen running."""
    steps = {"removed": np.zeros_like(counts["failed"])}
    for role in counts.keys() & {"failed", "removed"}:
        steps[role] = np.diff(counts[role], prepend=0) if options.cumulative else counts[role]
        if (bad := steps[role] < 0).any():
            raise cells[role].refuse(bad, "total_falls", "cumulative")
    failed, removed = steps["failed"], steps["removed"].copy()
    if "at_risk" in counts:
        at_risk = counts["at_risk"]
        if (bad := failed + removed > at_risk).any():
            raise cells["failed"].refuse(bad, "more_failed_than_seen", "failed", other=cells["at_risk"].name)
        gone = at_risk - failed - np.r_[at_risk[1:], 0]
        if (bad := np.r_[False, (gone < removed)[:-1]]).any():
            raise cells["at_risk"].refuse(bad, "at_risk_rises", "at_risk")
        removed = gone
    if options.units is not None:
        accounted = np.cumsum(failed + removed)
        if (bad := accounted > options.units).any():
            facts = {"units": options.units, "total": int(accounted[-1])}
            raise cells["failed"].refuse(bad, "more_than_the_units", "units", **facts)
        removed[-1] += options.units - accounted[-1]
    return failed, removed


def _from_survivors(cells: Column, survivors: IntArray, units: int | None) -> tuple[IntArray, IntArray]:
    """With none withdrawn, each fall in the number still running is the number that failed."""
    failed = -np.diff(survivors, prepend=survivors[0] if units is None else units)
    if (bad := failed < 0).any():
        raise cells.refuse(bad, "at_risk_rises", "at_risk")
    return failed, np.r_[np.zeros(len(survivors) - 1, np.int64), survivors[-1]]
