"""The mean cumulative function: the mean number of events that a machine has had by each age (Nelson 1995).

With Y(s) machines under observation at the age s, each event there adds 1/Y(s) to the mean M. The variance is that of
Lawless and Nadeau (1995), which holds however machines differ. With the first inner sum over machine i's own events,
and the second over all events while it was observed,

    Var M(t) = Σᵢ [Σ 1/Y(s) − Σ 1/Y(s)²]²,   s ≤ t.

That rests on the spread between machines, and vanishes when few are left. So we take the Poisson variance, Σ 1/Y(s)²,
as its floor, and Student's law in place of the normal. The interval is symmetric in log M.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from expgof.core.arrays import FloatArray, floats
from expgof.observations.logs.periods import ObservationPeriods

_LEAST_FREEDOM = 4
"""Of Student's law, which otherwise has one less than the machines. With one or two its quantiles are huge, and the
Poisson floor guards such small fleets already. Set by judgement. For three unequal machines the interval covers 94%:
99% if this is halved, and 89% if it is doubled (study ``data_constants.log``)."""


@dataclass(frozen=True, eq=False)
class MeanCount:
    ages: FloatArray
    mean: FloatArray
    low: FloatArray
    high: FloatArray


def mean_count(periods: ObservationPeriods, alpha: float, most: int = 300) -> MeanCount:
    """At up to ``most`` of the ages with events, each with its own interval."""
    order = np.argsort(periods.ages)
    ages, machine, lengths = periods.ages[order], periods.machine[order], periods.lengths
    rise = 1 / (len(lengths) - np.searchsorted(np.sort(lengths), ages))  # 1/Y
    mean, poisson = np.r_[0, np.cumsum(rise)], np.r_[0, np.cumsum(rise**2)]  # after each number of events

    shown = np.unique(ages[np.linspace(0, len(ages) - 1, min(most, len(ages))).round().astype(int)])
    events_by = np.searchsorted(ages, shown, side="right")
    while_observed = np.searchsorted(ages, lengths, side="right")
    own, variances = np.zeros(len(lengths)), []
    for begin, end in zip(np.r_[0, events_by[:-1]], events_by, strict=True):
        np.add.at(own, machine[begin:end], rise[begin:end])
        robust = float(np.sum((own - poisson[np.minimum(while_observed, end)]) ** 2))
        variances.append(max(robust, poisson[end]))

    estimate, quantile = mean[events_by], stdtrit(max(len(lengths) - 1, _LEAST_FREEDOM), 1 - alpha / 2)
    factor = np.exp(quantile * np.sqrt(floats(variances)) / estimate)
    return MeanCount(shown, estimate, estimate / factor, estimate * factor)
