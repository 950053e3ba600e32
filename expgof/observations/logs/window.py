"""The option ``window``: the stated start and end of a log's observation period."""

import re
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.checks import is_number
from expgof.core.errors import DataError
from expgof.observations.logs.calendar import Calendar

_OPEN = ("", "-", "none")
_UNAMBIGUOUS = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?|(?=.*\d{4})(?=.*[a-z]{3})", re.IGNORECASE)
"""A date with its year first or its month in words, so that day and month cannot be swapped."""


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
