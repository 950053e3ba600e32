"""The rate with its interval, and the size and direction of a departure from the exponential."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, ndtri

from expgof.core.arrays import FloatArray
from expgof.inference.hazards import Weibull, fit_weibull
from expgof.sample.censoring import kaplan_meier
from expgof.sample.prepare import Sample


def rate_bounds(sample: Sample, alpha: float) -> tuple[tuple[float, float], float]:
    """The chi-square interval for the rate, and the one-sided lower bound on the mean life."""
    d, exposure = sample.events, sample.events / sample.rate
    upper_d = d + sample.open_ended
    interval = float(gammaincinv(d, alpha / 2) / exposure), float(gammaincinv(upper_d, 1 - alpha / 2) / exposure)
    return interval, float(exposure / gammaincinv(upper_d, 1 - alpha))


@dataclass(frozen=True)
class Departure:
    direction: str
    """Of the hazard: "rising", "falling", "hump", "bathtub" or "neither"."""
    weibull_shape: float | None
    shape_interval: tuple[float, float] | None
    variation: float | None
    """The coefficient of variation, which censoring hides."""
    largest_gap: float
    """Between the fitted and the observed distribution functions."""
    small: bool = False
    """The gap is under 2% of the share that failed, and the Weibull shape is within 5% of 1."""


def _bend(plain: FloatArray, z: float) -> str | None:
    """Whether the hazard in mid-life stands clear of both the early and the late hazard."""
    n = len(plain)
    spacings = np.diff(plain / plain[-1], prepend=0) * np.arange(n, 0, -1)
    pieces = np.split(spacings, [max(2, round(0.15 * n)), min(n - 2, round(0.7 * n))])
    if min(piece.sum() for piece in pieces) <= 0:
        return None
    early, middle, late = pieces
    scores = [math.log(end.mean() / middle.mean()) / math.sqrt(1 / len(end) + 1 / len(middle)) for end in (early, late)]
    return "hump" if min(scores) > z else "bathtub" if max(scores) < -z else None


def weibull_of(sample: Sample) -> Weibull | None:
    """Fitted to the times in means, so that nothing depends on the unit."""
    positive = sample.times > 0
    return fit_weibull(sample.times[positive] * sample.rate, sample.event[positive])


def measure_departure(sample: Sample, weibull: Weibull | None, alpha: float) -> Departure:
    z = -float(ndtri(alpha / 2))
    scaled = sample.times * sample.rate
    fitted, after = np.exp(-scaled), kaplan_meier(sample.event)
    gap = float(max(np.max(fitted - after), np.max(np.r_[1, after[:-1]] - fitted)))
    variation = None if sample.censored else float(scaled.std(ddof=1) / scaled.mean())
    bend = _bend(sample.plain, z)
    if weibull is None:
        return Departure(bend or "neither", None, None, variation, gap)
    # The estimate runs high in small samples, by about this much on the log scale.
    centre = weibull.shape * math.exp(-1.1 / (sample.events - 1))
    error = weibull.log_shape_error * math.sqrt((sample.events + 0.5) / (sample.events - 1))
    low, high = centre * math.exp(-z * error), centre * math.exp(z * error)
    small = bool(gap < 0.02 * (1 - after[-1]) and abs(weibull.shape - 1) < 0.05)
    direction = bend or ("rising" if low > 1 else "falling" if high < 1 else "neither")
    return Departure(direction, weibull.shape, (low, high), variation, gap, small)
