"""What a reader hands to an analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from expgof.core.arrays import BoolArray, FloatArray, IntArray

if TYPE_CHECKING:
    import pandas as pd

MIN_VALUES = 5
MAX_VALUES = 10_000_000
"""Rows. With counts, they may stand for up to ``MAX_UNITS``."""
MAX_UNITS = 10**12

Labels = NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class EventTimes:
    """The timestamps of a log, one for each row, in file order."""

    values: FloatArray
    """In the data's unit, since ``origin``."""
    event: BoolArray | None = None
    """False where the row only ends a machine's observation."""
    groups: Labels | None = None
    ids: Labels | None = None
    rows: IntArray | None = None
    unit: str | None = None
    resolution: float | None = None
    """The clock's step, in ``unit``."""
    origin: "pd.Timestamp | None" = None
    """The instant at which ``values`` is 0. It has a time zone or an offset if the timestamps had."""
    clock: NDArray[np.datetime64] | None = None
    """Each time as the log's own wall clock showed it, which tells its hour and weekday."""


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
    groups: Labels | None = None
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
    log: EventTimes | None = None
    """The timestamps behind the gaps."""
    upper: FloatArray | None = None
    """The life ended after ``values`` and no later than this. Equal: exact. Infinite: still running."""
    entry: FloatArray | None = None
    """The age at which each unit came under observation."""
    ids: Labels | None = None
    """Where ``values`` are the ages at which events happened: the machine that each belongs to."""
    cutoff: FloatArray | None = None
    """Longer lives could not have been recorded."""
    gaps: bool = False
    """The values are event times, so it is the gaps between them that count."""
    roles: Mapping[str, str] = field(default_factory=dict)
    """The column that was used for each of the reading options that name one."""
    layout: str = "units"
    """How the table was arranged: "units" (a row each), "spans", "classes", "histogram", "life_table", "one_look",
    "wide" or "log"."""
    accounts: Mapping[str, str] = field(default_factory=dict)
    """For every column of the table, its role, or else the reason why it was left out, such as "identifier"."""

    def __len__(self) -> int:
        return len(self.values)

    def tally(self) -> tuple[int, int]:
        """How many units there are, and how many of them were seen to fail."""
        counts = np.ones(len(self), np.int64) if self.counts is None else self.counts
        seen = np.ones(len(self), bool) if self.event is None else self.event
        return int(counts.sum()), int(counts[seen if self.upper is None else seen & np.isfinite(self.upper)].sum())
