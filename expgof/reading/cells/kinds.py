"""What one cell looks like. These are first impressions: values are parsed a whole column at a time."""

import re
from typing import Literal

from expgof.reading.cells.date_spellings import match_stamp
from expgof.reading.words import FORMULA_ERROR, MISSING, UNITS

Kind = Literal["missing", "number", "duration", "stamp", "text"]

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
    rf"[<>]?[$€£]? ?[+-]?(?:{_DIGITS}(?:[eE][+-]?\d+)?|(?i:inf|infinity)\b|∞) ?[+*]? ?(?P<unit>[^\W\d_]+\.?|[%€])? ?\+?"
)
_END = r"(?:\d(?:[\d.,' ]*\d)?|[.,]\d+)(?:e[+-]?\d+)?"
_UNIT = rf"(?:{'|'.join(sorted(UNITS, key=len, reverse=True))})\.?"
_UNDER = "<|under|below|less than|fewer than|before|unter|weniger als|moins de|menos de|meno di|менее"
_OR_MORE = r"(?:or|and|und|oder|ou|et|o|y) (?:more|over|above|longer|up|older|mehr|plus|más)"
INTERVAL = (
    rf"(?i)^(?:(?P<under>{_UNDER})|(?P<at_most><=|≤|up to|at most|bis|jusqu'à|hasta|до)"
    r"|(?P<over>>|over|above|more than|after|über|mehr als|plus de|más de|oltre|более)"
    r"|(?P<at_least>>=|≥|at least|ab|from|von|de|от))? ?"
    rf"(?P<low>{_END}) ?(?P<low_unit>{_UNIT})?"
    rf"(?: ?(?:-+|–|—|−|~|\.\.+|to|bis|à|a|до|and) ?(?P<short>{_UNDER})? ?(?P<high>{_END}|\+?inf|∞)?)?"
    rf" ?(?P<unit>{_UNIT})? ?(?:(?P<or_more>\+|{_OR_MORE})|(?P<or_less>(?:or|and) (?:less|under|below|fewer)))?"
    rf" ?(?P<last_unit>{_UNIT})?$"
)
"""A label such as "100-200", "under 3" or "36+", or a bare number. Python and Arrow both read this expression."""
BRACKETS = (
    r"^[(\[\]] ?([^;]+?) ?(?:;|, ) ?([^;]+?) ?[)\]\[]$",
    r"^[(\[\]] ?([^,]+?) ?,([^,]+?) ?[)\]\[]$",
)
"""The two ends of "(100, 200]". The first form allows for decimal commas."""
_BELOW, _ABOVE, _VARIABLE = "(?:<=?|≤|⩽)", "(?:>=?|≥|⩾)", "[A-Za-zτ][A-Za-z_]{0,15}"
_AT_MOST = "(?:<=|≤|⩽)"
INEQUALITIES = (
    # "1 ≤ T ≤ 5" and "6 ≤ T ≤ 10" are classes of whole numbers, like "1-5" and "6-10".
    (rf"^(\d[^<≤⩽]*?) ?{_AT_MOST} ?{_VARIABLE} ?{_AT_MOST} ?(\S.*)$", r"\1 to \2"),
    (rf"^(\d[^<≤⩽]*?) ?{_BELOW} ?{_VARIABLE} ?{_BELOW} ?(\S.*)$", r"\1 to <\2"),
    (rf"^(\d[^>≥⩾]*?) ?{_ABOVE} ?{_VARIABLE} ?{_ABOVE} ?(\d.*)$", r"\2 to <\1"),
    (rf"^{_VARIABLE} ?([<>≤≥]=?) ?(\d.*)$", r"\1\2"),
    (rf"^(\d[^<≤⩽]*?) ?< ?{_VARIABLE}$", r">\1"),
    (rf"^(\d[^<≤⩽]*?) ?{_AT_MOST} ?{_VARIABLE}$", r">=\1"),
)
"""Labels such as "0 < T ≤ 300" and "T > 1500", each with its spelling for ``INTERVAL``."""
_INTERVAL, _BRACKETS = re.compile(INTERVAL), re.compile("|".join(BRACKETS))
DURATION = re.compile(
    r"(?P<sign>-)?(?:(?P<days>\d{1,5}) ?(?:days?|d),? )?(?P<first>\d{1,6}):(?P<second>\d\d)(?::(?P<third>\d\d))?"
    r"(?:[.,](?P<fraction>\d{1,9}))?(?: ?(?P<half>[AaPp])\.?[Mm]\.?| Uhr)? ?(?P<mark>\+)?",
    re.ASCII,
)
_SHEET_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/?A|NV|#*)", re.IGNORECASE)


def kind_of(cell: str) -> Kind:
    if cell in _MISSING or (cell[0] == "#" and re.fullmatch(FORMULA_ERROR, cell)):
        return "missing"
    if len(cell) > 80:
        return "text"
    if _BARE.fullmatch(cell):
        return "number"
    cell = cell.translate(_PLAIN)
    if match_stamp(cell):
        return "stamp"
    if _NUMBER.fullmatch(cell) or is_interval(cell):
        return "number"
    return "duration" if DURATION.fullmatch(cell) else "text"


def is_interval(cell: str) -> bool:
    """Whether this is a range or a bound. "34+" is not, since it may be a censored time."""
    if len(cell) > 80 or _BARE.fullmatch(cell) or not re.search(r"\d", cell):
        return False
    if re.search("[<>≤≥⩽⩾]", cell[1:]):
        for inequality, spelling in INEQUALITIES:
            cell = re.sub(inequality, spelling, cell)
    if ends := _BRACKETS.match(cell):
        return all(_NUMBER.fullmatch(end.strip()) for end in ends.groups() if end)
    if not (label := _INTERVAL.match(cell)):
        return False
    bounded = any(label[name] for name in ("under", "at_most", "over", "high", "or_less"))
    return bounded or label["or_more"] not in (None, "+") or cell.startswith((">=", "≥", "at least", "ab "))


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


def is_numbered_name(cell: str) -> bool:
    """A dose or a stress such as "10 mg", "150°C" or "5%", which may head a column of bare numbers."""
    if is_interval(cell) or cell.endswith(("+", "*")):
        return False
    return bool(re.fullmatch(r"-?\d+(?:[.,]\d+)?(?: ?[°%]|[ _-][^\W\d_]|[^\W\d_]{2}|[AVWKCFNgLMhdx]\b).{0,30}", cell))


def is_comment(cell: str) -> bool:
    return bool(re.match(r"#+\s|#+[^\W\d]|#[-=!]|//|% ", cell)) and not _SHEET_ERROR.fullmatch(cell)
