"""Tests on properties of pairs and triples that only the exponential has."""

import math

import numpy as np

from expgof.core.arrays import FloatArray, average, floats, sum_of_squares
from expgof.statistics.batch import TIE, Batch
from expgof.statistics.catalogue import UPPER_TAIL_PRINTED, register
from expgof.statistics.kernels import kernel_sums
from expgof.statistics.pairs import count_below, over_pairs
from expgof.statistics.parameters import share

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
    cost=22,
    pairwise=True,
    discrete=True,
)
def ahsanullah1(sample: Batch) -> FloatArray:
    """The distance between two values should be distributed as twice the smaller."""
    return floats(average(_ahsanullah_counts(sample)) / sample.n**2)


@register(
    "Ahsanullah, squared type",
    FAMILY,
    formula=rf"\frac1n\sum_i \Delta(Y_i)^2,\quad {_DELTA}",
    source="Allison et al. (2017)",
    detects="A rising hazard.",
    papers=("allison",),
    cost=22,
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
    cost=28,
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


@register(
    "Deshpande",
    FAMILY,
    formula=r"\frac{1}{n(n-1)}\sum_{i\ne j}1(Y_i > bY_j)",
    source="Deshpande (1983)",
    detects="A hazard that rises (large values) or falls (small values) on average.",
    tail="both",
    parameter=share("b", "the fraction of one life that another must exceed", 0.44, (0.1, 0.25, 0.44, 0.6, 0.75, 0.9)),
    cost=35,
    discrete=True,
)
def deshpande(sample: Batch, b: float) -> FloatArray:
    """The share of pairs in which one life exceeds a fraction of the other."""
    y = sample.scaled
    with_itself = np.count_nonzero(b * y < y * (1 - TIE), axis=1)
    return floats((count_below(b * y, y).sum(axis=1) - with_itself) / (sample.n * (sample.n - 1)))


@register(
    "Hollander–Proschan",
    FAMILY,
    formula=r"\frac{2}{n(n-1)(n-2)}\sum_{i;\,j<k}1(Y_i > Y_j+Y_k)",
    source="Hollander and Proschan (1972)",
    detects="New better than used (small values), or worse (large values).",
    tail="both",
    cost=22,
    pairwise=True,
    discrete=True,
)
def hollander_proschan(sample: Batch) -> FloatArray:
    """The share of triples in which one life outlasts the other two together."""
    n = sample.n
    counts = over_pairs(sample, lambda y, smaller, larger: floats(count_below(smaller + larger, y).sum(axis=1)))
    return floats(counts / (n * (n - 1) * (n - 2) / 2))


@register(
    "Rossberg",
    FAMILY,
    formula=r"\frac1n\sum_i\left[H(Y_i)-G(Y_i)\right],\quad H \text{ the law of a triple's middle less its least},"
    r"\; G \text{ of a pair's least}",
    source="Volkova (2010)",
    detects="A hazard that rises (large values) or falls (small values).",
    tail="both",
    cost=28,
    pairwise=True,
    discrete=True,
)
def rossberg(sample: Batch) -> FloatArray:
    """The gap between the two smallest of three values should be distributed as the smaller of two."""
    n = sample.n
    above = n - 1 - np.triu_indices(n, 1)[1]  # each value above a pair completes a triple
    used = above > 0

    def excess(y: FloatArray, smaller: FloatArray, larger: FloatArray) -> FloatArray:
        triples = count_below((larger - smaller).compress(used, axis=1), y, above[used])
        rest = n - count_below(y, y)
        pairs = math.comb(n, 2) - rest * (rest - 1) // 2
        return floats((3 * triples - (n - 2) * pairs).sum(axis=1))

    return floats(over_pairs(sample, excess) / (3 * n * math.comb(n, 3)))
