"""Values heaped on round numbers: noticing it from the last digits, and the classes that undo it.

When people round some values to tens and leave the rest, nobody can say which of the 20s were rounded. But each value
still lies in the right class of ten, whichever it was. So the analysis uses those classes, and nothing finer.
"""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.binomial import at_least
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.censoring import has_rounded_censoring
from expgof.observations.rounding.entry import has_rounded_entry
from expgof.observations.rounding.scales import BELOW, Scale
from expgof.observations.rounding.steps import find_figures, find_step
from expgof.observations.rounding.ties import find_piles

_ROUND = (5, 6, 7, 10, 12, 15, 20, 24, 25, 30, 50, 60, 100, 500, 1000, 10_000)
"""Round numbers, in steps: decimal ones, and those of clocks and calendars."""
_LEVEL = 1e-4
"""For each of them, so about 0.16% of smooth samples at most are called heaped. A higher level would notice milder
heaping, and would more often throw away detail for nothing. Set by judgement. Halving or doubling it moves the share of
mildly heaped samples that are noticed by about 5 points (study ``data_constants``)."""
_ROUNDER, _ROUNDER_LEVEL = (2, 5, 10), 1e-3
"""People who like fives like tens more. Once heaps are found, these multiples of them need less evidence."""
_OTHERS_LEVEL = 0.01
"""For the heaps but the largest. It is about how often one peak on a round number passes for heaping, and a lower one
would miss more heaps where there are only two or three. Set by judgement."""
_LEAST_EXCESS = 0.3
"""A round number must hold this much more than its neighbours do, or in a huge sample the density's own curvature would
count. Set by judgement. Of large samples with 5% heaped on fives, 26% are noticed: all if it is halved, and none if it
is doubled. An exponential's curvature passes for heaping in neither case (study ``data_constants``), but a peak only a
few steps wide can do so as it stands."""
_LEAST_TIED, _TIED_ONE_IN = 6, 50
"""Among values with no step, heaps must hold this many, and one in so many more. Set by judgement."""
_MOST_EXAMINED = 20_000
"""Values. So many show any heaping that passes the least excess."""
_WHOLE = 1e-7
"""In coarse steps: the error that arithmetic may leave in a whole number."""


