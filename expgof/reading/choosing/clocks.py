"""The readings of a meter or a clock: how they are written, and telling them from lifetimes that were sorted."""

import math
import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.data import MIN_VALUES
from expgof.reading import words
from expgof.reading.cells.flags import key
from expgof.reading.cells.quantities import open_ends
from expgof.reading.column import Column

_LEVEL = 0.0195
"""How often fewer than 20 sorted exponential lives may pass for readings."""
_ODDS = 0.36
"""From 20 values on, readings are suspected once sorted lives are at most this likely beside them."""
_DAY = 86_400e9
_SPANS_OF_DATES = ((34_700, 51_200), (7.9e8, 2.21e9), (7.9e11, 2.21e12))
"""From 1995 to 2040, as a spreadsheet's days and as Unix seconds or milliseconds."""


def are_serial_dates(values: FloatArray) -> bool:
    return any(low < values[0] < high and low < values.min() <= values.max() < high for low, high in _SPANS_OF_DATES)


def _too_even(ordered: FloatArray) -> bool:
    """Whether the largest is too small a share of the sum, for exponential lives. No test tells a steady clock from
    sorted exponential lives more often. The exact law is Fisher's (1929)."""
    n, share = len(ordered), ordered[-1] / ordered.sum()
    if n >= 20:
        return bool(math.lgamma(n + 1) + n * math.log(share) < math.log(_ODDS))
    return bool(sum((-1) ** j * math.comb(n, j) * max(1 - j * share, 0) ** (n - 1) for j in range(n + 1)) < _LEVEL)


def _evenness(ordered: FloatArray) -> float:
    """The log-likelihood of a uniform, over that of the best bell on one of four scales. Wear-out makes a bell."""
    logs = np.log(np.maximum(ordered / ordered[-1], 1e-9))
    bells = [
        (power - 1) * logs.mean() - np.log((np.exp(power * logs) / power if power else logs).std() + 1e-300)
        for power in (0, 1 / 3, 2 / 3, 1)
    ]
    return float(len(logs) * (math.log(2 * math.pi * math.e) / 2 - math.log(1 - ordered[0] / ordered[-1]) - max(bells)))


def look_like_readings(values: FloatArray, name: str) -> bool:
    """Whether they only rise, or only fall, by steps that do not widen as those of sorted lifetimes do."""
    ordered, named = values if values[0] <= values[-1] else values[::-1], set(words.split_words(name))
    if len(values) < MIN_VALUES or not 0 <= ordered[0] < ordered[-1] or (ordered[1:] < ordered[:-1]).any():
        return False
    if named & words.METER:
        return True
    return not named & words.LIFE and _too_even(ordered) and _evenness(ordered) > 0.5


def could_be_hhmm(values: FloatArray) -> BoolArray:
    return np.asarray((values >= 0) & (values <= 2400) & (values % 1 == 0) & (values % 100 < 60))


def from_hhmm(column: Column) -> Column:
    """Numbers such as 1430 and 513 as the times of day 14:30 and 05:13. Times with a colon stay as they are."""
    texts, places = column.levels()
    digits = (key(re.sub(r"^([12])[.,' \u00a0\u202f](?=\d{3}$)", r"\1", text)) for text in texts)  # as in 1,430
    numbers = [int(text) if re.fullmatch("[0-9]{1,4}", text) else -1 for text in digits]
    times = [
        f"{number // 100:02}:{number % 100:02}" if fits else text
        for number, fits, text in zip(numbers, could_be_hhmm(floats(numbers)), texts, strict=True)
    ]
    if (bad := ~np.array([":" in time for time in times])[places] & ~open_ends(column)).any():
        raise column.refuse(bad, "cells_not_hhmm", "clock")
    return replace(column, cells=pa.array(times, pa.string()).take(places), stored=None, unit=None)


def midnights(times: FloatArray) -> IntArray:
    """For times of day, in nanoseconds: how many midnights have passed by each. Shuffled rows are of one day."""
    steps = np.diff(times)
    for sign in (1, -1):
        if np.count_nonzero(sign * steps < 0) <= max(1, len(steps) / 4):
            passed = sign * np.r_[0, np.cumsum(sign * steps < -_DAY / 24)]
            return np.asarray(passed - passed.min())
    return np.zeros(len(times), np.int64)
