"""Tests on the empirical Laplace transform ψ(t), the mean of exp(−tY).

The integrals use the trapezoid rule in log t, on the nodes t = 2^(k/2), or 2^(k/3) where precision counts.
Squaring exp(−tY) gives it at 2t, so few exponentials are needed, and every γ draws on the same nodes.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from expgof.core.arrays import FloatArray, average, dot, floats, total
from expgof.statistics.batch import Batch, Resamples
from expgof.statistics.catalogue import register
from expgof.statistics.parameters import decay

FAMILY = "Laplace transform"

_CONDENSE_ABOVE = 15_000
_SHARE_FROM = 16  # resamples
_RESTART = 12  # each squaring doubles the rounding error, so start afresh after so many

Residual = Callable[[FloatArray, FloatArray, FloatArray], FloatArray]


def _condensed(row: FloatArray) -> tuple[FloatArray, FloatArray]:
    """A long sorted row as points and masses: two points for each narrow bin, with the bin's mean and variance."""
    starts = np.unique(np.r_[0, np.searchsorted(row, np.exp(np.arange(-28, math.log(row[-1]), 0.003)))])
    starts = starts[starts < len(row)]
    counts = np.diff(starts, append=len(row))
    mean = np.add.reduceat(row, starts) / counts
    sd = np.sqrt(np.maximum(np.add.reduceat(row * row, starts) / counts - mean * mean, 0))
    return np.r_[mean - sd, mean + sd][None], np.tile(counts / 2, 2)


def _decays(nodes: list[int], per: int, y: FloatArray) -> Iterator[tuple[int, FloatArray]]:
    """exp(−ty) at each of the rising nodes t = 2^(k/per), with the node's place. The array is reused."""
    power, chain, reached = np.empty_like(y), None, 0
    for i in sorted(range(len(nodes)), key=lambda i: nodes[i] % per):
        anchor = nodes[i] - (nodes[i] // per - 2) % _RESTART * per
        if anchor != chain:
            np.exp(np.multiply(y, -(2 ** (anchor / per)), out=power), out=power)
            chain = reached = anchor
        for _ in range((nodes[i] - reached) // per):
            np.square(power, out=power)
        reached = nodes[i]
        yield i, power


def _sums(y: FloatArray, mass: FloatArray | None, nodes: list[int], per: int, slope: bool) -> FloatArray:
    """Σ exp(−tY) at each node, and its derivative if asked."""
    sums = np.zeros((2, len(nodes), len(y)))
    moment = y if mass is None else y * mass
    for i, power in _decays(nodes, per, y):
        sums[0, i] = total(power) if mass is None else dot(power, mass)
        if slope:
            sums[1, i] = -dot(power, moment)
    return sums


def _transforms(sample: Batch, nodes: list[int], per: int, slope: bool) -> FloatArray:
    """ψ and ψ′, each with one row a node."""
    if sample.n <= _CONDENSE_ABOVE:
        return floats(_sums(sample.scaled, None, nodes, per, slope) / sample.n)
    rows = sample.shared("condensed", lambda: [_condensed(row) for row in sample.scaled])
    return floats(np.concatenate([_sums(y, mass, nodes, per, slope) for y, mass in rows], axis=2) / sample.n)


def _resampled_transforms(sample: Resamples, t: FloatArray) -> FloatArray:
    """ψ and ψ′ at t times each resample's mean, where all resamples share their origin's exponentials."""
    powers = np.exp(np.multiply.outer(-t, sample.origin))
    both = np.array([powers, powers * sample.origin]).reshape(-1, sample.n) @ (sample.counts.T / sample.n)
    both = both.reshape(2, len(t), sample.rows)
    both[1] /= -sample.means
    return floats(both)


def _integral(sample: Batch, gamma: float, residual: Residual, order: int, slope: bool = False) -> FloatArray:
    """n ∫ residual(t, ψ, ψ′)² exp(−γt) dt, for a residual that vanishes like t^order at 0."""
    resamples = sample if isinstance(sample, Resamples) and len(sample.counts) >= _SHARE_FROM else None
    stretch = resamples.means if resamples else np.ones(1)
    per, low, high = (3, 0.001, 36) if sample.precise else (2, 0.01 if order == 1 else 0.03, 22)
    step = math.log(2) / per
    scale = max(sample.shared("largest", lambda: float(sample.scaled[:, -1].max())), 2 * gamma) * stretch.max()
    first, last = math.log(low / scale) / step, math.log(high / gamma / stretch.min()) / step
    nodes = list(range(math.floor(first), math.ceil(last) + 1))
    known: dict[int, FloatArray] = sample.shared(residual, dict)
    if missing := [k for k in nodes if k not in known]:
        lattice = np.exp2(np.array(missing) / per)
        transforms = (
            _resampled_transforms(resamples, lattice) if resamples else _transforms(sample, missing, per, slope)
        )
        t = lattice[:, None] * stretch
        known.update(zip(missing, t * np.square(residual(t, *transforms)), strict=True))
    # The nodes below the first make a geometric series.
    result = known[nodes[0]] / math.expm1((2 * order + 1) * step) * np.exp(-gamma * 2 ** (nodes[0] / per) * stretch)
    for i, weight in _decays(nodes, per, gamma * stretch):
        result += weight * known[nodes[i]]
    return floats(sample.n * step * result)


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
    cost=85,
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
    cost=55,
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
    cost=55,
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
