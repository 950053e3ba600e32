"""Distances between the empirical distribution function and the fitted exponential's."""

import numpy as np

from expgof.core.arrays import FloatArray, dot, floats, largest, sum_of_squares, total
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import register

FAMILY = "Distribution function"


@register(
    "Kolmogorov–Smirnov",
    FAMILY,
    formula=r"\max_j \max\left(\frac{j}{n} - U_j,\; U_j - \frac{j-1}{n}\right)",
    source="Lilliefors (1969)",
    detects="A gap in the middle of the distribution. Familiar, but seldom the most powerful.",
    papers=("allison", "khalili", "madukaife", "smuts"),
)
def ks(sample: Batch) -> FloatArray:
    """The largest gap between the two distribution functions."""
    return floats(largest(np.abs(sample.u - sample.midpoints)) + 0.5 / sample.n)


@register(
    "Cramér–von Mises",
    FAMILY,
    formula=r"\frac{1}{12n} + \sum_j \left(U_j - \frac{2j-1}{2n}\right)^2",
    source="Stephens (1974)",
    detects="Departures spread over the body of the distribution.",
    papers=("allison", "khalili", "smuts"),
)
def cvm(sample: Batch) -> FloatArray:
    """The squared gap between the two distribution functions, summed."""
    return floats(sum_of_squares(sample.u - sample.midpoints) + 1 / (12 * sample.n))


@register(
    "Anderson–Darling",
    FAMILY,
    formula=r"-n - \frac{1}{n}\sum_j (2j-1)\left(\log U_j - Y_{n+1-j}\right)",
    source="Anderson and Darling (1954)",
    detects="Departures in either tail, above all early failures and a falling hazard.",
    papers=("khalili", "madukaife"),
    caveat="The formula in Madukaife (2019) is misprinted.",
)
def ad(sample: Batch) -> FloatArray:
    """The squared gap between the two distribution functions, weighted towards the tails."""
    weights = 2 * sample.midpoints
    return floats(dot(sample.scaled, 2 - weights) - dot(sample.log_u, weights) - sample.n)


@register(
    "Zhang's ZK",
    FAMILY,
    formula=r"\max_j \left[(j-\tfrac12)\log\frac{j-\frac12}{nU_j}"
    r" + (n-j+\tfrac12)\left(\log\frac{n-j+\frac12}{n} + Y_j\right)\right]",
    source="Zhang (2002)",
    detects="A departure confined to one place, the extremes included.",
    papers=("khalili", "munir"),
    cost=15,
)
def zk(sample: Batch) -> FloatArray:
    """The largest likelihood ratio between the two distribution functions."""
    below = sample.midpoints
    above = below[::-1]
    entropy = below * np.log(below)
    ratio = above * sample.scaled
    ratio -= below * sample.log_u
    ratio += entropy + entropy[::-1]
    return floats(sample.n * largest(ratio))


@register(
    "Zhang's ZA",
    FAMILY,
    formula=r"-\sum_j \left[\frac{\log U_j}{n-j+\frac12} - \frac{Y_j}{j-\frac12}\right]",
    source="Zhang (2002)",
    detects="A rising hazard, and a lack of very short lives.",
    papers=("allison", "khalili", "munir"),
    caveat="Allison et al. (2017) print 0.160 for the leukemia data, which is zardasht's value. ZA is 3.414.",
)
def za(sample: Batch) -> FloatArray:
    """Likelihood ratios between the two distribution functions, weighted as Anderson and Darling's."""
    weights = 1 / (sample.ranks - 0.5)
    return dot(sample.scaled, weights) - dot(sample.log_u, weights[::-1].copy())


@register(
    "Zhang's ZC",
    FAMILY,
    formula=r"\sum_j \left[-Y_j - \log U_j - \log\left(\frac{n-\frac12}{j-\frac34} - 1\right)\right]^2",
    source="Zhang (2002)",
    detects="Departures in either tail, and outliers.",
    papers=("khalili", "munir"),
    caveat="The denominator is misprinted in Khalili et al. (2019).",
)
def zc(sample: Batch) -> FloatArray:
    """Squared gaps between the two distribution functions on the log-odds scale."""
    gap = sample.scaled + sample.log_u
    gap += np.log((sample.at_risk - 0.75) / (sample.ranks - 0.75))
    return sum_of_squares(gap)


@register(
    "Frosini",
    FAMILY,
    formula=r"\frac{1}{\sqrt n}\sum_j\left|U_j - \frac{j-\frac12}{n}\right|",
    source="Frosini (1987)",
    detects="Departures spread over the body of the distribution.",
)
def frosini(sample: Batch) -> FloatArray:
    """The absolute gap between the two distribution functions, summed."""
    return floats(total(np.abs(sample.u - sample.midpoints)) / sample.n**0.5)


@register(
    "Kimber–Michael",
    FAMILY,
    formula=r"\frac2\pi\max_j\left|\arcsin\sqrt{U_j} - \arcsin\sqrt{\frac{j-\frac12}{n}}\right|",
    source="Michael (1983) and Kimber (1985)",
    detects="A departure confined to one place, the tails included.",
    cost=25,
)
def kimber_michael(sample: Batch) -> FloatArray:
    """The largest gap between the two distribution functions, on a scale that evens out its variance."""
    return 2 / np.pi * largest(np.abs(np.arcsin(np.sqrt(sample.u)) - np.arcsin(np.sqrt(sample.midpoints))))
