"""The likelihood of many samples in a few hundred terms each, so that a refit costs little more for more units.

The method is ours. The units of a sample whose log ages, and widths of interval, fall in one narrow bin are counted as
so many units at their mean. A term is smooth in both, so the error is of the second order in the bin's width. Where
the ages are rounded, a bin mostly holds one class, and then there is no error at all.
"""

import math

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.models.model import LifetimeModel, Point

_BIN = 1 / 64
"""In the log of the cumulative hazard, near the median. Wider bins are quicker. These move a Weibull's hazard by a
twenty-fourth of the width's square, or 0.001%, and a test's critical value by under 0.03% at 2,500 units."""
_MOST_BINS = 4_000_000
"""Empty ones included. It bounds the memory, where a sample's ages span a range that the model would not give."""


def bin_width(model: LifetimeModel, point: Point) -> float:
    """In log age, for samples from this member of the model."""
    low, high = model.log_age_at(floats([0.5, 1]), point)
    return _BIN * float(high - low) / math.log(2)


@np.errstate(invalid="ignore")
def binned(lower: FloatArray, upper: FloatArray, width: float) -> tuple[FloatArray, FloatArray, FloatArray]:
    """From log ages with one row a sample and one column a unit: both ends and the count, with one column a bin.

    Exact lives, running units, intervals from age 0 and other intervals never share a bin.
    """
    rows, running, from_zero = len(lower), upper == np.inf, lower == -np.inf
    ages, spans = np.where(running, lower, upper), upper - lower
    ages[running & from_zero], spans[running | from_zero] = 0, 0
    least, kinds = ages.min(), 5 + spans.max() / width
    if not (size := ((ages.max() - least) / width + 1) * kinds) < _MOST_BINS:
        return lower, upper, np.ones((1, lower.shape[1]))
    kind = running + 2 * from_zero + 4 * (spans > 0) + (spans / width).astype(np.intp)
    cell = ((ages - least) / width).astype(np.intp) * int(kinds) + kind
    used = np.flatnonzero(np.bincount(cell.ravel()))
    column = np.zeros(int(size) + 1, np.intp)
    column[used] = np.arange(len(used))
    place = (column[cell] + len(used) * np.arange(rows)[:, None]).ravel()

    def sums(values: FloatArray | None) -> FloatArray:
        weights = None if values is None else values.ravel()
        return floats(np.bincount(place, weights, rows * len(used)).reshape(rows, -1))

    def means(values: FloatArray) -> FloatArray:
        """A sample that has no unit in a bin takes the others' mean, which is harmless with a count of 0."""
        totals = sums(values)
        return np.where(counts > 0, totals / counts, totals.sum(axis=0) / counts.sum(axis=0))

    counts, kind = sums(None), used % int(kinds)
    ages, running, from_zero = means(ages), np.isin(kind, (1, 3)), np.isin(kind, (2, 3))
    return np.where(from_zero, -np.inf, ages - means(spans)), np.where(running, np.inf, ages), counts
