"""Tests on the normalised spacings, which are independent and alike only for an exponential."""

import numpy as np

from expgof.core.arrays import FloatArray, dot, floats, sum_of_squares, total
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import UPPER_TAIL_PRINTED, register
from expgof.statistics.parameters import count

FAMILY = "Spacings"

_FIRST_SPACING = f"Allison et al. (2017) start the spacings from 1 where 0 is meant. {UPPER_TAIL_PRINTED}"


@register(
    "Gini",
    FAMILY,
    formula=r"\frac{1}{2n(n-1)}\sum_{j,k}|Y_j-Y_k|",
    source="Gail and Gastwirth (1978)",
    detects="A hazard that rises (small values) or falls (large values). Blind to a bathtub.",
    tail="both",
    papers=("allison",),
    caveat=_FIRST_SPACING,
    cost=1,
)
def gini(sample: Batch) -> FloatArray:
    """Gini's index of inequality, which is a half for an exponential."""
    n = sample.n
    return dot(sample.scaled, (2 * sample.ranks - n - 1) / (n * (n - 1)))


@register(
    "Gnedenko",
    FAMILY,
    formula=r"\frac{\sum_{j\le r} D_j/r}{\sum_{j>r} D_j/(n-r)}",
    source="Gnedenko, Belyayev and Solovyev (1969)",
    detects="A hazard that is higher late (large values) or early (small values).",
    tail="both",
    parameter=count("r", "how many spacings count as early", lambda n: round(n / 2), "n/2", parts=1),
    papers=("munir",),
    caveat=UPPER_TAIL_PRINTED,
)
def gnedenko(sample: Batch, r: float) -> FloatArray:
    """The mean of the early spacings over the mean of the late ones."""
    d, k = sample.spacings, int(r)
    return floats(total(d[:, :k]) / total(d[:, k:]) * (sample.n - k) / k)


@register(
    "Harris",
    FAMILY,
    formula=r"\frac{\left(\sum_{j\le r} D_j + \sum_{j>n-r} D_j\right)/(2r)}{\sum_{r<j\le n-r} D_j/(n-2r)}",
    source="Harris (1976)",
    detects="A hump-shaped hazard (large values) or a bathtub (small values).",
    tail="both",
    parameter=count("r", "how many spacings make each end", lambda n: round(n / 4), "n/4", parts=2),
    papers=("allison", "munir"),
    caveat=_FIRST_SPACING,
)
def harris(sample: Batch, r: float) -> FloatArray:
    """The mean of the spacings at both ends over the mean of those between."""
    d, k = sample.spacings, int(r)
    return floats((total(d[:, :k]) + total(d[:, -k:])) / total(d[:, k:-k]) * (sample.n - 2 * k) / (2 * k))


@register(
    "Epstein",
    FAMILY,
    formula=r"\frac{-2\sum_j\log D_j}{1+\frac{n+1}{6n}}",
    source="Epstein (1960)",
    detects="Clusters of values, and a hazard that changes abruptly.",
    caveat="A tie makes it infinite, so tied data get the treatment for rounding.",
    cost=10,
)
def epstein(sample: Batch) -> FloatArray:
    """Bartlett's test that the spacings share one mean."""
    return floats(-2 * total(np.log(sample.spacings)) / (1 + (sample.n + 1) / (6 * sample.n)))


@register(
    "Patwardhan",
    FAMILY,
    formula=r"\frac{n+1}{n}\sum_j D_j^2",
    source="Patwardhan (1988)",
    detects="A wide gap in the data, such as a dead time or an outlier.",
)
def patwardhan(sample: Batch) -> FloatArray:
    """The sum of the squared spacings."""
    return floats(sum_of_squares(sample.spacings) * (sample.n + 1) / sample.n)
