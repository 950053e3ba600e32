"""Allowing for a rate that changes, is a log still Poisson? The test of Brown et al. (2005)."""

import math
from collections.abc import Collection

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.data import MIN_VALUES
from expgof.inference.gof.nulls import NullPlan
from expgof.inference.gof.verdict import judge_batch
from expgof.inference.settings import Settings
from expgof.null.simulation import Plain
from expgof.observations.event_log import EventLog, Watches
from expgof.statistics import Batch, parse_spec

_LONG_PIECE, _SHORT_PIECE = 10, 2
"""In mean gaps. Long pieces show more, but only short ones are safe from a cycle that no check could name."""
_MOST_TESTED = 100_000


def local_exponentials(watches: Watches, length: float, origin: float) -> FloatArray:
    """Independent standard exponentials, if the log is Poisson with one rate in each piece of each watch."""
    times, machine = watches.times[~watches.closing], watches.machine[~watches.closing]
    piece = np.floor((times - origin) / length + 1e-9)
    opens = np.r_[True, (np.diff(piece) != 0) | (np.diff(machine) != 0)]
    before = np.where(opens, np.maximum(origin + piece * length, watches.start[machine]), np.roll(times, 1))
    end = np.minimum(origin + (piece + 1) * length, watches.end[machine])
    to_come = np.r_[np.flatnonzero(opens)[1:], len(times)][np.cumsum(opens) - 1] - np.arange(len(times))
    # On an edge, or at one instant with another, an event has no wait that can be measured.
    inside = (times - before > 1e-9 * length) & (times < end)
    return floats(-to_come[inside] * np.log1p(-(times - before)[inside] / (end - before)[inside]))


def local_pvalue(log: EventLog, findings: Collection[str], settings: Settings) -> float | None:
    """None where there are too few events, or the clock is too coarse to show what happens within a piece."""
    watches = log.placed
    if np.count_nonzero(~watches.closing) < MIN_VALUES:
        return None
    origin = float(watches.start.min())
    mean_gap, least = watches.lengths.sum() / len(watches.times), 2 * (log.step or 0)
    gaps = _LONG_PIECE if set(findings) - {"correlation"} else _SHORT_PIECE
    length = min(max(gaps * mean_gap, least), watches.lengths.mean() / 4)
    if log.calendar is not None and {"daily_cycle", "weekly_cycle"} & set(findings):
        hours = 1 if "daily_cycle" in findings else 24
        origin -= float(log.calendar.hours(floats(origin))) % hours * log.calendar.hour
        length = hours * log.calendar.hour / max(math.floor(hours * log.calendar.hour / length), 1)
    # Where a tick holds several events, the test would see only how they were placed.
    if length < least * (1 - 1e-9) or least > _LONG_PIECE * mean_gap:
        return None
    values = local_exponentials(watches, float(length), origin)
    values = np.sort(values[:: len(values) // _MOST_TESTED + 1])
    if len(values) < MIN_VALUES:
        return None
    spec = parse_spec("combined")
    nulls = NullPlan([spec], Plain(len(values)), Settings(seed=settings.seed))
    results, _ = judge_batch(Batch.of_sorted(values[None], precise=True), nulls, settings.alpha)
    return results[spec].pvalue if results else None
