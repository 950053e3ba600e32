"""The range of ages at which enough units were under observation to learn anything.

The rule is ours. Let R(t) be the size of the risk set. One failure more or fewer at t moves the survival curve by
S(t)/R(t), so the curve there is as steady as that of a complete sample of R(t)/S(t) units: Peto's effective sample
size. With no censoring that is n at every age. The ages seen begin where the risk set is first fair, and end where the
effective size is last fair.

With N for the largest risk set, "fair" is 2√N units, or half of N if that is fewer. One failure then moves the curve by
1/(2√N), which is the standard error of a share of N units near a half. A fixed number such as ten would let the ends
of the range be far noisier than its middle in a large study.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.models.nonparametric import SurvivalCurve
from expgof.observations.lifetimes import Observations

_MOST_ROWS = 200_000
"""Of more rows than this, an even selection finds the range well enough."""
_OF_NOTE = 0.1
"""The share of the failures at which a further range is named. A risk set that hovers about the fair size makes many
tiny ranges, and a lower share would name those. Set by judgement: it changes no number."""


class AgesSeen(NamedTuple):
    """The range of ages at which enough units were under observation. A verdict says nothing of the others."""

    low: float
    high: float


@dataclass(frozen=True, eq=False)
class _Tally:
    """How many units have a value below any age."""

    values: FloatArray
    below: FloatArray

    @classmethod
    def of(cls, values: FloatArray, counts: FloatArray) -> "_Tally":
        order = np.argsort(values)
        return cls(values[order], np.r_[0, np.cumsum(counts[order])])

    def __call__(self, ages: FloatArray) -> FloatArray:
        return floats(self.below[np.searchsorted(self.values, ages)])


class RiskSet:
    """R(t), the units with entry < t ≤ exit. One that failed in an interval counts to that interval's end."""

    def __init__(self, lives: Observations) -> None:
        some = lives.take(np.arange(0, len(lives), len(lives) // _MOST_ROWS + 1))
        counts = some.counts * (lives.n / some.n)
        exits = np.where(some.failed, some.upper, some.lower)
        self._entered, self._left = _Tally.of(some.entry, counts), _Tally.of(exits, counts)
        self.changes = np.unique(np.r_[some.entry, exits, lives.last_age])
        """The ages just after which it changes."""

    def __call__(self, ages: FloatArray) -> FloatArray:
        return floats((self._entered(ages) - self._left(ages)).clip(0))


def _fair(units: float) -> float:
    return min(2 * math.sqrt(units), units / 2)


def _last_age_within_cutoffs(lives: Observations) -> float:
    """Where each unit has a cutoff of its own, only those with a later one could have shown a failure at an age."""
    if not lives.has_cutoff or lives.cutoff.min() >= lives.last_age:
        return lives.last_age
    cutoffs = _Tally.of(lives.cutoff, lives.counts)
    return min(lives.last_age, float(cutoffs.values[np.searchsorted(cutoffs.below[1:], lives.n - _fair(lives.n))]))


def _outside_drops(age: float, curve: SurvivalCurve) -> float:
    """Moved on to the end of an interval that holds failures, since nobody knows how many of them came before it."""
    inside = (curve.starts < age) & (age < curve.ends)
    return float(curve.ends[inside][0]) if inside.any() else age


@np.errstate(divide="ignore", invalid="ignore")
def ranges_seen(lives: Observations, curve: SurvivalCurve, at_risk: RiskSet) -> list[AgesSeen]:
    """Cohorts may leave gaps between them. The range with the most failures is first, and any other of note follows."""
    last = _last_age_within_cutoffs(lives)
    changes = at_risk.changes[at_risk.changes >= curve.origin]
    if not (lives.censored or lives.has_entry) or len(changes) < 2:
        return [AgesSeen(min(curve.origin, last), last)]
    starts, ends = changes[:-1], changes[1:]
    units, surviving = at_risk(ends), curve.at(starts)  # throughout each (start, end]
    fair, found, first = _fair(units.max()), {}, 0
    while len(openings := first + np.flatnonzero((units[first:] >= fair) & (surviving[first:] > 0))):
        first = openings[0]
        effective = np.where(surviving[first:] > 0, units[first:] * surviving[first] / surviving[first:], 0)
        stop = first + np.argmin(np.r_[effective >= fair * (1 - 1e-9), False])
        low, high = _outside_drops(float(starts[first]), curve), min(float(ends[stop - 1]), last)
        failures = curve.failures.sum(where=(curve.ends > low) & (curve.ends <= high))
        if low < high:
            found[AgesSeen(low, high)] = failures
        first = stop
    best = max(found, key=found.__getitem__, default=AgesSeen(curve.origin, last))
    least = max(_OF_NOTE * curve.failures.sum(), 1)
    return [best, *(one for one in found if found[one] >= least and (one.high < best.low or one.low > best.high))]
