"""The signs that a table is one of counts: ages that someone chose, and columns of whole numbers beside them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from expgof.core.arrays import FloatArray, IntArray
from expgof.reading import words
from expgof.reading.accounting.evidence import contrast, previous_of_each, weigh
from expgof.reading.accounting.survey import FAMILIAR, FEW, Profile, Survey
from expgof.reading.layouts.histogram import common_step

_DOUBT = -3.5
"""Where the points start. A name such as "n" makes up for it, and so do ages that form a schedule."""
_MOST_COLUMNS = 5
_OF_TABLES = words.FAILURES | words.REMOVALS | words.AT_RISK


@dataclass(frozen=True, eq=False)
class Ages:
    """Whether the times look tabulated: each comes once, in order, and they are round."""

    values: FloatArray
    groups: IntArray
    """Within which each age comes once."""
    by: str | None
    """The column of those groups, if it has no role yet."""
    once: bool

    @classmethod
    def of(cls, survey: Survey) -> "Ages":
        values, size = survey.times[survey.used], len(survey.used)
        codes = np.zeros(len(values), np.int64)
        for column in filter(None, map(survey.role, ("by", "event"))):
            codes = codes * size + column.codes[survey.used]
        upper = values if survey.data.upper is None else survey.on_rows(survey.data.upper, np.nan)[survey.used]
        ages = np.unique(values, return_inverse=True)[1] * size + np.unique(upper, return_inverse=True)[1]
        ages = np.unique(ages, return_inverse=True)[1]
        labels = [one for one in survey.free[:30] if 1 < one.distinct <= min(len(values) / 3, FEW)]
        labels = labels if ages.max() < 0.6 * len(values) else []  # groups have the same ages
        for label in (None, *sorted(labels, key=lambda one: (one.kind != "text", one.distinct))):
            groups = codes if label is None else codes * size + label.codes[survey.used]
            if len(np.unique(groups * size + ages)) == len(values):
                return cls(values, groups, None if label is None else label.name, True)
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
        """As ages are that someone chose: two significant digits, or multiples of 25 or of 12."""
        points = self.points[self.points > 0]
        digits = points / 10 ** (np.floor(np.log10(points)) - 1)
        return len(points) <= 60 and bool(
            (np.isclose(digits, np.rint(digits)) | (points % 25 == 0) | (points % 12 == 0)).all()
        )

    @property
    def evidence(self) -> float:
        """From 3 on, the ages form a schedule. Lives that were merely sorted get 1.5."""
        if not self.once:
            return -1.0
        return weigh(
            (1.5, self.rise), (4, self.step is not None), (1.5, self.rise and self.are_round and not self.step)
        )


@dataclass(frozen=True, eq=False)
class Tally:
    """A column of whole numbers, and the points for its counting units."""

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


def tallies_beside(survey: Survey, ages: Ages) -> list[Tally]:
    """The likeliest columns of counts, in the table's order. One that is in use unasked is among them."""
    columns = [*survey.free[:300], *filter(None, [survey.role("count")])]
    columns = [one for one in columns if one.distinct > 2 or len(ages.values) < 30 or one.named(words.COUNT)]
    found = [tally for column in columns if (tally := _tally(survey, column, ages))]
    others = sum(one.kind == "number" and one.name != ages.by for one in survey.free[:300]) - len(found)
    for_the_table = weigh(
        (1, others <= 1 and len(found) <= 4),  # a table of counts has little else in it
        (2, survey.data.layout == "classes"),
        (-1, bool(survey.likely.identifiers - {one.name for one in found}) and ages.evidence < 3),  # its rows are units
    )
    found = sorted((replace(one, points=one.points + for_the_table) for one in found), key=lambda one: -one.points)
    return sorted((one for one in found[:_MOST_COLUMNS] if one.points >= -1.5), key=lambda one: one.profile.place)


def _tally(survey: Survey, column: Profile, ages: Ages) -> Tally | None:
    if not column.is_whole or column.numbers is None or column.name == ages.by:
        return None
    values = np.nan_to_num(column.numbers[survey.used], posinf=0)
    known = words.COUNT | words.WEIGHT | (_OF_TABLES if ages.evidence > 0 else set())
    named = column.named(known) or column.name.startswith("#")
    if values.max() < 2 and not (named and ages.evidence >= 3):
        return None
    if (column.name in survey.likely.identifiers and not named and ages.evidence < 3) or set(np.diff(values)) in (
        {1},
        {-1},
    ):
        return None
    named_only_so = named and column.words <= known | words.OF_UNITS and (values.min() <= 2 or not column.is_familiar)
    otherwise = (column.is_familiar or words.names_lifetime(column.name)) and not (ages.step and len(survey.free) == 1)
    # A code such as a stage takes each of a few values. Counts reach down to one, and are skewed.
    is_code = values.max() <= 5 and column.distinct >= values.max() and np.mean(values == 1) < 0.5
    from_one = 1 <= values.min() <= 2 and not is_code
    points = weigh(
        (4.5, named_only_so),
        (1.5, named and not named_only_so and not otherwise),
        (FAMILIAR, not named_only_so and otherwise),
        (1.5, from_one),
        (1, from_one and values.mean() > 1.15 * np.median(values)),
        (1, from_one and np.mean(values == 1) >= 0.5),
        (-1.5, is_code and len(values) > 15 and ages.evidence < 3),
    )
    censored = survey.censored[survey.used]
    if from_one and not censored.all() and np.mean(values[~censored] == 1) >= 0.5:
        points += min(contrast(values > 1, censored), 6.0)  # failures come singly, and suspensions in batches
    return Tally(column, values, _DOUBT + ages.evidence + points)
