"""The reading options, each declared once.

The command's flags, the docstrings of ``read_data`` and ``read_sample``, and the app's role menus follow from here.
"""

from dataclasses import dataclass, field, fields
from typing import Any, Literal

from expgof.core.checks import check_choice, check_count, is_number
from expgof.core.data import MAX_UNITS
from expgof.reading.cells.flags import FILLED, NOT_ZERO

OFF = "none"
"""In place of a name: use no column for this, however plain, and ask no more about it."""

Takes = Literal["column", "column_or_value", "text", "texts", "whole", "switch", "yes_or_no", "choice"]


@dataclass(frozen=True)
class Declaration:
    title: str
    """The label of its control in the app."""
    takes: Takes
    help: str
    metavar: str = "COLUMN"
    choices: tuple[str, ...] = ()
    can_be_off: bool = False
    of_file: bool = False
    """It finds the table in the file. The others choose the table's columns and rows."""


def _option(title: str, takes: Takes, help: str, **more: Any) -> Any:
    default = False if takes == "switch" else None
    return field(default=default, metadata={"declaration": Declaration(title, takes, help, **more)})


@dataclass(frozen=True, kw_only=True)
class Options:
    """What the user said about a file."""

    column: str | int | None = _option(
        "Lifetime or event time",
        "column",
        "The lifetimes, ages or event times: a name, or a place counted from 1. Not needed if only one is plausible.",
    )
    event: str | None = _option(
        "Event flag",
        "column",
        "The column that tells failures from units still running, or that says Left, Interval, Right or Exact.",
        can_be_off=True,
    )
    count: str | None = _option(
        "Count", "column", "The column that says how many units each row stands for.", can_be_off=True
    )
    by: str | None = _option("Group", "column", "The column of group labels.")
    entry: str | None = _option(
        "Age at entry", "column", "The column of the ages at which units came under observation.", can_be_off=True
    )
    upper: str | None = _option(
        "Upper end",
        "column",
        "The column of upper ends: each life ended after the age given, and no later than this. Empty: still running.",
        can_be_off=True,
    )
    start: str | None = _option("Start", "column", "The column of dates or numbers at which lives started.")
    end: str | None = _option("End", "column", "The column in which they ended. The lifetime is the difference.")
    id: str | None = _option("Machine", "column", "The column that names the machine of each event.", can_be_off=True)
    failed: str | None = _option(
        "Number failed",
        "column",
        "The column that counts the units found failed at each age: since the look before, or among those inspected.",
    )
    removed: str | None = _option(
        "Number removed", "column", "In a life table, the column that counts the units withdrawn at each age."
    )
    at_risk: str | None = _option(
        "Number at risk",
        "column",
        "In a life table, the column that counts the units running before each row's failures. With no column of "
        "failures: those still running at each age.",
    )
    inspected: str | None = _option(
        "Number inspected", "column", "Where each unit was seen once, the column that counts those seen at each age."
    )
    until: Any = _option(
        "Still running on",
        "column_or_value",
        "When the units that have no end, or no lifetime, were last known to be running: a date, an age, or a column.",
        metavar="WHEN|COLUMN",
        can_be_off=True,
    )
    cutoff: float | str | None = _option(
        "Longest recordable",
        "column_or_value",
        "Longer lives could not have been recorded at all: a number, or a column that has one for each row. "
        '"8 - start" says that lives began at the times in that column, and had to end by 8.',
        metavar="T|COLUMN",
        can_be_off=True,
    )

    event_value: Any = _option(
        "Failure is marked",
        "texts",
        f'A label that means that the event was seen, or several. "{FILLED}" stands for any cell that is not empty, '
        f'and "{NOT_ZERO}" for any code but 0.',
        metavar="V",
    )
    units: int | None = _option(
        "Units on test",
        "whole",
        "In a life table, how many units there were (in each group). Those not counted survived the last look.",
        metavar="N",
    )
    cumulative: bool = _option(
        "The counts are running totals", "switch", "In a life table, the numbers failed and removed are running totals."
    )
    bins: str | None = _option(
        "Each value is its bin's",
        "choice",
        "In a histogram or a life table, which point of its bin each value is.",
        choices=("centre", "start", "end"),
        can_be_off=True,
    )
    wide: bool = _option("Lifetimes of one group", "switch", "Each column of numbers holds the lives of one group.")
    gaps: bool = _option(
        "The numbers are event times",
        "switch",
        "The numbers are event times, and may be negative. It is the gaps between them that are tested.",
    )
    clock: str | None = _option(
        "Times of day",
        "choice",
        "The numbers are times of day: 1430 is half past two.",
        choices=("hhmm",),
        can_be_off=True,
    )
    where: Any = _option(
        "Keep only rows where",
        "texts",
        'A condition that rows must meet, such as "mag>=4.4", or several. It is parsed, and never evaluated.',
        metavar="CONDITION",
    )
    dayfirst: bool | None = _option("Dates", "yes_or_no", "Whether 01/02/2024 is in February.")

    sheet: str | int | None = _option(
        "Sheet", "text", "The workbook's sheet. By default, the first that holds data.", metavar="S", of_file=True
    )
    skip_rows: int | None = _option(
        "Rows to skip", "whole", "How many rows stand above the table.", metavar="N", of_file=True
    )
    decimal: str | None = _option("Decimal mark", "choice", "The decimal mark.", choices=(".", ","), of_file=True)
    header: bool | None = _option("Header row", "yes_or_no", "Whether the table has a row of names.", of_file=True)
    delimiter: str | None = _option(
        "Separator", "text", "A character, or comma, semicolon, tab, bar, space or none.", metavar="D", of_file=True
    )
    encoding: str | None = _option("Encoding", "text", "Such as utf-8 or cp1251.", metavar="E", of_file=True)

    threshold: float | str | None = None
    """The data option that the analysis will use. Values below it may be negative."""
    covariates: Any = None
    """Columns that are wanted for something else, and so get no role unasked."""

    def __post_init__(self) -> None:
        for name in ("bins", "clock"):
            if (given := getattr(self, name)) is not None:
                given = "centre" if str(given).lower() == "center" else given
                object.__setattr__(self, name, check_choice(name, given, (*DECLARED[name].choices, OFF)))
        if self.units is not None:
            object.__setattr__(self, "units", check_count("units", self.units, 1, MAX_UNITS))

    def value(self, name: str) -> Any:
        """An option as it was given, or None if it was turned off."""
        given = getattr(self, name)
        return None if DECLARED[name].can_be_off and is_off(given) else given

    @property
    def signed(self) -> bool:
        """Whether values may be negative."""
        return self.gaps or is_number(self.threshold)


DECLARED: dict[str, Declaration] = {one.name: one.metadata["declaration"] for one in fields(Options) if one.metadata}
ROLES = tuple(name for name, option in DECLARED.items() if option.takes.startswith("column"))
"""The options that name a column, or may."""
FILE_OPTIONS = tuple(name for name, option in DECLARED.items() if option.of_file)


def is_off(given: object) -> bool:
    return isinstance(given, str) and given.strip().lower() == OFF


def listed(given: Any) -> list[Any]:
    """An option that takes one value or several."""
    return [] if given is None else list(given) if isinstance(given, list | tuple | set) else [given]
