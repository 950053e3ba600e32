"""The survival function with no model assumed, and its confidence intervals.

It is the estimate of ``kaplan_meier`` where every failure's age is known, and that of ``turnbull`` otherwise.
"""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betaincinv

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.models.interval_grid import IntervalGrid, interval_grid
from expgof.models.kaplan_meier import Drops, kaplan_meier
from expgof.models.turnbull import turnbull
from expgof.observations.lifetimes import Observations


class Bounded(NamedTuple):
    value: float
    low: float
    high: float


def exponential_survival(rate: Any, ages: FloatArray, origin: Any, limit: float) -> FloatArray:
    """Among the lives that end in (origin, limit]: 1 − F(age − origin) / F(limit − origin)."""
    if limit == np.inf:
        return floats(np.exp(-rate * (ages - origin)))
    at_limit = np.maximum(rate * (limit - origin), 1e-100)  # as the rate falls to 0, the lives become uniform
    return floats(1 - np.expm1(-at_limit * np.minimum((ages - origin) / (limit - origin), 1)) / np.expm1(-at_limit))


@dataclass(frozen=True, eq=False)
class SurvivalCurve:
    """It drops within each (start, end], which is a single age for an exact life, and is flat in between.

    It describes the lives that end in (``origin``, ``limit``]: with late entry or a cutoff, the data show no others.
    """

    starts: FloatArray
    ends: FloatArray
    after: FloatArray
    """S, just after each drop."""
    variance: FloatArray
    """Of the logarithm of ``after``."""
    origin: float
    limit: float
    last_age: float
    units: float
    """How many were at risk at the first drop."""
    at_risk: FloatArray
    failures: FloatArray
    """At each drop. For intervals, both count every unit that may have been at risk there."""
    grid: IntervalGrid | None
    """What Turnbull's estimate was made from."""

    @property
    def method(self) -> str:
        return "Kaplan–Meier" if self.grid is None else "Turnbull"

    @cached_property
    def before(self) -> FloatArray:
        """S, just before each drop."""
        return floats(np.r_[1, self.after][:-1])

    @cached_property
    def spans(self) -> tuple[FloatArray, FloatArray]:
        """The earliest and the latest age of each drop, as confidence limits must take them.

        Where the units' intervals overlap, Turnbull's estimate puts each drop in a sliver that chance has picked, and
        is flat between them. That says little of where the truth falls, so a drop is taken to reach half way to its
        neighbours, and the first back to the origin. The rule is ours. On 200 of the audit's cases with a unit's own
        inspections, ``Closeness.low`` held in 93% without it and in 99% with it; reaching further only added width.
        """
        grid = self.grid
        if grid is None or not len(self.ends) or (grid.failures.stop - grid.failures.first == 1).all():
            return self.starts, self.ends
        between = (self.ends + np.r_[self.starts[1:], self.last_age]) / 2
        return floats(np.r_[self.origin, between[:-1]]), floats(between)

    def drops_passed(self, ages: Any) -> IntArray:
        """How many drops lie wholly at or before each age."""
        return np.asarray(np.searchsorted(self.spans[1], ages, side="right"))

    def drops_begun(self, ages: Any) -> IntArray:
        """How many lie at least in part before it."""
        return np.asarray(np.searchsorted(self.spans[0], ages, side="left"))

    @property
    def first_checked(self) -> float:
        """Before the first inspection, the data show how many failed but not when. 0 for exact lives."""
        return float(self.spans[1][0]) if self.grid and len(self.ends) and self.spans[0][0] <= self.origin else 0

    def at(self, ages: Any) -> FloatArray:
        """The share surviving these ages. Within a drop, where the data are silent, it falls in a straight line."""
        ages = floats(ages)
        passed = np.searchsorted(self.ends, ages, side="right")
        level = np.r_[1, self.after][passed]
        if self.starts is self.ends or not len(self.ends):
            return floats(level)
        drop = np.minimum(passed, len(self.ends) - 1)
        widths = (self.ends[drop] - self.starts[drop]).clip(1e-300)
        way_through = (ages - self.starts[drop]).clip(0, widths) / widths
        return floats(level - way_through * (level - self.after[drop]))

    def exponential(self, rate: float, ages: Any) -> FloatArray:
        """What the curve would be for an exponential."""
        return exponential_survival(rate, floats(ages), self.origin, self.limit)

    def after_drops(self, drops: Any) -> FloatArray:
        """S after so many drops."""
        return floats(np.where(drops > 0, self.after[drops - 1], 1) if len(self.after) else np.ones(np.shape(drops)))

    @np.errstate(divide="ignore", invalid="ignore")
    def effective_units(self, drops: Any) -> FloatArray:
        """The m for which a binomial share would be as precise as S is after so many drops: (1 − S) / (S Var log S).

        With no censoring it is the number of units. Where S is 0 it has no variance, and the m before it stands.
        """
        if not len(self.after):
            return np.full(np.shape(drops), float(self.units))
        last = drops - 1 - (self.after_drops(drops) == 0)
        return floats(np.where(last < 0, self.units, (1 / self.after[last] - 1) / self.variance[last].clip(1e-300)))

    def given(self, age: float) -> "SurvivalCurve":
        """Of the units that reach this age, which lies in no drop: S(t) / S(age). The variance of its log is the part
        that accrues after that age. Turnbull's drops are not independent, and then that part may come out too small,
        so it is held to at least that of exact failures with the same risk sets."""
        first = int(np.searchsorted(self.ends, age, side="right"))
        if not first or age <= self.origin:
            return replace(self, origin=max(age, self.origin))
        ends, at_risk, failures = self.ends[first:], self.at_risk[first:], self.failures[first:]
        variance = self.variance[first:] - self.variance[first - 1]
        if self.grid is not None:
            variance = np.maximum(variance, np.cumsum(failures / at_risk**2))
        return replace(
            self,
            starts=ends if self.starts is self.ends else self.starts[first:],
            ends=ends,
            after=self.after[first:] / self.after[first - 1],
            variance=variance,
            origin=age,
            units=float(at_risk[0] if len(ends) else self.at_risk[-1] - self.failures[-1]),
            at_risk=at_risk,
            failures=failures,
        )

    def _interval(self, drops: int, alpha: float) -> tuple[float, float]:
        """For S after so many drops: Jeffreys' interval, the central part of Beta(mS + ½, m(1 − S) + ½).

        Unlike S ± z × error, it stays within 0 and 1, and has some width before the first failure.
        """
        share, units = float(self.after_drops(drops)), float(self.effective_units(drops))
        low, high = betaincinv(units * share + 0.5, units * (1 - share) + 0.5, [alpha / 2, 1 - alpha / 2])
        return 0.0 if share == 0 else float(low), 1.0 if share == 1 else float(high)

    def survival(self, age: float, alpha: float = 0.05) -> Bounded:
        """The chance of surviving an age. Past the last age seen it is not a number, unless none survived.

        Within a drop, the interval allows for all of the drop coming before the age, or none of it.
        """
        if age <= self.origin:
            return Bounded(1.0, 1.0, 1.0)
        passed, begun = int(self.drops_passed(age)), int(self.drops_begun(age))
        value, high = float(self.at(age)), self._interval(passed, alpha)[1]
        if age > self.last_age and value > 0:
            return Bounded(np.nan, 0.0, high)
        return Bounded(value, self._interval(max(passed, begun), alpha)[0], high)

    def _ages_compatible_with(self, share: float, alpha: float) -> tuple[float, float]:
        """The first and last ages at which the interval for S holds this share (Brookmeyer and Crowley 1982)."""
        drops = range(len(self.ends) + 1)
        lower_reaches = bisect_left(drops, True, key=lambda k: self._interval(k, alpha)[0] <= share)
        upper_passes = bisect_left(drops, True, key=lambda k: self._interval(k, alpha)[1] < share)
        if lower_reaches == 0:
            low = self.origin
        else:
            low = float(self.spans[0][lower_reaches - 1]) if lower_reaches in drops else self.last_age
        return low, float(self.spans[1][upper_passes - 1]) if upper_passes in drops else self.limit

    def quantile(self, p: float, alpha: float = 0.05) -> Bounded:
        """The age by which a share p has failed.

        It is not a number if so many were never seen to fail, and then the interval runs to ``limit``.
        """
        surviving = 1 - p + 1e-12  # so that an S of just 1 − p counts, however its product was rounded
        low, high = self._ages_compatible_with(surviving, alpha)
        drop = bisect_left(self.after, True, key=lambda share: share <= surviving)
        if drop == len(self.ends):
            return Bounded(np.nan, low, self.limit)
        way_through = (self.before[drop] - (1 - p)) / (self.before[drop] - self.after[drop])
        value = float(self.starts[drop] + min(way_through, 1) * (self.ends[drop] - self.starts[drop]))
        return Bounded(value, min(low, value), max(high, value))


