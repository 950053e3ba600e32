"""Which scale some lives were rounded on, and whether it is coarse enough to matter.

What matters is not the step alone, but the crowding, n × step / mean. An exponential's density at age 0 is 1/mean, so
that is about how many values share the first step, where they are densest.
"""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.errors import DataError
from expgof.observations.lifetimes import Observations
from expgof.observations.options import DataOptions
from expgof.observations.rounding.scales import Scale, find_scale, stated_scale
from expgof.observations.rounding.ties import find_piles

MATTERS_ABOVE = 1.5
"""The crowding above which rounding is allowed for. Ignoring more makes tests reject true exponentials. Allowing for
less costs power, since the direction is seldom stated. It was set by simulation, to keep the size of nine tests while
the papers' examples stay as published. Doubled, it lets the size reach 7.3%; halved, it costs 4 or 5 points of power
(study ``data_constants``)."""
_MOST_WRITTEN_OUT = 20_000
"""Units. Larger counts are scaled down to about this many, which keeps the pattern of the values."""
_SHOWING_A_STEP = 12
"""Gaps between distinct values. So many are all even by chance once in 4,000 samples."""
_HIGHEST_RATE = 3
"""In failures a step. At that rate two lives in three are recorded as 0, and a higher estimate is not trusted. Set by
judgement."""


def failure_times(recorded: Observations) -> FloatArray:
    """Sorted, one a unit."""
    seen = recorded.take(recorded.failed) if recorded.censored else recorded
    if seen.n == len(seen):
        return np.sort(seen.lower)
    return np.sort(seen.lower.repeat(np.ceil(seen.counts * min(1, _MOST_WRITTEN_OUT / seen.n)).astype(int)))


def _for_differences(scale: Scale, recorded: Observations) -> Scale:
    """For lives that are an end minus a start, both read from one clock.

    Let the start lie uniformly within its step, and let the rate be λ a step. The difference reaches k ≥ 1 with chance

        ∫₀¹ exp(−λ(k − u)) du = exp(−λ(k − c)),   c = 1 + log[(1 − exp(−λ))/λ] / λ ≈ ½ + λ/24.

    That is the law of a life rounded to the nearest step, on a scale whose points lie c − ½ steps early. The
    difference has the life's own mean, so λ is estimated by failures over recorded time.
    """
    rate = min(scale.step * recorded.events / recorded.time_on_test(), _HIGHEST_RATE)
    early = 0.5 + np.log(-np.expm1(-rate) / rate) / rate if rate > 1e-3 else rate / 24
    return replace(scale, offset=-float(early) * scale.step)


def _within_limits(failures: FloatArray, recorded: Observations) -> FloatArray:
    """Without the values at a cutoff or in a pile at either end. They are a limit, which need not be on the scale."""
    limits = [pile.value for pile in find_piles(failures, None)] + [recorded.cutoff.max()]
    start = np.searchsorted(failures, failures[0], side="right") if failures[0] and failures[0] in limits else 0
    stop = np.searchsorted(failures, failures[-1]) if failures[-1] in limits else len(failures)
    inner = failures[start:stop]
    return inner if np.count_nonzero(inner[1:] != inner[:-1]) >= _SHOWING_A_STEP else failures


def _shown_scale(recorded: Observations, failures: FloatArray, rounding: str) -> Scale | None:
    """The end of a study is often off the scale, so the failures decide, unless they have under three values."""
    few = recorded.censored and len(np.unique(failures[:: len(failures) // 1000 + 1])) < 3
    if few:
        return find_scale(np.sort(np.r_[failures, recorded.lower[~recorded.failed]]), rounding)
    return find_scale(_within_limits(failures, recorded), rounding)


def scale_of(recorded: Observations, failures: FloatArray, options: DataOptions, *, from_dates: bool) -> Scale | None:
    """The stated scale, or the one that the values show. ``from_dates``: each life is an end minus a start."""
    rounding = options.rounding or "nearest"
    if rounding == "up" and failures[0] == 0:
        raise DataError.of("zero_rounded_up", "rounding", zeros=int(recorded.counts[recorded.upper == 0].sum()))
    scale: Scale | None
    if isinstance(options.resolution, int | float | np.number):
        scale = stated_scale(failures, float(options.resolution), rounding)
    else:
        scale = _shown_scale(recorded, failures, rounding)
    if scale is None:
        if options.rounding:
            raise DataError.of("no_common_step", "rounding", rounding=options.rounding)
        return None
    if from_dates and not (options.rounding or scale.offset or scale.figures) and recorded.time_on_test():
        return _for_differences(scale, recorded)
    return scale


def crowding(scale: Scale, lives: Observations, origin: float = 0) -> float:
    """n × step / mean. With significant figures, the step is that at the mean."""
    mean = lives.time_on_test() / max(lives.events, 1)
    return float(lives.n * scale.step_at(floats(origin + mean)) / mean) if mean > 0 else np.inf


def matters(scale: Scale, lives: Observations, origin: float) -> bool:
    """To a test of the exponential. A zero always does, since many statistics take its log."""
    has_zero = lives.upper.min(initial=np.inf) <= 1e-9 * scale.step
    return bool(has_zero or crowding(scale, lives, origin) > MATTERS_ABOVE)


def matters_to_any_model(scale: Scale, lives: Observations) -> bool:
    """The mean in the crowding stands for the spread, which it equals for an exponential. A steep model's is much
    smaller, so here the standard deviation takes its place."""
    variance = np.cov(lives.lower / lives.last_age, aweights=lives.counts, ddof=0)  # scaled against overflow
    return bool(lives.n * scale.step > MATTERS_ABOVE * lives.last_age * variance**0.5)
