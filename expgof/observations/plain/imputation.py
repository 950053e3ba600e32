"""An exact age for each failure that is known only by its interval, under the fitted exponential.

Imputed ages serve the named tests and nothing else: an estimate from them would lean towards the exponential.

- Drawn at random from their law given their intervals, they have the law of the unrounded lives, so every test holds
  its size. The seed then moves the p-value.
- Spread evenly, the k failures of an interval go to its (i − ½)/k quantiles, and nothing random enters. They are more
  regular than true lives, which does no harm while few share an interval.
"""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.observations.draws import stream_for_pattern
from expgof.observations.lifetimes import Observations
from expgof.observations.truncated import quantile_depth

_MOST_REDRAWS = 30
_LEAST_STAYING = 1e-3
"""Keeps a log finite where all the units at risk are censored at once."""


def _one_row_a_failure(lives: Observations) -> Observations:
    """Censored rows keep their counts."""
    if lives.events == np.count_nonzero(lives.failed):
        return lives
    each = lives.take(np.arange(len(lives)).repeat(np.where(lives.failed, lives.counts, 1).astype(int)))
    return replace(each, counts=np.where(each.failed, 1.0, each.counts))


def _quantiles(lives: Observations, levels: FloatArray, rate: float) -> FloatArray:
    """Of each failure's age, given its interval. Other rows keep their age."""
    width = np.where(lives.failed, lives.upper - lives.lower, 0)
    return floats(lives.lower + width * quantile_depth(levels, np.maximum(rate * width, 1e-100)))


def _with_ages(lives: Observations, ages: FloatArray) -> Observations:
    return replace(lives, lower=ages, upper=np.where(lives.failed, ages, np.inf))


def imputed_evenly(lives: Observations, rate: float) -> Observations:
    merged = lives.merged()
    sizes = np.where(merged.failed, merged.counts, 1).astype(int)
    first_of_interval = (np.cumsum(sizes) - sizes).repeat(sizes)
    levels = (np.arange(sizes.sum()) + 0.5 - first_of_interval) / sizes.repeat(sizes)
    each = _one_row_a_failure(merged)
    return _with_ages(each, _quantiles(each, levels, rate))


def _units_below(ages: FloatArray, counts: FloatArray, limits: FloatArray) -> FloatArray:
    order = np.argsort(ages)
    return floats(np.r_[0, np.cumsum(counts[order])][np.searchsorted(ages[order], limits)])


def _censoring_survival(each: Observations, ages: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The censoring times, and log G before the first of them and after each. The rows must be sorted.

    G is the chance of not yet having been censored. This is its Kaplan–Meier estimate, Π (1 − censored / at risk), in
    which the failures leave the risk set at the given ages.
    """
    times, censored = each.lower[~each.failed], each.counts[~each.failed]
    so_far = np.r_[0, np.cumsum(censored)]
    tied_and_counted = so_far[:-1] - so_far[np.searchsorted(times, times)]
    entered = _units_below(each.entry, each.counts, times * (1 + 1e-9)) if each.has_entry else each.n
    at_risk = entered - _units_below(ages, each.counts, times) - tied_and_counted
    return times, np.r_[0, np.cumsum(np.log(np.clip(1 - censored / at_risk, _LEAST_STAYING, 1)))]


def _redrawn_for_censoring(each: Observations, ages: FloatArray, rate: float, rng: np.random.Generator) -> FloatArray:
    """Where units are censored in mid-interval, fewer failures can come late in it.

    A failure is seen at t only if the unit was not censored first, so within its interval it has the density
    exp(−λt) G(t), and not exp(−λt) alone. Rejection sampling gives that: a draw is kept with chance G(t)/G(lower), and
    otherwise drawn again. Without this, failures would seem to bunch at the end of every interval.
    """
    times, log_staying = _censoring_survival(each, ages)
    at_start = log_staying[np.searchsorted(times, each.lower, side="right")]
    ages, pending = ages.copy(), np.flatnonzero(each.failed)
    for _ in range(_MOST_REDRAWS):
        log_chance = log_staying[np.searchsorted(times, ages[pending])] - at_start[pending]
        pending = pending[np.log(1 - rng.random(len(pending))) > log_chance]
        if not len(pending):
            break
        ages[pending] = _quantiles(each.take(pending), 1 - rng.random(len(pending)), rate)
    return ages


def imputed_at_random(lives: Observations, rate: float, seed: int) -> Observations:
    compact = lives.compact()  # which is merged already, if it is not the lives themselves
    merged = lives.merged() if compact is lives else compact
    rng = stream_for_pattern(np.c_[merged.lower / merged.last_age, merged.counts], merged.n, seed)
    each = _one_row_a_failure(merged)
    ages = _quantiles(each, 1 - rng.random(len(each)), rate)
    # Inspections need no redraw: a unit can be censored only at one of them, and so never inside its own interval.
    if lives.rounding is not None and lives.censored:
        ages = _redrawn_for_censoring(each, ages, rate, rng)
    return _with_ages(each, ages)
