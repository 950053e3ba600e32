"""How surprising a pattern in the values would be, if the column had nothing to do with the lives."""

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray

_STRAYS = 0.15
"""The share of rows that may break a pattern, as the failures on a study's last day do."""
_ROUGH = 2.5
"""How many times rougher than amounts codes must be. Less would find rarer codes, and ask about more amounts."""


def weigh(*clues: tuple[float, object]) -> float:
    """The sum of the points whose conditions hold."""
    return float(sum(points for points, holds in clues if holds))


def concentration(marked: BoolArray, rows: BoolArray) -> float:
    """Points for these rows being nearly all marked, where many of the others are not."""
    inside = marked[rows]
    return contrast(marked, rows) if np.count_nonzero(~inside) <= max(_STRAYS * len(inside), len(inside) > 4) else 0.0


def contrast(marked: BoolArray, rows: BoolArray) -> float:
    """Points for more of these rows being marked than of the others.

    The likelihood ratio of the 2 × 2 table, for two shares against one. It is flattened, as 3 log(1 + ratio), since a
    long table makes any ratio huge, and a better column should still come first.
    """
    inside, outside = marked[rows], marked[~rows]
    if len(inside) < 3 or not len(outside) or inside.mean() <= outside.mean():
        return 0.0
    return 3 * float(np.log1p(_log_likelihood(inside) + _log_likelihood(outside) - _log_likelihood(marked)))


def _log_likelihood(marked: BoolArray) -> float:
    counts = np.array([marked.sum(), (~marked).sum()])
    return float(counts @ np.log(np.maximum(counts, 1) / len(marked)))


def pile_at_the_end(times: FloatArray) -> BoolArray:
    """The rows tied at the longest time, if they are far more than any that are tied just below it."""
    values, counts = np.unique(times, return_counts=True)
    piled = len(values) > 1 and counts[-1] >= max(3, 2 * np.median(counts[-6:-1]) + 1)
    return times == values[-1] if piled else np.zeros(len(times), np.bool_)


def order_surprise(low: FloatArray, high: FloatArray) -> float:
    """Minus the log of the chance that low ≤ high on every row, had the rows of one column been shuffled.

    Give each low value a partner, the largest first. The i-th (from 0) has n − i to choose from, of which all that are
    at least as large will do, less the i that are taken.
    """
    taken = np.arange(len(low))
    fitting = len(high) - np.searchsorted(np.sort(high), np.sort(low)[::-1]) - taken
    return float(-np.log(np.maximum(fitting, 1) / (len(low) - taken)).sum())


def are_codes(values: FloatArray) -> bool:
    """Whether whole numbers name things, as the codes of diagnoses do, and do not measure them.

    Amounts vary smoothly, so neighbouring numbers are about as common as each other: for their counts a and b,
    (a − b)² / (a + b) has the mean 1. Codes are far rougher. So are amounts that someone chose or rounded, and small
    counts, so multiples of 5 or of a common step do not count, nor do numbers below 10.
    """
    codes, counts = np.unique(values[(values >= 10) & (values < 2**53)].astype(np.int64), return_counts=True)
    if np.count_nonzero(codes % 5) < 3 or np.gcd.reduce(codes) > 1:
        return False
    lower = np.union1d(codes - 1, codes)
    lower = lower[(lower % 5 != 0) & (lower % 5 != 4)]
    pairs = np.stack([lower, lower + 1])
    a, b = np.where(np.isin(pairs, codes), counts[np.searchsorted(codes, pairs) % len(codes)], 0)
    slope = np.maximum(a, b) <= 2 * np.minimum(a, b)  # which a long table would show in amounts too
    return bool(np.where(slope, 1, (a - b) ** 2 / (a + b)).sum() >= _ROUGH * (len(lower) + 2))


def odds_of_a_stop(times: FloatArray, blanks: int) -> float:
    """The log-likelihood of the blank lives outlasting the longest that is given, over that of their being lost.

    Both sides fit a Weibull, with the best of a few shapes: one with the blanks censored at the longest life, the other
    without them, and with a binomial chance that a row is blank. Lives that wear out stop short by themselves.
    """
    times = np.maximum(times / times.max(), 1e-6)
    shapes = np.array([0.5, 0.7, 1, 1.4, 2, 3, 5, 8, 14])
    exposures = (times[:, None] ** shapes).sum(axis=0)
    stopped, lost = (
        np.max(len(times) * np.log(shapes / (exposures + running)) + shapes * np.log(times).sum())
        for running in (blanks, 0)
    )
    return float(stopped - lost - _log_likelihood(np.arange(len(times) + blanks) < blanks))


def is_designed(codes: IntArray) -> bool:
    """Whether the labels take turns, or come in blocks of one size, as the arms of an experiment do."""
    edges = np.flatnonzero(np.diff(codes)) + 1
    runs = np.diff(np.r_[0, edges, len(codes)])
    return len(codes) >= 8 and len(runs) > 1 and (runs == runs[0]).all()


def last_of_each(codes: IntArray) -> BoolArray:
    """The last row of each machine."""
    last = np.zeros(len(codes), np.bool_)
    last[len(codes) - 1 - np.unique(codes[::-1], return_index=True)[1]] = True
    return last


def previous_of_each(values: FloatArray, codes: IntArray) -> FloatArray:
    """The value on the row before, among those of one machine. NaN on its first."""
    order, previous = np.argsort(codes, kind="stable"), np.full(len(values), np.nan)
    same = np.diff(codes[order]) == 0
    previous[order[1:][same]] = values[order[:-1][same]]
    return previous
