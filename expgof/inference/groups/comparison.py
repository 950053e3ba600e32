"""Do groups share one distribution, whether or not it is exponential?

1. The units become a table of distinct rows by groups.
2. ``log_rank`` or ``interval_log_rank`` gives each group's score U, and their covariance V.
3. The statistic is U′V⁻¹U, over all the groups but the last, which the others fix.
4. In large samples it is chi-square, with the rank of V for its degrees of freedom. In small ones that law rejects too
   often, so the p-value comes from ``permutation``.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import chdtrc, chdtri

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.groups.interval_log_rank import interval_log_rank
from expgof.inference.groups.log_rank import log_rank
from expgof.inference.groups.permutation import MOST_UNITS, by_permutation
from expgof.inference.results import Result
from expgof.inference.settings import Settings
from expgof.observations.lifetimes import Observations

_PLENTY, _SCANT = 100, 20
"""Of the least Vₖₖ, which is about the group's failures times the share of the units outside it. From the first, the
chi-square law serves. Below the second it gets a note, where it has to serve. They trade time against its error, and
were set by judgement; the study ``constants.groups`` measures that error."""
_FEWEST_BEYOND = 10
"""Permutations are worth making only if so many can lie beyond the critical value."""
_USUAL_WORK, _MOST_WORK = 30_000_000, 200_000_000
"""In entries of all the permuted tables: about a second, and several. The second is spent only to reach the fewest."""
_MOST_ENTRIES = 4_000_000
"""Of a table that is held in full. Each of its running sums then takes 32 MB."""


def _coarsened(lives: Observations, cells: int) -> Observations:
    """Neighbouring ages as one, in the same way for every group. With thousands of cells, next to nothing is lost."""
    ages = np.sort(lives.lower[lives.failed])
    starts = np.unique(np.r_[lives.lower.min(), ages[:: len(ages) // cells + 1]])
    # A unit that was censored within a cell counts as at risk in it, as one that failed there does.
    cell = np.searchsorted(starts, lives.lower, side="right") - 1
    return Observations.of(starts[cell], event=lives.failed, counts=lives.counts)


def _tabulated(lives: Observations, group: IntArray, groups: int) -> tuple[Observations, Any]:
    """The distinct rows, sorted, and a sparse table of how many units of each are in each group."""
    varying = [ends for ends in (lives.cutoff, lives.entry, lives.upper, lives.lower) if np.any(ends != ends[0])]
    order = np.lexsort(varying or [lives.lower])
    is_new = np.arange(len(lives)) == 0
    for ends in varying:
        is_new[1:] |= ends[order[1:]] != ends[order[:-1]]
    row = np.cumsum(is_new) - 1
    from scipy.sparse import csr_array  # slow to import, and only groups need it

    table = csr_array((lives.counts[order], (row, group[order])), (int(is_new.sum()), groups))
    return replace(lives.take(order[is_new]), counts=table.sum(axis=1)), table


def _quadratic_form(scores: FloatArray, covariance: FloatArray, ridge: float) -> FloatArray:
    """U′V⁻¹U for each arrangement. The ridge keeps a group with no information from counting."""
    u, v = scores[:, :-1], covariance[:, :-1, :-1] + ridge * np.eye(scores.shape[1] - 1)
    return floats(np.sum(u * np.linalg.solve(v, u[..., None])[..., 0], axis=1))


def _permutations(entries: int, units: int, settings: Settings) -> int:
    """How many can be afforded, of a table of so many entries. 0 if too few to be of use."""
    fewest = min(math.ceil(_FEWEST_BEYOND / settings.alpha) - 1, settings.n_resamples)
    if fewest * entries > _MOST_WORK or entries > _MOST_ENTRIES or units >= MOST_UNITS:
        return 0
    return max(fewest, min(settings.n_resamples, _USUAL_WORK // entries))


def compare(
    lives: Observations, group: IntArray, settings: Settings, *, crossing: bool = False, shuffle: bool = True
) -> Result:
    """The log-rank test, or with ``crossing`` its form for hazards that cross. ``group`` numbers each row's group.
    Without ``shuffle`` the p-value is always the chi-square law's."""
    # No life beyond the greatest cutoff is in any group, so it is the distributions up to there that are compared.
    lives = replace(lives, cutoff=np.where(lives.cutoff < lives.cutoff.max(initial=0), lives.cutoff, np.inf))
    present, group = np.unique(group, return_inverse=True)
    groups, exact = len(present), not (lives.has_intervals or lives.has_cutoff)
    if groups < 2 or not lives.events:
        raise DataError.of("nothing_to_compare", "by")

    if exact and not lives.has_entry and len(lives) * groups > _MOST_ENTRIES:
        lives = _coarsened(lives, _MOST_ENTRIES // groups // 2 - 2)  # each cell has a row of failed and one of censored
    rows, table = _tabulated(lives, group, groups)
    entries = len(rows) * groups
    tables = table.toarray()[None] if entries <= _MOST_ENTRIES else table

    scores_of = (log_rank if exact and entries <= _MOST_ENTRIES else interval_log_rank)(rows, crossing)
    scores, covariance = scores_of(tables)
    ridge = 1e-7 * (float(np.trace(covariance[0])) + 1)
    freedom = int(np.count_nonzero(np.linalg.eigvalsh(covariance[0, :-1, :-1]) > 100 * ridge))
    if not freedom:
        raise DataError.of("groups_never_together", "by")
    statistic = float(_quadratic_form(scores, covariance, ridge)[0])

    test, alpha = "crossing_hazards" if crossing else "log_rank" if exact else "interval_log_rank", settings.alpha
    pvalue, critical = float(chdtrc(freedom, statistic)), float(chdtri(freedom, alpha))
    result = Result(test, rows.n, statistic, pvalue, critical, pvalue <= alpha, alpha, None, "chi-square", 0.0)
    least_information = float(np.diag(covariance[0]).min())
    if shuffle and least_information < _PLENTY and (count := _permutations(entries, rows.n, settings)):
        return by_permutation(result, lambda t: _quadratic_form(*scores_of(t), ridge), tables[0], count, settings.seed)
    return result.noted(Note("comparison_approximate")) if least_information < _SCANT else result
