"""Choosing a tuning parameter from the data, and paying for the choice.

There are two rules. ":auto" takes the parameter with the smallest p-value, and ":bootstrap" the one that most often
rejects resamples of the data. Either makes the p-value at the chosen parameter too small. So the null samples choose
in the same way, and the data's p-value is ranked among theirs (``simulated_nulls``).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.seeds import stream
from expgof.null.laws import Simulated
from expgof.null.tails import Region, Side, Tails
from expgof.statistics import Batch, Fixed, Spec
from expgof.statistics.batch import CACHE_VALUES, Resamples


def by_preference(spec: Spec, n: int) -> tuple[Fixed, ...]:
    """The grid with the values nearest the default first, so that the first of several ties is the one to take."""
    assert spec.entry.parameter is not None
    default = spec.entry.parameter.default(n)
    return tuple(sorted(spec.parts(n), key=lambda part: round(abs((part.value or 0) - default), 12)))


@dataclass(frozen=True)
class BootstrapChoice:
    """The rule of Allison and Santana (2015): the parameter at which resamples of the data are most often rejected."""

    parts: tuple[Fixed, ...]
    regions: tuple[Region, ...]
    resamples: int
    seed: int

    def statistics(self, sample: Batch) -> Iterator[tuple[slice, int, FloatArray]]:
        """In pieces: some of the rows, a place in ``parts``, and its values on some resamples of each of those rows."""
        n = sample.n
        # Every sample is resampled at the same ranks, so the choice is one fixed function of a sample, for the
        # data as for the null. Sorted ranks also spare the sorting.
        ranks = np.sort(stream(self.seed, "bootstrap", n).integers(n, size=(self.resamples, n)), axis=1)
        # So many resamples and rows at a time that they stay in the processor's cache. It changes no result.
        across = max(1, 4 * CACHE_VALUES // max(n, 30))
        down = max(1, across // self.resamples)
        for start in range(0, self.resamples, across):
            places = ranks[start : start + across]
            counts = floats([np.bincount(resample, minlength=n) for resample in places])
            for row in range(0, sample.rows, down):
                rows = np.maximum(sample.scaled[row : row + down], 1e-30)  # so that no resample is all zeros
                resampled = Resamples(rows, places, counts)
                for i, part in enumerate(self.parts):
                    yield slice(row, row + down), i, part(resampled).reshape(len(rows), -1)

    def power(self, sample: Batch) -> FloatArray:
        """The share of each row's resamples that each parameter rejects."""
        rejected = np.zeros((sample.rows, len(self.parts)))
        for rows, i, values in self.statistics(sample):
            rejected[rows, i] += self.regions[i].holds(values).sum(axis=1)
        return rejected / self.resamples

    def __call__(self, sample: Batch) -> FloatArray:
        """The place in ``parts`` of each row's choice."""
        return sample.shared(self, lambda: floats(self.power(sample).argmax(axis=1)))


def null_pvalues(columns: Sequence[FloatArray], side: Side) -> FloatArray:
    """Each null sample's p-value at each parameter, counted as the data's are: (others as extreme + 1)/(B + 1)."""
    count = len(columns[0])
    own = [Tails(Simulated(values, pooled=True), side).pvalue(values) for values in columns]
    return np.column_stack(own) * count / (count + 1)


def at_choice(matrix: FloatArray | BoolArray, chosen: IntArray | FloatArray) -> FloatArray:
    """Each row's entry in the column that it chose."""
    return floats(matrix[np.arange(len(matrix)), chosen.astype(int)])


@dataclass(frozen=True)
class TunedRule:
    """Rejects by the regions that hold the level once the choice is paid for."""

    parts: tuple[Fixed, ...]
    regions: tuple[Region, ...]
    bootstrap: BootstrapChoice | None

    def __call__(self, sample: Batch) -> BoolArray:
        rejects = np.column_stack([r.holds(part(sample)) for part, r in zip(self.parts, self.regions, strict=True)])
        if self.bootstrap is None:
            return np.asarray(rejects.any(axis=1))
        # Where every parameter agrees, the costly choice cannot change the decision.
        decision = rejects[:, 0].copy()
        if (split := (rejects != rejects[:, :1]).any(axis=1)).any():
            decision[split] = at_choice(rejects[split], self.bootstrap(Batch(sample.scaled[split]))) > 0
        return decision
