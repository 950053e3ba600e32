"""Null samples for a fitted model: simulate from it, refit, and take the residuals."""

import math
import uuid
from collections.abc import Hashable

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.errors import DataError
from expgof.inference.hazards import fit_hazards
from expgof.sample.censoring import draw_censoring, from_marks, in_order, marks, time_on_test
from expgof.statistics.batch import Batch, rows_per_batch


class Refits:
    """Draws reduced residuals of the same size as the data's, so that one null distribution serves.

    Time is measured on each unit's fitted cumulative hazard, where its life is standard exponential. The refit's
    residuals are the same on that scale, and its true parameters are always (0, 1).
    """

    def __init__(
        self, design: FloatArray, baseline: FloatArray, risk: FloatArray, event: BoolArray, n: int, free_shape: bool
    ) -> None:
        """Each unit's cumulative hazard at its own time is ``baseline`` × ``risk``."""
        self.n, self._design, self._risk, self._free_shape = n, design, risk, free_shape
        self._censoring = None if event.all() else draw_censoring(*in_order(baseline, event))
        self._failures: list[int] = []
        self.key: Hashable = uuid.uuid4()  # a simulation taken from the cache would not count its failures

    def failures(self, count: int) -> int:
        """How many refits failed in drawing the first ``count`` samples. Later passes draw the same ones again."""
        return sum(self._failures[: math.ceil(count / rows_per_batch(self.n))])

    def _censored(self, rng: np.random.Generator, rows: int) -> tuple[FloatArray, BoolArray]:
        """Samples with n or n − 1 events, which reduce to n values if follow-up ends the right way.

        Single units are drawn afresh, and kept when that brings the count of events nearer.
        """
        assert self._censoring is not None
        units = len(self._risk)
        lives, ends = rng.standard_exponential((rows, units)), self._censoring(rng, (rows, units)) * self._risk
        excess = (lives <= ends).sum(axis=1) - (self.n - rng.integers(2, size=rows))
        tries = min(units, 64)
        for _ in range(20 + units):
            row = np.flatnonzero(excess)[:, None]
            if not len(row):
                break
            unit = (rng.integers(units, size=row.shape) + rng.permutation(units)[:tries]) % units
            life, end = (
                floats(rng.standard_exponential(unit.shape)),
                self._censoring(rng, unit.shape) * self._risk[unit],
            )
            change = (life <= end).astype(int) - (lives[row, unit] <= ends[row, unit])
            helps = change == -np.sign(excess[row])
            helps &= np.cumsum(helps, axis=1) <= np.abs(excess[row])
            place = np.broadcast_to(row, unit.shape)[helps], unit[helps]
            lives[place], ends[place] = life[helps], end[helps]
            excess[row[:, 0]] += (change * helps).sum(axis=1)
        return np.maximum(np.minimum(lives, ends), 1e-300)[excess == 0], (lives <= ends)[excess == 0]

    def _attempt(self, rng: np.random.Generator, rows: int) -> tuple[FloatArray, int]:
        if self._censoring is None:
            times, event = floats(rng.standard_exponential((rows, self.n))), np.ones((rows, self.n), bool)
        else:
            times, event = self._censored(rng, rows)
        start = np.r_[np.zeros(self._design.shape[1]), 1]
        fits = fit_hazards(np.log(times), floats(event), self._design, start, free_shape=self._free_shape)
        residuals, event, failed = fits.residuals[fits.converged], event[fits.converged], int((~fits.converged).sum())
        if self._censoring is None:
            return np.sort(residuals, axis=1), failed
        order = np.argsort(residuals, axis=1)
        marked = marks(np.take_along_axis(event, order, axis=1))
        marked &= marked.sum(axis=1, keepdims=True) == self.n
        return from_marks(
            time_on_test(np.take_along_axis(residuals, order, axis=1))[marked].reshape(-1, self.n)
        ), failed

    def draw(self, rng: np.random.Generator, rows: int) -> Batch:
        kept: list[FloatArray] = []
        failed = attempted = 0
        while (missing := rows - sum(map(len, kept))) > 0:
            if attempted > 50 * rows + 200:
                raise DataError(
                    "The model could hardly ever be refitted to data simulated from it: there are too few events for "
                    "so many covariates. Leave some out."
                )
            count = min(missing if self._censoring is None else 2 * missing, max(1, 200_000 // len(self._risk)))
            samples, failures = self._attempt(rng, count)
            kept.append(samples[:missing])
            failed, attempted = failed + failures, attempted + count
        self._failures.append(failed)
        return Batch.of_sorted(np.concatenate(kept))
