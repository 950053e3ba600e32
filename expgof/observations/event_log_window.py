"""When a log was watched, and how its times relate to the calendar."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray, floats
from expgof.core.checks import is_number
from expgof.core.data import Data
from expgof.core.errors import DataError

_OPEN = ("", "-", "none")
_UNAMBIGUOUS = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?|(?=.*\d{4})(?=.*[a-z]{3})", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Calendar:
    """Ties the times of a log to its own wall clock."""

    origin: pd.Timestamp
    hour: float
    """An hour, in the log's unit."""
    changes: FloatArray
    """The times at which the clock was put forward or back."""
    offsets: FloatArray
    """Before, between and after them: the wall clock at time 0, in hours since 1970."""
    dates_only: bool

    @classmethod
    def of(cls, data: Data) -> "Calendar | None":
        if data.log is None or data.log.origin is None or data.log.clock is None or not len(data):
            return None
        hour = pd.Timedelta(hours=1) / pd.Timedelta(f"1 {data.unit}")
        clock = data.log.clock
        offsets = (clock - np.datetime64(0, "s")) / np.timedelta64(1, "h") - data.values / hour
        dates_only = bool((clock == clock.astype("datetime64[D]")).all())
        if np.ptp(offsets) < 0.1:
            return cls(data.log.origin, hour, floats([]), offsets[:1], dates_only)
        order = np.argsort(data.values)
        times, offsets = data.values[order], offsets[order]
        last = np.flatnonzero(np.abs(np.diff(offsets)) > 0.1)
        return cls(data.log.origin, hour, (times[last] + times[last + 1]) / 2, offsets[np.r_[0, last + 1]], dates_only)

    def hours(self, times: FloatArray) -> FloatArray:
        """What the wall clock showed, in hours since 1970."""
        return floats(times / self.hour + self.offsets[np.searchsorted(self.changes, times)])

    def dates(self, times: FloatArray) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(np.rint(self.hours(times) * 3.6e6).astype("datetime64[ms]"))

    def time_of(self, when: pd.Timestamp) -> float:
        """A date with no zone is read on the log's own clock."""
        zone = self.origin.tz
        if when.tz is None and zone is not None and zone.utcoffset(None) is None:
            when = when.tz_localize(zone, ambiguous=True, nonexistent="shift_forward")
        if when.tz is not None:
            if zone is None:
                raise DataError.of("window_zone", "window", given=str(when))
            return (when - self.origin) / pd.Timedelta(hours=1) * self.hour
        hours = (when.to_datetime64() - np.datetime64(0, "s")) / np.timedelta64(1, "h")
        guess = (hours - self.offsets[0]) * self.hour
        return float((hours - self.offsets[np.searchsorted(self.changes, guess)]) * self.hour)


def _parsed(edge: Any) -> float | pd.Timestamp | None:
    if edge is None or edge is pd.NaT or (isinstance(edge, str) and edge.strip().lower() in _OPEN):
        return None
    try:
        if isinstance(edge, date | np.datetime64) or (isinstance(edge, str) and _UNAMBIGUOUS.match(edge.strip())):
            return pd.Timestamp(edge)
        if is_number(number := float(edge) if isinstance(edge, str) else edge):
            return float(number)
    except ValueError:
        pass
    raise DataError.of("window_edge", "window", given=str(edge))


def read_window(window: Any, calendar: Calendar | None) -> tuple[float | None, float | None]:
    """Its start and end on the scale of the log's values."""
    if window is None:
        return None, None
    if isinstance(window, str | dict | set) or not hasattr(window, "__len__") or len(window) != 2:
        raise DataError.of("window_not_a_pair", "window", given=str(window))
    edges: list[float | None] = []
    for given in window:
        edge = _parsed(given)
        if edge is None or (isinstance(edge, float) and calendar is None):
            edges.append(edge)
        elif isinstance(edge, pd.Timestamp) and calendar is not None:
            edges.append(calendar.time_of(edge))
        else:
            raise DataError.of("window_mixed", "window", given=str(given), dated=calendar is not None)
    start, end = edges
    if start is not None and end is not None and end <= start:
        first, last = map(str, window)
        raise DataError.of("window_backwards", "window", start=first, end=last)
    return start, end
