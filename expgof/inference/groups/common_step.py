"""Groups that were rounded to unlike steps, put on the coarsest of them. The method is ours.

A life that is written as 0 in tens is not shorter than one written as 3 in ones, and a log-rank test of the values as
written would find the rounding. So under each direction of rounding that is left open:

1. Every value becomes the interval that it stands for.
2. The intervals of the coarsest step are the classes. An interval that straddles two is divided as the group's own
   Weibull would divide it.
3. A unit that entered late is counted from the next edge of a class, where it is certain to have been observed.
4. Of the units censored in a class, some count as at risk throughout it, and the rest not at all (``_kept_at_risk``).

Each group is then a life table on the same classes, whose chances of failure are equal if the distributions are.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.seeds import stream
from expgof.inference.groups.steps import Written, classes_of, is_clocked, on_scale, open_directions
from expgof.inference.sample import Sample
from expgof.models.catalogue import WEIBULL
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.scales import Scale
from expgof.observations.threshold import beyond

_MOST_OPEN = 3
"""Of the steps, the coarsest so many have every direction tried, which is up to 27 comparisons."""
_MOST_STRADDLED = 100
"""Classes, by one interval. Only a far outlier that was kept to a few figures spans more, and it bounds the time."""
_FEW_SURVIVORS = 2
"""More than this many, censored at a group's last age, left together at the end of its study."""
_HAIR = 1e-7
"""In steps: more than arithmetic leaves in an edge."""


def _rounded(values: FloatArray, scale: Scale, heaped: bool) -> tuple[FloatArray, FloatArray]:
    """Among heaped values, one that is not on a heap stands for half the way to its nearest neighbour."""
    low, high = scale.intervals(values)
    if heaped:
        position, half = values / scale.step, np.diff(np.unique(values)).min(initial=scale.step) / 2
        between = np.abs(position - np.rint(position)) > _HAIR
        low, high = np.where(between, (values - half).clip(0), low), np.where(between, values + half, high)
    return low, high


def _intervals(group: Written, direction: str) -> tuple[Observations, BoolArray]:
    """When each unit left, with the latest age at which it could have entered; and whether it failed."""
    lives, exact_ages = group.lives, group.sample.options.censoring == "exact"
    if group.scale is None:
        return replace(lives, upper=lives.lower), lives.failed
    scale, entry = replace(group.scale, rounding=direction), lives.entry
    low, high = _rounded(lives.lower, scale, group.sample.reading.heaped)
    if exact_ages or not on_scale(lives.lower[~lives.failed], scale):
        low, high = (np.where(lives.failed, edges, lives.lower) for edges in (low, high))
    if lives.has_entry and not exact_ages and np.ptp(entry) > 0 and on_scale(entry, scale):
        entry = scale.intervals(entry)[1]
    return replace(lives, lower=low, upper=np.maximum(np.minimum(high, lives.cutoff), low), entry=entry), lives.failed


def _dealt(expected: FloatArray, order: FloatArray) -> FloatArray:
    """Whole numbers. Rounding the running total, and not each row, keeps the sum right over any stretch of ages."""
    rows, dealt = np.argsort(order, kind="stable"), np.empty(len(order))
    dealt[rows] = np.diff(np.floor(np.cumsum(expected[rows]) + 0.5), prepend=0)
    return dealt


def joined(parts: Sequence[Observations]) -> Observations:
    columns = ("lower", "upper", "entry", "cutoff", "counts")
    whole = {name: np.concatenate([getattr(part, name) for part in parts]) for name in columns}
    return Observations(**whole, rounding=None)


