"""Ages at entry that were rounded like the rest. Both rules are ours.

**The middle of the step.** A unit that entered at 60 completed years was on average 60½. Counting from 60 would credit
it with half a year in which it could not have been seen to fail.

**The end of the step.** The middle is wrong where entries begin or end within a step, and a large sample shows it. So
there a unit counts only from the end of the step in which it entered, and one that left in that same step is set aside.
Whoever reaches that age is known to be under observation at it, so this is exact however the entries lie. It costs the
failures of about half a step.
"""

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.scales import BELOW, Scale

DEPTH_ERROR, MOST_AT_STAKE = 0.25, 0.5
"""In steps, how far the mean entry may be from the middle; and the most that this may add to a chi-square statistic
before the end of the step is used. More would keep more failures, and reject more true exponentials. Set by judgement;
the study ``data_constants`` measures the second."""
_SAME_EDGE = 1e-9


def has_rounded_entry(recorded: Observations, scale: Scale) -> bool:
    """One number that was given for all units is a rule of the study, and exact."""
    late = recorded.entry[recorded.entry > 0]
    if not len(late) or recorded.entry.strides == (0,) or not scale.has_point_at(late).all():
        return False
    # Were they rounded up, some unit would fail in the step that it entered.
    return scale.rounding != "up" or bool((recorded.upper == recorded.entry).any())


def middle_of_step(recorded: Observations, scale: Scale) -> FloatArray:
    """An entry at 0 is a new unit, and one age for all the others is more likely a rule than a range."""
    late = recorded.entry > 0
    if np.ptp(recorded.entry[late]) == 0:
        return recorded.entry
    low, high = scale.intervals(recorded.entry)
    return floats(np.where(late, (low + high) / 2, 0))


def _at_stake(recorded: Observations, scale: Scale) -> tuple[float, float]:
    """What the unknown depths could add to a chi-square statistic: of the entries at 0, and of the others.

    If m units enter in a step with R at risk and a hazard of h, an error of e steps moves its failures by meh, and
    their variance is Rh. Of the entries at 0, about as many are late as the next step holds for the same width. If
    the entries end in that step, it is no guide, and all may be.
    """
    ages, line = np.unique(scale.intervals(recorded.entry)[1], return_inverse=True)  # the ends of the steps
    entering = np.bincount(line, recorded.counts)
    left = np.bincount(np.searchsorted(ages, scale.intervals(recorded.lower)[1], side="right"), recorded.counts)
    at_risk = np.maximum(np.cumsum(entering - np.r_[left, np.zeros(len(ages))][: len(ages)]), entering)
    widths = scale.step_at(ages)
    if new := bool(recorded.entry.min() == 0 and len(ages) > 1):
        width, next_too = 1 - BELOW[scale.rounding], ages[1] - ages[0] < 1.5 * scale.step
        late = next_too * (entering[0] if len(ages) == 2 else min(entering[0], width * entering[1]))
        entering[0], widths[0] = 2 * late, width * widths[0]  # they count from the start, so the error is doubled
    time = recorded.time_on_test() + recorded.events * scale.step / 2
    stakes = (DEPTH_ERROR * entering) ** 2 * widths * (recorded.events / time) / at_risk
    return float(stakes[0] * new), float(stakes[int(new) :].sum())


def end_of_step(recorded: Observations, scale: Scale) -> FloatArray | None:
    """The ages to count from, or None if the middle of the step will do."""
    of_zeros, of_others = _at_stake(recorded, scale)
    if of_zeros + of_others <= MOST_AT_STAKE:
        return None
    moved = (recorded.entry > 0) | (of_zeros > MOST_AT_STAKE / 2)
    return floats(np.where(moved, scale.intervals(recorded.entry)[1], 0))


def reached(recorded: Observations, scale: Scale, ages: FloatArray) -> BoolArray:
    """Which rows are known to have reached these ages. A censoring time that is not on the scale is exact."""
    exact = ~recorded.failed & ~scale.has_point_at(recorded.lower)
    return np.asarray(np.where(exact, recorded.lower, scale.intervals(recorded.lower)[0]) >= ages * (1 - _SAME_EDGE))
