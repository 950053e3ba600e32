"""The one type that every kind of data becomes.

    Kind                          lower        upper        entry   cutoff
    exact                         x            x            0       ∞
    right-censored                x            ∞
    left-censored                 0            x
    interval-censored, rounded    last good    first bad
    left-truncated (late entry)                             a
    right-truncated                                                 c

The kinds combine row by row. With the survival function S, a row's likelihood is

    [S(lower) − S(upper)] / [S(entry) − S(cutoff)],

with the density in the numerator where the life is exact.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.observations.rounding.scales import Scale

_WORTH_MERGING = 2000
"""Rows. Fewer are quicker to use as they are than to sort."""


def _part(column: FloatArray, rows: BoolArray | IntArray, size: int) -> FloatArray:
    """A column that holds one value for all stays so, and takes no memory."""
    return np.broadcast_to(column[:1], size) if column.strides == (0,) and len(column) else column[rows]


@dataclass(frozen=True, eq=False)
class Observations:
    """Each row's life ended in (lower, upper], and the row would only be there if it ended in (entry, cutoff].

    An exact life has lower = upper, and one still running has an infinite upper end. Always
    entry ≤ lower ≤ upper, and lower < cutoff unless the life is exact. Rows are in no particular order.
    """

    lower: FloatArray
    upper: FloatArray
    entry: FloatArray
    cutoff: FloatArray
    counts: FloatArray
    """How many units each row stands for: whole and positive."""
    rounding: Scale | None = None
    """The scale that the values were read from. If the lives are exact all the same, it was too fine to matter."""

    @classmethod
    def of(
        cls,
        lower: Any,
        upper: Any = None,
        *,
        event: Any = None,
        entry: Any = 0.0,
        cutoff: Any = np.inf,
        counts: Any = 1.0,
        rounding: Scale | None = None,
    ) -> "Observations":
        """From values that are already checked. ``event`` is False where a unit is still running."""
        lower = floats(lower)
        upper = lower if upper is None else floats(upper)
        if event is not None and not np.all(event):
            upper = np.where(event, upper, np.inf)
        entry, cutoff, counts = (np.broadcast_to(floats(column), lower.shape) for column in (entry, cutoff, counts))
        return cls(lower, upper, entry, cutoff, counts, rounding)

    def __len__(self) -> int:
        return len(self.lower)

    @cached_property
    def failed(self) -> BoolArray:
        """Seen to fail, exactly or in an interval. The other rows are right-censored."""
        return np.asarray(np.isfinite(self.upper))

    @cached_property
    def exact(self) -> BoolArray:
        return np.asarray(self.lower == self.upper)

    @cached_property
    def n(self) -> int:
        """Units, censored ones included."""
        return round(float(self.counts.sum()))

    @cached_property
    def events(self) -> int:
        """Units that were seen to fail."""
        return round(float(self.counts.sum(where=self.failed)))

    @property
    def censored(self) -> bool:
        return self.events < self.n

    @cached_property
    def has_intervals(self) -> bool:
        return bool((self.failed & ~self.exact).any())

    @cached_property
    def has_entry(self) -> bool:
        return bool(self.entry.any())

    @cached_property
    def has_cutoff(self) -> bool:
        return bool(np.isfinite(self.cutoff).any())

    @cached_property
    def last_age(self) -> float:
        """The greatest age at which anything was seen."""
        return float(max(self.lower.max(initial=0), self.upper.max(initial=0, where=self.failed)))

    @cached_property
    def end_of_observation(self) -> float:
        """The greatest age at which a failure could have been seen: the last age, or a cutoff beyond it."""
        return max(self.last_age, float(self.cutoff.max(initial=0, where=np.isfinite(self.cutoff))))

    def failure_classes(self) -> tuple[FloatArray, FloatArray, IntArray]:
        """For each distinct upper end of the failures, the least lower end and that end; and each failure's class."""
        highs, class_of = np.unique(self.upper[self.failed], return_inverse=True)
        lows = highs.copy()
        np.minimum.at(lows, class_of, self.lower[self.failed])
        return lows, highs, class_of

    def take(self, rows: BoolArray | IntArray) -> "Observations":
        lower = self.lower[rows]
        entry, cutoff, counts = (_part(c, rows, len(lower)) for c in (self.entry, self.cutoff, self.counts))
        upper = lower if self.upper is self.lower else self.upper[rows]
        return replace(self, lower=lower, upper=upper, entry=entry, cutoff=cutoff, counts=counts)

    def merged(self) -> "Observations":
        """Equal rows as one, with their counts added; sorted by the lower end, and then the upper."""
        varying = [c for c in (self.cutoff, self.entry, self.upper) if c.strides != (0,) and c is not self.lower]
        order = np.lexsort([*varying, self.lower])
        differs = np.zeros(len(self), bool)  # from the row before
        differs[:1] = True
        for column in (c[order] for c in (*varying, self.lower)):
            differs[1:] |= column[1:] != column[:-1]
        starts = np.flatnonzero(differs)
        return replace(self.take(order[starts]), counts=np.add.reduceat(self.counts[order], starts))

    @cached_property
    def _merged(self) -> "Observations":
        return self.merged()

    def compact(self) -> "Observations":
        """Merged, where that is likely to save work."""
        return self._merged if self.rounding and self.has_intervals and len(self) > _WORTH_MERGING else self

    def bracketed(self, low: FloatArray, high: FloatArray) -> "Observations":
        """With each failure known only to lie between these ends, and within the time that it could be seen."""
        lower = np.where(self.failed, np.maximum(low, self.entry), self.lower)
        return replace(self, lower=lower, upper=np.where(self.failed, np.minimum(high, self.cutoff), np.inf))

    def time_on_test(self) -> float:
        """Σ count × (exit − entry). A failure in an interval is taken to exit at its middle."""
        exits = np.where(self.failed, self.lower / 2 + self.upper / 2, self.lower) if self.has_intervals else self.lower
        return float(np.einsum("i,i", self.counts, exits - self.entry if self.has_entry else exits))
