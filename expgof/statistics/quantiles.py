"""Tests that compare the ordered values with the exponential's quantiles, as a Q-Q plot does."""

import numpy as np

from expgof.core.arrays import FloatArray, average, dot, floats, sum_of_squares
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


def _quantile_gaps(sample: Batch) -> FloatArray:
    return floats(sample.scaled + np.log(sample.at_risk / (sample.n + 1)))


@register(
    "Hegazy–Green, absolute",
    FAMILY,
    formula=r"\frac1n\sum_j\left|Y_j + \log\left(1-\frac{j}{n+1}\right)\right|",
    source="Hegazy and Green (1975)",
    detects="A long right tail.",
)
def hegazy_green1(sample: Batch) -> FloatArray:
    """The mean distance of the Q-Q plot from its diagonal."""
    return average(np.abs(_quantile_gaps(sample)))


@register(
    "Hegazy–Green, squared",
    FAMILY,
    formula=r"\frac1n\sum_j\left[Y_j + \log\left(1-\frac{j}{n+1}\right)\right]^2",
    source="Hegazy and Green (1975)",
    detects="A long right tail, and outliers.",
)
def hegazy_green2(sample: Batch) -> FloatArray:
    """The mean squared distance of the Q-Q plot from its diagonal."""
    return floats(sum_of_squares(_quantile_gaps(sample)) / sample.n)


@register(
    "Jackson",
    FAMILY,
    formula=r"\frac1n\sum_j t_jY_j,\quad t_j = \frac1n+\dots+\frac{1}{n-j+1}",
    source="Jackson (1967)",
    detects="A right tail that is long (large values) or short (small values).",
    tail="both",
)
def jackson(sample: Batch) -> FloatArray:
    """The ordered values, each weighted by its expectation."""
    return floats(dot(sample.scaled, np.cumsum(1 / sample.at_risk)) / sample.n)


@register(
    "Wong–Wong",
    FAMILY,
    formula=r"Y_n/Y_1",
    source="Wong and Wong (1979)",
    detects="A very short life. It uses two values only, and is blind to a rising hazard.",
    cost=1,
)
def wong_wong(sample: Batch) -> FloatArray:
    """The largest value over the smallest."""
    return sample.scaled[:, -1] / sample.scaled[:, 0]
