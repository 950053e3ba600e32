"""The nonparametric maximum-likelihood estimate for lives known only to lie in intervals (Turnbull 1976).

Cell j of the grid adds θⱼ ≥ 0 to the cumulative hazard, so a share exp(−θⱼ) survives it. With sⱼ units known to have
lived through the cell, and cᵢ in run i, the log-likelihood is

    ℓ(θ) = −Σⱼ sⱼθⱼ + Σᵢ cᵢ log[1 − exp(−Σ_{j in run i} θⱼ)].

That is the likelihood of ``expgof.models.piecewise``, with cells of width 1.

1. Only the innermost intervals can hold any probability. Every other cell has θ = 0.
2. An innermost cell that nobody is known to have outlived has θ = ∞. With unequal cutoffs that is a convention:
   probability beyond the cell could be more likely.
3. The remaining θ are found by Newton's method, which takes far fewer steps than Turnbull's own iteration.
"""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.models.interval_grid import IntervalGrid, Runs
from expgof.models.kaplan_meier import Drops
from expgof.models.piecewise import Overlaps, PiecewiseLikelihood

NOBODY = 1e-6
"""A count of survivors below this is what rounding leaves of 0."""
_ARMIJO_SHARE = 0.3
"""A step is halved until it gains this share of what its slope promises. It changes only the way to the maximum."""


def _is_innermost(grid: IntervalGrid) -> BoolArray:
    """Whether each cell lies between a left end and the right end that comes next.

    Moving probability from any other cell towards one of these never lowers the likelihood. With truncation, an entry
    counts as a right end and a cutoff as a left end (Frydman 1994).
    """
    right, left = grid.at_entry.copy(), grid.at_censoring.copy()
    right[grid.failures.stop] = True
    left[grid.failures.first] = left[grid.windows.stop] = True
    # Where an age that is neither cuts an innermost interval, its last cell stands for the whole.
    return np.asarray((left | ~right)[:-1] & right[1:])


def _free_cells(runs: Runs, innermost: BoolArray, fatal: BoolArray) -> tuple[BoolArray, Runs]:
    """The cells whose θ is left to find, and the runs that bear on them, on those cells alone."""
    free = innermost & ~fatal
    runs = runs.take(runs.sums(fatal) == 0)  # a run that holds a fatal cell is sure to hold a failure
    runs = runs.within(free).merged(int(free.sum()))
    # A cell that is now in no failure's run only costs its survivors, so its θ is 0.
    needed = runs.over_cells(runs.counts.clip(0), int(free.sum())) > 0.5
    free[free] = needed
    return free, runs.within(needed)


def _cholesky(likelihood: PiecewiseLikelihood, odds: FloatArray) -> FloatArray:
    """L, where LLᵀ is the information. Where cutoffs leave that indefinite, it is the failures' alone."""

    def factor(information: FloatArray) -> FloatArray:
        # Two cells that lie in just the same runs make it singular.
        return floats(np.linalg.cholesky(information + np.diag(1e-9 * np.abs(np.diag(information)) + 1e-300)))

    try:
        return factor(likelihood.inexact_information(odds))
    except np.linalg.LinAlgError:
        information = replace(likelihood, counts=likelihood.counts.clip(0)).inexact_information(odds)
    try:
        return factor(information)
    except np.linalg.LinAlgError:  # its running sums err by about 1e-16 of the trace, which can swamp a small entry
        return factor(information + 1e-13 * np.trace(information) * np.eye(len(information)))


def _log_likelihood(likelihood: PiecewiseLikelihood, theta: FloatArray) -> float:
    if not (likelihood.intervals.hazards(theta) > 0).all():  # some failure would have no chance at all
        return -np.inf
    return likelihood.log_likelihood(theta, likelihood.odds(theta))


def _constrained_newton(likelihood: PiecewiseLikelihood, theta: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The maximum over θ ≥ 0 from this start, and L there. It follows Wang (2008), who does so for the probabilities.

    With the score U, the quadratic approximation at θ is highest at the x ≥ 0 that makes ‖Lᵀx − (Lᵀθ + L⁻¹U)‖ least.
    That is a problem of non-negative least squares.
    """
    from scipy.linalg import solve_triangular  # slow to import, and most data never come here
    from scipy.optimize import lsq_linear, nnls

    value = _log_likelihood(likelihood, theta)
    for _ in range(200):
        odds = likelihood.odds(theta)
        score, root = likelihood.inexact_score(odds), _cholesky(likelihood, odds)
        target = root.T @ theta + solve_triangular(root, score, lower=True, check_finite=False)
        try:
            step = nnls(root.T, target, maxiter=30 * len(theta))[0] - theta
        except RuntimeError:  # it ran out of iterations; the same problem, by a slower method
            step = lsq_linear(root.T, target, (0, np.inf), method="bvls").x.clip(0) - theta
        promised = score @ step
        if promised < 1e-9 + 1e-14 * abs(value):
            break
        for length in 0.5 ** np.arange(30):
            trial = _log_likelihood(likelihood, theta + length * step)
            if trial > value + _ARMIJO_SHARE * length * promised:
                break
        else:
            break
        theta, value = theta + length * step, trial
    return theta, root


def _maximise(runs: Runs, survivors: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Each θ, and the variance of their running total. Every cell has survivors, and lies in some failure's run."""
    cells, lengths, failures = len(survivors), runs.stop - runs.first, runs.counts.clip(0)
    # The start is the life table in which each failure is shared evenly among the cells of its run.
    shared = runs.over_cells(failures / lengths, cells)
    theta = np.log1p(shared / survivors)
    if (lengths == 1).all() and (runs.counts > 0).all():  # then that is the maximum, with Greenwood's variance
        return theta, np.cumsum(shared / (survivors * (survivors + shared)))
    intervals = Overlaps.of_whole_cells(runs.first, runs.stop - 1, cells)
    theta, root = _constrained_newton(PiecewiseLikelihood(np.zeros(cells), survivors, intervals, runs.counts), theta)
    # The covariance is the inverse of the information, with the θ that lie on the boundary held at 0.
    positive = theta > 1e-7 * theta.sum() / max(failures.sum(), cells)
    covariance = np.zeros((cells, cells))
    covariance[np.ix_(positive, positive)] = np.linalg.inv(root[positive] @ root[positive].T)
    return np.where(positive, theta, 0), floats(np.diag(np.cumsum(np.cumsum(covariance, axis=0), axis=1)))


def turnbull(grid: IntervalGrid) -> Drops:
    may_fail = grid.failures.over_cells(grid.failures.counts, grid.cells)
    innermost = _is_innermost(grid) & (may_fail > 0.5)
    fatal = innermost & (grid.survivors < NOBODY)
    free, runs = _free_cells(grid.failures + grid.windows, innermost, fatal)

    theta, variance = np.where(fatal, np.inf, 0.0), np.zeros(grid.cells)
    if free.any():
        theta[free], of_running_total = _maximise(runs, grid.survivors[free])
        variance[free] = np.diff(of_running_total, prepend=0)

    drops = np.flatnonzero(theta)
    starts, ends = grid.ages[drops], grid.ages[drops + 1]
    starts = np.where(np.nextafter(starts, np.inf) >= ends, ends, starts.clip(0))  # an exact life is one age again
    return Drops(starts, ends, np.exp(-theta[drops]), variance[drops], (grid.survivors + may_fail)[drops])
