"""A study that followed every unit for the same time, seen through rounded ages. The rule is ours.

Each unit is then censored at its entry plus that time, so the censored ones all leave k or k + 1 steps after the step
of their entry. The same happens to new units whose lives are differences of rounded dates. Nobody knows how far into
those two steps they were watched, and a large sample shows the error of a guess. So each unit's record is cut k steps
after its entry. That age depends on the entry alone, and every unit was watched until it, so the cut is exact.

A follow-up of under two steps, as in a study of one year with ages in whole years, may hold no whole step after that of
the entry. Then only the guesses are left, and the result warns of them.
"""

from dataclasses import replace

import numpy as np
from scipy.special import pdtrc

from expgof.core.arrays import FloatArray, floats
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.censoring import TOO_MANY
from expgof.observations.rounding.entry import DEPTH_ERROR, MOST_AT_STAKE
from expgof.observations.rounding.scales import BELOW, Scale

_INSIDE = 1e-6
"""In steps: what puts an age at an edge into the step that begins there."""


def is_brief(recorded: Observations, scale: Scale) -> bool:
    """Whether no unit that entered late stayed past the second step after, and some were censored before that step."""
    if not (recorded.has_entry and recorded.censored):
        return False
    if np.ptp(recorded.lower[~recorded.failed]) == 0:  # they left at one age, and not after one length of time
        return False
    steps = (recorded.lower - recorded.entry) / scale.step_at(recorded.lower)
    return bool(steps.max() < 2 + _INSIDE and steps[~recorded.failed].min() < 2 - _INSIDE)


def _step_of_entry(recorded: Observations, scale: Scale) -> tuple[FloatArray, FloatArray]:
    """Its edges. That of age 0 reaches below zero, so that all are whole."""
    low, high = scale.intervals(recorded.entry)
    low = np.where(recorded.entry > 0, low, scale.offset - BELOW[scale.rounding] * scale.step)
    on_scale = scale.has_point_at(recorded.entry) | (recorded.entry == 0)
    return np.where(on_scale, low, recorded.entry), np.where(on_scale, high, recorded.entry)


def _at_stake(starts: FloatArray, counts: FloatArray, hazard: float) -> float:
    """As for entries. The units censored in a step or later stand for its risk set."""
    leaving = np.bincount(np.unique(starts, return_inverse=True)[1], counts)
    return float(hazard * np.sum((DEPTH_ERROR * leaving) ** 2 / np.cumsum(leaving[::-1])[::-1]))


def last_whole_ages(recorded: Observations, scale: Scale) -> FloatArray | None:
    """The age at which to cut each row. None unless one time of follow-up fits all the censored rows, and matters."""
    censored, (low, high) = ~recorded.failed, scale.intervals(recorded.lower)
    if np.ptp(low[censored]) == 0:  # ``censoring`` deals with a single last step
        return None
    first, last = _step_of_entry(recorded, scale)
    slack = _INSIDE * scale.step
    if (low - last).max() > (high - first)[censored].min() - slack:
        return None
    rate = recorded.events / (recorded.time_on_test() + recorded.events * scale.step / 2)
    widths = high - low
    if _at_stake(low[censored], recorded.counts[censored], rate * widths[censored].mean()) <= MOST_AT_STAKE:
        return None
    watched = first + (low - first)[censored].min() + slack
    ages = scale.start_of_step(watched.clip(0))
    # As for a single last step, failures that are too many even for whole steps are a finding, and are kept.
    late = low > ages - slack
    failures, most = recorded.counts[late & recorded.failed].sum(), rate * recorded.counts[late] @ (high - ages)[late]
    return None if failures and pdtrc(failures - 1, most) <= TOO_MANY else floats(ages)


def cut_at(lives: Observations, ages: FloatArray) -> tuple[Observations, int]:
    """The intervals of whole steps, censored at these ages; and how many failures that makes censored."""
    cut = ~lives.failed | (lives.lower >= ages * (1 - 1e-9))
    lower, upper = np.where(cut, np.maximum(ages, lives.entry), lives.lower), np.where(cut, np.inf, lives.upper)
    return replace(lives, lower=lower, upper=upper), round(lives.counts[cut & lives.failed].sum())
