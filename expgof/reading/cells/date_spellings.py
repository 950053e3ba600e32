"""The ways in which a date and time are spelled."""

import re

_MONTH_NAMES = (
    "january jan januar janvier janv enero ene gennaio gen januari janeiro jän",
    "february feb februar février févr febrero febbraio februari fevereiro fev fév",
    "march mar märz mär mrz mars marzo maart mrt março",
    "april apr avril avr abril abr aprile",
    "may mai mayo maggio mag mei maio",
    "june jun juni juin junio giugno giu junho",
    "july jul juli juillet juil julio luglio lug julho",
    "august aug août agosto ago augustus",
    "september sep sept septembre septiembre settembre set setembro",
    "october oct oktober okt octobre octubre ottobre ott outubro out",
    "november nov novembre noviembre novembro",
    "december dec dezember dez décembre déc diciembre dic dicembre dezembro",
)
MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}

# Hours east of Greenwich. Names with several meanings (CST, IST, BST) are left out on purpose.
ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2}
ZONES |= {"EEST": 3, "JST": 9, "EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_NAME = rf"(?P<name>{'|'.join(MONTHS)})\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_CLOCK = (
    r"(?:(?:T|,? +| at |[_:])(?P<hour>\d\d?)(?::|\.(?=\d\d[. ]))(?P<minute>\d\d)"
    r"(?:[:.](?P<second>\d\d)(?:[.,](?P<fraction>\d{1,9}))?)?"
    r"(?: ?(?P<half>[ap])\.?m\.?| Uhr)?)?"
)
_ZONE = r"(?: ?(?P<zone>[a-z]{1,4}))?(?: ?(?P<sign>[+-])(?P<east>\d\d?)(?::?(?P<east_minutes>\d\d))?)?"
_DATES = (
    r"(?P<year>\d{4})(?:[-/年]|\. ?)(?P<month>\d\d?)(?:[-/月]|\. ?)(?P<day>\d\d?)[日.]?",
    # Which of these two is the day is settled by the whole column.
    rf"(?P<left>\d\d?)(?P<mark>[-/]|\. ?)(?P<right>\d\d?)(?P=mark){_YEAR}",
    rf"(?P<day>\d\d?)(?:st|nd|rd|th|er|\.)?(?: de)?[-/ ]?{_NAME}(?: de)?[-/, ]? ?{_YEAR}",
    rf"{_NAME}[- ]+(?P<day>\d\d?)(?:st|nd|rd|th)?(?:, ?|[- ]){_YEAR}",
    rf"(?P<year>\d{{4}})[-/ ]{_NAME}[-/ ](?P<day>\d\d?)",
)
_YEAR_LAST = (
    rf"{_WEEKDAY}{_NAME} +(?P<day>\d\d?){_CLOCK}(?: (?P<zone>[a-z]{{1,4}}))? (?P<year>\d{{4}})"
    r"(?: (?P<sign>[+-])(?P<east>\d\d):?(?P<east_minutes>\d\d))?"
)
"""As the date command and git print it: "Wed Mar  5 15:08:00 UTC 2025"."""
_COMPACT = r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?:[T_]?(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)?)?"
DIGITS_ONLY = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(([01]\d|2[0-3])([0-5]\d){1,2})?")
"""A date such as 20240309. One cell of this form is a number; a whole column of them is not."""
_PATTERNS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        *(f"{_WEEKDAY}{date}{_CLOCK}(?(hour){_ZONE})" for date in _DATES),
        f"{_COMPACT}(?(hour){_ZONE})",
        _YEAR_LAST,
    )
]


def match_stamp(cell: str) -> re.Match[str] | None:
    if not 6 <= len(cell) <= 80:
        return None
    return next(filter(None, (pattern.fullmatch(cell) for pattern in _PATTERNS)), None)
