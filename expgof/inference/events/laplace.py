"""Do events speed up or slow down? Laplace's test, and the form of it that allows for uneven gaps.

In a steady Poisson process, an event's age t is uniform over its observation period (0, T), with mean T/2 and variance
T²/12. So, with both sums over the events of all machines,

    U = Σ (t − T/2) / √(Σ T²/12)

is nearly standard normal. It is positive when events speed up.

A steady log whose gaps are not exponential gives U a standard deviation near their coefficient of variation, and not 1.
The Lewis–Robinson statistic divides by it.
"""

import math

import numpy as np

from expgof.observations.logs.periods import ObservationPeriods

_FLOOR = 6
"""The squared coefficient of variation is taken to be at least this many times the censored gaps over the completed
ones, up to 1. For one machine, half of it is the most that the end of its period can give to nU². It trades false
trends in fleets for true ones among regular events. Set by judgement. Halved, it gives 12% of regular fleets of 15 a
false trend, in place of 0.1%. Doubled, it finds a drift in 13% of regular logs, in place of 79% (study
``data_constants.log``)."""


def laplace_statistic(periods: ObservationPeriods) -> float:
    """U."""
    ages, lengths = periods.free_events()
    if not len(ages):
        return 0.0
    scaled = lengths / lengths.max()  # so that no square overflows
    return float(np.sum((ages / lengths - 0.5) * scaled) / math.sqrt(scaled @ scaled / 12))


def gap_variation(periods: ObservationPeriods) -> float:
    """The coefficient of variation of the completed gaps, with a floor that is ours. It has two reasons.

    However regular the events, U varies with where the period happens to end: for n equal gaps, |U| reaches √(3/n).
    Dividing that by a variation near 0 would find a trend in clockwork. And where a period holds few events, only short
    gaps can be completed, and they vary too little. The floor then rises to the exponential's 1.

    The floor does not cover a large fleet of regular machines that all start new. None has an event at first, so their
    rate does rise, and a trend is found.
    """
    gaps = periods.gaps
    if len(gaps) < 2 or not gaps.any():
        return 1.0
    censored = len(periods.start) - np.count_nonzero(~periods.free)
    floor = min(1.0, math.sqrt(_FLOOR * censored / len(gaps)))
    return max(float(np.std(gaps / gaps.mean(), ddof=1)), floor, 1e-9)
