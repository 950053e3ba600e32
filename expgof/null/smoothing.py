"""A null table's quantiles at any size in its range, smoothed across the sizes that were simulated. The method is ours.

Each simulated row is split into three parts: quantiles = centre + spread × shape. Each part is fitted across the sizes
by least squares, weighted by the replications. That interpolates, and also averages away much of the Monte Carlo error.

The bases are polynomials in log n, since several statistics grow like it, with terms in 1/n or 1/√n for small samples.
A statistic whose window is rounded to a whole number jumps with that rounding, which is one more term.

The constants were set by judgement. The study ``constants.tables`` measures how far they move a test's size, and
``null_tables`` measures that size.
"""

import math

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from expgof.core.arrays import FloatArray, floats
from expgof.null.table_format import SCORES, NullTable
from expgof.statistics import COMBINED, parse_spec

_SMOOTH_FROM = 30
"""Smaller sizes curve too sharply. It must be below 50, where smoothing takes over: the fit cannot extrapolate."""
_CENTRAL_SCORES = 1.7
"""The centre and the spread are those of the quantiles within this normal score, which are the least noisy."""
_PILED_AT_ZERO = 0.3
"""A positive statistic whose lowest quantile is under this share of its median has its lower half fitted in logs, since
it needs relative accuracy there."""


def _degree(smallest: float, largest: float) -> int:
    """Of the spread's polynomial: 2, 3 and 4 for the tables that end at 200, 5,000 and 2,000,000."""
    span = math.log(largest / smallest)
    return 2 if span < 3 else 3 if span < 7 else 4


def _hat_matrix(basis: FloatArray, replications: FloatArray) -> FloatArray:
    """X(XᵀWX)⁻¹XᵀW, which turns the simulated sizes' values into fitted ones. The basis has one more row, for n."""
    basis, root = basis / np.abs(basis).max(axis=0), np.sqrt(replications)
    return floats(basis @ np.linalg.pinv(basis[:-1] * root[:, None], 1e-10) * root)


def _jumps(spec: str, sizes: FloatArray) -> FloatArray:
    """One column, or none."""
    jump = None if spec == COMBINED else parse_spec(spec).entry.jump
    return floats([[jump(int(size))] if jump else [] for size in sizes]) / np.sqrt(sizes)[:, None]


def smoothed(table: NullTable, n: int) -> tuple[FloatArray, float]:
    """The quantiles at n, and roughly how many replications they are worth."""
    used = table.sizes >= _SMOOTH_FROM
    quantiles, replications = table.quantiles[used], floats(table.replications[used])
    sizes = floats(np.r_[table.sizes[used], n])
    smallest, largest = sizes[0], sizes[-2]
    x = np.interp(np.log(sizes), np.log([smallest, largest]), [-1, 1])
    degree, jumps = _degree(smallest, largest), _jumps(table.spec, sizes)

    central = quantiles[:, np.abs(SCORES) < _CENTRAL_SCORES]
    centres, spreads = central.mean(axis=1), central.std(axis=1)
    shapes = (quantiles - centres[:, None]) / spreads[:, None]

    for_spread = _hat_matrix(np.c_[chebvander(x, degree), 1 / sizes, jumps], replications)
    fitted_spreads = np.exp(for_spread @ np.log(spreads))
    # The centre is fitted in spreads. Its limit may be many of them from 0, so that is a term of its own.
    limit, jumps_by_size = 1 / fitted_spreads, jumps * chebvander(x, 2 * jumps.shape[1])
    for_centre = _hat_matrix(np.c_[chebvander(x, degree + 3), limit, jumps_by_size], replications)[-1]
    for_shape = _hat_matrix(np.c_[chebvander(x, degree // 3 + 1), sizes**-0.5, 1 / sizes, jumps], replications)[-1]
    fitted = fitted_spreads[-1] * (for_centre @ (centres / fitted_spreads[:-1]) + for_shape @ shapes)

    median = len(SCORES) // 2
    if quantiles.min() > 0 and quantiles[-1, 0] < _PILED_AT_ZERO * quantiles[-1, median]:
        over_median = quantiles[:, :median] / quantiles[:, [median]]
        fitted[:median] = fitted[median] * np.exp(for_shape @ np.log(over_median))

    # A sum Σ cᵢqᵢ of quantiles from Bᵢ replications is as precise as one from 1 / Σ(cᵢ²/Bᵢ). The centre has about half
    # the error of a quantile in the tail.
    worth = min(1 / np.sum(c**2 / replications) for c in (for_shape, for_centre / 2))
    return np.sort(fitted), float(worth)
