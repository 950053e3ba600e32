"""When rounding matters, how it is undone, and what the user is told."""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.data import MIN_VALUES
from expgof.core.display import plural
from expgof.core.errors import DataError
from expgof.observations.scales import Scale, check_step, find_scale, stated_scale
from expgof.observations.steps import find_step
from expgof.sample.censoring import in_order
from expgof.sample.intervals import Intervals, spread
from expgof.sample.records import DataOptions

MATTERS_ABOVE = 1.5
"""Rounding is allowed for once n·step/mean passes this: about that many values then share the first interval."""

SPREAD_MAX_N = 500
"""Spreading needs a simulation of its own. Beyond this size, placing at random loses little and costs nothing."""


def is_stated(options: DataOptions) -> bool:
    return options.rounding is not None or options.resolution not in ("auto", None)


def _no_step(options: DataOptions) -> DataError:
    return DataError(
        f'Rounding "{options.rounding}" was stated, but the values share no step. Give the resolution, or drop the '
        "rounding.",
        "rounding",
    )


def scale_of(times: FloatArray, event: BoolArray, options: DataOptions) -> Scale | None:
    """The stated scale of the sorted times, or the one that they show."""
    if options.resolution is None:
        return None
    rounding = options.rounding or "nearest"
    if rounding == "up" and (zeros := np.count_nonzero(event[times == 0])):
        raise DataError(f"Rounding up cannot give a zero, and the data have {zeros:,}. Was it down?", "rounding")
    if options.resolution != "auto":
        return stated_scale(times, event, float(options.resolution), rounding)
    scale = find_scale(times, event, rounding)
    if scale is None and options.rounding:
        raise _no_step(options)
    return scale


def clock_step(times: FloatArray, options: DataOptions, known: float | None, force: bool) -> float | None:
    """The step of sorted event times, if it must be allowed for. The direction moves all alike, so it is moot."""
    if options.resolution is None:
        return None
    if options.resolution != "auto":
        check_step(times, float(options.resolution))
        return float(options.resolution)
    step = known or find_step(times, from_zero=False)
    if step is None:
        if options.rounding:
            raise _no_step(options)
        return None
    gaps = np.diff(times)
    coarse = gaps.min() < step / 2 or len(gaps) * step / gaps.mean() > MATTERS_ABOVE
    # With a threshold the first tick beyond it is part-filled, so less rounding matters.
    coarse = coarse or (options.threshold is not None and len(gaps) * step / gaps.mean() > 0.01)
    return step if coarse or force or options.rounding else None


def _crowding(scale: Scale, lives: FloatArray, event: BoolArray, origin: float) -> float:
    """n·step/mean."""
    mean = np.sum(lives / lives[-1]) / event.sum() * lives[-1]
    return float(len(lives) * scale.step_at(floats(origin + mean)) / mean)


def matters(scale: Scale, lives: FloatArray, event: BoolArray, origin: float) -> bool:
    has_zero = lives[np.argmax(event)] <= 1e-9 * scale.step
    return bool(has_zero or _crowding(scale, lives, event, origin) > MATTERS_ABOVE)


def intervals_beyond(
    scale: Scale, times: FloatArray, event: BoolArray, threshold: float | str | None, origin: float
) -> tuple[Intervals, float, int]:
    """The intervals that lie wholly beyond the origin, the edge that it moves to, and the events recorded in them."""
    low, high = scale.intervals(times)
    edge = float(high[np.argmax(event)]) if threshold == "min" else scale.edge_from(origin)
    kept = low >= edge - 1e-6 * scale.step
    low, high, event = np.maximum(low[kept] - edge, 0), np.maximum(high[kept] - edge, 0), event[kept]
    if len(low) >= MIN_VALUES and low[-1] > low[0]:
        intervals = Intervals.of(low, high, event)
        if intervals.event.sum() >= MIN_VALUES - 1:
            return intervals, edge, int(event.sum())
    raise DataError(
        f"The values are rounded {scale}, which leaves too few events in whole intervals to test: at least "
        f"{MIN_VALUES} are needed, in more than one interval. If the values are exact, set the resolution to none.",
        "resolution",
    )


@dataclass(frozen=True, eq=False)
class Restored:
    times: FloatArray
    event: BoolArray
    rate: float
    spread: tuple[float, float] | None


def restore(intervals: Intervals, scale: Scale, rng: np.random.Generator, may_spread: bool) -> Restored:
    rate = intervals.rate()
    if may_spread and intervals.event.all() and scale.figures is None and len(intervals.low) <= SPREAD_MAX_N:
        high = (intervals.low + intervals.width) / scale.step
        cells = np.ceil(high - 1e-6) - 1
        first = min(float(high[0] - cells[0]), 1)
        times = scale.step * spread(cells[None], first)[0]
        return Restored(times, intervals.event, rate, (rate * scale.step, first))
    return Restored(*in_order(intervals.placed(rate, rng), intervals.event), rate, None)


def without_zeros(lives: FloatArray, event: BoolArray, notes: list[str]) -> FloatArray:
    """Zeros among values that show no step are known only to lie below the smallest positive value."""
    zeros = int(np.searchsorted(lives, 0, side="right"))
    if not event[:zeros].any():
        return lives
    notes.append(
        f"The data have {plural(zeros, 'zero')} but show no rounding step, so zeros were spread evenly below the "
        f"smallest positive value, {lives[zeros]:.3g}. If you know the step, state it."
    )
    return floats(np.r_[lives[zeros] * np.arange(1, zeros + 1) / (zeros + 1), lives[zeros:]])


def describe(scale: Scale, was_spread: bool, options: DataOptions, seed: int, cut_events: int) -> list[str]:
    basis = "as stated" if is_stated(options) else "as the values suggest"
    how = (
        "The values in each interval were spread over it, and the null was simulated with the same rounding."
        if was_spread
        else f"Each value was placed at random within its interval (seed {seed})."
    )
    notes = [f"Values were taken as rounded {scale}, {basis}. {how}"]
    if cut_events:
        notes.append(
            f"Follow-up ended within the last interval, so it was cut at that interval's start, and "
            f"{plural(cut_events, 'event')} there count as censored."
        )
    return notes


def describe_exact(scale: Scale | None, lives: FloatArray, event: BoolArray) -> list[str]:
    seen = lives if event.all() else lives[event]
    repeats = int(np.count_nonzero(seen[1:] == seen[:-1]))
    expected = 0 if scale is None else len(seen) * _crowding(scale, lives, event, 0) / 4
    if repeats > 5 + 2 * expected + len(seen) / 50:
        return [
            f"{repeats:,} of the {len(seen):,} values repeat another, more than any step that they share explains. "
            "They were taken as exact. If some were rounded more coarsely, the p-values are too small: round all to "
            "the coarsest step."
        ]
    if scale is None:
        return ["The values were taken as exact."]
    return [f"The values look rounded {scale}, too finely to matter, and were taken as exact."]
