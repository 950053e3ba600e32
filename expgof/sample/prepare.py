"""The reductions in their order: counts, gaps, rounding, threshold, censoring."""

import hashlib
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.data import MIN_VALUES, Data
from expgof.core.display import number, plural
from expgof.core.errors import DataError
from expgof.core.seeds import stream
from expgof.observations.scales import Scale
from expgof.sample import rounding
from expgof.sample.censoring import in_order, outlasts, pseudo_sample
from expgof.sample.event_log import Trend, check_trend
from expgof.sample.records import DataOptions, as_data, check_testable, expanded

MAX_TESTED = 2_000_000


@dataclass(frozen=True, eq=False)
class Sample:
    """The lifetimes after any gaps, threshold and rounding, and the plain sample that stands for them."""

    times: FloatArray
    """Sorted."""
    event: BoolArray
    plain: FloatArray
    """Sorted."""
    rate: float
    events: int
    notes: tuple[str, ...]
    data: Data
    options: DataOptions
    seed: int
    origin: float = 0
    scale: Scale | None = None
    """The rounding that was allowed for."""
    spread: tuple[float, float] | None = None
    """If values were spread over their intervals: the step in means, and the first interval's width in steps."""
    trend: Trend | None = None
    event_times: FloatArray | None = field(default=None, repr=False)

    @property
    def n(self) -> int:
        return len(self.times)

    @property
    def censored(self) -> bool:
        return not self.event.all()

    @property
    def open_ended(self) -> bool:
        return self.censored and outlasts(self.times, self.event)

    def redone(self, *, force: bool = False, may_spread: bool = True, **changes: Any) -> "Sample":
        """The same data under other options."""
        return reduce(self.data, replace(self.options, **changes), self.seed, force=force, may_spread=may_spread)


