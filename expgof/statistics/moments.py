"""Tests that compare a moment, or a measure of spread, with the exponential's."""

import math

import numpy as np

from expgof.arrays import FloatArray, average, floats
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import register
from expgof.statistics.parameters import real

FAMILY = "Moments and spread"


@register(
    "Atkinson",
    FAMILY,
    formula=r"\sqrt n\left|\left(\frac1n\sum_j Y_j^\gamma\right)^{1/\gamma} - \Gamma(1+\gamma)^{1/\gamma}\right|",
    source="Mimoto and Zitikis (2008)",
    detects="Gamma and Weibull shapes. A negative γ looks at the shortest lives.",
    parameter=real(
        "γ",
        "the power of the mean",
        0.01,
        (-0.99, -0.75, -0.5, -0.25, -0.01, 0.01, 0.25, 0.5, 0.75, 0.99),
        "above -1 and below 1",
        lambda gamma: -1 < gamma < 1,
    ),
    papers=("allison",),
)
def atkinson(sample: Batch, gamma: float) -> FloatArray:
    """A power mean against the exponential's; at γ = 0, the geometric mean."""
    if abs(gamma) < 1e-8:
        observed, expected = average(sample.log), -np.euler_gamma
    else:
        observed, expected = np.log1p(average(np.expm1(gamma * sample.log))) / gamma, math.lgamma(1 + gamma) / gamma
    return floats(math.sqrt(sample.n) * np.abs(np.exp(observed) - math.exp(expected)))
