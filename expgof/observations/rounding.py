"""From rounded values to the intervals that they stand for."""

from dataclasses import replace

import numpy as np
from scipy.special import bdtrc

from expgof.core.arrays import FloatArray, floats
from expgof.core.errors import DataError
from expgof.observations.lifetimes import Observations
from expgof.observations.options import DataOptions
from expgof.observations.scales import BELOW, Scale, find_scale, stated_scale

MATTERS_ABOVE = 1.5
"""Rounding is allowed for once n·step/mean passes this: about that many values then share the first interval."""


def failure_times(recorded: Observations) -> FloatArray:
    """Sorted, one a unit. Huge counts are scaled down, which keeps the pattern of the values."""
    seen = recorded.take(recorded.failed) if recorded.censored else recorded
    if seen.n == len(seen):
        return np.sort(seen.lower)
    return np.sort(seen.lower.repeat(np.ceil(seen.counts * min(1, 20_000 / seen.n)).astype(int)))


def scale_of(recorded: Observations, failures: FloatArray, options: DataOptions) -> Scale | None:
    """The stated scale, or the one that the values show. The end of a study is often off it, so failures decide."""
    rounding = options.rounding or "nearest"
    if rounding == "up" and failures[0] == 0:
        raise DataError.of("zero_rounded_up", "rounding", zeros=int(recorded.counts[recorded.upper == 0].sum()))
    if isinstance(options.resolution, int | float | np.number):
        return stated_scale(failures, float(options.resolution), rounding)
    few = recorded.censored and len(np.unique(failures[:: len(failures) // 1000 + 1])) < 3
    scale = find_scale(np.sort(np.r_[failures, recorded.lower[~recorded.failed]]) if few else failures, rounding)
    if scale is None and options.rounding:
        raise DataError.of("no_common_step", "rounding", rounding=options.rounding)
    return scale


def between_readings(scale: Scale, recorded: Observations) -> Scale:
    """For lives that are an end minus a start, both read from one clock.

    With a rate of λ a step, such a difference reaches k with probability exp(−λ(k − c)), where c is a little over ½.
    So it is a life rounded to the nearest step, on a scale whose marks lie c − ½ steps early.
    """
    rate = min(scale.step * recorded.events / recorded.time_on_test(), 3)
    early = 0.5 + np.log(-np.expm1(-rate) / rate) / rate if rate > 1e-3 else rate / 24
    return replace(scale, offset=-float(early) * scale.step)


def crowding(scale: Scale, lives: Observations, origin: float = 0) -> float:
    """n·step/mean."""
    mean = lives.time_on_test() / max(lives.events, 1)
    return float(lives.n * scale.step_at(floats(origin + mean)) / mean) if mean > 0 else np.inf


def matters(scale: Scale, lives: Observations, origin: float) -> bool:
    has_zero = lives.upper.min(initial=np.inf) <= 1e-9 * scale.step
    return bool(has_zero or crowding(scale, lives, origin) > MATTERS_ABOVE)


def mean_depth(hazard: FloatArray) -> FloatArray:
    """How far into an interval its exits lie on average, as a share of it, given its whole hazard."""
    hazard = np.clip(hazard, 1e-4, 500)
    return floats(1 / hazard - 1 / np.expm1(hazard))


def _ran_through_last(failures: FloatArray, exposure: FloatArray) -> bool:
    """Whether the last interval has too many failures even for a study that watched all of it."""
    recent = max(int(np.searchsorted(np.cumsum(failures[-2::-1]), max(10, failures[-1]))) + 2, 2)
    for span in (slice(None), slice(-recent, None)):
        share = exposure[-1] / exposure[span].sum()
        if not failures[-1] or bdtrc(failures[-1] - 1, round(failures[span].sum()), share) > 0.005:
            return False
    return True


def _censored_within(lives: Observations, low: FloatArray, high: FloatArray) -> tuple[Observations, int]:
    """Units whose censoring time was rounded, each at the age that credits it with its share of its interval.

    The share follows from the life table alone. Also gives the failures that had to be counted as censored.
    """
    starts, first, cell = np.unique(low, return_index=True, return_inverse=True)
    widths = high[first] - starts
    exits, failures = np.bincount(cell, lives.counts), np.bincount(cell, lives.counts * lives.failed)
    entered = np.cumsum(np.bincount(np.searchsorted(starts + widths, lives.entry), lives.counts, len(starts) + 1))[:-1]
    at_risk = np.maximum(entered - np.cumsum(exits) + exits, exits)
    hazard, censored = -np.log1p(-exits / (at_risk + 0.5)), exits - failures
    depth = (exits * mean_depth(hazard) - failures * mean_depth(hazard * failures / exits)) / np.maximum(censored, 1)
    cut = np.zeros(len(lives), bool)
    # Many survivors in the last interval mean that the study ended in it, and nobody knows how far in.
    if censored[-1] * widths[-1] * lives.events > 0.5 * lives.time_on_test() and censored[-1] > 2:
        between = at_risk * np.diff(starts + widths, prepend=0) - exits * widths / 2
        between[-1] += censored[-1] * widths[-1] / 2
        depth[-1] = _ran_through_last(floats(failures), np.maximum(between, 1e-9 * widths))
        cut = (cell == len(starts) - 1) & lives.failed & (depth[-1] == 0)
    running = ~lives.failed | cut
    ages = np.maximum(low + depth.clip(0, 1)[cell] * (high - low), lives.entry)
    ages = np.where(ages < lives.cutoff, ages, lives.lower)
    placed = replace(lives, lower=np.where(running, ages, lives.lower), upper=np.where(running, np.inf, lives.upper))
    return placed, round(lives.counts[cut].sum())


def ended_by_study(lives: Observations) -> Observations:
    """No failure can have been seen after the last survivors were."""
    end = lives.lower.max()
    if lives.failed[lives.lower == end].any():
        return lives
    return replace(lives, upper=np.where(lives.failed, np.minimum(lives.upper, end), np.inf))


def has_rounded_censoring(recorded: Observations, scale: Scale) -> bool:
    return recorded.censored and scale.on_marks(recorded.lower[~recorded.failed]).mean() > 0.6


def _entered(recorded: Observations, scale: Scale) -> FloatArray:
    """Ages at entry that were rounded like the rest stand for the middle of their step."""
    late = recorded.entry[recorded.entry > 0]
    if not len(late) or np.ptp(late) == 0 or not scale.on_marks(late).all():
        return recorded.entry
    if scale.rounding == "up" and not (recorded.upper == recorded.entry).any():
        return recorded.entry  # were they rounded up, some unit would fail in the step that it entered
    shift = (0.5 - BELOW[scale.rounding]) * scale.step_at(recorded.entry)
    return floats(np.where(recorded.entry > 0, recorded.entry + shift, 0))


def as_intervals(recorded: Observations, scale: Scale, exact_ages: bool) -> tuple[Observations, int]:
    """The rows as rounded on this scale, and how many failures had to be counted as censored.

    With ``exact_ages``, only the failures were rounded.
    """
    low, high = scale.intervals(recorded.lower)
    lives = replace(recorded, rounding=scale)
    if recorded.has_entry and not exact_ages:
        lives = replace(lives, entry=_entered(recorded, scale))
    if recorded.has_cutoff and (low >= recorded.cutoff).any():  # the cutoff is the last value that could be written
        lives = replace(lives, cutoff=np.where(scale.on_marks(lives.cutoff), lives.cutoff + scale.step, lives.cutoff))
    lives = lives.bracketed(low, high)
    if not exact_ages and has_rounded_censoring(recorded, scale):
        return _censored_within(lives, low, high)
    return ended_by_study(replace(lives, lower=np.maximum(lives.lower, lives.entry))), 0


def without_zeros(lives: Observations) -> tuple[Observations, float]:
    """Zeros among values that show no step, spread evenly below the smallest positive value, which is also given."""
    zero = lives.upper == 0
    smallest = float(lives.lower.min(initial=np.inf, where=lives.lower > 0))
    if np.isinf(smallest):
        return lives, 0.0
    middle = np.cumsum(lives.counts[zero]) - (lives.counts[zero] - 1) / 2
    ages = lives.lower.copy()
    ages[zero] = smallest * middle / (lives.counts[zero].sum() + 1)
    return replace(lives, lower=ages, upper=np.where(zero, ages, lives.upper)), smallest
