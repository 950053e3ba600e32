"""Allowing for a rate that changes, is a log still Poisson? The test of Brown et al. (2005).

The log is cut into pieces so short that the rate is nearly constant in each. In a piece of length L with m events at
t₁ < … < tₘ from its start, and with t₀ = 0, the values

    −(m + 1 − j) log[(L − tⱼ)/(L − tⱼ₋₁)]

are independent standard exponentials, whatever that piece's rate. They are pooled, and tested by ``combined``. The
choice of the pieces is ours. They are also cut where the rate is known to change quickly: at opening and closing time,
and near the start of a log that slows down, where a power law is steepest.
"""

import math
from collections.abc import Collection

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.data import MIN_VALUES
from expgof.inference.events.closed_hours import closing_times
from expgof.inference.events.laplace import laplace_statistic
from expgof.inference.gof.nulls import NullPlan
from expgof.inference.gof.verdict import judge_batch
from expgof.inference.settings import Settings
from expgof.null.simulation import Plain
from expgof.observations.logs.event_log import EventLog
from expgof.observations.logs.periods import ObservationPeriods
from expgof.statistics import VERDICT, Batch

_LONG_PIECE, _SHORT_PIECE = 10, 2
"""In mean gaps. Long pieces show more, and are used where a check has said how the rate changes. Short ones are safer
from a cycle that no check could name. Set by judgement. In the study ``data_constants.log``, halving or doubling either
keeps the size within 4% to 5.5%. It moves a power of 76% to 65% or 81% for the long ones, and one of 34% to 15% or 54%
for the short."""
_FEWEST_PIECES = 4
"""In the average period, so that a short log is still allowed its trend."""
_FEWEST_TICKS = 2
"""In a piece. With one, the test would see only how the times were imputed."""
_HALVINGS = 0.5 ** np.arange(1, 30)
"""Of the first piece. A power law's rate changes by the same factor within each part."""
_MOST_TESTED = 100_000
"""Values, evenly spaced along the log. It bounds the time."""


def local_exponentials(
    periods: ObservationPeriods, length: float, origin: float, cuts: FloatArray | None = None
) -> FloatArray:
    """For pieces of this length, one of which starts at the origin. Each is cut to its machine's period, and at any
    further times given, which are sorted."""
    times, machine = periods.times[periods.free], periods.machine[periods.free]
    piece = np.floor((times - origin) / length + 1e-9)
    edges = np.r_[-np.inf, [] if cuts is None else cuts, np.inf]
    part = np.searchsorted(edges, times + 1e-9 * length) - 1
    start = np.maximum.reduce([origin + piece * length, periods.start[machine], edges[part]])
    end = np.minimum.reduce([origin + (piece + 1) * length, periods.end[machine], edges[part + 1]])
    is_first = np.r_[True, (np.diff(piece) != 0) | (np.diff(part) != 0) | (np.diff(machine) != 0)]
    previous = np.where(is_first, start, np.roll(times, 1))
    first_of_next = np.r_[np.flatnonzero(is_first)[1:], len(times)][np.cumsum(is_first) - 1]
    to_come = first_of_next - np.arange(len(times))  # m + 1 − j
    # On an edge, or at one instant with another, an event has no wait that can be measured.
    waited = (times - previous > 1e-9 * length) & (times < end)
    return floats(-to_come[waited] * np.log1p(-(times - previous)[waited] / (end - previous)[waited]))


def choose_pieces(log: EventLog, findings: Collection[str]) -> tuple[float, float] | None:
    """Their length and origin. None where the clock is too coarse to show what happens within one."""
    periods, calendar = log.imputed, log.calendar
    mean_gap, shortest = periods.lengths.sum() / len(periods.times), _FEWEST_TICKS * (log.step or 0)
    gaps = _LONG_PIECE if set(findings) - {"correlation"} else _SHORT_PIECE
    length = min(max(gaps * mean_gap, shortest), periods.lengths.mean() / _FEWEST_PIECES)
    origin = float(periods.start.min())
    if calendar is not None and {"daily_cycle", "weekly_cycle"} & set(findings):
        # Such a rate jumps on the hour or at midnight. So a whole number of pieces fills each hour, or each day.
        hours = 1 if "daily_cycle" in findings else 24
        origin -= float(calendar.hours(floats(origin))) % hours * calendar.hour
        length = hours * calendar.hour / max(math.floor(hours * calendar.hour / length), 1)
    if length < shortest * (1 - 1e-9) or shortest > _LONG_PIECE * mean_gap:
        return None
    return float(length), origin


def further_cuts(log: EventLog, findings: Collection[str], length: float) -> FloatArray:
    """Sorted times. Only those next to some event are given, since no other bears on the values."""
    periods, calendar = log.imputed, log.calendar
    slowing = "trend" in findings and laplace_statistic(periods) < 0
    cuts = [periods.start.min() + length * _HALVINGS if slowing else floats([])]
    if calendar is not None and {"daily_cycle", "weekly_cycle"} & set(findings):
        hours = calendar.hours(periods.times)
        for round_ in (24, 168) if np.ptp(hours) > 2 * 168 else (24,):
            phases = hours % round_
            if len(ends := closing_times(phases, round_)):
                ends = np.r_[ends[-1] - round_, ends, ends[0] + round_]
                after = np.searchsorted(ends, phases, side="right")
                cuts += [periods.times + (ends[at] - phases) * calendar.hour for at in (after - 1, after)]
    return np.sort(np.concatenate(cuts))


def local_pvalue(log: EventLog, findings: Collection[str], settings: Settings) -> float | None:
    """None where there are too few events, or no pieces will do."""
    if np.count_nonzero(log.imputed.free) < MIN_VALUES or (pieces := choose_pieces(log, findings)) is None:
        return None
    values = local_exponentials(log.imputed, *pieces, further_cuts(log, findings, pieces[0]))
    values = np.sort(values[:: len(values) // _MOST_TESTED + 1])
    if len(values) < MIN_VALUES:
        return None
    nulls = NullPlan([VERDICT], Plain(len(values)), Settings(seed=settings.seed))
    results, _ = judge_batch(Batch.of_sorted(values[None], precise=True), nulls, settings.alpha)
    return results[VERDICT].pvalue if results else None
