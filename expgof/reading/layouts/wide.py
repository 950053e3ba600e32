"""Several columns of lifetimes, side by side: one a group, or the failures beside the units still running."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from expgof.core.arrays import IntArray
from expgof.core.errors import DataError
from expgof.reading.cells.quantities import column_kind, unit_of
from expgof.reading.choosing.suggestions import Suggestions
from expgof.reading.column import Column
from expgof.reading.limits import check_values
from expgof.reading.table import Table

LABELS = "column names"


def _end_to_end(name: str, columns: list[Column]) -> Column:
    check_values(sum(map(len, columns)))
    stored = [np.full(len(one), not one.is_text) if one.stored is None else one.stored for one in columns]
    text = pa.concat_arrays([one.text for one in columns])
    return Column(name, text, np.concatenate([one.rows for one in columns]), np.concatenate(stored))


def pooled(table: Table) -> Table:
    """Every cell, row by row, as one column."""
    width, height = len(table.cells), table.n_rows
    values = _end_to_end("values", list(table.cells))
    order: IntArray = np.arange(width * height).reshape(width, height).T.ravel()
    return replace(table, cells=(values.take(order),))


def alike_columns(table: Table, likely: Suggestions, lead: Column | None) -> list[Column]:
    """The columns of amounts that are of one kind with the one named, or else with the first."""
    others = {*likely.identifiers, *likely.events, *likely.parts} - {lead and lead.name}
    # A short column has few values. A full one with one value is a constant.
    varied = {*likely.values, *likely.counts, *(one.name for one in table.cells if one.missing[-1] or one is lead)}
    found = [(column, column_kind(column)) for column in table.cells if column.name in varied - others]
    found = [(column, kind) for column, kind in found if kind in ("number", "duration")]
    wanted = column_kind(lead) if lead else found[0][1] if found else None
    return [column for column, kind in found if kind == wanted]


def stacked(table: Table, columns: list[Column]) -> Table:
    """A column of all the values, and one of the names that they stood under. A column ends at its last filled cell."""
    if len(columns) < 2:
        raise DataError.of("wide_needs_columns", "wide", names=table.columns)
    if len(units := sorted({unit for column in columns if (unit := column.unit or _bracketed_unit(column))})) > 1:
        raise DataError.of("wide_in_mixed_units", "wide", units=units)
    columns = [column.take(slice(0, int(np.flatnonzero(~column.missing)[-1]) + 1)) for column in columns]
    names = [column.name for column in columns]
    values = replace(_end_to_end(", ".join(names[:4] + ["…"] * (len(names) > 4)), columns), unit=next(iter(units), ""))
    labels = pa.array(names).take(np.arange(len(names)).repeat([len(column) for column in columns]))
    return replace(table, cells=(values, Column(LABELS, labels, values.rows)), whole=table.whole or table)


def _bracketed_unit(column: Column) -> str | None:
    """The unit in "A (h)". In "24 h" and "7 days" the unit is part of the group's name."""
    return None if column.name[0].isdigit() and column.name[-1] not in ")]" else unit_of(column)