def placing_stream(ordered: FloatArray, seed: int) -> np.random.Generator:
    """Draws for placing rounded values. They depend on the data's pattern, though not on its unit or order:
    one fixed set of draws would push every sample of a size the same way, and the level would not hold."""
    pattern = floats((ordered - ordered[0]) / (ordered[-1] - ordered[0]))[:: len(ordered) // 4096 + 1]
    digest = hashlib.sha256(np.floor(pattern * 10_007.123 + 0.3183).tobytes()).hexdigest()
    return stream(seed, "place", len(ordered), digest)


def _gaps(
    data: Data, options: DataOptions, seed: int, force: bool, notes: list[str]
) -> tuple[FloatArray, BoolArray, FloatArray]:
    """The gaps in time order, each with the event flag of the row that ends it, and the times themselves."""
    times, event = in_order(*expanded(data))
    if len(times) <= MIN_VALUES:
        raise DataError(f"Too few event times: {len(times)}, where {MIN_VALUES + 1} are needed for {MIN_VALUES} gaps.")
    if np.ptp(np.diff(times)) <= 1e-9 * (times[-1] - times[0]) / len(times):
        raise DataError("All the gaps are equal, so there is no spread to test. Such events are not a Poisson process.")
    if data.log is None:  # the reader says this of timestamps
        notes.append(
            f"The {len(times):,} event times were sorted, and the {len(times) - 1:,} gaps between them tested."
        )
    step = rounding.clock_step(times, options, data.resolution, force)
    times = times - times[0]
    if step is not None:
        placed, event = in_order(times + step * placing_stream(times, seed).random(len(times)), event)
        times = (placed - placed[0]) * (times[-1] / (placed[-1] - placed[0]))  # the rate stays that of the record
        notes.append(
            f"The times are rounded to a step of {step:.6g}{f' {data.unit}' if data.unit else ''}, so each was placed "
            f"at random within its step (seed {seed})."
        )
    else:
        notes.append("The event times were taken as exact.")
    return np.diff(times), event[1:], times


def _beyond(times: FloatArray, event: BoolArray, threshold: float | str | None) -> tuple[float, BoolArray]:
    """The origin, and which of the sorted times lie beyond it."""
    if threshold is None:
        return 0.0, np.ones(len(times), bool)
    if threshold == "min":
        first = int(np.argmax(event))
        return float(times[first]), np.arange(len(times)) > first
    return float(threshold), times > float(threshold) * (1 + 1e-12)


def _origin_note(threshold: float | str, origin: float, moved: bool, left_out: int) -> str:
    edge = ", the next edge of a rounding interval," if moved else ""
    dropped = f"{plural(left_out, 'value')} left out"
    if threshold == "min":
        return f"The origin is unknown, so times count from the smallest value: from {origin:.6g}{edge} with {dropped}."
    return f"Residual lives beyond {origin:.6g}{edge} were tested, with {dropped}."


def check_enough(times: FloatArray, event: BoolArray, when: str) -> None:
    check_testable(times, when)
    events = int(event.sum())
    if events < MIN_VALUES and (events == 0 or events + outlasts(times, event) < MIN_VALUES):
        raise DataError(
            f"Too few events{when}: {events}, with {len(times) - events:,} censored, where a test needs at least "
            f"{MIN_VALUES}. If the event flags are the wrong way round, flip them.",
            "event_value",
        )


def reduce(data: Data, options: DataOptions, seed: int, *, force: bool = False, may_spread: bool = True) -> Sample:
    """``force`` allows for any rounding that is found, however fine. Without ``may_spread``, rounded values are
    placed at random, so that the ordinary null applies."""
    notes: list[str] = []
    trend = event_times = None
    if options.gaps or data.log is not None:
        values, flags, event_times = _gaps(data, options, seed, force, notes)
        times, event = in_order(values, flags)
        check_enough(times, event, " among the gaps")
        event_times = event_times[np.r_[True, flags]]
        trend, scale = check_trend(event_times), None
    else:
        times, event = in_order(*expanded(data))
        check_enough(times, event, "")
        scale = rounding.scale_of(times, event, options)
    threshold = options.threshold
    when = "" if threshold is None else " beyond the threshold"
    origin, kept = _beyond(times, event, threshold)
    lives, seen = times[kept] - origin, event[kept]
    check_enough(lives, seen, when)
    rate, events, spread = float(seen.sum() / np.sum(lives / lives[-1]) / lives[-1]), int(seen.sum()), None
    moved = False
    if scale is not None and (force or rounding.is_stated(options) or rounding.matters(scale, lives, seen, origin)):
        intervals, edge, recorded = rounding.intervals_beyond(scale, times, event, threshold, origin)
        moved, origin = not np.isclose(edge, origin, rtol=1e-9, atol=0), edge
        placed = rounding.restore(intervals, scale, placing_stream(times, seed), may_spread)
        lives, seen, spread = placed.times, placed.event, placed.spread
        # The familiar events over time on test stands, unless rounding moves it by a tenth of its standard error.
        if threshold is None and abs(rate / placed.rate - 1) < 0.1 / np.sqrt(events):
            placed = replace(placed, rate=rate)
        else:
            events = int(seen.sum())
        rate = placed.rate
        notes.extend(rounding.describe(scale, spread is not None, options, seed, recorded - int(seen.sum())))
    else:
        if options.resolution is not None:
            lives = rounding.without_zeros(lives, seen, notes)
        if trend is None:
            stated = ["The values were taken as exact, as stated."]
            notes.extend(stated if options.resolution is None else rounding.describe_exact(scale, lives, seen))
        scale = None
    if threshold is not None:
        notes.append(_origin_note(threshold, origin, moved, len(times) - len(lives)))
    plain = lives
    if not seen.all():
        plain = pseudo_sample(lives, seen)
        check_testable(plain, " once censoring is allowed for")
        notes.append(
            f"{plural(events, 'event')} and {len(lives) - events:,} censored, in {number(events / rate)} "
            f"{data.unit or 'units of time'} on test. Censoring is assumed to be unrelated to a unit's condition. "
            f"The tests see the {len(plain):,} increments of time on test."
        )
    if len(plain) > MAX_TESTED:
        plain = plain[np.sort(stream(seed, "subsample").choice(len(plain), MAX_TESTED, replace=False, shuffle=False))]
        notes.append(f"The tests ran on a random {MAX_TESTED:,} of the values (seed {seed}); the estimates use all.")
    return Sample(
        lives, seen, plain, rate, events, tuple(notes), data, options, seed, origin, scale, spread, trend, event_times
    )


def prepare(data: Any, seed: int = 0, *, may_spread: bool = True, **data_options: Any) -> Sample:
    options = DataOptions.of(**data_options)
    return reduce(as_data(data, options), options, seed, may_spread=may_spread)