def _heaping_pvalue(values: FloatArray, every: int) -> float:
    """Of a smooth density, against heaps on the multiples of ``every``. The values are whole numbers of steps.

    Each multiple is compared with its k neighbours, as many on either side. Where the density is nearly straight, a
    value among those k + 1 is the multiple with chance 1/(k + 1), so the count on the multiples is binomial. Zero has
    neighbours on one side only, and is left out. Two on either side serve for fives and tens; for coarser heaps they
    reach a fifth of the way to the next, which gives a steadier count and is still near enough to be straight.
    """
    reach = max(2, every // 5) if every > 2 else 1
    neighbours = min(2 * reach, every - 1)
    values = values[values >= every - reach]
    distance = np.abs(values - every * np.rint(values / every))
    near = distance <= reach
    _, multiple = np.unique(np.rint(values[near] / every), return_inverse=True)
    on, beside = np.bincount(multiple, distance[near] == 0), np.bincount(multiple, distance[near] > 0)

    def pvalue(on: float, beside: float) -> float:
        slight = not on or on * neighbours < (1 + _LEAST_EXCESS) * beside
        return 1.0 if slight else at_least(on, round(on + beside), 1 / (neighbours + 1))

    if np.count_nonzero(on > 1) < 2:
        return 1.0
    # One peak may be real, or a limit. So the other multiples must show heaps without it.
    others = np.arange(len(on)) != np.argmax(on * neighbours - beside)
    return pvalue(on.sum(), beside.sum()) if pvalue(on[others].sum(), beside[others].sum()) < _OTHERS_LEVEL else 1.0


def _roundest(values: FloatArray, candidates: tuple[int, ...], level: float) -> int:
    """The coarsest step with heaps, or 1. Of the candidates, the clearest wins, and at a tie the largest."""
    pvalues = {every: _heaping_pvalue(values, every) for every in sorted(candidates, reverse=True)}
    every = min(pvalues, key=pvalues.__getitem__)
    if pvalues[every] > level:
        return 1
    return every * _roundest(values[values % every == 0] / every, _ROUNDER, _ROUNDER_LEVEL)


def _step_of_ties(ordered: FloatArray) -> float | None:
    """Values that share no step cannot tie by chance, so the tied ones are the heaps. Leave out those at the ends."""
    values, repeats = np.unique(ordered, return_counts=True)
    tied = repeats > 1
    too_few = repeats[tied].sum() < _LEAST_TIED + len(ordered) / _TIED_ONE_IN
    if tied.all() or np.count_nonzero(tied & (values > 0)) < 2 or too_few:
        return None
    step = find_step(np.r_[0, values[tied]])
    return step if step and step * len(ordered) > values[-1] else None  # with fewer values than classes, no heaps


def find_heaps(ordered: FloatArray, scale: Scale | None) -> float | None:
    """The coarser step that some of the sorted values were rounded to."""
    ordered = ordered[:: len(ordered) // _MOST_EXAMINED + 1]
    if scale is None:
        return _step_of_ties(ordered[(ordered > ordered[0]) & (ordered < ordered[-1])])
    has_last_digits = 0 < ordered[-1] < 1e12 * scale.step and not (scale.figures or scale.offset)
    inner = ordered[~np.isin(ordered, [pile.value for pile in find_piles(ordered, scale)])]
    every = _roundest(np.rint(inner / scale.step), _ROUND, _LEVEL) if has_last_digits else 1
    if every == 1:
        return None
    figures = find_figures(ordered)
    if figures and ordered[-1] > 2 * 10**figures * scale.step:
        return None  # a few significant figures make the large values round, too
    return every * scale.step


def _is_whole(values: FloatArray) -> BoolArray:
    return np.asarray(np.abs(values - np.rint(values)) < _WHOLE)


def _place(values: FloatArray, fine: Scale | None, coarse: Scale) -> tuple[FloatArray, BoolArray]:
    """The class of each value, and whether it is on the border with the class below.

    A value on a heap stands for that heap's class. Any other goes to the class that holds the middle of its fine step.
    """
    position = values / coarse.step
    to_middle = (0.5 - BELOW[fine.rounding]) * fine.step / coarse.step if fine else 0
    middle = position + BELOW[coarse.rounding] + to_middle  # class k runs from k to k + 1
    on_heap = _is_whole(position)
    return np.where(on_heap, np.rint(position), np.floor(middle + _WHOLE)), ~on_heap & _is_whole(middle)


def on_heaps(
    recorded: Observations, fine: Scale | None, coarse: Scale, *, exact_ages: bool
) -> tuple[Observations, IntArray]:
    """The rows as if all had been rounded to the coarse step, and the row that each came from.

    The units on the border of two classes, as 15 is for tens, are dealt to each in turn. With ``exact_ages``, ages at
    entry and at censoring stay as they are, and so do those that are not on the fine scale.
    """
    rounded_on = None if exact_ages else fine
    moved = recorded.failed | bool(rounded_on and has_rounded_censoring(recorded, rounded_on))
    classes, is_border = _place(recorded.lower, fine, coarse)
    past_cutoff = (classes - BELOW[coarse.rounding]) * coarse.step > recorded.cutoff * (1 + _WHOLE)
    classes, on_border = classes - past_cutoff, np.flatnonzero(moved & is_border & ~past_cutoff)
    on_border = on_border[np.lexsort((recorded.lower[on_border], recorded.failed[on_border]))]
    dealt_down = np.diff(np.floor(np.cumsum(recorded.counts[on_border]) / 2), prepend=0)
    rows, classes = np.r_[np.arange(len(recorded)), on_border], np.r_[classes, classes[on_border] - 1]
    counts = np.r_[recorded.counts, dealt_down]
    counts[on_border] -= dealt_down
    kept = counts > 0

    units = recorded.take(rows := rows[kept])
    ages, entry = np.where(moved[rows], coarse.step * classes[kept], units.lower), units.entry
    if rounded_on and has_rounded_entry(recorded, rounded_on):
        entry = np.minimum(np.where(entry > 0, coarse.step * _place(entry, fine, coarse)[0], 0), ages)
    upper = np.where(units.failed, ages, np.inf)
    return replace(units, lower=ages, upper=upper, entry=entry, counts=floats(counts[kept])), rows


def with_first_classes_joined(lives: Observations, step: float) -> Observations:
    """Where nobody wrote zero, short times may have been raised to the first heap. So its class reaches down to 0."""
    first = lives.failed & (lives.lower < step)
    return lives.bracketed(np.where(first, 0, lives.lower), np.where(first, 1.5 * step, lives.upper))
