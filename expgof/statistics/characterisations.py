"""Tests on properties of pairs and triples that only the exponential has."""

import numpy as np

from expgof.arrays import FloatArray, average, floats, sum_of_squares
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import UPPER_TAIL_PRINTED, register
from expgof.statistics.kernels import kernel_sums
from expgof.statistics.pairs import count_below, over_pairs

FAMILY = "Pairs and triples"

_DELTA = r"\Delta(t) = \frac{1}{n^2}\sum_{j,k}\left[1(|Y_j-Y_k|<t) - 1(2\min(Y_j,Y_k)<t)\right]"


def _ahsanullah_counts(sample: Batch) -> FloatArray:
    """n²Δ at each value."""
    n = sample.n

    def counts(y: FloatArray, smaller: FloatArray, larger: FloatArray) -> FloatArray:
        differences = 2 * count_below(larger - smaller, y) + n * (y > 0)
        minima = n * n - np.square(n - count_below(2 * y, y))
        return floats(differences - minima)

    return sample.shared("ahsanullah", lambda: over_pairs(sample, counts))


@register(
    "Ahsanullah, integral type",
    FAMILY,
    formula=rf"\frac1n\sum_i \Delta(Y_i),\quad {_DELTA}",
    source="Volkova and Nikitin (2013)",
    detects="A hazard that rises (large values) or falls (small values).",
    tail="both",
    papers=("allison",),
    caveat=UPPER_TAIL_PRINTED,
    cost=12,
    pairwise=True,
    discrete=True,
)
def ahsanullah1(sample: Batch) -> FloatArray:
    """The distance between two values should be distributed as twice the smaller."""
    return average(_ahsanullah_counts(sample)) / sample.n**2


@register(
    "Ahsanullah, squared type",
    FAMILY,
    formula=rf"\frac1n\sum_i \Delta(Y_i)^2,\quad {_DELTA}",
    source="Allison et al. (2017)",
    detects="A rising hazard.",
    papers=("allison",),
    cost=12,
    pairwise=True,
    discrete=True,
)
def ahsanullah2(sample: Batch) -> FloatArray:
    """The squared gap between the laws of the distance between two values and of twice the smaller."""
    return floats(sum_of_squares(_ahsanullah_counts(sample)) / float(sample.n) ** 5)


@register(
    "Noughabi–Arghami",
    FAMILY,
    formula=r"\frac{1}{n(n-1)}\sum_{i\ne j}\left|Z_{ij}f(Z_{ij}) - Z_{ij}\right|,\quad Z_{ij} = \frac{Y_i}{Y_i+Y_j},"
    r"\; f \text{ a Gaussian kernel estimate}",
    source="Noughabi and Arghami (2011)",
    detects="A rising hazard, and a lack of very short lives.",
    papers=("allison",),
    cost=25,
    pairwise=True,
)
def noughabi_arghami(sample: Batch) -> FloatArray:
    """One value's share of the sum of two should be uniform."""
    ratios = sample.n * (sample.n - 1)

    # Z and 1 − Z both occur and share a density, so half of the pairs serve.
    def distance(y: FloatArray, smaller: FloatArray, larger: FloatArray) -> FloatArray:
        offset = (larger - smaller) / (larger + smaller + np.finfo(float).tiny)  # |2Z − 1|
        bandwidth = 1.06 * np.sqrt(sum_of_squares(offset) / (2 * (ratios - 1)))[:, None] * ratios**-0.2
        offset /= 2 * bandwidth
        sums = kernel_sums(offset, 12 if sample.n > 20 else 32, mirrored=True)
        return average(np.abs(sums / (ratios * bandwidth) - 1)) / 2

    return over_pairs(sample, distance)
