"""One printed number beside its recomputation, and the rule by which the two agree."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from expgof.core.notes import Note

STANDARD_ERRORS = 3
"""Two sound simulations differ by more in 0.27% of cells. It was fixed before any table was run: at 2 a table of 200
cells would show nine false alarms, and more would hide real gaps."""


@dataclass(frozen=True)
class Print:
    """How a paper writes a number."""

    decimals: int
    percent: bool = False
    cut: bool = False
    """The further digits were dropped, and not rounded."""

    def stands_for(self, printed: float) -> tuple[float, float]:
        """The least and the greatest value that would have been printed so."""
        step = 10.0 ** -(self.decimals + 2 * self.percent)
        return (printed, printed + step) if self.cut else (printed - step / 2, printed + step / 2)


@dataclass(frozen=True)
class Recomputed:
    value: float
    std_error: float
    low: float
    high: float
    """The paper's figure, before its rounding, should lie between the two, given the Monte Carlo errors of both."""

    @classmethod
    def exact(cls, value: float) -> "Recomputed":
        return cls(value, 0, value, value)

    @classmethod
    def normal(cls, value: float, std_error: float, variance_of_gap: float) -> "Recomputed":
        reach = STANDARD_ERRORS * math.sqrt(variance_of_gap)
        return cls(value, std_error, value - reach, value + reach)


def pooled_share(ours: float, count: int, printed: float, theirs: int, style: Print) -> float:
    """The chance that both estimate if they agree, for the score test of two proportions. Unlike either estimate, it
    gives a standard error that holds near 0 and 1."""
    if math.isnan(printed):
        return ours
    low, high = style.stands_for(printed)
    return (ours * count + min(max(ours, low), high) * theirs) / (count + theirs)


def proportion(ours: float, count: int, printed: float, theirs: int, style: Print, further: float = 0) -> Recomputed:
    """A share of ``count`` samples, where the paper drew ``theirs``. Each has the ``further`` variance too."""
    p = pooled_share(ours, count, printed, theirs, style)
    error = math.sqrt(ours * (1 - ours) / count + further)
    return Recomputed.normal(ours, error, p * (1 - p) * (1 / count + 1 / theirs) + 2 * further)


@dataclass(frozen=True)
class Cell:
    row: tuple[str, ...]
    """Its label in each of the table's leading columns."""
    column: str
    published: float
    """NaN where the print cannot be trusted."""
    recomputed: Recomputed
    style: Print
    about: Mapping[str, object] = field(default_factory=dict)
    """Its test, alternative, n, alpha and so on, as the library spells them."""
    bracket: str = ""
    """For a number that stands in brackets after another: what it is."""
    cause: Note | None = None
    """Why it would disagree, where that is known."""

    @property
    def agrees(self) -> bool | None:
        if math.isnan(self.published):
            return None
        least, greatest = self.style.stands_for(self.published)
        return bool(least <= self.recomputed.high and self.recomputed.low <= greatest)
