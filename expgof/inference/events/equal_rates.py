"""Do some classes, such as machines or hours of the day, all have one rate of events?

If so, then given their total n the counts Oᵢ are multinomial, with chances pᵢ in proportion to the exposures. Like the
test of Potthoff and Whittinghill (1966), this one counts the pairs of events that share a class. Its centring and its
null law are ours. With sₖ = Σ pᵢᵏ, the statistic is

    S = Σ (Oᵢ − npᵢ)² − Σ Oᵢ(1 − 2pᵢ + s₂),

which for equal classes is Pearson's chi-square, shifted and scaled. Unlike Pearson's, it does not divide by a tiny
expected count. S is the sum, over ordered pairs of events in the classes a and b, of

    h(a, b) = 1{a = b} − pₐ − p_b + s₂,

whose mean is 0 for every a. So its first three moments are exact for any n:

    E(S) = 0,    E(S²) = 2n(n − 1) E[h²],    E(S³) = 4n(n − 1) {E[h³] + 2(n − 2) E[h(a, b) h(b, c) h(c, a)]}.

The p-value is from a chi-square law, shifted and scaled to those moments. That serves sparse classes too.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, ndtr

from expgof.core.arrays import FloatArray, floats


@dataclass(frozen=True, eq=False)
class Rates:
    """Events and exposure in each class: a machine, an hour of the day, or a weekday from Monday."""

    counts: FloatArray
    exposure: FloatArray
    pvalue: float
    """Of the hypothesis that all classes have one rate."""

    @property
    def rates(self) -> FloatArray:
        return floats(self.counts / np.where(self.exposure > 0, self.exposure, np.nan))


def _null_moments(n: float, p: FloatArray) -> tuple[float, float]:
    """E(S²) and E(S³)."""
    s2, s3, s4 = (float(np.sum(p**power)) for power in (2, 3, 4))
    g = s2 / 2 - p  # so that h(a, b) = 1{a = b} + g(a) + g(b)
    g1, g2, g3 = (float(p @ g**power) for power in (1, 2, 3))
    h_squared = s2 - 2 * s3 + s2**2
    h_cubed = 2 * g3 + 6 * g1 * g2 + float(p**2 @ ((1 + 2 * g) ** 3 - (2 * g) ** 3))
    triangle = s3 - 3 * s4 + 3 * s2 * s3 - s2**3
    return 2 * n * (n - 1) * h_squared, 4 * n * (n - 1) * (h_cubed + 2 * (n - 2) * triangle)


def three_moment_pvalue(statistic: float, variance: float, third_moment: float) -> float:
    """The upper tail of a statistic with the mean 0, by the chi-square law that is shifted and scaled to match it."""
    if variance <= 1e-9:
        return 1.0
    score = statistic / math.sqrt(variance)
    if third_moment <= 0:
        return float(ndtr(-score))
    freedom = 8 * variance**3 / third_moment**2  # a chi-square law's squared skewness is 8 over its degrees of freedom
    return float(chdtrc(freedom, max(freedom + score * math.sqrt(2 * freedom), 0)))


def equal_rates_pvalue(counts: FloatArray, expected: FloatArray, dispersion: float) -> float:
    """``expected`` need only be in proportion to the expected counts.

    Events that come in bursts make counts vary more with no difference in rate. ``dispersion`` is by what factor, and
    the sum of squares is divided by it. One below 1 is not used, so regular events make the test no more eager.
    """
    n, p = float(counts.sum()), expected / expected.sum()
    statistic = np.sum((counts - n * p) ** 2) / max(dispersion, 1) - counts @ (1 - 2 * p + p @ p)
    return three_moment_pvalue(float(statistic), *_null_moments(n, p))
