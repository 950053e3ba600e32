"""A quick estimate of the mean life under the exponential, by which two readings of a table are compared.

It takes the values as they are written, so it can differ a little from the analysis, which allows for rounding.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray
from expgof.core.checks import is_number
from expgof.core.data import Data
from expgof.core.errors import DataError

_MOVED = 0.01
"""The change in the mean, or in the number of units or of failures, past which an answer has moved."""


class Basis(NamedTuple):
    """Besides censoring, what makes the mean something other than the average of a column."""

    gaps: bool = False
    late: bool = False
    cut: bool = False
    residual: bool = False


@dataclass(frozen=True)
class Outcome:
    mean: float
    """Infinite if nothing failed, or if the lives do not thin out below their cutoff."""
    units: int
    events: int
    unit: str | None
    basis: Basis = field(default_factory=Basis)

    def differs_from(self, other: "Outcome") -> bool:
        pairs = ((self.mean, other.mean), (self.units, other.units), (self.events, other.events))
        return self.unit != other.unit or any(a != b and not abs(a - b) <= _MOVED * min(a, b) for a, b in pairs)


def outcome_of(data: Data, threshold: float | str | None) -> Outcome:
    """Refuses ends that are out of order, as the analysis would."""
    gaps = data.gaps or data.log is not None or data.ids is not None
    late = not gaps and data.entry is not None and bool(data.entry.any())
    return replace(_outcome(data, threshold), basis=Basis(gaps, late, data.cutoff is not None, threshold is not None))


def _outcome(data: Data, threshold: float | str | None) -> Outcome:
    has_more = (data.counts, data.upper, data.entry, data.cutoff, data.ids, threshold)
    if not data.gaps and all(part is None for part in has_more):  # the usual table, in one pass: time over failures
        events = len(data) if data.event is None else int(np.count_nonzero(data.event))
        exposure = float(data.values.sum(where=data.values > 0))
        return Outcome(exposure / events if events else np.inf, len(data), events, data.unit)
    counts = np.ones(len(data)) if data.counts is None else data.counts.astype(float)
    seen = np.ones(len(data), np.bool_) if data.event is None else data.event
    if data.log is None and (data.gaps or data.ids is not None):
        return _of_event_times(data, float(counts[seen].sum()))
    lower = data.values
    upper = np.where(seen, lower if data.upper is None else data.upper, np.inf)
    entry = np.zeros(len(data)) if data.entry is None else data.entry
    cutoff = np.full(len(data), np.inf) if data.cutoff is None else data.cutoff
    bad = (upper < lower) | ((entry > np.where(np.isfinite(upper), upper, lower)) & (lower >= 0)) | (lower > cutoff)
    if bad.any() and data.rows is not None:
        raise DataError.of("rows_out_of_order", rows=data.rows[bad])
    if threshold is not None and len(data):
        origin = float(threshold) if is_number(threshold) else float(lower.min())
        counts = counts * (np.where(np.isfinite(upper), upper, lower) > origin)
        entry = np.maximum(entry, origin)
    lower = np.maximum(lower, entry)
    mean = _mean(counts, lower - entry, np.maximum(np.minimum(upper, cutoff) - lower, 0), cutoff - entry)
    return Outcome(mean, int(counts.sum()), int(counts[np.isfinite(upper)].sum()), data.unit)


def _of_event_times(data: Data, events: float) -> Outcome:
    """The time watched over the number of gaps. A machine is watched from age 0, a lone log from its first event."""
    if data.ids is None:
        watched, events = float(np.ptp(data.values)) if len(data) else 0.0, events - 1
    else:
        watched = float(pd.Series(data.values).groupby(data.ids).max().sum())
    return Outcome(watched / events if events > 0 else np.inf, int(events), int(events), data.unit)


def _mean(counts: FloatArray, survived: FloatArray, width: FloatArray, room: FloatArray) -> float:
    """Maximum likelihood. A row was seen to survive for a time, then failed within a width, out of the room it had.

    Its log-likelihood is −λ·survived + log(1 − exp(−λ·width)) − log(1 − exp(−λ·room)), with log λ for the middle term
    where the width is 0. The derivative falls as λ grows, so bisection finds its root.
    """
    exposure, exact = float(counts @ survived), float(counts[width == 0].sum())
    spread, limited = (width > 0) & np.isfinite(width), np.isfinite(room) & (room > 0)
    if not spread.any() and not limited.any():
        return exposure / exact if exact else np.inf
    lengths, places = np.unique(np.r_[width[spread], room[limited]], return_inverse=True)
    weights = np.bincount(places, np.r_[counts[spread], -counts[limited]])
    scale = float(max(lengths.max(), survived.max()))
    low, high = np.log(1e-12 / scale), np.log(1e6 / scale)
    for _ in range(22):  # to one part in 100,000
        rate = np.exp(middle := (low + high) / 2)
        slope = exact / rate - exposure + weights @ (lengths / np.expm1(np.minimum(rate * lengths, 700)))
        low, high = (middle, high) if slope > 1e-9 * exact / rate else (low, middle)
    return float(1 / rate) if rate * scale > 1e-11 + 1e-4 * limited.any() else np.inf
