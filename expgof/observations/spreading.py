"""Spreading rounded values over their intervals, for many samples at once, under the exponential that fits each."""

import numpy as np

from expgof.core.arrays import FloatArray, floats, total


def fit_rate(widths: FloatArray, counts: FloatArray, exposure: FloatArray) -> FloatArray:
    """The maximum-likelihood rate of each row, from its count of events in intervals of each width.

    ``exposure`` is the time certainly survived. The score is convex, and Newton's method starts left of its root.
    """
    rate = total(counts) / (exposure + total(counts * widths) / 2)
    for _ in range(60):
        hazard = np.minimum(rate[:, None] * widths, 500)
        share = widths / np.expm1(hazard)
        step = (total(counts * share) - exposure) / total(counts * share * (share + widths))
        rate = rate + step
        if (step <= 1e-10 * rate).all():
            break
    return rate


def depth(level: FloatArray, hazard: FloatArray) -> FloatArray:
    """How far into an interval the given quantile of its exits lies, as a share of the interval's hazard."""
    return floats(-np.log1p(level * np.expm1(-hazard)) / hazard)


def spread(cells: FloatArray, first: float) -> FloatArray:
    """Put the k values of each interval at its (i − ½)/k quantiles. Rows are sorted interval numbers, from 0.

    The result is in steps; ``first`` is the width of interval 0.
    """
    n = cells.shape[1]
    at_start = cells == 0
    low = np.maximum(cells + (first - 1), 0)
    in_first = at_start.sum(axis=1)
    widths = np.array([first, 1.0])
    rate = fit_rate(widths, floats(np.c_[in_first, n - in_first]), total(low))[:, None]
    opens = np.ones(cells.shape, bool)
    opens[:, 1:] = cells[:, 1:] != cells[:, :-1]
    starts = np.flatnonzero(opens)
    lengths = np.diff(starts, append=cells.size)
    level = (np.arange(0.5, cells.size) - starts.repeat(lengths)) / lengths.repeat(lengths)
    mass = np.expm1(-rate * widths)
    return floats(low - np.log(1 + level.reshape(cells.shape) * np.where(at_start, mass[:, :1], mass[:, 1:])) / rate)
