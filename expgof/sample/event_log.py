"""Event times: the gaps between them, and whether they come at a steady rate."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from expgof.core.arrays import FloatArray


@dataclass(frozen=True)
class Trend:
    """Two checks that the tests, which ignore order, cannot make."""

    laplace: float
    """Standard normal for a steady process, and positive when events speed up."""
    laplace_pvalue: float
    correlation: float
    """Between the ranks of neighbouring gaps."""
    correlation_pvalue: float

    def drifts(self, alpha: float) -> bool:
        """The two checks share the level, so that together they raise a false alarm no more often than it."""
        return self.laplace_pvalue <= alpha / 2

    def correlated(self, alpha: float) -> bool:
        return self.correlation_pvalue <= alpha / 2

    def unsteady(self, alpha: float) -> bool:
        return self.drifts(alpha) or self.correlated(alpha)


def _ranks(values: FloatArray) -> FloatArray:
    order = np.argsort(values)
    ordered = values[order]
    starts = np.flatnonzero(np.r_[True, ordered[1:] != ordered[:-1]])
    lengths = np.diff(starts, append=len(values))
    ranks = np.empty(len(values))
    ranks[order] = (starts + (lengths + 1) / 2).repeat(lengths)
    return ranks


def check_trend(times: FloatArray) -> Trend:
    """Laplace's test on the sorted event times, and the lag-one rank correlation of their gaps."""
    inner = (times[1:-1] - times[0]) / (times[-1] - times[0])
    laplace = float((inner.mean() - 0.5) * math.sqrt(12 * len(inner)))
    n = len(times) - 1
    ranks = _ranks(np.diff(times)) - (n + 1) / 2
    squares = ranks * ranks
    variation = float(squares.sum()) or 1.0
    correlation = float(np.sum(ranks[1:] * ranks[:-1])) / variation
    # Over all orders of the gaps, its mean is −1/n and its variance is exactly this.
    variance = (n - (n + 1) * float(np.sum(squares * squares)) / variation**2) / (n * (n - 1)) - 1 / n**2
    score = (correlation + 1 / n) / math.sqrt(variance)
    return Trend(laplace, float(2 * ndtr(-abs(laplace))), correlation, float(2 * ndtr(-abs(score))))
