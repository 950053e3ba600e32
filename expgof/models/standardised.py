"""Observations made ready for fitting: their likelihood on a scale with no unit, and roughly their spread."""

import math
from dataclasses import dataclass, replace

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.models.condensing import condensed
from expgof.models.likelihood import Likelihood
from expgof.observations.lifetimes import Observations

WIDEST_LOG_INTERVAL = 1.4
"""For the pivot and the starting points only, a failure is taken to lie in the middle of its interval of log ages. One
that starts at age 0 has no middle, so it counts as this wide: its failure is at exp(−0.7) ≈ ½ of its upper end."""
_ROWS_FOR_A_START = 20_000


@dataclass(frozen=True, eq=False)
class Standardised:
    """What every model's fit to the same observations shares."""

    likelihood: Likelihood
    log_pivot: float
    """The failures' mean log age. Ages are divided by the pivot, so that nothing depends on the unit."""
    spread: float
    """Roughly, the standard deviation of the log lives."""
    events: int
    exact: bool
    """Every failure's age is known, and nothing is truncated."""

    def log_likelihood_in_unit(self, value: float) -> float:
        """Densities of t / pivot become those of t, which is how other programs report a log-likelihood."""
        return float(value - self.likelihood.exact[0] * self.log_pivot)

    def hazard_at_pivot(self, shape: float) -> float:
        """Roughly, H(pivot) of the Weibull of this shape that expects as many failures as there were.

        That is d / Σ (t / pivot)^shape, its maximum-likelihood estimate for exact and censored lives.
        """
        logs = []
        for part in self.likelihood.terms:
            ages = part.ages if part.widths is None else part.ages - part.widths.clip(max=WIDEST_LOG_INTERVAL) / 2
            logs.append(ages * shape + (0 if part.weights is None else np.log(part.weights.clip(1e-300))))
        top = max(float(part.max()) for part in logs)
        log_exposure = top + math.log(sum(float(np.exp(part - top).sum()) for part in logs))
        return math.exp(max(math.log(self.events) - log_exposure, -200))


@np.errstate(divide="ignore")
def log_ends(lives: Observations) -> tuple[FloatArray, FloatArray]:
    """The logs of the lower and upper ends.

    An exact life of 0 has no density in most models, and is taken as half of the next shortest.
    """
    lower = np.log(lives.lower)
    upper = lower if lives.upper is lives.lower else np.log(lives.upper)
    if (zero := upper == -np.inf).any():
        least = min(ends.min(where=np.isfinite(ends), initial=math.log(lives.last_age)) for ends in (lower, upper))
        lower[zero] = upper[zero] = least - math.log(2)
    return lower, upper


def _censored_at_edges(lives: Observations) -> Observations:
    """Each unit that is censored inside a rounding step, shared between the step's two edges.

    The method is ours. A unit censored a share f of the way through a step counts as 1 − f of a unit censored at its
    start and f of one censored at its end, which keeps its time on test. Rounded failures tell the hazard of a whole
    step only. If censored units told how it runs within the step as well, the two would not balance: with steps of
    half the mean, a Weibull shape of 1 would come out as 1.03 however many units there were.
    """
    lows, highs, _ = lives.failure_classes()
    step = np.searchsorted(highs, lives.lower).clip(max=len(highs) - 1)
    low, high = np.maximum(lows[step], lives.entry), highs[step]
    inside = np.flatnonzero(~lives.failed & (low < lives.lower) & (lives.lower < high))
    share = (lives.lower - low)[inside] / (high - low)[inside]
    twice = lives.take(np.r_[np.arange(len(lives)), inside])
    ages, counts = np.r_[lives.lower, high[inside]], np.r_[lives.counts, lives.counts[inside] * share]
    ages[inside], counts[inside] = low[inside], lives.counts[inside] * (1 - share)
    return replace(twice, lower=ages, counts=counts)


def _pivot_and_spread(lives: Observations, lower: FloatArray, upper: FloatArray) -> tuple[float, float]:
    """The mean and standard deviation of the failures' log ages or, if nothing failed, of the survivors'."""
    some = np.flatnonzero(lives.failed if lives.events else lives.lower > 0)
    some = some[:: 1 + len(some) // _ROWS_FOR_A_START]
    ends = (upper if lives.events else lower)[some]
    widths = (ends - lower[some]).clip(max=WIDEST_LOG_INTERVAL)
    ages, shares = ends - widths / 2, lives.counts[some] / lives.counts[some].sum()
    pivot = float(ages @ shares)
    variance = float((np.square(ages - pivot) + widths**2 / 12) @ shares)
    # A survivor far beyond the failures shows a wider spread than they do. Let it lie within three deviations.
    beyond = float(lower.max(where=~lives.failed, initial=pivot)) - pivot
    return pivot, max(math.sqrt(variance), beyond / 3, 1e-12)


@np.errstate(divide="ignore")
def standardise(lives: Observations, design: FloatArray | None = None) -> Standardised:
    """``design`` has a row of covariates for each row of the observations."""
    if lives.rounding and lives.has_intervals and lives.censored and not lives.has_cutoff and design is None:
        lives = _censored_at_edges(lives)
    lower, upper = log_ends(lives)
    pivot, spread = _pivot_and_spread(lives, lower, upper)
    lower -= pivot  # in place, as a large sample's peak of memory is here
    if upper is not lower:
        upper -= pivot
    likelihood = Likelihood.of(
        lower[None],
        upper[None],
        lives.counts[None],
        (np.log(lives.entry) - pivot)[None] if lives.has_entry else None,
        (np.log(lives.cutoff) - pivot)[None] if lives.has_cutoff else None,
        design,
    )
    exact = not (lives.has_intervals or lives.has_entry or lives.has_cutoff)
    return Standardised(condensed(likelihood), pivot, spread, lives.events, exact)
