"""Sums over the risk sets of Cox's model, for many samples at once.

The risk set of a failure at age t holds the units with entry < t ≤ exit. Sort the exits by age, and its sum is that of
the failure and everything after it. A late entry is one more record, with the opposite sign, so that the unit cancels
from the risk sets before it.

Ties are treated as by Efron (1977). Of k failures at one age, the l-th (from 0) has a risk set in which each of the k
counts for 1 − l/k. That is 1 − l/k of the risk set before them all, and l/k of the one after.
"""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats, tail_sums


@dataclass(frozen=True, eq=False)
class RiskSets:
    """Each array has one row a sample, and one column a record, in the order of age."""

    unit: IntArray
    sign: FloatArray
    """+1 for an exit, and −1 for an entry."""
    failed: BoolArray
    tie_start: IntArray
    tie_size: IntArray
    """The first column of the failures that share this one's age, and k. Any other record is a tie of one."""
    share_gone: FloatArray | None
    """l/k. None if there are no ties at all."""

    @classmethod
    def of(cls, exits: FloatArray, failed: BoolArray, entries: FloatArray | None) -> "RiskSets":
        """From one column a unit. One row of entries serves every sample."""
        units = exits.shape[1]
        if entries is not None:
            exits, failed = np.c_[exits, np.broadcast_to(entries, exits.shape)], np.c_[failed, np.zeros_like(failed)]
        ages = np.where(failed, exits, np.nextafter(exits, np.inf))  # at one age, the failures come first
        order = np.argsort(ages, axis=1)
        ages, failed = np.take_along_axis(ages, order, axis=1), np.take_along_axis(failed, order, axis=1)

        starts_tie = np.ones(ages.shape, bool)
        starts_tie[:, 1:] = ~((ages[:, 1:] == ages[:, :-1]) & failed[:, 1:] & failed[:, :-1])
        starts = np.flatnonzero(starts_tie)  # with the samples laid end to end
        sizes = np.diff(starts, append=ages.size)
        start, size = (column.repeat(sizes).reshape(ages.shape) for column in (starts % ages.shape[1], sizes))
        share_gone = None if starts_tie.all() else (np.arange(ages.shape[1]) - start) / size
        return cls(order % units, np.where(order < units, 1.0, -1.0), failed, start, size, share_gone)

    def centred_ranks(self) -> FloatArray:
        """(r − ½)/d − ½ for the r-th of d failures, with mean ranks for ties. 0 for the other records."""
        earlier = np.take_along_axis(np.cumsum(self.failed, axis=1), self.tie_start, axis=1) - 1
        return floats(self.failed * ((earlier + self.tie_size / 2) / self.failed.sum(axis=1, keepdims=True) - 0.5))

    def over_units(self, values: FloatArray) -> FloatArray:
        """For each failure, the sum over its risk set. The values are signed, and of (sample, quantity, record)."""
        sums = tail_sums(values)
        if self.share_gone is None:
            return sums
        sums = np.concatenate([sums, np.zeros((*sums.shape[:2], 1))], axis=2)
        before = np.take_along_axis(sums, self.tie_start[:, None], axis=2)
        after = np.take_along_axis(sums, (self.tie_start + self.tie_size)[:, None], axis=2)
        return floats(before + self.share_gone[:, None] * (after - before))

    def over_failures(self, values: FloatArray) -> FloatArray:
        """For each record, the sum over the failures whose risk sets hold it: the transpose of ``over_units``."""
        if self.share_gone is not None:
            samples, records = values.shape
            size, before = samples * (records + 1), self.tie_start + (records + 1) * np.arange(samples)[:, None]
            at_start = np.bincount(before.ravel(), ((1 - self.share_gone) * values).ravel(), size)
            past_end = np.bincount((before + self.tie_size).ravel(), (self.share_gone * values).ravel(), size)
            values = floats(at_start + past_end).reshape(samples, -1)[:, :-1]
        return np.cumsum(values, axis=1)