@np.errstate(invalid="ignore", divide="ignore")
def _in_classes(left: Observations, common: Scale, sample: Sample) -> Observations:
    """Each row with the edges of its class. The first class that an interval touches takes its share, and so on."""
    weibull = None if sample.origin else sample.estimates.fit_or_none(WEIBULL)
    parts: list[Observations] = []
    while True:
        hair = _HAIR * common.step_at(left.lower)
        low, high = classes_of(common, np.where(left.exact, (left.lower - hair).clip(0), left.lower + hair))
        straddles = (left.upper > high + 100 * hair) & (high > left.lower) & (len(parts) < _MOST_STRADDLED)
        share = (high - left.lower) / (left.upper - left.lower)
        if weibull and straddles.any():
            start, edge, end = map(weibull.cumulative_hazard, (left.lower, high, left.upper))
            share = np.where(end > start, np.expm1(start - edge) / np.expm1(start - end), share)
        counts = _dealt(left.counts * np.where(straddles, np.nan_to_num(share).clip(0, 1), 1), high)
        parts.append(replace(left, lower=low, upper=high, counts=counts))
        left = replace(left, lower=high, counts=left.counts - counts).take(left.counts > counts)
        if not len(left):
            return joined(parts)


def _kept_at_risk(at_risk: FloatArray, failures: FloatArray, censored: FloatArray) -> FloatArray:
    """The share of a class's censored units that count as at risk throughout it. The actuarial rule says a half.

    Let failure and censoring each have a constant hazard in the class. Of r units, e leave and d of those fail. The
    cumulative hazard of leaving is H = −log[1 − e/(r + ½)], and the chance of failing, were none censored, is
    q = 1 − exp(−Hd/e). The risk set is made that for which d failures give this chance.
    """
    exits = (failures + censored).clip(1e-9)
    hazard = -np.log1p(-exits / (at_risk + 0.5)) / exits
    effective = failures.clip(1e-6) / -np.expm1(-hazard * failures.clip(1e-6)) - 0.5
    return floats((1 - (at_risk - effective) / censored.clip(1)).clip(0, 1))


def _life_table(failed: Observations, censored: Observations, survived: Observations) -> Observations:
    """From rows in classes: units that failed in theirs, that left within it, and that were seen to its very end."""
    every = joined([failed, censored, survived])
    ends = np.unique(every.upper)

    def by_class(ages: FloatArray, of: Observations, side: Literal["left", "right"] = "left") -> FloatArray:
        return floats(np.bincount(np.searchsorted(ends, ages, side), of.counts, len(ends) + 1)[:-1])

    exits = by_class(every.upper, every)
    at_risk = np.cumsum(by_class(every.entry, every, "right")) - np.cumsum(exits) + exits
    kept = _kept_at_risk(at_risk, by_class(failed.upper, failed), by_class(censored.upper, censored))
    stay = _dealt(censored.counts * kept[np.searchsorted(ends, censored.upper)], censored.upper)
    to_end = joined([replace(censored, counts=stay), survived])
    running = joined([replace(to_end, lower=to_end.upper), replace(censored, counts=censored.counts - stay)])
    return joined([failed, replace(running, upper=np.full(len(running), np.inf))])


def _end_of_study(left: Observations, failed: BoolArray, common: Scale) -> float:
    """Survivors that left together were at an unknown depth in their class. So the study is cut at that one's start."""
    last = left.lower.max(initial=0)
    if left.counts[~failed & (left.lower == last)].sum() <= _FEW_SURVIVORS:
        return math.inf
    return float(classes_of(common, floats([last + _HAIR * common.step]))[0][0])


def _by_fate(group: Written, direction: str, common: Scale) -> tuple[Observations, Observations, Observations]:
    """The arguments of ``_life_table``."""
    left, failed = _intervals(group, direction)
    on_edge = left.exact & (classes_of(common, left.lower + _HAIR * common.step)[0] >= left.lower * (1 - 1e-12))
    fates = (failed, ~failed & ~on_edge, ~failed & on_edge)
    parts = [_in_classes(left.take(rows), common, group.sample) for rows in fates]
    if (end := _end_of_study(left, failed, common)) < math.inf:
        later = joined([part.take(part.upper > end) for part in parts])
        start = classes_of(common, floats([max(end - _HAIR * common.step, 0)]))[0][0]
        parts = [part.take(part.upper <= end) for part in parts]
        parts[2] = joined([parts[2], replace(later, lower=np.full(len(later), start), upper=np.full(len(later), end))])
    return parts[0], parts[1], parts[2]


