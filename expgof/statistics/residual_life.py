"""Tests of memorylessness: the life that remains does not depend on the age reached."""

import math
from collections.abc import Callable

import numpy as np

from expgof.core.arrays import FloatArray, average, dot, floats, largest, tail_sums, total
from expgof.statistics.batch import TIE, Batch
from expgof.statistics.catalogue import register
from expgof.statistics.discrepancy import Discrepancy
from expgof.statistics.kernels import density_at, density_at_values
from expgof.statistics.parameters import decay, share

FAMILY = "Residual life"


@register(
    "Mean residual life, KS type",
    FAMILY,
    formula=r"\sqrt n\,\sup_t \left|\frac1n\sum_j \min(Y_j,t) - F_n(t)\right|",
    source="Baringhaus and Henze (2000)",
    detects="A rising hazard.",
    papers=("allison", "smuts"),
    cost=10,
)
def mrl_ks(sample: Batch) -> FloatArray:
    """The largest gap between the total-time-on-test plot and its diagonal."""
    return floats(math.sqrt(sample.n) * (largest(np.abs(sample.time_on_test - sample.midpoints)) + 0.5 / sample.n))


@register(
    "Mean residual life, CvM type",
    FAMILY,
    formula=r"n\int_0^\infty \left[\frac1n\sum_j \min(Y_j,t) - F_n(t)\right]^2 e^{-t}\,dt",
    source="Baringhaus and Henze (2000)",
    detects="A hazard that rises or falls steadily.",
    papers=("allison", "smuts"),
    cost=20,
)
def mrl_cvm(sample: Batch) -> FloatArray:
    """The squared gap between the time on test and the distribution function."""
    n = sample.n
    # The gap is linear between values, with antiderivative −((gap + slope)² + slope²) exp(−t).
    slope = sample.at_risk / n
    before = sample.time_on_test + 2 * slope - 1
    change = np.square(before - 2 / n) - np.square(before) + (np.square(slope - 1 / n) - np.square(slope))
    return floats(n * (2 + dot(change, sample.survival)))


def _trimmed(n: int, gamma: float) -> int:
    return min(math.floor((n - 1) ** gamma * (1 + 1e-12)), n - 2)


@register(
    "Jammalamadaka–Taufer",
    FAMILY,
    formula=r"m^{\gamma/2}\max_{1\le k\le m-\lfloor m^\gamma\rfloor}"
    r"\left|1 - \frac{1}{n-k}\sum_{j>k}(Y_j-Y_k)\right|,\quad m = n-1",
    source="Jammalamadaka and Taufer (2006)",
    detects="A mean residual life that changes with age. A small γ reaches further into the tail.",
    parameter=share("γ", "how much of the right tail is left out", 0.9, (0.1, 0.3, 0.5, 0.7, 0.9)),
    papers=("allison",),
    caveat="Allison et al. (2017) write it for a sample of n + 1, hence m = n − 1.",
    cost=10,
    jump=lambda n: _trimmed(n, 0.9) - (n - 1) ** 0.9,
)
def jammalamadaka_taufer(sample: Batch, gamma: float) -> FloatArray:
    """The largest gap between the mean residual life and the mean."""
    n = sample.n
    gaps = sample.shared("residual_gaps", lambda: np.abs(1 - tail_sums(sample.spacings[:, 1:]) / sample.at_risk[1:]))
    return floats((n - 1) ** (gamma / 2) * largest(gaps[:, : n - 1 - _trimmed(n, gamma)]))


def _moment_above(sample: Batch) -> FloatArray:
    """Σ (Yᵢ² − 2)/n over the Yᵢ strictly above each Yⱼ."""
    y = sample.scaled
    sums = np.zeros_like(y)
    sums[:, :-1] = tail_sums(np.square(y[:, 1:]) - 2) / sample.n
    tied = sample.steps[:, 1:] <= TIE * y[:, 1:]
    if not tied.any():
        return sums
    last_tie = np.full(y.shape, sample.n - 1)
    last_tie[:, :-1] = np.where(tied, sample.n - 1, np.arange(sample.n - 1))
    return np.take_along_axis(sums, np.minimum.accumulate(last_tie[:, ::-1], axis=1)[:, ::-1], axis=1)


