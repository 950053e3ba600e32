"""Whether groups differ, and by how much."""

import itertools
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betaincinv

from expgof.core.arrays import IntArray
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.fits.quantities import union
from expgof.inference.groups.common_step import CommonStep, Directions, joined
from expgof.inference.groups.comparison import compare
from expgof.inference.groups.splitting import Groups
from expgof.inference.groups.steps import as_written, coarsest_first, is_clocked, open_directions
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.models.catalogue import EXPONENTIAL
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations

Pooled = tuple[Observations, IntArray]
"""The rows of all the groups, and the number of each one's group."""

_CROSSING_SHARE = 0.2
"""Of the level. The test for crossing hazards is a second chance to reject, and is uncorrelated with the first. So at
α = 5%, equal groups are found to differ in 5 + 0.95 × 1 = 5.95% of samples. A larger share finds more crossings and
raises that. It was set by judgement; the study ``constants.groups`` measures it."""
_MOST_TURNED_SINGLY = 24
"""Groups. Each costs two comparisons. With more, the result says that it takes them to be rounded alike."""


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
    tallies: dict[Any, tuple[RateEvidence, ...]]
    """Under each open reading of the group, the likeliest first."""
    alpha: float

    @property
    def differ(self) -> bool:
        return any(result.reject for result in filter(None, (self.test, self.crossing)))

    def ratio(self, group: Any, base: Any) -> tuple[float, float, float]:
        """Of the rates, with an interval that holds under every pair of readings."""
        if group == base:
            return 1.0, 1.0, 1.0
        each = list(itertools.starmap(self._ratio, itertools.product(self.tallies[group], self.tallies[base])))
        return each[0][0], *union((low, high) for _, low, high in each)

    @np.errstate(all="ignore")
    def _ratio(self, own: RateEvidence, base: RateEvidence) -> tuple[float, float, float]:
        """(d/T) / (d₀/T₀), with its interval. With no events, one end is 0 or infinite.

        The true ratio over the estimate has the F law on 2d and 2d₀ degrees of freedom, exactly so for tests that end
        on a failure. Here that is written with B, a Beta(d, d₀) variable: the ratio is B/(1 − B) × T₀/T.
        """
        (d, time), (d0, time0) = own, base
        # For the end that it does bound, a group with no failures might have had one.
        low = betaincinv(d, d0 or 1, self.alpha / 2) if d else 0
        high = betaincinv(d or 1, d0, 1 - self.alpha / 2) if d0 else 1
        b = np.array([np.float64(d) / (d + d0), low, high])
        ratio, low, high = (b / (1 - b) * time0 / time).tolist()
        return ratio, low, high


def _pooled(parts: Sequence[Observations]) -> Pooled:
    return joined(parts), np.arange(len(parts)).repeat([len(part) for part in parts])


def _least_different(common: CommonStep, settings: Settings, crossing: bool, singly: int = 0) -> Result:
    """A test rejects only if it does under every reading. The chi-square law picks the one to shuffle.

    All the ways for k groups are 3ᵏ. So those on one scale go together, and then the first ``singly`` are each turned
    alone, for as long as a rejection is in sight.
    """

    @cache
    def pvalue(reading: Directions) -> float:
        try:
            return compare(*_pooled(common.tables(reading)), settings, crossing=crossing, shuffle=False).pvalue
        except DataError:  # this reading leaves nothing to compare, and so shows no difference
            return math.inf

    best = max(common.readings(), key=pvalue)
    for number in range(singly):
        if pvalue(best) < 2 * settings.alpha:
            best = max(common.with_one_changed(best, number), key=pvalue)
    return compare(*_pooled(common.tables(best)), settings, crossing=crossing)


class _Comparison:
    """Which values the groups are compared on.

    Groups on unlike steps are put on the coarsest. Those on one step are compared as they were written, which is the
    usual test. It counts a censored unit as at risk for all of its last step, and so can mistake unequal censoring or
    entry for a difference. Its rejection stands only if the life table bears it out.
    """

    def __init__(self, samples: Sequence[Sample]) -> None:
        self._recorded, self._groups = _pooled([sample.recorded for sample in samples]), as_written(samples)
        self._scales, self._first = coarsest_first(self._groups), samples[0]

    @cached_property
    def _common(self) -> CommonStep:
        return CommonStep(self._groups, self._scales)

    def test(self, settings: Settings, *, crossing: bool = False) -> Result:
        if not self._scales:
            return compare(*self._recorded, settings, crossing=crossing)
        scale, lives, count = self._scales[0].scale, self._recorded[0], len(self._groups)
        assert scale is not None
        facts = {"step": scale.step, "figures": scale.figures, "unit": self._first.unit}
        is_open = any(len(open_directions([group])) > 1 for group in self._groups)
        if len({group.key for group in self._groups}) > 1:
            singly = count if is_open and count <= _MOST_TURNED_SINGLY else 0
            result = _least_different(self._common, settings, crossing, singly)
            result = result.noted(Note("on_common_step", "rounding", open=bool(singly), **facts))
            is_open &= not singly
        else:
            result = compare(*self._recorded, settings, crossing=crossing)
            if result.reject and (lives.censored or lives.has_entry) and not is_clocked(self._first):
                with suppress(DataError):  # the life table may have no class that two groups share
                    if not (checked := _least_different(self._common, settings, crossing)).reject:
                        return checked.noted(Note("in_life_table", **facts))
        return result.noted(Note("rounded_alike", "rounding")) if result.reject and is_open else result


def conditions_of(result: Result) -> list[Note]:
    """The notes that say what a comparison rests on, which belong beside its conclusion."""
    codes = ("on_common_step", "in_life_table", "rounded_alike")
    return [note for note in result.notes if isinstance(note, Note) and note.code in codes]


def _evidence(sample: Sample) -> tuple[RateEvidence, ...]:
    readings = sample.readings_open_to(EXPONENTIAL) if sample.observations.events else (sample.reading,)
    return tuple(RateEvidence.of(sample.estimates_of(one.observations)) for one in readings)


def find_differences(groups: Groups, settings: Settings) -> Differences:
    tallies = {group: _evidence(sample) for group, sample in groups.samples.items()}
    comparison = _Comparison(list(groups.samples.values()))
    try:
        test = comparison.test(settings)
    except DataError as error:
        return Differences(None, None, error.note, tallies, settings.alpha)
    try:
        stricter = replace(settings, alpha=_CROSSING_SHARE * settings.alpha)
        crossing = None if test.reject else comparison.test(stricter, crossing=True)
    except DataError:
        crossing = None
    return Differences(test, crossing, None, tallies, settings.alpha)
