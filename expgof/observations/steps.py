"""Finding the step that values were rounded to. Nothing here depends on the unit."""

import numpy as np

from expgof.core.arrays import FloatArray

_EPS = float(np.finfo(float).eps)
_FEW = 12


def _refined(gaps: FloatArray, step: float, tolerance: float) -> float | None:
    """The step, made more exact on ever longer gaps, if every one of the sorted gaps is a multiple of it."""
    reach = gaps[0] * 3.5
    while True:
        near = gaps[: np.searchsorted(gaps, reach, side="right")]
        multiples = np.rint(near / step)
        step = float(np.sum(near * multiples) / np.sum(multiples * multiples))
        if np.abs(near - multiples * step).max() > tolerance:
            return None
        if len(near) == len(gaps):
            return step
        reach *= 8


def _exact_step(gaps: FloatArray, noise: float) -> float | None:
    probes = gaps[np.linspace(0, len(gaps) // 2 + 2, 12).astype(int).clip(max=len(gaps) - 1)] / gaps[0]
    parts = np.arange(1, min(1000, gaps[0] / (100 * noise)) + 1)[:, None]
    probe = parts * probes[-1]  # one probe rules nearly all of them out
    parts = parts[np.abs(probe - np.rint(probe)) <= parts * (1 + probes[-1]) * noise / gaps[0]][:, None]
    multiples = parts * probes
    slack = parts * (1 + probes) * noise / gaps[0]
    for part in parts[(np.abs(multiples - np.rint(multiples)) <= slack).all(axis=1), 0][:3]:
        if gaps[0] / part > 100 * noise and (step := _refined(gaps, gaps[0] / part, 4 * noise)):
            return step
    return None


def _blurred_step(gaps: FloatArray) -> float | None:
    """A step blurred by a second rounding, as when whole minutes are written as hours to three decimals."""
    start = float(gaps[: np.searchsorted(gaps, 1.5 * gaps[0])].mean())
    step = _refined(gaps, start, 0.15 * start)
    if step is None:
        return None
    worst = np.abs(gaps / step - np.rint(gaps / step)).max()
    return step if (2 * worst) ** (len(gaps) - 1) < 1e-7 else None  # else chance could have lined them up


def find_step(ordered: FloatArray, *, from_zero: bool = True) -> float | None:
    """The largest step that divides every difference between the sorted values, if there is one.

    A few values can share a remainder by chance, so with ``from_zero`` they must be multiples of the step too.
    """
    if from_zero and len(ordered) < _FEW:
        ordered = np.r_[0, ordered]
    scale = float(ordered[-1] - ordered[0])
    if scale <= 0:
        return None
    typical = float(ordered[3 * len(ordered) // 4] - ordered[0]) / (1 if from_zero else len(ordered))
    noises = (1e-9 * typical + 4 * _EPS * np.abs(ordered[1:])) / scale
    gaps = np.diff(ordered) / scale
    gaps, noise = np.sort(gaps[gaps > noises]), float(noises.max())
    if len(gaps) == 0:
        return None
    step = _exact_step(gaps, noise)
    if step is None or step < gaps[0] / 2:
        step = _blurred_step(gaps) or step
    return None if step is None else float(f"{step * scale:.12g}")


def find_figures(ordered: FloatArray) -> int | None:
    """How many significant figures the sorted values keep, if five or fewer."""
    positive = ordered[np.searchsorted(ordered, 1e-300) :]

    def fits(values: FloatArray, figures: int) -> bool:
        digits = values / 10.0 ** (np.floor(np.log10(values) + 1e-9) + 1 - figures)
        return bool((np.abs(digits - np.rint(digits)) < 1e-6).all())

    probe = positive[:: len(positive) // 50 + 1]
    if not fits(probe, 5):
        return None
    return next((figures for figures in range(1, 6) if fits(probe, figures) and fits(positive, figures)), None)
