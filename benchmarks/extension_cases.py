"""Samples for the models built from exponentials, and a many-start optimiser on their textbook likelihoods. Nothing
here uses expgof."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize
from scipy.special import expit

from benchmarks.audit.laws import Floats, Law, Rng, log_uniform

MODELS = ("two_exponential", "never_fail", "background", "lomax", "gompertz")
WAYS = ("exact", "censored", "rounded", "late entry")


def survival(model: str, t: Any, p: Any, cutoff: float = np.inf) -> Any:
    """For ``background``, of the values that can be recorded."""
    if model == "two_exponential":
        return p[0] * np.exp(-t / p[1]) + (1 - p[0]) * np.exp(-t / p[2])
    if model == "never_fail":
        return 1 - p[0] + p[0] * np.exp(-t / p[1])
    if model == "background":
        t = np.minimum(t, cutoff)
        return p[0] * (1 - t / cutoff) + (1 - p[0]) * np.exp(-t / p[1]) * np.expm1((t - cutoff) / p[1]) / np.expm1(
            -cutoff / p[1]
        )
    return np.exp(-p[0] * (np.log1p(t / p[1]) if model == "lomax" else np.expm1(t / p[1])))


def density(model: str, t: Any, p: Any, cutoff: float = np.inf) -> Any:
    if model == "two_exponential":
        return p[0] / p[1] * np.exp(-t / p[1]) + (1 - p[0]) / p[2] * np.exp(-t / p[2])
    if model == "never_fail":
        return p[0] / p[1] * np.exp(-t / p[1])
    if model == "background":
        return p[0] / cutoff - (1 - p[0]) / p[1] * np.exp(-t / p[1]) / np.expm1(-cutoff / p[1])
    return survival(model, t, p) * p[0] * (1 / (p[1] + t) if model == "lomax" else np.exp(t / p[1]) / p[1])


def draw_parameters(model: str, rng: Rng) -> tuple[float, ...]:
    """Lives are of the order of 1, and ``background`` has a cutoff of 1."""
    drawn: dict[str, Callable[[], tuple[float, ...]]] = {
        "two_exponential": lambda: (rng.uniform(0.1, 0.9), 1 / log_uniform(rng, 3, 50), 1),
        "never_fail": lambda: (rng.uniform(0.2, 0.9), 1),
        "background": lambda: (rng.uniform(0.05, 0.7), log_uniform(rng, 0.03, 0.25)),
        "lomax": lambda: (log_uniform(rng, 0.7, 6), 1),
        "gompertz": lambda: (np.exp(-(rng.uniform(0, 5) ** 2)), 1),
    }
    return drawn[model]()


def law_of(model: str, p: tuple[float, ...]) -> Law:
    """A unit that never fails is given the table's last age, which no follow-up reaches."""
    ages = np.r_[0, np.geomspace(1e-9, 1e10, 20_000)]
    with np.errstate(all="ignore"):
        hazards = -np.log(survival(model, ages, p, 1.0))
    return Law(model, ages, np.maximum.accumulate(hazards.clip(0, 700)))


@dataclass(frozen=True)
class Case:
    lower: Floats
    upper: Floats
    entry: Floats
    cutoff: float
    options: dict[str, Any]
    """With ``data``, the arguments of ``fit_models``."""

    @classmethod
    def of(cls, model: str, law: Law, way: str, n: int, rng: Rng) -> "Case":
        """``never_fail`` is always censored, and ``background`` always has its cutoff."""
        cutoff = 1.0 if model == "background" else np.inf
        reach = -np.expm1(-law.hazard(min(cutoff, 1e9)))
        median, late = (float(law.quantile(share * reach)) for share in (0.5, 0.95))
        entry = rng.uniform(0, median, n) if way == "late entry" else np.zeros(n)
        lives, ends = law.draw(rng, n, entry, cutoff), np.full(n, np.inf)
        if way == "censored":
            ends = rng.uniform(0, 2 * late, n)
        elif model == "never_fail":
            ends[:] = 1.5 * late
        options: dict[str, Any] = {"resolution": None}
        lower, upper = np.minimum(lives, ends), np.where(lives <= ends, lives, np.inf)
        if way == "rounded":
            step = 2.0 ** np.floor(np.log2(median / 5))
            lower = step * np.floor(lower / step)
            lives, ends = np.where(upper < np.inf, lower, np.inf), np.where(upper < np.inf, np.inf, lower)
            upper, options = np.where(upper < np.inf, lower + step, np.inf), {"resolution": step, "rounding": "down"}
            options |= {"censoring": "exact"} if model == "never_fail" else {}
        options |= {"data": lower} | ({"event": upper < np.inf} if np.isinf(upper).any() else {})
        options |= ({"entry": entry} if entry.any() else {}) | ({"cutoff": cutoff} if cutoff < np.inf else {})
        return cls(lower, upper, entry, cutoff, options)

    @np.errstate(all="ignore")
    def log_likelihood(self, model: str, p: Any) -> float:
        def left(t: Floats) -> Any:
            return survival(model, t, p, self.cutoff)

        exact, running = self.lower == self.upper, np.isinf(self.upper)
        between = ~exact & ~running
        chances = density(model, self.lower[exact], p, self.cutoff), left(self.lower[running])
        terms = np.r_[*chances, left(self.lower[between]) - left(self.upper[between])]
        value = np.log(terms).sum() - np.log(left(self.entry[self.entry > 0])).sum()
        return float(value) if np.isfinite(value) else -1e300

    @np.errstate(all="ignore")
    def highest(self, model: str, rng: Rng, starts: int = 12) -> float:
        """By L-BFGS from the best few of many random points, and from as many others."""
        failed = np.where(self.lower > 0, self.lower, self.upper)[self.upper < np.inf]
        shared = model not in ("lomax", "gompertz")
        ages = np.log([failed.min() / 3, failed.max() * 10])
        ranges = np.array(
            [(-6, 6) if shared else (-30 if model == "gompertz" else -3, 4), *[ages] * (1 + (model == MODELS[0]))]
        )

        def loss(x: Floats) -> float:
            return min(-self.log_likelihood(model, [(expit if shared else np.exp)(x[0]), *np.exp(x[1:])]), 1e10)

        tries = rng.uniform(ranges[:, 0], ranges[:, 1], (25 * starts, len(ranges)))
        chosen = [*sorted(tries, key=loss)[: starts // 2], *tries[: starts // 2]]
        limits = [(-15, 15) if shared else (-200, 15), *[(ages[0] - 8, ages[1] + 12)] * (len(ranges) - 1)]
        return -float(min(optimize.minimize(loss, x, method="L-BFGS-B", bounds=limits).fun for x in chosen))
