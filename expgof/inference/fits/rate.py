"""The exponential's rate, with its interval."""

import math
from dataclasses import dataclass, replace

from expgof.core.arrays import floats
from expgof.inference.fits.model_fit import ModelFit
from expgof.inference.fits.quantities import Estimate, union
from expgof.inference.fits.unseen import NEGLIGIBLE
from expgof.inference.sample import Sample
from expgof.models.catalogue import EXPONENTIAL
from expgof.models.estimates import Estimates
from expgof.observations.readings import Reading

_FINE_STEP = 0.25
"""In means. Rounding to a step s loses about (s/mean)²/12 of the information on the rate: here half a percent."""
_NEGLIGIBLE_SHIFT = 0.1
"""In standard errors. A bias of this size lowers a 95% interval's coverage by a tenth of a point."""


@dataclass(frozen=True)
class RateEstimate:
    rate: float
    interval: tuple[float, float]
    mean_lower_bound: float
    mean: Estimate
    """Marked if it leans on ages that were not seen."""


def _estimates_to_report(sample: Sample, reading: Reading) -> Estimates:
    """Users expect failures over the time that they recorded. That stands, unless rounding matters to it."""
    lives, recorded = reading.observations, sample.readings.recorded
    as_read, as_written = sample.estimates_of(lives), sample.estimates_of(recorded.observations)
    comparable = (recorded.observations.events, recorded.origin) == (lives.events, reading.origin)
    if not (lives.rounding and as_written.has_closed_form and comparable):
        return as_read
    fine = as_read.rate * lives.rounding.step_at(floats(1 / as_read.rate)) < _FINE_STEP
    negligible = abs(as_written.rate / as_read.rate - 1) < _NEGLIGIBLE_SHIFT / math.sqrt(lives.events)
    return as_written if fine and negligible else as_read


def open_exponentials(sample: Sample) -> list[Estimates]:
    """Under each reading of the data that is left open, the likeliest first.

    Where none would move the rate by more than a small part of its error, the first stands alone. So a small table in
    whole weeks keeps the textbook's interval.
    """
    first, *others = (_estimates_to_report(sample, reading) for reading in sample.readings_open_to(EXPONENTIAL))
    error = first.rate / math.sqrt(max(sample.events, 1))
    return [first] if all(abs(other.rate - first.rate) <= NEGLIGIBLE * error for other in others) else [first, *others]


def estimate_rate(sample: Sample, alpha: float) -> RateEstimate:
    """The rate is 0 where the values fill the time below a cutoff evenly, so that they only bound it from above."""
    estimates = open_exponentials(sample)
    fits = [each.exponential for each in estimates]
    shortest, longest = union(fit.interval("mean", alpha) for fit in fits)
    one_sided = min(fit.interval("mean", min(2 * alpha, 1 - 1e-6))[0] for fit in fits)
    rate = estimates[0].rate if math.isfinite(fits[0].parameters["mean"]) else 0.0
    mark = ModelFit(fits[0], alpha, sample).mean
    mean = replace(mark, value=1 / rate if rate else math.inf, low=shortest, high=longest)
    return RateEstimate(rate, (1 / longest, 1 / shortest if shortest else math.inf), one_sided, mean)
