"""What one cell looks like. These are first impressions: values are parsed a whole column at a time."""

import re
from typing import Literal

from expgof.reading.stamps import match_stamp
from expgof.reading.words import UNITS

Kind = Literal["missing", "number", "duration", "stamp", "text"]

_MISSING_WORDS = "NA N/A NaN null None nil NaT #N/A #NA #NV <NA> n.a. n/a. missing \\N - -- – — . ?"
MISSING = sorted(
    {"", *(form for word in _MISSING_WORDS.split() for form in (word, word.lower(), word.upper(), word.title()))}
)
_MISSING = frozenset(MISSING)

LOOKALIKES = {
    **dict.fromkeys("\u00a0\u202f\u2009\u2007\u3000", " "),
    **dict.fromkeys("\u200e\u200f", ""),
    **dict(zip("０１２３４５６７８９．，＋：−’", "0123456789.,+:-'", strict=True)),
}
_PLAIN = str.maketrans(LOOKALIKES)

_BARE = re.compile(r"\d+(?:[.,]\d+)?")
_DIGITS = (
    r"(?:\d+(?:\.\d*|,\d+)?|[.,]\d+|[1-9]\d{0,2}(?:(?:[ ']\d{3})+(?:[.,]\d+)?|(?:\.\d{3})+(?:,\d+)?"
    r"|(?:,\d\d)*(?:,\d{3})+(?:\.\d+)?))"
)
_NUMBER = re.compile(
    rf"[<>]?[$€£]? ?[+-]?(?:{_DIGITS}(?:[eE][+-]?\d+)?|(?i:inf|infinity)|∞) ?[+*]? ?(?P<unit>[^\W\d_]+\.?|[%€])? ?\+?"
)
INTERVAL = re.compile(r"\d+([.,]\d+)? ?(-|–|—|to|\.\.) ?\d+([.,]\d+)? ?[^\W\d_]*|[(\[] ?[\d.]+ ?[,;] ?[\d.]+ ?[)\]]")
DURATION = re.compile(
    r"(?P<sign>-)?(?:(?P<days>\d{1,5}) ?(?:days?|d),? )?(?P<first>\d{1,6}):(?P<second>\d\d)(?::(?P<third>\d\d))?"
    r"(?:[.,](?P<fraction>\d{1,9}))? ?(?P<mark>\+)?",
    re.ASCII,
)
_SHEET_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/?A|NV|#*)", re.IGNORECASE)


def kind_of(cell: str) -> Kind:
    if cell in _MISSING:
        return "missing"
    if len(cell) > 80:
        return "text"
    if _BARE.fullmatch(cell):
        return "number"
    cell = cell.translate(_PLAIN)
    if match_stamp(cell):
        return "stamp"
    if _NUMBER.fullmatch(cell) or INTERVAL.fullmatch(cell):
        return "number"
    return "duration" if DURATION.fullmatch(cell) else "text"


def is_value(cell: str) -> bool:
    return kind_of(cell) not in ("missing", "text")


def suffix_of(cell: str) -> str:
    """The unit after a number, in its usual spelling."""
    match = None if cell[-1:].isdigit() else _NUMBER.fullmatch(cell[:80].translate(_PLAIN))
    unit = (match and match["unit"]) or ""
    return UNITS.get(unit.lower().rstrip("."), unit)


def is_spoilt_value(cell: str) -> bool:
    """A mistyped number or a formula's error, which must not pass for a column's name."""
    digits = sum(letter.isdigit() for letter in cell)
    named = re.fullmatch(r"[^\W\d_][\w .#-]*", cell) and not re.fullmatch(r"[lIOo][\d.,]+", cell)
    return (2 * digits >= len(cell) > 0 and not named) or (len(cell) > 1 and bool(_SHEET_ERROR.fullmatch(cell)))


def is_comment(cell: str) -> bool:
    return bool(re.match(r"#+\s|#+[^\W\d]|#[-=!]|//|% ", cell)) and not _SHEET_ERROR.fullmatch(cell)
