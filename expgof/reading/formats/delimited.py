"""Splitting delimited text into a grid: by Arrow where the rows are regular, by the csv module where not."""

import csv
import io
import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from expgof.core.arrays import IntArray
from expgof.core.errors import DataError
from expgof.reading.column import Arrow, Column
from expgof.reading.limits import MAX_COLUMNS, check_area, check_columns
from expgof.reading.table import Grid

Piece = tuple[list[list[Arrow]], IntArray]
"""The columns of some rows, each in chunks, and the number of fields on each row."""
_FIRST_PIECE = 2**12
_PIECE = 2**22


def read_grid(text: bytes, delimiter: str, n_lines: int) -> Grid:
    if delimiter == " ":
        text = _single_spaced(text)
    pieces: list[Piece] = []
    n_rows = width = 0
    for piece in _cut(text):
        _check_width(piece, delimiter)
        expected = int(np.median(pieces[-1][1][-9:])) if pieces else 0
        columns, widths = _split_regular(piece, delimiter, expected) or _split_ragged(piece, delimiter, n_rows)
        pieces.append((columns, widths))
        n_rows += len(widths)
        width = max(width, len(columns))
        check_area(n_lines if n_rows < n_lines / 2 else n_rows, width, len(text))
    rows = np.arange(1, n_rows + 1)
    joined = [
        pa.concat_arrays(
            [
                chunk
                for cells, size in pieces
                for chunk in (cells[place] if place < len(cells) else [pa.repeat("", len(size))])
            ]
        )
        for place in range(width)
    ]
    widths = np.concatenate([size for _, size in pieces])
    quotes_labels = text.startswith(b'"', text.rfind(b"\n", 0, len(text) - 3) + 1)
    return Grid([Column("", cells, rows) for cells in joined], delimiter, widths, quotes_labels)


def _single_spaced(text: bytes) -> bytes:
    text = text.replace(b"\t", b" ")
    while b"  " in text:
        text = text.replace(b"  ", b" ")
    text = text.replace(b"\n ", b"\n").replace(b" \n", b"\n").removeprefix(b" ")
    if b"#" in text:
        # NumPy writes its header as a comment; any other comment would be split into fields.
        header = re.match(rb"(?:#[^\n]*\n|\n){0,200}?(#) [^\n\d]*\n(?=[-\d])", text)
        if header:
            text = text[: header.start(1)] + text[header.end(1) + 1 :]
        text = re.sub(rb"(?m)^#+(?: [^\n]*)?$", b"", text)
    # A unit in brackets belongs to the name before it.
    return re.sub(rb"(?<=[A-Za-z]) (?=[(\[])", "\u00a0".encode(), text[:_FIRST_PIECE]) + text[_FIRST_PIECE:]


def _cut(text: bytes) -> Iterator[bytes]:
    """Whole rows at a time. The first piece is small, so that its titles do not slow many rows down."""
    start, size = 0, _FIRST_PIECE
    while start < len(text):
        end = text.find(b"\n", start + size) + 1 or len(text)
        if text.find(b'"', start, end) >= 0 and text.count(b'"', start, end) % 2:
            end = _end_of_quoted_cell(text, end)
        yield text[start:end]
        start, size = end, max(_PIECE, 200 * (end - text.rfind(b"\n", 0, end - 1)))


def _end_of_quoted_cell(text: bytes, start: int) -> int:
    end = start
    for _ in range(1000):
        after = text.find(b"\n", end) + 1
        if not after:
            break
        if text.count(b'"', end, after) % 2:
            return after
        end = after
    return start


def _check_width(piece: bytes, delimiter: str) -> None:
    """Refuse an overlong row before it is split. Such a row always holds a long stretch with no line end."""
    for probe in range(0, len(piece), MAX_COLUMNS // 2):
        if piece.find(b"\n", probe, probe + MAX_COLUMNS // 2) < 0:
            break
    else:
        return
    for line in io.BytesIO(piece):
        marks = line.count(delimiter.encode())
        if marks >= MAX_COLUMNS and (b'"' not in line or marks > 100 * MAX_COLUMNS):
            check_columns(marks + 1)


def _split_regular(piece: bytes, delimiter: str, width: int) -> Piece | None:
    quoted = b'"' in piece
    if delimiter.encode() not in piece:
        width = 1
    if not width or (quoted and delimiter != " " and f'{delimiter} "'.encode() in piece):
        return None
    names = [str(place) for place in range(width)]
    try:
        table = pa.csv.read_csv(
            pa.BufferReader(piece),
            pa.csv.ReadOptions(column_names=names, block_size=2**20),
            pa.csv.ParseOptions(delimiter=delimiter, quote_char=quoted and '"', ignore_empty_lines=False),
            pa.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowException:
        return None
    if quoted and (table.num_rows != piece.count(b"\n") or piece.count(b'"') % 2):
        return None
    return [column.chunks for column in table.columns], np.full(table.num_rows, width, np.int16)


def _split_ragged(piece: bytes, delimiter: str, rows_before: int) -> Piece:
    records = _records(piece.decode(), delimiter, rows_before)
    widths = np.fromiter(map(len, records), np.int64, len(records))
    check_area(len(records), int(widths.max()), len(piece))
    fields = pa.array([field for record in records for field in record] + [""], pa.string())
    starts = np.cumsum(widths) - widths
    columns = [
        [pc.take(fields, np.where(place < widths, starts + place, len(fields) - 1))] for place in range(widths.max())
    ]
    return columns, widths.astype(np.int16)


def _records(text: str, delimiter: str, rows_before: int) -> list[list[str]]:
    """A stray quote is forgiven only where it swallows no rows."""
    records: list[list[str]] = []
    lines = io.StringIO(text, newline="\n").readlines()
    start = 0
    while start < len(lines):
        rest = (lines[place] for place in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        done = 0
        try:
            for record in reader:
                records.append(record)
                done = reader.line_num
            break
        except csv.Error:
            line = lines[start + done]
            if line.count('"') % 2 or len(line) > csv.field_size_limit():
                raise DataError.of("unclosed_quote", row=rows_before + len(records) + 1) from None
            records.append(next(csv.reader([line[:-1]], delimiter=delimiter, skipinitialspace=True)))
            start += done + 1
    return records
