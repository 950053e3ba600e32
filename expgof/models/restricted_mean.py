"""The mean life counted up to an age τ, with no model assumed: the area under the survival curve up to τ.

If Aᵢ is the part of that area after the i-th drop, and vᵢ is what the drop adds to the variance of log S, the area has
variance Σ Aᵢ² vᵢ (Kaplan and Meier 1958). The interval is the normal one on the logit of the area's share of τ, which
keeps it between 0 and τ. Where failures are known only by an interval, its lower end has them all at their interval's
start, and its upper end has them all at the end.
"""

import numpy as np
from scipy.special import expit, logit, ndtri

from expgof.core.arrays import FloatArray
from expgof.models.nonparametric import Bounded, SurvivalCurve


def _end(curve: SurvivalCurve, drops_at: FloatArray, age: float, z: float) -> float:
    """The area with the drops at these ages, moved by z standard errors."""
    span = age - curve.origin
    after = np.cumsum((curve.after * np.diff(np.r_[drops_at.clip(max=age), age]))[::-1])[::-1]
    share = float(np.clip((min(drops_at[0], age) - curve.origin + after[0]) / span, 1e-12, 1 - 1e-12))
    variances = np.nan_to_num(np.diff(curve.variance, prepend=0), posinf=0).clip(0)
    error = np.sqrt(after**2 @ variances) / span
    return span * float(expit(logit(share) + z * error / (share * (1 - share))))


@np.errstate(invalid="ignore")
def restricted_mean(curve: SurvivalCurve, age: float, alpha: float) -> Bounded:
    """Counted from the curve's origin. The curve has at least one drop."""
    z, (earliest, latest) = float(ndtri(1 - alpha / 2)), curve.spans
    value = _end(curve, (curve.starts + curve.ends) / 2, age, 0)
    return Bounded(value, _end(curve, earliest, age, -z), _end(curve, latest, age, z))
