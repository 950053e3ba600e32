"""One row a unit, or a row for each set of like units: a lifetime, a class, or a start and an end."""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.reading.cells.flags import Flags, kinds_in
from expgof.reading.cells.numbers import Numbers
from expgof.reading.cells.quantities import open_ends, parse_ages, parse_quantities
from expgof.reading.choosing import checks, events
from expgof.reading.choosing.options import Options
from expgof.reading.choosing.roles import Roles
from expgof.reading.layouts import censoring_kinds, running
from expgof.reading.layouts.rows import about_rows, noted, usable_rows
from expgof.reading.layouts.spans import read_spans
from expgof.reading.table import Table


def choose_units(roles: Roles, options: Options) -> tuple[Roles, Flags | None, list[str]]:
    """The columns and the flags, on the rows that can be used, and notes on the others."""
    flags = events.flags_of(roles["event"], options) if "event" in roles else None
    lead = "start" if "start" in roles else "column"
    absent = {role: roles[role].missing for role in (lead, "count") if role in roles}
    if lead == "column" and "upper" in roles:
        absent[lead] = absent[lead] & open_ends(roles["upper"])
    elif lead == "column" and options.value("until") is not None:
        absent[lead] = absent[lead] & ~running.may_be_running(roles, flags, options)
    if flags is not None:
        ends = roles.get("end") or roles.get("upper")
        absent["event"] = (flags.places < 0) & (True if ends is None else ~open_ends(ends))
    keep, notes = usable_rows(roles, absent)
    kept = {role: column.take(keep) for role, column in roles.items()}
    return kept, flags and replace(flags, places=flags.places[keep]), [*notes]


def read_units(roles: Roles, flags: Flags | None, table: Table, options: Options, unit: str | None) -> Data:
    others: Roles = {role: roles[role] for role in ("upper", "entry", "cutoff") if role in roles}
    if "start" in roles:
        numbers, ages = read_spans(roles["start"], roles["end"], roles.get("until"), others, table, options)
    else:
        numbers, ages = _read_ages(roles, others, table, options, unit)
    data = replace(
        about_rows(roles, table),
        values=numbers.values + 0.0,  # a copy that can be written to, with no negative zero
        unit=numbers.unit or unit,
        resolution=numbers.resolution,
        upper=ages.get("upper", numbers.upper),
        entry=ages.get("entry"),
        cutoff=ages.get("cutoff"),
        gaps=options.gaps,
        notes=numbers.notes,
        layout="spans" if "start" in roles else "units" if numbers.upper is None else "classes",
    )
    if numbers.upper is not None:
        checks.check_classes(roles["column"], data)
    if flags is not None and options.event_value is None and (kinds := kinds_in(flags)):
        return censoring_kinds.read_kinds(data, flags, kinds, roles)
    return with_events(data, numbers.marked, flags, roles, options)


def _read_ages(
    roles: Roles, others: Roles, table: Table, options: Options, unit: str | None
) -> tuple[Numbers, dict[str, FloatArray]]:
    cells = roles["column"]
    if "upper" in roles:
        unit = unit or parse_quantities(roles["upper"].take(~open_ends(roles["upper"])).sample(), table).unit
        numbers = Numbers(parse_ages(cells, cells.missing, 0, table, unit), unit=unit)
    else:
        numbers = running.read_lifetimes(roles, table, options, unit)
    checks.check_range(cells, numbers.values, options.signed)
    ages = {}
    for role, column in others.items():
        absent, fill = (column.missing, 0.0) if role == "entry" else (open_ends(column), np.inf)
        if role == "cutoff" and absent.all():
            raise DataError.of("nothing_usable", column=column.name)
        ages[role] = parse_ages(column, absent, fill, table, numbers.unit or unit)
    return numbers, ages


def with_events(data: Data, marked: BoolArray | None, flags: Flags | None, roles: Roles, options: Options) -> Data:
    """``marked`` is where the values themselves say that a unit was still running."""
    if flags is None:
        if marked is None or "start" in roles or options.value("until") is not None:
            if options.event_value is not None:
                raise DataError.of("event_value_alone", "event")
            return data if marked is None else replace(data, event=~marked)
        seen, note = events.read_marks(marked, options, data.counts)
        return noted(replace(data, event=seen), note)
    seen, note = events.read_flags(flags, options, data.counts)
    cells = roles.get("upper") or roles.get("end") or roles["column"]
    by_marks = cells is roles.get("column") and options.value("until") is None
    unended = marked if by_marks else open_ends(cells)
    if unended is not None and (clash := unended & seen).any():
        raise cells.refuse(clash, "running_but_flagged", "event_value", flag=flags.name)
    return noted(replace(data, event=seen if marked is None else seen & ~marked), note)
