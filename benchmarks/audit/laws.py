"""Lifetime distributions drawn at random, and what is true of them. Nothing here uses expgof."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

Rng = np.random.Generator
Floats = NDArray[np.float64]
Hazard = Callable[[Floats], Floats]
"""A cumulative hazard, on any scale."""


def log_uniform(rng: Rng, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def hazard_of(frozen: Any) -> Hazard:
    return lambda t: np.where(frozen.cdf(t) < 0.5, -np.log1p(-frozen.cdf(t)), -frozen.logsf(t))


def _weibull(shape: float, scale: float = 1) -> Hazard:
    return lambda t: (t / scale) ** shape


def _mixture(share: float, first: Hazard, second: Hazard) -> Hazard:
    def hazard(t: Floats) -> Floats:
        failed = -share * np.expm1(-first(t)) - (1 - share) * np.expm1(-second(t))
        late = -np.logaddexp(np.log(share) - first(t), np.log1p(-share) - second(t))
        return np.where(failed < 0.5, -np.log1p(-failed), late)

    return hazard


def _competing(first: Hazard, second: Hazard) -> Hazard:
    return lambda t: first(t) + second(t)


def _delayed(delay: float) -> Hazard:
    return lambda t: np.maximum(t - delay, 0)


def _step(age: float, factor: float) -> Hazard:
    return lambda t: np.minimum(t, age) + factor * np.maximum(t - age, 0)


OTHERS: dict[str, Callable[[Rng], Hazard]] = {
    "Weibull": lambda r: _weibull(log_uniform(r, 0.5, 4)),
    "gamma": lambda r: hazard_of(stats.gamma(log_uniform(r, 0.4, 6))),
    "lognormal": lambda r: hazard_of(stats.lognorm(r.uniform(0.4, 1.8))),
    "log-logistic": lambda r: hazard_of(stats.fisk(r.uniform(1.5, 5))),
    "Lomax": lambda r: hazard_of(stats.lomax(log_uniform(r, 1.6, 8))),
    "Gompertz": lambda r: hazard_of(stats.gompertz(log_uniform(r, 0.01, 2))),
    "inverse Gaussian": lambda r: hazard_of(stats.invgauss(log_uniform(r, 0.2, 3))),
    "Birnbaum–Saunders": lambda r: hazard_of(stats.fatiguelife(r.uniform(0.4, 1.8))),
    "beta": lambda r: hazard_of(stats.beta(log_uniform(r, 0.6, 3), log_uniform(r, 1, 6))),
    "two exponentials": lambda r: _mixture(r.uniform(0.1, 0.9), _weibull(1), _weibull(1, log_uniform(r, 2, 20))),
    "a weak batch": lambda r: _mixture(r.uniform(0.03, 0.3), _weibull(1, 0.1), _weibull(r.uniform(1.5, 4))),
    "bathtub": lambda r: _competing(_weibull(r.uniform(0.4, 0.8), r.uniform(1, 4)), _weibull(r.uniform(2.5, 6))),
    "dead time": lambda r: _delayed(log_uniform(r, 0.05, 1)),
    "a step in the rate": lambda r: _step(r.uniform(0.3, 1.5), log_uniform(r, 0.25, 4)),
}
EXPONENTIAL_SHARE = 0.3


@dataclass(frozen=True, eq=False)
class Law:
    """Held as a fine table of its cumulative hazard, so that every law is treated alike."""

    name: str
    ages: Floats
    hazards: Floats

    @classmethod
    def of(cls, name: str, hazard: Hazard, median: float) -> "Law":
        ages = np.r_[0, np.geomspace(1e-14, 1e-3, 1000, endpoint=False), np.geomspace(1e-3, 1e10, 9000)]
        with np.errstate(all="ignore"):
            hazards = np.maximum.accumulate(np.nan_to_num(hazard(ages), nan=700).clip(0, 700))
        return cls(name, ages * median / np.interp(np.log(2), hazards, ages), hazards)

    @property
    def is_exponential(self) -> bool:
        return self.name == "exponential"

    def hazard(self, t: Any) -> Floats:
        return np.asarray(np.interp(t, self.ages, self.hazards))

    def age_at(self, hazard: Any) -> Floats:
        return np.asarray(np.interp(hazard, self.hazards, self.ages))

    def quantile(self, p: Any) -> Floats:
        return self.age_at(-np.log1p(-np.asarray(p)))

    def survival(self, t: Any) -> Floats:
        return np.exp(-self.hazard(t))

    def beyond(self, age: float) -> "Law":
        """Of the remaining life, among those that reach this age."""
        later = self.ages > age
        return Law(self.name, np.r_[0, self.ages[later] - age], np.r_[0, self.hazards[later] - self.hazard(age)])

    def within(self, limit: float) -> "Law":
        """Of the lives that end by this age."""
        if limit == np.inf:
            return self
        ages = np.r_[self.ages[self.ages < limit], limit]
        failed = np.expm1(-self.hazard(ages)) / np.expm1(-self.hazard(limit))
        return Law(self.name, ages, -np.log((1 - failed).clip(1e-300)))

    def mean(self, until: float = np.inf) -> float:
        ages = np.r_[self.ages[self.ages < until], min(until, self.ages[-1])]
        return float(np.trapezoid(self.survival(ages), ages))

    def draw(self, rng: Rng, size: int, entry: Any = 0, cutoff: Any = np.inf) -> Floats:
        """Lives that end between each unit's entry and its cutoff."""
        first, last = self.hazard(entry), np.where(np.isinf(cutoff), np.inf, self.hazard(cutoff))
        return self.age_at(first - np.log1p(rng.random(size) * np.expm1(first - last)))


def draw_law(rng: Rng, exponential_share: float = EXPONENTIAL_SHARE) -> Law:
    median = log_uniform(rng, 0.01, 10_000)
    if rng.random() < exponential_share:
        return Law.of("exponential", _weibull(1), median)
    name = list(OTHERS)[rng.integers(len(OTHERS))]
    return Law.of(name, OTHERS[name](rng), median)
