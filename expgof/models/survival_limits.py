"""One-sided confidence limits for the survival function at an age, with no model assumed.

If k of n units survive, the limits of Clopper and Pearson are quantiles of Beta(k + 1, n − k) above and of
Beta(k, n − k + 1) below. The second is the law of the first times a Beta(k, 1): it allows for a failure that was just
about to happen. Under censoring we follow the beta-product limits of Fay, Brittain and Proschan (2013) in spirit. The
upper law is that of as many units as would give the estimate its variance. The lower is that times Beta(R, 1) for the
R units still at risk, taken as the beta law with the same mean and variance. With no censoring both are exact.

Where failures are known only by an interval, the upper limit counts none of them before its end, and the lower one
counts them all from its start.
"""

import numpy as np
from scipy.special import betaincinv

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.models.nonparametric import SurvivalCurve


def _as_binomial(curve: SurvivalCurve, drops: IntArray) -> tuple[FloatArray, FloatArray]:
    """The survivors and the failures of the binomial sample that stands for the curve after so many drops."""
    units, share = curve.effective_units(drops), curve.after_drops(drops)
    return units * share, units * (1 - share)


def upper_limit(curve: SurvivalCurve, ages: FloatArray, alpha: float) -> FloatArray:
    """For S just after each age."""
    survivors, failures = _as_binomial(curve, curve.drops_passed(ages))
    return floats(np.where(failures > 0, betaincinv(survivors + 1, failures.clip(1e-9), 1 - alpha), 1))


def lower_limit(curve: SurvivalCurve, ages: FloatArray, at_risk: FloatArray, alpha: float) -> FloatArray:
    """For S just before each age."""
    survivors, failures = _as_binomial(curve, curve.drops_begun(ages))
    a, b, r = survivors + 1, failures, np.minimum(at_risk, survivors).clip(1e-9)
    mean = a / (a + b) * r / (r + 1)
    # Squared coefficients of variation, which combine without the loss of digits that the moments would suffer.
    first, second = b / (a * (a + b + 1)), 1 / (r * (r + 2))
    size = ((1 - mean) / (mean * (first + second + first * second)) - 1).clip(1e-9)
    return floats(np.where(r > 1e-6, betaincinv(mean * size, (1 - mean) * size, alpha), 0))
