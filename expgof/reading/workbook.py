"""From an Excel or OpenDocument workbook to a table."""

import datetime as dt
import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa

from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.reading.column import Column
from expgof.reading.compound import check_xls
from expgof.reading.layout import EmptyTableError, lay_out
from expgof.reading.messages import quote, quote_all, spell
from expgof.reading.packed import Package
from expgof.reading.roles import suggest
from expgof.reading.source import FORMATS, ZIP
from expgof.reading.table import Grid, Table
from expgof.reading.words import fold


class Workbook:
    def __init__(self, content: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        with _reporting_damage():
            self._package = Package(content) if content.startswith(ZIP) else None
            if self._package is None:
                check_xls(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self._visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def read(self, sheet: str | int | None, header: bool | None) -> Table:
        """The named sheet, or else the first visible one that holds data."""
        if sheet is not None:
            return self._read_sheet(self._find(str(sheet)), header)
        tables, errors = [], []
        for name in self._visible or self.names:
            try:
                table = self._read_sheet(name, header)
            except EmptyTableError as error:
                errors.append(error)
                continue
            tables.append(table)
            if table.n_rows >= MIN_VALUES and suggest(table).values:
                break
        else:
            if not tables:
                raise errors[0] if errors else DataError("The workbook is empty.")
            table = max(tables, key=lambda table: table.n_rows)
        if others := [name for name in self.names if name != table.sheet]:
            note = f"Read sheet {quote(str(table.sheet))}. For {quote_all(others, 'or')}, set {spell('sheet')}."
            table = replace(table, notes=(note, *table.notes))
        return table

    def _find(self, sheet: str) -> str:
        found = (
            [name for name in self.names if name == sheet]
            or [name for name in self.names if fold(name) == fold(sheet)]
            or [name for place, name in enumerate(self.names, 1) if str(place) == sheet]
        )
        if not found:
            raise DataError(
                f"There is no sheet {quote(sheet)}. Choose from {quote_all(self.names)} with {spell('sheet')}.", "sheet"
            )
        return found[0]

    def _read_sheet(self, name: str, header: bool | None) -> Table:
        with _reporting_damage():
            if self._package:
                self._package.check_sheet(name)
            grid = _grid(self._book.get_sheet_by_name(name))
        return replace(lay_out(grid, header), sheets=tuple(self.names), sheet=name)


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except (DataError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in the Rust library is not an Exception
        if "password" in str(error).lower():
            raise DataError("The workbook is protected by a password. Save a copy without one.") from None
        raise DataError(f"The file is a damaged workbook, or another kind of document or archive. {FORMATS}") from None


def _grid(sheet: Any) -> Grid:
    if sheet.start is None:
        return Grid([])
    # Rows come from the top of the sheet, empty ones included.
    records = sheet.iter_rows()
    texts: list[list[Any]] = [[] for _ in range(sheet.width)]
    stored: list[list[Any]] = [[] for _ in range(sheet.width)]
    size = 0
    while batch := list(islice(records, 1 + 200_000 // sheet.width)):
        size += len(batch)
        for place, cells in enumerate(zip(*(record[-sheet.width :] for record in batch), strict=True)):
            texts[place].append(pa.array([cell if type(cell) is str else _text(cell) for cell in cells], pa.string()))
            stored[place].append(np.array([type(cell) in (float, int) for cell in cells]))
    rows = np.arange(sheet.end[0] + 2 - size, sheet.end[0] + 2)
    pairs = zip(texts, stored, strict=True)
    return Grid([Column("", pa.concat_arrays(text), rows, np.concatenate(flags)) for text, flags in pairs])


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    # Excel shows a duration of a day or more, in a format meant for clocks, as a date early in 1900.
    if isinstance(cell, dt.date) and cell < type(cell)(1900, 3, 1) and cell.year >= 1899:
        moment = cell if isinstance(cell, dt.datetime) else dt.datetime.combine(cell, dt.time())
        cell = moment - dt.datetime(1899, 12, 31)
    if isinstance(cell, dt.timedelta):
        seconds, milliseconds = divmod(round(abs(cell.total_seconds()) * 1000), 1000)
        clock = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        return f"{'-' if cell.days < 0 else ''}{clock}{f'.{milliseconds:03}' if milliseconds else ''}"
    return str(cell)
