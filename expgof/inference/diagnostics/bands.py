"""What the plots show of observations, with simultaneous bands that allow for the estimated rate."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import gammaincinv

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.inference.diagnostics.local_levels import age_bounds
from expgof.models.estimates import Estimates
from expgof.models.life_table import LifeTable, spread_ranks
from expgof.models.piecewise import known_exposure

_LEAST_ALPHA = 0.005
EVERY_FAILURE_UP_TO = 1000
_MOST_INTERVALS = 40


def band_level(alpha: float) -> float:
    """A quick simulation reaches this level, so no band waits for a long one."""
    return max(alpha, _LEAST_ALPHA)


class _Cells(NamedTuple):
    """One for each point of a Q-Q plot, and a last for the time on test beyond them."""

    ages: FloatArray
    hazards: FloatArray
    events: FloatArray
    exposure: FloatArray
    weights: FloatArray
    """One over the number at risk."""


def _exact_cells(estimates: Estimates) -> _Cells:
    lives, curve = estimates.lives, estimates.curve
    reached = np.rint(np.cumsum(curve.failures))
    total = int(reached[-1])
    ranks = spread_ranks(total, total if total <= EVERY_FAILURE_UP_TO else 400)
    drop = np.searchsorted(reached, ranks)
    ages, events = curve.ends[drop], floats(np.diff(ranks, prepend=0))
    left = curve.at_risk[drop] - curve.failures[drop] + reached[drop] - ranks
    hazards = -np.log((curve.before[drop] * (left + 0.5) / curve.at_risk[drop]).clip(1e-300))
    edges = np.r_[curve.origin, ages, curve.last_age if curve.after[-1] > 0 else ages[-1]]
    exposure = known_exposure(lives, edges)
    widths, tied = np.diff(edges)[:-1], 1 / (left + (events + 1) / 2)
    weights = np.divide(widths, exposure[:-1], out=tied, where=exposure[:-1] > 1e-13 * exposure.sum())
    return _Cells(ages, hazards, events, exposure, weights)


def _interval_cells(estimates: Estimates) -> _Cells:
    table = estimates.life_table(spread_ranks(estimates.lives.events, 200))
    k = int(np.count_nonzero(table.events))
    exposure = np.r_[table.exposure, 0][: k + 1]
    weights = np.diff(table.edges)[:k] / exposure[:k]
    return _Cells(table.edges[1 : k + 1], table.cumulative[1 : k + 1], table.events[:k], exposure, weights)


@dataclass(frozen=True, eq=False)
class QuantileBand:
    """Each point is a failure, or the end of an interval. Of very many failures, some hundreds stand for all."""

    origin: float
    ages: FloatArray
    hazards: FloatArray
    """The estimated cumulative hazard: midway up an exact failure's step."""
    low: FloatArray
    high: FloatArray
    """The bounds on each age."""

    @property
    def outside(self) -> BoolArray:
        return np.asarray((self.ages < self.low) | (self.ages > self.high))


def quantile_band(estimates: Estimates, alpha: float) -> QuantileBand:
    """An exponential sample lies wholly inside with probability 1 − α, and every point is as likely to leave it."""
    estimates = estimates.completed_as_exponential
    origin, cells = estimates.curve.origin, _exact_cells if estimates.curve.grid is None else _interval_cells
    ages, hazards, events, exposure, weights = cells(estimates)
    beyond = int(exposure[-1] > 0)
    bounds = age_bounds(np.r_[events.clip(0.5), [1] * beyond], np.r_[weights, [0] * beyond], band_level(alpha))
    low, high = (origin + bound[: len(ages)] * exposure.sum() for bound in bounds)
    return QuantileBand(origin, ages, hazards, low, high)


def hazard_band(estimates: Estimates, alpha: float, *, first_alone: bool = False) -> tuple[LifeTable, FloatArray]:
    """The hazard on a few cells, narrower towards both ends, and a row of lower and of upper bounds that hold together.

    With ``first_alone``, the first cell ends at the first failure.
    """
    lives = estimates.lives
    cells = int(np.clip(round(1.5 * lives.events ** (1 / 3)), 2, 30))
    ranks = np.ceil(lives.events * np.sin(np.linspace(0, np.pi / 2, cells + 1)[1:-1]) ** 2)
    table = estimates.life_table(np.r_[ranks, [1] * first_alone])
    edges, events, exposure = table.edges, table.events, table.exposure
    if len(events) > 1 and not events[-1] and exposure[-1] * table.rates[-2] < 3:  # too short to say anything alone
        edges, events, exposure = np.delete(edges, -2), events[:-1], np.r_[exposure[:-2], exposure[-2:].sum()]
    tail = (1 - (1 - alpha) ** (1 / len(events))) / 2
    # A cell that ends at a set age, and not at a failure, might have held one more.
    more = np.full(len(events), lives.has_intervals)
    more[-1] |= estimates.curve.ends[-1] < edges[-1]
    bounds = np.nan_to_num(gammaincinv([events, events + more], [[tail], [1 - tail]]))
    return LifeTable(edges, events, exposure), floats(bounds / exposure)


class Schedule(NamedTuple):
    edges: FloatArray
    observed: FloatArray
    expected: FloatArray


def schedule(estimates: Estimates) -> Schedule | None:
    """The failures in each interval, beside the exponential's. None unless all units share a few intervals."""
    lives, curve = estimates.lives, estimates.curve
    grid = curve.grid
    if grid is None or lives.exact.any() or len(grid.deaths.first) > _MOST_INTERVALS:
        return None
    if grid.deaths.over_cells(np.ones(len(grid.deaths.first)), len(grid.survivors)).max() > 1:
        return None
    cuts = np.unique(np.r_[np.searchsorted(grid.ages, curve.origin), grid.deaths.first, grid.deaths.stop])
    if (grid.survivors[cuts[-1] :] > 0.5).any():
        cuts = np.r_[cuts, len(grid.survivors)]
    edges = grid.ages[cuts]
    observed = floats(np.bincount(np.searchsorted(cuts, grid.deaths.first), grid.deaths.counts, len(cuts) - 1))
    # As many units as would be under watch in each interval, had none failed before it.
    at_risk = observed + known_exposure(lives, edges) / np.diff(edges)
    left = curve.at(edges[:-1])
    watched = np.divide(at_risk, left, out=np.zeros(len(left)), where=left > 0)
    return Schedule(edges, observed, -watched * np.diff(curve.exponential(estimates.rate, edges)))
