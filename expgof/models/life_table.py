"""Any observations as a life table: failures d and exposure E in cells of age, with the constant hazard d/E on each.

For exact and censored lives, d and E are counted. For intervals they cannot be. There the rates λ maximise the
likelihood of ``expgof.models.piecewise``, and each cell gets the d and E of exact lives that would give its rate as
precisely: d = 1 / Var log λ, and E = d/λ. That device is ours. It lets every diagnostic treat all data alike, and it
leaves out the correlation between neighbouring cells.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.models.interval_grid import IntervalGrid
from expgof.models.nonparametric import SurvivalCurve
from expgof.models.piecewise import Overlaps, PiecewiseLikelihood, known_exposure
from expgof.models.turnbull import NOBODY
from expgof.observations.lifetimes import Observations

_MOST_FITTED_CELLS = 150
"""Each Newton step solves a system of this size. Only plots ask for more, and they could not show them."""
_NARROWEST = 0.6
"""A fitted cell's least width, in widths of the failures' intervals around it. Narrower cells follow the hazard more
closely, but the data cannot tell their rates apart. It must be under 1, so that each interval of a shared schedule can
be a cell. It was set by judgement; the study ``constants.departures`` measures it."""
_PRIOR_EVENTS = 1e-3
"""Added to each fitted cell, at the overall rate, so that an empty one has a finite log rate."""
_LONGEST_STEP = 1.5
"""In a log rate. It changes only the way to the maximum."""


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Cell j is (edges[j], edges[j + 1]]. Each ends with a failure, apart from a last one that survivors outlived."""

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

    The record cannot tell how many there were, and without them it has no hazard. A unit is seen with the chance
    p = 1 − exp(−[H(cutoff) − H(entry)]), so each that was seen stands for (1 − p)/p that were not (Turnbull 1976).
    """
    cut = lives.take(np.isfinite(lives.cutoff))
    windows = Observations.of(cut.cutoff, entry=cut.entry, counts=cut.counts).merged()
    unseen = windows.counts / np.expm1(np.clip(hazard(windows.lower) - hazard(windows.entry), 1e-6, 500))
    return Observations.of(
        np.r_[lives.lower, windows.lower],
        np.r_[np.minimum(lives.upper, lives.cutoff), np.full(len(windows), np.inf)],
        entry=np.r_[lives.entry, windows.entry],
        counts=np.r_[lives.counts, unseen],
        rounding=lives.rounding,
    )


def _first_reaching(failed_so_far: FloatArray, ranks: FloatArray) -> IntArray:
    """Where a running count of failures first reaches each rank, and its total."""
    wanted = np.minimum(np.r_[ranks, np.inf], failed_so_far[-1])
    return np.unique(np.searchsorted(failed_so_far, wanted * (1 - 1e-12) - 1e-6))


def _counted(lives: Observations, curve: SurvivalCurve, ranks: FloatArray) -> LifeTable:
    """For exact and censored lives."""
    failed_so_far = np.rint(np.cumsum(curve.failures))
    drops = _first_reaching(failed_so_far, ranks)
    drops = drops[curve.ends[drops] > curve.origin]  # failures at the origin join the first cell that has some width
    edges, events = np.r_[curve.origin, curve.ends[drops]], np.diff(failed_so_far[drops], prepend=0)
    if curve.last_age > edges[-1] and curve.after[-1] > 0:
        edges, events = np.r_[edges, curve.last_age], np.r_[events, 0]
    exposure = known_exposure(lives, edges)
    return LifeTable(edges, events, np.maximum(exposure, 1e-14 * exposure.sum()))


def _age_in_interval_widths(grid: IntervalGrid) -> FloatArray:
    """Each age of the grid, on a scale on which the failures' intervals around it have a width of about 1.

    Spread evenly, c failures in an interval of width w have the density c/w. A cell's width is multiplied by the mean
    of 1/w under that density, Σ c/w² over Σ c/w.
    """
    failures, widths = grid.failures, np.diff(grid.ages)
    widths = np.maximum(widths / widths.sum(), 1e-5)  # an exact life has next to no width
    spans = failures.sums(widths)
    density = failures.over_cells(failures.counts / spans, grid.cells)
    weighted = failures.over_cells(failures.counts / spans**2, grid.cells)
    # No span is much above 1, so a density under ½ is what rounding leaves of 0.
    return floats(np.r_[0, np.cumsum(np.where(density > 0.5, widths * weighted / density.clip(0.5), 0))])


def _fitted_edges(grid: IntervalGrid, origin: int, ranks: FloatArray) -> IntArray:
    """As indices of the grid's ages. Each is the upper end of some failure, and they lie far enough apart."""
    wanted = _first_reaching(np.cumsum(np.bincount(grid.failures.stop, grid.failures.counts)), ranks)
    if len(wanted) > _MOST_FITTED_CELLS:
        wanted = wanted[np.linspace(0, len(wanted) - 1, _MOST_FITTED_CELLS).astype(int)]
    in_widths = _age_in_interval_widths(grid)
    outlived = np.r_[0, np.cumsum(grid.survivors > NOBODY)]  # a cell that nobody outlived would have an infinite hazard
    edges = [origin]
    for edge in wanted.tolist():
        if in_widths[edge] - in_widths[edges[-1]] >= _NARROWEST and outlived[edge] > outlived[edges[-1]]:
            edges.append(edge)
    # What is left over joins the last cell. Survivors beyond the last failure get a cell of their own.
    edges = [*(edges[:-1] or edges), int(wanted[-1])]
    return np.array([*edges, grid.cells] if outlived[-1] > outlived[edges[-1]] else edges)


