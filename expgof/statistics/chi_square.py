"""Pearson's chi-square, on cells of equal chance under the fitted exponential."""

import math

import numpy as np

from expgof.core.arrays import FloatArray, floats, sum_of_squares
from expgof.statistics.batch import Batch
from expgof.statistics.catalogue import register
from expgof.statistics.edf import FAMILY
from expgof.statistics.parameters import Parameter


def _default(n: int) -> float:
    """The rule of Moore (1986), which R's nortest also follows."""
    return float(math.ceil(2 * n**0.4 - 1e-9))


def _allows(k: float, n: float) -> bool:
    return k == math.floor(k) and 2 <= k <= n


def _grid(n: int) -> tuple[float, ...]:
    values = {float(round(_default(n) * factor)) for factor in (0.25, 0.5, 0.75, 1, 1.5, 2)}
    return tuple(sorted(k for k in values if _allows(k, n)))


CELLS = Parameter(
    "k",
    "the number of cells",
    "a whole number from 2 to n",
    _allows,
    _default,
    _grid,
    "2n^(2/5), rounded up",
    whole=True,
    bootstrap=False,
)


@register(
    "Pearson's chi-square",
    FAMILY,
    formula=r"\sum_{i=1}^k \frac{(O_i - n/k)^2}{n/k},"
    r"\quad O_i = \#\left\{j : \frac{i-1}{k} \le U_j < \frac{i}{k}\right\}",
    source="Pearson (1900)",
    detects="Any departure that fills some cells and empties others. Often asked for, but weak.",
    parameter=CELLS,
    caveat="The rate is estimated from the values and not from the counts, so the p-value does not come from the "
    "textbook's chi-square law on k − 2 degrees of freedom, which rejects too often. Cells may expect fewer than five.",
    cost=12,
    discrete=True,
    jump=lambda n: _default(n) - 2 * n**0.4,
)
def pearson(sample: Batch, k: float) -> FloatArray:
    """The squared gaps between the counts in k cells of equal chance and what each expects."""
    cells, expected = int(k), sample.n / k
    cell = np.minimum((sample.u * k).astype(np.intp), cells - 1)
    cell += cells * np.arange(sample.rows)[:, None]
    counts = np.bincount(cell.ravel(), minlength=sample.rows * cells).reshape(sample.rows, cells)
    return floats(sum_of_squares(counts - expected) / expected)
