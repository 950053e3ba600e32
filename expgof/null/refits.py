"""Null samples for a fitted model: simulate from it, observe as the data were observed, refit, and take residuals."""

import math
import uuid
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray
from expgof.core.errors import DataError
from expgof.models.likelihood import Curves, log_ends
from expgof.models.newton import Maxima, maximise
from expgof.models.residuals import Residuals, spread_out
from expgof.models.terms import Likelihood
from expgof.null.watching import Classes, FollowUp
from expgof.observations.lifetimes import Observations
from expgof.statistics.batch import Batch, rows_per_batch

_VALUES_AT_ONCE = 40_000


def repeatable(rows: Observations) -> bool:
    """A unit that failed between visits of its own would have had later ones, and nobody knows when."""
    return not rows.has_intervals or Classes.of(rows) is not None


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
        rows = np.flatnonzero(self.residuals.marks.sum(axis=1) == n)[:most]
        return self if len(rows) == len(self) else Draws(self.lower[rows], self.upper[rows], self.residuals.take(rows))


class Refitted(Batch):
    """Reduced residuals, with what they were reduced from."""

    draws: list[Draws]


class Refits:
    """Draws residuals that reduce to a plain sample of the same size as the data's, so that one null law serves.

    Ages are logs, measured from the model's pivot.
    """

    @np.errstate(all="ignore")
    def __init__(
        self, units: Observations, model: Curves, design: FloatArray | None = None, theta: FloatArray | None = None
    ) -> None:
        """One row a unit. With covariates, their coefficients ``theta`` take the place of the model's level."""
        if not repeatable(units):
            raise DataError.of("visits_unknown")
        self._units, self.family, self._pivot = units, model.family, model.log_pivot
        self._design = design if design is not None and design.shape[1] > 1 else None
        self._point = np.r_[model.level if theta is None else theta, model.shape]
        self._classes = Classes.of(units) if units.has_intervals else None
        self._follow_up = FollowUp.of(units) if units.censored else None
        self.entry = self._logs(units.entry)[None] if units.has_entry else None
        self._cutoff = self._logs(units.cutoff)[None] if units.has_cutoff else None
        lower, upper = [ends[None] - self._pivot for ends in log_ends(units)]
        if self._classes is not None and units.censored:  # fitted as the null samples will be, censored ages as given
            found = self._fit(lower, upper)
            self._point = found.points[0] if found.converged[0] else self._point
        self._levels = np.broadcast_to(self._models(self._point[None]).level[0], len(units))
        self.data, (self.exits,) = self._draws(lower, upper, self._point[None])
        self.n, self.failures_seen = int(self.data.residuals.marks.sum()), units.events
        self.observed = Batch.of_sorted(self.data.residuals.plain(), precise=True)
        self._failures: list[int] = []
        self.key: Hashable = uuid.uuid4()  # a simulation taken from the cache would not count its failures

    def failures(self, count: int) -> int:
        """How many refits failed in drawing the first ``count`` samples. Later passes draw the same ones again."""
        return sum(self._failures[: math.ceil(count / rows_per_batch(self.n))])

    def _logs(self, ages: FloatArray) -> FloatArray:
        return np.log(ages) - self._pivot

    def _models(self, points: FloatArray) -> Curves:
        level = points[:, :-1] if self._design is None else points[:, :-1] @ self._design.T
        return Curves(self.family, self._pivot, level, points[:, -1:])

    def _draws(self, lower: FloatArray, upper: FloatArray, points: FloatArray) -> tuple[Draws, FloatArray]:
        """Also gives the residuals unit by unit."""
        models = self._models(points)
        last = None if self._cutoff is None else models.hazard_at(self._cutoff)

        def hazard(ages: FloatArray) -> FloatArray:
            """Of a life that is known to end before the cutoff."""
            whole = models.hazard_at(ages)
            return whole if last is None else whole - np.log((np.expm1(whole - last) / np.expm1(-last)).clip(1e-15))

        failed, exits = upper < np.inf, hazard(lower)
        if self._classes is not None:
            exits = spread_out(exits, np.where(failed, hazard(upper), np.inf))
        entries = None if self.entry is None else hazard(self.entry)
        return Draws(lower, upper, Residuals.of(exits.clip(1e-300, 1e300), failed, entries)), exits

    def _lives(self, rng: np.random.Generator, units: IntArray) -> FloatArray:
        model = Curves(self.family, self._pivot, self._levels[units], self._point[-1])
        if self.entry is None and self._cutoff is None:
            return model.log_ages(self.family.draw(rng, units.shape, float(self._point[-1])))
        first = 0 if self.entry is None else model.hazard_at(self.entry[0, units])
        last = np.inf if self._cutoff is None else model.hazard_at(self._cutoff[0, units])
        hazard = first - np.log1p(rng.random(units.shape) * np.expm1(first - last))
        return model.log_ages(self.family.inverse(hazard, model.shape))

    def _ends(self, rng: np.random.Generator, units: IntArray) -> FloatArray:
        assert self._follow_up is not None
        return self._logs(self._units.entry[units] + self._follow_up.draw(rng, units))

    def _exits(self, rng: np.random.Generator, rows: int) -> tuple[FloatArray, BoolArray]:
        """Censored samples get n or n − 1 failures, and reduce to n values if follow-up ends the right way.

        Single units are drawn afresh, and kept when that brings the count of failures nearer.
        """
        size = len(self._units)
        everyone = np.broadcast_to(np.arange(size), (rows, size))
        lives = self._lives(rng, everyone)
        if self._follow_up is None:
            return lives, np.ones(lives.shape, bool)
        ends = self._ends(rng, everyone)
        excess = (lives <= ends).sum(axis=1) - (self.n - rng.integers(2, size=rows))
        tries = min(size, max(64, size // 20))
        for _ in range(20 + size):
            row = np.flatnonzero(excess)[:, None]
            if not len(row):
                break
            unit = (rng.integers(size, size=row.shape) + rng.choice(size, tries, replace=False)) % size
            life, end = self._lives(rng, unit), self._ends(rng, unit)
            change = (life <= end).astype(int) - (lives[row, unit] <= ends[row, unit])
            helps = change == -np.sign(excess[row])
            helps &= np.cumsum(helps, axis=1) <= np.abs(excess[row])
            place = np.broadcast_to(row, unit.shape)[helps], unit[helps]
            lives[place], ends[place] = life[helps], end[helps]
            excess[row[:, 0]] += (change * helps).sum(axis=1)
        return np.minimum(lives, ends)[excess == 0], (lives <= ends)[excess == 0]

    @np.errstate(all="ignore")
    def _simulated(self, rng: np.random.Generator, rows: int) -> tuple[FloatArray, FloatArray]:
        """The lower and upper ends of up to so many samples, as they would have been recorded."""
        exits, failed = self._exits(rng, max(1, min(rows, _VALUES_AT_ONCE // len(self._units))))
        lower, upper = exits, exits
        if self._classes is not None:
            low, upper = map(self._logs, self._classes.holding(np.exp(exits + self._pivot)))
            lower = np.where(failed, low if self.entry is None else np.maximum(low, self.entry), exits)
        return lower, upper if self._follow_up is None else np.where(failed, upper, np.inf)

    def _fit(self, lower: FloatArray, upper: FloatArray) -> Maxima:
        likelihood = Likelihood.of(lower, upper, np.ones((1, lower.shape[1])), self.entry, self._cutoff, self._design)
        start = np.tile(self._point, (len(lower), 1))
        return maximise(likelihood.sufficient(self.family), self.family, start, tolerance=2e-3)

    @np.errstate(all="ignore")
    def _refitted(self, lower: FloatArray, upper: FloatArray) -> Draws:
        """Without the samples that could not be refitted."""
        found = self._fit(lower, upper)
        points, good = found.points, found.converged
        if not good.all():
            lower, upper, points = lower[good], upper[good], points[good]
        return self._draws(lower, upper, points)[0]

    def draw(self, rng: np.random.Generator, rows: int) -> Batch:
        kept: list[Draws] = []
        failed = attempts = 0
        while (missing := rows - sum(map(len, kept))) > 0:
            if failed > 20 * rows + 200 or (attempts := attempts + 1) > 50 * rows + 200:
                raise DataError.of("cannot_refit", covariates=self._design is not None)
            lower, upper = self._simulated(rng, missing if self._follow_up is None else 2 * missing + 8)
            if len(lower):
                draws = self._refitted(lower, upper)
                failed += len(lower) - len(draws)
                kept += filter(len, [draws.of_size(self.n, missing)])
        self._failures.append(failed)
        batch = Refitted(Batch.of_sorted(np.concatenate([draws.residuals.plain() for draws in kept])).scaled)
        batch.draws = kept
        return batch