def _conditional_moment(sample: Batch, density: FloatArray, a: float) -> FloatArray:
    y = sample.scaled
    gap = sample.shared("moment_above", lambda: _moment_above(sample)) - density * y * (y + 2)
    return total(gap * gap * np.exp(-a * y))


_AGES = "Age t ÷ mean", "The left end is young units, and the right end the longest lives.", (0, 8)


def _moment_gap(density: Callable[[FloatArray, float], FloatArray | float]) -> Discrepancy:
    return Discrepancy(
        lambda y, t: average((y * y - 2) * (y > t)) - density(y, t) * t * (t + 2), *_AGES, integrated=False
    )


_SMUTS = r"\sum_j\left[\frac1n\sum_i (Y_i^2-2)\,1(Y_i>Y_j) - f(Y_j)(Y_j^2+2Y_j)\right]^2 e^{-aY_j}"


@register(
    "Smuts–Allison–Santana S",
    FAMILY,
    formula=rf"{_SMUTS},\quad f(y) = e^{{-y}}",
    source="Smuts, Allison and Santana (2019)",
    detects="A long right tail, and a falling hazard.",
    parameter=decay("a", 1),
    discrepancy=_moment_gap(lambda y, t: math.exp(-t)),
    papers=("smuts",),
    cost=28,
)
def smuts_s(sample: Batch, a: float) -> FloatArray:
    """The second moment beyond each age, against what an exponential's would be."""
    return _conditional_moment(sample, sample.survival, a)


@register(
    "Smuts–Allison–Santana T",
    FAMILY,
    formula=rf"{_SMUTS},\quad f \text{{ a Gaussian kernel estimate}}",
    source="Smuts, Allison and Santana (2019)",
    detects="A rising hazard, and a long right tail.",
    parameter=decay("a", 1),
    discrepancy=_moment_gap(density_at),
    papers=("smuts",),
    caveat="The paper gives no bandwidth. Silverman's, 0.9·min(sd, IQR/1.34)·n^(−1/5), gives its values within 0.6%. "
    "Set another, in means, as in `smuts_t:1:h=0.3`.",
    cost=170,
)
def smuts_t(sample: Batch, a: float, bandwidth: float | None = None) -> FloatArray:
    """The second moment beyond each age, against what the estimated density implies."""
    density = sample.shared(("density", bandwidth), lambda: density_at_values(sample.scaled, bandwidth))
    return _conditional_moment(sample, density, a)


@register(
    "Klar",
    FAMILY,
    formula=r"na^3\int_0^\infty\left[\frac1n\sum_j\max(Y_j-t,0) - e^{-t}\right]^2 e^{-at}\,dt",
    source="Klar (2001)",
    detects="A hazard that rises or falls steadily. A small a looks at the right tail.",
    parameter=decay("a", 1, limit=100),
    discrepancy=Discrepancy(lambda y, t: average(np.maximum(y - t, 0)) - math.exp(-t), *_AGES),
    cost=22,
)
def klar(sample: Batch, a: float) -> FloatArray:
    """The expected time left beyond each age, against the exponential's."""
    n = sample.n
    # The sum is linear between values, and its slope changes by 1/n at each.
    level, slope = 1 - sample.time_on_test, (2 * sample.at_risk - 1) / n
    weight = np.exp(-a * sample.scaled)
    square = a * a - 2 * a + 2 + 2 * dot(weight, a * level - slope) / n
    cross = (a + dot(weight, sample.survival) / n) / (a + 1) ** 2
    return floats(n * (square + a**3 * (1 / (a + 2) - 2 * cross)))
