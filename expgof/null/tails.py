"""p-values and critical values for each way that a test can reject."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.errors import DataError
from expgof.null.laws import Law
from expgof.statistics import Spec
from expgof.statistics.batch import TIE

Side = Literal["upper", "lower", "both", "absolute"]
Critical = float | tuple[float, float]


def side_of(spec: Spec, alternative: str = "two-sided") -> Side:
    """Where the test rejects. "two-sided" leaves that to the test: a distance, for one, rejects only when large."""
    if alternative == "two-sided":
        return spec.tail
    if alternative == "less" and spec.tail == "upper" and not spec.custom:
        raise DataError.of("one_tail_only", "alternative", test=spec.name)
    return "upper" if alternative == "greater" else "lower"


@dataclass(frozen=True)
class Region:
    """Where a test rejects: outside the two bounds."""

    low: float
    high: float

    def holds(self, t: FloatArray) -> BoolArray:
        """A value that ties with a bound is not beyond it, however it was rounded."""
        a_little_less, a_little_more = t * (1 - TIE * np.sign(t)), t * (1 + TIE * np.sign(t))
        return (a_little_less > self.high) | (a_little_more < self.low)


@dataclass(frozen=True)
class Tails:
    """A law, and the side on which it rejects.

    The p-value is P(T ≥ t) for "upper", P(T ≤ t) for "lower", twice the smaller of those for "both", and P(|T| ≥ |t|)
    for "absolute".
    """

    law: Law
    side: Side

    @cached_property
    def _other(self) -> Law:
        """Of |T|, or of −T."""
        return self.law.folded() if self.side == "absolute" else self.law.negated()

    @property
    def floor(self) -> float:
        """The smallest p-value resolved."""
        return max(self.law.least_level, self.law.floor * (2 if self.side == "both" else 1))

    def pvalue(self, t: FloatArray) -> FloatArray:
        if self.side == "upper":
            p = self.law.tail(t)
        elif self.side == "both":
            p = 2 * np.minimum(self.law.tail(t), self._other.tail(-t))
        else:
            p = self._other.tail(np.abs(t) if self.side == "absolute" else -t)
        return floats(np.clip(p, self.floor, 1))

    def error(self, pvalue: float) -> float:
        """The Monte Carlo standard error of a p-value: √[p(1 − p)/B]. For both tails it is twice that of p/2."""
        return math.sqrt(pvalue * ((2 if self.side == "both" else 1) - pvalue) / self.law.replications)

    def region(self, alpha: float) -> Region:
        if self.side == "both":
            return Region(-self._other.critical(alpha / 2), self.law.critical(alpha / 2))
        if self.side == "upper":
            return Region(-math.inf, self.law.critical(alpha))
        bound = self._other.critical(alpha)
        return Region(-bound, bound if self.side == "absolute" else math.inf)

    def critical(self, alpha: float) -> Critical:
        region = self.region(alpha)
        if self.side == "both":
            return region.low, region.high
        return region.low if self.side == "lower" else region.high
