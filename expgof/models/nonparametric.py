"""The survival function with no model assumed: Kaplan–Meier, with late entry, and Turnbull's for intervals."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betaincinv

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.models.turnbull import Runs, maximise
from expgof.observations.lifetimes import Observations

_MOST_ENDS = 600
"""With more distinct ends than this, intervals are moved to the nearest of half as many."""


class Bounded(NamedTuple):
    value: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Grid:
    """Interval data on the cells between their ends."""

    ages: FloatArray
    deaths: Runs
    survivors: FloatArray
    """How many units are known to have lived through each cell."""


@dataclass(frozen=True, eq=False)
class SurvivalCurve:
    """It drops within each (start, end], which is a single age for an exact life, and is flat in between.

    It describes the lives that end in (``origin``, ``limit``]: with late entry or a cutoff, the data show no others.
    """

    starts: FloatArray
    ends: FloatArray
    after: FloatArray
    """The share surviving each drop."""
    variance: FloatArray
    """Of the logarithm of ``after``."""
    origin: float
    limit: float
    last_age: float
    units: float
    """How many were at risk at the first drop."""
    at_risk: FloatArray
    failures: FloatArray
    grid: Grid | None
    """What Turnbull's estimate was made from."""

    @property
    def method(self) -> str:
        return "Kaplan–Meier" if self.grid is None else "Turnbull"

    @cached_property
    def before(self) -> FloatArray:
        return floats(np.r_[1, self.after[:-1]][: len(self.after)])

    def at(self, ages: Any) -> FloatArray:
        """The share surviving these ages. Within a drop, where the data are silent, it falls in a straight line."""
        ages, levels = floats(ages), np.r_[1, self.after]
        done = np.searchsorted(self.ends, ages, side="right")
        if self.starts is self.ends or not len(self.ends):
            return floats(levels[done])
        drop = np.minimum(done, len(self.ends) - 1)
        widths = (self.ends[drop] - self.starts[drop]).clip(1e-300)
        share = (ages - self.starts[drop]).clip(0, widths) / widths
        return floats(levels[done] - share * (levels[done] - self.after[drop]))

    def exponential(self, rate: float, ages: Any) -> FloatArray:
        """What the curve would be for an exponential."""
        return exponential_survival(rate, floats(ages), self.origin, self.limit)

    def _bounds(self, drops: int, alpha: float) -> tuple[float, float]:
        """After so many drops: Jeffreys' interval, for as many units as would give this variance."""
        share, known = float(self.after[drops - 1]) if drops else 1.0, drops - 1
        if drops and share == 0:
            known -= 1
        units = self.units if known < 0 else (1 / self.after[known] - 1) / max(self.variance[known], 1e-300)
        low, high = betaincinv(units * share + 0.5, units * (1 - share) + 0.5, [alpha / 2, 1 - alpha / 2])
        return 0.0 if share == 0 else float(low), 1.0 if share == 1 else float(high)

    def survival(self, age: float, alpha: float = 0.05) -> Bounded:
        """The chance of surviving an age. Past the last age seen it is not a number, unless none survived."""
        if age <= self.origin:
            return Bounded(1.0, 1.0, 1.0)
        done, begun = int(np.searchsorted(self.ends, age, "right")), int(np.searchsorted(self.starts, age, "left"))
        value, high = float(self.at(age)), self._bounds(done, alpha)[1]
        if age > self.last_age and value > 0:
            return Bounded(np.nan, 0.0, high)
        return Bounded(value, self._bounds(max(done, begun), alpha)[0], high)

    def quantile(self, p: float, alpha: float = 0.05) -> Bounded:
        """The age by which a share p has failed, with the ages whose interval holds that share (Brookmeyer and Crowley
        1982). The value is not a number if so many were never seen to fail, and then the upper end is infinite."""
        drops, left = range(len(self.ends) + 1), 1 - p + 1e-12
        first = bisect_left(drops, True, key=lambda k: self._bounds(k, alpha)[0] <= left)
        last = bisect_left(drops, True, key=lambda k: self._bounds(k, alpha)[1] < left)
        low = self.origin if first == 0 else self.last_age if first not in drops else float(self.starts[first - 1])
        high = float(self.ends[last - 1]) if last in drops else self.limit
        drop = bisect_left(self.after, True, key=lambda share: share <= left)
        if drop == len(self.ends):
            return Bounded(np.nan, low, self.limit)
        share = (self.before[drop] - (1 - p)) / (self.before[drop] - self.after[drop])
        value = float(self.starts[drop] + min(share, 1) * (self.ends[drop] - self.starts[drop]))
        return Bounded(value, min(low, value), max(high, value))


