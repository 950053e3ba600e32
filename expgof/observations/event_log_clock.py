"""Event times read from a coarse clock. Placed uniformly within its tick, each is again that of a Poisson process."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import xlogy

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.errors import DataError
from expgof.core.seeds import stream
from expgof.observations.options import DataOptions
from expgof.observations.scales import check_step
from expgof.observations.steps import find_step

_CROWDED = 1.5
"""A step is allowed for once n·step/mean passes this: about that many gaps are then shorter than a step."""
_SHIFTS = {"down": 0.0, "nearest": 0.5, "up": 1.0}


@dataclass(frozen=True, eq=False)
class Marks:
    """The instants that bound the gaps, machine by machine and in time order."""

    times: FloatArray
    machine: IntArray
    event: BoolArray
    stated: BoolArray
    """Not read from the clock: an edge of the window, or age 0."""
    rows: IntArray

    @cached_property
    def first(self) -> BoolArray:
        return np.asarray(np.r_[True, self.machine[1:] != self.machine[:-1]])

    @cached_property
    def last(self) -> BoolArray:
        return np.append(self.first[1:], True)

    @cached_property
    def gaps(self) -> FloatArray:
        """One for each mark but a machine's first."""
        return np.diff(self.times)[~self.first[1:]]

    @cached_property
    def completed(self) -> BoolArray:
        """Which gaps end in an event."""
        return self.event[~self.first]

    @property
    def mean_gap(self) -> float:
        return float(self.gaps.sum() / max(self.completed.sum(), 1))

    def take(self, kept: BoolArray) -> "Marks":
        return Marks(self.times[kept], self.machine[kept], self.event[kept], self.stated[kept], self.rows[kept])

    def events_on(self, edge: BoolArray) -> BoolArray:
        """The events recorded at the very time of their machine's ``first`` or ``last`` mark, if that is stated."""
        return np.asarray(self.event & (self.times == np.where(self.stated, self.times, np.nan)[edge][self.machine]))


def placing_stream(ordered: FloatArray, seed: int) -> np.random.Generator:
    """Draws for placing rounded values. They depend on the data's pattern, though not on its unit or order:
    one fixed set of draws would push every sample of a size the same way, and the level would not hold."""
    pattern = floats((ordered - ordered[0]) / (ordered[-1] - ordered[0]))[:: len(ordered) // 4096 + 1]
    digest = hashlib.sha256(np.floor(pattern * 10_007.123 + 0.3183).tobytes()).hexdigest()
    return stream(seed, "place", len(ordered), digest)


def clock_step(marks: Marks, options: DataOptions, known: float | None) -> float | None:
    """The stated step, or else the known one, or else the one that the events show."""
    times = marks.times[marks.event]
    if options.resolution is None or not len(times):
        return None
    if options.resolution != "auto":
        check_step(np.sort(times), float(options.resolution))
        return float(options.resolution)
    step = known or (find_step(np.sort(times), from_zero=False) if len(times) > 4 else None)
    if step is None and options.rounding:
        raise DataError.of("clock_no_step", "rounding", rounding=options.rounding)
    return step


def matters(marks: Marks, step: float, options: DataOptions) -> bool:
    gaps = marks.gaps[marks.completed]
    if options.states_rounding or gaps.min(initial=np.inf) < step / 2:
        return True
    per_tick = step / marks.mean_gap
    # On so coarse a clock, random events would have shared a tick: the step is the events' own regularity.
    if len(gaps) * (1 + np.expm1(-per_tick) / per_tick) > 7 or (per_tick > 0.7 and len(gaps) > 7):
        return False
    # With a threshold the first tick beyond it is part-filled, so less rounding matters.
    return len(gaps) * per_tick > (_CROWDED if options.threshold is None else 0.01)


def _shift(marks: Marks, step: float) -> float:
    """How much of its tick lies before a recorded time. Only the events on a stated edge of the watch can tell."""
    origin = marks.times[marks.event][0]
    shifts, support = np.array([0.5, 0.0, 1.0]), np.array([1.0, 0.0, 0.0])
    for edge, share in ((marks.first, 1 - shifts), (marks.last, shifts)):
        ticks = (marks.times[edge & marks.stated] - origin) / step
        if on_ticks := np.count_nonzero(np.abs(ticks - np.rint(ticks)) < 1e-6):
            expected = share * on_ticks * step / marks.mean_gap
            support += xlogy(np.count_nonzero(marks.events_on(edge)), expected) - expected
    return float(shifts[np.argmax(support)])


def place(marks: Marks, step: float, rounding: str | None, seed: int) -> tuple[Marks, Marks]:
    """The marks as recorded and as placed. An edge of the watch that has events on it takes in their whole tick."""
    shift = _shift(marks, step) if rounding is None else _SHIFTS[rounding]
    if shift != 0.5:
        edge = marks.first if shift else marks.last
        crowded = np.isin(marks.times, marks.times[marks.events_on(edge)]) & edge & marks.stated
        marks = replace(marks, times=marks.times + crowded * (-step if shift else step))
    low = np.where(marks.stated, marks.times, marks.times - shift * step)
    high = np.where(marks.stated, marks.times, marks.times + (1 - shift) * step)
    low, high = np.maximum(low, low[marks.first][marks.machine]), np.minimum(high, high[marks.last][marks.machine])
    times = low + (high - low) * placing_stream(np.r_[0, np.cumsum(marks.gaps)], seed).random(len(low))
    # The flags keep their order, so the end of a watch stays behind the events of its tick.
    order = np.argsort(times, kind="stable")
    return marks, replace(marks, times=times[order[np.argsort(marks.machine[order], kind="stable")]])
