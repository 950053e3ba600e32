"""Choosing rows by conditions such as "mag>=4.4". A condition is parsed, and never evaluated."""

import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa

from expgof.core.arrays import BoolArray
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.cells.dates import DAY, parse_date, parse_dates
from expgof.reading.cells.durations import parse_durations
from expgof.reading.cells.flags import key
from expgof.reading.cells.kinds import kind_of
from expgof.reading.cells.numbers import parse_numbers
from expgof.reading.cells.quantities import column_kind, unit_of
from expgof.reading.choosing.split_dates import joined
from expgof.reading.column import Column
from expgof.reading.table import Table
from expgof.reading.words import fold

_COMPARE: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_SPELLINGS = {"==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "=<": "<=", "≥": ">=", "=>": ">="}
_SIGN = re.compile(r"<=|>=|!=|==|<>|=<|=>|[=<>≠≤≥]")
_LONGEST = 1000


@dataclass(frozen=True)
class Condition:
    text: str
    column: str
    sign: str
    value: str


def parse_conditions(table: Table, texts: Sequence[object]) -> list[Condition]:
    """Each text is one condition, or several joined by "and"."""
    found = []
    for text in map(str, texts):
        parts = re.split(r"(?i)\s(?:and|&&?)\s", text[: _LONGEST + 1])
        several = len(text) <= _LONGEST and all(_SIGN.search(part) for part in parts)
        found += [_parse(table, part.strip()) for part in (parts if several else [text])]
    return found


def _parse(table: Table, text: str) -> Condition:
    signs = list(_SIGN.finditer(text)) if len(text) <= _LONGEST else []
    names = set(map(fold, table.columns))
    # A column's name may itself hold a sign.
    sign = next((sign for sign in signs if fold(_unquoted(text[: sign.start()])) in names), signs[0] if signs else None)
    if sign is None or not (name := text[: sign.start()].strip()) or not (value := text[sign.end() :].strip()):
        raise DataError.of("bad_condition", "where", text=text)
    if re.search(r"(?i)\s(or|\|\|?)\s.*[=<>]", value) and value == _unquoted(value):
        raise DataError.of("bad_condition", "where", text=text)
    return Condition(
        text, table.find(_unquoted(name), "where").name, _SPELLINGS.get(sign[0], sign[0]), _unquoted(value)
    )


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] + text[-1] in ('""', "''", "``", "“”") else text


def choose_rows(table: Table, conditions: Sequence[Condition], dayfirst: bool | None) -> Table:
    """The rows that meet every condition. An empty cell meets only "!=" and "=NA"."""
    if not conditions:
        return table
    before, blank = table.n_rows, 0
    for condition in conditions:
        column = table.find(condition.column)
        if kind_of(condition.value) == "stamp" and (len(condition.value) > 8 or not condition.value.isdigit()):
            column = joined(table, column)
        meets = _meets(column, condition, table, dayfirst)
        if not meets.any():
            cells = list(dict.fromkeys(column.take(~column.missing).sample(50).strings()))[:6]
            raise DataError.of(
                "no_rows_left",
                "where",
                text=condition.text,
                column=column.name,
                cells=cells,
                later=table.n_rows < before,
            )
        blank += int(np.sum(column.missing & ~meets))
        table = table.take(meets)
    texts = [condition.text for condition in conditions]
    note = Note("rows_chosen", "where", kept=table.n_rows, left=before - table.n_rows, blank=blank, conditions=texts)
    return replace(table, notes=(*table.notes, note))


def _meets(column: Column, condition: Condition, table: Table, dayfirst: bool | None) -> BoolArray:
    compare, present = _COMPARE[condition.sign], column.take(~column.missing)
    equality = condition.sign in ("=", "!=")
    if equality and kind_of(condition.value) == "missing":
        return np.asarray(
            compare(column.missing if condition.value in ("", "NA") else _labels(column, condition), True)
        )
    meets = np.full(len(column), condition.sign == "!=")
    kind = column_kind(present)
    try:
        if kind == "stamp":
            meets[~column.missing] = _compare_dates(present, condition, table, dayfirst)
        elif kind != "missing" and (kind != "text" or (not equality and kind_of(condition.value) != "text")):
            meets[~column.missing] = _compare_amounts(present, condition, table, kind == "duration")
        else:
            meets[~column.missing] = _labels(present, condition, compare)
    except DataError:
        # Codes such as 12, 12A and 40-49 look like numbers, but are labels.
        if not equality or kind == "stamp" or not _labels(present, condition).any():
            raise
        meets[~column.missing] = _labels(present, condition, compare)
    return meets


def _labels(column: Column, condition: Condition, compare: Callable[[Any, Any], Any] = operator.eq) -> BoolArray:
    texts, places = column.levels()
    wanted = key(condition.value)
    return np.array([compare(key(text), wanted) for text in texts], np.bool_).take(places)


def _compare_amounts(column: Column, condition: Condition, table: Table, durations: bool) -> BoolArray:
    typed = Column(column.name, pa.array([condition.value]), np.zeros(1, np.int64))
    compare = _COMPARE[condition.sign]
    if durations:
        if kind_of(condition.value) != "duration":
            raise _unlike(condition, "duration")
        mine, theirs = (parse_durations(cells, unit_of(column)).ticks for cells in (column, typed))
        return np.asarray(compare(mine.counts * float(mine.length), theirs.counts * float(theirs.length)))
    numbers = parse_numbers(column, table)
    try:
        wanted = parse_numbers(typed, table)
    except DataError:
        try:
            wanted = parse_numbers(typed, Table((), decimal="."))
        except DataError:
            raise _unlike(condition, "number") from None
    if wanted.unit not in (None, numbers.unit or unit_of(column)):
        raise _unlike(condition, "number")
    return np.asarray(compare(numbers.values, wanted.values[0]))


def _compare_dates(column: Column, condition: Condition, table: Table, dayfirst: bool | None) -> BoolArray:
    dates = parse_dates(column, table, dayfirst)
    if (wanted := parse_date(condition.value, dates, table, dayfirst)) is None:
        raise _unlike(condition, "date")
    compare = _COMPARE[condition.sign]
    day, time = divmod(int(wanted.seconds[0] + wanted.east[0]), DAY)
    if not time and ":" not in condition.value:  # a bare date stands for its whole day
        return np.asarray(compare((dates.seconds + dates.east) // DAY, day))
    later = dates.seconds - wanted.seconds
    return np.asarray(compare(np.where(later, later, dates.nanoseconds - wanted.nanoseconds), 0))


def _unlike(condition: Condition, kind: str) -> DataError:
    return DataError.of("condition_unlike_column", "where", column=condition.column, value=condition.value, kind=kind)
