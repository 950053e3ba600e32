"""How the data depart from the exponential, and by how much."""

from dataclasses import dataclass, replace

import numpy as np

from expgof.inference.diagnostics.direction import Direction, clear_direction
from expgof.inference.fits.quantities import union
from expgof.inference.sample import Sample
from expgof.models.catalogue import WEIBULL
from expgof.models.estimates import Estimates
from expgof.models.fitting import Fit
from expgof.models.nonparametric import SurvivalCurve
from expgof.observations.lifetimes import Observations

_SMALL_GAP, _SMALL_SHAPE = 0.02, 0.05
"""What "small" means: a convention, set by judgement, which changes one sentence and no number. The gap is relative to
the share that failed, or wear-out among a few failures would count as small."""


@dataclass(frozen=True)
class Departure:
    """How the data depart from the exponential.

    Attributes
    ----------
    direction : str
        Of the hazard: "rising", "falling", "bathtub", "hump", "dead_time", "cutoff" or "neither".
        It speaks only of the ages seen.
    weibull_shape, shape_interval : float and (float, float), or None
        1 for an exponential. None where the Weibull has no finite estimate.
    variation : float or None
        The coefficient of variation, where every life is known exactly.
    largest_gap : float
        Between the fitted and the observed share failed.
    small : bool
        The gap is under 2% of the share that failed, and the Weibull shape is within 5% of 1.
    age : float or None
        Where the hazard turns, the dead time ends or the cutoff lies.
    option, value : str and (str or float), or None
        The argument that allows for a dead time or a cutoff, and what to set it to.
    sides : (bool, bool) or None
        For a turn: whether the change before it, and that after it, is clear by itself.
    if_rounded : str or None
        The direction of rounding that the shape needs, where another that is left open gives another shape.
    few_rows : tuple of int
        The rows that carry a rejection, if up to three do. Then no shape is named.
    """

    direction: str
    weibull_shape: float | None
    shape_interval: tuple[float, float] | None
    variation: float | None
    largest_gap: float
    small: bool = False
    age: float | None = None
    option: str | None = None
    value: str | float | None = None
    sides: tuple[bool, bool] | None = None
    if_rounded: str | None = None
    few_rows: tuple[int, ...] = ()


def _largest_gap(curve: SurvivalCurve, rate: float) -> float:
    """Kolmogorov's distance, max |S(t) − exp(−λt)|. It is reached just before or after a drop, or at the last age."""
    at_ends = curve.exponential(rate, curve.ends)
    at_starts = at_ends if curve.starts is curve.ends else curve.exponential(rate, curve.starts)
    before, after = np.abs(at_starts - curve.before).max(initial=0), np.abs(at_ends - curve.after).max(initial=0)
    last = abs(curve.at(curve.last_age) - curve.exponential(rate, curve.last_age))
    return float(max(before, after, float(last)))


def _variation(lives: Observations) -> float | None:
    """The standard deviation (with n − 1) over the mean. A rounded value counts at the middle of its step."""
    inspected = lives.has_intervals and not lives.rounding
    if lives.censored or lives.has_entry or lives.has_cutoff or inspected or lives.n < 2:
        return None
    values = (lives.lower / 2 + lives.upper / 2 if lives.has_intervals else lives.lower) / lives.last_age
    mean = np.einsum("i,i", values, lives.counts) / lives.n
    values -= mean
    return float(np.sqrt(np.einsum("i,i,i", values, values, lives.counts) / (lives.n - 1)) / mean)


def _by_weibull_shape(interval: tuple[float, float] | None) -> str:
    if interval is None:
        return "neither"
    low, high = interval
    return "rising" if low > 1 else "falling" if high < 1 else "neither"


def _weibull(estimates: Estimates, alpha: float) -> tuple[Fit | None, tuple[float, float] | None]:
    """The fit, and the interval of its shape."""
    fit = estimates.fit_or_none(WEIBULL)
    return fit, fit.interval("shape", alpha) if fit else None


def _completed(estimates: Estimates, weibull: Fit | None, interval: tuple[float, float] | None) -> Estimates:
    if weibull and _by_weibull_shape(interval) != "neither":
        return estimates.completed(weibull.cumulative_hazard)
    return estimates.completed_as_exponential


def with_unseen(estimates: Estimates, alpha: float) -> Estimates:
    """With the units beyond a cutoff: as many as the exponential implies, or the Weibull if its shape is not 1."""
    return _completed(estimates, *_weibull(estimates, alpha))


def measure_departure(estimates: Estimates, alpha: float) -> Departure:
    """Where no shape of hazard is clearly best, the direction is the Weibull's, if its shape's interval excludes 1."""
    curve = estimates.curve
    variation, gap = _variation(estimates.lives), _largest_gap(curve, estimates.rate)
    weibull, interval = _weibull(estimates, alpha)
    shape = weibull.parameters["shape"] if weibull else None
    small = shape is not None and bool(gap < _SMALL_GAP * (1 - curve.after[-1]) and abs(shape - 1) < _SMALL_SHAPE)
    fallback, completed = Direction(_by_weibull_shape(interval)), _completed(estimates, weibull, interval)
    found = clear_direction(estimates, completed, alpha) or fallback
    return Departure(found.direction, shape, interval, variation, gap, small, *found[1:])


def departure_of(sample: Sample, alpha: float, few_rows: tuple[int, ...] = ()) -> Departure:
    """Under the likeliest reading of the data, and held against the others that are left open."""
    found = measure_departure(sample.estimates, alpha)
    if found.shape_interval:
        others = (
            _weibull(sample.estimates_of(one.observations), alpha) for one in sample.readings_open_to(WEIBULL)[1:]
        )
        found = replace(
            found, shape_interval=union([found.shape_interval, *filter(None, (span for _, span in others))])
        )
    if few_rows:
        return replace(found, direction="neither", age=None, option=None, value=None, sides=None, few_rows=few_rows)
    rivals = [one for one in sample.open_readings if one.direction != sample.reading.direction]
    for reading in rivals if found.direction != "neither" else ():
        other = measure_departure(sample.estimates_of(reading.observations), alpha)
        if (other.direction, other.sides) != (found.direction, found.sides):
            return replace(found, if_rounded=sample.reading.direction)
    return found
