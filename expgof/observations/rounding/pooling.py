"""Millions of rounded rows as some thousands of classes, each a run of whole steps. The method is ours.

A failure that is known to lie in its step is known to lie in any class that holds the step, so the likelihood stays
exact. A class of width w loses a share (w/mean)²/12 of the information on the rate, which here is under 10⁻⁵. Censored
units go to their class's mean age, which keeps their time on test.
"""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.observations.lifetimes import Observations

POOLED_ABOVE = 2_000_000
"""Rows. Up to this many, each reading of them fits in a small part of a gigabyte."""
_QUANTILES, _GROWTH = 20_000, 1.002
"""Classes end at about so many of the values. In the tails, where those are far apart, each ends at most this many
times as far out as the last."""


def can_be_pooled(lives: Observations) -> bool:
    """Rows with ages at entry or cutoffs of their own would stay apart, and significant figures are classes already."""
    alike = not lives.has_entry and (not lives.has_cutoff or np.ptp(lives.cutoff) == 0)
    return bool(len(lives) > POOLED_ABOVE and lives.rounding and not lives.rounding.figures and alike)


def _edges(lives: Observations, origin: float) -> FloatArray:
    assert lives.rounding is not None
    step, beyond = lives.rounding.step, lives.last_age + 2 * lives.rounding.step
    growing = np.geomspace(step, beyond, int(np.log(beyond / step) / np.log(_GROWTH)) + 2)
    ages = np.r_[growing, lives.lower[:: len(lives) // _QUANTILES + 1] + step / 4]
    edges = np.unique(lives.rounding.start_of_step(ages + origin)) - origin
    return floats(np.r_[0, edges[edges > step / 100]])


def pooled(lives: Observations, origin: float) -> tuple[Observations, IntArray]:
    """The classes, and one row of each. The ages count from the origin, and the scale does not."""
    assert lives.rounding is not None
    edges = _edges(lives, origin)
    group = np.searchsorted(edges, lives.lower + lives.rounding.step / 100, side="right") - 1
    group *= 2
    group += lives.failed
    counts, a_row = np.bincount(group, lives.counts), np.zeros(2 * len(edges), np.intp)
    a_row[group] = np.arange(len(lives))
    used = np.flatnonzero(counts)
    classes, number = lives.take(a_row[used]), used // 2
    mean_age = np.bincount(group, lives.counts * lives.lower)[used] / counts[used] if lives.censored else 0
    last = lives.upper.max(where=lives.failed, initial=0)  # a cutoff, or the end of the study, may cut the last step
    lower = np.where(classes.failed, edges[number], mean_age)
    upper = np.where(classes.failed, np.minimum(np.r_[edges, np.inf][number + 1], last), np.inf)
    return replace(classes, lower=lower, upper=upper, counts=floats(counts[used])), a_row[used]
