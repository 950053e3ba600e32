"""How the times of a log, which count elapsed time, relate to its wall clock, which summer time moves."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray, floats
from expgof.core.data import Data
from expgof.core.errors import DataError

_LEAST_CHANGE = 0.1
"""In hours. No clock is put forward or back by less, and no error of arithmetic comes near it."""


def _hours_since_1970(clock: np.ndarray | np.datetime64) -> FloatArray:
    return floats((clock - np.datetime64(0, "s")) / np.timedelta64(1, "h"))


@dataclass(frozen=True, eq=False)
class Calendar:
    """At the time t, the wall clock shows t/hour + offset, in hours since 1970."""

    origin: pd.Timestamp
    hour: float
    """An hour, in the log's unit."""
    changes: FloatArray
    """The times at which the clock was put forward or back: half-way between the two events that show it."""
    offsets: FloatArray
    """Before, between and after the changes."""
    dates_only: bool

    @classmethod
    def of(cls, data: Data) -> "Calendar | None":
        """None for a log of plain numbers."""
        if data.log is None or data.log.origin is None or data.log.clock is None or not len(data):
            return None
        origin, clock = data.log.origin, data.log.clock
        hour = pd.Timedelta(hours=1) / pd.Timedelta(f"1 {data.unit}")
        offsets = _hours_since_1970(clock) - data.values / hour
        dates_only = bool((clock == clock.astype("datetime64[D]")).all())
        if np.ptp(offsets) < _LEAST_CHANGE:
            return cls(origin, hour, floats([]), offsets[:1], dates_only)
        order = np.argsort(data.values)
        times, offsets = data.values[order], offsets[order]
        before = np.flatnonzero(np.abs(np.diff(offsets)) > _LEAST_CHANGE)
        return cls(origin, hour, (times[before] + times[before + 1]) / 2, offsets[np.r_[0, before + 1]], dates_only)

    def hours(self, times: FloatArray) -> FloatArray:
        """What the wall clock showed, in hours since 1970."""
        return floats(times / self.hour + self.offsets[np.searchsorted(self.changes, times)])

    def dates(self, times: FloatArray) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(np.rint(self.hours(times) * 3.6e6).astype("datetime64[ms]"))

    def time_of(self, when: pd.Timestamp) -> float:
        """A date with no zone is read on the log's own clock."""
        zone = self.origin.tz
        if when.tz is None and zone is not None and zone.utcoffset(None) is None:  # a named zone, with its own rules
            when = when.tz_localize(zone, ambiguous=True, nonexistent="shift_forward")
        if when.tz is not None:
            if zone is None:
                raise DataError.of("window_zone", "window", given=str(when))
            return (when - self.origin) / pd.Timedelta(hours=1) * self.hour
        hours = _hours_since_1970(when.to_datetime64())
        roughly = (hours - self.offsets[0]) * self.hour
        return float((hours - self.offsets[np.searchsorted(self.changes, roughly)]) * self.hour)
