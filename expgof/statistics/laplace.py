"""Tests on the empirical Laplace transform ψ(t), the mean of exp(−tY).

The integrals use the trapezoid rule in log t, on the nodes t = 2^(k/2). Squaring exp(−tY) gives it at 2t, so few
exponentials are needed, and every γ draws on the same nodes.
"""

import math
from collections.abc import Callable

import numpy as np

from expgof.arrays import FloatArray, average, dot, floats, total
from expgof.statistics.batch import CACHE_VALUES, Batch
from expgof.statistics.catalogue import register
from expgof.statistics.parameters import decay

FAMILY = "Laplace transform"

_STEP = math.log(2) / 2
_RESTART = 16  # each squaring doubles the rounding error, so start afresh every so many nodes

Residual = Callable[[FloatArray, FloatArray, FloatArray], FloatArray]


def _transforms(sample: Batch, nodes: list[int], slope: bool) -> tuple[FloatArray, FloatArray]:
    """ψ, and ψ′ if asked, with one row for each of the rising nodes."""
    psi, derivative = np.zeros((2, len(nodes), sample.rows))
    wide = sample.n > CACHE_VALUES
    for row in range(sample.rows if wide else 1):
        rows = slice(row, row + 1) if wide else slice(None)
        for start in range(0, sample.n, CACHE_VALUES):
            y = sample.scaled[rows, start : start + CACHE_VALUES]
            power, reached = np.empty_like(y), None
            for i in sorted(range(len(nodes)), key=lambda i: nodes[i] % 2):
                anchor = nodes[i] - nodes[i] % _RESTART + nodes[i] % 2
                if reached is None or reached < anchor or reached > nodes[i] or (reached - anchor) % 2:
                    np.exp(np.multiply(y, -(2 ** (anchor / 2)), out=power), out=power)
                    reached = anchor
                for _ in range((nodes[i] - reached) // 2):
                    np.square(power, out=power)
                reached = nodes[i]
                psi[i, rows] += total(power)
                if slope:
                    derivative[i, rows] -= dot(power, y)
    return psi / sample.n, derivative / sample.n


def _integral(sample: Batch, gamma: float, residual: Residual, order: int, slope: bool = False) -> FloatArray:
    """n ∫ residual(t, ψ, ψ′)² exp(−γt) dt, for a residual that vanishes like t^order at 0."""
    scale = max(sample.shared("largest", lambda: float(sample.scaled[:, -1].max())), 2 * gamma)
    first = math.floor(math.log((0.01 if order == 1 else 0.03) / scale) / _STEP)
    nodes = range(first, math.ceil(math.log(22 / gamma) / _STEP) + 1)
    known: dict[int, FloatArray] = sample.shared(residual, dict)
    if missing := [k for k in nodes if k not in known]:
        t = np.exp2(np.array(missing) / 2)[:, None]
        known.update(zip(missing, np.square(residual(t, *_transforms(sample, missing, slope))), strict=True))
    t = np.exp2(np.array(nodes) / 2)
    weights = sample.n * _STEP * t * np.exp(-gamma * t)
    weights[0] /= -math.expm1(-(2 * order + 1) * _STEP)  # the nodes below the first make a geometric series
    return floats(np.einsum("k,ki->i", weights, np.array([known[k] for k in nodes])))


def _equation(t: FloatArray, psi: FloatArray, slope: FloatArray) -> FloatArray:
    return (1 + t) * slope + psi


def _ratio(t: FloatArray, psi: FloatArray, slope: FloatArray) -> FloatArray:
    return (1 + t) * psi - 1


def _difference(t: FloatArray, psi: FloatArray, slope: FloatArray) -> FloatArray:
    return psi - 1 / (1 + t)


@register(
    "Baringhaus–Henze",
    FAMILY,
    formula=r"n\int_0^\infty \left[(1+t)\psi'(t) + \psi(t)\right]^2 e^{-\gamma t}\,dt",
    source="Baringhaus and Henze (1991)",
    detects="Most smooth departures. A small γ looks at short lives, a large γ at the spread.",
    parameter=decay("γ", 1),
    papers=("allison", "madukaife"),
    cost=40,
)
def baringhaus_henze(sample: Batch, gamma: float) -> FloatArray:
    """How far the Laplace transform is from solving the exponential's differential equation."""
    return _integral(sample, gamma, _equation, order=1, slope=True)


@register(
    "Henze–Meintanis",
    FAMILY,
    formula=r"n\int_0^\infty \left[(1+t)\psi(t) - 1\right]^2 e^{-\gamma t}\,dt",
    source="Henze and Meintanis (2002)",
    detects="Most smooth departures, above all a falling hazard.",
    parameter=decay("γ", 0.75),
    papers=("allison",),
    cost=25,
)
def henze_meintanis(sample: Batch, gamma: float) -> FloatArray:
    """The relative gap between the Laplace transform and the exponential's."""
    return _integral(sample, gamma, _ratio, order=2)


@register(
    "Henze",
    FAMILY,
    formula=r"n\int_0^\infty \left[\psi(t) - \frac{1}{1+t}\right]^2 e^{-\gamma t}\,dt",
    source="Henze (1993)",
    detects="Most smooth departures.",
    parameter=decay("γ", 1),
    cost=25,
)
def henze(sample: Batch, gamma: float) -> FloatArray:
    """The gap between the Laplace transform and the exponential's."""
    return _integral(sample, gamma, _difference, order=2)


@register(
    "Epps–Pulley",
    FAMILY,
    formula=r"\sqrt{48n}\left(\frac1n\sum_j e^{-Y_j} - \frac12\right)",
    source="Epps and Pulley (1986)",
    detects="A hazard that rises (negative values) or falls (positive values). Blind to a bathtub.",
    tail="absolute",
    papers=("allison", "smuts"),
)
def epps_pulley(sample: Batch) -> FloatArray:
    """The Laplace transform at 1, against its exponential value of a half."""
    return math.sqrt(48 * sample.n) * (0.5 - average(sample.u))
