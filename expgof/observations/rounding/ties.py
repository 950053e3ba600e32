"""Zeros, repeats and piles: values that are equal more often than their step explains. The rules are ours."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.binomial import at_least
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.scales import Scale

_FREE_REPEATS, _FREE_ONE_IN = 5, 50
"""So many repeats, and one in so many of the values, pass without a warning. Less would warn of milder rounding, and
more often of nothing that matters. Set by judgement. With 3% of the rows entered twice, which leaves the size at 4.2%,
four samples in five are warned: hardly any if the second number is halved, and all if it is doubled (study
``data_constants``)."""
_LEAST_PILE, _PILE_LEVEL = 3, 1e-3
"""A pile holds at least so many values, since two may be a row entered twice; and the level of its test. A higher one
would notice smaller piles among rounded values, and more that are not there. Set by judgement."""
_STEEPEST, _STEEPEST_FIRST = 2, 10
"""A step may hold this many times the values of its neighbours and be no pile. The first step from zero may hold more,
since a falling hazard has its peak there. Set by judgement."""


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


def unexplained_repeats(ordered: FloatArray, scale: Scale | None) -> float:
    """The share of the sorted values that repeat another, if their step cannot explain so many, and otherwise 0.

    Under a smooth density, a value shares its step with about as many others as the fuller of the two neighbouring
    steps holds. Twice that many are let pass. The smallest and the largest value are left to ``find_piles``.
    """
    opens = np.r_[True, ordered[1:] != ordered[:-1]]
    n, repeats = len(ordered), len(ordered) - np.count_nonzero(opens)
    if repeats <= (free := _FREE_REPEATS + n / _FREE_ONE_IN):
        return 0.0
    counts = np.diff(np.flatnonzero(opens), append=n)
    inner, beside = counts[1:-1], 0
    if scale is not None:
        values = ordered[opens]
        adjacent = np.diff(values) < (1.5 + scale.blur) * scale.step_at(values[1:])
        beside = int(inner @ np.maximum(counts[:-2] * adjacent[:-1], counts[2:] * adjacent[1:]))
    sharing = int(inner @ (inner - 1))
    too_many = sharing > 2 * beside + 4 * np.sqrt(2 * beside)  # each pair is counted from both its values
    return float(repeats / n) if too_many and (inner - 1).sum() > free else 0.0


class Pile(NamedTuple):
    value: float
    share: float
    lowest: bool


def _is_pile(distances: FloatArray, held: int, step: float, mean: float, steepest: float) -> bool:
    """``held`` values are at one end, and the nearest others at these sorted distances.

    The end's step is set against the k steps that hold as many values again, or against three. If the density falls
    by exp(−step/mean) a step, its count is binomial among theirs.
    """
    if not step:
        return True
    steps = max(3, round(float(distances[-1]) / step))
    beside = int(np.searchsorted(distances, (steps + 0.5) * step))
    fall = step / mean
    weight = np.exp(-fall) * np.expm1(-fall * steps) / np.expm1(-fall)
    return bool(at_least(held, held + beside, steepest / (steepest + weight)) < _PILE_LEVEL)


def find_piles(ordered: FloatArray, scale: Scale | None) -> list[Pile]:
    """Too many of the sorted values at their smallest or their largest, as at the limit of an instrument."""
    piles, n = [], len(ordered)
    for end, lowest in ((float(ordered[0]), True), (float(ordered[-1]), False)):
        held = int(np.searchsorted(ordered, end, side="right") - np.searchsorted(ordered, end))
        if not _LEAST_PILE <= held < n:
            continue
        step = float(scale.step_at(floats(end))) if scale else 0
        inwards = ordered[held:] if lowest else ordered[: n - held][::-1]
        distances = np.abs(inwards[: 4 * held] - end)
        distances = distances[distances <= max(distances[:held][-1], 3.5 * step)]
        mean = float(ordered.mean() - ordered[0]) if lowest else 1e9 * step
        steepest = _STEEPEST_FIRST if lowest and end < 1.5 * step else _STEEPEST
        if _is_pile(distances, held, step, mean, steepest):
            piles.append(Pile(end, held / n, lowest))
    return piles
