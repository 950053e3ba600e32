"""The simultaneous bands of the Q-Q plot and of the hazard plot."""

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
"""The band's simulation has at least 4,000 samples, which puts 20 beyond this level."""
EVERY_FAILURE_UP_TO = 1000
_MOST_POINTS, _MOST_INTERVAL_POINTS = 400, 200
"""With more failures than that, or with intervals, at most so many stand for all. The band allows for the points that
it has, so these trade only detail against time."""
_CELLS_PER_CUBE_ROOT, _MOST_CELLS = 1.5, 30
"""The hazard plot has 1.5 × ∛d cells for d failures, which is the rate at which a histogram's bins should multiply.
More show finer detail within wider bounds. The factor was set by judgement; the study ``constants.bands`` measures
it."""
_FEWEST_EXPECTED = 3
"""A last cell with no failure stands alone only if it expects so many at the rate before it. With fewer, having none
has a chance above e⁻³ = 5%, and says nothing."""


def band_level(alpha: float) -> float:
    """A quick simulation reaches this level, so no band waits for a long one."""
    return max(alpha, _LEAST_ALPHA)


class _Points(NamedTuple):
    """Of a Q-Q plot. Each ends a cell of age."""

    ages: FloatArray
    hazards: FloatArray
    events: FloatArray
    exposure: FloatArray
    """In each cell, and then beyond the last point."""
    weights: FloatArray
    """A cell's width over its exposure: one over the mean number at risk."""


def _exact_points(estimates: Estimates) -> _Points:
    """The hazard of a failure is −log S, with S midway down its step: −log[1 − (i − ½)/n] in a complete sample."""
    curve = estimates.curve
    failed_so_far = np.rint(np.cumsum(curve.failures))
    failures = int(failed_so_far[-1])
    ranks = spread_ranks(failures, failures if failures <= EVERY_FAILURE_UP_TO else _MOST_POINTS)
    drop = np.searchsorted(failed_so_far, ranks)
    ages, events = curve.ends[drop], floats(np.diff(ranks, prepend=0))
    tied_and_later = failed_so_far[drop] - ranks  # failures at one age are taken one after another
    survivors = curve.at_risk[drop] - curve.failures[drop] + tied_and_later
    hazards = -np.log((curve.before[drop] * (survivors + 0.5) / curve.at_risk[drop]).clip(1e-300))

    edges = np.r_[curve.origin, ages, curve.last_age if curve.after[-1] > 0 else ages[-1]]
    exposure = known_exposure(estimates.lives, edges)
    mean_at_risk = survivors + (events + 1) / 2  # which serves a cell between tied failures, that has no width
    has_width = exposure[:-1] > 1e-13 * exposure.sum()
    weights = np.divide(np.diff(edges)[:-1], exposure[:-1], out=1 / mean_at_risk, where=has_width)
    return _Points(ages, hazards, events, exposure, weights)


def _interval_points(estimates: Estimates) -> _Points:
    table = estimates.life_table(spread_ranks(estimates.lives.events, _MOST_INTERVAL_POINTS))
    points = int(np.count_nonzero(table.events))  # only a last cell can be empty
    exposure = np.r_[table.exposure, 0][: points + 1]
    ages, hazards = table.edges[1:][:points], table.cumulative[1:][:points]
    return _Points(ages, hazards, table.events[:points], exposure, np.diff(table.edges)[:points] / exposure[:-1])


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
    """An exponential sample lies wholly inside with probability 1 − α, and every point is as likely to leave it.

    ``local_levels`` has the method. It is exact but for its simulation where the risk sets are fixed, as in a complete
    sample, and the study ``bands`` measures it on other data.
    """
    estimates = estimates.completed_as_exponential
    points = _exact_points(estimates) if estimates.curve.grid is None else _interval_points(estimates)
    # A fitted cell may be worth far less than one failure, and a gamma law of so small a shape is all tail.
    shapes, weights = points.events.clip(0.5), points.weights
    if points.exposure[-1] > 0:  # it counts as the wait for one more failure, and adds to no point's age
        shapes, weights = np.r_[shapes, 1], np.r_[weights, 0]
    origin, time_on_test = estimates.curve.origin, points.exposure.sum()
    bounds = age_bounds(shapes, weights, band_level(alpha))
    low, high = (origin + bound[: len(points.ages)] * time_on_test for bound in bounds)
    return QuantileBand(origin, points.ages, points.hazards, low, high)


def _coarse_table(estimates: Estimates, first_alone: bool) -> LifeTable:
    """Cell k of K ends where a share sin²(πk/2K) of the failures have come, so cells hold fewer towards both ends."""
    failures = estimates.lives.events
    cells = int(np.clip(round(_CELLS_PER_CUBE_ROOT * failures ** (1 / 3)), 2, _MOST_CELLS))
    ranks = np.ceil(failures * np.sin(np.linspace(0, np.pi / 2, cells + 1)[1:-1]) ** 2)
    table = estimates.life_table(np.r_[ranks, 1] if first_alone else ranks)
    events, exposure = table.events, table.exposure
    if len(events) > 1 and not events[-1] and exposure[-1] * table.rates[-2] < _FEWEST_EXPECTED:
        return LifeTable(np.delete(table.edges, -2), events[:-1], np.r_[exposure[:-2], exposure[-2:].sum()])
    return table


def hazard_band(estimates: Estimates, alpha: float, *, first_alone: bool = False) -> tuple[LifeTable, FloatArray]:
    """The hazard on a few cells, and a row of lower and of upper bounds that hold together.

    A cell with d failures in the exposure E has the chi-square interval χ²(2d) / 2E. If it ends at a set age, and not
    at a failure, it might have held one more, and its upper end has 2d + 2. The K cells are independent, so each is
    given the confidence (1 − α)^(1/K).

    With ``first_alone``, the first cell ends at the first failure.
    """
    table = _coarse_table(estimates, first_alone)
    tail = (1 - (1 - alpha) ** (1 / len(table.events))) / 2
    ends_at_set_age = np.full(len(table.events), estimates.lives.has_intervals)
    ends_at_set_age[-1] |= estimates.curve.ends[-1] < table.edges[-1]
    low = np.nan_to_num(gammaincinv(table.events, tail))  # 0 for a cell with no failure
    high = gammaincinv(table.events + ends_at_set_age, 1 - tail)
    return table, floats([low, high]) / table.exposure
