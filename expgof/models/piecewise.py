"""The likelihood of a hazard that is constant on each of some cells of age: the piecewise exponential model.

With the rate λⱼ on cell j, the cumulative hazard of any interval of age is Σⱼ Aⱼλⱼ, where Aⱼ is the length of cell j
that the interval covers. The likelihood of ``expgof.models.likelihood`` then becomes

    ℓ(λ) = Σⱼ dⱼ log λⱼ − Σⱼ Eⱼλⱼ + Σᵢ cᵢ log[1 − exp(−Σⱼ Aᵢⱼλⱼ)].

- dⱼ counts the exact failures in cell j.
- Eⱼ, the exposure, is the time that units are known to have lived there under observation.
- Each i is an interval. If cᵢ units failed somewhere in it, cᵢ is positive. If cᵢ units are in the data only because
  they failed in it, between their entry and their cutoff, the count is negative.

Turnbull's estimate, the life table, the likelihood test and the comparison of groups all maximise this. They differ in
their cells, and in what they let the rates do.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.observations.lifetimes import Observations

_LEAST_HAZARD, _MOST_HAZARD = 1e-150, 300.0
"""An interval's cumulative hazard is kept between these, so that neither its odds nor their square overflows."""
_MOST_IN_A_MATRIX = 20_000
"""Up to this many entries, multiplying by the matrix A itself is quicker than the several passes that avoid it."""


def _sums_before(values: FloatArray, axis: int = 0) -> FloatArray:
    """Each entry replaced by the sum of those before it."""
    values = np.moveaxis(values, axis, 0)
    sums = np.zeros(values.shape)
    np.cumsum(values[:-1], axis=0, out=sums[1:])
    return np.moveaxis(sums, 0, axis)


def _sums_after(values: FloatArray, axis: int = 0) -> FloatArray:
    return np.flip(_sums_before(np.flip(values, axis), axis), axis)


@dataclass(frozen=True, eq=False)
class Overlaps:
    """The matrix A: how much of each cell lies in each interval.

    An interval covers a part of its first cell, some whole cells, and a part of its last. So four numbers hold a row,
    and every product with A takes a time in proportion to the rows alone.
    """

    widths: FloatArray
    """Of the cells."""
    first: IntArray
    last: IntArray
    in_first: FloatArray
    in_last: FloatArray
    """0 for an interval that lies within one cell."""

    @classmethod
    def of(cls, low: FloatArray, high: FloatArray, edges: FloatArray) -> "Overlaps":
        """Of the intervals from ``low`` to ``high``. Whatever lies outside the edges is left out."""
        low = low.clip(edges[0], edges[-1])
        high = high.clip(low, edges[-1])
        first = np.searchsorted(edges[1:-1], low, side="right")
        last = np.maximum(np.searchsorted(edges[1:-1], high), first)
        in_first = np.minimum(high, edges[first + 1]) - low
        return cls(np.diff(edges), first, last, in_first, np.where(last > first, high - edges[last], 0))

    @classmethod
    def of_whole_cells(cls, first: IntArray, last: IntArray, cells: int) -> "Overlaps":
        """For cells of width 1."""
        return cls(np.ones(cells), first, last, np.ones(len(first)), floats(last > first))

    def __len__(self) -> int:
        return len(self.first)

    @cached_property
    def _matrix(self) -> FloatArray | None:
        if len(self) * len(self.widths) > _MOST_IN_A_MATRIX:
            return None
        cells, rows = np.arange(len(self.widths)), np.arange(len(self))
        matrix = self.widths * ((cells > self.first[:, None]) & (cells < self.last[:, None]))
        matrix[rows, self.last] = self.in_last
        matrix[rows, self.first] = self.in_first
        return floats(matrix)

    def hazards(self, rates: FloatArray) -> FloatArray:
        """Aλ: each interval's cumulative hazard. Several columns of rates give as many columns."""
        if self._matrix is not None:
            return self._matrix @ rates
        column = (slice(None), *[None] * (rates.ndim - 1))
        before = _sums_before(self.widths[column] * rates)
        whole = before[self.last] - before[np.minimum(self.first + 1, self.last)]
        return floats(self.in_first[column] * rates[self.first] + whole + self.in_last[column] * rates[self.last])

    def by_cell(self, weights: FloatArray, power: int = 1) -> FloatArray:
        """Σᵢ wᵢAᵢⱼ for each cell j, or the same with a power of Aᵢⱼ."""
        if self._matrix is not None:
            return weights @ self._matrix**power
        cells, passing = len(self.widths), weights * (self.last > self.first + 1)
        changes = np.bincount(self.last, passing, cells) - np.bincount(self.first + 1, passing, cells + 1)[:-1]
        passed = _sums_after(floats(changes))
        ends = np.bincount(self.first, weights * self.in_first**power, cells)
        return floats(passed * self.widths**power + ends + np.bincount(self.last, weights * self.in_last**power, cells))

    def by_pair(self, weights: FloatArray) -> FloatArray:
        """AᵀWA: Σᵢ wᵢAᵢⱼAᵢₖ for each pair of cells.

        For j < k, an interval adds to that if it starts in or before j, and ends in or after k. Those are four cases,
        and each is a running sum over the table of first cells by last cells.
        """
        if self._matrix is not None:
            return (self._matrix.T * weights) @ self._matrix
        cells = len(self.widths)

        def table(values: FloatArray) -> FloatArray:
            return floats(np.bincount(self.first * cells + self.last, values, cells**2).reshape(cells, cells))

        def ending_in_or_after(values: FloatArray) -> FloatArray:
            return table(values * self.in_last) + _sums_after(table(values), axis=1) * self.widths

        starting_before = _sums_before(ending_in_or_after(weights)) * self.widths[:, None]
        above = np.triu(starting_before + ending_in_or_after(weights * self.in_first), 1)
        return floats(above + above.T + np.diag(self.by_cell(weights, power=2)))


