"""Maximum likelihood by Newton's method, on many samples at once.

Each step is I⁻¹U, for the score U and the information I. A step that lowers the likelihood is cut to a third and
tried again, and a sample leaves the loop once it has converged.
"""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, dot, floats
from expgof.models.likelihood import Likelihood
from expgof.models.model import LifetimeModel

_ITERATIONS = 100
"""The usual models need about five. A sample that takes this many is heading for a boundary, and is reported so."""
_FLAT = 1e-4
"""Information below this, in some direction, means a standard error above 100 on a log scale. That is a ridge or the
way to infinity, and no estimate."""
_NO_GAIN = 1e-10
"""In log-likelihood: about the rounding error of its sum."""


@dataclass(frozen=True, eq=False)
class Maxima:
    """One row a sample."""

    points: FloatArray
    log_likelihood: FloatArray
    information: FloatArray
    converged: BoolArray


def _is_concave(information: FloatArray, checked: int) -> BoolArray:
    """Sylvester's criterion, on the last so many coordinates."""
    concave = (np.einsum("ijj->ij", information) > 0).all(axis=1)
    for size in range(2, checked + 1):
        concave &= np.linalg.det(information[:, -size:, -size:]) > 0
    return np.asarray(concave)


def _newton_step(score: FloatArray, information: FloatArray, checked: int) -> FloatArray:
    """Where the log-likelihood is not concave, as under truncation, Newton's step could lead downhill. There each
    eigenvalue of the information is replaced by its absolute value, which turns the step uphill."""
    information = information + np.eye(score.shape[1]) * (1e-13 * np.abs(information[:, :1, :1]) + 1e-200)
    step = np.linalg.solve(information, score[..., None])[..., 0]
    if (astray := ~_is_concave(information, checked)).any():
        values, axes = np.linalg.eigh(information[astray])
        along_axes = np.einsum("ijk,ij->ik", axes, score[astray]) / np.maximum(np.abs(values), 1e-9)
        step[astray] = np.einsum("ijk,ik->ij", axes, along_axes)
    return floats(step)


@np.errstate(all="ignore")
def maximise(
    likelihood: Likelihood, model: LifetimeModel, start: FloatArray, tolerance: float = 1e-6, limit: int = _ITERATIONS
) -> Maxima:
    """``start`` has one row a sample. The last step is under ``tolerance``, so the error is about its square."""
    samples, size = start.shape
    checked = min(size, 2) if likelihood.has_covariates else size  # every minor of a long regression would be slow
    points, steps = start.copy(), np.zeros((samples, size))
    best, converged = np.full(samples, -np.inf), np.zeros(samples, bool)
    best_information = np.zeros((samples, size, size))
    active = np.arange(samples)
    for _ in range(limit):
        trial = model.moved(points[active], steps[active])
        value, score, information = model.derivatives(likelihood, trial)
        # Near the top, rounding alone can lower the value a little.
        accepted = (value >= best[active] - 1e-11 * np.abs(value) - 1e-9) & np.isfinite(value + information.sum((1, 2)))

        steps[active[~accepted]] /= 3
        going = np.abs(steps[active]).max(axis=1) > 1e-12

        moved, trial, score, information = active[accepted], trial[accepted], score[accepted], information[accepted]
        points[moved], best[moved], best_information[moved] = trial, value[accepted], information
        step = _newton_step(score, information, checked)
        length, gain = np.abs(step).max(axis=1), dot(score, step) / 2
        settled = (length < tolerance) | ((length < 1e-3) & (gain < _NO_GAIN))
        converged[moved] = settled
        best[moved[settled]] += gain[settled]  # the last step is taken without being evaluated
        going[accepted] = ~settled & (gain > _NO_GAIN)
        steps[moved] = step / np.maximum(model.overreach(trial, step), 1)[:, None]

        if not going.any():
            break
        if not going.all():
            active, likelihood = active[going], likelihood.of_samples(going)
    converged[converged] = np.linalg.eigvalsh(best_information[converged])[:, 0] > _FLAT
    return Maxima(model.moved(points, steps), best, best_information, converged)
