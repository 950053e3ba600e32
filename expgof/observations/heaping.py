"""Values heaped on round numbers: noticing it from the last digits, and the classes that undo it."""

from dataclasses import replace

import numpy as np
from scipy.special import bdtrc

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.observations.lifetimes import Observations
from expgof.observations.scales import BELOW, Scale
from expgof.observations.steps import find_figures, find_step

_ROUND = (5, 6, 7, 10, 12, 15, 20, 24, 25, 30, 50, 60, 100, 500, 1000, 10_000)
"""Round numbers, in steps: decimal ones, and those of clocks and calendars."""
_PROBE = 20_000


def _chance(marks: FloatArray, every: int) -> float:
    """How likely a smooth density is to put this many more values on the round marks than beside them."""
    reach = max(2, every // 5) if every > 2 else 1
    marks = marks[marks >= every - reach]
    off = np.abs(marks - every * np.rint(marks / every))
    heaps = np.unique(marks[off == 0], return_counts=True)[1]
    on, beside = int(heaps.sum()), int(np.count_nonzero((off > 0) & (off <= reach)))
    neighbours = min(2 * reach, every - 1)
    # One heap may be a real peak, and in a huge sample the density's own curvature would count.
    if np.count_nonzero(heaps > 1) < 2 or on * neighbours < 1.3 * beside:
        return 1.0
    return float(bdtrc(on - 1, on + beside, 1 / (neighbours + 1)))


def _roundest(marks: FloatArray, candidates: tuple[int, ...], level: float) -> int:
    chance, every = min((_chance(marks, every), -every) for every in candidates)
    if chance > level:
        return 1
    on = marks[marks % every == 0] / -every
    return -every * _roundest(on, (2, 5, 10), 1e-3)  # people who like fives like tens more


def find_heaps(ordered: FloatArray, scale: Scale | None) -> float | None:
    """The coarser step that some of the sorted values were rounded to."""
    ordered = ordered[:: len(ordered) // _PROBE + 1]
    if scale is None:
        values, repeats = np.unique(ordered, return_counts=True)
        tied = repeats > 1
        if tied.all() or np.count_nonzero(tied & (values > 0)) < 2 or repeats[tied].sum() < 6 + len(ordered) / 50:
            return None
        step = find_step(np.r_[0, values[tied]])
        return step if step and step * len(ordered) > values[-1] else None
    if scale.figures or scale.offset or not 0 < ordered[-1] < 1e12 * scale.step:
        return None
    every = _roundest(np.rint(ordered / scale.step), _ROUND, 1e-4)
    if every == 1 or ((figures := find_figures(ordered)) and ordered[-1] > 2 * 10**figures * scale.step):
        return None  # a few significant figures make the large values round, too
    return every * scale.step


def in_classes(recorded: Observations, fine: Scale | None, coarse: Scale) -> tuple[Observations, IntArray]:
    """Each failure in its class of the coarse step, and the row that it came from.

    The units at a value on the border of two classes are dealt to each in turn.
    """
    position = recorded.lower / coarse.step
    heaped = np.abs(position - np.rint(position)) < 1e-7
    inside = position + BELOW[coarse.rounding] + ((0.5 - BELOW[fine.rounding]) * fine.step / coarse.step if fine else 0)
    border = recorded.failed & ~heaped & (np.abs(inside - np.rint(inside)) < 1e-7)
    order = np.flatnonzero(border)[np.argsort(position[border], kind="stable")]
    moved = np.diff(np.floor(np.cumsum(recorded.counts[order]) / 2), prepend=0)
    counts = np.r_[recorded.counts, moved]
    counts[order] -= moved
    classes = np.where(heaped, np.rint(position), np.floor(inside + 1e-7))
    kept, rows = counts > 0, np.r_[np.arange(len(recorded)), order]
    low, high = coarse.intervals(coarse.step * np.r_[classes, classes[order] - 1][kept])
    if coarse.rounding == "nearest" and not (recorded.lower == 0).any():
        # Nobody wrote zero, so short times may have been raised to the first heap.
        first = low < coarse.step
        low, high = np.where(first, 0, low), np.where(first, 1.5 * coarse.step, high)
    units = replace(recorded.take(rows[kept]), counts=floats(counts[kept]), rounding=coarse)
    return units.bracketed(low, high), rows[kept]
