"""The exponential fit, which always exists: its mean may be infinite or 0, and then only one bound says anything."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, gammaincinv, xlogy

from expgof.core.arrays import floats
from expgof.core.data import MIN_VALUES
from expgof.core.notes import Note
from expgof.models.catalogue import EXPONENTIAL
from expgof.models.fitting import Fit
from expgof.models.intervals import Boundary
from expgof.models.model import Distribution
from expgof.models.standardised import Standardised
from expgof.observations.lifetimes import Observations

_FAR = 25.0
"""A log rate, in failures a pivot, that stands for an infinite one: e^25 is beyond any data's power to tell apart."""


def _between(data: Standardised, log_rates: list[float]) -> Boundary:
    return Boundary(Distribution(EXPONENTIAL, data.log_pivot, (floats(log_rates),)), np.zeros(2, bool))


@dataclass(frozen=True, eq=False, kw_only=True)
class _ChiSquareFit(Fit):
    """With d failures in a time on test T, the rate lies between χ²(α/2; 2d) / 2T and χ²(1 − α/2; 2d) / 2T.

    That is exact for a test that ends on a failure. One that runs on past its last failure might have seen one more,
    so its upper end has 2d + 2 degrees of freedom, as for a Poisson count.
    """

    exposure: float
    """T, in pivots."""
    one_more: bool

    @np.errstate(divide="ignore")
    def _region(self, alpha: float) -> Boundary:
        d = self.data.events
        expected = floats([gammaincinv(d, alpha / 2) if d else 0, gammaincinv(d + self.one_more, 1 - alpha / 2)])
        return _between(self.data, np.log(expected / self.exposure).tolist())


def closed_form_fit(lives: Observations, data: Standardised) -> Fit:
    """For exact and censored lives, with some time on test T: the rate is d / T, and its log has the variance 1/d."""
    d, exposure = lives.events, known_time_on_test(lives)
    outlasts = lives.lower.max(initial=0, where=~lives.failed) > lives.lower.max(initial=0, where=lives.failed)
    in_pivots = math.exp(math.log(exposure) - data.log_pivot)
    distribution = Distribution(EXPONENTIAL, data.log_pivot, (floats(math.log(d / in_pivots) if d else -math.inf),))
    log_likelihood, variance = float(xlogy(d, d / exposure)) - d, floats([[1 / d if d else math.inf]])
    one_more = bool(outlasts) or d < MIN_VALUES  # so few get the very bound of ``demonstration``
    return _ChiSquareFit(distribution, log_likelihood, variance, data, exposure=in_pivots, one_more=one_more)


@np.errstate(all="ignore")
def _log_likelihood(data: Standardised, log_rate: float) -> float:
    return data.log_likelihood_in_unit(EXPONENTIAL.log_likelihood(data.likelihood, floats([[log_rate]]))[0])


class _BoundaryFit(Fit):
    """The likelihood is highest at a rate of 0 or of infinity. The interval's other end is found by bisection, where
    twice the fall in log-likelihood reaches χ²(1 − α; 1)."""

    def _region(self, alpha: float) -> Boundary:
        estimate = float(self.distribution.point[0])
        inside = math.copysign(_FAR, estimate)
        outside, least = -inside, self.log_likelihood - chdtri(1, alpha) / 2
        for _ in range(40):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if _log_likelihood(self.data, middle) > least else (inside, middle)
        return _between(self.data, [estimate, inside])


def boundary_fit(data: Standardised) -> Fit:
    """For data on which the exponential has no finite estimate."""
    log_likelihood, log_rate = max((_log_likelihood(data, log_rate), log_rate) for log_rate in (-_FAR, _FAR))
    distribution = Distribution(EXPONENTIAL, data.log_pivot, (floats(log_rate * math.inf),))
    return _BoundaryFit(distribution, log_likelihood, floats([[math.inf]]), data)


def known_time_on_test(lives: Observations) -> float:
    """The time that units are known to have run: one that failed between two inspections counts up to the first."""
    return float(np.einsum("i,i", lives.counts, lives.lower - lives.entry))


def demonstration(lives: Observations, alpha: float = 0.05, unit: str | None = None) -> Note | None:
    """What a test with few failures or none shows: the mean is at least 2T / χ²(1 − α; 2d + 2), if lives are
    exponential. None where there is no time on test T, as with a cutoff."""
    if lives.has_cutoff or not (time := known_time_on_test(lives)):
        return None
    bound = time / float(gammaincinv(lives.events + 1, 1 - alpha))
    return Note("demonstration_bound", bound=bound, time=time, events=lives.events, level=1 - alpha, unit=unit)
