"""Event times read from a coarse clock.

A gap between two rounded times carries two rounding errors, and shares each with a neighbour. So it is the times that
are intervals, and not the gaps. Given how many events of a steady Poisson process fall in a tick, they are uniform
within it. So drawing each time uniformly within its tick, and sorting, gives exactly a Poisson process again.
"""

from dataclasses import replace

import numpy as np
from scipy.special import xlogy

from expgof.core.arrays import floats
from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.observations.draws import stream_for_pattern
from expgof.observations.logs.timeline import Timeline
from expgof.observations.options import ROUNDINGS, DataOptions
from expgof.observations.rounding.detection import MATTERS_ABOVE
from expgof.observations.rounding.scales import BELOW, check_step
from expgof.observations.rounding.steps import find_step

_MATTERS_WITH_THRESHOLD = 0.01
"""The crowding that matters where there is a threshold. The first tick beyond it is part-filled, so nearly any step is
allowed for. That costs only the dependence on the seed. Set by judgement."""
_MISSING_TIES = 7
"""If a Poisson process would have had more ties than this and the log has none, which has a chance of about e⁻⁷ or
0.001, the step is the events' own regularity. Imputing would then blur the very departure that is to be found. Set by
judgement. Halving or doubling it moves neither size nor power by a point (study ``data_constants.log``)."""
_VERY_COARSE = 0.7
"""In mean gaps. With a longer step than this and no ties, nearly every tick has its one event. The same conclusion then
needs only more than ``_MISSING_TIES`` gaps. Set by judgement."""
_LEAD_OF_NEAREST = 1.0
"""In log-likelihood: what another direction must gain. "Nearest" lies between the others, and so errs least. Set by
judgement."""


def clock_step(timeline: Timeline, options: DataOptions, known: float | None) -> float | None:
    """The stated step, or else the known one, or else the one that the events show."""
    times = timeline.times[timeline.event]
    if options.resolution is None or not len(times):
        return None
    if options.resolution != "auto":
        check_step(np.sort(times), float(options.resolution))
        return float(options.resolution)
    step = known or (find_step(np.sort(times), from_zero=False) if len(times) >= MIN_VALUES else None)
    if step is None and options.rounding:
        raise DataError.of("clock_no_step", "rounding", rounding=options.rounding)
    return step


def clock_matters(timeline: Timeline, step: float, options: DataOptions) -> bool:
    """As for lives: if it was stated, if a gap is recorded as 0, or if the crowding n × step / mean is high.

    With λ events a tick, the next event of a Poisson process falls in the same tick with chance 1 − (1 − exp(−λ))/λ.
    """
    gaps = timeline.gaps[timeline.completed]
    if options.states_rounding or gaps.min(initial=np.inf) < step / 2:
        return True
    n, per_tick = len(gaps), step / timeline.mean_gap
    expected_ties = n * (1 + np.expm1(-per_tick) / per_tick)
    if expected_ties > _MISSING_TIES or (per_tick > _VERY_COARSE and n > _MISSING_TIES):
        return False
    return n * per_tick > (MATTERS_ABOVE if options.threshold is None else _MATTERS_WITH_THRESHOLD)


def likeliest_direction(timeline: Timeline, step: float) -> str:
    """Of the clock's rounding. It moves all the times alike, so only the events on a stated edge can tell.

    A period that starts on a tick holds all of that tick if times are rounded down, half for the nearest, and none if
    they are rounded up. At its end it is the other way round. The count on each edge is Poisson, in proportion.
    """
    below = floats([BELOW[direction] for direction in ROUNDINGS])
    log_likelihood = _LEAD_OF_NEAREST * (below == 0.5)
    a_tick = timeline.times[timeline.event][0]
    for edge, share_inside in ((timeline.first, 1 - below), (timeline.last, below)):
        ticks = (timeline.times[edge & timeline.stated] - a_tick) / step
        if on_ticks := np.count_nonzero(np.abs(ticks - np.rint(ticks)) < 1e-6):
            expected = share_inside * on_ticks * step / timeline.mean_gap
            log_likelihood += xlogy(np.count_nonzero(timeline.events_on(edge)), expected) - expected
    return ROUNDINGS[int(np.argmax(log_likelihood))]


def widened(timeline: Timeline, step: float, direction: str) -> Timeline:
    """A window "until 31 March" that has events dated 31 March takes in that whole day. So does any stated edge that
    has events on it, and would leave their tick outside."""
    if direction == "nearest":
        return timeline
    edge, outwards = (timeline.last, step) if direction == "down" else (timeline.first, -step)
    with_events = np.isin(timeline.times, timeline.times[timeline.events_on(edge)]) & edge & timeline.stated
    return replace(timeline, times=timeline.times + with_events * outwards)


def imputed(timeline: Timeline, step: float, direction: str, seed: int) -> Timeline:
    """Each time that was read from the clock, drawn uniformly from the part of its tick that was observed."""
    recorded, machine, below = timeline.times, timeline.machine, BELOW[direction]
    low = np.where(timeline.stated, recorded, recorded - below * step)
    high = np.where(timeline.stated, recorded, recorded + (1 - below) * step)
    low, high = np.maximum(low, low[timeline.first][machine]), np.minimum(high, high[timeline.last][machine])
    elapsed = np.r_[0, np.cumsum(timeline.gaps)]
    times = low + (high - low) * stream_for_pattern(elapsed / elapsed[-1], len(elapsed), seed).random(len(low))
    # Only the times are sorted. The flags keep their order, so the end of a period stays behind the events of its tick.
    order = np.argsort(times, kind="stable")
    return replace(timeline, times=times[order[np.argsort(machine[order], kind="stable")]])
