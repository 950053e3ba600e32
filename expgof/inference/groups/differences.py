"""Whether groups differ, and by how much."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betaincinv

from expgof.core.arrays import IntArray
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.groups.comparison import compare
from expgof.inference.groups.splitting import Groups
from expgof.inference.results import Result
from expgof.inference.settings import Settings
from expgof.models.catalogue import EXPONENTIAL
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations

_CROSSING_SHARE = 0.2
"""Of the level. The test for crossing hazards is a second chance to reject, and is uncorrelated with the first. So at
α = 5%, equal groups are found to differ in 5 + 0.95 × 1 = 5.95% of samples. A larger share finds more crossings and
raises that. It was set by judgement; the study ``constants.groups`` measures it."""


class RateEvidence(NamedTuple):
    """A group's evidence on its rate, as d exact failures in a time on test T that would be as precise.

    Exact lives have Var log(rate) = 1/d. So for intervals and cutoffs, d is 1 over that variance in the exponential's
    fit, and T is d times its mean.
    """

    events: float
    time: float

    @classmethod
    def of(cls, estimates: Estimates) -> "RateEvidence":
        lives = estimates.lives
        if estimates.has_closed_form or not lives.events:
            return cls(lives.events, lives.time_on_test())
        if (found := estimates.fit_or_none(EXPONENTIAL)) is None:
            return cls(0, math.nan)
        events = 1 / float(found.covariance[0, 0])
        return cls(events, events * found.parameters["mean"])


@dataclass(frozen=True, eq=False)
class Differences:
    test: Result | None
    crossing: Result | None
    """Made only if ``test`` does not reject."""
    reason: Note | None
    """Why there is no test."""
    tallies: dict[Any, RateEvidence]
    alpha: float

    @property
    def differ(self) -> bool:
        return any(result.reject for result in filter(None, (self.test, self.crossing)))

    @np.errstate(all="ignore")
    def ratio(self, group: Any, base: Any) -> tuple[float, float, float]:
        """Of the rates, (d/T) / (d₀/T₀), with its interval. With no events, one end is 0 or infinite.

        The true ratio over the estimate has the F law on 2d and 2d₀ degrees of freedom, exactly so for tests that end
        on a failure. Here that is written with B, a Beta(d, d₀) variable: the ratio is B/(1 − B) × T₀/T.
        """
        if group == base:
            return 1.0, 1.0, 1.0
        (d, time), (d0, time0) = self.tallies[group], self.tallies[base]
        # For the end that it does bound, a group with no failures might have had one.
        low = betaincinv(d, d0 or 1, self.alpha / 2) if d else 0
        high = betaincinv(d or 1, d0, 1 - self.alpha / 2) if d0 else 1
        b = np.array([np.float64(d) / (d + d0), low, high])
        ratio, low, high = (b / (1 - b) * time0 / time).tolist()
        return ratio, low, high


def _pooled(groups: Groups) -> tuple[Observations, IntArray]:
    """All the values as they were recorded, and the number of each one's group."""
    parts = [sample.recorded for sample in groups.samples.values()]
    columns = ("lower", "upper", "entry", "cutoff", "counts")
    joined = {name: np.concatenate([getattr(part, name) for part in parts]) for name in columns}
    return Observations(**joined, rounding=None), np.arange(len(parts)).repeat([len(part) for part in parts])


def find_differences(groups: Groups, settings: Settings) -> Differences:
    """The groups are compared on their values as recorded, which assumes that all were rounded alike."""
    tallies = {group: RateEvidence.of(sample.estimates) for group, sample in groups.samples.items()}
    pooled, group = _pooled(groups)
    try:
        test = compare(pooled, group, settings)
    except DataError as error:
        return Differences(None, None, error.note, tallies, settings.alpha)
    try:
        stricter = replace(settings, alpha=_CROSSING_SHARE * settings.alpha)
        crossing = None if test.reject else compare(pooled, group, stricter, crossing=True)
    except DataError:
        crossing = None
    return Differences(test, crossing, None, tallies, settings.alpha)
