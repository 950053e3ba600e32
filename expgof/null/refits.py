"""Null samples for a fitted model: simulate from it, observe as the data were observed, refit, and take residuals.

This is the parametric bootstrap of Smuts et al. (2019), carried to every kind of data. Each simulated unit keeps the
entry, the cutoff and the covariates of a real one. Its follow-up and its class come from ``observation_scheme``.

With censoring, the residuals reduce to a plain sample with one value for each failure, and one more if follow-up
outlasts the last. Many statistics grow with the size of that sample, so null samples are drawn *given* that they
reduce to as many values as the data do. Then one null law serves.

All ages here are logs, measured from the model's pivot.
"""

import math
import uuid
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.errors import DataError
from expgof.models.binning import bin_width, binned
from expgof.models.likelihood import Likelihood, Terms
from expgof.models.model import Distribution, LifetimeModel, Point, columns
from expgof.models.newton import Maxima, maximise
from expgof.models.regression import Regression
from expgof.models.residuals import Residuals, at_even_quantiles, beyond_the_rest
from expgof.models.standardised import log_ends
from expgof.null.observation_scheme import Classes, FollowUp
from expgof.observations.lifetimes import Observations
from expgof.statistics.batch import Batch, rows_per_batch

_VALUES_AT_ONCE = 40_000
"""So that the arrays of one Newton step stay in the processor's cache."""
_MANY = 200
"""Units. With fewer, the short cuts for large samples save little: there are about as many bins as units."""
_REFIT_TOLERANCE = 2e-3
"""Newton's last step is under this, which leaves an error near 4e-6 in a parameter: far below what moves a rank."""
_REFIT_STEPS = 30
"""A refit starts near its answer. Nearly all that need more steps are heading for a boundary, as some do under late
entry, and following them there took most of the time."""


def repeatable(lives: Observations) -> bool:
    """A unit that failed between inspections of its own would have had later ones, and nobody knows when."""
    return not lives.has_intervals or Classes.of(lives) is not None


@dataclass(frozen=True, eq=False)
class Draws:
    """One row a sample: its log ages as they would have been recorded, and its residuals under its own fit."""

    lower: FloatArray
    upper: FloatArray
    residuals: Residuals

    def __len__(self) -> int:
        return len(self.lower)

    def of_size(self, n: int, most: int) -> "Draws":
        """Up to so many of the samples that reduce to n values."""
        rows = np.flatnonzero(self.residuals.sizes == n)[:most]
        return self if len(rows) == len(self) else Draws(self.lower[rows], self.upper[rows], self.residuals.take(rows))


class Refitted(Batch):
    """Reduced residuals, with what they were reduced from."""

    draws: list[Draws]