def exponential_survival(rate: Any, ages: FloatArray, origin: Any, limit: float) -> FloatArray:
    """Among the lives that end in (origin, limit]."""
    hazard = rate * (ages - origin)
    if limit == np.inf:
        return floats(np.exp(-hazard))
    whole = rate * (limit - origin)
    return floats(1 - np.expm1(-np.minimum(hazard, whole) - 1e-300) / np.expm1(-whole - 1e-300))


def _distinct(values: FloatArray, counts: FloatArray, rows: BoolArray | None = None) -> tuple[FloatArray, FloatArray]:
    """The sorted distinct values, and how many units lie at or beyond each; then 0."""
    alike = counts.strides == (0,)
    if rows is not None and not rows.all():
        values, counts = values[rows], counts if alike else counts[rows]
    if alike:
        values, beyond = np.sort(values), counts[:1].sum() * np.arange(len(values), -1, -1.0)
    else:
        order = np.argsort(values)
        values, beyond = values[order], np.r_[np.cumsum(counts[order][::-1])[::-1], 0]
    opens = np.ones(len(values) + 1, bool)
    opens[1:-1] = values[1:] != values[:-1]
    return (values, beyond) if opens.all() else (values[opens[:-1]], beyond[opens])


def _reaching(values: FloatArray, counts: FloatArray, rows: BoolArray, ages: FloatArray) -> FloatArray:
    """How many units of these rows have a value at or beyond each age."""
    distinct, beyond = _distinct(values, counts, rows)
    return floats(beyond[np.searchsorted(distinct, ages)])


@np.errstate(divide="ignore")
def _kaplan_meier(rows: Observations) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    """The ages of the failures, the share that survives each, its term of Greenwood's variance, and the risk set."""
    ages, beyond = _distinct(rows.lower, rows.counts, rows.failed)
    failures, at_risk = beyond[:-1] - beyond[1:], beyond[:-1]
    if rows.censored:
        at_risk = at_risk + _reaching(rows.lower, rows.counts, ~rows.failed, ages)
    if rows.has_entry:
        at_risk = np.maximum(at_risk - _reaching(rows.entry, rows.counts, rows.entry > 0, ages), failures)
    left = at_risk - failures
    return ages, left / at_risk, failures / (at_risk * left), at_risk


