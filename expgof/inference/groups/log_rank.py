"""The log-rank statistic, and its form for intervals, as functions of how the units fall into groups.

Each takes tables of (arrangement, row, group), which hold how many of a row's units are in each group. With
``crossing``, early events count against a group and late ones for it, which shows hazards that cross.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import minimize

from expgof.core.arrays import FloatArray, floats
from expgof.models.piecewise import PiecewiseLikelihood, cell_of, unit_scores
from expgof.observations.lifetimes import Observations

Scores = Callable[[Any], tuple[FloatArray, FloatArray]]
"""For each arrangement: every group's events beyond those expected, and the covariance of these."""

_MOST_CELLS, _MOST_BENDS = 200, 16
_CHUNK = 50_000


def _diagonal(values: FloatArray) -> FloatArray:
    return values[..., None] * np.eye(values.shape[-1])


def _running(tables: FloatArray) -> FloatArray:
    totals = np.zeros((len(tables), tables.shape[1] + 1, tables.shape[2]))
    np.cumsum(tables, axis=1, out=totals[:, 1:])
    return totals


def _tilt(hazards: FloatArray, information: FloatArray, crossing: bool) -> FloatArray:
    """A weight for each age. For ``crossing`` it is the log cumulative hazard, which suits unequal Weibull shapes."""
    if not crossing:
        return np.ones(len(hazards))
    return floats(np.log(hazards) - information @ np.log(hazards) / max(information.sum(), 1e-300))


def log_rank(rows: Observations, crossing: bool) -> Scores:
    """Mantel (1966), for exact and right-censored rows sorted by time. Late entry changes only who is at risk."""
    ages, place = np.unique(rows.lower[rows.failed], return_inverse=True)
    events = floats(np.bincount(place, rows.counts[rows.failed]))
    entry = np.minimum(np.where(rows.entry > 0, rows.entry, -1), np.nextafter(rows.lower, -1))
    by_entry = np.argsort(entry)
    entered, left = np.searchsorted(entry[by_entry], ages), np.searchsorted(rows.lower, ages)

    def at_risk(tables: FloatArray) -> FloatArray:
        gone = _running(tables)
        return floats((_running(tables[:, by_entry])[:, entered] if rows.has_entry else gone[:, -1:]) - gone[:, left])

    everyone = at_risk(rows.counts[None, :, None])[0, :, 0]
    information = events * (everyone - events) / np.maximum(everyone - 1, 1)
    rises = events / everyone
    tilt, seen = _tilt(np.cumsum(rises) - rises / 2, information, crossing), np.zeros(len(rows))
    seen[rows.failed], weights = tilt[place], information * tilt**2

    def scores(tables: FloatArray) -> tuple[FloatArray, FloatArray]:
        shares = at_risk(tables) / everyone[:, None]
        covariance = _diagonal(weights @ shares) - (shares.mT * weights) @ shares
        return seen @ tables - (events * tilt) @ shares, covariance

    return scores


