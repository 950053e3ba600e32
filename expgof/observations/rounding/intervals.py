"""From rounded rows to observations: an interval for each failure, and an age for each entry, cutoff and censoring."""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.censoring import censored_within_steps, ended_by_study, has_rounded_censoring
from expgof.observations.rounding.scales import BELOW, Scale


def _entry_ages(recorded: Observations, scale: Scale) -> FloatArray:
    """Ages at entry that were rounded like the rest stand for the middle of their step.

    A unit that entered at 60 completed years was on average 60½. Counting from 60 would credit it with half a year in
    which it could not have been seen to fail. An entry at 0 is a new unit, and one age for all is a rule of the study.
    """
    late = recorded.entry[recorded.entry > 0]
    if not len(late) or np.ptp(late) == 0 or not scale.has_point_at(late).all():
        return recorded.entry
    if scale.rounding == "up" and not (recorded.upper == recorded.entry).any():
        return recorded.entry  # were they rounded up, some unit would fail in the step that it entered
    to_middle = (0.5 - BELOW[scale.rounding]) * scale.step_at(recorded.entry)
    return floats(np.where(recorded.entry > 0, recorded.entry + to_middle, 0))


def _cutoffs(recorded: Observations, scale: Scale, low: FloatArray) -> FloatArray:
    """A failure whose interval starts at the cutoff shows that the cutoff is the last value that could be written, and
    not the last age. The whole of that step could then be recorded."""
    if not (low >= recorded.cutoff).any():
        return recorded.cutoff
    return np.where(scale.has_point_at(recorded.cutoff), recorded.cutoff + scale.step, recorded.cutoff)


def as_intervals(recorded: Observations, scale: Scale, *, exact_ages: bool) -> tuple[Observations, int]:
    """The rows as rounded on this scale, and how many failures had to be counted as censored.

    With ``exact_ages``, only the failures were rounded, and not the ages at entry or at censoring.
    """
    low, high = scale.intervals(recorded.lower)
    lives = replace(recorded, rounding=scale)
    if recorded.has_entry and not exact_ages:
        lives = replace(lives, entry=_entry_ages(recorded, scale))
    if recorded.has_cutoff:
        lives = replace(lives, cutoff=_cutoffs(recorded, scale, low))
    lives = lives.bracketed(low, high)
    if not exact_ages and has_rounded_censoring(recorded, scale):
        return censored_within_steps(lives, low, high)
    return ended_by_study(replace(lives, lower=np.maximum(lives.lower, lives.entry))), 0
