"""The result of one test, and tables of them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from expgof.core.display import Displayed, number, percent, pvalue_text
from expgof.inference.tails import Critical, Tails


def strict(value: Any) -> Any:
    """The value with None for whatever JSON cannot hold."""
    if isinstance(value, dict):
        return {key: strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass(frozen=True, repr=False)
class Result(Displayed):
    test: str
    n: int
    """The size of the plain sample that was tested."""
    statistic: float
    pvalue: float
    critical_value: Critical
    """(low, high) where both tails reject."""
    reject: bool
    alpha: float
    parameter: float | None
    method: str
    """Where the p-value came from: "exact", "table" or "simulation"."""
    pvalue_error: float
    notes: tuple[str, ...] = ()
    pvalue_is_bound: bool = False
    """True if the p-value is only known to be at most this."""
    null: Tails | None = field(default=None, compare=False)
    """The statistic's null distribution, for plotting."""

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

    def to_dict(self) -> dict[str, Any]:
        return {name: strict(value) for name, value in vars(self).items() if name != "null"}

    def _heading(self) -> str:
        decision = "rejected" if self.reject else "neither rejected nor cleared" if self.undecided else "not rejected"
        return f"{self.test}: the exponential is {decision} at the {percent(self.alpha)} level"

    def _facts(self) -> list[tuple[str, str]]:
        error = f" ± {self.pvalue_error:.1g}" if self.pvalue_error and not self.pvalue_is_bound else ""
        return [
            ("n", f"{self.n:,}"),
            *([] if self.parameter is None else [("parameter", f"{self.parameter:g}")]),
            ("statistic", self.statistic_text),
            ("rejects", self.critical_text),
            ("p-value", f"{self.pvalue_text}{error} ({self.method})"),
        ]

    def _remarks(self) -> tuple[str, ...]:
        return self.notes


def results_frame(results: Iterable[Result]) -> pd.DataFrame:
    """One row a test. A test rejects outside ``critical_low`` and ``critical_high``."""
    rows = []
    for result in results:
        critical = result.critical_value
        if not isinstance(critical, tuple):
            critical = (-critical if result.null and result.null.side == "absolute" else math.nan, critical)
        rows.append(
            (
                *(result.test, result.n, math.nan if result.parameter is None else result.parameter),
                *(result.statistic, *critical, result.pvalue, result.pvalue_is_bound, result.pvalue_error),
                *(result.reject, result.alpha, result.method),
            )
        )
    columns = "test n parameter statistic critical_low critical_high pvalue pvalue_is_bound pvalue_error reject alpha"
    return pd.DataFrame(rows, columns=[*columns.split(), "method"])


def readable_frame(results: Iterable[Result]) -> pd.DataFrame:
    """The same as text, for people."""
    rows = [
        (
            *(result.test, "" if result.parameter is None else f"{result.parameter:g}", result.statistic_text),
            *(result.critical_text, result.pvalue_text, result.decision, result.method),
        )
        for result in results
    ]
    return pd.DataFrame(rows, columns=["Test", "Parameter", "Statistic", "Rejects", "p-value", "Decision", "From"])
