"""Spreading rounded values evenly over their steps, for many samples at once, under the exponential that fits each.

The k values of a step go to its (i − ½)/k quantiles. The data and their null samples (``expgof.null.rounded``) pass
through this same function, so whatever it does to a statistic, it does to both. The method is ours.
"""

from typing import NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats, total
from expgof.observations.lifetimes import Observations


class Steps(NamedTuple):
    """All that the null law of spread values depends on, but for their number."""

    width: float
    """In means."""
    first: float
    """The width of the interval that starts at zero, in steps: ½ for rounding to the nearest."""


def fit_rate(widths: FloatArray, counts: FloatArray, exposure: FloatArray) -> FloatArray:
    """The maximum-likelihood rate of each row, from its counts c of failures in intervals of each width w.

    With E the time certainly survived, the log-likelihood is Σ c log(1 − exp(−λw)) − λE, and its score is
    Σ cs − E, where s = w/(exp(λw) − 1) and ds/dλ = −s(s + w). The score is convex. Newton's method starts left of the
    root, from failures in mid-interval, and so rises to it steadily.
    """
    rate = total(counts) / (exposure + total(counts * widths) / 2)
    for _ in range(60):
        s = widths / np.expm1(np.minimum(rate[:, None] * widths, 500))
        step = (total(counts * s) - exposure) / total(counts * s * (s + widths))
        rate = rate + step
        if (step <= 1e-10 * rate).all():
            break
    return rate


def _even_levels(cells: FloatArray) -> FloatArray:
    """(i − ½)/k for the i-th of each run of k equal numbers in a row."""
    opens_run = np.ones(cells.shape, bool)
    opens_run[:, 1:] = cells[:, 1:] != cells[:, :-1]
    starts = np.flatnonzero(opens_run)
    lengths = np.diff(starts, append=cells.size)
    return floats((np.arange(0.5, cells.size) - starts.repeat(lengths)) / lengths.repeat(lengths)).reshape(cells.shape)


def spread(cells: FloatArray, first: float) -> FloatArray:
    """Each row is a sample's sorted interval numbers, from 0. The result is in steps, as is ``first``, the width of
    interval 0."""
    in_first, widths = cells == 0, np.array([first, 1.0])
    low = np.maximum(cells + (first - 1), 0)
    count_in_first = in_first.sum(axis=1)
    rate = fit_rate(widths, floats(np.c_[count_in_first, cells.shape[1] - count_in_first]), total(low))[:, None]
    # This is ``quantile_depth``, with the exponential taken once for each of the two widths and not for each value.
    failing = -np.expm1(-rate * widths)
    return floats(low - np.log(1 - _even_levels(cells) * np.where(in_first, failing[:, :1], failing[:, 1:])) / rate)


def spread_sample(lives: Observations, rate: float) -> tuple[FloatArray, Steps]:
    """Of complete lives that were rounded to one step."""
    assert lives.rounding is not None
    step = lives.rounding.step
    ends = np.sort(lives.upper.repeat(lives.counts.astype(int))) / step
    cells = np.ceil(ends - 1e-6) - 1
    first = min(float(ends[0] - cells[0]), 1)
    return step * spread(cells[None], first)[0], Steps(rate * step, first)
