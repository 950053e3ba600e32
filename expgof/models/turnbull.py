"""The nonparametric likelihood of lives known only to lie in intervals (Turnbull 1976; Frydman 1994 for late entry).

Age is cut into cells, and cell j adds θⱼ ≥ 0 to the cumulative hazard. That is the likelihood of
``expgof.models.piecewise`` with cells of width 1, each interval a run of whole cells, and the rates θ left free.
"""

from dataclasses import dataclass, replace

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.models.piecewise import Overlaps, PiecewiseLikelihood


@dataclass(frozen=True, eq=False)
class Runs:
    """Cells ``first`` to ``stop`` − 1, with a count for each run: negative for a cutoff."""

    first: IntArray
    stop: IntArray
    counts: FloatArray

    @classmethod
    def merged(cls, first: IntArray, stop: IntArray, counts: FloatArray, cells: int) -> "Runs":
        totals = np.bincount(first * (cells + 1) + stop, counts)
        found = np.flatnonzero(totals)
        return cls(found // (cells + 1), found % (cells + 1), floats(totals[found]))

    def sums(self, steps: FloatArray) -> FloatArray:
        reached = np.r_[0, np.cumsum(steps)]
        return floats(reached[self.stop] - reached[self.first])

    def over_cells(self, values: FloatArray, cells: int) -> FloatArray:
        """For each cell, the total of the values of the runs that hold it."""
        changes = np.bincount(self.first, values, cells + 1) - np.bincount(self.stop, values, cells + 1)
        return floats(np.cumsum(changes[:-1]))


def _ridged(matrix: FloatArray) -> FloatArray:
    """Two cells that lie in just the same runs make the information singular."""
    return floats(matrix + np.diag(1e-9 * np.abs(np.diag(matrix)) + 1e-300))


def _cholesky(likelihood: PiecewiseLikelihood, odds: FloatArray) -> FloatArray:
    """Of the information. Where cutoffs leave that indefinite, of the failures' alone."""
    try:
        return floats(np.linalg.cholesky(_ridged(likelihood.inexact_information(odds))))
    except np.linalg.LinAlgError:
        failures = replace(likelihood, counts=likelihood.counts.clip(0))
        return floats(np.linalg.cholesky(_ridged(failures.inexact_information(odds))))


def _log_likelihood(likelihood: PiecewiseLikelihood, steps: FloatArray) -> float:
    if not (likelihood.intervals.hazards(steps) > 0).all():  # some failure would have no chance at all
        return -np.inf
    return likelihood.log_likelihood(steps, likelihood.odds(steps))


def maximise(runs: Runs, survivors: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Each cell's θ, and the variance of their running total. Newton's method, kept at θ ≥ 0 as by Wang (2008).

    Every cell must have survivors and lie in the run of some failure.
    """
    cells, failures = len(survivors), runs.counts.clip(0)
    shared = runs.over_cells(failures / (runs.stop - runs.first), cells)
    steps = np.log1p(shared / survivors)
    if (runs.stop - runs.first == 1).all() and (runs.counts > 0).all():  # the life table, with Greenwood's variance
        return steps, np.cumsum(shared / (survivors * (survivors + shared)))
    from scipy.linalg import solve_triangular  # slow to import, and most data never come here
    from scipy.optimize import nnls

    intervals = Overlaps.of_whole_cells(runs.first, runs.stop - 1, cells)
    likelihood = PiecewiseLikelihood(np.zeros(cells), survivors, intervals, runs.counts)
    value = _log_likelihood(likelihood, steps)
    for _ in range(200):
        # The maximum of the quadratic approximation over θ ≥ 0 is a non-negative least-squares problem.
        odds = likelihood.odds(steps)
        score, root = likelihood.inexact_score(odds), _cholesky(likelihood, odds)
        target = root.T @ steps + solve_triangular(root, score, lower=True, check_finite=False)
        move = nnls(root.T, target, maxiter=30 * cells)[0] - steps
        if score @ move < 1e-9 + 1e-14 * abs(value):
            break
        for share in 0.5 ** np.arange(30):  # Armijo's rule
            if (gained := _log_likelihood(likelihood, steps + share * move)) > value + 0.3 * share * score @ move:
                break
        else:
            break
        steps, value = steps + share * move, gained
    used = steps > 1e-7 * steps.sum() / max(failures.sum(), cells)
    covariance = np.zeros((cells, cells))
    covariance[np.ix_(used, used)] = np.linalg.inv(root[used] @ root[used].T)
    return np.where(used, steps, 0), floats(np.diag(np.cumsum(np.cumsum(covariance, axis=0), axis=1)))
