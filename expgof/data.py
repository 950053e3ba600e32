"""What a reader hands to an analysis."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from expgof.arrays import BoolArray, FloatArray, IntArray

MIN_VALUES = 5
MAX_VALUES = 10_000_000


@dataclass(frozen=True, eq=False)
class Data:
    """One column of lifetimes, with what else the file says of them. The arrays are aligned, in file order.

    For a column of timestamps, ``values`` are the gaps in time order (within each group), and ``log`` holds the
    event times themselves, since it is they that were rounded.
    """

    values: FloatArray
    event: BoolArray | None = None
    """True where the event was seen, False where the time is right-censored."""
    counts: IntArray | None = None
    groups: NDArray[np.object_] | None = None
    """A text label for each value."""
    unit: str | None = None
    notes: tuple[str, ...] = ()
    column: str | None = None
    source: str | None = None
    """The file's name, without its folder."""
    rows: IntArray | None = None
    """Each value's row, numbered as a spreadsheet shows it."""
    resolution: float | None = None
    """The step of a clock, in ``unit``, where the file tells it exactly."""
    log: "Data | None" = None
    """The event times behind the gaps, row by row, in ``unit`` since the earliest."""

    def __len__(self) -> int:
        return len(self.values)

    def tally(self) -> tuple[int, int]:
        """How many units there are, and how many of them were seen to fail."""
        counts = np.ones(len(self), np.int64) if self.counts is None else self.counts
        return int(counts.sum()), int(counts.sum() if self.event is None else counts[self.event].sum())
