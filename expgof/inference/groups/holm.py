"""Adjusting the p-values of several groups for their number."""

import numpy as np

from expgof.core.arrays import FloatArray


def holm(pvalues: FloatArray) -> FloatArray:
    """Holm (1979): the i-th smallest of m becomes the largest of (m − j + 1) p₍ⱼ₎ for j ≤ i, and at most 1.

    Rejecting where that is at most α rejects any true hypothesis with a chance of at most α, however they depend.
    """
    order = np.argsort(pvalues, kind="stable")
    multiplied = pvalues[order] * np.arange(len(pvalues), 0, -1)
    adjusted = np.empty(len(pvalues))
    adjusted[order] = np.minimum(np.maximum.accumulate(multiplied), 1)
    return adjusted
