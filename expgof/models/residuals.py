"""The residuals of Cox and Snell (1968): the fitted cumulative hazard at each unit's exit.

If the model is right they are standard exponential lives, censored and entering late just as the units did. The time on
test from one failure to the next is then standard exponential too, however the risk set changes in between. So d such
increments Dⱼ serve as the normalised spacings of a plain sample, whose j-th value is Σ_{i ≤ j} Dᵢ/(d − i + 1).
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats


def _sorted_by(key: FloatArray, *columns: Any) -> list[Any]:
    order = np.argsort(key, axis=1)
    return [np.take_along_axis(column, order, axis=1) for column in columns]


@np.errstate(invalid="ignore")
def at_even_quantiles(low: FloatArray, high: FloatArray, in_order: bool = True) -> FloatArray:
    """The k residuals that share an interval go to its quantiles u = (i − ½)/k. One that has no upper end stays.

    For a standard exponential within (low, high], that is low − log[1 − u(1 − e^(low − high))]. The device is ours.
    Nothing random enters, and null samples are treated in the same way. Without ``in_order``, which of those units gets
    which quantile is left to a sort that is several times as quick.
    """
    order = np.argsort(high, axis=1, kind="stable" if in_order else None)
    low, high = (np.take_along_axis(column, order, axis=1) for column in (low, high))
    starts_interval = np.ones(high.shape, bool)
    starts_interval[:, 1:] = high[:, 1:] != high[:, :-1]
    starts = np.flatnonzero(starts_interval)  # with the samples laid end to end
    k = np.diff(starts, append=high.size)
    u = ((np.arange(0.5, high.size) - starts.repeat(k)) / k.repeat(k)).reshape(high.shape)
    quantiles = np.where(high < np.inf, low - np.log1p(u * np.expm1(low - high)), low)
    by_unit = np.empty(high.shape)
    np.put_along_axis(by_unit, order, quantiles, axis=1)
    return by_unit


def beyond_the_rest(residuals: FloatArray, chosen: BoolArray) -> FloatArray:
    """The chosen residuals go to the even quantiles of a standard exponential beyond the largest of the others.

    A life that was rounded to the cutoff itself would have an infinite residual, which alone would reject any model.
    """
    u = (np.cumsum(chosen, axis=1) - 0.5) / chosen.sum(axis=1, keepdims=True).clip(1)
    return np.where(chosen, residuals.max(axis=1, where=~chosen, initial=0, keepdims=True) - np.log1p(-u), residuals)


@dataclass(frozen=True, eq=False)
class Residuals:
    """Every entry and exit in the order of its residual. One row a sample."""

    ages: FloatArray
    ends_increment: BoolArray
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
            ages, ends_increment = _sorted_by(key, exits, failed)
        else:
            changes = np.broadcast_to(np.repeat([1.0, -1.0], n), (len(key), 2 * n))  # of the risk set
            ages, ends_increment = np.c_[entries, exits], np.c_[np.zeros_like(failed), failed]
            ages, ends_increment, changes = _sorted_by(np.c_[entries, key], ages, ends_increment, changes)
            at_risk = (np.cumsum(changes, axis=1) - changes).clip(0)
        last_failure = ages.max(axis=1, where=ends_increment, initial=0)
        ends_increment[:, -1] |= ages[:, -1] > last_failure
        return cls(ages, ends_increment, at_risk)

    def __len__(self) -> int:
        return len(self.ages)

    @property
    def sizes(self) -> IntArray:
        """Of the plain sample that each reduces to."""
        return np.asarray(self.ends_increment.sum(axis=1))

    def take(self, rows: IntArray) -> "Residuals":
        at_risk = self.at_risk if len(self.at_risk) == 1 else self.at_risk[rows]
        return Residuals(self.ages[rows], self.ends_increment[rows], at_risk)

    def _at_increment_ends(self, values: FloatArray) -> FloatArray:
        return np.broadcast_to(values, self.ages.shape)[self.ends_increment].reshape(len(self), -1)

    def plain(self) -> FloatArray:
        """The sorted samples whose normalised spacings are the increments of time on test. They have one size."""
        if self.ends_increment.all():
            return self.ages
        time_on_test = np.cumsum(np.diff(self.ages, prepend=0) * self.at_risk, axis=1)
        increments = np.diff(self._at_increment_ends(time_on_test), prepend=0)
        return np.cumsum(increments / np.arange(increments.shape[1], 0, -1), axis=1).clip(1e-300)

    def points(self) -> tuple[FloatArray, FloatArray]:
        """Each residual that closes an increment, and Nelson and Aalen's cumulative hazard there, Σ 1/(at risk).

        They agree if the model is right.
        """
        return self._at_increment_ends(self.ages), np.cumsum(1 / self._at_increment_ends(self.at_risk).clip(1), axis=1)
