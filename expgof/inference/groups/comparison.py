"""Do groups share one distribution, whether or not it is exponential?"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.special import chdtrc, chdtri

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.seeds import stream
from expgof.inference.groups.log_rank import Scores, interval_log_rank, log_rank
from expgof.inference.results import Result
from expgof.inference.settings import Settings
from expgof.observations.lifetimes import Observations

_PLENTY = 100
"""With this much information on every group, counted in events, the chi-square law serves."""
_USUAL_WORK, _MOST_WORK, _BATCH = 30_000_000, 200_000_000, 250_000
"""In entries of the tables of rows by groups."""
_MOST_ENTRIES = 4_000_000
_MOST_UNITS = 10**9
"""NumPy deals no more than this."""
_ENOUGH_BEYOND = 200
"""Shuffling stops once this many arrangements pass the one observed (Besag and Clifford 1991)."""


def _coarsened(lives: Observations, cells: int) -> Observations:
    """Neighbouring ages as one, in the same way for every group. With thousands of cells, nothing is lost."""
    ages = np.sort(lives.lower[lives.failed])
    marks = np.unique(np.r_[lives.lower.min(), ages[:: len(ages) // cells + 1]])
    # A unit that left within a cell counts as at risk in it, as one that failed there does.
    below = marks[np.searchsorted(marks, lives.lower, side="right") - 1]
    return Observations.of(below, event=lives.failed, counts=lives.counts)


def _tabulated(lives: Observations, group: IntArray, groups: int) -> tuple[Observations, Any]:
    """The distinct rows, sorted, and a sparse table of how many units of each are in each group."""
    ends = (lives.cutoff, lives.entry, lives.upper, lives.lower)
    columns = [column for column in ends if np.any(column != column[0])]
    order = np.lexsort(columns or [lives.lower])
    opens = np.arange(len(lives)) == 0
    for column in columns:
        opens[1:] |= column[order[1:]] != column[order[:-1]]
    table = csr_array((lives.counts[order], (np.cumsum(opens) - 1, group[order])), (int(opens.sum()), groups))
    return replace(lives.take(order[opens]), counts=table.sum(axis=1)), table


def _shuffled(table: FloatArray, size: int, rng: np.random.Generator) -> FloatArray:
    """Tables with the same margins, as if the units had been dealt to the groups at random."""
    (rows, groups), units = table.shape, table.astype(np.int64)
    if units.sum() <= 4 * table.size:
        labels = rng.permuted(np.tile(np.arange(groups).repeat(units.sum(axis=0)), (size, 1)), axis=1)
        cell = (np.arange(size)[:, None] * rows + np.arange(rows).repeat(units.sum(axis=1))) * groups + labels
        return floats(np.bincount(cell.ravel(), minlength=size * table.size).reshape(size, rows, groups))
    tables, room = np.zeros((size, rows, groups)), np.tile(units.sum(axis=0), (size, 1))
    for row, count in enumerate(units.sum(axis=1)):
        left, later = np.full(size, count), room.sum(axis=1)
        for group in range(groups):
            later = later - room[:, group]
            tables[:, row, group] = dealt = rng.hypergeometric(room[:, group], later, left)
            left, room[:, group] = left - dealt, room[:, group] - dealt
    return tables


def _statistics(excess: FloatArray, covariance: FloatArray, floor: float) -> FloatArray:
    """The last group is fixed by the others. ``floor`` keeps a group with no information from counting."""
    excess, covariance = excess[:, :-1], covariance[:, :-1, :-1] + floor * np.eye(excess.shape[1] - 1)
    return floats(np.sum(excess * np.linalg.solve(covariance, excess[..., None])[..., 0], axis=1))


def _by_shuffling(result: Result, scores: Scores, table: FloatArray, floor: float, most: int, seed: int) -> Result:
    rng, batch, null = stream(seed, "comparison"), min(max(_BATCH // table.size, 1), 200), floats([])
    beyond = 0
    while len(null) < most and beyond < _ENOUGH_BEYOND:
        null = np.r_[null, _statistics(*scores(_shuffled(table, min(batch, most - len(null)), rng)), floor)]
        beyond = int(np.count_nonzero(null >= result.statistic * (1 - 1e-9)))
    pvalue, allowed = (beyond + 1) / (len(null) + 1), math.floor(result.alpha * (len(null) + 1) + 1e-9)
    return replace(
        result,
        pvalue=pvalue,
        critical_value=float(np.sort(null)[-allowed]) if allowed else math.inf,
        reject=pvalue <= result.alpha,
        method="permutation",
        pvalue_error=math.sqrt(pvalue * (1 - pvalue) / len(null)),
        pvalue_is_bound=not beyond,
    )


def compare(lives: Observations, group: IntArray, settings: Settings, *, crossing: bool = False) -> Result:
    """The log-rank test, or with ``crossing`` its form for hazards that cross. ``group`` numbers each row's group.

    In small samples the chi-square law rejects too often, so the groups are shuffled instead. The statistic is
    standardised anew each time, which keeps that valid where groups are censored differently (Neuhaus 1993).
    """
    # No life beyond the greatest cutoff is in any group, so it is the distributions up to there that are compared.
    lives = replace(lives, cutoff=np.where(lives.cutoff < lives.cutoff.max(initial=0), lives.cutoff, np.inf))
    present, group = np.unique(group, return_inverse=True)
    groups, alpha, plain = len(present), settings.alpha, not (lives.has_intervals or lives.has_cutoff)
    if groups < 2 or not lives.events:
        raise DataError.of("nothing_to_compare", "by")
    if plain and not lives.has_entry and len(lives) * groups > _MOST_ENTRIES:
        lives = _coarsened(lives, _MOST_ENTRIES // groups // 2 - 2)
    rows, table = _tabulated(lives, group, groups)
    entries = len(rows) * groups
    dense = entries <= _MOST_ENTRIES
    scores = (log_rank if plain and dense else interval_log_rank)(rows, crossing)
    excess, covariance = scores(table.toarray()[None] if dense else table)
    floor = 1e-7 * (float(np.trace(covariance[0])) + 1)
    freedom = int(np.count_nonzero(np.linalg.eigvalsh(covariance[0, :-1, :-1]) > 100 * floor))
    if not freedom:
        raise DataError.of("groups_never_together", "by")
    statistic, least = float(_statistics(excess, covariance, floor)[0]), float(np.diag(covariance[0]).min())
    test = "crossing_hazards" if crossing else "log_rank" if plain else "interval_log_rank"
    pvalue, critical = float(chdtrc(freedom, statistic)), float(chdtri(freedom, alpha))
    result = Result(test, rows.n, statistic, pvalue, critical, pvalue <= alpha, alpha, None, "chi-square", 0.0)
    fewest = min(math.ceil(10 / alpha) - 1, settings.n_resamples)
    if least >= _PLENTY or fewest * entries > _MOST_WORK or rows.n >= _MOST_UNITS or not dense:
        return replace(result, notes=(Note("comparison_approximate"),) if least < 20 else ())
    most = max(fewest, min(settings.n_resamples, _USUAL_WORK // entries))
    return _by_shuffling(result, scores, table.toarray(), floor, most, settings.seed)
