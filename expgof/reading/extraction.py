"""From a table to the lifetimes in one of its columns, with their flags, counts and groups."""

import unicodedata
from dataclasses import replace

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from expgof.core.arrays import BoolArray, FloatArray, IntArray
from expgof.core.data import MAX_UNITS, Data
from expgof.core.display import name_rows, plural
from expgof.core.errors import DataError
from expgof.reading import checks, daytime, events
from expgof.reading.column import Column
from expgof.reading.durations import parse_durations
from expgof.reading.gaps import take_gaps
from expgof.reading.limits import check_values
from expgof.reading.messages import quote, quote_all, spell
from expgof.reading.numbers import Numbers, check_decimal, parse_numbers
from expgof.reading.roles import ALL_COLUMNS, Suggestions, column_kind, suggest
from expgof.reading.table import Table
from expgof.reading.timestamps import parse_timestamps
from expgof.reading.words import fold, unit_in_name


def extract(
    table: Table,
    column: str | int | None = None,
    *,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    event: str | None = None,
    event_value: object = None,
    count: str | None = None,
    by: str | None = None,
    gaps: bool = False,
    upper: str | None = None,
    entry: str | None = None,
    id: str | None = None,
    threshold: float | str | None = None,
) -> Data:
    """Parse one column of a table. The options are those of `read_data`."""
    check_decimal(decimal)
    if not table.has_header and len(table.cells) > 1 and fold(str(column)) == ALL_COLUMNS:
        table, column = _pool(table), None
    given = {"event": event, "count": count, "by": by, "upper": upper, "entry": entry, "id": id}
    side = {option: table.find(name, option) for option, name in given.items() if name is not None}
    roles = suggest(table)
    cells = _choose(table, roles, side) if column is None else table.find(column)
    _check_distinct(cells, side)
    checks.check_no_subtotals(table, cells)
    unit = cells.unit or checks.check_unit_column(table, cells) or unit_in_name(cells.name)

    notes = list(table.notes)
    if (times := daytime.time_of_day(table, cells)) is not None:
        cells = daytime.join(cells, times)
        notes.append(f"Took the time of day from column {quote(times.name)}.")
    keep = _leave_out(
        np.ones(len(cells), np.bool_),
        cells.missing & (side["upper"].missing if upper else True),
        cells,
        "missing value",
        notes,
    )
    flags = counts = None
    if "event" in side:
        labels, places = events.label_rows(side["event"])
        keep = _leave_out(keep, places < 0, side["event"], "missing event flag", notes)
    if "count" in side:
        keep = _leave_out(keep, side["count"].missing, side["count"], "missing count", notes)
        counts = _read_counts(side["count"].take(keep), table, decimal)
        keep[keep] = counts > 0
        counts = counts[counts > 0]
    cells = cells.take(keep)
    check_values(len(cells))
    if not len(cells):
        checks.check_enough(cells.name, 0)
    groups, codes = _read_groups(side["by"].take(keep)) if "by" in side else (None, None)
    data = Data(np.empty(0), groups=groups, column=cells.name, source=table.name, rows=cells.rows.copy())
    if "id" in side:
        machines = side["id"].take(keep)
        if machines.missing.any():
            raise machines.refuse(machines.missing, "missing ID", "Name the machine on every row.", "id")
        ids, numbered = _read_groups(machines)
        data = replace(data, ids=ids)
        codes = numbered if codes is None else codes.astype(np.int64) * len(ids) + numbered
    used = {cells.name, *(other.name for other in side.values())}

    kind = column_kind(cells)
    if kind == "stamp":
        if "event" in side:
            flags = events.read_flags(side["event"].name, labels, places[keep], event_value)
            data = replace(data, event=flags.seen)
        notes += checks.unused_columns(roles, used, True, counts is not None)
        return _read_log(cells, replace(data, notes=tuple(notes)), codes, counts, dayfirst)

    if upper is not None:
        numbers = Numbers(_filled(cells, 0.0, table, decimal))
    else:
        numbers = parse_durations(cells, unit) if kind == "duration" else parse_numbers(cells, table, decimal)
    checks.check_range(cells, numbers.values, gaps or threshold is not None)
    if "event" in side:
        flags = events.read_flags(side["event"].name, labels, places[keep], event_value)
        if numbers.marked is not None and (clash := numbers.marked & flags.seen).any():
            advice = f"Column {quote(side['event'].name)} calls them events: correct one or the other."
            raise cells.refuse(clash, "censored value", advice, "event_value")
    elif numbers.marked is not None:
        flags = events.read_marks(numbers.marked, event_value)
    elif event_value is not None:
        raise events.no_event_column()
    data = replace(
        data,
        values=numbers.values + 0.0,  # a copy that can be written to, with no negative zero
        event=None if flags is None else flags.seen,
        counts=counts,
        unit=numbers.unit or unit,
        resolution=numbers.resolution,
    )
    for option, absent in (("upper", np.inf), ("entry", 0.0)):
        if option in side:
            data = replace(data, **{option: _filled(side[option].take(keep), absent, table, decimal)})
    if column is None and not gaps:
        checks.check_not_dates(data)
    notes += numbers.notes
    if flags is not None:
        notes.append(events.censoring_note(flags, counts))
    notes += checks.unused_columns(roles, used, flags is not None, counts is not None)
    return replace(data, notes=(*notes, *checks.value_hints(data, gaps)))