def _observed(lives: Observations, common: Scale, start: float, shared_cutoff: bool) -> Observations:
    """In whole classes only: from the first edge at or after entry and any threshold, to the last before a cutoff."""
    first = np.maximum(lives.entry, start)
    entry = np.where(first > 0, classes_of(common, (first - _HAIR * common.step_at(first)).clip(0))[1], 0)
    cutoff = np.full(len(lives), np.inf)
    if not shared_cutoff:
        cut = np.isfinite(lives.cutoff)
        cutoff[cut] = classes_of(common, lives.cutoff[cut] + _HAIR * common.step)[0]
    kept = (lives.lower >= entry) & (lives.upper <= cutoff) & (lives.counts > 0)
    return replace(lives, entry=entry, cutoff=cutoff).take(kept)


def _on_classes(group: Written, direction: str, common: Scale, shared_cutoff: bool) -> Observations:
    parts, threshold = _by_fate(group, direction, common), group.sample.options.threshold
    start = float(parts[0].upper.min() if len(parts[0]) else 0) if threshold == "min" else threshold or 0
    table = _life_table(*(_observed(part, common, start, shared_cutoff) for part in parts))
    table = table.take((table.counts > 0) & (table.failed | (table.lower > table.entry)))
    if shared_cutoff:
        table = replace(table, lower=np.where(table.failed, table.upper, table.lower))
    return beyond(table, start).lives if threshold == "min" else table


def _on_clock(group: Written, step: float, number: int) -> Observations:
    """The gaps that a coarser clock would have shown: each starts at a random point of its tick."""
    lives, sample = group.lives, group.sample
    ticks = lives.lower / step
    whole = np.abs(ticks - np.rint(ticks)) < _HAIR
    ticks = np.where(whole, np.rint(ticks), np.floor(ticks + stream(sample.seed, "clock", number).random(len(lives))))
    lives = Observations.of(step * ticks, event=lives.failed)
    return lives if sample.options.threshold is None else beyond(lives, sample.options.threshold).lives


class Directions(NamedTuple):
    """One reading of all the groups."""

    of_classes: str
    of_groups: tuple[str, ...]


class CommonStep:
    """The groups on the coarsest of their scales, under any reading. ``scales`` is from ``coarsest_first``."""

    def __init__(self, groups: Sequence[Written], scales: Sequence[Written]) -> None:
        assert scales[0].scale is not None
        self.scale, self._keys = scales[0].scale, [one.key for one in scales[:_MOST_OPEN]]
        if self.scale.figures:  # at the youngest ages, another group's step is the coarser
            widest = max(one.scale.step for one in scales if one.scale)
            self.scale = replace(self.scale, step=10.0 ** math.ceil(math.log10(widest) - 1e-9))
        self._of_gaps = is_clocked(groups[0].sample)
        self._groups = groups if self._of_gaps else [one._replace(lives=one.lives.merged()) for one in groups]
        self._shared_cutoff = len(np.unique(np.concatenate([one.lives.cutoff for one in self._groups]))) == 1
        self._tables: dict[tuple[int, str, str], Observations] = {}

    def readings(self) -> Iterator[Directions]:
        """Those in which groups on one scale were rounded alike."""
        open_to = [open_directions([one for one in self._groups if one.key == key]) for key in self._keys]
        for directions in itertools.product(*open_to):
            chosen = dict(zip(self._keys, directions, strict=True))
            yield Directions(directions[0], tuple(chosen.get(g.key) or open_directions([g])[0] for g in self._groups))

    def with_one_changed(self, reading: Directions, number: int) -> list[Directions]:
        """The readings that differ from this in one group's direction at most."""
        before, after = reading.of_groups[:number], reading.of_groups[number + 1 :]
        directions = open_directions([self._groups[number]])
        return [reading._replace(of_groups=(*before, direction, *after)) for direction in directions]

    def _table(self, number: int, direction: str, of_classes: str) -> Observations:
        if (key := (number, direction, of_classes)) not in self._tables:
            group, common = self._groups[number], replace(self.scale, rounding=of_classes)
            self._tables[key] = (
                _on_clock(group, common.step, number)
                if self._of_gaps
                else _on_classes(group, direction, common, self._shared_cutoff)
            )
        return self._tables[key]

    def tables(self, reading: Directions) -> list[Observations]:
        return [self._table(number, own, reading.of_classes) for number, own in enumerate(reading.of_groups)]
