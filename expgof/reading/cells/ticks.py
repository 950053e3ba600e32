"""Times as whole ticks, so that their gaps and the step of their clock are exact."""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats

SECOND = 10**9
DAY = 86_400 * SECOND
TICK = {"s": SECOND, "ms": 10**6, "us": 10**3, "ns": 1}
"""Nanoseconds in each of Arrow's units."""
NANOSECONDS = {
    "days": DAY,
    "hours": 3600 * SECOND,
    "minutes": 60 * SECOND,
    "seconds": SECOND,
    "milliseconds": 10**6,
    "microseconds": 10**3,
    "nanoseconds": 1,
}
_STEPS = (
    7 * DAY,
    DAY,
    *(minutes * 60 * SECOND for minutes in (60, 30, 15, 10, 5, 1)),
    *(seconds * SECOND for seconds in (30, 15, 10, 5)),
    *(10**power for power in range(9, -1, -1)),
)


@dataclass(frozen=True)
class Ticks:
    counts: IntArray
    length: int
    """Nanoseconds in a tick."""

    @classmethod
    def of(cls, seconds: IntArray, nanoseconds: IntArray) -> "Ticks":
        """Nanoseconds overflow past 292 years, so longer spans get coarser ticks."""
        length = 1
        while int(np.abs(seconds).max(initial=0)) * SECOND // length >= 2**62:
            length *= 1000
        return cls(seconds * (SECOND // length) + nanoseconds // length, length)

    def step(self) -> int:
        """The coarsest step of a real clock on which all the counts lie, in nanoseconds."""
        common = int(np.gcd.reduce(self.counts)) * self.length
        return next(step for step in _STEPS if common % step == 0)

    def unit(self, typical: float) -> str:
        """The largest unit in which a typical count is at least 1, but none finer than the clock."""
        size = max(typical * self.length, self.step())
        return next(unit for unit, length in NANOSECONDS.items() if length <= size)

    def express(self, counts: IntArray, unit: str) -> FloatArray:
        return floats(counts / (NANOSECONDS[unit] / self.length))