def _choose(table: Table, roles: Suggestions, side: dict[str, Column]) -> Column:
    taken = {column.name for column in side.values()}
    names = [name for name in roles.values if name not in taken]
    free = [column for column in table.cells if column.name not in taken]
    if len(free) == 1:
        return free[0]
    if len(names) == 1:
        return table.find(names[0])
    if not names:
        raise DataError(
            f"No column looks like lifetimes or event times. The columns are {quote_all(table.columns)}: "
            f"choose one with {spell('column')}.",
            "column",
        )
    pooled = ""
    if names[-1] == ALL_COLUMNS and not table.has_header:
        names, pooled = names[:-1], f" If they are all one sample, set {spell('column', ALL_COLUMNS)}."
    raise DataError(
        f"Several columns could hold the lifetimes: {quote_all(names)}. Choose one with {spell('column')}.{pooled}",
        "column",
    )


def _check_distinct(cells: Column, side: dict[str, Column]) -> None:
    for option, other in side.items():
        if other.name == cells.name:
            raise DataError(
                f"Column {quote(cells.name)} holds the lifetimes, so {spell(option)} must name another.", option
            )


def _pool(table: Table) -> Table:
    """Every filled cell, row by row, as one column."""
    width, height = len(table.cells), table.n_rows
    check_values(width * height)
    order = np.arange(width * height).reshape(width, height).T.ravel()
    stored = [np.zeros(height, np.bool_) if column.stored is None else column.stored for column in table.cells]
    text = pa.concat_arrays([column.text for column in table.cells])
    pooled = Column("values", text, np.tile(table.cells[0].rows, width), np.concatenate(stored))
    return replace(table, cells=(pooled.take(order),))


def _leave_out(keep: BoolArray, absent: BoolArray, column: Column, noun: str, notes: list[str]) -> BoolArray:
    rows = column.rows[keep & absent]
    if len(rows):
        where = name_rows(np.unique(rows))
        notes.append(f"Left out {plural(len(rows), noun)} in column {quote(column.name)} ({where}).")
    return keep & ~absent


def _read_counts(column: Column, table: Table, decimal: str | None) -> IntArray:
    if not len(column):
        return np.zeros(0, np.int64)
    numbers = parse_numbers(column, table, decimal)
    values = numbers.values
    bad = ~np.isfinite(values) | (values < 0) | (values != np.floor(values))
    if numbers.marked is not None:
        bad |= numbers.marked
    if bad.any():
        raise column.refuse(bad, "impossible count", "A count is a whole number, zero or more.", "count")
    if values.sum() > MAX_UNITS:
        raise DataError(f"The counts add up to more than the limit of {MAX_UNITS:,} units.", "count")
    return values.astype(np.int64)


def _read_groups(column: Column) -> tuple[NDArray[np.object_], IntArray]:
    """Only an empty cell has no label: "NA" may be North America."""
    texts, places = column.levels()
    labels = [unicodedata.normalize("NFC", text) or events.EMPTY for text in texts]
    order = {label: place for place, label in enumerate(dict.fromkeys(labels))}
    codes = places if len(order) == len(labels) else np.array([order[label] for label in labels])[places]
    return np.array(labels, dtype=object).take(places), codes


def _read_log(
    cells: Column, about: Data, codes: IntArray | None, counts: IntArray | None, dayfirst: bool | None
) -> Data:
    ticks = parse_timestamps(cells, dayfirst)
    if counts is not None:
        # A count beside a timestamp is that many events at once.
        check_values(counts.sum())
        each = np.repeat(np.arange(len(cells)), counts)
        ticks = replace(ticks, counts=ticks.counts[each], clock=ticks.clock[each])
        known = {name: getattr(about, name) for name in ("rows", "groups", "ids", "event")}
        about = replace(about, **{name: values[each] for name, values in known.items() if values is not None})
        codes = None if codes is None else codes[each]
    return take_gaps(ticks, about, codes)


def _filled(column: Column, absent: float, table: Table, decimal: str | None) -> FloatArray:
    values = np.full(len(column), absent)
    if not column.missing.all():
        values[~column.missing] = parse_numbers(column.take(~column.missing), table, decimal).values
    return values
