"""The scale that values were rounded on, and the interval that each value stands for.

The points of a scale are the values that can be written: offset + k × step. A value x on it stands for
(x − b × step, x + (1 − b) × step], where b is ½ for the nearest point, 0 for rounding down and 1 for rounding up.
"""

import math
from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.errors import DataError
from expgof.observations.rounding.conversions import find_converted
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
    blur: float = 0
    """In steps: how far a second rounding has moved values from their points."""

    def step_at(self, values: FloatArray) -> FloatArray:
        if self.figures is None:
            return np.full_like(values, self.step)
        decade = np.floor(np.log10(np.maximum(values, 1e-300)) + 1e-9)
        return floats(np.maximum(10.0 ** (decade + 1 - self.figures), self.step))

    def has_point_at(self, values: FloatArray) -> BoolArray:
        position = (values - self.offset) / self.step_at(values)
        return np.asarray(np.abs(position - np.rint(position)) < _ON_A_POINT + self.blur)

    def intervals(self, values: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The lower and upper edges. A value between two points gets the interval that holds it."""
        step, below = self.step_at(values), BELOW[self.rounding]
        position = (values - self.offset) / step
        points = self.offset + step * np.where(self.has_point_at(values), np.rint(position), np.floor(position + below))
        # With two figures, 100 stands for 99.5 to 105: the step just below a point may be finer than that above it.
        low = points - below * self.step_at(points * (1 - 1e-7))
        high = points + (1 - below) * self.step_at(points)
        return np.where(low < 1e-9 * step, 0, low), high

    def start_of_step(self, ages: FloatArray) -> FloatArray:
        """The last edge of an interval at or below each true age."""
        step = self.step_at(ages)
        point = self.offset + step * np.floor((ages - self.offset) / step + BELOW[self.rounding])
        return self.intervals(point)[0]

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


def _of_figures(ordered: FloatArray, step: float | None, rounding: str) -> Scale | None:
    figures = find_figures(ordered)
    if figures is None or len(ordered) < _SHOWING_FIGURES or ordered[-1] <= 0:
        return None
    scale = Scale(step or 0, rounding, figures=figures)
    showing = ordered[scale.step_at(ordered) > 2 * scale.step]
    if len(showing) < _SHOWING_FIGURES or showing[0] == showing[-1]:  # a last value of 1,000 shows nothing
        return None
    return Scale(step or float(scale.step_at(ordered[ordered > 0][:1])[0]), rounding, figures=figures)


def find_scale(ordered: FloatArray, rounding: str) -> Scale | None:
    """The scale that the sorted values lie on."""
    written = find_step(ordered, blurred=False)
    figures, converted = _of_figures(ordered, written, rounding), find_converted(ordered, written)
    # Significant figures leave the larger values on a coarser step, which is no conversion.
    upper_quartile = ordered[3 * len(ordered) // 4 :][:1]
    if converted and not (figures and converted.step < 1.1 * figures.step_at(upper_quartile)[0]):
        return Scale(converted.step, rounding, converted.offset, blur=converted.blur)
    if figures:
        return figures
    step = find_step(ordered)
    return None if step is None else _scale_through(ordered[0], step, rounding)


def check_step(ordered: FloatArray, step: float) -> None:
    """Refuse a stated step that the sorted values contradict."""
    if step < 1e-15 * np.abs(ordered[[0, -1]]).max():
        raise DataError.of("step_too_fine", "resolution", step=step)
    multiples = (ordered - ordered[0]) / step
    if (off := np.abs(multiples - np.rint(multiples)) > BLUR).any():
        raise DataError.of("off_step", "resolution", step=step, first=ordered[0], other=ordered[off][0])


def stated_scale(ordered: FloatArray, step: float, rounding: str) -> Scale:
    """The values may have been rounded again, to a finer step."""
    written = find_step(ordered, blurred=False) or step
    blur = float(np.abs(ordered / step - np.rint(ordered / step)).max())
    if _SNAPPED < blur <= 0.501 * written / step < 0.45:
        return Scale(step, rounding, blur=blur)
    check_step(ordered, step)
    return _scale_through(ordered[0], step, rounding)
