"""Tests of the exponential within the Weibull family."""

import math

import numpy as np

from expgof.core.arrays import FloatArray, average, dot, floats, total
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import UPPER_TAIL_PRINTED, register

FAMILY = "Weibull likelihood"


@register(
    "Cox–Oakes",
    FAMILY,
    formula=r"n + \sum_j (1-Y_j)\log Y_j",
    source="Cox and Oakes (1984)",
    detects="Weibull and gamma shapes: a hazard that rises (large values) or falls (small values).",
    tail="both",
    papers=("allison", "madukaife"),
    caveat=UPPER_TAIL_PRINTED,
)
def cox_oakes(sample: Batch) -> FloatArray:
    """The score for the Weibull shape at 1."""
    return floats(sample.n + total(sample.log) - dot(sample.scaled, sample.log))


def _weibull_fit(sample: Batch) -> tuple[FloatArray, FloatArray]:
    """The shape's maximum-likelihood estimate b, and log mean Yᵇ, by Newton's method on log b."""
    logs = sample.log - sample.log[:, -1:]  # at most 0, so no power overflows
    centre = average(logs)
    shape = math.pi / np.sqrt(6 * average(np.square(logs - centre[:, None])))
    for _ in range(100):
        powers = np.exp(shape[:, None] * logs)
        mass = total(powers)
        powers *= logs
        first = total(powers) / mass
        score = 1 + shape * (centre - first)
        step = np.clip(score / (1 + shape**2 * (dot(powers, logs) / mass - first**2)), -1, 1)
        change = shape * np.expm1(step)
        shape = shape + change
        if not (np.abs(step) > 1e-7).any():
            break
    return shape, np.log(mass / sample.n) + change * first + shape * sample.log[:, -1]


@register(
    "Weibull likelihood ratio",
    FAMILY,
    formula=r"2n\log\frac{b}{\frac1n\sum_j Y_j^b} + 2(b-1)\sum_j\log Y_j,\quad b \text{ the fitted Weibull shape}",
    source="Cox and Oakes (1984)",
    detects="Weibull shapes: a hazard that rises or falls steadily.",
    cost=60,
)
def weibull_lr(sample: Batch) -> FloatArray:
    """How much better a Weibull fits than the exponential."""
    shape, log_mean = sample.shared("weibull", lambda: _weibull_fit(sample))
    return floats(2 * sample.n * (np.log(shape) - log_mean) + 2 * (shape - 1) * total(sample.log))


@register(
    "Weibull Wald",
    FAMILY,
    formula=r"\frac{n\pi^2}{6}(b-1)^2,\quad b \text{ the fitted Weibull shape}",
    source="Cox and Oakes (1984)",
    detects="Weibull shapes, above all a rising hazard.",
    cost=60,
)
def weibull_wald(sample: Batch) -> FloatArray:
    """How far the fitted Weibull shape is from 1."""
    shape, _ = sample.shared("weibull", lambda: _weibull_fit(sample))
    return floats(sample.n * math.pi**2 / 6 * np.square(shape - 1))
