"""The exponential's rate, with its interval."""

import math
from contextlib import suppress
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from expgof.core.arrays import floats
from expgof.core.errors import DataError
from expgof.models.exponential import fit_exponential
from expgof.models.likelihood import Fit, fit
from expgof.observations.lifetimes import Observations
from expgof.observations.readings import Reading

_fits: WeakKeyDictionary[Observations, dict[str, Fit | None]] = WeakKeyDictionary()


def fit_or_none(lives: Observations, model: str) -> Fit | None:
    """Fitted once for each set of observations. None where there is no finite estimate."""
    known = _fits.setdefault(lives, {})
    if model not in known:
        known[model] = None
        with suppress(DataError):
            known[model] = fit(lives.compact(), model)
    return known[model]


def _is_closed_form(lives: Observations) -> bool:
    return not (lives.has_intervals or lives.has_cutoff)


def rate_of(lives: Observations) -> float:
    """The most likely rate. Under a cutoff that may be 0, and then one too small to tell from 0 stands for it."""
    if _is_closed_form(lives):
        return lives.events / time if (time := lives.time_on_test()) else math.inf
    if found := fit_or_none(lives, "exponential"):
        return 1 / found.parameters["mean"]
    return 1e-4 / lives.last_age if (lives.lower > lives.entry).any() else math.inf


@dataclass(frozen=True)
class RateEstimate:
    rate: float
    interval: tuple[float, float]
    mean_lower_bound: float


def estimate_rate(reading: Reading, recorded: Reading, alpha: float) -> RateEstimate:
    """The rate is 0 where the values fill the time below a cutoff evenly, so that they only bound it from above."""
    lives, written = reading.observations, recorded.observations
    # The familiar failures over time on test stands, unless rounding moves it by a tenth of its standard error.
    if (
        lives.rounding
        and _is_closed_form(written)
        and (written.events, recorded.origin) == (lives.events, reading.origin)
    ):
        rate = rate_of(lives)
        fine = rate * lives.rounding.step_at(floats(1 / rate)) < 0.25
        if fine and abs(rate_of(written) / rate - 1) < 0.1 / math.sqrt(lives.events):
            lives = written
    found = fit_exponential(lives.compact())
    shortest, longest = found.interval("mean", alpha)
    rate = rate_of(lives) if math.isfinite(found.parameters["mean"]) else 0.0
    bound = found.interval("mean", min(2 * alpha, 1 - 1e-6))[0]
    return RateEstimate(rate, (1 / longest, 1 / shortest if shortest else math.inf), bound)
