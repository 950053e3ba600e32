"""The probability-weighted characteristic function tests.

Each is a sum over pairs, less an integral that is a smooth function of one value and so is interpolated.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from expgof.core.arrays import FloatArray, average, floats, total
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import register
from expgof.statistics.parameters import decay

FAMILY = "Characteristic function"

_MEDIAN = math.log(2)
_KERNEL = r"k(u,v) = \frac{C}{d^2+C^2},\; C = -\gamma\log(W(u)W(v)),\; d = \log\frac{1-u}{1-v}"
_SUMS = r"\frac{2}{n^2}\sum_{j,k} k(U_j,U_k) - \frac4n\sum_j\int_0^1 k(U_j,u)\,du"


def _log_weight(y: FloatArray, pole: float) -> FloatArray:
    """log W(1 − exp(−y)), for the W that vanishes at y = pole: 0 for pw1, the median for pw2."""
    log_distance = np.log(np.abs(np.expm1(pole - y)))
    return floats(2 * (log_distance - _MEDIAN) if pole else log_distance - y)


def _kernel(c: FloatArray, d: FloatArray) -> FloatArray:
    return floats(1 / (c + d * d / c))  # this form tends to 0 where C is infinite


def _cross_integral(y: FloatArray, gamma: float, pole: float) -> FloatArray:
    """∫ k(U(y), u) du by the tanh-sinh rule, cut at the kernel's peak and at the weight's zero."""
    x = np.linspace(-3, 3, 161)
    inner = np.pi * np.sinh(x)
    nodes, weights = 1 / (1 + np.exp(-inner)), (x[1] - x[0]) * np.pi * np.cosh(x) / (2 + 2 * np.cosh(inner))
    y = y[:, None]
    near = np.minimum(y, 30)
    cuts = [np.zeros_like(y), np.minimum(near, pole), np.maximum(near, pole), near + 30]
    result = np.zeros(len(y))
    for piece in range(3):
        width = cuts[piece + 1] - cuts[piece]
        s = cuts[piece] + width * nodes
        c = -gamma * (_log_weight(y, pole) + _log_weight(s, pole))
        result += total(_kernel(c, s - y) * np.exp(-s) * width * weights)
    return result


@lru_cache(maxsize=64)
def _interpolant(gamma: float, pole: float, below: bool) -> Callable[[FloatArray], FloatArray]:
    """The integral on one side of the pole, as a spline in a variable that stretches the side's ends."""
    from scipy.interpolate import CubicSpline

    low, high = (-24.0, 30.0) if below else (-24.0 if pole else -700.0, 7.0)
    z = 4 * np.sinh(np.linspace(math.asinh(low / 4), math.asinh(high / 4), 700))
    spline = CubicSpline(z, _cross_integral(pole / (1 + np.exp(z)) if below else pole + np.exp(z), gamma, pole))

    def evaluate(y: FloatArray) -> FloatArray:
        z = np.log((pole - y) / y if below else y - pole)
        values = floats(spline(np.clip(z, low, high)))
        if (close := z < low).any():
            values[close] = _cross_integral(y[close], gamma, pole)
        return values

    return evaluate


def _statistic(sample: Batch, gamma: float, pole: float) -> FloatArray:
    y = np.ascontiguousarray(sample.scaled.T)
    c = -gamma * _log_weight(y, pole)
    pairs = 0.25 / c  # half of the diagonal, since the sum is doubled
    for lag in range(1, sample.n):
        pairs[lag:] += _kernel(c[lag:] + c[:-lag], y[lag:] - y[:-lag])
    cross = np.empty_like(y)
    for below in (True, False):
        if (side := (y < pole) == below).any():
            cross[side] = _interpolant(gamma, pole, below)(y[side])
    return 4 * average((pairs / sample.n - cross).T)


@register(
    "Weighted characteristic function, PW1",
    FAMILY,
    formula=rf"{_SUMS},\quad {_KERNEL},\; W(u) = u(1-u)",
    source="Meintanis, Swanepoel and Allison (2014)",
    detects="Departures in the body of the distribution.",
    parameter=decay("γ", 1, limit=100, weight=lambda t, gamma: 0.25 ** (gamma * t)),
    papers=("allison",),
    caveat="Allison et al. (2017) print it for unscaled data with a cross term of 2/n; scaled data and 4/n give "
    "their −1.872. As there, a constant is left out, so the values are negative.",
    cost=8,
    pairwise=True,
)
def pw1(sample: Batch, gamma: float) -> FloatArray:
    """The distance between characteristic functions that give the tails less weight."""
    return _statistic(sample, gamma, 0.0)


@register(
    "Weighted characteristic function, PW2",
    FAMILY,
    formula=rf"{_SUMS},\quad {_KERNEL},\; W(u) = (u-\tfrac12)^2",
    source="Allison et al. (2017)",
    detects="Departures in the tails.",
    parameter=decay("γ", 0.1, limit=100, weight=lambda t, gamma: 0.25 ** (gamma * t)),
    papers=("allison",),
    caveat="The paper's −1.167 for the leukemia data arises only with PW1's weight inside the integral. The "
    "definition gives −0.879, so the printed powers are not comparable.",
    cost=8,
    pairwise=True,
)
def pw2(sample: Batch, gamma: float) -> FloatArray:
    """The distance between characteristic functions that give the middle less weight."""
    return _statistic(sample, gamma, _MEDIAN)
