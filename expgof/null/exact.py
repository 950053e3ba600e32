"""Exact null distributions: F for the spacing ratios, and a mean of uniforms for Gini's index."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import fdtr, fdtrc, fdtri

from expgof.core.arrays import FloatArray, floats
from expgof.null.laws import Law
from expgof.statistics import Fixed


class _Exact(Law):
    method = "exact"
    replications = math.inf
    floor = 1e-12


@dataclass(frozen=True)
class FRatio(_Exact):
    numerator: float
    denominator: float
    sign: int = 1

    def tail(self, t: FloatArray) -> FloatArray:
        function = fdtrc if self.sign > 0 else fdtr
        return floats(np.maximum(function(self.numerator, self.denominator, np.maximum(self.sign * t, 0)), self.floor))

    def critical(self, alpha: float) -> float:
        if self.sign > 0:
            return 1 / float(fdtri(self.denominator, self.numerator, alpha))
        return -float(fdtri(self.numerator, self.denominator, alpha))

    def negated(self) -> "FRatio":
        return FRatio(self.numerator, self.denominator, -self.sign)


@dataclass(frozen=True)
class UniformMean(_Exact):
    """The mean of k independent uniforms on an interval of length 1."""

    k: int
    centre: float = 0.5

    def tail(self, t: FloatArray) -> FloatArray:
        gap = np.abs(t - self.centre)
        small = self._by_sum(gap) if self.k <= 25 else self._by_inversion(gap)
        return floats(np.clip(np.where(t >= self.centre, small, 1 - small), self.floor, 1))

    def _by_sum(self, gap: FloatArray) -> FloatArray:
        """Irwin and Hall's alternating sum, which loses its digits for a large k."""
        x = self.k * (0.5 - gap)
        terms = ((-1) ** i * math.comb(self.k, i) * np.maximum(x - i, 0) ** self.k for i in range(self.k // 2 + 1))
        return floats(sum(terms) / float(math.factorial(self.k)))

    def _by_inversion(self, gap: FloatArray) -> FloatArray:
        """The Fourier series of the law, on twelve standard deviations either side."""
        sd = 1 / math.sqrt(12 * self.k)
        omega = np.arange(1, 70) * math.pi / (12 * sd)
        h = omega / (2 * self.k)
        if self.k < 1000:
            transform = (np.sin(h) / h) ** self.k
        else:
            transform = np.exp(-self.k * h**2 * (1 / 6 + h**2 * (1 / 180 + h**2 * (1 / 2835 + h**2 / 37800))))
        gap = np.minimum(gap, 9 * sd)
        return floats(0.5 - (gap / 2 + np.sin(np.multiply.outer(gap, omega)) @ (transform / omega)) / (12 * sd))

    def critical(self, alpha: float) -> float:
        return self.centre + _uniform_mean_quantile(self.k, alpha)

    def negated(self) -> "UniformMean":
        return UniformMean(self.k, -self.centre)


@lru_cache(maxsize=1024)
def _uniform_mean_quantile(k: int, alpha: float) -> float:
    law, low, high = UniformMean(k, 0), -0.5, 0.5
    for _ in range(10):
        grid = np.linspace(low, high, 33)
        first = min(max(int(np.count_nonzero(law.tail(grid) > alpha)), 1), 32)
        low, high = grid[first - 1], grid[first]
    return float(high)


EXACT: dict[str, Callable[[int, float], Law]] = {
    "gini": lambda n, _: UniformMean(n - 1),
    "gnedenko": lambda n, r: FRatio(2 * r, 2 * n - 2 * r),
    "harris": lambda n, r: FRatio(4 * r, 2 * n - 4 * r),
}


def exact_law(statistic: Fixed, n: int) -> Law | None:
    return EXACT[statistic.name](n, statistic.value or 0) if statistic.name in EXACT else None
