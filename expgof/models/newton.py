"""Newton's method with step halving, on many samples at once."""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, dot, floats
from expgof.models.families import Family
from expgof.models.terms import Likelihood

_ITERATIONS = 100
_FLAT = 1e-4  # information below this in some direction is a ridge, or the way to infinity


@dataclass(frozen=True, eq=False)
class Maxima:
    """One row a sample."""

    points: FloatArray
    """θ, and then the shape."""
    log_likelihood: FloatArray
    information: FloatArray
    """For θ, and then the log of the shape if there is one."""
    converged: BoolArray


def _direction(score: FloatArray, information: FloatArray) -> FloatArray:
    """Newton's step, turned uphill where the likelihood is not concave, as it need not be under truncation."""
    information = information + np.eye(score.shape[1]) * (1e-13 * np.abs(information[:, :1, :1]) + 1e-200)
    step = np.linalg.solve(information, score[..., None])[..., 0]
    if (astray := (information[:, 0, 0] <= 0) | (np.linalg.det(information[:, -2:, -2:]) <= 0)).any():
        values, axes = np.linalg.eigh(information[astray])
        along = np.einsum("ijk,ij->ik", axes, score[astray]) / np.maximum(np.abs(values), 1e-9)
        step[astray] = np.einsum("ijk,ik->ij", axes, along)
    return floats(step)


def _moved(family: Family, points: FloatArray, step: FloatArray) -> FloatArray:
    moved = points.copy()
    moved[:, :-1] += step[:, : points.shape[1] - 1]
    if family.shape_is != "absent":
        moved[:, -1] *= 1 + step[:, -1] if family.shape_is == "power" else np.exp(step[:, -1])
    return moved


@np.errstate(all="ignore")
def maximise(likelihood: Likelihood, family: Family, start: FloatArray, tolerance: float = 1e-6) -> Maxima:
    """``start`` has one row a sample. The last step is under ``tolerance``, so the error is about its square."""
    rows, size = len(start), start.shape[1] + family.size - 2
    points, best, converged = start.copy(), np.full(rows, -np.inf), np.zeros(rows, bool)
    steps, curvature = np.zeros((rows, size)), np.zeros((rows, size, size))
    active = np.arange(rows)
    for _ in range(_ITERATIONS):
        trial = _moved(family, points[active], steps[active])
        value, score, information = likelihood.expand(family, trial)
        better = (value >= best[active] - 1e-11 * np.abs(value) - 1e-9) & np.isfinite(value + information.sum((1, 2)))
        steps[active[~better]] /= 3
        going = np.abs(steps[active]).max(axis=1) > 1e-12
        moved, score = active[better], score[better]
        points[moved], best[moved], curvature[moved] = trial[better], value[better], information[better]
        step = _direction(score, information[better])
        length, gain = np.abs(step).max(axis=1), dot(score, step) / 2
        settled = (length < tolerance) | ((length < 1e-3) & (gain < 1e-10))
        converged[moved] = settled
        best[moved[settled]] += gain[settled]
        going[better] = ~settled & (gain > 1e-10)
        # No step more than halves or triples the shape, nor moves θ by much more than its own size.
        excess = length / (4 + np.abs(trial[better, 0]))
        if family.shape_is != "absent":
            excess = np.maximum(excess, np.maximum(-2 * step[:, -1], step[:, -1] / 2))
        steps[moved] = step / np.maximum(excess, 1)[:, None]
        if not going.any():
            break
        if not going.all():
            active, likelihood = active[going], likelihood.rows(going)
    converged[converged] = np.linalg.eigvalsh(curvature[converged])[:, 0] > _FLAT
    return Maxima(_moved(family, points, steps), best, curvature, converged)
