"""Lives that are known only to lie in intervals, laid on the cells between all the intervals' ends.

Cell j is (ages[j], ages[j + 1]]. Each failure's interval is then a run of whole cells. Turnbull's estimate and the life
table both start from this.
"""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats, tail_sums
from expgof.observations.lifetimes import Observations

_MOST_AGES = 600
"""With more distinct ends than this, only some 250 are kept, and the others move to the nearest. The work of Turnbull's
estimate grows as the cube of the cells, and an end moves past at most a four-hundredth of the other ends. It was set by
judgement; the study ``constants.survival_curve`` measures it."""


@dataclass(frozen=True, eq=False)
class Runs:
    """Cells ``first`` to ``stop`` − 1, with a count of units for each run."""

    first: IntArray
    stop: IntArray
    counts: FloatArray

    def __add__(self, other: "Runs") -> "Runs":
        return Runs(np.r_[self.first, other.first], np.r_[self.stop, other.stop], np.r_[self.counts, other.counts])

    def take(self, chosen: BoolArray) -> "Runs":
        return Runs(self.first[chosen], self.stop[chosen], self.counts[chosen])

    def merged(self, cells: int) -> "Runs":
        """Equal runs as one. Those whose counts cancel are left out."""
        totals = np.bincount(self.first * (cells + 1) + self.stop, self.counts)
        found = np.flatnonzero(totals)
        return Runs(found // (cells + 1), found % (cells + 1), floats(totals[found]))

    def within(self, kept: BoolArray) -> "Runs":
        """On the kept cells alone, numbered afresh. A run that holds none of them is left out."""
        number = np.r_[0, np.cumsum(kept)]
        first, stop = number[self.first], number[self.stop]
        return Runs(first, stop, self.counts).take(stop > first)

    def sums(self, by_cell: FloatArray | BoolArray) -> FloatArray:
        """For each run, the total over its cells."""
        before = np.r_[0, np.cumsum(by_cell)]
        return floats(before[self.stop] - before[self.first])

    def over_cells(self, by_run: FloatArray, cells: int) -> FloatArray:
        """For each cell, the total over the runs that hold it."""
        changes = np.bincount(self.first, by_run, cells + 1) - np.bincount(self.stop, by_run, cells + 1)
        return floats(np.cumsum(changes[:-1]))


@dataclass(frozen=True, eq=False)
class IntervalGrid:
    ages: FloatArray
    failures: Runs
    windows: Runs
    """From entry to cutoff, for the units whose cutoff comes before the greatest. Their counts are negative, as in
    ``expgof.models.piecewise``."""
    survivors: FloatArray
    """How many units are known to have lived through each cell, under observation."""
    at_censoring: BoolArray
    at_entry: BoolArray
    """For each of the ages, whether some unit is censored there, or enters there."""

    @property
    def cells(self) -> int:
        return len(self.survivors)


def _thinned(ages: FloatArray) -> FloatArray:
    """Some of the sorted ages: evenly by rank, and ever more closely towards both extremes."""
    if len(ages) <= _MOST_AGES:
        return ages
    early = np.geomspace(1, len(ages), _MOST_AGES // 12).astype(int) - 1
    evenly = np.linspace(0, len(ages) - 1, _MOST_AGES // 3).astype(int)
    return floats(ages[np.unique(np.r_[early, evenly, len(ages) - 1 - early])])


def _evenly_by_failures(ages: FloatArray, ends: FloatArray, counts: FloatArray) -> FloatArray:
    """Rounded values tie, so a few of their distinct ends can hold much of the sample. These cut it equally."""
    failed = np.cumsum(np.bincount(np.searchsorted(ages, ends), counts))
    return floats(ages[np.searchsorted(failed, np.linspace(0, failed[-1], _MOST_AGES // 2)[1:-1])])


def _positions(values: FloatArray, ages: FloatArray) -> FloatArray:
    """In the grid: 2.25 is a quarter of the way through cell 2."""
    cell = (np.searchsorted(ages, values, side="right") - 1).clip(0, len(ages) - 2)
    return floats(cell + ((values - ages[cell]) / np.diff(ages)[cell]).clip(0, 1))


def _nearest_runs(starts: FloatArray, ends: FloatArray, counts: FloatArray, cells: int) -> Runs:
    """From positions. An interval whose two ends would move to one age gets the cell that holds its middle."""
    first, stop = np.rint(starts).astype(np.intp), np.rint(ends).astype(np.intp)
    narrow = first == stop
    first[narrow] = np.minimum((starts[narrow] + ends[narrow]) / 2, cells - 1)
    stop[narrow] = first[narrow] + 1
    return Runs(first, stop, counts).merged(cells)


def _units_beyond(positions: FloatArray, counts: FloatArray, cells: int) -> FloatArray:
    """Each cell. A unit inside a cell counts for the share of the cell that it has passed."""
    cell = positions.astype(np.intp)
    wholly = tail_sums(floats(np.bincount(cell, counts, cells + 1)))[1:]
    return floats(wholly + np.bincount(cell, counts * (positions - cell), cells + 1)[:-1])


def _at_ages(positions: FloatArray, cells: int) -> BoolArray:
    """Which of the grid's ages have one of these positions. One inside a cell counts at both its edges."""
    found = np.zeros(cells + 1, bool)
    found[positions.astype(np.intp)] = found[np.ceil(positions).astype(np.intp)] = True
    return found


def interval_grid(lives: Observations) -> IntervalGrid:
    # A unit that was still running, but is known to have failed by its cutoff, is a failure in an interval.
    upper = np.minimum(lives.upper, lives.cutoff) if lives.has_cutoff else lives.upper
    lower = np.where(lives.exact, np.nextafter(lives.lower, -np.inf), lives.lower)  # an exact life is a tiny interval
    failed, cut_early = np.isfinite(upper), lives.cutoff < lives.cutoff.max()
    starts, ends, censored, cutoffs = lower[failed], upper[failed], lower[~failed], lives.cutoff[cut_early]
    entries = np.minimum(lives.entry, lower) if lives.has_entry else floats([])

    # Rounded failures tell the hazard of a whole step only. So a censoring or an entry within a step does not cut it,
    # and the unit is at risk for its part of the step, as in an actuary's life table.
    inner = [] if lives.rounding else [censored, entries, cutoffs]
    extremes = floats([lives.entry.min(), lower.min(), lower.max()])
    ages = _thinned(every := np.unique(np.concatenate([starts, ends, *inner, extremes])))
    if lives.rounding and len(ages) < len(every):
        ages = np.union1d(ages, _evenly_by_failures(every, ends, lives.counts[failed]))
    starts, ends, censored, entries, cutoffs = (_positions(x, ages) for x in (starts, ends, censored, entries, cutoffs))

    cells = len(ages) - 1
    failures = _nearest_runs(starts, ends, lives.counts[failed], cells)
    survivors = _units_beyond(floats(failures.first), failures.counts, cells)
    survivors += _units_beyond(censored, lives.counts[~failed], cells)
    opening = np.zeros(len(cutoffs))
    if lives.has_entry:
        survivors -= _units_beyond(entries, lives.counts, cells)
        opening = entries[cut_early]
    windows = Runs(opening.astype(np.intp), np.ceil(cutoffs).astype(np.intp), -lives.counts[cut_early])
    return IntervalGrid(ages, failures, windows, survivors, _at_ages(censored, cells), _at_ages(entries, cells))
