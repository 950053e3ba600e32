"""The columns that go with a sample, row for row."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.reading.cells.kinds import is_interval, suffix_of
from expgof.reading.cells.numbers import check_decimal, parse_numbers
from expgof.reading.cells.quantities import column_kind
from expgof.reading.column import Column
from expgof.reading.table import Table

if TYPE_CHECKING:
    import pandas as pd


def read_covariates(
    table: Table, names: str | Sequence[str], data: Data, *, decimal: str | None = None
) -> "pd.DataFrame":
    """The named columns on the rows of ``data``: numbers as floats, the rest as text, and NaN where missing."""
    import pandas as pd

    check_decimal(decimal)
    table = replace(table, decimal=decimal or table.decimal)
    rows = table.cells[0].rows
    if data.rows is None or not np.isin(data.rows, rows).all():
        raise DataError.of("rows_of_another_table")
    places = np.searchsorted(rows, data.rows)
    columns = [table.find(name, "covariates") for name in ([names] if isinstance(names, str) else names)]
    parsed = {column.name: _parse(column.take(places), table) for column in columns}
    return pd.DataFrame(parsed, index=pd.RangeIndex(len(data)))


def _parse(column: Column, table: Table) -> NDArray[Any]:
    present = column.take(~column.missing)
    values: NDArray[Any] = np.full(len(column), np.nan)
    if not len(present):
        return values
    if column_kind(present) != "number" or _holds_labels(present):
        values = values.astype(object)
        values[~column.missing] = present.strings()
        return values
    numbers = parse_numbers(present, table)
    if (bad := ~np.isfinite(numbers.values)).any():
        raise present.refuse(bad, "cells_not_numbers")
    values[~column.missing] = numbers.values
    return values


def _holds_labels(column: Column) -> bool:
    """Bands such as "40-49" and "70+", and stages such as "3a", are categories. A typo among numbers is not."""
    cells = column.sample().strings()
    labels = [cell for cell in cells if is_interval(cell) or cell.endswith(("+", "*"))]
    suffixes = Counter(suffix_of(cell) for cell in cells)
    return bool(labels) or (len(suffixes) > 1 and len(set(cells)) <= len(cells) / 3 and min(suffixes.values()) > 1)
