"""The product-limit estimate of Kaplan and Meier (1958), for lives that are exact or still running.

At each age tⱼ at which dⱼ units fail, out of the nⱼ in the risk set,

    S(tⱼ) = Π_{i ≤ j} (1 − dᵢ/nᵢ),    and by Greenwood's formula    Var log S(tⱼ) = Σ_{i ≤ j} dᵢ / [nᵢ(nᵢ − dᵢ)].

A unit is in the risk set at t if entry < t ≤ exit. So one that is censored at the age of a failure was at risk for it,
and one that enters at that age was not.
"""

from typing import NamedTuple

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats, tail_sums
from expgof.observations.lifetimes import Observations


class Drops(NamedTuple):
    """The factors of a product-limit estimate. The survival function drops within each (start, end]."""

    starts: FloatArray
    ends: FloatArray
    """For exact lives, the very array ``starts``."""
    surviving: FloatArray
    """The share of the risk set that survives the drop: 1 − d/n."""
    variance: FloatArray
    """What the drop adds to the variance of log S."""
    at_risk: FloatArray

    @property
    def failures(self) -> FloatArray:
        return self.at_risk * (1 - self.surviving)

    def take(self, part: slice) -> "Drops":
        ends = self.ends[part]
        starts = ends if self.starts is self.ends else self.starts[part]
        return Drops(starts, ends, self.surviving[part], self.variance[part], self.at_risk[part])


def _at_or_beyond(values: FloatArray, counts: FloatArray, rows: BoolArray) -> tuple[FloatArray, FloatArray]:
    """The sorted distinct values of these rows, and how many of their units lie at or beyond each; then a last 0."""
    equal_counts = counts.strides == (0,)  # then a plain sort serves, which is quicker than carrying the counts along
    if not rows.all():
        values, counts = values[rows], counts if equal_counts else counts[rows]
    if equal_counts:
        values, units = np.sort(values), counts[:1].sum() * np.arange(len(values), -1, -1.0)
    else:
        order = np.argsort(values)
        values, units = values[order], np.r_[tail_sums(counts[order]), 0]
    is_new = np.ones(len(values) + 1, bool)
    is_new[1:-1] = values[1:] != values[:-1]
    return (values, units) if is_new.all() else (values[is_new[:-1]], units[is_new])


def _reaching(ages: FloatArray, values: FloatArray, counts: FloatArray, rows: BoolArray) -> FloatArray:
    """How many units of these rows have a value at or beyond each age."""
    distinct, units = _at_or_beyond(values, counts, rows)
    return floats(units[np.searchsorted(distinct, ages)])


@np.errstate(divide="ignore")
def kaplan_meier(lives: Observations) -> Drops:
    ages, yet_to_fail = _at_or_beyond(lives.lower, lives.counts, lives.failed)
    failures, at_risk = yet_to_fail[:-1] - yet_to_fail[1:], yet_to_fail[:-1]
    if lives.censored:
        at_risk = at_risk + _reaching(ages, lives.lower, lives.counts, ~lives.failed)
    if lives.has_entry:
        yet_to_enter = _reaching(ages, lives.entry, lives.counts, lives.entry > 0)
        at_risk = np.maximum(at_risk - yet_to_enter, failures)  # a unit may fail at the very age of its entry
    survivors = at_risk - failures
    return Drops(ages, ages, survivors / at_risk, failures / (at_risk * survivors), at_risk)
