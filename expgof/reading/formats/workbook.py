"""From an Excel or OpenDocument workbook to a table."""

import datetime as dt
import io
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa

from expgof.reading.column import Column
from expgof.reading.formats.layout import EmptyTableError, lay_out
from expgof.reading.formats.source import ZIP, reporting_damage
from expgof.reading.formats.xls_size import check_xls
from expgof.reading.formats.xlsx_size import ZippedWorkbook
from expgof.reading.table import Grid, Table


class Workbook:
    def __init__(self, content: bytes, header: bool | None = None, skip_rows: int = 0) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._header, self._skip_rows = header, skip_rows
        with reporting_damage("workbook"):
            self._zipped = ZippedWorkbook(content) if content.startswith(ZIP) else None
            if self._zipped is None:
                check_xls(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def read(self, name: str) -> Table:
        with reporting_damage("workbook"):
            if self._zipped:
                self._zipped.check_sheet(name)
            columns = _grid(self._book.get_sheet_by_name(name)).columns
        if columns and columns[0].rows[-1] <= self._skip_rows:
            raise EmptyTableError.of("all_rows_skipped", "skip_rows", count=int(columns[0].rows[-1]))
        return lay_out(Grid([column.take(column.rows > self._skip_rows) for column in columns]), self._header)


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
