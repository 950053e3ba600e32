"""The log-rank statistic (Mantel 1966), as a function of how the units fall into groups.

At each age with d failures among n at risk, let group k have dₖ of the failures and the share pₖ of the risk set. With
a weight w for the age, the groups' scores and their covariance are

    Uₖ = Σ w(dₖ − d pₖ)    and    Vₖₗ = Σ w² [d(n − d)/(n − 1)] pₖ(δₖₗ − pₗ).

The log-rank test has w = 1. For hazards that cross, early failures count for a group and late ones against it.

The scores are computed for tables of (arrangement, row, group), which hold how many of a row's units are in each group.
So one call serves many permutations.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.observations.lifetimes import Observations

Scores = Callable[[Any], tuple[FloatArray, FloatArray]]
"""From tables to U and V, for each arrangement."""


def diagonal(values: FloatArray) -> FloatArray:
    """A diagonal matrix from each row."""
    return values[..., None] * np.eye(values.shape[-1])


def age_weights(rises: FloatArray, information: FloatArray, crossing: bool, at: Any = slice(None)) -> FloatArray:
    """w, at some of the ages at which the pooled cumulative hazard H takes these rises.

    For ``crossing`` it is log H, midway up each rise. The choice is ours: two Weibulls of unequal shapes have a log
    hazard ratio that is linear in log H. It is centred, so that this test is uncorrelated with the log-rank test.
    """
    if not crossing:
        return np.ones(len(information))
    log_hazards = np.log((np.cumsum(rises) - rises / 2)[at])
    return floats(log_hazards - information @ log_hazards / max(information.sum(), 1e-300))


def _units_before(tables: FloatArray) -> FloatArray:
    """In the rows before each, and then in all."""
    totals = np.zeros((len(tables), tables.shape[1] + 1, tables.shape[2]))
    np.cumsum(tables, axis=1, out=totals[:, 1:])
    return totals


def log_rank(rows: Observations, crossing: bool) -> Scores:
    """For exact and right-censored rows, sorted by age. Late entry changes only who is at risk."""
    ages, age_of_failure = np.unique(rows.lower[rows.failed], return_inverse=True)
    # A unit is at risk for its own exit, and one that is there from the start is at risk at age 0.
    entry = np.minimum(np.where(rows.entry > 0, rows.entry, -1), np.nextafter(rows.lower, -1))
    by_entry = np.argsort(entry)
    rows_entered, rows_gone = np.searchsorted(entry[by_entry], ages), np.searchsorted(rows.lower, ages)

    def at_risk(tables: FloatArray) -> FloatArray:
        by_exit = _units_before(tables)
        entered = _units_before(tables[:, by_entry])[:, rows_entered] if rows.has_entry else by_exit[:, -1:]
        return floats(entered - by_exit[:, rows_gone])

    d, n = floats(np.bincount(age_of_failure, rows.counts[rows.failed])), at_risk(rows.counts[None, :, None])[0, :, 0]
    information = d * (n - d) / np.maximum(n - 1, 1)
    w = age_weights(d / n, information, crossing)
    weight_of_row, variance = np.zeros(len(rows)), information * w**2
    weight_of_row[rows.failed] = w[age_of_failure]

    def scores(tables: FloatArray) -> tuple[FloatArray, FloatArray]:
        p = at_risk(tables) / n[:, None]
        observed, expected = weight_of_row @ tables, (d * w) @ p
        return observed - expected, diagonal(variance @ p) - (p.mT * variance) @ p

    return scores
