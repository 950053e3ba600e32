"""From a grid to a table: the header is found, and what is not data is left out and noted."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from expgof.core.arrays import BoolArray, IntArray
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.cells.kinds import is_comment, is_value, kind_of
from expgof.reading.column import Column, contains, mask, unpack
from expgof.reading.formats.delimiter import is_counter
from expgof.reading.formats.header import Head, Heading
from expgof.reading.table import Grid, Table, unique_names
from expgof.reading.words import SUMMARY, UNITS, fold

_HEAD_ROWS = 150
_HEAD_CELLS = 50_000
_SURE_SUMMARY = re.compile(r"(grand )?(tot|sum|mean|aver|gesamt|mittel)", re.IGNORECASE)
_FOOTNOTE = re.compile(
    r"\(?\d+ rows?( affected| selected)?\)?\.?|(source|notes?|quelle|name|dtype) ?:.*|[-=_+|]{3,}", re.IGNORECASE
)
_PAGE = re.compile(
    r"[- ]*(page|seite|p[aá]gina|strona|стр\.?) ?0( ?(of|von|de|sur|z|из|/) ?0)?[- ]*|- 0 -", re.IGNORECASE
)


class EmptyTableError(DataError):
    """A sheet with nothing to read, which a search for the data may pass over."""


def lay_out(grid: Grid, header: bool | None) -> Table:
    blank = _blank_rows(grid.columns) if grid.columns else np.ones(0, np.bool_)
    used = np.flatnonzero(~blank)
    if not len(used):
        raise EmptyTableError.of("table_empty")
    first = used[: max(12, min(_HEAD_ROWS, _HEAD_CELLS // len(grid.columns)))]
    numbers = grid.columns[0].rows
    head = Head(_cells(grid, first), numbers[first].tolist())
    heading = head.find(header)
    notes: list[str] = []
    if skipped := (heading.start if heading.names is None else heading.names):
        notes.append(Note("text_above_table", rows=head.numbers[:skipped]))
    body = _without_page_headers(grid, used[heading.start :], head, heading, notes)
    body = _without_footer(grid, _without_comments(grid, body, head, notes), notes)
    if not len(body):
        raise EmptyTableError.of("header_only")
    names = _names(grid, head, heading, first, body)
    units = head.rows[heading.units] if heading.units is not None else [""] * len(names)
    which = slice(int(body[0]), int(body[-1]) + 1) if body[-1] - body[0] + 1 == len(body) else body
    kept = []
    for column, name, unit in zip(grid.columns, names, units, strict=True):
        column = column.take(which)
        if name or not _blank_rows([column.sample()]).all() or not _blank_rows([column]).all():
            unit = unit.strip("()[] ")
            kept.append((replace(column, unit=UNITS.get(fold(unit), unit if unit != "-" else "") or None), name))
    if len(kept) == 1:
        empty = body[0] + np.flatnonzero(blank[body[0] : body[-1]])
        if len(empty):
            notes.append(Note("empty_rows", count=len(empty), rows=numbers[empty]))
    names = unique_names([name for _, name in kept])
    columns = tuple(replace(column, name=name) for (column, _), name in zip(kept, names, strict=True))
    return Table(columns, notes=tuple(notes), has_header=heading.names is not None, delimiter=grid.delimiter)


def _cells(grid: Grid, places: IntArray) -> list[list[str]]:
    return [list(row) for row in zip(*(column.take(places).strings() for column in grid.columns), strict=True)]


def _blank_rows(columns: list[Column]) -> BoolArray:
    _, edges = unpack(columns[0].text)
    blank: BoolArray = edges[1:] == edges[:-1]
    for column in columns[1:]:
        if not blank.any():
            break
        blank[blank] = _blank_rows([column.take(blank)])
    return blank


def _without_page_headers(grid: Grid, body: IntArray, head: Head, heading: Heading, notes: list[str]) -> IntArray:
    """A printed report repeats its header on each page, with its titles and a page number around it."""
    if heading.names is None or not head.valued:
        return body
    names = head.rows[heading.names]
    repeats = np.flatnonzero(mask(pc.equal(grid.columns[head.valued[0]].text, names[head.valued[0]]))[body])
    repeats = repeats[np.array([row == names for row in _cells(grid, body[repeats])], np.bool_)]
    if not len(repeats):
        return body

    def outline(row: list[str]) -> str:
        return re.sub(r"\d+", "0", " ".join(filter(None, row)))

    titles = {outline(row) for row in head.rows[: heading.start]}
    near = np.unique(np.clip(np.r_[repeats, len(body)][:, None] + np.arange(-heading.start - 2, 4), 0, len(body) - 1))
    lines = map(outline, _cells(grid, body[near]))
    near = near[[(line in titles and not is_value(line)) or bool(_PAGE.fullmatch(line)) for line in lines]]
    notes.append(Note("repeated_headers", rows=grid.columns[0].rows[body[near]]))
    return np.delete(body, near)


def _without_comments(grid: Grid, body: IntArray, head: Head, notes: list[str]) -> IntArray:
    text = grid.columns[0].text
    if not head.has_comments or not contains(text, b"#"):
        return body
    marked = body[mask(pc.starts_with(text, "#"))[body]]
    cells = grid.columns[0].take(marked).strings()
    # "#A1, 12.5" is a label and its value; "# 12.5, F" is a row that was commented out.
    marked = marked[np.array([is_comment(cell) and (0 in head.valued or " " in cell) for cell in cells], np.bool_)]
    if len(marked):
        notes.append(Note("comments_skipped", count=len(marked), rows=grid.columns[0].rows[marked]))
    return body[~np.isin(body, marked)] if len(marked) else body


def _without_footer(grid: Grid, body: IntArray, notes: list[str]) -> IntArray:
    """Drop the totals and footnotes under the data."""
    last = _cells(grid, body[-12:])
    has_totals = any(_SURE_SUMMARY.match(cell) and _is_label(cell) for row in last for cell in row)
    end = len(body)
    found: list[str] = []
    for row in reversed(last):
        filled = [cell for cell in row if cell]
        label = next(filter(_is_label, row), None)
        number = grid.columns[0].rows[body[end - 1]]
        if label and _is_summary(grid, body[: end - 1], row, label, has_totals):
            found.append(Note("summary_row", row=int(number), label=label))
        elif _FOOTNOTE.fullmatch(filled[0]) and (grid.delimiter == " " or not any(map(is_value, filled[1:]))):
            found.append(Note("text_under_table", row=int(number)))
        else:
            break
        end -= 1
    notes.extend(reversed(found))
    return body[:end]


def _is_label(cell: str) -> bool:
    return len(cell) < 80 and bool(SUMMARY.fullmatch(cell))


def _is_summary(grid: Grid, above: IntArray, row: list[str], label: str, has_totals: bool) -> bool:
    """A label that also occurs higher up is a group or a unit, and a lone "Max" may be a name."""

    def occurs(cell: str) -> bool:
        return bool(mask(pc.equal(grid.columns[row.index(cell)].text, cell))[above].any())

    if occurs(label):
        return False
    if _SURE_SUMMARY.match(label):
        return True
    if label != next(filter(None, row)):
        return False
    if has_totals or label.lower() not in ("min", "max", "n", "sd", "std"):
        return True
    return any(occurs(cell) for cell in row[:50] if is_value(cell))


def _names(grid: Grid, head: Head, heading: Heading, first: IntArray, body: IntArray) -> list[str]:
    """The header's cells, each over its own column. Rows with too many fields would shift values, and are refused."""
    names = [""] * len(grid.columns) if heading.names is None else list(head.rows[heading.names])
    if names[0].startswith("# ") and not names[0].startswith("# of"):
        names[0] = names[0][2:]
    if grid.widths is None:
        return names
    widths = grid.widths[body]
    width = int(np.median(widths[:1000]))
    if heading.names is not None:
        named = int(grid.widths[first[heading.names]])
        if named + 1 == width and _has_row_names(grid, body, width):
            return ["row", *names[:-1]]
        if grid.delimiter == " " and named > width:
            # Names with spaces in them cannot be matched to their columns.
            names = [""] * len(names)
        else:
            width = named
    beyond = [column.take(body) for column in grid.columns[width:]]
    odd = ~_blank_rows(beyond) if beyond else np.zeros(len(body), np.bool_)
    if grid.delimiter == " ":
        odd |= widths < width
    if odd.any():
        raise DataError.of("uneven_rows", "delimiter", width=width, rows=grid.columns[0].rows[body[odd]])
    return names


def _has_row_names(grid: Grid, body: IntArray, width: int) -> bool:
    """R writes no name over its row names, but a decimal comma also makes one field too many."""
    labels = grid.columns[0].take(body[:200]).strings()
    if len(set(labels)) < len(labels) or any(kind_of(label) == "stamp" for label in labels):
        return False
    if grid.delimiter != ",":
        return all(label.isdigit() for label in labels) or not any(map(is_value, labels))
    return grid.quotes_labels or (width == 2 and is_counter(labels))
