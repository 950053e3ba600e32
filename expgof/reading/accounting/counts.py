"""Could the rows be ages with numbers of units beside them, and not units themselves?"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations
from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray, IntArray
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.accounting.evidence import concentration, last_of_each, previous_of_each
from expgof.reading.accounting.survey import FAMILIAR, Profile, Proposal, Survey
from expgof.reading.layouts.histogram import common_step

_DOUBT = -3.5
"""Where the points start. A name such as "n" makes up for it, and so do ages that form a schedule."""
_MOST_COLUMNS = 6


@dataclass(frozen=True, eq=False)
class Ages:
    """Whether the times look tabulated: each comes once, in order, and they are round."""

    values: FloatArray
    groups: IntArray
    """Within which each age comes once, if there are such."""
    by: str | None
    once: bool

    @classmethod
    def of(cls, survey: Survey) -> "Ages":
        values = survey.times[survey.used]
        known = [one for role in ("by", "event") if (one := survey.role(role))]
        codes = np.zeros(len(values), np.int64)
        for column in known:
            codes = codes * len(survey.used) + column.codes[survey.used]
        upper = values if survey.data.upper is None else survey.on_rows(survey.data.upper, np.nan)[survey.used]
        labels = [one for one in survey.free[:30] if 1 < one.distinct <= len(values) / 3]
        for label in (None, *sorted(labels, key=lambda one: (one.kind != "text", one.distinct))):
            groups = codes if label is None else codes * len(survey.used) + label.codes[survey.used]
            if len(np.unique(np.c_[groups, values, upper], axis=0)) == len(values):
                if label is None or len(np.unique(values)) <= 0.6 * len(values):  # the same ages in each group
                    return cls(values, groups, label and label.name, True)
        return cls(values, codes, None, False)

    @cached_property
    def points(self) -> FloatArray:
        return np.unique(self.values)

    @cached_property
    def rise(self) -> bool:
        return self.once and not (previous_of_each(self.values, self.groups) > self.values).any()

    @cached_property
    def step(self) -> float | None:
        """If they are evenly spaced, but for a few."""
        step = common_step(self.points) if len(self.points) >= 4 else None
        return step if step and np.mean(np.diff(self.points) < 1.5 * step) >= 0.7 else None

    @cached_property
    def are_round(self) -> bool:
        """As ages are that someone chose: two significant digits, or multiples of 5, of 12 or of 24."""
        points = self.points[self.points > 0]
        digits = points / 10 ** (np.floor(np.log10(points)) - 1)
        fits = np.isclose(digits, np.rint(digits)) | (points % 25 == 0) | (points % 12 == 0)
        return bool(fits.all()) and len(points) <= 60

    @property
    def evidence(self) -> float:
        if not self.once:
            return -1.0
        return 1.5 * self.rise + (4.0 if self.step else 1.5 * (self.are_round and self.rise))


@dataclass(frozen=True, eq=False)
class Tally:
    """A column of whole numbers."""

    profile: Profile
    values: FloatArray
    points: float

    @property
    def name(self) -> str:
        return self.profile.name

    def named(self, known: frozenset[str]) -> bool:
        return self.profile.named(known)

    @property
    def is_failures(self) -> bool:
        return self.named(words.FAILURES) and not self.named(words.REMOVALS | words.AT_RISK)


def _tally(survey: Survey, column: Profile, ages: Ages) -> Tally | None:
    if not column.is_whole or column.numbers is None or column.name == ages.by:
        return None
    values = np.nan_to_num(column.numbers[survey.used])
    counter = len(values) > 3 and (np.diff(values) == 1).all()
    by_name = column.named(words.COUNT | words.FAILURES | words.REMOVALS | words.AT_RISK) or column.name[0] == "#"
    if values.max() < 2 and not (by_name and ages.evidence > 2) or not np.isfinite(values).all() or counter:
        return None
    if column.name in survey.likely.identifiers and not by_name and ages.evidence < 3:
        return None
    points = _DOUBT + ages.evidence
    if column.words <= words.COUNT | words.OF_UNITS | words.FAILURES | words.REMOVALS | words.AT_RISK and by_name:
        points += 4.5 if not column.is_familiar or values.min() <= 2 else 0  # a "weight" of 70 is no count
    elif column.is_familiar or words.names_lifetime(column.name):
        points += FAMILIAR
    else:
        points += 1.5 * by_name
    # Counts reach down to one, and are skewed. A code such as a stage takes each of a few values.
    is_code = values.max() <= 5 and column.distinct >= values.max() and np.mean(values == 1) < 0.5
    if 1 <= values.min() <= 2 and not is_code:
        points += 1.5 + 1.0 * (values.mean() > 1.15 * np.median(values)) + 1.0 * (np.mean(values == 1) >= 0.5)
    points -= 1.5 * (is_code and len(values) > 15)
    if survey.censored.any():  # failures come singly, and suspensions in batches
        points += min(concentration(values == 1, ~survey.censored[survey.used]), 4.0)
    return Tally(column, values, points)


def propose(survey: Survey) -> Iterator[Proposal]:
    data, options = survey.data, survey.options
    if data.layout not in ("units", "classes", "spans", "log") or not survey.used.any():
        yield from _counts_by_name(survey)
        return
    ages = Ages.of(survey)
    if data.counts is not None and data.layout == "units" and data.upper is None and options.bins is None:
        yield from _centres(survey, ages)
    if options.count is not None:
        return
    taken = survey.role("count")
    columns = [one for one in (*survey.free[:300], taken) if one is not None and (one.distinct > 2 or len(ages.values) < 30 or one.named(words.COUNT))]
    tallies = [tally for column in columns if (tally := _tally(survey, column, ages))]
    # A table of counts has little else in it.
    others = sum(one.kind == "number" and one.name != ages.by for one in survey.free) - len(tallies)
    narrow = 1.0 * (others <= 1 and len(tallies) <= 4) + 2.0 * (data.layout == "classes")
    tallies = sorted((replace(one, points=one.points + narrow) for one in tallies), key=lambda one: -one.points)
    tallies = sorted((one for one in tallies[:_MOST_COLUMNS] if one.points >= -1.5), key=lambda one: one.profile.place)
    if data.layout in ("units", "classes") and data.entry is None and options.value("event") is None:
        if ages.once and not survey.censored.any() or ages.evidence >= 3:
            yield from _inspections(survey, ages, tallies, taken is not None)
    for tally in tallies if taken is None else ():
        yield from _counts(survey, ages, tally)


def _counts_by_name(survey: Survey) -> Iterator[Proposal]:
    """In a log of timestamps, a number beside each is more often a measurement."""
    if survey.data.layout == "log" and survey.options.count is None and "count" not in survey.data.roles:
        for name in survey.likely.counts:
            column = survey.profiles[name]
            if column in survey.free and column.words <= words.COUNT | words.OF_UNITS and not column.is_familiar:
                yield Proposal(Note("means_count", column=name), {"count": name}, (name,), 0.5, "whole", "count")


def _likeliest_bins(ages: Ages) -> str | None:
    """Which point of its bin each value is, going by the first: 0, a step, or half of one."""
    assert ages.step is not None
    if ages.step == 1 and ages.points[0] % 1 == 0:
        return None  # whole numbers, whose rounding the analysis allows for
    steps = ages.points[0] / ages.step
    return "start" if steps < 0.1 else "end" if abs(steps - 1) < 0.1 else "centre"


def _centres(survey: Survey, ages: Ages) -> Iterator[Proposal]:
    """Counts are in use, beside values such as 0.25, 0.75, 1.25, which no rounding explains."""
    if ages.step and ages.once and 0.1 < (ages.points[0] / ages.step) % 1 < 0.9:
        name = survey.lead.name
        yield Proposal(Note("means_bins", column=name, bins="centre"), {"bins": "centre"}, (name,), 3.0, "even", "bins")


def _counts(survey: Survey, ages: Ages, tally: Tally) -> Iterator[Proposal]:
    name, points = tally.name, tally.points - 3 * tally.named(words.REMOVALS | words.AT_RISK)
    points = max(points, min(tally.points, 0))
    plain = Proposal(Note("means_count", column=name), {"count": name}, (name,), points, "whole", "count")
    binned = ages.step and survey.data.layout == "units" and survey.data.upper is None and not survey.censored.any()
    if binned and survey.options.bins is None and (bins := _likeliest_bins(ages)):
        meaning = Note("means_histogram", column=name, values=survey.lead.name, bins=bins)
        yield replace(plain, meaning=meaning, options={"count": name, "bins": bins}, points=points + 0.1)
        plain = replace(plain, points=min(points, 0.1))
    yield plain


def _inspections(survey: Survey, ages: Ages, tallies: list[Tally], counted: bool) -> Iterator[Proposal]:
    """Life tables and single looks. ``counted`` says that one of the columns is already in use as a plain count."""
    if not ages.once or len(ages.values) > 400:
        return
    order = np.lexsort((ages.values, ages.groups))
    tallies = [replace(one, values=one.values[order]) for one in tallies]
    groups, by = ages.groups[order], {"by": ages.by} if ages.by and survey.options.by is None else {}

    def proposal(code: str, points: float, more: dict[str, Any] | None = None, **roles: Tally) -> Proposal:
        names = {role: tally.name for role, tally in roles.items()}
        options = {**names, **(more or {}), **by}
        meaning = Note(code, **{"removed": None, "at_risk": None, **names}, cumulative="cumulative" in options)
        return Proposal(meaning, options, tuple(names.values()), points, "whole", "count")

    for failed in tallies:
        totals = _are_totals(failed, groups)
        more = {"cumulative": True} if totals else {}
        as_failures = failed.points + 2 * failed.is_failures - 4 * failed.named(words.REMOVALS | words.AT_RISK)
        if _only_falls(failed.values, groups) and not failed.is_failures:
            likely = failed.named(words.AT_RISK) or (ages.values.min() == 0 and failed.values[0] % 10 == 0)
            yield proposal("means_survivors", failed.points + 0.5 if likely else min(failed.points, 0.05), at_risk=failed)
            as_failures -= 2 * (len(tallies) > 1)
        if not counted:
            # Round ages that are not evenly spaced are those of inspections. Other ages are lives.
            looks = totals or (ages.are_round and not ages.step and ages.rise) or (failed.is_failures and ages.evidence > 2)
            points = as_failures + 0.3 if looks else min(as_failures, 0.08 if ages.evidence > 2 else -1)
            yield proposal("means_life_table", points, more, failed=failed)
    for failed, other in permutations(tallies, 2):
        more = {"cumulative": True} if _are_totals(failed, groups) else {}
        points = max(failed.points, other.points) + 2 * failed.is_failures - 4 * failed.named(words.REMOVALS | words.AT_RISK)
        points += 1.0 - 3 * other.is_failures + min(failed.points, other.points, 0) - 2 * _only_falls(failed.values, groups, 6)
        points += 0.2 * (failed.profile.place < other.profile.place)
        lost = _lost(other.values, failed.values, groups)
        if not more and (lost >= 0).all():
            third = [one for one in tallies if one not in (failed, other) and _agrees(lost, one.values, groups)]
            yield proposal("means_life_table", points + 3 + min(len(lost) / 3, 2) + len(third), failed=failed, at_risk=other)
        elif not more and not by and _agrees(_lost(other.values + failed.values, failed.values, groups), 0 * lost, groups):
            units = {"units": int(other.values[0] + failed.values[0])}  # the other holds those left after each look
            yield proposal("means_life_table", points + 6, units, failed=failed)
        elif (failed.values <= other.values).all() and not other.named(words.REMOVALS) and not (more and np.ptp(other.values) == 0 and failed.named(words.CUMULATIVE)):
            yield proposal("means_one_look", points + _ageing(failed.values, other.values) + 2 * other.named(words.AT_RISK | words.COUNT), failed=failed, inspected=other)
        if not _only_falls(other.values, groups, 5) or other.named(words.REMOVALS):
            # The survivors all leave at the last look.
            ends = other.values[last_of_each(groups)].mean() > 2 * max(np.median(other.values), 1)
            points += 1.0 * ends + 2 * other.named(words.REMOVALS) - 3 * other.named(words.AT_RISK - words.REMOVALS)
            yield proposal("means_life_table", points, more if _are_totals(other, groups) else None, failed=failed, removed=other)


def _only_falls(values: FloatArray, groups: IntArray, least: int = 4) -> bool:
    steps = values - previous_of_each(values, groups)
    return not (steps > 0).any() and np.count_nonzero(steps < 0) >= least - 1


def _are_totals(tally: Tally, groups: IntArray) -> bool:
    """Running totals never fall. Seven counts in a row seldom do that by chance."""
    steps = tally.values - previous_of_each(tally.values, groups)
    return not (steps < 0).any() and (tally.named(words.CUMULATIVE) or np.count_nonzero(steps > 0) >= 5)


def _lost(at_risk: FloatArray, failed: FloatArray, groups: IntArray) -> FloatArray:
    """The units that left without failing after each row, if ``at_risk`` counts those running before it."""
    following = previous_of_each(at_risk[::-1], groups[::-1])[::-1]
    return at_risk - failed - np.nan_to_num(following)


def _agrees(lost: FloatArray, removed: FloatArray, groups: IntArray) -> bool:
    return bool((lost == removed)[~last_of_each(groups)].all())


def _ageing(failed: FloatArray, inspected: FloatArray) -> float:
    """With one look each, the share found failed is a distribution function, so it grows with age."""
    half = len(failed) // 2
    early, late = (failed[part].sum() / max(inspected[part].sum(), 1) for part in (slice(half), slice(half, None)))
    return 1.5 if late > early else -1.0
