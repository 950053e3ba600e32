"""From the bytes of a text file to a table."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.formats.block import is_block, read_block, read_vector
from expgof.reading.formats.delimited import read_grid
from expgof.reading.formats.delimiter import ONE_COLUMN, detect_delimiter, first_lines, named_delimiter
from expgof.reading.formats.encoding import decode
from expgof.reading.formats.json_records import is_json, read_json
from expgof.reading.formats.layout import lay_out
from expgof.reading.limits import ROWS_AROUND_DATA, check_values
from expgof.reading.table import Table

_SEP_LINE = re.compile(rb'"?sep=([^\w\n"\x80-\xff])"?[^\w\n]*\n', re.IGNORECASE)


def _count_lines(text: bytes) -> int:
    """Several times as fast as ``bytes.count``."""
    codes = np.frombuffer(text, np.uint8)
    return sum(int(np.count_nonzero(codes[i : i + 2**17] == 10)) for i in range(0, len(codes), 2**17))


def read_text(
    content: bytes,
    *,
    decimal: str | None,
    header: bool | None,
    delimiter: str | None,
    encoding: str | None,
    skip_rows: int,
    typed: Sequence[str],
) -> Table:
    text, notes = decode(content, encoding, typed)
    if is_json(text):
        return replace(read_json(text), notes=tuple(notes))
    n_lines = _count_lines(text)
    check_values(n_lines, spare=ROWS_AROUND_DATA)
    if b"`" in text:
        text = re.sub(rb"(?m)^```\w*[ \t\r]*$", b"", text)
    delimiter = named_delimiter(delimiter) if delimiter else None
    if declared := _SEP_LINE.match(text):
        # A spreadsheet hides this line, so it does not count as a row.
        text, delimiter = text[declared.end() :] or b"\n", delimiter or declared[1].decode()
    if skip_rows >= n_lines:
        raise DataError.of("all_rows_skipped", "skip_rows", count=n_lines)
    if skip_rows:
        # Emptied and not cut, so that the other rows keep their numbers.
        text = b"\n" * skip_rows + text.split(b"\n", skip_rows)[-1]
    table = read_vector(text)
    if table is None:
        lines = first_lines(text)
        chosen = delimiter or detect_delimiter(lines, decimal)
        if (header is None or len(lines.body) == 1) and is_block(lines, chosen):
            table = read_block(text, lines, chosen, decimal)
        else:
            table = lay_out(read_grid(text, chosen, n_lines), header)
        guessed = chosen == ONE_COLUMN and not (delimiter or decimal or table.has_header)
        if guessed and all(re.fullmatch(r"\d+,\d+", line) for line in lines.body):
            notes.append(Note("one_number_a_line", "delimiter"))
    return replace(table, notes=(*notes, *table.notes))
