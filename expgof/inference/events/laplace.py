"""Do events speed up or slow down? Laplace's test, and the form of it that allows for uneven gaps.

In a steady Poisson process, an event's age t is uniform over its observation period (0, T), with mean T/2 and variance
T²/12. So, with both sums over the events of all machines,

    U = Σ (t − T/2) / √(Σ T²/12)

is nearly standard normal. It is positive when events speed up.

A steady log whose gaps are not exponential gives U a standard deviation near their coefficient of variation, and not 1.
The Lewis–Robinson statistic divides by it. That takes the gaps to be independent. Long bursts make them alike, and U
then varies more still, as the counts in long blocks do. Where those show it, we divide by their spread instead.
"""

import math

import numpy as np
from scipy.special import chdtrc, ndtr, stdtr

from expgof.observations.logs.periods import ObservationPeriods

_FLOOR = 6
"""The squared coefficient of variation is taken to be at least this many times the censored gaps over the completed
ones, up to 1. For one machine, half of it is the most that the end of its period can give to nU². It trades false
trends in fleets for true ones among regular events. Set by judgement. Halved, it gives 12% of regular fleets of 15 a
false trend, in place of 0.1%. Doubled, it finds a drift in 13% of regular logs, in place of 79% (study
``data_constants.log``)."""
_BLOCKS, _LONG_BURSTS = 20, 0.05
"""Into how many blocks a period is cut, and the level at which their counts show long bursts. More blocks measure the
spread better, but miss the bursts that outlast one. Both were set by judgement."""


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


def _block_dispersion(periods: ObservationPeriods) -> float:
    """The variance of a block's count over its mean, from the differences of neighbours, which a trend hardly moves.

    The blocks are those to which the likeliest power law gives equal counts, since near its start that is steep.
    """
    ages, lengths = periods.free_events()
    logs = np.log(ages[ages > 0] / lengths[ages > 0])
    if not logs.any():
        return 0.0
    counts = np.histogram(np.exp(-logs / logs.mean()), _BLOCKS, (0, 1))[0]
    return float(np.mean(np.diff(counts) ** 2.0) / 2 / counts.mean())


def trend_pvalue(periods: ObservationPeriods, alpha: float) -> float:
    """Two-sided. Bursts are looked for only to check a rejection.

    A variance from K successive differences has about 2K/3 degrees of freedom.
    """
    laplace, variation = abs(laplace_statistic(periods)), gap_variation(periods)
    if (pvalue := float(2 * ndtr(-laplace / variation))) > alpha:
        return pvalue
    dispersion, freedom = _block_dispersion(periods), 2 * (_BLOCKS - 1) / 3
    if chdtrc(freedom, freedom * dispersion / max(variation, 1) ** 2) < _LONG_BURSTS:
        return float(2 * stdtr(freedom, -laplace / math.sqrt(dispersion)))
    return pvalue
