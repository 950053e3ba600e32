"""How much the reader takes, and the refusals that name each limit."""

from expgof.core.data import MAX_VALUES
from expgof.core.errors import DataError

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 2**30
MAX_COLUMNS = 10_000
ROWS_AROUND_DATA = 1_000
"""Room for titles, a header and totals, so that a sample of exactly MAX_VALUES still reads."""


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise DataError.of("file_too_large")


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise DataError.of("unpacks_too_large")


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise DataError.of("too_many_columns", limit=MAX_COLUMNS)


def check_values(count: float, spare: int = 0) -> None:
    if count > MAX_VALUES + spare:
        raise DataError.of("table_too_long")


def check_area(rows: int, columns: int, filled: int) -> None:
    """Refuse a table that is too large, or so sparse that its empty cells would fill the memory."""
    check_columns(columns)
    check_values(rows, spare=ROWS_AROUND_DATA)
    if rows * columns > max(MAX_VALUES, 4 * filled):
        raise DataError.of("table_too_sparse", height=rows, width=columns)
