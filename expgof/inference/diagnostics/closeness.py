"""How wrong could the exponential be? Confidence bounds on the largest gap between it and the truth.

The gap is D = max |S(t) − S₀(t)| over the ages seen, for the true survival function S and the fitted exponential S₀.
Both are of the units that reach the first of those ages and, with a cutoff, end by it. The method is ours.

- ``high`` is the largest distance from S₀ to the pointwise one-sided limits of ``expgof.models.survival_limits``. The
  limits need no correction for the many ages, as only one has to hold: that at the age where the true gap is widest.
- ``low`` is the largest distance from S₀ to a band that holds at several ages at once, by Bonferroni's inequality.

Where several readings of the data are open, the bounds hold under each.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.display import Displayed
from expgof.inference.sample import Sample
from expgof.models.estimates import Estimates
from expgof.models.survival_limits import lower_limit, upper_limit

TOLERANCE = 0.05
_MOST_KNOTS = 1500
"""Between two knots the bound takes the worst of both ends. Past this many failures that adds up to 1/1500 to it."""
_EVEN_KNOTS = 40
"""Further knots, at equal steps of age, for the spans in which nothing failed."""
_OUT_OF_REACH = 1000
"""To shrink the noise by more than this would take a million times the units, which is no advice."""
_BAND_AGES = 16
"""More ages find the widest gap more exactly, and widen the band. With 16, at 5%, it reaches 2.96 standard errors.
That of Dvoretzky, Kiefer and Wolfowitz, for complete data only, reaches 2.72 at the median and more everywhere else."""


@dataclass(frozen=True, repr=False)
class Closeness(Displayed):
    """Bounds on the largest gap, over the ages seen, between the true chance of failing and the fitted exponential's.

    Attributes
    ----------
    low, high : float
        Each holds with confidence 1 − alpha.
    tolerance : float
        The largest gap that would not matter.
    conclusion : str
        "close" if ``high`` is at most the tolerance, "different" if ``low`` is above it, and else "undecided".
    units_needed : int or None
        If undecided: about how many units, recorded like these, would decide. None if no number within reach would,
        as where the records are too coarse.
    coarse : bool
        Whether most of the room between the bounds comes from not knowing where in their intervals units failed.
    """

    low: float
    high: float
    tolerance: float
    conclusion: str
    units_needed: int | None
    alpha: float
    coarse: bool

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))


class _Gaps(NamedTuple):
    low: float
    least: float
    most: float
    """``least`` and ``most`` are what the bounds would be with no sampling error: intervals keep them apart."""
    high: float


def _knots(estimates: Estimates) -> FloatArray:
    (low, high), curve = estimates.ages, estimates.curve_seen
    step = len(curve.ends) // _MOST_KNOTS + 1
    knots = np.unique(np.r_[curve.starts[::step], curve.ends[::step], np.linspace(low, high, _EVEN_KNOTS)])
    return floats(knots[(knots >= low) & (knots <= high)])


def _gaps(estimates: Estimates, rate: float, alpha: float) -> _Gaps:
    """From one knot to the next, S and S₀ only fall. So S − S₀ is at most S at the first less S₀ at the second, and
    likewise the other way."""
    curve, knots = estimates.curve_seen, _knots(estimates)
    fitted, at_risk = curve.exponential(rate, knots), estimates.risk_set(knots)
    above = upper_limit(curve, knots[:-1], alpha) - fitted[1:]
    below = fitted[:-1] - lower_limit(curve, knots[1:], at_risk[1:], alpha)

    just_after = curve.after_drops(curve.drops_passed(knots))
    just_before = curve.after_drops(curve.drops_begun(knots))
    most = np.maximum(just_after[:-1] - fitted[1:], fitted[:-1] - just_before[1:])
    least = np.maximum(fitted - just_after, just_before - fitted)

    # The band's ages are evenly spread in the chance of failing, of the data and of the exponential together.
    failed = 2 - just_after - fitted
    at = np.searchsorted(failed, failed[-1] * np.arange(1, _BAND_AGES + 1) / _BAND_AGES).clip(max=len(knots) - 1)
    each = alpha / (2 * _BAND_AGES)
    under = fitted[at] - upper_limit(curve, knots[at], each)
    over = lower_limit(curve, knots[at], at_risk[at], each) - fitted[at]
    return _Gaps(*(float(np.max(gaps, initial=0)) for gaps in (np.r_[under, over], least, most, np.r_[above, below])))


def _units_needed(gaps: _Gaps, units: int, tolerance: float, rejected: bool) -> int | None:
    """The sampling part of each bound shrinks as 1/√n. After a pass the truth is taken to be the exponential, so the
    sample's own gap shrinks too. After a rejection it is taken to stay."""
    if rejected and gaps.least > tolerance:
        noise, room = gaps.least - gaps.low, gaps.least - tolerance
    else:
        lasting = gaps.most if rejected else gaps.most - gaps.least
        noise, room = gaps.high - lasting, tolerance - lasting
    if room <= 0 or noise > _OUT_OF_REACH * room:
        return None
    needed = max(units * (noise / room) ** 2, 1.1 * units)
    place = 10 ** (math.floor(math.log10(needed)) - 1)
    return int(math.ceil(needed / place) * place)


def measure_closeness(sample: Sample, rate: float, tolerance: float, alpha: float, rejected: bool) -> Closeness:
    lows, leasts, mosts, highs = zip(*(_gaps(each, rate, alpha) for each in sample.open_estimates), strict=True)
    gaps = _Gaps(min(lows), min(leasts), max(mosts), max(highs))
    conclusion = "close" if gaps.high <= tolerance else "different" if gaps.low > tolerance else "undecided"
    needed = _units_needed(gaps, sample.n, tolerance, rejected) if conclusion == "undecided" else None
    coarse = sample.observations.has_intervals and gaps.most - gaps.least > (gaps.high - gaps.low) / 2
    return Closeness(gaps.low, gaps.high, tolerance, conclusion, needed, alpha, coarse)
