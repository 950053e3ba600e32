"""Are neighbouring gaps alike? The lag-one serial correlation of their ranks, after Wald and Wolfowitz (1943).

The gaps of all machines are ranked together, and each machine's mean rank is taken from its own. For one machine's n
centred ranks r, let R = Σ rᵢrᵢ₊₁, A = Σ r² and B = Σ r⁴. If the gaps are independent, every order of them is as likely
as any other, and over all those orders

    E(R) = −A/n,    Var(R) = [nA² − (n + 1)B] / [n(n − 1)] − A²/n².

These hold with ties too. They are summed over the machines, and R is referred to the normal law.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from expgof.core.arrays import FloatArray
from expgof.observations.logs.periods import ObservationPeriods


class Correlation(NamedTuple):
    value: float
    """R/A for one machine. A fleet's is corrected to the same bias, −1/N for N gaps, however many means were taken."""
    pvalue: float
    """Two-sided."""


_NONE = Correlation(0.0, 1.0)


def _mid_ranks(values: FloatArray) -> FloatArray:
    _, distinct, ties = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(ties) - (ties - 1) / 2)[distinct])


def serial_correlation(periods: ObservationPeriods) -> Correlation:
    used = np.bincount(periods.machine)[periods.machine] > 2  # two gaps give the same R in either order
    if not used.any():
        return _NONE
    machine = np.r_[0, np.cumsum(np.diff(periods.machine[used]) != 0)]
    # Gaps that are equal as recorded must tie, whatever the subtraction left in their last digits.
    precision = 1e-13 * np.abs([periods.start, periods.end]).max()
    ranks = _mid_ranks(np.rint(periods.gaps[used] / precision))
    n = np.bincount(machine).astype(float)
    ranks -= (np.bincount(machine, ranks) / n)[machine]

    a, b = np.bincount(machine, ranks**2), np.bincount(machine, (ranks**2) ** 2)
    products = np.sum(ranks[1:] * ranks[:-1], where=np.diff(machine) == 0)
    excess = float(products + np.sum(a / n))
    variance = float(np.sum((n * a**2 - (n + 1) * b) / (n * (n - 1)) - a**2 / n**2))
    if variance <= 0:
        return _NONE
    return Correlation(excess / float(a.sum()) - 1 / len(ranks), float(2 * ndtr(-abs(excess) / math.sqrt(variance))))
