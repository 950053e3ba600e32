"""Tests that compare a moment, or a measure of spread, with the exponential's."""

import dataclasses
import math

import numpy as np

from expgof.core.arrays import FloatArray, average, floats, sum_of_squares, total
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import register
from expgof.statistics.parameters import real, share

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


@register(
    "Greenwood",
    FAMILY,
    formula=r"V = \frac1n\sum_j (Y_j-1)^2",
    source="Greenwood (1946)",
    detects="Too much spread (large values) or too little (small values).",
    tail="both",
    caveat="WE in the R package exptest, and SW in EWGoF, are monotone in it.",
)
def greenwood(sample: Batch) -> FloatArray:
    """The squared coefficient of variation, which is 1 for an exponential."""
    return floats(sum_of_squares(sample.scaled - 1) / sample.n)


@register(
    "Shapiro–Wilk",
    FAMILY,
    formula=r"\frac{(1-Y_1)^2}{(n-1)V},\quad V = \frac1n\sum_j (Y_j-1)^2",
    source="Shapiro and Wilk (1972)",
    detects="Too little spread (large values) or too much (small values). Blind to a shift.",
    tail="both",
)
def shapiro_wilk(sample: Batch) -> FloatArray:
    """Two estimates of the scale, compared: the mean above the minimum, and the standard deviation."""
    return floats(np.square(1 - sample.scaled[:, 0]) / ((sample.n - 1) * greenwood(sample)))


@register(
    "Moran",
    FAMILY,
    formula=r"0.5772\ldots + \frac1n\sum_j\log Y_j",
    source="Moran (1951)",
    detects="Gamma shapes: a hazard that rises (large values) or falls (small values).",
    tail="both",
    caveat="Bartlett's statistic is 2n(0.5772… − T)/(1 + (n + 1)/6n), where T is this one. It gives the same two-sided "
    "test, with the tails exchanged. Bartlett's test on the spacings is epstein.",
)
def moran(sample: Batch) -> FloatArray:
    """The score for the gamma shape at 1."""
    return np.euler_gamma + average(sample.log)


@register(
    "Pietra",
    FAMILY,
    formula=r"\frac{1}{2n}\sum_j|Y_j-1|",
    source="Gail and Gastwirth (1978)",
    detects="Too much spread (large values) or too little (small values).",
    tail="both",
)
def pietra(sample: Batch) -> FloatArray:
    """Half the mean absolute deviation."""
    return average(np.abs(sample.scaled - 1)) / 2


@register(
    "Lorenz",
    FAMILY,
    formula=r"\frac1n\sum_{j\le\lfloor np\rfloor}Y_j",
    source="Gail and Gastwirth (1978)",
    detects="Too few short lives (large values) or too many (small values).",
    tail="both",
    parameter=dataclasses.replace(
        share("p", "the share of the shortest lives that is summed", 0.5, (0.2, 0.35, 0.5, 0.65, 0.8)),
        range="at least 1/n and below 1",
        allows=lambda p, n: 0 < p < 1 and n * p * (1 + 1e-12) >= 1,
    ),
    cost=1,
    jump=lambda n: n // 2 - n / 2,
)
def lorenz(sample: Batch, p: float) -> FloatArray:
    """The share of all the time that the shortest lives hold."""
    return floats(total(sample.scaled[:, : min(math.floor(sample.n * p * (1 + 1e-12)), sample.n - 1)]) / sample.n)
