"""From a column of cells to numbers. The decimal mark and the unit are decided for the column as a whole."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.errors import DataError
from expgof.reading.answers import answer
from expgof.reading.cells.patterns import Pattern, Patterns, translate
from expgof.reading.column import Arrow, Column, contains, in_halves, mask
from expgof.reading.table import Table
from expgof.reading.words import UNITS

_PARTS = re.compile(
    r"(?P<before>[$€£])? ?(?P<number>[+-]?(?:(?:\d(?:[\d.,' ]*\d)?\.?|[.,]\d+)(?:[eE][+-]?\d+)?|(?ai:inf(?:inity)?)))"
    r" ?(?P<mark>\+)? ?(?P<unit>[^\W\d_]+\.?|[%€])? ?(?P<late>\+)?"
)
_ENDING = r"(?:[eE][+-]?\d+)?$|^[+-]?(?i:inf)"
_SPELLING = {
    ".": r"^[+-]?(?:\d*|[1-9]\d{0,2}(?:(?:,\d\d)*(?:,\d{3})+|(?:[ ']\d{3})+))(?:\.\d*)?" + _ENDING,
    ",": r"^[+-]?(?:\d*|[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:[ ']\d{3})+))(?:,\d+)?" + _ENDING,
}
_PROBE = 200


@dataclass(frozen=True)
class Numbers:
    values: FloatArray
    marked: BoolArray | None = None
    """True where a value carries the "+" of censoring; None if none does."""
    unit: str | None = None
    resolution: float | None = None
    notes: tuple[str, ...] = ()
    upper: FloatArray | None = None
    """Where the cells are intervals, of which ``values`` are the lower ends."""


def check_decimal(decimal: str | None) -> None:
    if decimal not in (None, ".", ","):
        raise DataError.of("bad_decimal", "decimal", given=decimal)


def parse_numbers(column: Column, table: Table) -> Numbers:
    """Parse a column that has no missing cells."""
    if pa.types.is_integer(column.cells.type) or pa.types.is_float64(column.cells.type):
        return Numbers(floats(column.cells.to_numpy(zero_copy_only=False)))
    stored = column.stored if column.is_text else np.ones(len(column), np.bool_)
    decimal = table.decimal
    if (values := _parse_plain(column.text, stored, decimal)) is not None:
        return Numbers(values)
    found = Patterns(column, _match)
    if (bad := found.unmatched).any():
        raise column.refuse(bad, "cells_not_numbers")
    patterns = list(found)
    unit = _one_unit(column, patterns)
    marked, points, commas = np.zeros((3, len(column)), np.bool_)
    fits = {mark: np.zeros(len(column), np.bool_) for mark in _SPELLING}
    for pattern in patterns:
        marked[pattern.places] = bool(pattern.word("mark") or pattern.word("late"))
        points[pattern.places], commas[pattern.places] = (mark in pattern.word("number") for mark in ".,")
        for mark, fit in fits.items():
            fit[pattern.places] = _fits(pattern, mark)
    typed = np.ones(len(column), np.bool_) if stored is None else ~stored
    fits = {mark: fit | ~typed for mark, fit in fits.items()}
    if (neither := ~fits["."] & ~fits[","]).any():
        raise column.refuse(neither, "cells_not_numbers")
    mark = decimal or ("." if fits["."].sum() >= fits[","].sum() else ",")
    if not decimal and fits["."].all() and fits[","].all():
        mark = _doubtful_mark(column, points & typed, commas & typed, typed, table)
    if not fits[mark].all():
        raise column.refuse(~fits[mark], "other_decimal_mark", "decimal", mark=mark)
    values = np.empty(len(column))
    for pattern in patterns:
        values[pattern.places] = _evaluate(pattern, mark)
        if stored is not None and (own := stored[pattern.places]).any():
            values[pattern.places[own]] = _evaluate(pattern, ".")[own]
    return Numbers(values, marked if marked.any() else None, unit)


def _match(pattern: str) -> re.Match[str] | None:
    # Python's letters include ³ and ½.
    return (
        _PARTS.fullmatch(pattern)
        if len(pattern) < 400 and not any(map(str.isnumeric, pattern.replace("0", "")))
        else None
    )


def _fits(pattern: Pattern, mark: str) -> BoolArray | bool:
    """Whether each number can have this decimal mark. In 0,125 the comma cannot be separating thousands."""
    number = pattern.word("number")
    if re.match(_SPELLING[mark], number):
        return True
    if not re.match(_SPELLING[mark], number.replace("0", "1")):
        return False
    leading: BoolArray = pattern.letters("number", [number.index("0")])[:, 0] != ord("0")
    return leading


def _evaluate(pattern: Pattern, mark: str) -> FloatArray:
    number = pattern.word("number")
    letters = pattern.letters(
        "number", [place for place, sign in enumerate(number) if sign == mark or sign not in " '.,"]
    )
    letters[letters == ord(",")] = ord(".")
    edges = np.arange(len(letters) + 1, dtype=np.int32) * letters.shape[1]
    text = pa.StringArray.from_buffers(len(letters), pa.py_buffer(edges), pa.py_buffer(letters))
    return floats(text.cast(pa.float64()).to_numpy())


def _cast(text: Arrow) -> FloatArray | None:
    try:
        # A failing cast runs to the end all the same, so try a few cells first.
        text[:_PROBE].cast(pa.float64())
        return floats(in_halves(lambda half: half.cast(pa.float64()), text).to_numpy())
    except pa.ArrowInvalid:
        return None


def _parse_plain(text: Arrow, stored: BoolArray | None, decimal: str | None) -> FloatArray | None:
    """The quick way, for bare numbers whose first cells leave no doubt of the decimal mark."""
    if stored is not None and stored.all():
        return _cast(text)
    point, comma = contains(text, b"."), contains(text, b",")
    if point and comma:
        return None
    mark, other = (",", ".") if comma else (".", ",")
    if (point or comma) and decimal != mark:
        probe = text[:_PROBE] if stored is None else text.filter(~stored)[:_PROBE]
        if decimal or mask(pc.match_substring_regex(probe, _SPELLING[other])).all():
            return None
    return _cast(translate(text, b",", b".") if comma else text)


def _one_unit(column: Column, patterns: list[Pattern]) -> str | None:
    distinct: dict[str, int] = {}
    codes = np.zeros(len(column), np.int32)
    for pattern in patterns:
        spelling = pattern.word("before") + pattern.word("unit")
        codes[pattern.places] = distinct.setdefault(UNITS.get(spelling.lower().rstrip("."), spelling), len(distinct))
    usual = int(np.bincount(codes).argmax())
    unit, odd = list(distinct)[usual], codes != usual
    if not odd.any():
        return unit or None
    if not unit and not set(distinct) <= {"", *UNITS.values()}:
        raise column.refuse(odd, "cells_not_numbers")
    raise column.refuse(odd, "mixed_units", unit=unit)


def _doubtful_mark(column: Column, points: BoolArray, commas: BoolArray, typed: BoolArray, table: Table) -> str:
    """For a column of nothing but whole numbers and the likes of 1.234 and 1,234."""
    if not (points | commas).any():
        return "."
    if hint := _mark_of_table(table.whole or table):
        return hint
    whole = np.mean(~points & ~commas & typed)
    if not commas.any() and (table.delimiter == "," or (table.delimiter != ";" and whole < 0.2)):
        return "."
    if not points.any() and table.delimiter == ";" and whole == 0:
        return ","
    cell = column.text[int(np.argmax(points | commas))].as_py()
    answers = [
        answer("answer_decimal_mark", {"decimal": mark}, cell=cell, meant=cell.replace(other, "").replace(",", "."))
        for mark, other in ((".", ","), (",", "."))
    ]
    raise column.refuse(points | commas, "decimal_or_thousands", "decimal", answers=answers)


def _mark_of_table(table: Table) -> str | None:
    marks = set()
    for other in table.cells[:50]:
        other = other.sample()
        if not other.is_text or other.stored is not None:
            continue
        text = other.take(~other.missing).text
        fits = [mark for mark, form in _SPELLING.items() if mask(pc.match_substring_regex(text, form)).all()]
        if len(fits) == 1:
            marks.update(fits)
    return marks.pop() if len(marks) == 1 else None
