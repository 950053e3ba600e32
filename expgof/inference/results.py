"""The result of one test, and tables of them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import pandas as pd

from expgof.core.display import Displayed, number, pvalue_text
from expgof.core.errors import DataError
from expgof.core.notes import Note, warnings_among
from expgof.null.tails import Critical, Tails
from expgof.statistics import Spec
from expgof.statistics.custom import FAILED


def strict(value: Any) -> Any:
    """The value with None for whatever JSON cannot hold."""
    if isinstance(value, dict):
        return {key: strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass(frozen=True, repr=False)
class Result(Displayed):
    """The outcome of one test.

    Attributes
    ----------
    test : str
        The spec, as it was given.
    n : int
        The size of the plain sample that was tested or, for the likelihood test, the number of units.
    statistic, pvalue : float
    critical_value : float or (float, float)
        (low, high) where both tails reject.
    reject : bool
        Whether ``pvalue`` is at most ``alpha``.
    alpha : float
    parameter : float or None
        The tuning parameter, given or chosen.
    method : str
        Where the p-value came from: "exact", "table", "simulation", "likelihood" or "munir".
    pvalue_error : float
        Its Monte Carlo standard error.
    notes : tuple of Note
    pvalue_is_bound : bool
        True if the p-value is only known to be at most this.
    """

    test: str
    n: int
    statistic: float
    pvalue: float
    critical_value: Critical
    reject: bool
    alpha: float
    parameter: float | None
    method: str
    pvalue_error: float
    notes: tuple[str, ...] = ()
    pvalue_is_bound: bool = False
    null: Tails | None = field(default=None, compare=False)
    """The statistic's null distribution, for plotting."""

    @property
    def warnings(self) -> tuple[Note, ...]:
        """Those of ``notes`` that could change the conclusion."""
        return warnings_among(self.notes)

    @property
    def undecided(self) -> bool:
        """The p-value is a bound that lies above the level."""
        return self.pvalue_is_bound and not self.reject

    @property
    def decision(self) -> str:
        return "reject" if self.reject else "undecided" if self.undecided else "compatible"

    @property
    def pvalue_text(self) -> str:
        return pvalue_text(self.pvalue, self.pvalue_is_bound)

    @property
    def p_phrase(self) -> str:
        return f"p {'' if self.pvalue_is_bound else '= '}{self.pvalue_text}"

    @property
    def critical_text(self) -> str:
        """Where the test rejects."""
        critical, side = self.critical_value, self.null.side if self.null else "upper"
        digits = 4 if self.n <= 1000 else 6 if self.n <= 100_000 else 8
        if isinstance(critical, tuple):
            return f"< {number(critical[0], digits)} or > {number(critical[1], digits)}"
        return f"{ {'absolute': 'beyond ±', 'lower': '< '}.get(side, '> ') }{number(critical, digits)}"

    @property
    def statistic_text(self) -> str:
        return number(self.statistic, 4 if self.n <= 1000 else 6 if self.n <= 100_000 else 8)

    def noted(self, *notes: str) -> "Result":
        """With these notes before its own."""
        return replace(self, notes=(*notes, *self.notes))

    def to_dict(self) -> dict[str, Any]:
        return {name: strict(value) for name, value in vars(self).items() if name != "null"}


class Outcome(NamedTuple):
    """Of several tests: the results, and why each of the other tests could not run."""

    results: dict[Spec, Result]
    failures: dict[Spec, DataError]

    @classmethod
    def refused(cls, specs: Iterable[Spec], error: DataError) -> "Outcome":
        return cls({}, dict.fromkeys(specs, error))

    def raise_faults(self) -> None:
        """For a caller that passes over failures: those of a user's own function must still be told."""
        for error in self.failures.values():
            if error.code == FAILED:
                raise error


def results_frame(results: Iterable[Result]) -> pd.DataFrame:
    """One row a test. A test rejects outside ``critical_low`` and ``critical_high``."""
    rows = []
    for result in results:
        critical = result.critical_value
        if not isinstance(critical, tuple):
            one_sided = {"absolute": (-critical, critical), "lower": (critical, math.nan)}
            critical = one_sided.get(result.null.side if result.null else "upper", (math.nan, critical))
        rows.append(
            (
                *(result.test, result.n, math.nan if result.parameter is None else result.parameter),
                *(result.statistic, *critical, result.pvalue, result.pvalue_is_bound, result.pvalue_error),
                *(result.reject, result.alpha, result.method),
            )
        )
    columns = "test n parameter statistic critical_low critical_high pvalue pvalue_is_bound pvalue_error reject alpha"
    return pd.DataFrame(rows, columns=[*columns.split(), "method"])
