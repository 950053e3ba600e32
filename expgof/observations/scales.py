"""What a rounded value stands for: an interval."""

import math
from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.errors import DataError
from expgof.observations.steps import find_figures, find_step

BELOW = {"nearest": 0.5, "down": 0.0, "up": 1.0}
"""How much of a step lies below the recorded value."""


@dataclass(frozen=True)
class Scale:
    """Values kept to a step, to a number of significant figures, or to whichever is the coarser."""

    step: float
    rounding: str = "nearest"
    offset: float = 0
    """Where the marks of the scale start, as with the midpoints of classes."""
    figures: int | None = None

    def step_at(self, values: FloatArray) -> FloatArray:
        if self.figures is None:
            return np.full_like(values, self.step)
        decade = np.floor(np.log10(np.maximum(values, 1e-300)) + 1e-9)
        return floats(np.maximum(10.0 ** (decade + 1 - self.figures), self.step))

    def on_marks(self, values: FloatArray) -> BoolArray:
        position = (values - self.offset) / self.step_at(values)
        return np.asarray(np.abs(position - np.rint(position)) < 0.16)

    def intervals(self, values: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The lower and upper edges. A value between two marks gets the interval that holds it."""
        above, below = self.step_at(values), BELOW[self.rounding]
        position = (values - self.offset) / above
        marks = self.offset + above * np.where(self.on_marks(values), np.rint(position), np.floor(position + below))
        low = marks - below * self.step_at(marks * (1 - 1e-7))
        return np.where(low < 1e-9 * above, 0, low), marks + (1 - below) * self.step_at(marks)

    def edge_from(self, age: float) -> float:
        """The first edge of an interval at or above the age."""
        step = float(self.step_at(floats(age)))
        start = self.offset - BELOW[self.rounding] * step
        return 0.0 if age == 0 else start + step * math.ceil((age - start) / step - 1e-9)


def _through(ordered: FloatArray, step: float, rounding: str) -> Scale:
    remainder = ordered[0] / step - math.floor(ordered[0] / step + 0.05)
    share = 0 if abs(remainder) < 0.05 else 0.5 if abs(remainder - 0.5) < 0.05 else remainder
    return Scale(step, rounding, float(share * step))


def find_scale(seen: FloatArray, rounding: str) -> Scale | None:
    """The scale that the sorted values lie on."""
    step, figures = find_step(seen), find_figures(seen)
    if figures is not None and len(seen) >= 20 and seen[-1] > 0:
        scale = Scale(step or 0, rounding, figures=figures)
        if np.count_nonzero(scale.step_at(seen) > 2 * scale.step) >= 20:
            return scale if step else Scale(float(scale.step_at(seen[seen > 0][:1])[0]), rounding, figures=figures)
    return None if step is None else _through(seen, step, rounding)


def check_step(ordered: FloatArray, step: float) -> None:
    if step < 1e-15 * np.abs(ordered[[0, -1]]).max():
        raise DataError.of("step_too_fine", "resolution", step=step)
    multiples = (ordered - ordered[0]) / step
    if (off := np.abs(multiples - np.rint(multiples)) > 0.15).any():
        raise DataError.of("off_step", "resolution", step=step, first=ordered[0], other=ordered[off][0])


def stated_scale(ordered: FloatArray, step: float, rounding: str) -> Scale:
    check_step(ordered, step)
    return _through(ordered, step, rounding)
