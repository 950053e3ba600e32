"""The log-rank test for intervals and cutoffs: the score test of proportional hazards, after Finkelstein (1986).

Finkelstein's pooled hazard is free at every age. Ours is a spline, whose log is linear in log age between a few knots.

1. Fit that hazard to all the groups together, with the likelihood of ``expgof.models.piecewise``.
2. Let sᵢ be unit i's score for the log hazard at each knot. Multiplying its hazard by exp(γw), for a weight w at each
   knot, has the score uᵢ = w′sᵢ.
3. Take out what the pooled hazard can explain. With J = Σ sᵢsᵢ′ over all units, and Cₖ = Σ uᵢsᵢ over those of group k,

       Uₖ = Σ uᵢ − Cₖ′J⁻¹Σs    and    Vₖₗ = δₖₗ Σ uᵢ² − Cₖ′J⁻¹Cₗ.

Each unit's score has the mean 0 whatever its inspections were. So, as far as the spline can follow the hazard, groups
that were inspected at different ages are not found to differ for that reason. Few inspections allow few knots, however
many the units. With tens of thousands on unlike schedules, what the spline misses can look like hazards that cross.
"""

from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.inference.groups.log_rank import Scores, age_weights, diagonal
from expgof.models.piecewise import PiecewiseLikelihood, cell_of, unit_scores
from expgof.observations.lifetimes import Observations

_MOST_CELLS = 200
"""The spline is held constant over each of these. They are many to a knot, and more would only cost time."""
_KNOTS_PER_CUBE_ROOT, _MOST_KNOTS, _MOST_KNOTS_PER_CELL = 1.0, 16, 2 / 3
"""There are ∛d knots for d failures, within these limits. Too few miss the pooled hazard, and unlike inspections then
look like a difference. Too many leave next to nothing of V: with twice as many, 14% of equal groups of 25 differ when
each has its own schedule. All were set by judgement; the study ``constants.groups`` measures the first."""
_ROWS_AT_ONCE = 50_000
"""It bounds the memory that the units' scores take."""


def _cell_edges(rows: Observations) -> FloatArray:
    """Every age at which something was seen or, if those are many, evenly spread quantiles of the failures' ends."""
    of_failures = np.r_[rows.lower[rows.failed], rows.upper[rows.failed]]
    edges = np.unique(np.r_[0, of_failures, rows.lower, rows.entry, rows.cutoff[np.isfinite(rows.cutoff)]])
    if len(edges) <= _MOST_CELLS:
        return floats(edges)
    ends = np.unique(of_failures)
    return floats(np.unique(np.r_[0, ends[:: len(ends) // _MOST_CELLS + 1], ends[-1], edges[-1]]))


def _knots(rows: Observations, edges: FloatArray) -> IntArray:
    """As cells: the first and the last, and between them even quantiles of the failures."""
    cells = len(edges) - 1
    wanted = min(_KNOTS_PER_CUBE_ROOT * rows.events ** (1 / 3), _MOST_KNOTS_PER_CELL * cells, _MOST_KNOTS)
    count = max(round(wanted), 2)
    failed_so_far = np.cumsum(np.bincount(cell_of(rows.upper, edges), rows.counts * rows.failed, cells))
    inner = np.searchsorted(failed_so_far, np.arange(1, count - 1) / (count - 1) * rows.events)
    return np.unique(np.r_[0, inner, cells - 1])


def _spline_basis(edges: FloatArray, knots: IntArray) -> FloatArray:
    """One row a cell. Each column is 1 at its own knot, 0 at the others, and linear in log age between."""
    log_ages = np.log(edges[1:] - np.diff(edges) / 2)
    return np.column_stack([np.interp(log_ages, log_ages[knots], unit) for unit in np.eye(len(knots))])


def _pooled_rates(rows: Observations, edges: FloatArray, basis: FloatArray) -> FloatArray:
    """The most likely hazard in each cell. The search starts from failures over time on test."""
    likelihood, knots = PiecewiseLikelihood.of(rows, edges), basis.shape[1]
    times = np.where(rows.failed, (rows.lower + rows.upper) / 2, rows.lower) - rows.entry
    start = rows.events / (rows.counts @ np.maximum(times, 1e-9 * edges[-1]))
    # With this added, the loss does not depend on the unit of time, nor does the place where the search ends.
    constant = likelihood.exact @ np.log(np.diff(edges))

    def loss(log_factors: FloatArray) -> tuple[float, FloatArray]:
        rates = start * np.exp(basis @ log_factors)
        odds = likelihood.odds(rates)
        value, score = likelihood.log_likelihood(rates, odds) + constant, likelihood.log_rate_score(rates, odds)
        return -float(value) / rows.events, -score @ basis / rows.events

    # Step 3 takes out the score that is left over, so a hundredth of a standard error is close enough.
    options: Any = {"ftol": 1e-13, "gtol": 0.01 / np.sqrt(rows.events * knots), "maxiter": 100}
    from scipy.optimize import minimize  # slow to import, and seldom needed

    found = minimize(loss, np.zeros(knots), jac=True, bounds=[(-30, 30)] * knots, options=options)
    return floats(start * np.exp(basis @ found.x))


def interval_log_rank(rows: Observations, crossing: bool) -> Scores:
    """Its scores take the tables of ``log_rank``, or else one sparse table of (row, group)."""
    edges = _cell_edges(rows)
    knots = _knots(rows, edges)
    basis = _spline_basis(edges, knots)
    rates = _pooled_rates(rows, edges, basis)

    parts = [slice(begin, begin + _ROWS_AT_ONCE) for begin in range(0, len(rows), _ROWS_AT_ONCE)]
    kept = unit_scores(rows, edges, rates, basis) if len(parts) == 1 else None  # every permutation needs them

    def knot_scores(part: slice) -> FloatArray:
        return unit_scores(rows.take(np.arange(len(rows))[part]), edges, rates, basis) if kept is None else kept

    information, left_over = np.zeros((len(knots), len(knots))), np.zeros(len(knots))
    for part in parts:
        s = knot_scores(part)
        information += (s.T * rows.counts[part]) @ s
        left_over += rows.counts[part] @ s
    inverse = np.linalg.pinv(information, rcond=1e-7, hermitian=True)
    w = age_weights(rates * np.diff(edges), information.sum(axis=0), crossing, knots)

    def by_group(tables: Any, part: slice) -> FloatArray:
        """Σu, Σu² and Σus, side by side."""
        s = knot_scores(part)
        u = (s @ w)[:, None]
        terms = np.hstack([u, u**2, u * s])
        return floats((tables[part].T @ terms)[None] if tables.ndim == 2 else tables[:, part].mT @ terms)

    def scores(tables: Any) -> tuple[FloatArray, FloatArray]:
        sums = floats(sum(by_group(tables, part) for part in parts))
        of_u, of_squares, c = sums[..., 0], sums[..., 1], sums[..., 2:]
        explained = c @ inverse
        return of_u - explained @ left_over, diagonal(of_squares) - explained @ c.mT

    return scores
