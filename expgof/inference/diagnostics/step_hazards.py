"""The most likely hazard that only rises or only falls, or that turns once, with no family assumed.

It is a step function. Neighbouring cells whose rates d/E are out of order are pooled, until none are. One pass of that
also gives the best fit to every leading run of cells, so a pass from each end gives the best fit for every place of
the turn (Stout 2008).
"""

import math
from typing import NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats

RISING, FALLING = 1, -1


class Step(NamedTuple):
    events: float
    exposure: float
    first: int
    """Its first cell."""
    gain: float
    """Σ d log(d/E), over this step and all before it."""
    steps: int
    """How many those are."""


def _pooled(events: FloatArray, exposure: FloatArray, sign: int) -> tuple[list[Step], list[Step]]:
    """The steps of the best fit; and for each cell, the last step of the best fit to the cells up to it."""
    steps: list[Step] = []
    last_steps = []
    for first, (d, e) in enumerate(zip(events.tolist(), exposure.tolist(), strict=True)):
        while steps and sign * (d * steps[-1].exposure - steps[-1].events * e) <= 0:
            before = steps.pop()
            d, e, first = d + before.events, e + before.exposure, before.first
        gain = (steps[-1].gain if steps else 0) + (d * math.log(d / e) if d else 0)
        steps.append(Step(d, e, first, gain, len(steps) + 1))
        last_steps.append(steps[-1])
    return steps, last_steps


def made_monotone(hazards: FloatArray, exposure: FloatArray, sign: int) -> FloatArray:
    """The nearest rising or falling hazard."""
    steps, _ = _pooled(hazards * exposure, exposure, sign)
    lengths = np.diff([step.first for step in steps], append=len(exposure))
    return floats(np.repeat([step.events / step.exposure for step in steps], lengths))


class StepFit(NamedTuple):
    gain: float
    steps: int
    turn: int | None = None
    """The middle cell of the highest step of a hump, or of the lowest of a bathtub."""


def step_fits(events: FloatArray, exposure: FloatArray, sign: int, step_penalty: float) -> tuple[StepFit, StepFit]:
    """The hazard that goes one way throughout, and the one that starts that way and turns, on two cells or more.

    The turn is put where the gain, less the penalty for each step, is greatest.
    """
    cells = len(events)
    up_to = _pooled(events, exposure, sign)[1]
    back_to = _pooled(events[::-1], exposure[::-1], sign)[1][::-1]  # whose ``first`` counts from the far end

    def score(split: int) -> float:
        before, after = up_to[split - 1], back_to[split]
        return before.gain + after.gain - step_penalty * (before.steps + after.steps)

    split = max(range(1, cells), key=score)
    before, after = up_to[split - 1], back_to[split]
    if sign * (before.events * after.exposure - after.events * before.exposure) > 0:
        first, last = before.first, split - 1
    else:
        first, last = split, cells - 1 - after.first
    monotone = StepFit(up_to[-1].gain, up_to[-1].steps)
    return monotone, StepFit(before.gain + after.gain, before.steps + after.steps, (first + last) // 2)
