"""Do the machines of a fleet have one rate? Each one's count is set against the length of its observation period."""

import numpy as np

from expgof.core.arrays import floats
from expgof.inference.events.equal_rates import Rates, equal_rates_pvalue
from expgof.observations.logs.periods import ObservationPeriods


def _dispersion(periods: ObservationPeriods) -> float:
    """A count of renewals varies by its mean times the gaps' squared coefficient of variation. This estimates that
    within machines, so that unequal rates do not add to it.

    For m gaps x, the estimate is m Σx²/(Σx)² − 1. Exponential gaps give it the mean (m − 1)/(m + 1), so it is taken
    over that. Machines are weighted by m.
    """
    gaps = periods.gaps / periods.lengths.max()
    count, total, squares = (np.bincount(periods.machine, gaps**power) for power in (0, 1, 2))
    used = (count > 1) & (total > 0)
    if not used.any():
        return 1.0
    m = count[used]
    return float(m @ (m * squares[used] / total[used] ** 2 - 1) / (m @ ((m - 1) / (m + 1))))


def rates_by_machine(periods: ObservationPeriods) -> Rates:
    """An event that ends its machine's period is shown, but not tested: it had to be there."""
    machines = len(periods.start)
    counts = floats(np.bincount(periods.machine, minlength=machines))
    free = floats(np.bincount(periods.machine[periods.free], minlength=machines))
    return Rates(counts, periods.lengths, equal_rates_pvalue(free, periods.lengths, _dispersion(periods)))
