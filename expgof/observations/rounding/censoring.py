"""Censoring times that were rounded like the failures.

A censored unit is known to have left somewhere in its step, but the likelihood needs the age that it survived to. The
actuarial life table gives it half the step. This refines that rule, so that it holds for coarse steps too.

**Units that drop out.** Let failure and censoring each have a constant hazard within a step. Of r units at risk, e
leave in it, d of them by failing and c by censoring. The cumulative hazard of leaving is H = −log[1 − e/(r + ½)], where
the ½ keeps it finite if all leave. With m(H) for ``mean_depth``, those who leave spend e·m(H) steps there in all. The
likelihood sees only the hazard of failure, Hd/e, and so credits the failures with d·m(Hd/e). Each censored unit is
given an equal part of the rest:

    depth = [e·m(H) − d·m(Hd/e)] / c.

The exposure is then right in every step, and no model of the lifetimes has been assumed.

**The end of the study.** If many units are censored in the last step, they left together, and nobody knows how far in.
So the study is cut at that step's start, and its failures count as censored there. That loses them, which would hide a
wave of late failures. So they are kept, and the step taken as whole, if they are too many even for a whole step.
"""

from dataclasses import dataclass, replace

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.core.binomial import at_least
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.scales import Scale
from expgof.observations.truncated import mean_depth

_MOSTLY = 0.6
"""Censoring times count as rounded if more than this share lie on the scale. By chance a third of unrounded ones do,
and all rounded ones but for the odd end of a study, so this is about half-way."""
_FAILURES_AT_STAKE, _FEW_SURVIVORS = 0.5, 2
"""The study is taken to have ended in its last step if more than a few units are censored there, and a whole step's
exposure of them would bring more than this many failures. Below that, their depth can hardly move a test, and cutting
would only lose failures. Set by judgement. Halving or doubling the first moves the size by half a point at most (study
``data_constants``)."""
TOO_MANY = 0.005
"""The level at which the last step's failures are too many. It is about the most that keeping them can add to a test's
size, and a lower one would hide more waves of late failures. Set by judgement. Halving or doubling it leaves the size
as it is, and moves the power against a wave by under 2 points (study ``data_constants``)."""
_RECENT_FAILURES = 10
"""The steps just before the last are compared with it once they hold this many failures, and as many as it does. Fewer
would be too noisy a guide, and more would not be recent. Set by judgement."""


def has_rounded_censoring(recorded: Observations, scale: Scale) -> bool:
    return bool(recorded.censored and scale.has_point_at(recorded.lower[~recorded.failed]).mean() > _MOSTLY)


def ended_by_study(lives: Observations) -> Observations:
    """For exact censoring times: no failure can have been seen after the last survivors were, so its interval ends."""
    end = lives.lower.max()
    if lives.failed[lives.lower == end].any():
        return lives
    return replace(lives, upper=np.where(lives.failed, np.minimum(lives.upper, end), np.inf))


@dataclass(frozen=True, eq=False)
class _StepCounts:
    """A life table, with a line for each step in which some unit left."""

    ends: FloatArray
    widths: FloatArray
    at_risk: FloatArray
    exits: FloatArray
    failures: FloatArray
    line: IntArray
    """For each row of the observations."""

    @classmethod
    def of(cls, lives: Observations, low: FloatArray, high: FloatArray) -> "_StepCounts":
        starts, first, line = np.unique(low, return_index=True, return_inverse=True)
        widths = high[first] - starts
        ends = starts + widths
        exits, failures = np.bincount(line, lives.counts), np.bincount(line, lives.counts * lives.failed)
        first_line = np.searchsorted(ends, lives.entry * (1 + 1e-9))  # an entry at a step's end is in the next
        entered = np.cumsum(np.bincount(first_line, lives.counts, len(ends) + 1))[:-1]
        at_risk = np.maximum(entered - np.cumsum(exits) + exits, exits)
        return cls(ends, widths, floats(at_risk), floats(exits), floats(failures), line)

    @property
    def censored(self) -> FloatArray:
        return self.exits - self.failures

    def censored_depth(self) -> FloatArray:
        hazard = -np.log1p(-self.exits / (self.at_risk + 0.5))
        of_all = self.exits * mean_depth(hazard)
        of_failures = self.failures * mean_depth(hazard * self.failures / self.exits)
        return floats(((of_all - of_failures) / np.maximum(self.censored, 1)).clip(0, 1))

    def exposure_if_whole(self) -> FloatArray:
        """Since the line before, by the actuarial rule, had the last survivors stayed to the end of their step."""
        exposure = self.at_risk * np.diff(self.ends, prepend=0) - self.exits * self.widths / 2
        exposure[-1] += self.censored[-1] * self.widths[-1] / 2
        return floats(np.maximum(exposure, 1e-9 * self.widths))


def _too_many_in_last(failures: FloatArray, exposure: FloatArray) -> bool:
    """Whether the last step's failures are too many, beside all the steps and beside the recent ones.

    At a constant rate, the last step's count is binomial given the total, with its share of the exposure as the chance.
    The recent steps are asked too, so that a hazard that rises steadily is not taken for a whole last step.
    """
    if not failures[-1]:
        return False
    going_back = np.cumsum(failures[-2::-1])
    recent = int(np.searchsorted(going_back, max(_RECENT_FAILURES, failures[-1]))) + 2  # steps, with the last
    return all(
        at_least(failures[-1], round(failures[steps].sum()), exposure[-1] / exposure[steps].sum()) <= TOO_MANY
        for steps in (slice(None), slice(-recent, None))
    )


def _ended_in_last(table: _StepCounts, lives: Observations) -> bool:
    survivors = table.censored[-1]
    at_stake = survivors * table.widths[-1] * lives.events > _FAILURES_AT_STAKE * lives.time_on_test()
    return bool(at_stake and survivors > _FEW_SURVIVORS)


def censored_within_steps(lives: Observations, low: FloatArray, high: FloatArray) -> tuple[Observations, int]:
    """Each censored unit at its depth in its step (low, high], and how many failures had to be counted as censored."""
    table = _StepCounts.of(lives, low, high)
    depth, cut = table.censored_depth(), np.zeros(len(lives), bool)
    if _ended_in_last(table, lives):
        if _too_many_in_last(table.failures, table.exposure_if_whole()):
            depth[-1] = 1
        else:
            depth[-1], cut = 0, lives.failed & (table.line == len(depth) - 1)
    ages = np.maximum(low + depth[table.line] * (high - low), lives.entry)
    ages = np.where(ages < lives.cutoff, ages, lives.lower)
    censored = ~lives.failed | cut
    lower, upper = np.where(censored, ages, lives.lower), np.where(censored, np.inf, lives.upper)
    return replace(lives, lower=lower, upper=upper), round(lives.counts[cut].sum())
