"""Maximum likelihood for Weibull proportional hazards, on many samples at once.

The log cumulative hazard is a·log t + x′θ, where x starts with 1. The likelihood is concave in (θ, a).
"""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, dot, floats, total

_ITERATIONS = 60


@dataclass(frozen=True, eq=False)
class Fits:
    """One row a sample."""

    theta: FloatArray
    shape: FloatArray
    residuals: FloatArray
    """The cumulative hazard at each time."""
    log_likelihood: FloatArray
    """Of the log times."""
    information: FloatArray
    """For θ, and then a if it is free."""
    converged: BoolArray


def fit_hazards(
    log_times: FloatArray, event: FloatArray, design: FloatArray, start: FloatArray, *, free_shape: bool = True
) -> Fits:
    """Newton's method with step halving. ``event`` holds 0 and 1, and ``start`` is (θ, a)."""
    rows, p = len(log_times), design.shape[1]
    size = p + free_shape
    upper = np.triu_indices(p)
    products = design[:, upper[0]] * design[:, upper[1]]
    events = total(event)
    observed = np.c_[event @ design, dot(event, log_times)]
    estimate = np.tile(floats(start), (rows, 1))
    best, step = np.full(rows, -np.inf), np.zeros((rows, p + 1))
    information = np.zeros((rows, p + 1, p + 1))
    settled = np.zeros(rows, bool)
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            shape = estimate[:, p]
            hazard = np.exp(estimate[:, :p] @ design.T + shape[:, None] * log_times)
            likelihood = dot(observed, estimate) + events * np.log(shape) - total(hazard)
            better = likelihood >= best - 1e-9 * np.abs(best)
            weighted = hazard * log_times
            information[:, upper[0], upper[1]] = information[:, upper[1], upper[0]] = hazard @ products
            information[:, p, :p] = information[:, :p, p] = weighted @ design
            information[:, p, p] = dot(weighted, log_times) + events / shape**2
            if settled.all():
                break
            score = observed - information[:, 0]
            score[:, p] += events / shape
            usable = better & np.isfinite(information).all(axis=(1, 2))
            system = information[usable, :size, :size]
            system += np.eye(size) * (1e-13 * system[:, :1, :1] + 1e-300)
            step[~usable] /= 2
            estimate[~usable] -= step[~usable]
            step[usable, :size] = np.linalg.solve(system, score[usable, :size, None])[..., 0]
            estimate[usable] += step[usable]
            best[usable] = likelihood[usable]
            settled = usable & (np.abs(step).max(axis=1) < 1e-5 * np.maximum(1, shape))
    return Fits(estimate[:, :p], estimate[:, p], hazard, likelihood, information[:, :size, :size], settled)


@dataclass(frozen=True)
class Weibull:
    shape: float
    scale: float
    log_shape_error: float
    log_likelihood: float


def fit_weibull(times: FloatArray, event: BoolArray) -> Weibull | None:
    """None if the likelihood has no maximum. The times are positive."""
    logs = np.log(times)
    centre, spread = float(logs.max()), float(logs.std())
    scaled = (logs - centre) / spread
    intercept = np.log(event.sum() / np.exp(1.2 * scaled).sum())
    fit = fit_hazards(scaled[None], floats(event)[None], np.ones((len(times), 1)), floats([intercept, 1.2]))
    if not fit.converged[0]:
        return None
    shape = float(fit.shape[0])
    return Weibull(
        shape / spread,
        float(np.exp(min(centre - spread * fit.theta[0, 0] / shape, 700))),
        float(np.sqrt(np.linalg.inv(fit.information[0])[1, 1])) / shape,
        float(fit.log_likelihood[0] - logs[event].sum() - event.sum() * np.log(spread)),
    )
