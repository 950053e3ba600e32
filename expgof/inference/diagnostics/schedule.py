"""Where all units share their inspections: the failures found at each, beside those that the exponential expects."""

from typing import NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.models.estimates import Estimates
from expgof.models.piecewise import known_exposure

_MOST_INTERVALS = 40
"""More pairs of bars could not be read."""


class Schedule(NamedTuple):
    edges: FloatArray
    observed: FloatArray
    expected: FloatArray


def schedule(estimates: Estimates) -> Schedule | None:
    """None unless all units share a few intervals.

    The interval (a, b] expects N[S(a) − S(b)] failures, for the exponential's S. N is how many units would be under
    observation there had none failed before: those at risk, over the nonparametric estimate of S(a). With no
    withdrawals and no late entry, it is the number of units.
    """
    lives, curve = estimates.lives, estimates.curve
    grid = curve.grid
    if grid is None or lives.exact.any() or len(grid.failures.first) > _MOST_INTERVALS:
        return None
    failures = grid.failures
    if failures.over_cells(np.ones(len(failures.first)), grid.cells).max() > 1:  # two intervals overlap
        return None
    cuts = np.unique(np.r_[np.searchsorted(grid.ages, curve.origin), failures.first, failures.stop])
    if (grid.survivors[cuts[-1] :] > 0.5).any():  # the survivors of the last failure make one more interval
        cuts = np.r_[cuts, grid.cells]
    edges = grid.ages[cuts]
    observed = floats(np.bincount(np.searchsorted(cuts, failures.first), failures.counts, len(cuts) - 1))
    at_risk = observed + known_exposure(lives, edges) / np.diff(edges)
    surviving = curve.at(edges[:-1])
    units = np.divide(at_risk, surviving, out=np.zeros(len(surviving)), where=surviving > 0)
    return Schedule(edges, observed, -units * np.diff(curve.exponential(estimates.rate, edges)))
