"""The scale that values were rounded on, and the interval that each value stands for.

The points of a scale are the values that can be written: offset + k × step. A value x on it stands for
(x − b × step, x + (1 − b) × step], where b is ½ for the nearest point, 0 for rounding down and 1 for rounding up.
"""

import math
from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.errors import DataError
from expgof.observations.rounding.steps import BLUR, find_figures, find_step

BELOW = {"nearest": 0.5, "down": 0.0, "up": 1.0}
"""b: how much of a step lies below the recorded value."""
_ON_A_POINT = BLUR + 0.01
"""In steps: how near a value must be. It is a little over what the search for the step lets through."""
_SNAPPED = 0.05
"""In steps. An offset this near to 0 or ½ is that, and the rest is blur."""
_SHOWING_FIGURES = 20
"""Significant figures are believed once this many values are large enough to have lost a digit to them. Values kept to
a plain step would all end in a zero with chance 10⁻²⁰. Set by judgement."""


@dataclass(frozen=True)
class Scale:
    """Values kept to a step, to a number of significant figures, or to whichever is the coarser."""

    step: float
    rounding: str = "nearest"
    offset: float = 0
    """Where the points of the scale start, as with the midpoints of classes."""
    figures: int | None = None

    def step_at(self, values: FloatArray) -> FloatArray:
        if self.figures is None:
            return np.full_like(values, self.step)
        decade = np.floor(np.log10(np.maximum(values, 1e-300)) + 1e-9)
        return floats(np.maximum(10.0 ** (decade + 1 - self.figures), self.step))

    def has_point_at(self, values: FloatArray) -> BoolArray:
        position = (values - self.offset) / self.step_at(values)
        return np.asarray(np.abs(position - np.rint(position)) < _ON_A_POINT)

    def intervals(self, values: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The lower and upper edges. A value between two points gets the interval that holds it."""
        step, below = self.step_at(values), BELOW[self.rounding]
        position = (values - self.offset) / step
        points = self.offset + step * np.where(self.has_point_at(values), np.rint(position), np.floor(position + below))
        # With two figures, 100 stands for 99.5 to 105: the step just below a point may be finer than that above it.
        low = points - below * self.step_at(points * (1 - 1e-7))
        high = points + (1 - below) * self.step_at(points)
        return np.where(low < 1e-9 * step, 0, low), high

    def edge_from(self, age: float) -> float:
        """The first edge of an interval at or above the age."""
        step = float(self.step_at(floats(age)))
        start = self.offset - BELOW[self.rounding] * step
        return 0.0 if age == 0 else start + step * math.ceil((age - start) / step - 1e-9)


def _scale_through(value: float, step: float, rounding: str) -> Scale:
    """The one with this step that has a point at the value."""
    remainder = value / step - math.floor(value / step + _SNAPPED)
    share = next((simple for simple in (0, 0.5) if abs(remainder - simple) < _SNAPPED), remainder)
    return Scale(step, rounding, float(share * step))


def find_scale(ordered: FloatArray, rounding: str) -> Scale | None:
    """The scale that the sorted values lie on."""
    step, figures = find_step(ordered), find_figures(ordered)
    if figures is not None and len(ordered) >= _SHOWING_FIGURES and ordered[-1] > 0:
        scale = Scale(step or 0, rounding, figures=figures)
        if np.count_nonzero(scale.step_at(ordered) > 2 * scale.step) >= _SHOWING_FIGURES:
            finest = step or float(scale.step_at(ordered[ordered > 0][:1])[0])
            return Scale(finest, rounding, figures=figures)
    return None if step is None else _scale_through(ordered[0], step, rounding)


def check_step(ordered: FloatArray, step: float) -> None:
    """Refuse a stated step that the sorted values contradict."""
    if step < 1e-15 * np.abs(ordered[[0, -1]]).max():
        raise DataError.of("step_too_fine", "resolution", step=step)
    multiples = (ordered - ordered[0]) / step
    if (off := np.abs(multiples - np.rint(multiples)) > BLUR).any():
        raise DataError.of("off_step", "resolution", step=step, first=ordered[0], other=ordered[off][0])


def stated_scale(ordered: FloatArray, step: float, rounding: str) -> Scale:
    check_step(ordered, step)
    return _scale_through(ordered[0], step, rounding)
