"""From columns that already have names and types, as libraries give them, to a table."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from expgof.core.errors import DataError
from expgof.reading.column import Arrow, Column
from expgof.reading.formats.layout import EmptyTableError
from expgof.reading.limits import check_columns, check_values
from expgof.reading.table import Table, unique_names

_KEPT = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_duration, pa.types.is_timestamp)


def check_zone(name: str | None, kind: Arrow) -> None:
    """Arrow stores any text as a time zone, and fails only when a time is shown."""
    if pa.types.is_timestamp(kind) and kind.tz:
        try:
            pa.scalar(0, kind).as_py()
        except (pa.ArrowException, KeyError, ValueError):
            raise DataError.of("unknown_zone", column=name, zone=kind.tz) from None


def typed_table(names: Sequence[str], arrays: Sequence[Arrow]) -> Table:
    if not arrays or not len(arrays[0]):
        raise EmptyTableError.of("table_empty")
    # Row 1 is the header, as it would be in a spreadsheet.
    rows = np.arange(2, len(arrays[0]) + 2)
    pairs = list(zip(unique_names(list(names)), arrays, strict=True))
    for name, cells in pairs:
        check_zone(name, cells.type)
    return Table(tuple(Column(name, simplified(cells), rows) for name, cells in pairs))


def frame_table(frame: pd.DataFrame) -> Table:
    check_columns(frame.shape[1])
    check_values(len(frame))
    arrays = [_array(values) for _, values in frame.items()]
    if not all(isinstance(name, int) for name in frame):
        return typed_table([str(name) for name in frame], arrays)
    return replace(typed_table([""] * len(arrays), arrays), has_header=False)


def _array(values: "pd.Series[Any]") -> Arrow:
    try:
        return pa.array(values, from_pandas=True)
    except (pa.ArrowException, OverflowError):  # numbers and words in one column
        return pa.array(values.astype(object).map(str, na_action="ignore"), pa.string(), from_pandas=True)


def simplified(cells: Arrow) -> Arrow:
    """Keep numbers and times as they are, and make text of the rest."""
    if pa.types.is_dictionary(cells.type):
        cells = cells.cast(cells.type.value_type)
    if isinstance(cells, pa.ChunkedArray):
        cells = cells.combine_chunks()
    if pa.types.is_date(cells.type):
        return cells.cast(pa.timestamp("ms"))
    if pa.types.is_float16(cells.type):
        return cells.cast(pa.float32())
    if any(test(cells.type) for test in _KEPT):
        return cells
    try:
        return cells.cast(pa.string()).fill_null("")
    except pa.ArrowException:
        return pa.repeat("", len(cells))
