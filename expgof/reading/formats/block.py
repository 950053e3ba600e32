"""A bare block of numbers, as printed in a paper or typed in R or Python: one sample."""

import re
from itertools import accumulate, islice, zip_longest

import pyarrow as pa
import pyarrow.compute as pc

from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.answers import answer
from expgof.reading.cells.kinds import is_interval, kind_of, suffix_of
from expgof.reading.column import Column, mask
from expgof.reading.formats.delimiter import ONE_COLUMN, Lines, is_counter, is_flag, split
from expgof.reading.limits import check_values
from expgof.reading.table import Table
from expgof.reading.words import names_lifetime

_OPENING = re.compile(
    rb"(?:[ \t\r]*(?:#[^\n]*)?\n){0,200}[ \t>]*(?:(?P<name>[A-Za-z_][\w.]{0,80})[ \t]*(?:<-|=)\s*)?"
    rb"(?:(?:c|(?:\w{1,9}\.)?(?:array|Series))\(\s*\[?|[\[({])"
)
_CLOSING = re.compile(rb"(?:\]\s*\)|[\])}])[\s;]*")
_R_INDEX = re.compile(rb"^[ \t]*\[\d+\](?=[ \t]+\S)", re.MULTILINE)
_LOOSE = 4096
_PART = 2**20


def read_vector(text: bytes) -> Table | None:
    """Read `x <- c(1, 2, 3)`, `[1, 2, 3]` or R's printed `[1] 1 2 3`."""
    if re.match(rb"\s*\[1\][ \t]+\S", text):
        return _one_sample(_R_INDEX.sub(b"", text), "values", b"")
    opening = _OPENING.match(text)
    if not opening:
        return None
    inside = text[opening.end() :]
    end = min((place for mark in b"])}" if (place := inside.find(mark)) >= 0), default=-1)
    if end < 0 or not _CLOSING.fullmatch(inside, end):
        return None
    inside = re.sub(rb"#[^\n]*", b"", inside[:end]).translate(None, b"\"'")
    if b"L" in inside:
        inside = re.sub(rb"(?<=\d)L\b", b"", inside)
    name = (opening["name"] or b"values").decode()
    return _one_sample(b"\n" * opening[0].count(b"\n") + inside, name, b";" if b";" in inside else b",")


def is_block(lines: Lines, delimiter: str) -> bool:
    """Whether rows of numbers are one sample, and not the columns of a table."""
    if delimiter == ONE_COLUMN or not lines.body:
        return False
    rows = [split(line.rstrip(f"{delimiter} "), delimiter) for line in lines.body]
    cells = [cell for row in rows for cell in row][:_LOOSE]
    numbers = [cell for cell in cells if kind_of(cell.rstrip(",;.")) in ("number", "missing")]
    if "" in cells or len(numbers) < 0.8 * len(cells) or sum(bool(suffix_of(cell)) for cell in cells) > len(cells) / 5:
        return False
    if any(" " in cell or is_interval(cell) for cell in numbers):
        return False
    widths = [len(row) for row in rows]
    names = len(split(lines.header, delimiter)) if lines.above else 0
    if max(widths) == 1 or 2 * widths.count(1) > len(rows) + 1:
        return False
    if names > 1 and (names in (max(widths), widths[0]) or (delimiter != " " and max(widths) <= names + 2)):
        return delimiter == " " and len(rows) < MIN_VALUES and max(widths) > 3
    columns = [[cell for cell in column if cell is not None] for column in islice(zip_longest(*rows), 100)]
    if len(rows) < MIN_VALUES:
        return max(widths) > 2 or len(rows) < 3 or not (is_counter(columns[0]) or set(columns[1]) == {"0", "1"})
    if any(len(column) >= MIN_VALUES and (is_flag(column) or is_counter(column)) for column in columns):
        return False
    if len(set(widths)) > 1:
        # One odd row among many is a damaged table; a block is ragged throughout, or short only at its end.
        odd = len(widths) - 1 - max(widths[:-1].count(width) for width in set(widths))
        return (odd == 0 and widths[-1] < widths[0]) or odd >= len(rows) / 5
    typeset = delimiter == " " or (delimiter == "," and ", " in lines.body[0])
    typeset = typeset or all(line.endswith(",") for line in lines.body[:-1])
    return typeset and (widths[0] > 2 or names == 1) and len(rows) <= 100


def read_block(text: bytes, lines: Lines, delimiter: str, decimal: str | None) -> Table:
    body = b"\n" * lines.start + text.split(b"\n", lines.start)[-1]
    if b"#" in body:
        body = re.sub(rb"(?m)^[ \t]*# [^\n]*", b"", body)
    body = body.rstrip()
    # A list in running text ends with a full stop.
    body = body[:-1] if body[-1:] == b"." and body[-2:-1].isdigit() else body
    marks = delimiter.encode()
    if delimiter == "," and re.search(rb"\d, +\d", body) and re.search(rb"\d,\d", body):
        body, marks = _inner_commas(body, decimal)
    name = lines.header.strip("#: ") if names_lifetime(lines.header) else "values"
    if label := re.match(rb"\s*([A-Za-z][A-Za-z_ ()]{0,60}?) ?[:=,;\t]", body):
        text_of_label = label[1].decode()
        if kind_of(text_of_label) == "text":
            name, body = text_of_label, body[: label.start(1)] + body[label.end() :]
    notes: list[str] = [Note("text_above_block", row=lines.start + 1)] if lines.above else []
    if len(lines.body) >= MIN_VALUES:
        notes.append(Note("block_of_numbers", "header"))
    return _one_sample(body.replace(b'"', b" "), name, marks, notes)


def _inner_commas(body: bytes, decimal: str | None) -> tuple[bytes, bytes]:
    """In "1,048, 77, 12,5" some commas separate values and others may be part of them."""
    grouped = not re.search(rb"\d,(?!\d{3}(?!\d))\d|\.\d+,\d", body)
    if grouped or decimal == ",":
        return re.sub(rb",(?=\s|$)", b" ", body), b""
    if decimal == "." or b"." in body:
        return body, b","
    answers = [
        answer("answer_decimal_commas", {"decimal": ","}),
        answer("answer_several_numbers", {"decimal": "."}, mark="comma"),
    ]
    raise DataError.of("two_kinds_of_comma", "decimal", answers=answers)


def _one_sample(text: bytes, name: str, marks: bytes, notes: list[str] | None = None) -> Table:
    marks += b"\t\v\f\r"
    text = text.translate(bytes.maketrans(marks, b" " * len(marks)))
    for count in accumulate(len(text[start : start + _PART].split()) for start in range(0, len(text), _PART)):
        check_values(count, spare=len(text) // _PART)
    while b"  " in text:
        text = text.replace(b"  ", b" ")
    lines = pc.split_pattern(pa.array([text], pa.binary()).cast(pa.string()), "\n").flatten()
    words = pc.split_pattern(lines, " ")
    rows = pc.list_parent_indices(words).to_numpy() + 1
    cells = words.flatten()
    column = Column(name, cells, rows).take(mask(pc.not_equal(cells, "")))
    return Table((column,), notes=tuple(notes or ()), has_header=False, delimiter="," if b"," in marks else None)
