"""The null law of the strongest of several nested likelihood ratios. The computation is ours.

In large samples the ratios R₁ ≤ R₂ ≤ … of nested models are running sums of independent chi-square increments. The
statistic is T = max(−log pₖ + log wₖ), for each ratio's chi-square p-value pₖ and a weight wₖ. So T exceeds t exactly
when some Rₖ passes the limit at which pₖ = wₖe^(−t). That is the chance that a random walk crosses a boundary.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import chdtr, chdtrc, chdtri

from expgof.core.arrays import FloatArray, floats
from expgof.null.laws import Law

_BINS = 400
"""Of the running sum, up to the highest limit. More cost time, and a test compares the result with quadrature."""
_GRID = floats(np.r_[np.linspace(0, 5, 21), 6, 7, 9, 12, 15])
"""The t at which the tail is computed. Its log is nearly a straight line in t, and is interpolated."""


def minus_log_chi_square(ratio: FloatArray, freedom: FloatArray) -> FloatArray:
    """−log P(χ² ≥ ratio), carried on in a straight line where the probability would underflow."""
    inside = np.clip(ratio, 0, 1000)
    return floats(-np.log(chdtrc(freedom, inside)) + np.maximum(ratio - inside, 0) / 2)


@dataclass(frozen=True)
class NestedChiSquare(Law):
    freedom: tuple[int, ...]
    """Of each ratio, rising."""
    weights: tuple[float, ...]
    """The first is 1."""

    method = "likelihood"
    replications = math.inf
    floor = 1e-6  # the grid of t reaches just past it

    def statistic(self, ratios: FloatArray) -> FloatArray:
        return floats((minus_log_chi_square(ratios, floats(self.freedom)) + np.log(self.weights)).max(axis=-1))

    def _beyond(self, t: float) -> float:
        """P(T > t): the sum, over the steps, of the chance of crossing there for the first time."""
        limits = chdtri(self.freedom, math.exp(-t) * floats(self.weights))
        width = limits.max() / _BINS
        sums = np.arange(_BINS + 1) * width  # the middle of each bin
        uncrossed, crossed = np.r_[1, np.zeros(_BINS)], 0.0  # the chance of being in each bin, and of having crossed
        for added, limit in zip(np.diff(self.freedom, prepend=0), limits, strict=True):
            crossed += uncrossed @ chdtrc(added, np.maximum(limit - sums, 0))
            increment = np.diff(chdtr(added, sums + width / 2), prepend=0)
            share_below_limit = np.clip((limit - sums) / width + 0.5, 0, 1)
            uncrossed = np.convolve(uncrossed, increment)[: _BINS + 1] * share_below_limit
        return float(crossed)

    @cached_property
    def _minus_log_tail(self) -> FloatArray:
        return floats(np.r_[0, [-math.log(self._beyond(t)) for t in _GRID[1:]]])

    def tail(self, t: FloatArray) -> FloatArray:
        return floats(np.maximum(np.exp(-np.interp(t, _GRID, self._minus_log_tail, right=np.inf)), self.floor))

    def critical(self, alpha: float) -> float:
        return float(np.interp(-math.log(alpha), self._minus_log_tail, _GRID)) if alpha >= self.floor else math.inf

    def negated(self) -> Law:
        raise NotImplementedError("Only large values of a likelihood ratio reject.")
