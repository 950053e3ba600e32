"""The exponential fit, which always exists: its mean may be infinite or 0, and then only one bound says anything."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, gammaincinv, xlogy

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.models.families import FAMILIES
from expgof.models.likelihood import Curves, Fit, Problem, fit, shared_problem
from expgof.observations.lifetimes import Observations

_EXPONENTIAL = FAMILIES["exponential"]
_FAR = 25.0  # a log hazard at the pivot that stands for an infinite one


def _curves(problem: Problem, levels: FloatArray) -> Curves:
    return Curves(_EXPONENTIAL, problem.log_pivot, levels, np.ones_like(levels))


@dataclass(frozen=True, eq=False, kw_only=True)
class _Counted(Fit):
    """Failures in a known time on test have the chi-square interval."""

    exposure: float
    """In pivots."""
    open_ended: bool
    """The test did not end on a failure, so the upper rate allows for one more."""

    @np.errstate(divide="ignore")
    def _contour(self, alpha: float) -> tuple[Curves, BoolArray]:
        d = self.problem.events
        expected = floats([gammaincinv(d, alpha / 2) if d else 0, gammaincinv(d + self.open_ended, 1 - alpha / 2)])
        return _curves(self.problem, np.log(expected / self.exposure)), np.zeros(2, bool)


def _log_likelihood(problem: Problem, level: float) -> float:
    with np.errstate(all="ignore"):
        value = problem.likelihood.value(_EXPONENTIAL, floats([[level, 1]]))[0]
    return float(value - problem.likelihood.exact[0] * problem.log_pivot)


class _Endless(Fit):
    """The likelihood is highest at a rate of 0 or of infinity."""

    def _contour(self, alpha: float) -> tuple[Curves, BoolArray]:
        inside = math.copysign(_FAR, self.curves.level)
        outside, least = -inside, self.log_likelihood - chdtri(1, alpha) / 2
        for _ in range(40):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if _log_likelihood(self.problem, middle) > least else (inside, middle)
        return _curves(self.problem, floats([self.curves.level, inside])), np.zeros(2, bool)


def time_on_test(rows: Observations) -> float:
    """A unit that failed between two looks counts up to the first of them."""
    return float(np.einsum("i,i", rows.counts, rows.lower - rows.entry))


def fit_exponential(rows: Observations) -> Fit:
    if not rows.last_age:
        raise DataError.of("nothing_to_fit", model="exponential", events=rows.events)
    problem, d = shared_problem(rows), rows.events
    if not (rows.has_intervals or rows.has_cutoff) and (exposure := time_on_test(rows)):
        outlasts = rows.lower.max(initial=0, where=~rows.failed) > rows.lower.max(initial=0, where=rows.failed)
        pivots = math.exp(math.log(exposure) - problem.log_pivot)
        curves = _curves(problem, floats(math.log(d / pivots) if d else -math.inf))
        peak, variance = float(xlogy(d, d / exposure)) - d, floats([[1 / d if d else math.inf]])
        return _Counted(curves, peak, variance, problem, exposure=pivots, open_ended=bool(outlasts) or d < MIN_VALUES)
    try:
        return fit(rows, "exponential")
    except DataError:
        peak, level = max((_log_likelihood(problem, level), level) for level in (-_FAR, _FAR))
        return _Endless(_curves(problem, floats(level * math.inf)), peak, floats([[math.inf]]), problem)


def demonstration(rows: Observations, alpha: float = 0.05, unit: str | None = None) -> Note | None:
    """What a test with few failures or none shows: the mean is at least 2T / χ²(1 − α; 2d + 2), if lives are
    exponential. None where there is no time on test T, as with a cutoff."""
    if rows.has_cutoff or not (time := time_on_test(rows)):
        return None
    bound = time / float(gammaincinv(rows.events + 1, 1 - alpha))
    return Note("demonstration_bound", bound=bound, time=time, events=rows.events, level=1 - alpha, unit=unit)
