"""Simultaneous bounds with equal local levels, for the ages of an exponential sample whose rate is estimated.

Cut the ages into cells that end at failures. A cell's time on test is a gamma variable, its shape the failures in it,
and the cell's width is that time over the number at risk. So the age at the end of cell k, over all time on test, is
Σ_{j ≤ k} wⱼ Gⱼ / Σ Gⱼ, whatever the rate. A saddlepoint approximation gives each age's quantiles, and a simulation
gives the one local level at which all of them hold together.
"""

from functools import lru_cache

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.seeds import stream
from expgof.models.life_table import spread_ranks

_SCORES = np.linspace(-6, 6, 49)
_TILTS = np.r_[-np.geomspace(24, 0.15, 22), np.geomspace(0.15, 24, 22)]
_KNOTS = 80


def _moments(shapes: FloatArray, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The mean and standard deviation of each ratio."""
    whole = shapes.sum()
    mean = np.cumsum(shapes * weights) / whole
    variance = (np.cumsum(shapes * weights**2) / whole - mean**2) / (whole + 1)
    return mean, np.sqrt(variance.clip(1e-14 * mean**2))


def _saddlepoint(shapes: FloatArray, weights: FloatArray) -> FloatArray:
    """Each ratio's quantile at each normal score, by Barndorff-Nielsen's r*."""
    whole, rows = shapes.sum(), np.tril(np.tile(weights, (len(weights), 1)))
    excess = rows - rows.min(axis=1, keepdims=True)
    excess /= excess.max(axis=1, keepdims=True).clip(1e-300)
    spread = np.sqrt((excess - (excess @ shapes)[:, None] / whole) ** 2 @ shapes).clip(0.3)
    tilted = 1 / (1 + np.expm1(-(_TILTS / spread[:, None]).clip(-30, 30))[..., None] * excess[:, None])
    tilted /= (tilted @ shapes)[..., None] / whole
    ratios = np.einsum("ktj,kj->kt", tilted, rows * shapes) / whole
    root = np.sqrt((2 * (tilted - 1 - np.log(tilted)) @ shapes).clip(1e-12))
    scores = np.sign(_TILTS) * (root + np.log(np.sqrt((tilted - 1) ** 2 @ shapes).clip(1e-6) / root) / root)
    pairs = zip(np.maximum.accumulate(scores, axis=1), np.log(ratios), strict=True)
    return np.exp([np.interp(_SCORES, score, ratio) for score, ratio in pairs])


def _quantiles(shapes: FloatArray, weights: FloatArray) -> FloatArray:
    """Of many cells: found at some, with those between pooled, and interpolated in standard units."""
    knots = spread_ranks(len(shapes), _KNOTS) - 1
    pooled, weighted = (np.add.reduceat(column, np.r_[0, knots[:-1] + 1]) for column in (shapes, shapes * weights))
    mean, deviation = _moments(pooled, weighted / pooled)
    standard: FloatArray = (_saddlepoint(pooled, weighted / pooled) - mean[:, None]) / deviation[:, None]
    standard = floats([np.interp(np.arange(len(shapes)), knots, column) for column in standard.T])
    mean, deviation = _moments(shapes, weights)
    return floats((mean + deviation * standard).clip(0).T + 1e-9 * mean[:, None] * _SCORES)


@lru_cache(maxsize=32)
def _null(cells: bytes) -> tuple[FloatArray, FloatArray]:
    """The quantiles, and the largest score of each of many null samples."""
    shapes, weights = floats(np.frombuffer(cells, np.float32).reshape(2, -1))
    quantiles, rng = _quantiles(shapes, weights), stream(0, "band")
    count = int(np.clip(2_000_000 // len(shapes), 4000, 20_000))
    times = [rng.standard_gamma(shape, count) for shape in shapes]
    whole, age, largest = sum(times), np.zeros(count), np.zeros(count)
    for time, weight, row in zip(times, weights, quantiles, strict=True):
        age += weight * time
        np.maximum(largest, np.abs(np.interp(age / whole, row, _SCORES)), out=largest)
    return quantiles, largest


def age_bounds(shapes: FloatArray, weights: FloatArray, alpha: float) -> tuple[FloatArray, FloatArray]:
    """The bounds on each ratio, which all hold with probability 1 − α."""
    unit = weights.max()
    quantiles, largest = _null(np.array([shapes, weights / unit], np.float32).tobytes())
    score = np.quantile(largest, 1 - alpha)
    low, high = floats([np.interp([-score, score], _SCORES, row) for row in quantiles]).T * unit
    return low, high