class Refits:
    """A ``NullSampler`` of residuals. ``observed`` holds the data's own, treated in just the same way."""

    @classmethod
    def of_distribution(cls, units: Observations, fitted: Distribution) -> "Refits":
        return cls(units, fitted.model, fitted.log_pivot, floats(fitted.point), None)

    @classmethod
    def of_regression(cls, units: Observations, fitted: Regression) -> "Refits":
        design = fitted.design.matrix if fitted.design.names else None
        return cls(units, fitted.baseline, fitted.log_pivot, fitted.point, design)

    @np.errstate(all="ignore")
    def __init__(
        self, units: Observations, model: LifetimeModel, log_pivot: float, point: FloatArray, design: FloatArray | None
    ) -> None:
        """``units`` has one row a unit."""
        if not repeatable(units):
            raise DataError.of("visits_unknown")
        self._units, self.model, self._log_pivot, self._point, self._design = units, model, log_pivot, point, design
        self._classes = Classes.of(units) if units.has_intervals else None
        self._follow_up = FollowUp.of(units) if units.censored else None
        self._window, self._many = (self._logs(units.entry)[None], self._logs(units.cutoff)[None]), len(units) > _MANY
        self.entry = self._window[0] if units.has_entry else None
        self._cutoff = self._window[1] if units.has_cutoff else None
        lower, upper = [ends[None] - log_pivot for ends in log_ends(units)]
        if self._classes is not None and units.censored:  # fitted as the null samples will be, censored ages as given
            found = self._fit(lower, upper)
            self._point = found.points[0] if found.converged[0] else self._point
        self.data, (self.exits,) = self._with_residuals(lower, upper, self._point[None])
        self.n, self.failures_seen = int(self.data.residuals.sizes[0]), units.events
        self.observed = Batch.of_sorted(self.data.residuals.plain(), precise=True)
        self.begin(0)
        self.key: Hashable = uuid.uuid4()  # a simulation taken from the cache would not count its failed refits

    def begin(self, count: int) -> None:
        """A simulation of so many samples, in place of any before it."""
        self.count = count
        self._failed_refits: list[int] = []

    @property
    def failed_refits(self) -> int:
        """How many failed in drawing that simulation's samples. Later passes draw the same ones again."""
        return sum(self._failed_refits[: math.ceil(self.count / rows_per_batch(self.n))])

    def _logs(self, ages: FloatArray) -> FloatArray:
        return np.log(ages) - self._log_pivot

    def _of_each_unit(self, points: FloatArray) -> Point:
        """The model's coordinates, with one row a sample. In a regression, each unit has its own level x′θ."""
        if self._design is None:
            return columns(points)
        p = self._design.shape[1]
        return points[:, :p] @ self._design.T, *columns(points[:, p:])

    # Step 1: simulate lives from the fit.

    def _lives(self, rng: np.random.Generator, units: IntArray) -> FloatArray:
        """One for each of these units, given that it lies between the unit's entry and its cutoff.

        The gamma's hazard is slow to invert. So among many units, a life is drawn freely until it falls there, and
        inversion is left for those where that seldom happens.
        """
        if not self._many or self._design is not None or (self.entry is None and self._cutoff is None):
            return self._drawn_at_once(rng, units)
        lives, left, unit = np.empty(units.size), np.arange(units.size), units.ravel()
        start, end = (ages[0] for ages in self._window)
        while len(left):
            lives[left] = drawn = self.model.draw(rng, left.shape, tuple(self._point))
            outside = ~((start[unit] < drawn) & (drawn <= end[unit]))
            left, unit = left[outside], unit[outside]
            if len(left) > max(0.9 * len(drawn), len(drawn) - 100):  # a round that gains so little is not worth another
                break
        lives[left] = self._drawn_at_once(rng, unit)
        return lives.reshape(units.shape)

    def _drawn_at_once(self, rng: np.random.Generator, units: IntArray) -> FloatArray:
        model, point = self.model, tuple(self._point)
        if self._design is not None:
            p = self._design.shape[1]
            point = (self._design @ self._point[:p])[units], *point[p:]
        if self.entry is None and self._cutoff is None:
            return model.draw(rng, units.shape, point)
        # H(life) is standard exponential, here confined to the hazards at those two ages.
        first = 0 if self.entry is None else model.cumulative_hazard(self.entry[0, units], point)
        last = np.inf if self._cutoff is None else model.cumulative_hazard(self._cutoff[0, units], point)
        return model.log_age_at(first - np.log1p(rng.random(units.shape) * np.expm1(first - last)), point)

    # Step 2: observe them as the data were observed.

    def _ends_of_follow_up(self, rng: np.random.Generator, units: IntArray) -> FloatArray:
        assert self._follow_up is not None
        return self._logs(self._units.entry[units] + self._follow_up.draw(rng, units))

    def _exits(self, rng: np.random.Generator, rows: int) -> tuple[FloatArray, BoolArray]:
        """The age at which each unit leaves, and whether it failed, in up to so many samples.

        A censored sample reduces to n values if it has n failures, or n − 1 and follow-up beyond the last. Few would
        have by chance, so each is steered to one of those two counts: single units are drawn afresh, and a new draw is
        kept when it brings the count nearer. The method is ours. It is not the exact conditional law, but it changes
        only some √n of the units, and the study ``fits`` measures the size that results.
        """
        size = len(self._units)
        everyone = np.broadcast_to(np.arange(size), (rows, size))
        lives = self._lives(rng, everyone)
        if self._follow_up is None:
            return lives, np.ones(lives.shape, bool)
        ends = self._ends_of_follow_up(rng, everyone)
        wanted = self.n - rng.integers(2, size=rows)
        steered = self._steer(rng, lives, ends, (lives <= ends).sum(axis=1) - wanted)
        return np.minimum(lives, ends)[steered], (lives <= ends)[steered]

    def _steer(self, rng: np.random.Generator, lives: FloatArray, ends: FloatArray, excess: IntArray) -> BoolArray:
        """Redraws units in place, until no sample has an excess of failures. Tells which samples got there."""
        size = lives.shape[1]
        tries = min(size, max(64, size // 20))  # units drawn afresh in each round, which only sets the speed
        for _ in range(20 + size):
            row = np.flatnonzero(excess)[:, None]
            if not len(row):
                break
            # Distinct units for each sample: one random set, turned by a shift of the sample's own.
            unit = (rng.integers(size, size=row.shape) + rng.choice(size, tries, replace=False)) % size
            life, end = self._lives(rng, unit), self._ends_of_follow_up(rng, unit)
            change = (life <= end).astype(int) - (lives[row, unit] <= ends[row, unit])  # in the count of failures
            # Keep the draws that move the count the right way, but no more of them than it is out by.
            kept = change == -np.sign(excess[row])
            kept &= np.cumsum(kept, axis=1) <= np.abs(excess[row])
            place = np.broadcast_to(row, unit.shape)[kept], unit[kept]
            lives[place], ends[place] = life[kept], end[kept]
            excess[row[:, 0]] += (change * kept).sum(axis=1)
        return np.asarray(excess == 0)

    @np.errstate(all="ignore")
    def _recorded(self, rng: np.random.Generator, rows: int) -> tuple[FloatArray, FloatArray]:
        """The lower and upper ends of up to so many samples. A failure is known only by its class, if there are any."""
        exits, failed = self._exits(rng, max(1, min(rows, _VALUES_AT_ONCE // len(self._units))))
        lower, upper = exits, exits
        if self._classes is not None:
            low, upper = map(self._logs, self._classes.holding(np.exp(exits + self._log_pivot)))
            lower = np.where(failed, low if self.entry is None else np.maximum(low, self.entry), exits)
        return lower, upper if self._follow_up is None else np.where(failed, upper, np.inf)

    def _of_the_datas_size(self, lower: FloatArray, upper: FloatArray) -> BoolArray:
        """The samples that may reduce to n values, as far as that shows before they are refitted.

        Where all units share one hazard, residuals are in the order of the ages. So follow-up outlasts the last
        failure if some unit was running beyond that failure's class, and does not if none reached the class.
        """
        if self._follow_up is None or self._design is not None or self._cutoff is not None:
            return np.ones(len(lower), bool)
        failed = upper < np.inf
        running = np.where(failed, -np.inf, lower).max(axis=1)
        low, high = (np.where(failed, ends, -np.inf).max(axis=1) for ends in (lower, upper))
        return np.asarray(np.where(failed.sum(axis=1) == self.n, running <= high + 1e-9, running >= low - 1e-9))

    # Step 3: refit.

    @cached_property
    def _bin_width(self) -> float:
        return bin_width(self.model, tuple(self._point))

    @cached_property
    def _binned_truncation(self) -> tuple[Terms, ...]:
        """The terms −log[S(entry) − S(cutoff)], which all the samples share."""
        start, end, counts = binned(*self._window, self._bin_width)
        return Likelihood.of(start, end, -counts).terms

    def _likelihood(self, lower: FloatArray, upper: FloatArray) -> Likelihood:
        """On counts in bins, where there are many units. Complete, exact lives are as quick without."""
        units = self._units
        costly = units.censored or units.has_intervals or units.has_entry or units.has_cutoff
        if self._design is not None or not self._many or not costly:
            return Likelihood.of(lower, upper, np.ones((1, len(units))), self.entry, self._cutoff, self._design)
        upper = upper if self._cutoff is None else np.minimum(upper, self._cutoff)
        likelihood = Likelihood.of(*binned(lower, upper, self._bin_width))
        return replace(likelihood, terms=(*likelihood.terms, *self._binned_truncation))

    def _fit(self, lower: FloatArray, upper: FloatArray) -> Maxima:
        start = np.tile(self._point, (len(lower), 1))
        likelihood = self.model.reduced(self._likelihood(lower, upper))
        return maximise(likelihood, self.model, start, _REFIT_TOLERANCE, _REFIT_STEPS)

    # Step 4: take residuals.

    def _with_residuals(self, lower: FloatArray, upper: FloatArray, points: FloatArray) -> tuple[Draws, FloatArray]:
        """Each sample under its own point. Also gives the residuals unit by unit."""
        point = self._of_each_unit(points)
        last = None if self._cutoff is None else self.model.cumulative_hazard(self._cutoff, point)

        def hazard(ages: FloatArray) -> FloatArray:
            """Of a life that is known to end by the cutoff c: −log[(S(t) − S(c)) / (1 − S(c))]."""
            whole = self.model.cumulative_hazard(ages, point)
            return whole if last is None else whole - np.log((np.expm1(whole - last) / np.expm1(-last)).clip(1e-15))

        failed, exits = upper < np.inf, hazard(lower)
        if self._classes is not None:
            # The order matters where units have entries or cutoffs, and in the data, whose residuals are reported.
            in_order = self.entry is not None or last is not None or len(lower) == 1
            exits = at_even_quantiles(exits, np.where(failed, hazard(upper), np.inf), in_order)
        elif self._cutoff is not None and (at_cutoff := lower >= self._cutoff).any():
            exits = beyond_the_rest(exits, at_cutoff)
        entries = None if self.entry is None else hazard(self.entry)
        return Draws(lower, upper, Residuals.of(exits.clip(1e-300, 1e300), failed, entries)), exits

    @np.errstate(all="ignore")
    def _refitted(self, lower: FloatArray, upper: FloatArray) -> Draws:
        """Without the samples that could not be refitted: like the data, a null sample is one that can be."""
        found = self._fit(lower, upper)
        points, good = found.points, found.converged
        if not good.all():
            lower, upper, points = lower[good], upper[good], points[good]
        return self._with_residuals(lower, upper, points)[0]

    def draw(self, rng: np.random.Generator, rows: int) -> Batch:
        kept: list[Draws] = []
        failed = attempts = 0
        while (missing := rows - sum(map(len, kept))) > 0:
            attempts += 1
            if failed > 20 * rows + 200 or attempts > 50 * rows + 200:  # under one sample in twenty can be used
                raise DataError.of("cannot_refit", covariates=self._design is not None)
            # About half the censored samples end their follow-up in the way that gives n values.
            lower, upper = self._recorded(rng, missing if self._follow_up is None else 2 * missing + 8)
            usable = self._of_the_datas_size(lower, upper)
            lower, upper = lower[usable], upper[usable]
            if len(lower):
                draws = self._refitted(lower, upper)
                failed += len(lower) - len(draws)
                kept += filter(len, [draws.of_size(self.n, missing)])
        self._failed_refits.append(failed)
        batch = Refitted(Batch.of_sorted(np.concatenate([draws.residuals.plain() for draws in kept])).scaled)
        batch.draws = kept
        return batch