def _most_likely_rates(exposure: FloatArray, intervals: Overlaps, counts: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The rates, and the variances of their logs, by Newton's method on those logs."""
    ones = np.ones(len(exposure))
    # The start spreads each failure evenly over its interval, and credits it with half of that time.
    events = intervals.by_cell(counts / intervals.hazards(ones).clip(1e-300))
    time = exposure + intervals.by_cell(counts) / 2
    exposure = exposure + _PRIOR_EVENTS * time.sum() / counts.sum()
    rates = (events + _PRIOR_EVENTS) / np.maximum(time, exposure)
    likelihood = PiecewiseLikelihood(_PRIOR_EVENTS * ones, exposure, intervals, counts)
    for _ in range(40):
        _, score, information = likelihood.in_log_rates(rates)
        information += np.diag(score.clip(0))  # which keeps it positive definite far from the maximum
        step = np.linalg.solve(information, score)
        rates = rates * np.exp(step.clip(-_LONGEST_STEP, _LONGEST_STEP))
        if step @ score < 1e-4:  # the step was under a hundredth of a standard error
            break
    return rates, np.diag(np.linalg.inv(information))


def _fitted(grid: IntervalGrid, origin: float, ranks: FloatArray) -> LifeTable:
    """For intervals. The fit takes the table's whole span as its unit of age."""
    edges = _fitted_edges(grid, int(np.searchsorted(grid.ages, origin)), ranks)
    span = grid.ages[edges[-1]] - grid.ages[edges[0]]
    ages, failures = grid.ages / span, grid.failures.take(grid.failures.first >= edges[0])
    exposure = np.add.reduceat((grid.survivors.clip(0) * np.diff(ages))[: edges[-1]], edges[:-1])
    intervals = Overlaps.of(ages[failures.first], ages[failures.stop], ages[edges])
    rates, variances = _most_likely_rates(exposure, intervals, failures.counts)
    events, after_every_failure = 1 / variances, edges[:-1] >= grid.failures.stop.max()
    return LifeTable(grid.ages[edges], np.where(after_every_failure, 0, events), events / rates * span)


def life_table(lives: Observations, curve: SurvivalCurve, ranks: FloatArray | IntArray) -> LifeTable:
    """With cells that end at about these failures, counted from 1. ``curve`` is the estimate from the same lives."""
    if curve.grid is None:
        return _counted(lives, curve, floats(ranks))
    return _fitted(curve.grid, curve.origin, floats(ranks))


def spread_ranks(events: int, most: int) -> IntArray:
    """Every rank from 1 if there are few. Else at most so many: half evenly spaced, and a quarter from each extreme in
    geometric progression, since a dead time, a cutoff and outliers show only there."""
    if events <= most:
        return np.arange(1, events + 1)
    early = np.geomspace(1, events, most // 4).astype(int)
    return np.unique(np.r_[np.linspace(1, events, most // 2).astype(int), early, events + 1 - early])
