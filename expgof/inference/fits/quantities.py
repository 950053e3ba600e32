"""The numbers that can be asked of a lifetime distribution, and an estimate of one."""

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


@dataclass(frozen=True, repr=False)
class Estimate(Displayed):
    """A number with its confidence interval.

    Attributes
    ----------
    value, low, high : float
        An end that the data do not bound is 0 or infinite.
    extrapolated : bool
        It concerns an age beyond those observed, so it rests on the model alone.
    """

    value: float
    low: float
    high: float
    extrapolated: bool = False

    def to_dict(self) -> dict[str, Any]:
        return dict(strict(vars(self)))


@dataclass(frozen=True)
class Quantity:
    """The mean, the age by which a share has failed, or the chance of surviving to an age."""

    kind: str
    at: float | None = None

    @property
    def key(self) -> str:
        """As a column's name: mean, b10, median, survival_500."""
        if self.at is None or self == Quantity("quantile", 0.5):
            return "mean" if self.at is None else "median"
        name = f"b{100 * self.at:.10g}" if self.kind == "quantile" else f"survival_{self.at:.15g}"
        return name.replace(".", "_").replace("+", "").replace("-", "m")


HEADLINE = Quantity("mean"), Quantity("quantile", 0.1), Quantity("quantile", 0.5)
