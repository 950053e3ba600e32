"""A histogram: each value stands for a bin."""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.core.checks import is_number
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.choosing.options import Options
from expgof.reading.layouts.rows import noted

_SLACK = 0.06
"""The share of a step by which a value may miss its grid, as printed centres such as 0.17, 0.5 and 0.83 do."""


def common_step(points: FloatArray) -> float | None:
    """The spacing of the even grid on which these distinct, rising values lie. Empty bins may have been left out."""
    if len(points) < 2 or not np.isfinite(points).all():
        return None
    steps = np.diff(points)
    if steps.max() > 1000 * steps.min():
        return None
    step = float((points[-1] - points[0]) / np.rint(steps / steps.min()).sum())
    places = (points - points[0]) / step
    return step if np.abs(places - np.rint(places)).max() <= _SLACK else None


def bin_edges(values: FloatArray, bins: str, column: str | None) -> tuple[FloatArray, FloatArray]:
    """The two ends of each value's bin. An outer bin is as wide as its neighbour."""
    points, places = np.unique(values, return_inverse=True)
    if len(points) < 2:
        raise DataError.of("one_bin", "bins", column=column)
    if bins == "centre":
        if (step := common_step(points)) is None:
            raise DataError.of("uneven_centres", "bins", column=column)
        lower = points[0] + step * (np.rint((points - points[0]) / step) - 0.5)
        upper = lower + step
        lower[lower < _SLACK * step] = 0
    elif bins == "start":
        lower, upper = points, np.r_[points[1:], 2 * points[-1] - points[-2]]
    else:
        lower, upper = np.r_[max(2 * points[0] - points[1], 0), points[:-1]], points
    digits = 12 - int(np.log10(np.clip(upper[-1], 1e-200, 1e300)))  # so that one bin's end is the next one's start
    return lower.round(digits)[places], upper.round(digits)[places]


def as_histogram(data: Data, bins: str, options: Options) -> Data:
    """Units that were still running keep the age that is given for them."""
    if data.upper is not None:
        raise DataError.of("option_not_for_layout", "bins", name="bins", layout="classes")
    lower, upper = bin_edges(data.values, bins, data.column)
    note = Note("histogram_read", "bins", column=data.column, bins=bins, low=lower.min(), high=upper.max())
    if data.event is not None:
        lower, upper = np.where(data.event, lower, data.values), np.where(data.event, upper, np.inf)
    entry = data.entry
    if entry is None and is_number(options.threshold) and 0 < float(options.threshold or 0) <= lower.min():
        entry = np.full(len(data), options.threshold, float)  # holds even if the analysis is not told the threshold
    return noted(replace(data, values=lower, upper=upper, entry=entry, resolution=None, layout="histogram"), note)