def _cell_edges(rows: Observations) -> FloatArray:
    """Every age at which something was seen, or evenly spread quantiles of them."""
    ends = np.r_[rows.lower, rows.upper[rows.failed], rows.entry, rows.cutoff[np.isfinite(rows.cutoff)]]
    edges = np.unique(np.r_[0, ends])
    if len(edges) > _MOST_CELLS:
        failures = np.unique(np.r_[rows.lower[rows.failed], rows.upper[rows.failed]])
        edges = np.unique(np.r_[0, failures[:: len(failures) // _MOST_CELLS + 1], failures[-1], edges[-1]])
    return floats(edges)


class _PooledHazard:
    """One hazard for all groups: a Weibull's between a few bends, held constant over each of many short cells."""

    def __init__(self, rows: Observations) -> None:
        self.rows, self.edges = rows, _cell_edges(rows)
        self.widths = np.diff(self.edges)
        self.likelihood = PiecewiseLikelihood.of(rows, self.edges)
        size, log_ages = len(self.widths), np.log(self.edges[1:] - self.widths / 2)
        failures = np.cumsum(np.bincount(cell_of(rows.upper, self.edges), rows.counts * rows.failed, size))
        # Fewer bends than cells, or groups that share no age of inspection could not be compared.
        count = max(round(min(rows.events ** (1 / 3), 2 * size / 3, _MOST_BENDS)), 2)
        inner = np.searchsorted(failures, np.arange(1, count - 1) / (count - 1) * rows.events)
        self.bends = np.unique(np.r_[0, inner, size - 1])
        self.basis = np.column_stack(
            [np.interp(log_ages, log_ages[self.bends], unit) for unit in np.eye(len(self.bends))]
        )

    def unit_scores(self, rates: FloatArray, part: slice) -> FloatArray:
        """Of some rows, for the log hazard at each bend."""
        return unit_scores(self.rows.take(np.arange(*part.indices(len(self.rows)))), self.edges, rates, self.basis)

    def fit(self) -> FloatArray:
        """The hazard in each cell."""
        rows, likelihood = self.rows, self.likelihood
        ages = np.where(rows.failed, (rows.lower + rows.upper) / 2, rows.lower) - rows.entry
        steady = rows.events / (rows.counts @ np.maximum(ages, 1e-9 * self.edges[-1]))
        # The loss counts each exact failure by its cell's share of the hazard, so that it has no unit.
        constant = likelihood.exact @ np.log(self.widths)

        def loss(levels: FloatArray) -> tuple[float, FloatArray]:
            rates = steady * np.exp(self.basis @ levels)
            odds = likelihood.odds(rates)
            value, score = likelihood.log_likelihood(rates, odds) + constant, likelihood.log_rate_score(rates, odds)
            return -float(value) / rows.events, -score @ self.basis / rows.events

        # The scores are corrected for what is left over, so a hundredth of a standard error is close enough.
        count = len(self.bends)
        options: Any = {"ftol": 1e-13, "gtol": 0.01 / np.sqrt(rows.events * count), "maxiter": 100}
        found = minimize(loss, np.zeros(count), jac=True, bounds=[(-30, 30)] * count, options=options)
        return floats(steady * np.exp(self.basis @ found.x))


def interval_log_rank(rows: Observations, crossing: bool) -> Scores:
    """The score test for proportional hazards (Finkelstein 1986). It also takes one sparse table of (row, group).

    What the pooled hazard can explain is taken out of the scores and their covariance. So groups that were inspected
    at different ages are not found to differ for that reason.
    """
    model = _PooledHazard(rows)
    rates, size = model.fit(), len(model.bends)
    rises = rates * model.widths
    parts = [slice(begin, begin + _CHUNK) for begin in range(0, len(rows), _CHUNK)]
    only = model.unit_scores(rates, parts[0]) if len(parts) == 1 else None  # every shuffle of a small sample needs them

    def row_scores(part: slice) -> FloatArray:
        return model.unit_scores(rates, part) if only is None else only

    information, leftover = np.zeros((size, size)), np.zeros(size)
    for part in parts:
        bends = row_scores(part)
        information += (bends.T * rows.counts[part]) @ bends
        leftover += rows.counts[part] @ bends
    inverse = np.linalg.pinv(information, rcond=1e-7, hermitian=True)
    tilt = _tilt((np.cumsum(rises) - rises / 2)[model.bends], information.sum(axis=0), crossing)

    def sums(tables: Any, part: slice) -> FloatArray:
        bends = row_scores(part)
        own = (bends @ tilt)[:, None]
        terms = np.hstack([own, own**2, own * bends])
        return floats((tables[part].T @ terms)[None] if tables.ndim == 2 else tables[:, part].mT @ terms)

    def scores(tables: Any) -> tuple[FloatArray, FloatArray]:
        totals = floats(sum(sums(tables, part) for part in parts))
        explained = totals[..., 2:] @ inverse
        return totals[..., 0] - explained @ leftover, _diagonal(totals[..., 1]) - explained @ totals[..., 2:].mT

    return scores
