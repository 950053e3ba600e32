"""The null law of the strongest of several nested likelihood ratios."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import chdtr, chdtrc, chdtri

from expgof.core.arrays import FloatArray, floats
from expgof.null.laws import Law

_BINS = 400
_GRID = floats(np.r_[np.linspace(0, 5, 21), 6, 7, 9, 12, 15])


def minus_log_chi_square(ratio: FloatArray, freedom: FloatArray) -> FloatArray:
    """−log P(χ² ≥ ratio), carried on in a straight line where the probability would underflow."""
    inside = np.clip(ratio, 0, 1000)
    return floats(-np.log(chdtrc(freedom, inside)) + np.maximum(ratio - inside, 0) / 2)


@dataclass(frozen=True)
class NestedChiSquare(Law):
    """Of max(−log pₖ + log wₖ), where the k-th ratio is a sum of k independent chi-square increments."""

    freedom: tuple[int, ...]
    """Of each ratio, rising."""
    weights: tuple[float, ...]
    """The first is 1."""

    method = "likelihood"
    replications = math.inf
    floor = 1e-6

    def statistic(self, ratios: FloatArray) -> FloatArray:
        return floats((minus_log_chi_square(ratios, floats(self.freedom)) + np.log(self.weights)).max(axis=-1))

    def _beyond(self, t: float) -> float:
        """Adds up the chance of first crossing at each step, carrying the sum's density along on a grid."""
        limits = chdtri(self.freedom, math.exp(-t) * floats(self.weights))
        width = limits.max() / _BINS
        sums, mass, crossed = np.arange(_BINS + 1) * width, np.r_[1, np.zeros(_BINS)], 0.0
        for added, limit in zip(np.diff(self.freedom, prepend=0), limits, strict=True):
            crossed += mass @ chdtrc(added, np.maximum(limit - sums, 0))
            mass = np.convolve(mass, np.diff(chdtr(added, sums + width / 2), prepend=0))[: _BINS + 1]
            mass *= np.clip((limit - sums) / width + 0.5, 0, 1)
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
