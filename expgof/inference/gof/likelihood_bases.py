"""The alternatives of the likelihood test: nested linear models for the log of each cell's factor.

The columns, in the order in which they enter:

0. The model's own parameters: a constant for the exponential. These make the null hypothesis.
1. log H, for the model's cumulative hazard H in the cell. Against an exponential, this is the Weibull.
2. H itself, which makes the Gompertz. With log H, it can bend either way.
3. cos 2πu, where u is the share of expected failures before the cell: a bathtub or a hump.
4. Where units share a few inspections: a free level for each run of cells, which can follow anything.

A column that adds nothing to those before it is passed over. Faster cosines stand by to take its place. So a
Weibull, whose shape matches log H, usually faces H, cos 2πu and cos 3πu.
"""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.inference.gof.likelihood_cells import Cells, OfAges
from expgof.observations.truncated import mean_depth

_SMOOTH_COLUMNS = 3
_RUN_FAILURES = 10
"""A run of cells with its own level expects at least this many failures. Fewer would see finer detail, but the
chi-square law needs about this many in a class, as in Pearson's test."""
_LEAST_NEW = 0.02
"""A column enters only if this much of its spread is not in the columns before it. Less than that is what is left of a
column that the model's own parameters match, as a Weibull's shape matches log H, and it would waste a degree of
freedom."""


@dataclass(frozen=True, eq=False)
class NestedBases:
    matrix: FloatArray
    """One row a cell. The columns are orthonormal under the shares of expected failures."""
    parameters: int
    """How many of the first columns belong to the model itself."""
    sizes: tuple[int, ...]
    """How many of the first columns each alternative uses."""


def _extended(basis: FloatArray, columns: FloatArray, cells: Cells) -> FloatArray:
    """With what is new in each of the columns, by Gram–Schmidt."""
    shares = cells.shares
    for column in columns.T:
        spread = np.sqrt(shares @ (column - shares @ column) ** 2) + 1e-9 * np.abs(column).max()
        new = column - basis @ ((shares * column) @ basis)
        if basis.shape[1] < cells.identified and (size := np.sqrt(shares @ new**2)) > _LEAST_NEW * spread:
            basis = np.column_stack([basis, new / size])
    return basis


def _own_columns(cells: Cells, gradient: OfAges | None) -> FloatArray:
    """How the log of the model's mean hazard in each cell moves with each of its parameters."""
    widths = np.diff(cells.hazards)
    if gradient is None:
        return np.ones((len(widths), 1))
    # A steep model leaves some cells with no hazard at all.
    return np.diff(gradient(cells.edges), axis=0) / np.where(widths > 1e-100, widths, np.inf)[:, None]


def _smooth_columns(cells: Cells) -> list[FloatArray]:
    starts, widths = cells.hazards[:-1], np.diff(cells.hazards)
    hazard = starts + widths * mean_depth(widths)  # at the cell's mean failure
    # Over a cell from 0 to w, the mean of log H is log w − 1, and not log(w/2).
    log_hazard = np.log(np.maximum(hazard, 1e-300)) - (starts == 0) * (1 - np.log(2))
    share_before = np.cumsum(cells.shares) - cells.shares / 2
    return [log_hazard, hazard, *np.cos(np.pi * np.outer([2, 3, 4], share_before))]


def _run_columns(expected: FloatArray) -> FloatArray:
    """An indicator for each run of cells with enough expected failures."""
    labels, run, in_run, left = [], 0, 0.0, expected.sum()
    for failures in expected:
        labels.append(run)
        in_run, left = in_run + failures, left - failures
        if in_run >= _RUN_FAILURES and left >= _RUN_FAILURES:
            run, in_run = run + 1, 0.0
    return np.eye(run + 1)[labels]


def nested_bases(cells: Cells, gradient: OfAges | None) -> NestedBases:
    """It has no ``sizes`` if the model's own parameters can match any counts in the cells."""
    basis = _extended(np.empty((len(cells.expected), 0)), _own_columns(cells, gradient), cells)
    own = basis.shape[1]
    for column in _smooth_columns(cells):
        if basis.shape[1] < own + _SMOOTH_COLUMNS:
            basis = _extended(basis, column[:, None], cells)
    sizes = list(range(own + 1, basis.shape[1] + 1))
    if sizes and cells.shared and (runs := _run_columns(cells.expected)).shape[1] > sizes[-1]:
        basis = _extended(basis, runs, cells)
        sizes += [basis.shape[1]] if basis.shape[1] > sizes[-1] else []
    return NestedBases(basis, own, tuple(sizes))
