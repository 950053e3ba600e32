"""From a table to the lifetimes in it, with their flags, counts and groups."""

import unicodedata
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from expgof.core.arrays import BoolArray
from expgof.core.data import Data, Labels
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.answers import answer
from expgof.reading.cells.dates import parse_dates
from expgof.reading.cells.durations import parse_durations
from expgof.reading.cells.flags import EMPTY, Flags
from expgof.reading.cells.numbers import Numbers
from expgof.reading.cells.quantities import column_kind, open_ends, parse_ages, parse_counts, parse_quantities, unit_of
from expgof.reading.cells.ticks import DAY, Ticks
from expgof.reading.choosing import checks, clocks, events
from expgof.reading.choosing.conditions import choose_rows, parse_conditions
from expgof.reading.choosing.logs import take_gaps
from expgof.reading.choosing.options import Options, listed
from expgof.reading.choosing.roles import Roles, assign, unused
from expgof.reading.choosing.spans import read_spans
from expgof.reading.choosing.split_dates import joined
from expgof.reading.choosing.suggestions import ALL_COLUMNS, suggest
from expgof.reading.column import Column
from expgof.reading.formats.frames import simplified
from expgof.reading.limits import check_values
from expgof.reading.table import Table
from expgof.reading.words import fold

_MISSING = {"event": "event flag", "count": "count", "start": "start"}


def _pool(table: Table) -> Table:
    """Every filled cell, row by row, as one column."""
    width, height = len(table.cells), table.n_rows
    check_values(width * height)
    order = np.arange(width * height).reshape(width, height).T.ravel()
    stored = [np.zeros(height, np.bool_) if column.stored is None else column.stored for column in table.cells]
    text = pa.concat_arrays([column.text for column in table.cells])
    pooled = Column("values", text, np.tile(table.cells[0].rows, width), np.concatenate(stored))
    return replace(table, cells=(pooled.take(order),))


def _usable_rows(roles: Roles, flags: Flags | None, notes: list[str]) -> BoolArray:
    lead = "start" if "start" in roles else "column"
    absent = {role: roles[role].missing for role in (lead, "count") if role in roles}
    if lead == "column" and "upper" in roles:
        absent[lead] = absent[lead] & open_ends(roles["upper"])
    if flags is not None:
        ends = roles.get("end") or roles.get("upper")
        absent["event"] = (flags.places < 0) & (True if ends is None else ~open_ends(ends))
    keep = np.ones(len(roles[lead]), np.bool_)
    for role, lacking in absent.items():
        if (lacking := lacking & keep).any():
            notes.append(Note("cells_missing", what=_MISSING.get(role, "value"), **roles[role].about(lacking)))
            keep &= ~lacking
    if not keep.any():
        raise DataError.of("nothing_usable", column=roles[lead].name)
    check_values(keep.sum())
    return keep


def _labels(column: Column) -> Labels:
    """Only an empty cell has no label: "NA" may be North America."""
    texts, places = column.levels()
    return np.array([unicodedata.normalize("NFC", text) or EMPTY for text in texts], dtype=object).take(places)


def _about(roles: Roles, table: Table) -> Data:
    """All that the rows say but their times and flags."""
    lead = roles.get("column") or roles["start"]
    if "id" in roles and (blank := roles["id"].missing).any():
        raise roles["id"].refuse(blank, "machine_missing", "id")
    return Data(
        np.empty(0),
        counts=parse_counts(roles["count"], table) if "count" in roles else None,
        groups=_labels(roles["by"]) if "by" in roles else None,
        ids=_labels(roles["id"]) if "id" in roles else None,
        column=lead.name if "column" in roles else f"{roles['end'].name} − {lead.name}",
        source=table.name,
        rows=lead.rows.copy(),
        roles={role: column.name for role, column in roles.items()},
    )


def _with_lifetimes(data: Data, roles: Roles, table: Table, options: Options, unit: str | None) -> tuple[Data, Numbers]:
    others: Roles = {role: roles[role] for role in ("upper", "entry") if role in roles}
    if "start" in roles:
        numbers, ages = read_spans(roles["start"], roles["end"], others, table, options)
    else:
        cells = roles["column"]
        if "upper" in roles:
            unit = unit or parse_quantities(roles["upper"].take(~open_ends(roles["upper"])).sample(), table).unit
            numbers = Numbers(parse_ages(cells, cells.missing, 0, table, unit))
        else:
            numbers = parse_quantities(cells, table, unit)
        checks.check_range(cells, numbers.values, options.signed)
        unit, ages = numbers.unit or unit, {}
        for role, column in others.items():
            absent, fill = (open_ends(column), np.inf) if role == "upper" else (column.missing, 0.0)
            ages[role] = parse_ages(column, absent, fill, table, unit)
    data = replace(
        data,
        values=numbers.values + 0.0,  # a copy that can be written to, with no negative zero
        unit=numbers.unit or unit,
        resolution=numbers.resolution,
        upper=ages.get("upper", numbers.upper),
        entry=ages.get("entry"),
        gaps=options.gaps,
        notes=(*data.notes, *numbers.notes),
    )
    if numbers.upper is not None:
        checks.check_classes(roles["column"], data)
    return data, numbers


