"""From a Parquet file to a table. Its own account of its size is checked before anything is unpacked."""

import pyarrow as pa
import pyarrow.compute as pc

from expgof.reading.column import Arrow
from expgof.reading.formats.frames import typed_table
from expgof.reading.formats.source import reporting_damage
from expgof.reading.limits import check_columns, check_unpacked_size, check_values
from expgof.reading.table import Table


def read_parquet(content: bytes) -> Table:
    with reporting_damage("Parquet file"):
        return typed_table(*_read_arrays(content))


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
    # In nanoseconds, which is the default, Spark's times past the year 2262 would wrap round with no error.
    file = pq.ParquetFile(pa.BufferReader(content), read_dictionary=names, coerce_int96_timestamp_unit="us")
    table = file.read(names, use_threads=False)
    table.validate(full=True)
    for column in table.columns:
        for chunk in column.chunks:
            if pa.types.is_dictionary(chunk.type) and _is_text(chunk.type.value_type):
                size += pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0
                check_unpacked_size(size)
    return table.column_names, table.columns


def _is_text(kind: Arrow) -> bool:
    return kind in (pa.string(), pa.large_string(), pa.binary(), pa.large_binary())
