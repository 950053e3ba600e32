"""The ways in which lives are recorded, for every study that simulates them. Lives have a mean near 1."""

from collections.abc import Callable
from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.observations.rounding.scales import BELOW

Rng = np.random.Generator
Draw = Callable[[Rng, int], FloatArray]
Recorded = tuple[FloatArray, dict[str, Any]]
"""The values and options that a user would give."""
Way = Callable[[Draw, Rng, int], Recorded]

INSPECTIONS = floats([0.1, 0.25, 0.5, 1, 1.5, 2.5])


def weibull(shape: float) -> Draw:
    return lambda rng, n: rng.weibull(shape, n)


def bathtub(rng: Rng, n: int) -> FloatArray:
    return np.minimum(3 * rng.weibull(0.6, n), 1.6 * rng.weibull(3, n))


def to_step(x: FloatArray, step: float, direction: str = "nearest") -> FloatArray:
    return floats(step * np.floor(x / step + BELOW[direction]))


def exact(draw: Draw, rng: Rng, n: int) -> Recorded:
    return draw(rng, n), {}


def rounded(step: float, direction: str, *, stated: bool) -> Way:
    return lambda draw, rng, n: (to_step(draw(rng, n), step, direction), {"rounding": direction} if stated else {})


def heaped(mean: float, share: float, every: int) -> Way:
    """In whole numbers, of which a share are rounded further."""

    def record(draw: Draw, rng: Rng, n: int) -> Recorded:
        x = mean * draw(rng, n)
        return np.where(rng.random(n) < share, to_step(x, every), to_step(x, 1)), {}

    return record


def censored(end: float | None, step: float | None = None, direction: str = "nearest") -> Way:
    """At a fixed time, or else at random."""

    def record(draw: Draw, rng: Rng, n: int) -> Recorded:
        x, ends = draw(rng, n), rng.exponential(1.5, n) if end is None else np.full(n, end)
        times, options = np.minimum(x, ends), {"event": x <= ends}
        return (
            (times, options) if step is None else (to_step(times, step, direction), {**options, "rounding": direction})
        )

    return record


def warranty(draw: Draw, rng: Rng, n: int) -> Recorded:
    """Twelve monthly cohorts, with a mean life of a year: failures in months begun, and survivors at whole months."""
    x, ends = draw(rng, n), rng.integers(1, 13, n) / 12
    return np.where(x <= ends, to_step(x, 1 / 12, "up"), ends), {
        "event": x <= ends,
        "rounding": "up",
        "censoring": "exact",
    }


def inspected(x: FloatArray, inspections: FloatArray) -> Recorded:
    passed = np.broadcast_to(inspections, (len(x), inspections.shape[-1])) < x[:, None]
    return np.where(passed, inspections, 0).max(axis=1), {"upper": np.where(passed, np.inf, inspections).min(axis=1)}


def common_inspections(draw: Draw, rng: Rng, n: int) -> Recorded:
    return inspected(draw(rng, n), INSPECTIONS)


def own_visits(draw: Draw, rng: Rng, n: int) -> Recorded:
    return inspected(draw(rng, n), rng.uniform(0.1, 0.6, (n, 6)).cumsum(axis=1))


def one_inspection(draw: Draw, rng: Rng, n: int) -> Recorded:
    return inspected(draw(rng, n), floats(rng.integers(1, 9, (n, 1)) / 4))


def late_entry(draw: Draw, rng: Rng, n: int) -> Recorded:
    x, entry = draw(rng, 8 * n), rng.random(8 * n)
    x, entry = x[x > entry][:n], entry[x > entry][:n]
    return np.minimum(x, entry + 1.5), {"event": x <= entry + 1.5, "entry": entry}


def gated(draw: Draw, rng: Rng, n: int) -> Recorded:
    x = draw(rng, 4 * n)
    return x[x <= 1.5][:n], {"cutoff": 1.5}


def two_figures(draw: Draw, rng: Rng, n: int) -> Recorded:
    return np.array([float(f"{value:.2g}") for value in 130 * draw(rng, n)]), {}


def coarse_clock(draw: Draw, rng: Rng, n: int) -> Recorded:
    return np.floor(2 * (rng.random() + np.r_[0, np.cumsum(draw(rng, n))])), {"gaps": True}


def shifted(step: float | None) -> Way:
    def record(draw: Draw, rng: Rng, n: int) -> Recorded:
        x = draw(rng, n) + 2 + rng.random()
        return x if step is None else to_step(x, step), {"threshold": "min"}

    return record


def beyond(draw: Draw, rng: Rng, n: int) -> Recorded:
    return to_step(draw(rng, n), 0.2), {"threshold": 0.33}
