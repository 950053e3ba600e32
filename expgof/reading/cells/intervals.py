"""From labels such as "100-200", "(100, 200]", "under 3" and "36+" to the two ends of each life."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from expgof.core.arrays import BoolArray, FloatArray
from expgof.core.notes import Note
from expgof.reading.cells.kinds import BRACKETS, INEQUALITIES, INTERVAL
from expgof.reading.cells.numbers import Numbers, parse_numbers
from expgof.reading.cells.patterns import plain
from expgof.reading.column import Column, mask
from expgof.reading.table import Table
from expgof.reading.words import UNITS, fold

_UNIT_FIELDS = ("low_unit", "unit", "last_unit")


def parse_intervals(column: Column, table: Table) -> Numbers:
    """Parse a column that has no missing cells. A bare number among the labels is exact."""
    texts, places = column.levels()
    labels = plain(pa.array(texts, pa.string()))
    for inequality, spelling in INEQUALITIES:
        labels = pc.replace_substring_regex(labels, inequality, spelling)
    for brackets in BRACKETS:
        labels = pc.replace_substring_regex(labels, brackets, r"\1 to \2")
    # pandas.cut opens its first class a little below zero.
    parts = pc.extract_regex(pc.replace_substring_regex(labels, r"^-(0\.\d+|(?i:inf)|∞) to ", "0 to "), INTERVAL)
    if (bad := mask(parts.is_null())).any():
        raise column.refuse(bad[places], "cells_not_intervals")

    def has(*names: str) -> BoolArray:
        return np.asarray(np.any([mask(pc.not_equal(parts.field(name), "")) for name in names], axis=0))

    ranged = mask(pc.match_substring_regex(parts.field("high"), r"\d"))
    rows = column.rows[np.unique(places, return_index=True)[1]]
    ends = pa.concat_arrays([parts.field("low"), parts.field("high").filter(ranged)])
    numbers = parse_numbers(Column(column.name, ends, np.r_[rows, rows[ranged]]), table).values
    lower, upper = numbers[: len(texts)].copy(), numbers[: len(texts)].copy()
    upper[ranged] = numbers[len(texts) :]
    below = ~ranged & has("under", "at_most", "or_less")
    above = ~ranged & (has("over", "at_least", "or_more", "high") | mask(pc.match_substring_regex(labels, r"[-–—~]$")))
    lower[below], upper[above] = 0, np.inf
    if (bad := (upper < lower) | (below & above)).any():
        raise column.refuse(bad[places], "backward_intervals")
    lower, upper, notes = without_holes(lower, upper, ranged, has("over"), has("under", "short"))
    units = {
        UNITS.get(fold(unit).rstrip("."), "") for name in _UNIT_FIELDS for unit in parts.field(name).unique().tolist()
    }
    if len(units := units - {""}) > 1:
        raise column.refuse(has(*_UNIT_FIELDS)[places], "mixed_class_units", units=sorted(units))
    found = Numbers(lower[places], unit=next(iter(units), None), notes=notes)
    if not (ranged | below).any():
        return replace(found, marked=above[places])
    return replace(found, upper=upper[places])


def without_holes(
    lower: FloatArray, upper: FloatArray, ranged: BoolArray, over: BoolArray, under: BoolArray
) -> tuple[FloatArray, FloatArray, tuple[str, ...]]:
    """Classes such as 1-5, 6-10 are of rounded values, so each reaches to the next.

    The rounder ends are the true ones: 1-5, 6-10 is (0, 5], (5, 10], and 0-4, 5-9 is [0, 5), [5, 10).
    ``over`` and ``under`` mark the ends that a label leaves out of its class.
    """
    starts, ends = np.unique(np.c_[lower, upper][ranged & ~under], axis=0).T
    holes = starts[1:] - ends[:-1]
    if not len(holes) or holes.min() <= 0:
        return lower, upper, ()
    step = 10.0 ** min(round(np.log10(holes.min())), 0)
    steps = np.r_[starts, ends] / step
    if (
        np.mean(np.isclose(holes, step)) < 0.5
        or not np.allclose(steps, steps.round(), rtol=1e-12)
        or steps.max() > 2**52
    ):
        return lower, upper, ()
    round_starts, round_ends = (np.gcd.reduce(np.rint(edges / step).astype(np.int64)) for edges in (starts[1:], ends))
    down = round_starts > round_ends or (upper == 0).any() or (round_starts == round_ends and starts[0] == 0)
    if down:
        lower, upper = lower + step * over, upper + step * ~under
    else:
        lower, upper = np.maximum(lower - step * ~over, 0), upper - step * under
    shown = {"written": (starts[1], ends[1]), "meant": (starts[1] - step * (not down), ends[1] + step * down)}
    return lower.round(12), upper.round(12), (Note("classes_without_holes", **shown),)


def overlapping(lower: FloatArray, upper: FloatArray, groups: FloatArray) -> BoolArray:
    """The rows whose classes overlap another of their group. Units that are still running overlap nothing."""
    bounded = np.flatnonzero(np.isfinite(upper) & (upper > lower))
    order = bounded[np.lexsort((upper[bounded], lower[bounded], groups[bounded]))]
    first, second = order[:-1], order[1:]
    same = (lower[first] == lower[second]) & (upper[first] == upper[second])
    clash = (groups[first] == groups[second]) & (lower[second] < upper[first]) & ~same
    found = np.zeros(len(lower), np.bool_)
    found[first[clash]] = found[second[clash]] = True
    return found