def _with_events(data: Data, marked: BoolArray | None, flags: Flags | None, roles: Roles, options: Options) -> Data:
    """``marked`` is where the values themselves say that a unit was still running."""
    if flags is None:
        if marked is None or "start" in roles:
            if options.event_value is not None:
                raise DataError.of("event_value_alone", "event")
            return data if marked is None else replace(data, event=~marked)
        seen, note = events.read_marks(marked, options, data.counts)
        return replace(data, event=seen, notes=(*data.notes, note))
    seen, note = events.read_flags(flags, options, data.counts)
    cells = roles.get("upper") or roles.get("end") or roles["column"]
    unended = open_ends(cells) if cells is not roles.get("column") else marked
    if unended is not None and (clash := unended & seen).any():
        raise cells.refuse(clash, "running_but_flagged", "event_value", flag=flags.name)
    return replace(data, event=seen if marked is None else seen & ~marked, notes=(*data.notes, note))


def _without_empty_rows(data: Data) -> Data:
    if data.counts is None or (kept := data.counts > 0).all():
        return data
    arrays: dict[str, Any] = {name: value[kept] for name, value in vars(data).items() if isinstance(value, np.ndarray)}
    return replace(data, **arrays)


def _times_of_day(cells: Column, unit: str | None) -> tuple[Ticks, int] | None:
    """If the cells could be those: the time since the first midnight, and how many more they pass."""
    if column_kind(cells) != "duration" or not (read := parse_durations(cells, unit)).within_a_day:
        return None
    passed = clocks.midnights(read.ticks.counts * float(read.ticks.length))
    return Ticks(read.ticks.counts + passed * (DAY // read.ticks.length), read.ticks.length), int(passed.max())


def _extract(table: Table, options: Options) -> Data:
    likely = suggest(table)
    table = choose_rows(table, parse_conditions(table, listed(options.where)), options.dayfirst)
    roles, offers = assign(table, likely, options)
    notes: list[str] = list(table.notes)
    for role in ("column", "start", "end", "upper", "entry"):
        if role in roles and (parts := likely.parts.get(roles[role].name)):
            notes.append(Note("parts_joined", names=[roles[role].name, *parts]))
            roles[role] = joined(table, roles[role])
    lead = roles.get("column") or roles["start"]
    checks.check_no_subtotals(table, lead)
    unit = lead.unit or checks.check_unit_column(table, lead) or unit_of(lead)
    dated = "column" in roles and column_kind(lead) == "stamp"
    if options.event is None:
        columns = [table.find(name) for name in unused(likely.events, table, roles, options)]
        running = open_ends(roles["end"]) if "end" in roles else None
        flag, said = events.find_flag(columns, options, running, (dated or options.gaps) and "id" not in roles)
        offers, roles = [*said, *offers], roles | ({"event": flag} if flag else {})
    flags = Flags.of(roles["event"]) if "event" in roles else None
    keep = _usable_rows(roles, flags, notes)
    names = [] if "id" in roles else unused(likely.machines, table, roles, options)
    roles = {role: column.take(keep) for role, column in roles.items()}
    flags = flags and replace(flags, places=flags.places[keep])
    data = replace(_about(roles, table), notes=tuple(notes))
    daily = _times_of_day(roles["column"], unit) if "column" in roles and "upper" not in roles else None
    of_events = dated or options.gaps or "id" in roles
    if of_events and (extra := sorted(roles.keys() & {"upper", "entry"})):
        raise DataError.of("not_for_logs", extra[0], name=extra[0])
    if of_events and names and options.id is None:
        answers = [answer("answer_machines", {"id": names[0]}, name=names[0])]
        offers.append(Note("machines_unused", "id", column=names[0], answers=answers))
    if dated or (daily and of_events):
        data = _with_events(data, None, flags, roles, options)
        offers += [Note("midnights_passed", count=daily[1])] if daily else []
        data = take_gaps(daily[0] if daily else parse_dates(roles["column"], table, options.dayfirst), data)
        return replace(data, notes=(*data.notes, *offers))
    data, numbers = _with_lifetimes(data, roles, table, options, unit)
    data = _with_events(data, numbers.marked, flags, roles, options)
    if not of_events and "column" in roles and options.threshold is None:
        machines = table.find(names[0]).take(keep) if names else None
        overnight = bool(daily and daily[1] and len(data) > 7)
        offers += checks.doubts_on_lifetimes(data, options.column is not None, overnight, machines)
    return _without_empty_rows(replace(data, notes=(*data.notes, *offers)))


def extract(table: Table, column: str | int | None = None, **options: Any) -> Data:
    """The options are those of `read_data` that come after the table is found."""
    if not table.has_header and len(table.cells) > 1 and fold(str(column)) == ALL_COLUMNS:
        table, column = _pool(table), None
    return _extract(table, Options(column=column, **options))


def from_times(values: Any) -> Data:
    """The gaps between timestamps, or the lengths of durations, that are already in memory. Rows count from 1."""
    name = getattr(values, "name", None)
    try:
        cells = simplified(pa.array(pd.Series(values), from_pandas=True))
    except (pa.ArrowException, TypeError, ValueError):
        cells = pa.array([])
    if not (pa.types.is_timestamp(cells.type) or pa.types.is_duration(cells.type)):
        raise DataError.of("not_times")
    data = extract(Table((Column("times" if name is None else str(name), cells, np.arange(1, len(cells) + 1)),)))
    if data.log is None or data.log.origin is None or not (zone := getattr(pd.Series(values).dtype, "tz", None)):
        return data
    return replace(data, log=replace(data.log, origin=data.log.origin.tz_convert(zone)))
