"""From a column of cells to numbers. The decimal mark and the unit are decided for the column as a whole."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.display import name_rows
from expgof.core.errors import DataError
from expgof.reading.buffers import Arrow, contains, mask, side_by_side, translate
from expgof.reading.cells import INTERVAL
from expgof.reading.column import Column
from expgof.reading.messages import quote, spell
from expgof.reading.shapes import Shape, Shapes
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
_PART = 2**17
_PROBE = 200


@dataclass(frozen=True)
class Numbers:
    values: FloatArray
    marked: BoolArray | None = None
    """True where a value carries the "+" of censoring; None if none does."""
    unit: str | None = None
    resolution: float | None = None
    notes: tuple[str, ...] = ()


def check_decimal(decimal: str | None) -> None:
    if decimal not in (None, ".", ","):
        raise DataError(f'The decimal mark is "." or ",", not {quote(str(decimal))}.', "decimal")


def parse_numbers(column: Column, table: Table, decimal: str | None) -> Numbers:
    """Parse a column that has no missing cells."""
    if pa.types.is_integer(column.cells.type) or pa.types.is_float64(column.cells.type):
        return Numbers(floats(column.cells.to_numpy(zero_copy_only=False)))
    stored = column.stored if column.is_text else np.ones(len(column), np.bool_)
    decimal = decimal or table.decimal
    if (values := _parse_plain(column.text, stored, decimal)) is not None:
        return Numbers(values)
    found = Shapes(column, _match)
    if (bad := found.unmatched).any():
        raise not_numbers(column, bad)
    shapes = list(found)
    unit = _one_unit(column, shapes)
    marked, points, commas = np.zeros((3, len(column)), np.bool_)
    fits = {mark: np.zeros(len(column), np.bool_) for mark in _SPELLING}
    for shape in shapes:
        marked[shape.places] = bool(shape.word("mark") or shape.word("late"))
        points[shape.places], commas[shape.places] = (mark in shape.word("number") for mark in ".,")
        for mark, fit in fits.items():
            fit[shape.places] = _fits(shape, mark)
    typed = np.ones(len(column), np.bool_) if stored is None else ~stored
    fits = {mark: fit | ~typed for mark, fit in fits.items()}
    if (neither := ~fits["."] & ~fits[","]).any():
        raise not_numbers(column, neither)
    mark = decimal or ("." if fits["."].sum() >= fits[","].sum() else ",")
    if not decimal and fits["."].all() and fits[","].all():
        mark = _doubtful_mark(column, points & typed, commas & typed, typed, table)
    if not fits[mark].all():
        other = "comma" if mark == "." else "point"
        advice = f"The column is read with {quote(mark)} as its decimal mark, but these have a decimal {other}."
        raise column.refuse(~fits[mark], "odd number", f"{advice} Correct them, or set {spell('decimal')}.", "decimal")
    values = np.empty(len(column))
    for shape in shapes:
        values[shape.places] = _evaluate(shape, mark)
        if stored is not None and (own := stored[shape.places]).any():
            values[shape.places[own]] = _evaluate(shape, ".")[own]
    return Numbers(values, marked if marked.any() else None, unit)


def _match(shape: str) -> re.Match[str] | None:
    # Python's letters include ³ and ½.
    return _PARTS.fullmatch(shape) if len(shape) < 400 and not any(map(str.isnumeric, shape.replace("0", ""))) else None


def _fits(shape: Shape, mark: str) -> BoolArray | bool:
    """Whether each number can have this decimal mark. In 0,125 the comma cannot be separating thousands."""
    number = shape.word("number")
    if re.match(_SPELLING[mark], number):
        return True
    if not re.match(_SPELLING[mark], number.replace("0", "1")):
        return False
    leading: BoolArray = shape.letters("number", [number.index("0")])[:, 0] != ord("0")
    return leading


def _evaluate(shape: Shape, mark: str) -> FloatArray:
    number = shape.word("number")
    letters = shape.letters(
        "number", [place for place, sign in enumerate(number) if sign == mark or sign not in " '.,"]
    )
    letters[letters == ord(",")] = ord(".")
    edges = np.arange(len(letters) + 1, dtype=np.int32) * letters.shape[1]
    text = pa.StringArray.from_buffers(len(letters), pa.py_buffer(edges), pa.py_buffer(letters))
    return floats(text.cast(pa.float64()).to_numpy())


def not_numbers(column: Column, bad: BoolArray) -> DataError:
    cells = column.take(np.flatnonzero(bad)[:3]).strings()
    if all(len(cell) < 80 and INTERVAL.fullmatch(cell) for cell in cells):
        return column.refuse(bad, "interval", "Inspection intervals are not supported: give one time for each unit.")
    advice = "Correct each cell that is not a number, or write NA to leave it out."
    if any(cell.endswith("*") or cell.startswith(">") for cell in cells):
        advice += ' Mark a right-censored time with a plus, as in "34+".'
    elif any(cell.startswith("<") for cell in cells):
        advice += " Left-censored values are not supported."
    return column.refuse(bad, "unreadable cell", advice)


def _cast(text: Arrow) -> FloatArray | None:
    try:
        # A failing cast runs to the end all the same, so try a few cells first.
        text[:_PROBE].cast(pa.float64())
        parts = [text[start : start + _PART] for start in range(0, len(text) or 1, _PART)]
        return floats(np.concatenate(side_by_side(lambda part: part.cast(pa.float64()).to_numpy(), parts)))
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


def _one_unit(column: Column, shapes: list[Shape]) -> str | None:
    distinct: dict[str, int] = {}
    codes = np.zeros(len(column), np.int32)
    for shape in shapes:
        spelling = shape.word("before") + shape.word("unit")
        codes[shape.places] = distinct.setdefault(UNITS.get(spelling.lower().rstrip("."), spelling), len(distinct))
    usual = int(np.bincount(codes).argmax())
    unit, odd = list(distinct)[usual], codes != usual
    if not odd.any():
        return unit or None
    if not unit and not set(distinct) <= {"", *UNITS.values()}:
        raise not_numbers(column, odd)
    rest = f"the rest are in {quote(unit)}" if unit else "the rest have none"
    raise column.refuse(odd, "odd unit", f"These are mixed units, since {rest}. Give every value in the same unit.")


def _doubtful_mark(column: Column, points: BoolArray, commas: BoolArray, typed: BoolArray, table: Table) -> str:
    """For a column of nothing but whole numbers and the likes of 1.234 and 1,234."""
    if not (points | commas).any():
        return "."
    if hint := _mark_of_other_columns(table, column.name):
        return hint
    whole = np.mean(~points & ~commas & typed)
    if not commas.any() and (table.delimiter == "," or (table.delimiter != ";" and whole < 0.2)):
        return "."
    if not points.any() and table.delimiter == ";" and whole == 0:
        return ","
    place = int(np.argmax(points | commas))
    raise DataError(
        f"In column {quote(column.name)}, the mark in {quote(column.text[place].as_py())} "
        f"({name_rows([int(column.rows[place])])}) could be a decimal mark or a thousands separator. Name the decimal "
        f"mark with {spell('decimal', '.')} or {spell('decimal', ',')}.",
        "decimal",
    )


def _mark_of_other_columns(table: Table, name: str) -> str | None:
    marks = set()
    for other in table.cells[:50]:
        other = other.sample()
        if other.name == name or not other.is_text or other.stored is not None:
            continue
        text = other.take(~other.missing).text
        fits = [mark for mark, form in _SPELLING.items() if mask(pc.match_substring_regex(text, form)).all()]
        if len(fits) == 1:
            marks.update(fits)
    return marks.pop() if len(marks) == 1 else None
