"""From a Parquet file to a table. Its own account of its size is checked before anything is unpacked."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from expgof.core.errors import DataError
from expgof.reading.buffers import Arrow
from expgof.reading.column import Column
from expgof.reading.limits import check_columns, check_unpacked_size, check_values
from expgof.reading.table import Table, unique_names


def read_parquet(content: bytes) -> Table:
    try:
        names, arrays = _read_arrays(content)
    except DataError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError):
        raise DataError("The Parquet file is damaged or cut short. Save it again.") from None
    if not arrays or not len(arrays[0]):
        raise DataError("The Parquet file is empty: it has no rows of plain values.")
    # Row 1 is the header, as it would be in a spreadsheet.
    rows = np.arange(2, len(arrays[0]) + 2)
    return Table(tuple(Column(name, cells, rows) for name, cells in zip(unique_names(names), arrays, strict=True)))


def _read_arrays(content: bytes) -> tuple[list[str], list[Arrow]]:
    import pyarrow.parquet as pq

    file = pq.ParquetFile(pa.BufferReader(content))
    about = file.metadata
    check_columns(about.num_columns)
    groups = [about.row_group(place) for place in range(about.num_row_groups)]
    n_rows = max(about.num_rows, sum(group.num_rows for group in groups))
    check_values(n_rows)
    size = 8 * n_rows * about.num_columns
    check_unpacked_size(max(size, sum(group.total_byte_size for group in groups)))
    names = list(dict.fromkeys(field.name for field in file.schema_arrow if not pa.types.is_nested(field.type)))
    # Text is read as a dictionary, since one long string may stand on every row.
    table = pq.ParquetFile(pa.BufferReader(content), read_dictionary=names).read(names, use_threads=False)
    table.validate(full=True)
    for column in table.columns:
        for chunk in column.chunks:
            if pa.types.is_dictionary(chunk.type) and _is_text(chunk.type.value_type):
                size += pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0
                check_unpacked_size(size)
    return table.column_names, [_simplify(column) for column in table.columns]


def _is_text(kind: Arrow) -> bool:
    return kind in (pa.string(), pa.large_string(), pa.binary(), pa.large_binary())


def _simplify(column: Arrow) -> Arrow:
    """Keep numbers and times as they are, and make text of the rest."""
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    cells, kind = column.combine_chunks(), column.type
    if pa.types.is_timestamp(kind):
        return cells.cast(pa.timestamp(kind.unit))
    if pa.types.is_date(kind):
        return cells.cast(pa.timestamp("ms"))
    if pa.types.is_float16(kind):
        return cells.cast(pa.float32())
    if any(
        test(kind) for test in (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_duration)
    ):
        return cells
    try:
        return cells.cast(pa.string()).fill_null("")
    except pa.ArrowException:
        return pa.repeat("", len(cells))
