"""Tests that compare the ordered values with the exponential's quantiles, as a Q-Q plot does."""

import numpy as np

from expgof.arrays import FloatArray, dot, sum_of_squares
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import UPPER_TAIL_PRINTED, register

FAMILY = "Quantiles"


@register(
    "Madukaife",
    FAMILY,
    formula=r"\sum_j \left[Y_j + \log\frac{n-j+\frac12}{n}\right]^2",
    source="Madukaife (2019)",
    detects="A long right tail, and outliers.",
    papers=("madukaife",),
    caveat="The Tₙ and CO columns of the paper's Table 2 do not hold their size, and its BH column names no γ.",
)
def madukaife(sample: Batch) -> FloatArray:
    """Squared distance between the sample's quantiles and the exponential's."""
    return sum_of_squares(sample.scaled + np.log1p(-sample.midpoints))


@register(
    "Kochar",
    FAMILY,
    formula=r"\sqrt{\frac{108n}{17}}\,\frac1n\sum_j J\!\left(\frac{j}{n+1}\right)Y_j,"
    r"\quad J(u) = 2(1-u)(1-\log(1-u)) - 1",
    source="Kochar (1985)",
    detects="A hazard that rises (large values) or falls (small values) on average.",
    tail="both",
    papers=("munir",),
    caveat=UPPER_TAIL_PRINTED,
)
def kochar(sample: Batch) -> FloatArray:
    """A weighted sum of the ordered values, aimed at ageing."""
    n = sample.n
    above = sample.at_risk / (n + 1)
    return dot(sample.scaled, (2 * above * (1 - np.log(above)) - 1) * (108 / (17 * n)) ** 0.5)
