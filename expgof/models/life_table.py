"""Any observations as a life table: failures and time on test in cells of age, with a constant hazard on each."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.models.nonparametric import Grid, SurvivalCurve
from expgof.models.piecewise import Overlaps, PiecewiseLikelihood, known_exposure
from expgof.observations.lifetimes import Observations

_MOST_FITTED_CELLS = 150
_NARROWEST = 0.6
"""A cell's least width, in widths of the intervals around it. Narrower cells could not be told apart."""
_PRIOR_EVENTS = 1e-3
"""Added to each fitted cell, so that an empty one has a finite estimate."""


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Cell j is (edges[j], edges[j + 1]]. Each ends with a failure, apart from a last one that survivors outlived.

    For intervals, ``events`` and ``exposure`` are those of exact lives that would give the same rate as precisely.
    """

    edges: FloatArray
    events: FloatArray
    exposure: FloatArray

    @cached_property
    def rates(self) -> FloatArray:
        return floats(self.events / self.exposure)

    @cached_property
    def cumulative(self) -> FloatArray:
        """The cumulative hazard at each edge."""
        return floats(np.r_[0, np.cumsum(self.rates * np.diff(self.edges))])


def completed(lives: Observations, hazard: Callable[[FloatArray], FloatArray]) -> Observations:
    """With the units that a cutoff kept out of the record, as survivors: as many as this cumulative hazard implies.

    The record cannot tell how many there were, and without them it has no hazard.
    """
    cut = lives.take(np.isfinite(lives.cutoff))
    unseen = Observations.of(cut.cutoff, entry=cut.entry, counts=cut.counts).merged()
    missed = unseen.counts / np.expm1(np.clip(hazard(unseen.lower) - hazard(unseen.entry), 1e-6, 500))
    return Observations.of(
        np.r_[lives.lower, unseen.lower],
        np.r_[np.minimum(lives.upper, lives.cutoff), np.full(len(unseen), np.inf)],
        entry=np.r_[lives.entry, unseen.entry],
        counts=np.r_[lives.counts, missed],
        rounding=lives.rounding,
    )


def _places(reached: FloatArray, ranks: FloatArray) -> IntArray:
    """Where a running count of failures first reaches each rank, and its total."""
    return np.unique(np.searchsorted(reached, np.minimum(np.r_[ranks, np.inf], reached[-1]) * (1 - 1e-12) - 1e-6))


def _of_exact(lives: Observations, curve: SurvivalCurve, ranks: FloatArray) -> LifeTable:
    reached = np.rint(np.cumsum(curve.failures))
    places = _places(reached, ranks)
    places = places[curve.ends[places] > curve.origin]
    edges, reached = np.r_[curve.origin, curve.ends[places]], np.r_[0, reached[places]]
    if curve.last_age > edges[-1] and curve.after[-1] > 0:
        edges, reached = np.r_[edges, curve.last_age], np.r_[reached, reached[-1]]
    exposure = known_exposure(lives, edges)
    return LifeTable(edges, np.diff(reached), np.maximum(exposure, 1e-14 * exposure.sum()))


def _cuts(grid: Grid, origin: int, ranks: FloatArray) -> IntArray:
    """Places in the grid, each the upper end of some failure, and far enough apart."""
    deaths, cells = grid.deaths, len(grid.survivors)
    gaps = np.diff(grid.ages)
    gaps = np.maximum(gaps / gaps.sum(), 1e-5)  # an exact life has next to no width
    spans = deaths.sums(gaps)
    density, sharpness = (deaths.over_cells(deaths.counts / spans**power, cells) for power in (1, 2))
    resolved = np.r_[0, np.cumsum(np.where(density > 0.5, gaps * sharpness / density.clip(0.5), 0))]
    places = _places(np.cumsum(np.bincount(deaths.stop, deaths.counts)), ranks)
    if len(places) > _MOST_FITTED_CELLS:
        places = places[np.linspace(0, len(places) - 1, _MOST_FITTED_CELLS).astype(int)]
    watched = np.r_[0, np.cumsum(grid.survivors > 1e-6)]  # a cell that nobody outlived would have an infinite hazard
    cuts = [origin]
    for place in places.tolist():
        if resolved[place] - resolved[cuts[-1]] >= _NARROWEST and watched[place] > watched[cuts[-1]]:
            cuts.append(place)
    cuts[max(len(cuts) - 1, 1) :] = [int(places[-1])]
    return np.array([*cuts, cells] if watched[-1] > watched[cuts[-1]] else cuts)


def _of_intervals(grid: Grid, origin: float, ranks: FloatArray) -> LifeTable:
    """By maximum likelihood: Newton's method on the logarithms of the rates."""
    cuts = _cuts(grid, int(np.searchsorted(grid.ages, origin)), ranks)
    unit, deaths = grid.ages[cuts[-1]] - grid.ages[cuts[0]], grid.deaths
    edges, ages, seen = grid.ages[cuts], grid.ages / unit, deaths.first >= cuts[0]
    known = np.add.reduceat((grid.survivors.clip(0) * np.diff(ages))[: cuts[-1]], cuts[:-1])
    intervals = Overlaps.of(ages[deaths.first[seen]], ages[deaths.stop[seen]], ages[cuts])
    counts, ones = deaths.counts[seen], np.ones(len(known))
    # The start spreads each failure evenly over its interval, and credits it with half of that time.
    time = known + intervals.by_cell(counts) / 2
    spread = intervals.by_cell(counts / intervals.hazards(ones).clip(1e-300))
    known = known + _PRIOR_EVENTS * time.sum() / counts.sum()
    likelihood = PiecewiseLikelihood(_PRIOR_EVENTS * ones, known, intervals, counts)
    rates = (spread + _PRIOR_EVENTS) / np.maximum(time, known)
    for _ in range(40):
        _, score, information = likelihood.in_log_rates(rates)
        information += np.diag(score.clip(0))  # which keeps it positive definite far from the maximum
        step = np.linalg.solve(information, score)
        rates = rates * np.exp(step.clip(-1.5, 1.5))
        if step @ score < 1e-4:
            break
    events = 1 / np.diag(np.linalg.inv(information))
    exposure = events / rates * unit
    events[cuts[:-1] >= deaths.stop.max()] = 0
    return LifeTable(edges, events, exposure)


def life_table(lives: Observations, curve: SurvivalCurve, ranks: FloatArray | IntArray) -> LifeTable:
    """With cells that end at about these failures, counted from 1. ``curve`` is the estimate from the same lives."""
    if curve.grid is None:
        return _of_exact(lives, curve, floats(ranks))
    return _of_intervals(curve.grid, curve.origin, floats(ranks))


def spread_ranks(events: int, most: int) -> IntArray:
    """Every rank from 1 if there are few; else an even share of them, and ever more towards both extremes."""
    if events <= most:
        return np.arange(1, events + 1)
    ends = np.geomspace(1, events, most // 4).astype(int)
    return np.unique(np.r_[np.linspace(1, events, most // 2).astype(int), ends, events + 1 - ends])
