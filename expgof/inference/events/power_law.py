"""The power-law (Crow–AMSAA) process, in which a machine expects λt^β events by the age t. Above β = 1 they speed up.

Given their number, the ages of a machine's events have the distribution function (t/T)^β over its observation period
(0, T), whatever its own λ. So each log(T/t) is exponential with rate β. With S for the sum of m of them, β is estimated
by m/S, and βS has the gamma law of shape m, which gives an exact interval.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaincinv

from expgof.observations.logs.periods import ObservationPeriods


class PowerLaw(NamedTuple):
    shape: float
    interval: tuple[float, float]
    final_gap: float
    """One over the rate λβT^(β − 1) at the end of the longest period. For N events in all, λ is N / Σ T^β."""


def fit_power_law(periods: ObservationPeriods, alpha: float) -> PowerLaw | None:
    ages, lengths = periods.free_events()
    logs = np.log(lengths[ages > 0] / ages[ages > 0])
    if len(logs) < 2 or not logs.any():
        return None
    shape, longest = float(1 / logs.mean()), periods.lengths.max()
    low, high = gammaincinv(len(logs), [alpha / 2, 1 - alpha / 2]) / logs.sum()
    final_gap = longest * np.sum((periods.lengths / longest) ** shape) / (shape * len(periods.times))
    return PowerLaw(shape, (float(low), float(high)), float(final_gap))
