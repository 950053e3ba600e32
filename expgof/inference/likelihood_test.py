"""The verdict where no plain sample exists: is a hazard that changes with age much more likely than the model's?

The hazard is the model's times a factor that is constant on each of some cells of age. The factor's logarithm is
fitted with nested bases, and each is compared with the model by its likelihood ratio.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.errors import DataError
from expgof.null.nested import NestedChiSquare
from expgof.observations.lifetimes import Observations
from expgof.observations.plain import lived
from expgof.observations.rounding import mean_depth

Curve = Callable[[FloatArray], FloatArray]

CELLS = 24
_WEIGHTS = (1.0, 0.5, 0.25, 0.25)
"""Each further basis must be this much more striking to count: the simple departures are the common ones."""
_RUN_EVENTS = 10


def _edges(lives: Observations) -> tuple[FloatArray, bool]:
    """The cells' edges, and whether they are all the ends that the data have."""
    some = lives.take(np.arange(0, len(lives), len(lives) // 20_000 + 1))
    top = lives.last_watched
    # Nobody was looked at in the middle of a rounding step, so an exit or entry there is no edge.
    seen = some.take(some.failed)
    rounded = seen.lower[seen.lower > seen.entry], seen.upper, [lives.entry.min()]
    ends = np.concatenate(rounded if lives.rounding else (some.lower, some.upper, some.entry, some.cutoff))
    shared = not lives.exact.any()
    if shared:
        ends = np.unique(np.r_[0, top, ends[np.isfinite(ends)]])
        ends = ends[np.r_[True, np.diff(ends) > 1e-9 * ends[1:]]]
        if len(ends) <= CELLS + 1:
            return ends, True
    ends, counts = np.r_[seen.lower, seen.upper], np.r_[seen.counts, seen.counts]
    order = np.argsort(ends)
    tails = 3.0 ** -np.arange(1, 6) / CELLS  # a dead time and outliers show only in the extreme cells
    tails = tails[tails * lives.events >= 1]
    levels = np.r_[tails, np.arange(1, CELLS) / CELLS, 1 - tails]
    inner = ends[order][np.searchsorted(np.cumsum(counts[order]), levels * counts.sum())]
    return np.unique(np.r_[0, inner, top]), False


def _overlaps(low: FloatArray, high: FloatArray, edges: FloatArray) -> FloatArray:
    """How much of each cell lies in each interval."""
    matrix = np.empty((len(low), len(edges) - 1), order="F")
    for k, column in enumerate(matrix.T):
        np.maximum(np.minimum(high, edges[k + 1]) - np.maximum(low, edges[k]), 0, out=column)
    return matrix


@dataclass(frozen=True, eq=False)
class _Cells:
    """The likelihood of the observations, as a function of the factor on each cell."""

    survived: FloatArray
    """The model's hazard that units are known to have outlived, in each cell."""
    exact: FloatArray
    """Exact failures in each cell."""
    spans: FloatArray
    """One row for each interval that holds a failure, and for each that a unit had to fail in to be seen."""
    counts: FloatArray
    """Of those rows; negative for the second kind."""

    @classmethod
    def of(cls, lives: Observations, edges: FloatArray, hazard: Curve) -> "_Cells":
        at, lower, entry = hazard(edges), hazard(lives.lower), hazard(lives.entry)
        survived = lived(lower, lives.counts, at) - (lived(entry, lives.counts, at) if lives.has_entry else 0)
        cell = np.clip(np.searchsorted(edges, lives.lower[lives.exact]) - 1, 0, len(edges) - 2)
        wide, cut = lives.failed & ~lives.exact, np.isfinite(lives.cutoff)
        windows = Observations.of(entry[cut], hazard(lives.cutoff[cut]), counts=lives.counts[cut]).merged()
        spans = _overlaps(np.r_[lower[wide], windows.lower], np.r_[hazard(lives.upper[wide]), windows.upper], at)
        exact = floats(np.bincount(cell, lives.counts[lives.exact], len(edges) - 1))
        return cls(np.maximum(np.diff(survived), 0), exact, spans, np.r_[lives.counts[wide], -windows.counts])

    def slopes(self, basis: FloatArray, beta: FloatArray) -> tuple[float, FloatArray, FloatArray]:
        """The log-likelihood, with its gradient and information in the coefficients."""
        level = np.clip(basis @ beta, -200, 200)
        factor = np.exp(level)
        moved = self.spans @ (factor[:, None] * np.c_[np.ones(len(basis)), basis])
        within, moved = np.clip(moved[:, 0], 1e-150, 300), moved[:, 1:]
        odds = 1 / np.expm1(within)
        value = self.exact @ level - self.survived @ factor - self.counts @ np.log1p(odds)
        pull = factor * ((self.counts * odds) @ self.spans - self.survived)
        information = (moved.T * (self.counts * odds * (1 + odds))) @ moved - (basis.T * pull) @ basis
        return float(value), (self.exact + pull) @ basis, information

    def maximum(self, basis: FloatArray, start: FloatArray, free: int) -> tuple[float, FloatArray]:
        """Newton's method, with a ridge of 1 on all but the first ``free`` coefficients.

        Without the ridge, the chi-square law would reject up to 8% of small samples.
        """
        ridge = floats(np.arange(basis.shape[1]) >= free)
        best, beta = -np.inf, np.r_[start, np.zeros(len(ridge) - len(start))]
        step = np.zeros(len(beta))
        for _ in range(80):
            value, gradient, information = self.slopes(basis, beta + step)
            value -= ridge @ (beta + step) ** 2 / 2
            if not value >= best:
                step /= 3
                continue
            best, beta = value, beta + step
            gradient -= ridge * beta
            sizes, axes = np.linalg.eigh(information + np.diag(ridge))  # with a cutoff it need not be concave
            step = axes @ (gradient @ axes / np.maximum(np.abs(sizes), 1e-9))
            if step @ gradient < 1e-5 + 1e-13 * abs(best):
                break
            step /= max(1, np.abs(basis @ step).max() / 5)
        return best, beta


def _runs(expected: FloatArray) -> FloatArray:
    """A column for each run of cells with enough expected events."""
    labels, run, total, left = [], 0, 0.0, expected.sum()
    for events in expected:
        labels.append(run)
        total, left = total + events, left - events
        if total >= _RUN_EVENTS and left >= _RUN_EVENTS:
            run, total = run + 1, 0.0
    return np.eye(run + 1)[labels]


def _extended(basis: FloatArray, columns: FloatArray, shares: FloatArray, most: int) -> FloatArray:
    """With what is new in each of the columns, orthonormal under the shares."""
    for column in columns.T:
        whole = np.sqrt(shares @ (column - shares @ column) ** 2) + 1e-9 * np.abs(column).max()
        column = column - basis @ ((shares * column) @ basis)
        if basis.shape[1] < most and (size := np.sqrt(shares @ column**2)) > 0.02 * whole:
            basis = np.c_[basis, column / size]
    return basis


@lru_cache(maxsize=256)
def _law(freedom: tuple[int, ...]) -> NestedChiSquare:
    return NestedChiSquare(freedom, _WEIGHTS[: len(freedom)])


def likelihood_statistic(
    lives: Observations, hazard: Curve, slopes: Curve | None = None
) -> tuple[float, NestedChiSquare]:
    """The statistic and its null law, for the fitted model with this cumulative hazard.

    ``slopes`` gives that hazard's derivatives at some ages, one column for each of the model's parameters. Without
    it, the model's only parameter multiplies the hazard, as the exponential's rate does.
    """
    lives = lives.compact()
    if len(lives) > 200 and len(np.unique(lives.lower[:: len(lives) // 200])) < 150:
        lives = lives.merged()
    edges, shared = _edges(lives)
    cells, at = _Cells.of(lives, edges, hazard), hazard(edges)
    widths, failing = np.diff(at), cells.counts > 0
    if lives.has_cutoff:  # the hazard no longer tells how many failures are seen
        expected = cells.exact + (failing * cells.counts / np.maximum(cells.spans.sum(axis=1), 1e-300)) @ cells.spans
    else:
        expected = cells.survived + (cells.counts * mean_depth(cells.spans.sum(axis=1))) @ cells.spans
    shares = expected / expected.sum()
    # Where every unit is bound to fail by the last edge, that cell's hazard is not told apart from the others'.
    bound = shared and bool(np.isfinite(lives.cutoff).all())
    most = int(np.count_nonzero(shares > 1e-12)) - bound
    own = np.ones((len(widths), 1))
    if slopes is not None:  # a steep model leaves some cells with no hazard at all
        own = np.diff(slopes(edges), axis=0) / np.where(widths > 1e-100, widths, np.inf)[:, None]
    basis = _extended(np.empty((len(widths), 0)), own, shares, most)
    free, sizes = basis.shape[1], list[int]()
    age = at[:-1] + widths * mean_depth(widths)
    log_age = np.log(np.maximum(age, 1e-300)) - (at[:-1] == 0) * (1 - np.log(2))
    share_before = np.cumsum(shares) - shares / 2
    for column in (log_age, age, *np.cos(np.pi * np.outer([2, 3, 4], share_before))):
        if len(sizes) < 3 and (basis := _extended(basis, column[:, None], shares, most)).shape[1] > free + len(sizes):
            sizes.append(basis.shape[1])
    if not sizes:
        raise DataError.of("hazard_not_identified", ages=edges[1:], units=lives.n, parameters=free)
    runs = _runs(expected)
    if shared and runs.shape[1] > sizes[-1] and (basis := _extended(basis, runs, shares, most)).shape[1] > sizes[-1]:
        sizes.append(basis.shape[1])
    null, beta = cells.maximum(basis[:, :free], np.zeros(free), free)
    ratios = []
    for size in sizes:
        value, beta = cells.maximum(basis[:, :size], beta, free)
        ratios.append(2 * (value - null))
    law = _law(tuple(size - free for size in sizes))
    return float(law.statistic(floats(ratios))), law
