"""The exponential's rate, with its interval."""

import math
from dataclasses import dataclass

from expgof.core.arrays import floats
from expgof.inference.sample import Sample
from expgof.models.estimates import Estimates

_FINE_STEP = 0.25
"""In means. Rounding to a step s loses about (s/mean)²/12 of the information on the rate: here half a percent."""
_NEGLIGIBLE_SHIFT = 0.1
"""In standard errors. A bias of this size lowers a 95% interval's coverage by a tenth of a point."""


@dataclass(frozen=True)
class RateEstimate:
    rate: float
    interval: tuple[float, float]
    mean_lower_bound: float


def _estimates_to_report(sample: Sample) -> Estimates:
    """Users expect failures over the time that they recorded. That stands, unless rounding matters to it."""
    lives, recorded = sample.observations, sample.readings.recorded
    as_read, as_written = sample.estimates, sample.estimates_of(recorded.observations)
    comparable = (recorded.observations.events, recorded.origin) == (lives.events, sample.origin)
    if not (lives.rounding and as_written.has_closed_form and comparable):
        return as_read
    fine = as_read.rate * lives.rounding.step_at(floats(1 / as_read.rate)) < _FINE_STEP
    negligible = abs(as_written.rate / as_read.rate - 1) < _NEGLIGIBLE_SHIFT / math.sqrt(lives.events)
    return as_written if fine and negligible else as_read


def estimate_rate(sample: Sample, alpha: float) -> RateEstimate:
    """The rate is 0 where the values fill the time below a cutoff evenly, so that they only bound it from above."""
    estimates = _estimates_to_report(sample)
    fit = estimates.exponential
    shortest, longest = fit.interval("mean", alpha)
    rate = estimates.rate if math.isfinite(fit.parameters["mean"]) else 0.0
    one_sided = fit.interval("mean", min(2 * alpha, 1 - 1e-6))[0]
    return RateEstimate(rate, (1 / longest, 1 / shortest if shortest else math.inf), one_sided)
