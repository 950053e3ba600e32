"""The numbers that can be asked of a lifetime distribution, and an estimate of one."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from expgof.core.checks import is_number
from expgof.core.display import Displayed
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.results import strict


def check_share(p: Any) -> float:
    if not is_number(p) or not 0 < p < 1:
        raise DataError.of("bad_quantile", "quantiles", given=p.item() if isinstance(p, np.generic) else p)
    return float(p)


def check_age(t: Any) -> float:
    if not is_number(t) or t < 0:
        raise DataError.of("bad_survival_age", "ages", given=t.item() if isinstance(t, np.generic) else t)
    return float(t)


def sift(given: Any, check: Callable[[Any], Any]) -> tuple[tuple[Any, ...], dict[str, Note]]:
    """One value or several: those that pass, and why each of the rest does not. Raises if none passes."""
    several = isinstance(given, Iterable) and not isinstance(given, str | Real) and getattr(given, "ndim", 1) > 0
    good, reasons = [], {}
    for value in given if several else [] if given is None else [given]:
        try:
            good.append(check(value))
        except DataError as error:
            reasons[str(value).lower()] = error.note
    if reasons and not good:
        raise DataError(next(iter(reasons.values())))
    return tuple(dict.fromkeys(good)), reasons


def union(intervals: Iterable[tuple[float, float]]) -> tuple[float, float]:
    """The shortest interval that holds them all. It covers whenever any of them does."""
    lows, highs = zip(*intervals, strict=True)
    return min(lows), max(highs)


@dataclass(frozen=True, repr=False)
class Estimate(Displayed):
    """A number with its confidence interval.

    Attributes
    ----------
    value, low, high : float
        An end that the data do not bound is 0 or infinite.
    extrapolated : bool
        It leans on its model at ages that were not seen, so it is assumed and not measured. ``assumed`` is the same.
    condition : Note or None
        What must be true for an assumed number to hold.
    """

    value: float
    low: float
    high: float
    extrapolated: bool = False
    condition: Note | None = None

    @property
    def assumed(self) -> bool:
        return self.extrapolated

    def to_dict(self) -> dict[str, Any]:
        return dict(strict(vars(self) | {"assumed": self.assumed}))


@dataclass(frozen=True)
class Quantity:
    """A number that describes a lifetime distribution.

    ``kind`` is "mean"; "quantile", the age by which the share ``at`` has failed; "survival", the chance of surviving to
    the age ``at``; "restricted_mean", the mean life up to the age ``at``; or "rate", the failures a unit of time.
    """

    kind: str
    at: float | None = None
    given: float = 0
    """It is of the units that reach this age. A quantile or a mean is then of the life that they have left."""
    until: float = math.inf
    """It is of the lives that end by this age."""

    @property
    def is_conditional(self) -> bool:
        return self.given > 0 or self.until < math.inf

    @property
    def key(self) -> str:
        """As a column's name: mean, b10, median, survival_500; and for the units that reach some age, median_left."""
        if self.kind == "quantile" and self.at is not None:
            name = "median" if self.at == 0.5 else f"b{100 * self.at:.10g}"
        else:
            name = f"survival_{self.at:.15g}" if self.kind == "survival" else self.kind
        name += "_left" * (self.given > 0) + "_within" * (self.until < math.inf)
        return name.replace(".", "_").replace("+", "").replace("-", "m")

    def to_dict(self) -> dict[str, Any]:
        return dict(strict(vars(self)))


MEAN, B10, MEDIAN = HEADLINE = Quantity("mean"), Quantity("quantile", 0.1), Quantity("quantile", 0.5)