def _time_lived(ages: FloatArray, counts: FloatArray, edges: FloatArray) -> FloatArray:
    """In each cell, by units that lived from age 0 to these."""
    ages = ages.clip(edges[0], edges[-1])
    cell, cells = np.searchsorted(edges[1:-1], ages), len(edges) - 1
    passing = _sums_after(floats(np.bincount(cell, counts, cells)))
    ages -= edges[cell]
    return floats(passing * np.diff(edges) + np.bincount(cell, counts * ages, cells))


def known_exposure(lives: Observations, edges: FloatArray) -> FloatArray:
    """E: the time that units are known to have lived under observation, in each cell."""
    lived = _time_lived(lives.lower, lives.counts, edges)
    return floats((lived - _time_lived(lives.entry, lives.counts, edges)).clip(0)) if lives.has_entry else lived


def cell_of(ages: FloatArray, edges: FloatArray) -> IntArray:
    """Cell j is (edges[j], edges[j + 1]]. The first and the last take in whatever lies beyond them."""
    return np.searchsorted(edges[1:-1], ages)


def _odds(hazards: FloatArray) -> FloatArray:
    """Of surviving an interval, 1/(e^H − 1): the derivative of log(1 − e^(−H)). Its own is −odds(1 + odds)."""
    return floats(1 / np.expm1(hazards.clip(_LEAST_HAZARD, _MOST_HAZARD)))


class LogRateDerivatives(NamedTuple):
    log_likelihood: float
    score: FloatArray
    information: FloatArray


@dataclass(frozen=True, eq=False)
class PiecewiseLikelihood:
    exact: FloatArray
    """d."""
    exposure: FloatArray
    """E."""
    intervals: Overlaps
    """A."""
    counts: FloatArray
    """c."""

    @classmethod
    def of(cls, lives: Observations, edges: FloatArray) -> "PiecewiseLikelihood":
        exact = np.bincount(cell_of(lives.lower[lives.exact], edges), lives.counts[lives.exact], len(edges) - 1)
        upper = np.minimum(lives.upper, lives.cutoff)
        inexact, cut = np.isfinite(upper) & ~lives.exact, np.isfinite(lives.cutoff)
        windows = Observations.of(lives.entry[cut], lives.cutoff[cut], counts=lives.counts[cut]).merged()
        intervals = Overlaps.of(np.r_[lives.lower[inexact], windows.lower], np.r_[upper[inexact], windows.upper], edges)
        counts = np.r_[lives.counts[inexact], -windows.counts]
        return cls(floats(exact), known_exposure(lives, edges), intervals, counts)

    def odds(self, rates: FloatArray) -> FloatArray:
        """For each interval. The methods below take them beside the rates, so that they are computed once."""
        return _odds(self.intervals.hazards(rates))

    def log_likelihood(self, rates: FloatArray, odds: FloatArray) -> float:
        seen = self.exact > 0
        return float(self.exact[seen] @ np.log(rates[seen]) - self.exposure @ rates - self.counts @ np.log1p(odds))

    def inexact_score(self, odds: FloatArray) -> FloatArray:
        """∂ℓ/∂λ, less the exact failures' d/λ."""
        return self.intervals.by_cell(self.counts * odds) - self.exposure

    def inexact_information(self, odds: FloatArray) -> FloatArray:
        """−∂²ℓ/∂λ², less the exact failures' d/λ². A cutoff's negative counts can leave it indefinite."""
        return self.intervals.by_pair(self.counts * odds * (1 + odds))

    def log_rate_score(self, rates: FloatArray, odds: FloatArray) -> FloatArray:
        """∂ℓ/∂(log λ)."""
        return self.exact + rates * self.inexact_score(odds)

    def in_log_rates(self, rates: FloatArray) -> LogRateDerivatives:
        """ℓ, with its derivatives in log λ, by the chain rule."""
        odds = self.odds(rates)
        score = self.log_rate_score(rates, odds)
        information = rates[:, None] * self.inexact_information(odds) * rates + np.diag(self.exact - score)
        return LogRateDerivatives(self.log_likelihood(rates, odds), score, information)


def unit_scores(lives: Observations, edges: FloatArray, rates: FloatArray, basis: FloatArray) -> FloatArray:
    """The score of one unit of each row, for the coefficients β in log λ = basis × β.

    Weighted by the counts, these add up to the score of ``PiecewiseLikelihood.of(lives, edges)``.
    """
    both = rates[:, None] * np.c_[np.ones(len(rates)), basis]  # λ, and then ∂λ/∂β

    def of_failing_in(low: FloatArray, high: FloatArray) -> FloatArray:
        hazards = Overlaps.of(low, high, edges).hazards(both)
        return floats(_odds(hazards[:, :1]) * hazards[:, 1:])

    scores = -Overlaps.of(lives.entry, lives.lower, edges).hazards(both[:, 1:])
    scores[lives.exact] += basis[cell_of(lives.lower[lives.exact], edges)]
    upper = np.minimum(lives.upper, lives.cutoff)
    inexact, cut = np.isfinite(upper) & ~lives.exact, np.isfinite(lives.cutoff)
    scores[inexact] += of_failing_in(lives.lower[inexact], upper[inexact])
    scores[cut] -= of_failing_in(lives.entry[cut], lives.cutoff[cut])
    return scores
