"""Cox–Snell residuals: the fitted cumulative hazard at each unit's exit, standard exponential if the model is right."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats


def _sorted_by(key: FloatArray, *columns: Any) -> list[Any]:
    order = np.argsort(key, axis=1)
    return [np.take_along_axis(column, order, axis=1) for column in columns]


@np.errstate(invalid="ignore")
def at_even_quantiles(low: FloatArray, high: FloatArray) -> FloatArray:
    """The k residuals that share an interval go to its (i − ½)/k quantiles. One that has no upper end stays."""
    order = np.argsort(high, axis=1, kind="stable")
    low, high = (np.take_along_axis(column, order, axis=1) for column in (low, high))
    opens = np.ones(high.shape, bool)
    opens[:, 1:] = high[:, 1:] != high[:, :-1]
    starts = np.flatnonzero(opens)
    lengths = np.diff(starts, append=high.size)
    level = ((np.arange(0.5, high.size) - starts.repeat(lengths)) / lengths.repeat(lengths)).reshape(high.shape)
    placed = np.empty(high.shape)
    np.put_along_axis(placed, order, np.where(high < np.inf, low - np.log1p(level * np.expm1(low - high)), low), axis=1)
    return placed


@dataclass(frozen=True, eq=False)
class Residuals:
    """Every entry and exit in the order of its residual. One row a sample."""

    ages: FloatArray
    closing: BoolArray
    """Where an increment of time on test ends: at each failure, and at the end of any follow-up after the last."""
    at_risk: FloatArray
    """Just before. One row serves all the samples unless units enter late."""

    @classmethod
    def of(cls, exits: FloatArray, failed: BoolArray, entries: FloatArray | None = None) -> "Residuals":
        """From one column a unit."""
        n = exits.shape[1]
        at_risk = floats(np.arange(n, 0, -1)[None])
        if entries is None and failed.all():
            return cls(np.sort(exits, axis=1), failed, at_risk)
        # At a tie the failure comes first, since a unit censored then was still at risk.
        key = exits * np.where(failed, 1, 1 + 1e-14)
        if entries is None:
            ages, closing = _sorted_by(key, exits, failed)
        else:
            changes = np.broadcast_to(np.repeat([1.0, -1.0], n), (len(key), 2 * n))
            both = np.c_[entries, key], np.c_[entries, exits], np.c_[np.zeros_like(failed), failed]
            ages, closing, changes = _sorted_by(*both, changes)
            at_risk = (np.cumsum(changes, axis=1) - changes).clip(0)
        closing[:, -1] |= ages[:, -1] > ages.max(axis=1, where=closing, initial=0)
        return cls(ages, closing, at_risk)

    def __len__(self) -> int:
        return len(self.ages)

    @property
    def sizes(self) -> IntArray:
        """Of the plain sample that each reduces to."""
        return np.asarray(self.closing.sum(axis=1))

    def take(self, rows: IntArray) -> "Residuals":
        at_risk = self.at_risk if len(self.at_risk) == 1 else self.at_risk[rows]
        return Residuals(self.ages[rows], self.closing[rows], at_risk)

    def _at_closings(self, values: FloatArray) -> FloatArray:
        return np.broadcast_to(values, self.ages.shape)[self.closing].reshape(len(self), -1)

    def plain(self) -> FloatArray:
        """The sorted samples whose normalised spacings are the increments of time on test. They have one size."""
        if self.closing.all():
            return self.ages
        totals = self._at_closings(np.cumsum(np.diff(self.ages, prepend=0) * self.at_risk, axis=1))
        return np.cumsum(np.diff(totals, prepend=0) / np.arange(totals.shape[1], 0, -1), axis=1).clip(1e-300)

    def points(self) -> tuple[FloatArray, FloatArray]:
        """Each residual that closes an increment, and Nelson and Aalen's cumulative hazard there.

        They agree if the model is right.
        """
        return self._at_closings(self.ages), np.cumsum(1 / self._at_closings(self.at_risk).clip(1), axis=1)
