"""One reading of a table: the options and the plain columns settle the layout, which then gives the data."""

from dataclasses import replace

import numpy as np

from expgof.core.checks import is_number
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.cells.dates import parse_dates
from expgof.reading.cells.quantities import column_kind, open_ends, unit_of
from expgof.reading.choosing import checks, clocks, events
from expgof.reading.choosing.options import OFF, Options
from expgof.reading.choosing.roles import Roles, assign, counts_inspections, named_roles, typed_cutoff, unused
from expgof.reading.choosing.split_dates import joined, with_its_date
from expgof.reading.choosing.suggestions import Suggestions, suggest
from expgof.reading.layouts import wide
from expgof.reading.layouts.histogram import as_histogram
from expgof.reading.layouts.inspections import read_inspections
from expgof.reading.layouts.logs import take_gaps, times_of_day
from expgof.reading.layouts.rows import about_rows, noted, without_empty_rows
from expgof.reading.layouts.units import choose_units, read_units, with_events
from expgof.reading.table import Table


def read_as(table: Table, likely: Suggestions, options: Options) -> Data:
    """``table`` holds only the rows that were chosen. The columns that are left over are not looked at."""
    if options.wide:
        return _read_wide(table, likely, options)
    roles, offers = assign(table, likely, options)
    parts, notes = _join_timestamps(roles, table, likely, options)
    lead = roles.get("column") or roles["start"]
    checks.check_no_subtotals(table, lead)
    unit = (checks.check_unit_column(table, lead) or unit_of(lead)) if lead.unit is None else lead.unit or None
    if counts_inspections(roles):
        data = read_inspections(roles, table, options, unit)
    else:
        data = _read_rows(roles, table, likely, options, unit)
    if is_number(cutoff := typed_cutoff(table, options)):
        if data.layout == "log":
            raise DataError.of("not_for_logs", "cutoff", name="cutoff")
        data = replace(data, cutoff=np.full(len(data), cutoff, float))
    accounts = dict.fromkeys(parts, "part") | {name: role for role, name in reversed(list(data.roles.items()))}
    return without_empty_rows(replace(data, notes=(*table.notes, *notes, *data.notes, *offers), accounts=accounts))


def _join_timestamps(roles: Roles, table: Table, likely: Suggestions, options: Options) -> tuple[list[str], list[Note]]:
    """Put whole timestamps in place of the columns that stand for them, and name the other parts."""
    used, notes = [], []
    for role in ("column", "start", "end", "upper", "entry", "until"):
        if role not in roles:
            continue
        name, parts = roles[role].name, likely.parts.get(roles[role].name, [])
        if parts:
            roles[role] = joined(table, roles[role])
        elif options.value("clock") and role in ("column", "start", "end"):
            roles[role] = clocks.from_hhmm(roles[role])
        if role == "column" and not parts and (options.gaps or options.value("clock") or "id" in roles):
            roles[role], parts = with_its_date(table, roles[role], [roles["id"].name] if "id" in roles else [])
        if parts:
            used += parts
            notes.append(Note("parts_joined", names=[name, *parts]))
    return used, notes


def _read_rows(roles: Roles, table: Table, likely: Suggestions, options: Options, unit: str | None) -> Data:
    """Each row is a unit, a class, a bin or an event."""
    dated = "column" in roles and column_kind(roles["column"]) == "stamp"
    of_events = dated or options.gaps or "id" in roles or ("column" in roles and options.value("clock") is not None)
    if of_events:
        for name in ("upper", "entry", "cutoff", "until", "bins"):
            if name in roles or (name in ("until", "bins") and options.value(name) is not None):
                raise DataError.of("not_for_logs", name, name=name)
    said: list[Note] = []
    if options.event is None:
        columns = [table.find(name) for name in unused(likely.events, table, roles, options)]
        running = open_ends(roles["end"]) if "end" in roles else None
        time = roles.get("column") or roles["end"]
        flag, said = events.find_flag(columns, time, table, options, running, of_events and "id" not in roles)
        roles = roles | ({"event": flag} if flag else {})
    roles, flags, notes = choose_units(roles, options)
    daily = times_of_day(roles["column"], unit) if of_events and not dated else None
    if dated or daily:
        data = with_events(about_rows(roles, table), None, flags, roles, options)
        data = take_gaps(daily[0] if daily else parse_dates(roles["column"], table, options.dayfirst), data)
        said += [Note("midnights_passed", count=daily[1])] if daily else []
    else:
        data = read_units(roles, flags, table, options, unit)
    if bins := options.value("bins"):
        data = as_histogram(data, bins, options)
    return replace(data, notes=(*notes, *data.notes, *said), layout="log" if of_events else data.layout)


def _read_wide(table: Table, likely: Suggestions, options: Options) -> Data:
    """The columns' names are group labels. With ``event_value``, they are the labels of an event flag."""
    named = named_roles(table, options)
    for name in [*named.keys() - {"column"}, *(name for name in ("bins", "clock") if options.value(name))]:
        raise DataError.of("option_not_for_layout", name, name=name, layout="wide")
    columns = wide.alike_columns(table, likely, named.get("column"))
    long, flagged = wide.stacked(table, columns), options.event_value is not None
    meaning = replace(options, wide=False, column=1, count=OFF, event=wide.LABELS if flagged else OFF)
    data = read_as(long, suggest(long), meaning if flagged else replace(meaning, by=wide.LABELS))
    names = [column.name for column in columns]
    data = replace(data, roles={}, layout="wide", accounts=dict.fromkeys(names, "wide"))
    return data if flagged else noted(data, Note("wide_read", "wide", names=names))
