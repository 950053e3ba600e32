"""From a column of cells to numbers. The decimal mark and the unit are decided for the column as a whole."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from expgof.arrays import BoolArray, FloatArray, floats
from expgof.errors import DataError, name_rows
from expgof.reading.buffers import Arrow, contains, mask, translate
from expgof.reading.cells import INTERVAL
from expgof.reading.column import Column, plain
from expgof.reading.messages import quote, spell
from expgof.reading.table import Table
from expgof.reading.words import UNITS

_PARTS = (
    r"^(?P<before>[$€£]?) ?(?P<number>[+-]?(?:(?:\d(?:[\d.,' ]*\d)?\.?|[.,]\d+)(?:[eE][+-]?\d+)?|(?i:inf(?:inity)?)))"
    r" ?(?P<mark>\+?) ?(?P<unit>\pL+\.?|[%€]|) ?(?P<late>\+?)$"
)
_ENDING = r"(?:[eE][+-]?\d+)?$|(?i:inf)"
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
    parts = pc.extract_regex(plain(column.text), _PARTS)
    if parts.null_count:
        raise not_numbers(column, mask(parts.is_null()))
    unit = _one_unit(column, pc.binary_join_element_wise(parts.field("before"), parts.field("unit"), ""))
    marked = mask(pc.not_equal(parts.field("mark"), "")) | mask(pc.not_equal(parts.field("late"), ""))
    digits = parts.field("number")
    fits = {mark: mask(pc.match_substring_regex(digits, pattern)) for mark, pattern in _SPELLING.items()}
    if stored is not None:
        fits = {mark: fit | stored for mark, fit in fits.items()}
    if (neither := ~fits["."] & ~fits[","]).any():
        raise not_numbers(column, neither)
    mark = decimal or _decimal_mark(column, digits, fits, stored, table)
    if not fits[mark].all():
        other = "comma" if mark == "." else "point"
        advice = f"The column is read with {quote(mark)} as its decimal mark, but these have a decimal {other}."
        raise column.refuse(~fits[mark], "odd number", f"{advice} Correct them, or set {spell('decimal')}.", "decimal")
    bare = digits
    for separator in (" ", "'", "," if mark == "." else "."):
        bare = pc.replace_substring(bare, separator, "")
    bare = pc.replace_substring(bare, ",", ".")
    values = _cast(bare if stored is None else pc.if_else(stored, digits, bare))
    if values is None:
        raise not_numbers(column, np.ones(len(column), np.bool_))
    return Numbers(values, marked if marked.any() else None, unit)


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
        return floats(text.cast(pa.float64()).to_numpy())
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


def _one_unit(column: Column, suffixes: Arrow) -> str | None:
    spellings, places = Column("", suffixes, column.rows).levels()
    units = [UNITS.get(spelling.lower().rstrip("."), spelling) for spelling in spellings]
    distinct, codes = np.unique(np.array(units, dtype=object), return_inverse=True)
    codes = codes[places]
    usual = int(np.bincount(codes).argmax())
    unit, odd = str(distinct[usual]), codes != usual
    if not odd.any():
        return unit or None
    if not unit and not set(distinct) <= {"", *UNITS.values()}:
        raise not_numbers(column, odd)
    rest = f"the rest are in {quote(unit)}" if unit else "the rest have none"
    raise column.refuse(odd, "odd unit", f"These are mixed units, since {rest}. Give every value in the same unit.")


def _decimal_mark(
    column: Column, digits: Arrow, fits: dict[str, BoolArray], stored: BoolArray | None, table: Table
) -> str:
    if not (fits["."].all() and fits[","].all()):
        return "." if fits["."].sum() >= fits[","].sum() else ","
    # What is left is whole numbers, and the likes of 1.234 and 1,234.
    typed = np.ones(len(column), np.bool_) if stored is None else ~stored
    points, commas = (mask(pc.match_substring(digits, mark)) & typed for mark in ".,")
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
