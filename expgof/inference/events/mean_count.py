"""The mean cumulative number of events a machine, by age (Nelson 1995)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from expgof.core.arrays import FloatArray, floats
from expgof.observations.event_log import Watches


@dataclass(frozen=True, eq=False)
class MeanCount:
    ages: FloatArray
    mean: FloatArray
    low: FloatArray
    high: FloatArray


def mean_count(watches: Watches, alpha: float, most: int = 300) -> MeanCount:
    """At up to ``most`` of the ages with events, each with its own interval.

    The variance is that of Lawless and Nadeau (1995), which holds however machines differ. It rests on the spread
    between machines and vanishes when few are left, so the Poisson variance is its floor.
    """
    order = np.argsort(watches.ages)
    ages, machine, lengths = watches.ages[order], watches.machine[order], watches.lengths
    rise = 1 / (len(lengths) - np.searchsorted(np.sort(lengths), ages))
    mean, poisson = np.r_[0, np.cumsum(rise)], np.r_[0, np.cumsum(rise**2)]
    shown = np.unique(ages[np.linspace(0, len(ages) - 1, min(most, len(ages))).round().astype(int)])
    passed, within = np.searchsorted(ages, shown, side="right"), np.searchsorted(ages, lengths, side="right")
    own, variances = np.zeros(len(lengths)), []
    for begin, end in zip(np.r_[0, passed[:-1]], passed, strict=True):
        np.add.at(own, machine[begin:end], rise[begin:end])
        variances.append(max(float(np.sum((own - poisson[np.minimum(within, end)]) ** 2)), poisson[end]))
    factor = np.exp(stdtrit(max(len(lengths) - 1, 4), 1 - alpha / 2) * np.sqrt(floats(variances)) / mean[passed])
    return MeanCount(shown, mean[passed], mean[passed] / factor, mean[passed] * factor)
