"""Simultaneous bounds with equal local levels, for the ages of an exponential sample whose rate is estimated.

Every point is as likely to leave such a band as any other, so it is tight in the tails (Aldor-Noiman et al. 2013). The
allowance for the estimated rate is ours.

Cut the ages into cells that end at failures. The time on test in cell j is a gamma variable Gⱼ, whose shape aⱼ is the
failures in it. The cell's width is wⱼGⱼ, where wⱼ is one over the number at risk. So the age at the end of cell k, over
all the time on test, is

    Rₖ = Σ_{j ≤ k} wⱼGⱼ / Σ Gⱼ,

whatever the rate.

1. A saddlepoint approximation gives the quantiles of each Rₖ, at a grid of normal scores.
2. A simulation finds the score that all the Rₖ stay within together, with probability 1 − α.

So an error in step 1 makes the local levels a little unequal, and leaves the overall level as it is.
"""

from functools import lru_cache

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.seeds import stream
from expgof.models.life_table import spread_ranks

_SCORES = np.linspace(-6, 6, 49)
_TILTS = np.r_[-np.geomspace(24, 0.15, 22), np.geomspace(0.15, 24, 22)]
"""Roughly, the normal scores at which the saddlepoint is evaluated. They leave out 0, where its formula is 0/0."""
_KNOTS = 80
"""The saddlepoint's work grows as the square of the cells, so it is found at no more than these. More make the local
levels more equal. It was set by judgement; the study ``constants.bands`` measures it."""
_SIMULATED_VALUES, _FEWEST_SAMPLES, _MOST_SAMPLES = 2_000_000, 4000, 20_000
"""They trade time for the standard error of a 95% band's level, which is then from 0.15 to 0.35 points."""


def _moments(shapes: FloatArray, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The mean and standard deviation of each Rₖ. The shares Gⱼ/ΣG are Dirichlet, so with A = Σa the mean is Σaw/A and
    the variance is (Σaw²/A − mean²)/(A + 1)."""
    whole = shapes.sum()
    mean = np.cumsum(shapes * weights) / whole
    variance = (np.cumsum(shapes * weights**2) / whole - mean**2) / (whole + 1)
    return mean, np.sqrt(variance.clip(1e-14 * mean**2))


def _tilted_means(shapes: FloatArray, weights: FloatArray) -> FloatArray:
    """m, for each (ratio, tilt, cell). ``weights`` has one row a ratio.

    Every solution of the saddlepoint equation has 1/mⱼ linear in wⱼ, and Σam = Σa. So solutions are listed, and not
    searched for: with w scaled to run from 0 to 1, mⱼ is in proportion to 1/(1 + cwⱼ), for some c > −1.
    """
    whole = shapes.sum()
    scaled = weights - weights.min(axis=1, keepdims=True)
    scaled /= scaled.max(axis=1, keepdims=True).clip(1e-300)
    # A small c moves the normal score by about c times this spread.
    spread = np.sqrt((scaled - (scaled @ shapes)[:, None] / whole) ** 2 @ shapes).clip(0.3)
    c = np.expm1(-(_TILTS / spread[:, None]).clip(-30, 30))
    means = 1 / (1 + c[..., None] * scaled[:, None])
    return floats(means / ((means @ shapes)[..., None] / whole))


def _saddlepoint(shapes: FloatArray, weights: FloatArray) -> FloatArray:
    """Each ratio's quantile at each normal score, by the r* of Barndorff-Nielsen (1986).

    R ≤ x means Σ (wⱼ − x)Gⱼ ≤ 0, with wⱼ = 0 beyond the ratio's own cell. Tilting that sum to have the mean 0
    multiplies the mean of each Gⱼ by some mⱼ, so x = Σawm / Σa. Then P(R ≤ x) ≈ Φ(r*), where

        r* = r + log(u/r)/r,    r² = 2 Σ a(m − 1 − log m),    u² = Σ a(m − 1)².
    """
    by_ratio = np.tril(np.tile(weights, (len(weights), 1)))
    m = _tilted_means(shapes, by_ratio)
    x = np.einsum("ktj,kj->kt", m, by_ratio * shapes) / shapes.sum()
    r = np.sqrt((2 * (m - 1 - np.log(m)) @ shapes).clip(1e-12))
    u = np.sqrt((m - 1) ** 2 @ shapes).clip(1e-6)
    r_star = np.maximum.accumulate(np.sign(_TILTS) * (r + np.log(u / r) / r), axis=1)  # kept rising, to interpolate
    return np.exp([np.interp(_SCORES, scores, logs) for scores, logs in zip(r_star, np.log(x), strict=True)])


def _quantiles(shapes: FloatArray, weights: FloatArray) -> FloatArray:
    """One row a cell. Found at the knots, with the cells between pooled, and interpolated in standard units."""
    knots = spread_ranks(len(shapes), _KNOTS) - 1
    pools = np.r_[0, knots[:-1] + 1]
    pooled_shapes = np.add.reduceat(shapes, pools)
    pooled_weights = np.add.reduceat(shapes * weights, pools) / pooled_shapes
    mean, deviation = _moments(pooled_shapes, pooled_weights)
    at_knots = floats((_saddlepoint(pooled_shapes, pooled_weights) - mean[:, None]) / deviation[:, None])
    standard = floats([np.interp(np.arange(len(shapes)), knots, column) for column in at_knots.T])
    mean, deviation = _moments(shapes, weights)
    quantiles = (mean + deviation * standard).clip(0).T
    return floats(quantiles + 1e-9 * mean[:, None] * _SCORES)  # which keeps each row strictly rising


@lru_cache(maxsize=32)
def _null(cells: bytes) -> tuple[FloatArray, FloatArray]:
    """The quantiles, and the largest absolute score of each of many null samples.

    The shapes and weights come in single precision, so that complete samples of one size share an entry of the cache.
    """
    shapes, weights = floats(np.frombuffer(cells, np.float32).reshape(2, -1))
    quantiles, rng = _quantiles(shapes, weights), stream(0, "band")
    count = int(np.clip(_SIMULATED_VALUES // len(shapes), _FEWEST_SAMPLES, _MOST_SAMPLES))
    times = [rng.standard_gamma(shape, count) for shape in shapes]
    time_on_test, age, largest = sum(times), np.zeros(count), np.zeros(count)
    for time, weight, row in zip(times, weights, quantiles, strict=True):
        age += weight * time
        np.maximum(largest, np.abs(np.interp(age / time_on_test, row, _SCORES)), out=largest)
    return quantiles, largest


def age_bounds(shapes: FloatArray, weights: FloatArray, alpha: float) -> tuple[FloatArray, FloatArray]:
    """The bounds on each Rₖ, which all hold with probability 1 − α."""
    unit = weights.max()
    quantiles, largest = _null(np.array([shapes, weights / unit], np.float32).tobytes())
    score = np.quantile(largest, 1 - alpha)
    low, high = floats([np.interp([-score, score], _SCORES, row) for row in quantiles]).T * unit
    return low, high
