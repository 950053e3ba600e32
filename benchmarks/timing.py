"""Timing, and what a benchmark reports."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Measure(NamedTuple):
    what: str
    value: float
    limit: float
    at_least: bool = False

    @property
    def met(self) -> bool:
        return self.value >= self.limit if self.at_least else self.value <= self.limit


def seconds(call: Callable[[], object], repeats: int = 3, before: Callable[[], object] = lambda: None) -> float:
    """The best of a few runs, which is the least disturbed by other work."""
    times = []
    for _ in range(repeats):
        before()
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)
