"""Work on all pairs of values, and counting among them."""

from collections.abc import Callable

import numpy as np

from expgof.core.arrays import FloatArray, IntArray
from expgof.statistics.batch import CACHE_VALUES, TIE, Batch

_TAG = np.int64(511)  # nine low bits: room for any weight up to the pairwise tests' largest n, and far below TIE


def over_pairs(sample: Batch, function: Callable[[FloatArray, FloatArray, FloatArray], FloatArray]) -> FloatArray:
    """Apply function(rows, smaller, larger) to the pairs j < k, a few rows at a time to bound the memory."""
    first, second = sample.shared("pairs", lambda: np.triu_indices(sample.n, 1))
    step = max(1, CACHE_VALUES // len(first))
    parts = (sample.scaled[start : start + step] for start in range(0, sample.rows, step))
    return np.concatenate([function(y, y.take(first, axis=1), y.take(second, axis=1)) for y in parts])


def count_below(values: FloatArray, limits: FloatArray, weights: IntArray | None = None) -> IntArray:
    """Row by row, how many values (or what weight of them) lie strictly below each of the sorted limits.

    Non-negative floats sort as their bits do. Tagging the lowest bits with each value's weight, and with 0 for a
    limit, lets one sort merge every row.
    """
    rows, n = limits.shape
    merged = np.concatenate([limits * (1 - TIE), values], axis=1).view(np.int64)
    merged &= ~_TAG & np.iinfo(np.int64).max
    merged[:, n:] |= 1 if weights is None else weights
    merged.sort(axis=1)
    merged &= _TAG
    places = np.flatnonzero(merged == 0).reshape(rows, n)
    if weights is None:
        return np.asarray(places - merged.shape[1] * np.arange(rows)[:, None] - np.arange(n))
    return np.cumsum(merged, axis=1).take(places)
