"""The nonparametric likelihood of lives known only to lie in intervals (Turnbull 1976; Frydman 1994 for late entry).

Age is cut into cells, and cell j adds θⱼ ≥ 0 to the cumulative hazard. The log-likelihood is then
−Σ θⱼ × (units known to survive cell j) + Σ ±count × log(1 − exp(−θ summed over a run of cells)), with plus for a run in
which a life ended and minus for one to which a cutoff confined it.
"""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats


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

    def over_pairs(self, values: FloatArray, cells: int) -> FloatArray:
        """For each pair of cells, the total of the values of the runs that hold both."""
        placed = np.bincount(self.first * cells + self.stop - 1, values, cells**2).reshape(cells, cells)
        upper = np.triu(np.cumsum(np.cumsum(placed, axis=0)[:, ::-1], axis=1)[:, ::-1])
        return floats(upper + np.triu(upper, 1).T)


@np.errstate(divide="ignore", invalid="ignore")
def _log_likelihood(steps: FloatArray, runs: Runs, survivors: FloatArray) -> float:
    return float(runs.counts @ np.log(-np.expm1(-runs.sums(steps))) - survivors @ steps)


def _root(runs: Runs, odds: FloatArray, cells: int) -> FloatArray:
    """The Cholesky factor of the information. Where cutoffs leave it indefinite, that of the failures alone."""
    curvature = runs.counts * odds * (1 + odds)
    try:
        return floats(np.linalg.cholesky(_ridged(runs.over_pairs(curvature, cells))))
    except np.linalg.LinAlgError:
        return floats(np.linalg.cholesky(_ridged(runs.over_pairs(curvature.clip(0), cells))))


def _ridged(matrix: FloatArray) -> FloatArray:
    return floats(matrix + np.diag(1e-9 * np.abs(np.diag(matrix)) + 1e-300))


@np.errstate(over="ignore")
def maximise(runs: Runs, survivors: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Each cell's θ, and the variance of their running total. Newton's method, kept at θ ≥ 0 as by Wang (2008).

    Every cell must have survivors and lie in the run of some failure.
    """
    cells, failures = len(survivors), runs.counts.clip(0)
    shared = runs.over_cells(failures / (runs.stop - runs.first), cells)
    steps = np.log1p(shared / survivors)
    if (runs.stop - runs.first == 1).all() and (runs.counts > 0).all():
        return steps, np.cumsum(shared / (survivors * (survivors + shared)))
    from scipy.linalg import solve_triangular  # slow to import, and most data never come here
    from scipy.optimize import nnls

    value = _log_likelihood(steps, runs, survivors)
    for _ in range(200):
        odds = 1 / np.expm1(runs.sums(steps))
        slope, root = runs.over_cells(runs.counts * odds, cells) - survivors, _root(runs, odds, cells)
        target = root.T @ steps + solve_triangular(root, slope, lower=True, check_finite=False)
        move = nnls(root.T, target, maxiter=30 * cells)[0] - steps
        if slope @ move < 1e-9 + 1e-14 * abs(value):
            break
        for share in 0.5 ** np.arange(30):
            if (gained := _log_likelihood(steps + share * move, runs, survivors)) > value + 0.3 * share * slope @ move:
                break
        else:
            break
        steps, value = steps + share * move, gained
    used = steps > 1e-7 * steps.sum() / max(failures.sum(), cells)
    covariance = np.zeros((cells, cells))
    covariance[np.ix_(used, used)] = np.linalg.inv(root[used] @ root[used].T)
    return np.where(used, steps, 0), floats(np.diag(np.cumsum(np.cumsum(covariance, axis=0), axis=1)))
