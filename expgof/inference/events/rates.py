"""Counts of events against the time observed: by machine, by hour of the day and by weekday."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, ndtr

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.observations.event_log import EventLog, Watches

_MOST_HOURS = 2_000_000
_MONDAY = 4 * 24
"""The first Monday of 1970 began at this hour."""


@dataclass(frozen=True, eq=False)
class Rates:
    """Events and time observed in each class: a machine, an hour of the day, or a weekday from Monday."""

    counts: FloatArray
    exposure: FloatArray
    pvalue: float
    """Of the hypothesis that all classes have one rate."""

    @property
    def rates(self) -> FloatArray:
        return floats(self.counts / np.where(self.exposure > 0, self.exposure, np.nan))


def _equal_rates_pvalue(counts: FloatArray, expected: FloatArray, dispersion: float) -> float:
    """The score test for rates that vary (Potthoff and Whittinghill 1966), which is Pearson's for equal classes.

    Given their total the counts are multinomial, and the statistic is a sum over pairs of events. Its first three
    moments are then exact, so a chi-square law with those moments serves for sparse classes too. Events that come in
    bursts make counts vary more with no difference in rate: ``dispersion`` is by how much.
    """
    n, share = float(counts.sum()), expected / expected.sum()
    s2, s3, s4 = (float(np.sum(share**power)) for power in (2, 3, 4))
    variance = 2 * n * (n - 1) * (s2 - 2 * s3 + s2**2)
    if variance <= 1e-9:
        return 1.0
    half = s2 / 2 - share
    m1, m2, m3 = (float(share @ half**power) for power in (1, 2, 3))
    cube = 2 * m3 + 6 * m1 * m2 + float(share**2 @ ((1 + 2 * half) ** 3 - (2 * half) ** 3))
    third = 4 * n * (n - 1) * (2 * (n - 2) * (s3 - 3 * s4 + 3 * s2 * s3 - s2**3) + cube)
    pairs = np.sum((counts - n * share) ** 2) / max(dispersion, 1) - counts @ (1 + 2 * half)
    score = float(pairs) / math.sqrt(variance)
    if third <= 0:
        return float(ndtr(-score))
    freedom = 8 * variance**3 / third**2
    return float(chdtrc(freedom, max(freedom + score * math.sqrt(2 * freedom), 0)))


def rates_by_machine(watches: Watches) -> Rates:
    size, gaps = len(watches.start), watches.gaps / watches.lengths.max()
    counts, total, squares = (floats(np.bincount(watches.machine, gaps**power, size)) for power in (0, 1, 2))
    # The squared coefficient of variation within machines, over what exponential gaps give.
    used = (counts > 1) & (total > 0)
    m = counts[used]
    dispersion = m @ (m * squares[used] / total[used] ** 2 - 1) / (m @ ((m - 1) / (m + 1))) if used.any() else 1.0
    free = floats(np.bincount(watches.machine[~watches.closing], minlength=size))
    return Rates(counts, watches.lengths, _equal_rates_pvalue(free, watches.lengths, float(dispersion)))


def _time_observed(watches: Watches, edges: FloatArray) -> FloatArray:
    """Between each two edges, over all machines."""
    changes = np.r_[watches.start, watches.end]
    order = np.argsort(changes)
    watched = np.cumsum(np.repeat([1, -1], len(watches.start))[order])
    return np.diff(np.interp(edges, changes[order], np.r_[0, np.cumsum(watched[:-1] * np.diff(changes[order]))]))


def _cycle(counts: FloatArray, exposure: FloatArray, phase: IntArray, classes: int) -> Rates:
    """From consecutive cells, of which ``classes`` make a period."""
    cells = np.arange(len(counts))
    period = np.minimum(cells // classes, len(counts) // classes - 1)
    in_period, time = np.bincount(period, counts), np.bincount(period, exposure)
    rate = in_period / np.where(time > 0, time, np.inf)
    middles = np.bincount(period, cells) / np.bincount(period)
    # A drift from period to period is no cycle, though it makes one end of each period the busier.
    expected = np.bincount(phase, exposure * np.interp(cells, middles, rate), classes)
    seen = floats(np.bincount(phase, counts, classes))
    fitted = exposure * (seen / np.where(expected > 0, expected, np.inf))[phase]
    total = np.bincount(period, fitted)
    fitted *= (in_period / np.where(total > 0, total, np.inf))[period]
    used = fitted > 0
    freedom = used.sum() - np.count_nonzero(in_period) - np.count_nonzero(seen) + 1
    dispersion = np.sum((counts - fitted)[used] ** 2 / fitted[used]) / freedom if freedom > 0 else 1.0
    pvalue = _equal_rates_pvalue(seen, floats(expected), float(dispersion))
    return Rates(seen, floats(np.bincount(phase, exposure, classes)), pvalue)


def cycles(log: EventLog) -> dict[str, Rates]:
    """Those that the log could show: it lasts two periods, and its clock is fine enough."""
    calendar, watches = log.calendar, log.placed
    times = watches.times[~watches.closing]
    if calendar is None or not len(times):
        return {}
    begin = float(watches.start.min())
    hours, step = (float(watches.end.max()) - begin) / calendar.hour, (log.step or 0) / calendar.hour
    if not 47 <= hours <= _MOST_HOURS:
        return {}
    past_the_hour = float(calendar.hours(floats(begin))) % 1
    # A time on the hour belongs to the hour that it begins, whatever the arithmetic.
    edges = begin + calendar.hour * (np.arange(math.ceil(hours + past_the_hour) + 2) - past_the_hour - 1e-7)
    counts = floats(np.bincount(np.searchsorted(edges, times) - 1, minlength=len(edges) - 1))
    exposure = _time_observed(watches, edges)
    clock = np.floor(calendar.hours(edges[:-1] + calendar.hour / 2)).astype(np.int64) - _MONDAY
    found = {}
    if step < 12.5:
        found["daily_cycle"] = _cycle(counts, exposure, clock % 24, 24)
    if step < 25 and hours >= 13 * 24:
        day = np.maximum(clock // 24 - clock[0] // 24, 0)
        weekday = (clock[0] // 24 + np.arange(day.max() + 1)) % 7
        found["weekly_cycle"] = _cycle(floats(np.bincount(day, counts)), floats(np.bincount(day, exposure)), weekday, 7)
    return found
