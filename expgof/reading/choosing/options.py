"""What the user said about a table's columns and rows."""

from dataclasses import dataclass
from typing import Any

from expgof.core.checks import is_number

ROLES = ("column", "start", "end", "upper", "entry", "event", "count", "by", "id")
"""The options that name a column."""
OFF = "none"
"""In place of a name: use no column for this, however plain."""


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of `read_data` that come after the table is found."""

    column: str | int | None = None
    start: str | None = None
    end: str | None = None
    upper: str | None = None
    entry: str | None = None
    event: str | None = None
    count: str | None = None
    by: str | None = None
    id: str | None = None
    until: object = None
    where: Any = None
    event_value: Any = None
    gaps: bool = False
    threshold: float | str | None = None
    dayfirst: bool | None = None
    covariates: Any = None
    """Columns that are wanted for something else, and so get no role unasked."""

    @property
    def signed(self) -> bool:
        """Whether values may be negative."""
        return self.gaps or is_number(self.threshold)


def listed(given: Any) -> list[Any]:
    """An option that takes one value or several."""
    return [] if given is None else list(given) if isinstance(given, list | tuple | set) else [given]
