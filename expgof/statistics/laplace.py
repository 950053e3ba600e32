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
from expgof.statistics.discrepancy import Discrepancy
from expgof.statistics.parameters import GRID, decay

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


def _nodes(gamma: float, order: int, precise: bool, largest: float, least: float = 1, most: float = 1) -> range:
    """Those that matter for values up to ``largest``, when each t is multiplied by anything from least to most."""
    per, low, high = (3, 0.001, 36) if precise else (2, 0.01 if order == 1 else 0.03, 22)
    first, last = low / max(largest, 2 * gamma) / most, high / gamma / least
    return range(math.floor(per * math.log2(first)), math.ceil(per * math.log2(last)) + 1)


def _resampled_squares(sample: Resamples, nodes: range, residual: Residual) -> FloatArray:
    """t × residual², one row a node. Each resample takes the nodes times its own mean, so that all can share their
    origin's exponentials."""
    lattice = np.exp2(np.array(nodes) / 2)
    powers = np.exp(-np.minimum(np.multiply.outer(lattice, sample.origin), 200))
    both = np.array([powers, powers * sample.origin]).reshape(-1, sample.n) @ (sample.counts.T / sample.n)
    psi, slope = both.reshape(2, len(nodes), sample.rows)
    slope *= -1 / sample.means
    t = np.multiply.outer(lattice, sample.means)
    squares = residual(t, psi, slope)
    squares *= squares
    squares *= t
    return squares


def _resampled_weights(means: FloatArray, rate: float, nodes: range) -> FloatArray:
    """exp(−rate × t), one row a node, by squaring. A weight needs fewer digits than a residual."""
    pairs = np.empty(((len(nodes) + 1) // 2, 2, len(means)))
    for i, pair in enumerate(pairs):
        if i % (2 * _RESTART):
            np.square(pairs[i - 1], out=pair)
        else:
            t = 2 ** (nodes[2 * i] / 2)
            np.exp(np.multiply.outer([-rate * t, -rate * t * math.sqrt(2)], means), out=pair)
    return pairs.reshape(-1, len(means))[: len(nodes)]


def _resampled_integral(sample: Resamples, gamma: float, residual: Residual, order: int) -> FloatArray:
    """The whole grid of γ shares the residuals. Values of γ a power of two apart share their weights too, since
    doubling γ moves them along by two nodes."""

    def shared_by_the_grid() -> tuple[tuple[float, ...], range, FloatArray]:
        extremes = sample.largest, float(sample.means.min()), float(sample.means.max())
        every = range(_nodes(most, order, False, *extremes).start, _nodes(least, order, False, *extremes).stop)
        return extremes, every, _resampled_squares(sample, every, residual)

    least, most = min(gamma, GRID[0]), max(gamma, GRID[-1])
    extremes, every, squares = sample.shared((residual, least, most), shared_by_the_grid)
    own, (rate, doublings) = _nodes(gamma, order, False, *extremes), math.frexp(gamma)
    moved = range(every.start + 2 * math.frexp(least)[1], own.stop + 2 * doublings)
    weights = sample.shared((rate, moved), lambda: _resampled_weights(sample.means, rate, moved))[-len(own) :]
    squares, step = squares[own.start - every.start : own.stop - every.start], math.log(2) / 2
    below = weights[0] * squares[0] / math.expm1((2 * order + 1) * step)
    return floats(sample.n * step * (np.einsum("kr,kr->r", weights, squares) + below))


def _integral(sample: Batch, gamma: float, residual: Residual, order: int, slope: bool = False) -> FloatArray:
    """n ∫ residual(t, ψ, ψ′)² exp(−γt) dt, for a residual that vanishes like t^order at 0."""
    if isinstance(sample, Resamples) and len(sample.counts) >= _SHARE_FROM:
        return _resampled_integral(sample, gamma, residual, order)
    per = 3 if sample.precise else 2
    step = math.log(2) / per
    nodes = _nodes(gamma, order, sample.precise, sample.shared("largest", lambda: float(sample.scaled[:, -1].max())))
    known: dict[int, FloatArray] = sample.shared(residual, dict)
    if missing := [k for k in nodes if k not in known]:
        t = np.exp2(np.array(missing) / per)[:, None]
        known.update(zip(missing, t * np.square(residual(t, *_transforms(sample, missing, per, slope))), strict=True))
    weights = np.exp(-gamma * np.exp2(np.array(nodes) / per))
    weights[0] *= 1 + 1 / math.expm1((2 * order + 1) * step)  # the nodes below the first make a geometric series
    return floats(sample.n * step * (weights @ np.array([known[k] for k in nodes])))


def _equation(t: FloatArray, psi: FloatArray, slope: FloatArray) -> FloatArray:
    residual = (1 + t) * slope
    residual += psi
    return residual


def _ratio(t: FloatArray, psi: FloatArray, slope: FloatArray) -> FloatArray:
    return (1 + t) * psi - 1


def _difference(t: FloatArray, psi: FloatArray, slope: FloatArray) -> FloatArray:
    return psi - 1 / (1 + t)


def _discrepancy(residual: Residual) -> Discrepancy:
    def at(y: FloatArray, t: float) -> FloatArray:
        power = np.exp(-t * y)
        return residual(floats(t), average(power), -average(y * power))

    reading = "A small t reflects the spread and the longest lives; a large t sees only the shortest lives."
    return Discrepancy(at, "t, the argument of the Laplace transform", reading, (0.02, 60), logarithmic=True)


@register(
    "Baringhaus–Henze",
    FAMILY,
    formula=r"n\int_0^\infty \left[(1+t)\psi'(t) + \psi(t)\right]^2 e^{-\gamma t}\,dt",
    source="Baringhaus and Henze (1991)",
    detects="Most smooth departures. A small γ looks at short lives, a large γ at the spread.",
    parameter=decay("γ", 1),
    discrepancy=_discrepancy(_equation),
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
    discrepancy=_discrepancy(_ratio),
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
    discrepancy=_discrepancy(_difference),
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
