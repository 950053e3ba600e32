"""From exact lives that are censored or entered late, to a complete sample.

The total time on test by the age t is T(t) = Σ [min(exit, t) − min(entry, t)]. At a constant rate, failures are a
Poisson process in T, whoever is at risk. So the increments D₁, D₂, … of T from one failure to the next are independent
exponentials.

In a complete sample of m, those increments are the normalised spacings, Dₖ = (m − k + 1)(xₖ − xₖ₋₁). Turned round,

    xₖ = Σⱼ≤ₖ Dⱼ / (m − j + 1)

is a sorted, complete sample that is exponential if the lifetimes are, and whose hazard rises or falls as theirs does.

If follow-up goes on past the last failure, the time on test after it is one more increment. That rule is ours. The
increment is cut short, but without it a batch whose weak units fail early while the rest run on would pass.
"""

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.observations.lifetimes import Observations


def _time_lived(ages: FloatArray, counts: FloatArray, until: FloatArray) -> FloatArray:
    """Σ count × min(age, t), at each t of ``until``."""
    order = np.argsort(ages)
    ages, counts = ages[order], counts[order]
    ended = np.searchsorted(ages, until)
    by_those_ended = np.r_[0, np.cumsum(ages * counts)][ended]
    still_going = counts.sum() - np.r_[0, np.cumsum(counts)][ended]
    return floats(by_those_ended + until * still_going)


def time_on_test_until(lives: Observations, ages: FloatArray) -> FloatArray:
    """T at each age."""
    total = _time_lived(lives.lower, lives.counts, ages)
    return total - _time_lived(lives.entry, lives.counts, ages) if lives.has_entry else total


def from_totals(totals: FloatArray) -> FloatArray:
    """The sample whose normalised spacings are the increments of these totals of time on test, along the last axis."""
    increments = np.maximum(np.diff(totals, prepend=0), 0)
    return np.cumsum(increments / np.arange(totals.shape[-1], 0, -1), axis=-1)


def outlasts(lives: Observations) -> bool:
    """Whether follow-up goes on past the last failure."""
    return bool(lives.censored and lives.lower[~lives.failed].max() > lives.lower.max(initial=0, where=lives.failed))


def complete_sample(lives: Observations) -> FloatArray:
    """Sorted. Of exact lives with no cutoff."""
    failures = lives.lower[lives.failed] if lives.censored else lives.lower
    if lives.events > len(failures):
        failures = failures.repeat(lives.counts[lives.failed].astype(int))
    failures = np.sort(failures)
    if not (lives.censored or lives.has_entry):
        return failures
    ages = np.append(failures, lives.last_age) if outlasts(lives) else failures
    return from_totals(time_on_test_until(lives, ages))
