"""What a rounded value stands for: an interval."""

import math
from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.display import plural
from expgof.core.errors import DataError
from expgof.observations.steps import find_figures, find_step

_BELOW = {"nearest": 0.5, "down": 0.0, "up": 1.0}


@dataclass(frozen=True)
class Scale:
    """Values kept to a step, to a number of significant figures, or to whichever is the coarser."""

    step: float
    rounding: str = "nearest"
    offset: float = 0
    """Where the marks of the scale start, as with the midpoints of classes."""
    figures: int | None = None

    def __str__(self) -> str:
        if self.figures:
            return f"{self.rounding} to {plural(self.figures, 'significant figure')}".removeprefix("nearest ")
        how = "to the nearest" if self.rounding == "nearest" else f"{self.rounding} to a multiple of"
        return f"{how} {self.step:.6g}"

    def step_at(self, values: FloatArray) -> FloatArray:
        if self.figures is None:
            return np.full_like(values, self.step)
        decade = np.floor(np.log10(np.maximum(values, 1e-300)) + 1e-9)
        return floats(np.maximum(10.0 ** (decade + 1 - self.figures), self.step))

    def intervals(self, values: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The lower and upper edges. A value between two marks gets the interval that holds it."""
        above, below = self.step_at(values), _BELOW[self.rounding]
        position = (values - self.offset) / above
        nearest = np.rint(position)
        marks = self.offset + above * np.where(np.abs(position - nearest) < 0.16, nearest, np.floor(position + below))
        low = marks - below * self.step_at(marks * (1 - 1e-7))
        return np.where(low < 1e-9 * above, 0, low), marks + (1 - below) * self.step_at(marks)

    def edge_from(self, age: float) -> float:
        """The first edge of an interval at or above the age."""
        step = float(self.step_at(floats(age)))
        start = self.offset - _BELOW[self.rounding] * step
        return 0.0 if age == 0 else start + step * math.ceil((age - start) / step - 1e-9)


def _on_marks(ordered: FloatArray, step: float, rounding: str) -> Scale:
    remainder = ordered[0] / step - math.floor(ordered[0] / step + 0.05)
    share = 0 if abs(remainder) < 0.05 else 0.5 if abs(remainder - 0.5) < 0.05 else remainder
    return Scale(step, rounding, float(share * step))


def find_scale(ordered: FloatArray, event: BoolArray, rounding: str) -> Scale | None:
    """The scale that the sorted values lie on. The end of a study is often off it, so the events decide."""
    seen = ordered if event.all() or len(np.unique(ordered[event])) < 3 else ordered[event]
    step, figures = find_step(seen), find_figures(seen)
    if figures is not None and len(seen) >= 20:
        scale = Scale(step or 0, rounding, figures=figures)
        if np.count_nonzero(scale.step_at(seen) > 2 * scale.step) >= 20:
            return scale if step else Scale(float(scale.step_at(seen[seen > 0][:1])[0]), rounding, figures=figures)
    return None if step is None else _on_marks(seen, step, rounding)


def check_step(ordered: FloatArray, step: float) -> None:
    if step < 1e-15 * np.abs(ordered[[0, -1]]).max():
        raise DataError(f"A step of {step:g} is finer than numbers of this size can hold. Drop it.", "resolution")
    multiples = (ordered - ordered[0]) / step
    if (off := np.abs(multiples - np.rint(multiples)) > 0.15).any():
        raise DataError(
            f"The values were not rounded to a step of {step:g}: {ordered[0]:.10g} and {ordered[off][0]:.10g} are not "
            "a whole number of steps apart. Correct the resolution, or leave it to be found.",
            "resolution",
        )


def stated_scale(ordered: FloatArray, event: BoolArray, step: float, rounding: str) -> Scale:
    check_step(ordered[event], step)
    return _on_marks(ordered[event], step, rounding)
