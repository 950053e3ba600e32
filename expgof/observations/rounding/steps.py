"""Finding the step that values were rounded to. Nothing here depends on the unit.

The step is the greatest common divisor of the gaps between the sorted values, to within some error. That error is
either the noise of floating point, or the blur of a second rounding, as when whole minutes are written as hours to
three decimals. The limits below were set by judgement, so that unrounded values hardly ever show a step.
"""

import numpy as np

from expgof.core.arrays import FloatArray

BLUR = 0.15
"""In steps: how far from a whole number of them a gap may be. More would find steps that were rounded again more
coarsely, and would need more values to tell them from chance. Set by judgement. Whole hours written as days to two
decimals would be found if it were doubled (study ``data_constants``). Among lives, ``conversions`` finds them."""
_BY_CHANCE = 1e-7
"""A blurred step is believed if unrounded values would line up so well less often than this."""
_FEW = 12
"""Fewer values can share a remainder by chance: 3, 13 and 23 are no sign of a step of 10."""
_MOST_PARTS = 1000
"""The shortest gap is at most this many steps. A finer step than that is far too fine to matter."""
_ABOVE_NOISE = 100
"""A step is at least this many times the noise, or any values would seem to be multiples of it."""
_PROBES = 12
"""Gaps on which a candidate is tried before it is tried on all. This only saves time."""
_MOST_FIGURES = 5
_EPS = float(np.finfo(float).eps)


def _refined(gaps: FloatArray, step: float, tolerance: float) -> float | None:
    """The step made more exact, if every one of the sorted gaps is within the tolerance of a multiple of it.

    A rough step would miscount the steps in a long gap. So it is fitted by least squares, Σ gk / Σ k² for gaps g of k
    steps, to the short gaps first, and then to ever longer ones.
    """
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


def _divides(parts: FloatArray, ratios: FloatArray, noise: float) -> FloatArray:
    """Those numbers of parts k for which a k-th of the shortest gap divides some others, given as ratios r to it.

    Both gaps are off by up to the noise, in shortest gaps, so kr is off by up to k(1 + r) times that.
    """
    multiples, slack = parts[:, None] * ratios, parts[:, None] * (1 + ratios) * noise
    return parts[(np.abs(multiples - np.rint(multiples)) <= slack).all(axis=1)]


def _exact_step(gaps: FloatArray, noise: float) -> float | None:
    """The step divides the shortest gap, so that gap is tried whole, in halves, in thirds and so on."""
    shortest = gaps[0]
    parts = np.arange(1, min(_MOST_PARTS, shortest / (_ABOVE_NOISE * noise)) + 1)
    among_the_shorter = np.linspace(0, len(gaps) // 2 + 2, _PROBES).astype(int).clip(max=len(gaps) - 1)
    probes = gaps[among_the_shorter] / shortest
    parts = _divides(parts, probes[-1:], noise / shortest)  # one probe rules nearly all of them out
    for part in _divides(parts, probes, noise / shortest)[:3]:
        if shortest / part > _ABOVE_NOISE * noise and (step := _refined(gaps, shortest / part, 4 * noise)):
            return step
    return None


def _blurred_step(gaps: FloatArray) -> float | None:
    """The shortest gaps are taken to be one step each.

    An unrounded gap lies within w steps of a multiple with chance 2w. One of the m gaps is spent on fitting the step,
    so all do with chance (2w)^(m − 1). That takes the gaps as independent, so it is too small where they repeat.
    """
    rough = float(gaps[: np.searchsorted(gaps, 1.5 * gaps[0])].mean())
    step = _refined(gaps, rough, BLUR * rough)
    if step is None:
        return None
    worst = np.abs(gaps / step - np.rint(gaps / step)).max()
    return step if (2 * worst) ** (len(gaps) - 1) < _BY_CHANCE else None


def find_step(ordered: FloatArray, *, from_zero: bool = True, blurred: bool = True) -> float | None:
    """The largest step that divides every difference between the sorted values, if there is one.

    With ``from_zero`` they are lives, and a few of them must be multiples of the step themselves. Without, they are
    the times of events, whose zero means nothing. Without ``blurred``, it is the step that they were written to.
    """
    if from_zero and len(ordered) < _FEW:
        ordered = np.r_[0, ordered]
    span = float(ordered[-1] - ordered[0])
    if span <= 0:
        return None
    # A typical life or gap. It comes from the upper quartile, so that a huge outlier does not make the rest look tied.
    typical = float(ordered[3 * len(ordered) // 4] - ordered[0]) / (1 if from_zero else len(ordered))
    noises = (1e-9 * typical + 4 * _EPS * np.abs(ordered[1:])) / span
    gaps = np.diff(ordered) / span
    gaps = np.sort(gaps[gaps > noises])
    if len(gaps) == 0:
        return None
    step = _exact_step(gaps, float(noises.max()))
    if blurred and (step is None or step < gaps[0] / 2):  # what was found may be only the step of a second rounding
        step = _blurred_step(gaps) or step
    return None if step is None else float(f"{step * span:.12g}")


def _keep_only(values: FloatArray, figures: int) -> bool:
    digits = values / 10.0 ** (np.floor(np.log10(values) + 1e-9) + 1 - figures)
    return bool((np.abs(digits - np.rint(digits)) < 1e-6).all())


def find_figures(ordered: FloatArray) -> int | None:
    """How many significant figures the sorted values keep, if five or fewer."""
    positive = ordered[np.searchsorted(ordered, 1e-300) :]
    probe = positive[:: len(positive) // 50 + 1]  # which rules most samples out, and saves a pass over all
    if not _keep_only(probe, _MOST_FIGURES):
        return None
    candidates = range(1, _MOST_FIGURES + 1)
    return next((count for count in candidates if _keep_only(probe, count) and _keep_only(positive, count)), None)