def _main_period(drops: Drops, entry: FloatArray) -> tuple[Drops, float]:
    """The drops that the curve is made of, and the age at which it starts. The rule is ours.

    With late entry, the few units that came first may all fail before the rest arrive. The product is then 0 from there
    on, which says nothing about the rest. So the drops are cut into periods wherever the risk set is emptied, and the
    period with the most failures is kept.
    """
    after_emptying = np.flatnonzero(drops.surviving[:-1] == 0) + 1
    if not len(after_emptying):
        return drops, float(entry.min())
    bounds = np.r_[0, after_emptying, len(drops.ends)]
    best = int(np.argmax(np.add.reduceat(drops.failures, bounds[:-1])))
    first, stop = bounds[best : best + 2]
    origin = entry.min(where=entry >= drops.ends[first - 1], initial=drops.starts[first]) if best else entry.min()
    return drops.take(slice(first, stop)), float(origin)


def survival_curve(lives: Observations) -> SurvivalCurve:
    """The nonparametric maximum-likelihood estimate."""
    limit = float(lives.cutoff.max())
    # A cutoff that all units share only sets the limit, unless it bounds the lives of some that are still running.
    cutoff_matters = lives.has_cutoff and (lives.censored or lives.cutoff.min() < limit)
    grid = interval_grid(lives) if lives.has_intervals or cutoff_matters else None
    drops = kaplan_meier(lives) if grid is None else turnbull(grid)
    drops, origin = _main_period(drops, lives.entry) if lives.has_entry else (drops, 0.0)
    return SurvivalCurve(
        starts=drops.starts,
        ends=drops.ends,
        after=np.cumprod(drops.surviving),
        variance=np.cumsum(drops.variance),
        origin=origin,
        limit=limit,
        last_age=lives.last_age,
        units=float(drops.at_risk[0]) if len(drops.ends) else lives.n,
        at_risk=drops.at_risk,
        failures=drops.failures,
        grid=grid,
    )
