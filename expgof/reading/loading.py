"""From a file in any format to a table."""

from collections.abc import Sequence
from dataclasses import replace

from expgof.core.checks import check_count
from expgof.core.data import MAX_VALUES, MIN_VALUES
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.cells.numbers import check_decimal
from expgof.reading.choosing.suggestions import suggest
from expgof.reading.formats.archive import unpacked
from expgof.reading.formats.layout import EmptyTableError
from expgof.reading.formats.packages import Workspace, read_dataset
from expgof.reading.formats.parquet import read_parquet
from expgof.reading.formats.source import Format, Source, detect_format, read_bytes
from expgof.reading.formats.text import read_text
from expgof.reading.formats.workbook import Workbook
from expgof.reading.table import Table
from expgof.reading.words import fold


def load_table(
    source: Source,
    *,
    name: str | None = None,
    sheet: str | int | None = None,
    skip_rows: int | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    typed: Sequence[str] = (),
) -> Table:
    """Split a file into named columns, without parsing them. ``typed`` holds names that the user expects in it."""
    check_decimal(decimal)
    skip = check_count("skip_rows", skip_rows or 0, 0, MAX_VALUES)
    content, own_name = read_bytes(source)
    content = unpacked(content)
    kind = detect_format(content)
    if skip and kind not in ("text", "workbook"):
        raise DataError.of("nothing_to_skip", "skip_rows")
    if book := _book(content, kind, header, skip):
        table = _first_with_data(book) if sheet is None else _read_sheet(book, _find_sheet(book.names, str(sheet)))
    elif sheet is not None:
        raise DataError.of("no_sheets", "sheet")
    elif kind == "text":
        table = read_text(
            content, decimal=decimal, header=header, delimiter=delimiter, encoding=encoding, skip_rows=skip, typed=typed
        )
    else:
        table = read_parquet(content) if kind == "parquet" else read_dataset(content, kind)
    return replace(table, name=name or own_name, decimal=decimal)


def sheet_names(source: Source) -> list[str]:
    """The sheets of a workbook, or the tables in an R or MATLAB file; none for any other file."""
    content = unpacked(read_bytes(source)[0])
    book = _book(content, detect_format(content))
    return book.names if book else []


def _book(content: bytes, kind: Format, header: bool | None = None, skip: int = 0) -> Workbook | Workspace | None:
    if kind == "workbook":
        return Workbook(content, header, skip)
    return Workspace(content, kind) if kind in ("R", "MATLAB") else None


def _read_sheet(book: Workbook | Workspace, name: str) -> Table:
    return replace(book.read(name), sheets=tuple(book.names), sheet=name)


def _find_sheet(names: list[str], sheet: str) -> str:
    found = (
        [name for name in names if name == sheet]
        or [name for name in names if fold(name) == fold(sheet)]
        or [name for place, name in enumerate(names, 1) if str(place) == sheet]
    )
    if not found:
        raise DataError.of("no_such_sheet", "sheet", name=sheet, names=names)
    return found[0]


def _first_with_data(book: Workbook | Workspace) -> Table:
    tables, errors = [], []
    for name in book.visible or book.names:
        try:
            table = _read_sheet(book, name)
        except EmptyTableError as error:
            errors.append(error)
            continue
        tables.append(table)
        if table.n_rows >= MIN_VALUES and suggest(table).values:
            break
    else:
        if not tables:
            raise errors[0] if errors else DataError.of("table_empty")
        table = max(tables, key=lambda table: table.n_rows)
    if others := [name for name in book.names if name != table.sheet]:
        return replace(table, notes=(Note("sheet_chosen", "sheet", name=table.sheet, names=others), *table.notes))
    return table
