"""Right censoring: the pseudo-sample that the tests see, and the Kaplan–Meier estimate that the plots show."""

from collections.abc import Callable

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats


def in_order(times: FloatArray, event: BoolArray) -> tuple[FloatArray, BoolArray]:
    """Sorted by time. At a tie the events come first, since a unit censored then was still at risk."""
    if event.all():
        return np.sort(times), event
    seen, censored = np.sort(times[event]), np.sort(times[~event])
    places = np.searchsorted(seen, censored, side="right")
    return np.insert(seen, places, censored), np.insert(np.ones(len(seen), bool), places, False)


def time_on_test(times: FloatArray) -> FloatArray:
    """Σ min(xᵢ, t) at each of the sorted times, along the last axis."""
    return np.cumsum(np.diff(times, prepend=0) * np.arange(times.shape[-1], 0, -1), axis=-1)


def marks(event: BoolArray) -> BoolArray:
    """Where an increment of time on test ends: at each event, and at the end of follow-up."""
    marked = event.copy()
    marked[..., -1] = True
    return marked


def from_marks(totals: FloatArray) -> FloatArray:
    """The sample whose normalised spacings are the increments of these totals of time on test."""
    return np.cumsum(np.diff(totals, prepend=0) / np.arange(totals.shape[-1], 0, -1), axis=-1)


def outlasts(times: FloatArray, event: BoolArray) -> bool:
    """Whether follow-up goes on past the last event."""
    return bool(times[-1] > times[event][-1])


def pseudo_sample(times: FloatArray, event: BoolArray) -> FloatArray:
    """The plain sample of sorted, censored times."""
    return from_marks(time_on_test(times)[marks(event) if outlasts(times, event) else event])


def kaplan_meier(event: BoolArray) -> FloatArray:
    """The estimated share surviving just after each of the sorted times, along the last axis."""
    return floats(np.cumprod(1 - event / np.arange(event.shape[-1], 0, -1), axis=-1))


def draw_censoring(times: FloatArray, event: BoolArray) -> Callable[[np.random.Generator, tuple[int, ...]], FloatArray]:
    """A sampler of censoring times from their Kaplan–Meier estimate. What it leaves over is never censored."""
    ends = np.r_[times[~event], np.inf]
    reached = 1 - kaplan_meier(~event)[~event]
    return lambda rng, shape: ends[np.searchsorted(reached, rng.random(shape), side="right")]
