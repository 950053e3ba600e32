"""What every null distribution offers, and the one that a simulation gives."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.statistics.batch import TIE

_NEAR, _FAR = 0.02, 0.002
"""The tail probabilities through which a law is carried on. Farther ones follow the true tail more closely, and rest on
fewer simulated values: 9,999 put 20 beyond 0.002. Null samples get the same treatment, so they bear only on power. They
were set by judgement; the study ``constants.tables`` measures them. A change needs a new table of ``combined``."""


class Law(ABC):
    """The null distribution of a statistic T."""

    method: str
    floor: float
    """The smallest tail probability that it resolves."""
    replications: float
    """How many samples it rests on; infinite for an exact law."""
    least_level: float = 0
    """The smallest level or p-value that it vouches for, in one tail or in two."""

    @abstractmethod
    def tail(self, t: FloatArray) -> FloatArray:
        """P(T ≥ t), never below the floor."""

    @abstractmethod
    def critical(self, alpha: float) -> float:
        """The value above which the tail probability is at most alpha."""

    @abstractmethod
    def negated(self) -> "Law":
        """The law of −T."""

    def folded(self) -> "Law":
        """The law of |T|."""
        raise NotImplementedError

    def minus_log_pvalue(self, t: FloatArray) -> FloatArray:
        """−log P(T ≥ t), carried on as an exponential tail where the law runs out.

        Were it cut off at the floor, one overwhelming p-value could not decide a combination by itself. The remedy is
        ours: beyond the quantile at ``_FAR``, −log P follows the straight line through that and the one at ``_NEAR``.
        """
        near, far = self.critical(_NEAR), self.critical(_FAR)
        inside = -np.log(self.tail(t))
        if not near < far < math.inf:
            return floats(inside)
        on_the_line = math.log(_NEAR / _FAR) * (t - far) / (far - near) - math.log(_FAR)
        return floats(np.where(t > far, on_the_line, inside))


class Simulated(Law):
    """p = (b + 1)/(B + 1), where b of the B simulated values are at least as large as the one observed.

    The data count as one more null sample, so P(p ≤ α) ≤ α for any B (Phipson and Smyth 2010).
    """

    method = "simulation"

    def __init__(self, values: FloatArray, pooled: bool = False) -> None:
        """With ``pooled``, the values to be judged are among those given, so none is added."""
        self.values = np.sort(values)
        self.pooled = pooled
        self.replications = len(values) - pooled
        self.floor = 1 / (self.replications + 1)

    def tail(self, t: FloatArray) -> FloatArray:
        below = np.searchsorted(self.values, t * (1 - TIE * np.sign(t)))  # a tie counts, however it was rounded
        return floats((self.replications + 1 - below) / (self.replications + 1))

    def critical(self, alpha: float) -> float:
        """The ⌊α(B + 1)⌋-th largest value. Infinite if B is too small to reach the level."""
        rank = math.floor(alpha * (self.replications + 1) + 1e-9) + self.pooled
        return float(self.values[-rank]) if rank > self.pooled else math.inf

    def negated(self) -> "Simulated":
        return Simulated(-self.values[::-1], self.pooled)

    def folded(self) -> "Simulated":
        return Simulated(np.abs(self.values), self.pooled)


def fisher(laws: Sequence[Law], statistics: Sequence[FloatArray]) -> FloatArray:
    """Fisher's combination, −2 Σ log p, of upper-tailed statistics.

    They come from one sample and depend on each other, so it is not chi-square, and needs a null law of its own.
    """
    return floats(2 * sum(law.minus_log_pvalue(values) for law, values in zip(laws, statistics, strict=True)))


def null_fisher(columns: Sequence[FloatArray]) -> FloatArray:
    """The combination on each null sample, with every statistic ranked among its own simulated values."""
    return fisher([Simulated(values, pooled=True) for values in columns], columns)
