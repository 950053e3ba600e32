"""Where in an interval an exponential life ends, given that it ends there: the truncated exponential.

The depth u is the share of the interval that the unit lived through. Since an exponential has no memory, its law
depends only on the interval's cumulative hazard H, the rate times the width:

    P(depth ≤ u) = (1 − exp(−Hu)) / (1 − exp(−H)),   0 ≤ u ≤ 1.
"""

import numpy as np

from expgof.core.arrays import FloatArray, floats


def mean_depth(hazard: FloatArray) -> FloatArray:
    """1/H − 1/(exp(H) − 1), which falls from ½ as H grows."""
    hazard = np.clip(hazard, 1e-4, 500)  # below, the two terms cancel; above, the second overflows
    return floats(1 / hazard - 1 / np.expm1(hazard))


def quantile_depth(level: FloatArray, hazard: FloatArray) -> FloatArray:
    """−log[1 − p(1 − exp(−H))] / H, at the level p."""
    return floats(-np.log1p(level * np.expm1(-hazard)) / hazard)
