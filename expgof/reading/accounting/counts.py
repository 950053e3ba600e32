"""Could the rows be ages with numbers of units beside them, and not units themselves?"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray, IntArray
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.accounting.evidence import last_of_each, previous_of_each, weigh
from expgof.reading.accounting.survey import Proposal, Survey
from expgof.reading.accounting.tallies import Ages, Tally, tallies_beside

_AFTERTHOUGHT = 0.1
"""The most points for a reading that is possible, but less usual than another of the same column."""
_NOT_FAILURES = words.REMOVALS | words.AT_RISK


def propose(survey: Survey) -> Iterator[Proposal]:
    data, options = survey.data, survey.options
    if data.layout == "log":
        yield from _counts_in_a_log(survey)
    if data.layout not in ("units", "classes", "spans") or not survey.used.any():
        return
    ages = Ages.of(survey)
    if data.counts is not None and data.layout == "units" and data.upper is None and options.bins is None:
        yield from _centres(survey, ages)
    if options.count is not None:
        return
    tallies = tallies_beside(survey, ages)
    could_be_table = data.layout != "spans" and data.entry is None and options.value("event") is None and ages.once
    could_be_table &= data.counts is None or not survey.censored.any()  # or else the rows already say all
    if could_be_table and len(ages.values) <= 400 and (ages.evidence >= 3 or not survey.censored.any()):
        yield from _Inspections.of(survey, ages, tallies).proposals(alone=data.counts is None)
    for tally in tallies if data.counts is None else ():
        yield from _counts(survey, ages, tally)


def _counts_in_a_log(survey: Survey) -> Iterator[Proposal]:
    """Beside the times of events, a whole number is more often a measurement, so only a name can tell."""
    if survey.options.count is None and "count" not in survey.data.roles:
        for column in survey.free:
            if (
                column.name in survey.likely.counts
                and column.words <= words.COUNT | words.OF_UNITS
                and not column.is_familiar
            ):
                yield Proposal(
                    Note("means_count", column=column.name),
                    {"count": column.name},
                    (column.name,),
                    0.5,
                    "whole",
                    "count",
                )


def _likeliest_bins(ages: Ages) -> str | None:
    """Which point of its bin each value is, going by the first: 0, a step, or half of one."""
    if ages.step is None or (ages.step == 1 and ages.points[0] % 1 == 0):
        return None  # whole numbers are no bins: the analysis allows for their rounding
    steps = ages.points[0] / ages.step
    return "start" if steps < 0.1 else "end" if abs(steps - 1) < 0.1 else "centre"


def _centres(survey: Survey, ages: Ages) -> Iterator[Proposal]:
    """Counts are in use, beside evenly spaced values that are more than rounded."""
    if ages.once and not survey.censored.any() and (bins := _likeliest_bins(ages)):
        name, off_grid = survey.lead.name, 0.1 < (ages.points[0] / (ages.step or 1)) % 1 < 0.9
        meaning = Note("means_bins", column=name, bins=bins)
        if off_grid or survey.options.count is None:
            yield Proposal(meaning, {"bins": bins}, (name,), 3.0, "even", "bins")


def _counts(survey: Survey, ages: Ages, tally: Tally) -> Iterator[Proposal]:
    name, points = tally.name, max(tally.points - 3 * tally.named(_NOT_FAILURES), min(tally.points, 0))
    plain = Proposal(Note("means_count", column=name), {"count": name}, (name,), points, "whole", "count")
    exact = survey.data.layout == "units" and survey.data.upper is None and not survey.censored.any()
    if exact and survey.options.bins is None and (bins := _likeliest_bins(ages)):
        meaning = Note("means_histogram", column=name, values=survey.lead.name, bins=bins)
        yield replace(plain, meaning=meaning, options={"count": name, "bins": bins})
        plain = replace(plain, points=min(points, _AFTERTHOUGHT))
    yield plain


@dataclass(frozen=True, eq=False)
class _Inspections:
    """The columns of counts, with their rows in the order of age within each group."""

    ages: Ages
    tallies: list[Tally]
    groups: IntArray
    by: dict[str, str]
    has_ends: bool
    """The table gives both ends of each interval, so a lone count already says all."""

    @classmethod
    def of(cls, survey: Survey, ages: Ages, tallies: list[Tally]) -> "_Inspections":
        order = np.lexsort((ages.values, ages.groups))
        by = {"by": ages.by} if ages.by and survey.options.by is None else {}
        tallies = [replace(one, values=one.values[order]) for one in tallies]
        return cls(ages, tallies, ages.groups[order], by, survey.data.upper is not None)

    def proposals(self, alone: bool) -> Iterator[Proposal]:
        """``alone``: whether one column may make a life table by itself."""
        for tally in self.tallies if alone else ():
            yield from self._of_one(tally)
        for failed, other in permutations(self.tallies, 2):
            yield from self._of_two(failed, other)

    def _proposal(self, code: str, points: float, more: dict[str, Any], **roles: Tally) -> Proposal:
        names = {role: tally.name for role, tally in roles.items()}
        meaning = Note(code, **{"removed": None, "at_risk": None, **names}, cumulative="cumulative" in more)
        return Proposal(meaning, names | more | self.by, tuple(names.values()), points, "whole", "count")

    def _steps(self, tally: Tally) -> FloatArray:
        return tally.values - previous_of_each(tally.values, self.groups)

    def _only_falls(self, tally: Tally, least: int) -> bool:
        steps = self._steps(tally)
        return not (steps > 0).any() and int(np.count_nonzero(steps < 0)) >= least

    def _as_totals(self, *tallies: Tally) -> dict[str, Any]:
        """Running totals never fall. Six counts in a row seldom do that by chance."""
        steps = [self._steps(tally) for tally in tallies]
        told = tallies[0].named(words.CUMULATIVE) or np.count_nonzero(steps[0] > 0) >= 5
        return {"cumulative": True} if told and not any((one < 0).any() for one in steps) else {}

    def _of_one(self, tally: Tally) -> Iterator[Proposal]:
        ages, totals = self.ages, self._as_totals(tally)
        if self._only_falls(tally, 3) and not tally.is_failures:
            likely = tally.named(words.AT_RISK) or (ages.points[0] == 0 and tally.values[0] % 50 == 0)
            points = tally.points + 0.5 if likely else min(tally.points, _AFTERTHOUGHT / 2)
            yield self._proposal("means_survivors", points, {}, at_risk=tally)
        # Lives that are recorded exactly seldom tie in their dozens. Many even ages are more often a histogram's.
        few_looks = _likeliest_bins(ages) == "end" and len(ages.points) <= 12 and not tally.named(words.COUNT)
        inspected = ages.rise and (tally.is_failures or few_looks if ages.step else tally.values.mean() >= 3)
        inspected = inspected and (tally.is_failures or not self.has_ends)
        points = tally.points - 4 * tally.named(_NOT_FAILURES)
        if totals or inspected or ages.evidence >= 3:
            points = points + 0.3 if totals or inspected else min(points, _AFTERTHOUGHT)
            yield self._proposal("means_life_table", points, totals, failed=tally)

    def _of_two(self, failed: Tally, other: Tally) -> Iterator[Proposal]:
        points = max(one.points for one in self.tallies) + min(failed.points, other.points, 0) + 1
        points += weigh(
            (2, failed.is_failures),
            (-3, other.is_failures),
            (-4, failed.named(_NOT_FAILURES)),
            (
                -4,
                any(
                    (self._lost(failed, one) >= 0).all()
                    for one in self.tallies
                    if one is not failed and one.values.any()
                ),
            ),
            (0.2, failed.profile.place < other.profile.place),
        )
        inner = ~last_of_each(self.groups)
        lost = self._lost(other, failed)
        if (lost >= 0).all():
            # Of the two columns that leave those at risk, the one that does not end with all the survivors failed.
            identity = any((lost == one.values)[inner].all() for one in self.tallies if one not in (failed, other))
            points += 3 + min(len(lost) / 3, 2) + identity - 2 * self._ends_high(failed)
            yield self._proposal("means_life_table", points, {}, failed=failed, at_risk=other)
            return
        if not self.by and (-self._steps(other)[1:] == failed.values[1:]).all():
            units = {"units": int(other.values[0] + failed.values[0])}  # the other counts those left after each look
            yield self._proposal("means_life_table", points + 6, units, failed=failed)
            return
        if (failed.values <= other.values).all() and not other.named(words.REMOVALS):
            if np.ptp(other.values) == 0 and (totals := self._as_totals(failed)):  # the same units at every look
                yield self._proposal(
                    "means_life_table", points + 4, totals | {"units": int(other.values[0])}, failed=failed
                )
            own = points + _ageing(failed.values, other.values) + 2 * other.named(words.AT_RISK | words.COUNT)
            yield self._proposal("means_one_look", own, {}, failed=failed, inspected=other)
        points += weigh(
            (1, self._ends_high(other)),
            (-2, self._ends_high(failed)),
            (2, other.named(words.REMOVALS)),
            (-3, other.named(words.AT_RISK)),
        )
        yield self._proposal("means_life_table", points, self._as_totals(failed, other), failed=failed, removed=other)

    def _lost(self, at_risk: Tally, failed: Tally) -> FloatArray:
        """The units that left after each row without failing. None can be negative, if these are the roles."""
        following = np.nan_to_num(previous_of_each(at_risk.values[::-1], self.groups[::-1])[::-1])
        return at_risk.values - failed.values - following

    def _ends_high(self, tally: Tally) -> bool:
        """As the units removed do, where all the survivors leave at the last look."""
        last = last_of_each(self.groups)
        return bool((~last).any() and tally.values[last].mean() > 1.5 * tally.values[np.roll(last, -1)].mean() + 2)


def _ageing(failed: FloatArray, inspected: FloatArray) -> float:
    """With one look each, the share found failed is a distribution function, so it grows with age."""
    half = len(failed) // 2
    early, late = (failed[part].sum() / max(inspected[part].sum(), 1) for part in (slice(half), slice(half, None)))
    return 2.0 if late > early else -1.0
