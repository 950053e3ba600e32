"""Zeros and repeats among values that are taken as exact."""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.observations.lifetimes import Observations

_FREE_REPEATS, _FREE_ONE_IN = 5, 50
"""So many repeats, and one in so many of the values, pass without a warning. Less would warn of milder rounding, and
more often of nothing that matters. Set by judgement. With 3% of the rows entered twice, which leaves the size at 4.2%,
four samples in five are warned: hardly any if the second number is halved, and all if it is doubled (study
``data_constants``)."""


def without_zeros(lives: Observations) -> tuple[Observations, float]:
    """With the zeros moved below the smallest positive value m, which is also given.

    The density is nearly flat so close to age 0, so the i-th of k zeros goes to its expected place, m × i/(k + 1).
    A row that stands for several goes to the mean of theirs.
    """
    zero = lives.upper == 0
    smallest = float(lives.lower.min(initial=np.inf, where=lives.lower > 0))
    if np.isinf(smallest):
        return lives, 0.0
    mean_rank = np.cumsum(lives.counts[zero]) - (lives.counts[zero] - 1) / 2
    ages = lives.lower.copy()
    ages[zero] = smallest * mean_rank / (lives.counts[zero].sum() + 1)
    return replace(lives, lower=ages, upper=np.where(zero, ages, lives.upper)), smallest


def unexplained_repeats(ordered: FloatArray, crowding: float) -> float:
    """The share of the sorted values that repeat another, if their step cannot explain so many, and otherwise 0.

    Two exponential values share a step with chance step/(2 × mean), and there are about n²/2 pairs. So n × crowding/4
    repeats are expected. Twice that many are let pass.
    """
    n, repeats = len(ordered), int(np.count_nonzero(ordered[1:] == ordered[:-1]))
    expected = n * crowding / 4
    return repeats / n if repeats > _FREE_REPEATS + 2 * expected + n / _FREE_ONE_IN else 0.0
