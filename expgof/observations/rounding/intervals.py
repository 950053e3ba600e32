"""From rounded rows to observations: an interval for each failure, and an age for each entry, cutoff and censoring."""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.censoring import censored_within_steps, ended_by_study, has_rounded_censoring
from expgof.observations.rounding.entry import has_rounded_entry, middle_of_step
from expgof.observations.rounding.follow_up import cut_at, last_whole_ages
from expgof.observations.rounding.scales import Scale


def _cutoffs(recorded: Observations, scale: Scale, low: FloatArray) -> FloatArray:
    """A failure whose interval starts at the cutoff shows that the cutoff is the last value that could be written, and
    not the last age. The whole of that step could then be recorded."""
    if not (low >= recorded.cutoff).any():
        return recorded.cutoff
    return np.where(scale.has_point_at(recorded.cutoff), recorded.cutoff + scale.step, recorded.cutoff)


def as_intervals(
    recorded: Observations, scale: Scale, *, exact_ages: bool, entry: FloatArray | None = None, may_cut: bool = True
) -> tuple[Observations, int]:
    """The rows as rounded on this scale, and how many failures had to be counted as censored.

    With ``exact_ages``, only the failures were rounded, and not the ages at entry or at censoring. ``entry`` gives the
    ages to count from, if they have been settled. ``may_cut`` lets a fixed follow-up be cut to whole steps.
    """
    low, high = scale.intervals(recorded.lower)
    if entry is None:
        rounded = recorded.has_entry and not exact_ages and has_rounded_entry(recorded, scale)
        entry = middle_of_step(recorded, scale) if rounded else recorded.entry
    lives = replace(recorded, rounding=scale, entry=entry)
    if recorded.has_cutoff:
        lives = replace(lives, cutoff=_cutoffs(recorded, scale, low))
    lives = lives.bracketed(low, high)
    if exact_ages or not has_rounded_censoring(recorded, scale):
        return ended_by_study(replace(lives, lower=np.maximum(lives.lower, lives.entry))), 0
    if may_cut and (ages := last_whole_ages(recorded, scale)) is not None:
        return cut_at(lives, ages)
    return censored_within_steps(lives, low, high)