def _grid(ends: list[FloatArray]) -> FloatArray:
    grid = np.unique(np.concatenate(ends))
    if len(grid) <= _MOST_ENDS:
        return grid
    tails = np.geomspace(1, len(grid), _MOST_ENDS // 12).astype(int) - 1
    body = np.linspace(0, len(grid) - 1, _MOST_ENDS // 3).astype(int)
    return floats(grid[np.unique(np.r_[tails, body, len(grid) - 1 - tails])])


def _passing(places: FloatArray, counts: FloatArray, cells: int) -> FloatArray:
    """How many of these fractional places in the grid lie beyond each cell. One inside it counts in part."""
    whole = places.astype(np.intp)
    beyond = np.cumsum(np.bincount(whole, counts, cells + 1)[::-1])[::-1][1:]
    return floats(beyond + np.bincount(whole, counts * (places - whole), cells + 1)[:-1])


def _flags(size: int, *places: FloatArray | IntArray) -> BoolArray:
    flags = np.zeros(size, bool)
    for some in places:
        flags[some.astype(np.intp)] = flags[np.ceil(some).astype(np.intp)] = True
    return flags


def _turnbull(rows: Observations, limit: float) -> tuple[Grid, tuple[FloatArray, ...]]:
    """With the edges of each drop, the share that survives it, its term of the variance, and the risk set."""
    upper = np.minimum(rows.upper, rows.cutoff) if rows.has_cutoff else rows.upper
    failed, cut = np.isfinite(upper), rows.cutoff < limit
    lower = np.where(rows.exact, np.nextafter(rows.lower, -np.inf), rows.lower)
    entry = np.minimum(rows.entry, lower) if rows.has_entry else lower[:0]
    begun, ended, running = lower[failed], upper[failed], lower[~failed]
    # A rounded censoring time lies somewhere within its step, and the unit is at risk for that part of the step.
    others = [] if rows.rounding else [running, entry, rows.cutoff[cut]]
    grid = _grid([begun, ended, *others, floats([lower.min(), lower.max(), rows.entry.min()])])
    cells = len(grid) - 1

    def place(ages: FloatArray) -> FloatArray:
        below = (np.searchsorted(grid, ages, side="right") - 1).clip(0, cells - 1)
        return floats(below + ((ages - grid[below]) / np.diff(grid)[below]).clip(0, 1))

    begun, ended, running, entry = map(place, (begun, ended, running, entry))
    first, stop = np.rint(begun).astype(np.intp), np.rint(ended).astype(np.intp)
    if (narrow := first == stop).any():
        first[narrow] = np.minimum((begun[narrow] + ended[narrow]) / 2, cells - 1)
        stop[narrow] = first[narrow] + 1
    deaths = Runs.merged(first, stop, rows.counts[failed], cells)
    survivors = _passing(floats(deaths.first), deaths.counts, cells) + _passing(running, rows.counts[~failed], cells)
    since, until = np.zeros(len(rows), np.intp)[cut], np.ceil(place(rows.cutoff[cut])).astype(np.intp)
    if rows.has_entry:
        survivors, since = survivors - _passing(entry, rows.counts, cells), entry[cut].astype(np.intp)
    # Only a cell between a left end and the next right end can hold any probability.
    right = _flags(cells + 1, deaths.stop, entry)
    left = _flags(cells + 1, deaths.first, running, until) | ~right
    failing = deaths.over_cells(deaths.counts, cells)
    holds = left[:-1] & right[1:] & (failing > 0.5)
    fatal = holds & (survivors < 1e-6)
    free = holds & ~fatal
    number, fatal_before = np.r_[0, np.cumsum(free)], np.r_[0, np.cumsum(fatal)]
    first, stop = np.r_[deaths.first, since], np.r_[deaths.stop, until]
    counts = np.r_[deaths.counts, -rows.counts[cut]]
    telling = (fatal_before[first] == fatal_before[stop]) & (number[stop] > number[first])
    runs = Runs.merged(number[first[telling]], number[stop[telling]], counts[telling], number[-1])
    used = runs.over_cells(runs.counts.clip(0), number[-1]) > 0.5
    number, free[free] = np.r_[0, np.cumsum(used)], used
    telling = number[runs.stop] > number[runs.first]
    runs = Runs(number[runs.first[telling]], number[runs.stop[telling]], runs.counts[telling])
    steps, terms = np.where(fatal, np.inf, 0.0), np.zeros(cells)
    if free.any():
        steps[free], variance = maximise(runs, survivors[free])
        terms[free] = np.diff(variance, prepend=0)
    drops = np.flatnonzero(steps)
    starts, ends = grid[drops], grid[drops + 1]
    starts = np.where(np.nextafter(starts, np.inf) >= ends, ends, starts.clip(0))
    at_risk = (survivors + failing)[drops]
    return Grid(grid, deaths, survivors), (starts, ends, np.exp(-steps[drops]), terms[drops], at_risk)


def survival_curve(rows: Observations) -> SurvivalCurve:
    """The nonparametric maximum-likelihood estimate."""
    origin, limit = float(rows.entry.min()), float(rows.cutoff.max())
    unsure = rows.has_intervals or (rows.has_cutoff and (rows.censored or rows.cutoff.min() < limit))
    if unsure:
        grid, (starts, ends, passed, terms, at_risk) = _turnbull(rows, limit)
    else:
        ends, passed, terms, at_risk = _kaplan_meier(rows)
        grid, starts = None, ends
    # With late entry the few who came first may all fail before the rest arrive, which says nothing about the rest.
    kept = slice(None)
    if rows.has_entry and len(emptied := np.flatnonzero(passed == 0)):
        opens = np.r_[0, emptied + 1]
        opens = opens[opens < len(ends)]
        best = int(np.argmax(np.add.reduceat(at_risk * (1 - passed), opens)))
        kept = slice(opens[best], opens[best + 1] if best + 1 < len(opens) else None)
        if best:
            origin = float(rows.entry.min(where=rows.entry >= ends[opens[best] - 1], initial=starts[opens[best]]))
    ends, at_risk = ends[kept], at_risk[kept]
    return SurvivalCurve(
        starts=starts[kept] if unsure else ends,
        ends=ends,
        after=np.cumprod(passed[kept]),
        variance=np.cumsum(terms[kept]),
        origin=origin,
        limit=limit,
        last_age=rows.last_age,
        units=float(at_risk[0]) if len(ends) else rows.n,
        at_risk=at_risk,
        failures=at_risk * (1 - passed[kept]),
        grid=grid,
    )
