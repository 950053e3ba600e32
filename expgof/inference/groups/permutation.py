"""The p-value of a comparison of groups, from dealing the units to the groups at random.

It is (b + 1)/(B + 1), where b of B arrangements have a statistic at least as large as the data's. That is exact if the
groups are observed alike. If they are not, it holds in large samples, since the statistic is divided by its own
variance in every arrangement (see Neuhaus 1993, for two censored groups). The study ``groups`` measures small ones.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.core.seeds import stream
from expgof.inference.results import Result

MOST_UNITS = 10**9
"""NumPy deals no more than this."""
_ENOUGH_BEYOND = 200
"""Dealing stops with the batch in which b reaches this, after Besag and Clifford (1991). The p-value's standard error
is then at most 1/√200 = 7% of itself, and a large one costs little."""
_ENTRIES_AT_ONCE, _MOST_AT_ONCE = 250_000, 200
"""Of the tables in one batch. They bear only on time and memory, as does the next."""
_UNITS_PER_ENTRY = 4
"""Up to this, shuffling every unit's label is quicker than drawing each entry of the table."""


def _by_labels(units: IntArray, count: int, rng: np.random.Generator) -> FloatArray:
    rows, groups = units.shape
    row_of_unit, labels = np.arange(rows).repeat(units.sum(axis=1)), np.arange(groups).repeat(units.sum(axis=0))
    shuffled = rng.permuted(np.tile(labels, (count, 1)), axis=1)
    entry = (np.arange(count)[:, None] * rows + row_of_unit) * groups + shuffled
    return floats(np.bincount(entry.ravel(), minlength=count * units.size).reshape(count, rows, groups))


def _by_entries(units: IntArray, count: int, rng: np.random.Generator) -> FloatArray:
    """Each entry is hypergeometric: the row's remaining units are dealt to this group's places, or to later groups'."""
    tables, places = np.zeros((count, *units.shape)), np.tile(units.sum(axis=0), (count, 1))
    for row, in_row in enumerate(units.sum(axis=1)):
        to_deal, later_places = np.full(count, in_row), places.sum(axis=1)
        for group in range(units.shape[1]):
            later_places = later_places - places[:, group]
            tables[:, row, group] = dealt = rng.hypergeometric(places[:, group], later_places, to_deal)
            to_deal, places[:, group] = to_deal - dealt, places[:, group] - dealt
    return tables


def shuffled_tables(table: FloatArray, count: int, rng: np.random.Generator) -> FloatArray:
    """So many tables of (row, group) with the same margins."""
    units = table.astype(np.int64)
    return (_by_labels if units.sum() <= _UNITS_PER_ENTRY * table.size else _by_entries)(units, count, rng)


def by_permutation(
    result: Result, statistics: Callable[[FloatArray], FloatArray], table: FloatArray, most: int, seed: int
) -> Result:
    """The result with its p-value and critical value from at most so many arrangements."""
    rng, batch = stream(seed, "comparison"), min(max(_ENTRIES_AT_ONCE // table.size, 1), _MOST_AT_ONCE)
    null, beyond = floats([]), 0
    while len(null) < most and beyond < _ENOUGH_BEYOND:
        null = np.r_[null, statistics(shuffled_tables(table, min(batch, most - len(null)), rng))]
        beyond = int(np.count_nonzero(null >= result.statistic * (1 - 1e-9)))  # a tie counts, however it was rounded
    pvalue, rank = (beyond + 1) / (len(null) + 1), math.floor(result.alpha * (len(null) + 1) + 1e-9)
    return replace(
        result,
        pvalue=pvalue,
        critical_value=float(np.sort(null)[-rank]) if rank else math.inf,
        reject=pvalue <= result.alpha,
        method="permutation",
        pvalue_error=math.sqrt(pvalue * (1 - pvalue) / len(null)),
        pvalue_is_bound=not beyond,
    )
