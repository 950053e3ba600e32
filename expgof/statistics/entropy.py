"""Tests on entropy and divergence: of all lifetimes with a given mean, the exponential has the most entropy."""

import math

import numpy as np

from expgof.core.arrays import FloatArray, average, dot, floats, largest, sum_of_squares
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import UPPER_TAIL_PRINTED, register
from expgof.statistics.parameters import count, real

FAMILY = "Entropy"


@register(
    "Zardasht–Parsi–Mousazadeh",
    FAMILY,
    formula=r"\sqrt n\left(\frac1n\sum_j Y_j e^{-Y_j} - \frac14\right)",
    source="Zardasht, Parsi and Mousazadeh (2015)",
    detects="A hazard that rises (large values) or falls (small values).",
    tail="both",
    papers=("allison",),
    caveat=f"Its limiting variance is 5/432. {UPPER_TAIL_PRINTED}",
)
def zardasht(sample: Batch) -> FloatArray:
    """A comparison of cumulative residual entropies."""
    return floats(math.sqrt(sample.n) * (dot(sample.scaled, sample.survival) / sample.n - 0.25))


@register(
    "Baratpour–Habibi Rad",
    FAMILY,
    formula=r"1 + \frac{\sum_{j<n} s_j\log s_j\,(Y_{j+1}-Y_j)}{\sum_j Y_j^2/(2n)},\quad s_j = \frac{n-j}{n}",
    source="Baratpour and Habibi Rad (2012)",
    detects="A rising hazard, and a short right tail.",
    papers=("allison",),
)
def baratpour(sample: Batch) -> FloatArray:
    """The cumulative Kullback–Leibler divergence from the exponential."""
    return 1 + 2 * dot(sample.spacings, np.log(sample.at_risk / sample.n)) / sum_of_squares(sample.scaled)


@register(
    "Cumulative Rényi divergence",
    FAMILY,
    formula=r"\frac{1}{r-1}\log\sum_j \left(\frac{n-j+1}{n}\right)^r \frac{e^{(r-1)Y_j}-e^{(r-1)Y_{j-1}}}{r-1}",
    source="Sadeghpour, Baratpour and Habibirad, as given by Madukaife (2019)",
    detects="A long right tail, and outliers.",
    parameter=real(
        "r",
        "the order of the divergence",
        2,
        (0.5, 1.5, 2, 3),
        "positive, from 0.0001 to 10000, and not 1",
        lambda r: 1e-4 <= r <= 1e4 and abs(r - 1) > 1e-8,
    ),
    papers=("madukaife",),
    caveat="Madukaife (2019) names no r; r = 2 gives his powers. This form is monotone in the printed one.",
    cost=22,
)
def renyi(sample: Batch, r: float) -> FloatArray:
    """The Rényi divergence between the two survival functions."""
    c = r - 1
    exponent = r * np.log(sample.at_risk / sample.n) + c * (sample.scaled if c > 0 else sample.scaled - sample.steps)
    peak = largest(exponent)  # taken out, so that an outlier cannot overflow
    terms = dot(np.exp(exponent - peak[:, None]), -np.expm1(-abs(c) * sample.steps))
    return floats((peak + np.log(terms / abs(c))) / c)


def _window(n: int) -> int:
    return min(math.floor(math.sqrt(n) + 0.5), (n - 1) // 2)


def _window_jump(n: int) -> float:
    return _window(n) - math.sqrt(n)


_WINDOW = count("m", "the half-width of the window", _window, "about √n", parts=2, bootstrap=False)
_RATIO = r"R_j = \frac{n\,(Y_{j+m}-Y_{j-m})\,e^{-Y_j}}{2m}"


def _padded(sample: Batch, m: int) -> FloatArray:
    return np.pad(sample.scaled, ((0, 0), (m, m)), mode="edge")


def _widths(sample: Batch, m: int) -> FloatArray:
    padded = _padded(sample, m)
    return padded[:, 2 * m :] - padded[:, : -2 * m]


def _lin_wong(ratio: FloatArray) -> FloatArray:
    return math.log(2) - average(np.log1p(ratio))


@register(
    "Lin–Wong, Vasicek's estimate",
    FAMILY,
    formula=rf"-\frac1n\sum_j\log\left(\frac12+\frac{{R_j}}{{2}}\right),\quad {_RATIO}",
    source="Khalili, Habibirad and Yousefzadeh (2019)",
    detects="A rising hazard. Weak against a falling one.",
    parameter=_WINDOW,
    papers=("khalili",),
    caveat="The paper says that it keeps x ≥ t, but x > t gives its six examples. The last two p-values of its "
    "Table 12 are 0.046 and 0.008, not 0.0000.",
    cost=22,
    jump=_window_jump,
)
def lw_vasicek(sample: Batch, m: float) -> FloatArray:
    """The Lin–Wong divergence, with the density estimated from the width of a window."""
    return _lin_wong(_widths(sample, int(m)) * sample.survival * (sample.n / (2 * m)))


@register(
    "Lin–Wong, Correa's estimate",
    FAMILY,
    formula=r"-\frac1n\sum_j\log\left(\frac12+\frac{e^{-Y_j}}{2b_j}\right),"
    r"\quad b_j \text{ the slope of } i/n \text{ on } Y_i,\; |i-j|\le m",
    source="Khalili, Habibirad and Yousefzadeh (2019)",
    detects="A rising hazard. Weak against a falling one.",
    parameter=_WINDOW,
    papers=("khalili",),
    caveat="The paper's Table 2 was made with ¼ for the ½ of its equation 2.8. By the equation, the 5% values "
    "are about 0.336, 0.177, 0.086 and 0.032 at n = 5, 10, 20 and 50.",
    cost=60,
    jump=_window_jump,
)
def lw_correa(sample: Batch, m: float) -> FloatArray:
    """The Lin–Wong divergence, with the density estimated by a line through a window."""
    n, half = sample.n, int(m)
    width = 2 * half + 1
    y = _padded(sample, half) - sample.scaled[:, :1]

    def window_sums(values: FloatArray) -> FloatArray:
        running = np.cumsum(values, axis=1)
        sums = running[:, width - 1 :].copy()
        sums[:, 1:] -= running[:, :-width]
        return sums

    first = window_sums(y)
    variation = window_sums(y * y) - first * first / width
    covariation = window_sums(y * np.arange(1 - half, n + half + 1)) - first * sample.ranks
    # The run per rank lies between 0 and the window's width. In a window of ties it is 0/0, and its limit is 0.
    run = np.fmin(np.fmax(variation / covariation, 0), _widths(sample, half))
    return _lin_wong(n * run * sample.survival)


@register(
    "Kullback–Leibler",
    FAMILY,
    formula=rf"-\frac1n\sum_j\log R_j,\quad {_RATIO}",
    source="Ebrahimi, Habibullah and Soofi (1992)",
    detects="A rising hazard, and a short right tail.",
    parameter=_WINDOW,
    papers=("khalili",),
    cost=15,
    jump=_window_jump,
)
def kullback_leibler(sample: Batch, m: float) -> FloatArray:
    """The Kullback–Leibler divergence, with Vasicek's estimate of the entropy."""
    return 1 - math.log(sample.n / (2 * m)) - average(np.log(_widths(sample, int(m))))
