"""The exact null distributions of three statistics.

The normalised spacings of an exponential sample are independent exponentials, so twice the sum of r of them is
chi-square with 2r degrees of freedom, in means. Gnedenko's statistic compares the mean of r spacings with that of the
other n − r, and Harris's the mean of 2r: both are F ratios. The spacings' running totals, over the whole, are n − 1
ordered uniforms, and Gini's index is one less their mean, which has the same law as their mean.
"""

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
    floor = 1e-12  # the Fourier series below loses its last digits there


@dataclass(frozen=True)
class FRatio(_Exact):
    """F on these degrees of freedom; or −F, with a sign of −1."""

    numerator: float
    denominator: float
    sign: int = 1

    def tail(self, t: FloatArray) -> FloatArray:
        function = fdtrc if self.sign > 0 else fdtr
        return floats(np.maximum(function(self.numerator, self.denominator, np.maximum(self.sign * t, 0)), self.floor))

    def critical(self, alpha: float) -> float:
        if self.sign > 0:  # 1/F has the degrees of freedom exchanged, and its lower tail keeps more digits
            return 1 / float(fdtri(self.denominator, self.numerator, alpha))
        return -float(fdtri(self.numerator, self.denominator, alpha))

    def negated(self) -> "FRatio":
        return FRatio(self.numerator, self.denominator, -self.sign)


_SUM_UP_TO, _SERIES_FROM = 25, 1000
"""In k. Past the first, the alternating sum cancels too many digits. From the second, so does a power of sin(h)/h."""
_HALF_PERIOD, _HARMONICS = 12, 69
"""Of the Fourier series, in standard deviations. No probability to speak of lies beyond 12, and the last harmonic has
ωσ = 18, where the characteristic function is far below the floor."""


@dataclass(frozen=True)
class UniformMean(_Exact):
    """The mean of k independent uniforms on an interval of length 1."""

    k: int
    centre: float = 0.5

    def tail(self, t: FloatArray) -> FloatArray:
        gap = np.abs(t - self.centre)
        small = self._by_sum(gap) if self.k <= _SUM_UP_TO else self._by_inversion(gap)
        return floats(np.clip(np.where(t >= self.centre, small, 1 - small), self.floor, 1))

    def _by_sum(self, gap: FloatArray) -> FloatArray:
        """The chance of lying this far above the centre, which by symmetry is that of a sum below x = k(½ − gap).

        For the Irwin–Hall law, that is Σᵢ (−1)ⁱ C(k, i) max(x − i, 0)^k / k!.
        """
        x = self.k * (0.5 - gap)
        terms = ((-1) ** i * math.comb(self.k, i) * np.maximum(x - i, 0) ** self.k for i in range(self.k // 2 + 1))
        return floats(sum(terms) / float(math.factorial(self.k)))

    def _characteristic(self, omega: FloatArray) -> FloatArray:
        """φ(ω) = (sin h / h)^k, for h = ω/2k. For a large k, from the power series of log(sin h / h)."""
        h = omega / (2 * self.k)
        if self.k < _SERIES_FROM:
            return floats((np.sin(h) / h) ** self.k)
        return floats(np.exp(-self.k * h**2 * (1 / 6 + h**2 * (1 / 180 + h**2 * (1 / 2835 + h**2 / 37800)))))

    def _by_inversion(self, gap: FloatArray) -> FloatArray:
        """The same chance, from the density's Fourier series on (−L, L): ½ − [gap/2 + Σ φ(ω) sin(ω gap)/ω] / L, over
        ω = π/L, 2π/L, …"""
        sd = 1 / math.sqrt(12 * self.k)
        half_period = _HALF_PERIOD * sd
        omega = np.arange(1, _HARMONICS + 1) * math.pi / half_period
        gap = np.minimum(gap, 9 * sd)  # the series repeats, and by there the chance is below the floor
        series = np.sin(np.multiply.outer(gap, omega)) @ (self._characteristic(omega) / omega)
        return floats(0.5 - (gap / 2 + series) / half_period)

    def critical(self, alpha: float) -> float:
        return self.centre + _uniform_mean_quantile(self.k, alpha)

    def negated(self) -> "UniformMean":
        return UniformMean(self.k, -self.centre)


@lru_cache(maxsize=1024)
def _uniform_mean_quantile(k: int, alpha: float) -> float:
    """Above the centre. Each of ten passes narrows it to one of 32 parts, which leaves 10⁻¹⁵."""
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
"""Each law, from the sample size and the test's parameter."""


def exact_law(statistic: Fixed, n: int) -> Law | None:
    return EXACT[statistic.name](n, statistic.value or 0) if statistic.name in EXACT else None
