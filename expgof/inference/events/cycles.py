"""Does the rate follow the hour of the day, or the day of the week, on the log's own clock?

The log is cut into cells, which are hours or days. A round is one day of hours or one week of days, and a cell's phase
is its place in the round. The counts by phase go to the test of ``equal_rates``, with two corrections that are ours.

- A rate that drifts makes one end of every round the busier, and is no cycle. So the expected counts follow the rate
  from round to round.
- Bursts make any counts uneven. A cycle is the unevenness that repeats, so what is left once rounds and phases are
  both fitted measures the bursts, as the dispersion of a quasi-Poisson model does.

That dispersion misses bursts that span several cells, and a few large ones. So unless the rounds agree as closely as
Poisson counts would, the cycle must pass the test of ``rotation`` too. That one alone would need five rounds or so.
"""

import math

import numpy as np
from scipy.special import chdtrc

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.inference.events.equal_rates import Rates, equal_rates_pvalue
from expgof.inference.events.rotation import rotation_pvalue
from expgof.observations.logs.event_log import EventLog
from expgof.observations.logs.periods import ObservationPeriods

_TWO_DAYS, _TWO_WEEKS = 47, 13 * 24
"""In hours. A cycle must repeat, so the log lasts two rounds, from the first cell of one to the last of the next."""
_TELLS_THE_HOUR, _TELLS_THE_DAY = 12.5, 25
"""In hours. A round must hold two ticks of the clock or more, with a margin for summer time."""
_MOST_HOURS = 2_000_000
"""Over two centuries. It bounds the memory."""
_BURSTS_SUSPECTED = 0.02
"""The level of the test of dispersion. It is about the share of true cycles that a log of three rounds loses to a
needless rotation test. Set by judgement."""
_FEW_ROUNDS = 10
"""With more, the rotation test costs next to no power, and always checks a rejection."""
_FITTING_PASSES = 3
"""Of proportional fitting. One is exact where every round is whole."""
_MONDAY = 4 * 24
"""The first Monday of 1970 began at this hour."""


def _exposure(periods: ObservationPeriods, edges: FloatArray) -> FloatArray:
    """The time observed between each two edges, over all machines."""
    changes = np.r_[periods.start, periods.end]
    order = np.argsort(changes)
    observed = np.cumsum(np.repeat([1, -1], len(periods.start))[order])  # machines, after each change
    so_far = np.r_[0, np.cumsum(observed[:-1] * np.diff(changes[order]))]
    return np.diff(np.interp(edges, changes[order], so_far))


def _ratio(above: FloatArray, below: FloatArray) -> FloatArray:
    """0 where there is nothing below."""
    return floats(above / np.where(below > 0, below, np.inf))


def _dispersion(counts: FloatArray, fitted: FloatArray, parameters: int) -> tuple[float, float]:
    """Pearson's chi-square over its degrees of freedom, and its p-value."""
    used = fitted > 0
    freedom, chi_square = used.sum() - parameters, np.sum((counts - fitted)[used] ** 2 / fitted[used])
    return (float(chi_square / freedom), float(chdtrc(freedom, chi_square))) if freedom > 0 else (1.0, 0.0)


def _by_phase(counts: FloatArray, exposure: FloatArray, phase: IntArray, phases: int, alpha: float) -> Rates:
    """From consecutive cells. Those left over at the end join the last whole round."""
    cells = np.arange(len(counts))
    rounds = np.minimum(cells // phases, len(counts) // phases - 1)
    in_round, in_phase = floats(np.bincount(rounds, counts)), floats(np.bincount(phase, counts, phases))

    middles = np.bincount(rounds, cells) / np.bincount(rounds)
    drifting_rate = np.interp(cells, middles, _ratio(in_round, floats(np.bincount(rounds, exposure))))
    expected = floats(np.bincount(phase, exposure * drifting_rate, phases))

    # Each cell's count as its exposure, times a factor for its phase, times one for its round.
    fitted = exposure.copy()
    for _ in range(_FITTING_PASSES):
        fitted *= _ratio(in_phase, floats(np.bincount(phase, fitted, phases)))[phase]
        fitted *= _ratio(in_round, floats(np.bincount(rounds, fitted)))[rounds]
    parameters = int(np.count_nonzero(in_round) + np.count_nonzero(in_phase) - 1)
    dispersion, as_poisson = _dispersion(counts, fitted, parameters)
    pvalue = equal_rates_pvalue(in_phase, expected, dispersion)
    if pvalue <= alpha and (as_poisson < _BURSTS_SUSPECTED or len(in_round) > _FEW_ROUNDS):
        residuals = np.zeros((math.ceil(len(cells) / phases), phases))
        np.add.at(residuals, (cells // phases, phase), counts - exposure * drifting_rate)
        pvalue = max(pvalue, rotation_pvalue(residuals))
    return Rates(in_phase, floats(np.bincount(phase, exposure, phases)), pvalue)


def cycles(log: EventLog, alpha: float = 0.05) -> dict[str, Rates]:
    """Those that the log could show: it has dates, it lasts two rounds, and its clock is fine enough."""
    calendar, periods = log.calendar, log.imputed
    times = periods.times[periods.free]
    if calendar is None or not len(times):
        return {}
    begin = float(periods.start.min())
    hours, step = (float(periods.end.max()) - begin) / calendar.hour, (log.step or 0) / calendar.hour
    if not _TWO_DAYS <= hours <= _MOST_HOURS:
        return {}

    past_the_hour = float(calendar.hours(floats(begin))) % 1
    # A time on the hour belongs to the hour that it begins, whatever the arithmetic.
    edges = begin + calendar.hour * (np.arange(math.ceil(hours + past_the_hour) + 2) - past_the_hour - 1e-7)
    counts = floats(np.bincount(np.searchsorted(edges, times) - 1, minlength=len(edges) - 1))
    exposure = _exposure(periods, edges)
    since_monday = np.floor(calendar.hours(edges[:-1] + calendar.hour / 2)).astype(np.int64) - _MONDAY

    found = {}
    if step < _TELLS_THE_HOUR:
        found["daily_cycle"] = _by_phase(counts, exposure, since_monday % 24, 24, alpha)
    if step < _TELLS_THE_DAY and hours >= _TWO_WEEKS:
        first_day = since_monday[0] // 24
        day = np.maximum(since_monday // 24 - first_day, 0)
        weekday = (first_day + np.arange(day.max() + 1)) % 7
        daily_counts, daily_exposure = floats(np.bincount(day, counts)), floats(np.bincount(day, exposure))
        found["weekly_cycle"] = _by_phase(daily_counts, daily_exposure, weekday, 7, alpha)
    return found
