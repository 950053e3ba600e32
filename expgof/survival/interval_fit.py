"""Maximum likelihood for proportional hazards when each event is known only to an interval."""

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.inference.hazards import Fits

_NUDGE = 1e-5


def fit_intervals(
    log_low: FloatArray, log_high: FloatArray, event: BoolArray, design: FloatArray, start: FloatArray, free_shape: bool
) -> Fits:
    """As ``fit_hazards``, for one sample. A censored unit is known to outlive ``log_low``, which is −∞ for time 0."""
    from scipy.optimize import minimize

    started, size = np.isfinite(log_low), len(start) - (not free_shape)
    log_low, log_high = np.where(started, log_low, 0), np.where(event, log_high, 0)

    def hazards(point: FloatArray) -> tuple[FloatArray, FloatArray]:
        level, shape = design @ point[: design.shape[1]], point[-1] if free_shape else 1
        return started * np.exp(level + shape * log_low), np.exp(level + shape * log_high)

    def loss(point: FloatArray) -> tuple[float, FloatArray]:
        """Minus the log-likelihood, and its gradient."""
        low, high = hazards(point)
        within = np.where(event, high - low, np.inf)
        pull = 1 / np.expm1(within)
        slopes = low * (1 + pull), high * pull
        value = float(np.sum(low - np.log(-np.expm1(-within))))
        gradient = np.r_[(slopes[0] - slopes[1]) @ design, slopes[0] @ log_low - slopes[1] @ log_high][:size]
        return (value, gradient) if np.isfinite([value, *gradient]).all() else (1e300, np.zeros(size))

    def curvature(point: FloatArray) -> FloatArray:
        rows = floats([loss(point + nudge)[1] - loss(point - nudge)[1] for nudge in _NUDGE * np.eye(size)])
        return floats((rows + rows.T) / (4 * _NUDGE))

    with np.errstate(all="ignore"):
        point = minimize(loss, start[:size], jac=True, hess=curvature, method="trust-exact", options={"gtol": 1e-6}).x
        (value, gradient), information = loss(point), curvature(point)
        # Along a ridge, or on the way to infinity, the likelihood is flat in some direction.
        firm = np.linalg.eigvalsh(information)[0] > 1e-3 and gradient @ np.linalg.solve(information, gradient) < 1e-6
        reached = hazards(point)[0]
    shape = floats([point[-1] if free_shape else 1])
    return Fits(
        point[None, : design.shape[1]], shape, reached[None], floats([-value]), information[None], np.array([firm])
    )
