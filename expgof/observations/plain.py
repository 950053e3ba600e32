"""The plain sample that the named tests need: complete, exact, and exponential if the lifetimes are."""

import hashlib
from dataclasses import dataclass, replace

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.data import MAX_VALUES
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.seeds import stream
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding import crowding
from expgof.observations.spreading import depth, spread

MAX_TESTED = 2_000_000
SPREAD_MAX_N = 500
"""Spreading coarse values needs a simulation of its own, which beyond this size would keep the user waiting."""
_FINE = 4
"""Up to this n·step/mean, values that are spread over their intervals follow the null law of exact ones."""


@dataclass(frozen=True, eq=False)
class PlainSample:
    values: FloatArray
    """Sorted."""
    notes: tuple[Note, ...] = ()
    spread: tuple[float, float] | None = None
    """If null samples must be rounded and spread as these were: the step in means, and the first width in steps."""


def lived(ages: FloatArray, counts: FloatArray, until: FloatArray) -> FloatArray:
    """Σ count · min(age, t), at each t."""
    order = np.argsort(ages)
    ages, counts = ages[order], counts[order]
    before = np.searchsorted(ages, until)
    return floats(
        np.r_[0, np.cumsum(ages * counts)][before] + until * (counts.sum() - np.r_[0, np.cumsum(counts)][before])
    )


def time_on_test_until(lives: Observations, ages: FloatArray) -> FloatArray:
    """The time that exact or censored lives had spent under observation by each age."""
    total = lived(lives.lower, lives.counts, ages)
    return total - lived(lives.entry, lives.counts, ages) if lives.has_entry else total


def from_totals(totals: FloatArray) -> FloatArray:
    """The sample whose normalised spacings are the increments of these totals of time on test, along the last axis."""
    return np.cumsum(np.maximum(np.diff(totals, prepend=0), 0) / np.arange(totals.shape[-1], 0, -1), axis=-1)


def outlasts(lives: Observations) -> bool:
    """Whether follow-up goes on past the last failure."""
    return bool(lives.censored and lives.lower[~lives.failed].max() > lives.lower.max(initial=0, where=lives.failed))


def one_by_one(lives: Observations) -> Observations:
    """With a row for each failure. Units that are still running keep their counts."""
    if lives.events == np.count_nonzero(lives.failed):
        return lives
    each = lives.take(np.arange(len(lives)).repeat(np.where(lives.failed, lives.counts, 1).astype(int)))
    return replace(each, counts=np.where(each.failed, 1.0, each.counts))


def reduced(lives: Observations, seed: int) -> PlainSample:
    """Of exact lives. With censoring or late entry, the increments of time on test take the place of spacings."""
    notes = []
    if lives.events > 5 * MAX_TESTED:  # too many to write out one by one
        counts = floats(stream(seed, "thin").binomial(lives.counts.astype(np.int64), 1.01 * MAX_TESTED / lives.events))
        lives = replace(lives, counts=counts).take(counts > 0)
    each = one_by_one(lives)
    values = np.sort(each.lower[each.failed] if lives.censored else each.lower)
    if lives.censored or lives.has_entry:
        values = from_totals(time_on_test_until(lives, np.r_[values, [lives.last_age] * outlasts(lives)]))
    if len(values) > MAX_TESTED:
        values = values[
            np.sort(stream(seed, "subsample").choice(len(values), MAX_TESTED, replace=False, shuffle=False))
        ]
        notes.append(Note("subsample", "seed", size=MAX_TESTED, seed=seed))
    return PlainSample(values, tuple(notes))


def _at(lives: Observations, levels: FloatArray, rate: float) -> Observations:
    """Each failure at the given quantile of its interval, under the exponential."""
    width = np.where(lives.failed, lives.upper - lives.lower, 0)
    ages = lives.lower + width * depth(levels, np.maximum(rate * width, 1e-100))
    return replace(lives, lower=ages, upper=np.where(lives.failed, ages, np.inf))


def can_spread(lives: Observations) -> bool:
    """Whether null samples can be rounded and spread just as these values are."""
    if lives.rounding is None or lives.rounding.figures or lives.censored or lives.has_entry or lives.has_cutoff:
        return False
    return lives.n <= SPREAD_MAX_N and bool((lives.upper - lives.lower).max() < 1.01 * lives.rounding.step)


def spread_out(lives: Observations, rate: float) -> PlainSample:
    """The k values of each interval at its (i − ½)/k quantiles. Nothing random enters."""
    assert lives.rounding is not None
    step = lives.rounding.step
    high = np.sort(one_by_one(lives).upper) / step
    cells = np.ceil(high - 1e-6) - 1
    first = min(float(high[0] - cells[0]), 1)
    return PlainSample(
        step * spread(cells[None], first)[0], (Note("values_spread", simulated=True),), (rate * step, first)
    )


def spread_finely(lives: Observations, rate: float, seed: int) -> PlainSample:
    """The same where few values share an interval, so that the ordinary null distribution serves."""
    merged = lives.merged()
    sizes = np.where(merged.failed, merged.counts, 1).astype(int)
    levels = (np.arange(sizes.sum()) + 0.5 - (np.cumsum(sizes) - sizes).repeat(sizes)) / sizes.repeat(sizes)
    plain = reduced(_at(one_by_one(merged), levels, rate), seed)
    return replace(plain, notes=(Note("values_spread", simulated=False), *plain.notes))


def _placing_stream(lives: Observations, seed: int) -> np.random.Generator:
    """The draws depend on the data's pattern, though not on its unit or order: one fixed set of draws would push
    every sample of a size the same way, and the level would not hold."""
    pattern = np.c_[lives.lower / lives.last_age, lives.counts][:: len(lives) // 4096 + 1]
    digest = hashlib.sha256(np.floor(pattern * 10_007.123 + 0.3183).tobytes()).hexdigest()
    return stream(seed, "place", lives.n, digest)


def placed(lives: Observations, rate: float, seed: int) -> PlainSample:
    """Each failure at a seeded random place in its interval, under the exponential."""
    merged = lives.compact() if lives.rounding and len(lives) > 2000 else lives.merged()
    rng, each = _placing_stream(merged, seed), one_by_one(merged)
    drawn = _at(each, 1 - rng.random(len(each)), rate)
    if lives.rounding is not None and lives.censored:
        # Units leave in mid-interval, so fewer failures can come late in it: keep a draw by the chance of staying.
        ends, leaving = merged.lower[~merged.failed], merged.counts[~merged.failed]
        order = np.argsort(drawn.lower)
        at_risk = lives.n - np.r_[0, np.cumsum(drawn.counts[order])][np.searchsorted(drawn.lower[order], ends)]
        at_risk -= np.cumsum(leaving) - leaving - np.r_[0, np.cumsum(leaving)][np.searchsorted(ends, ends)]
        if lives.has_entry:
            at_risk -= (
                lived(lives.entry, lives.counts, ends * (1 + 1e-6)) - lived(lives.entry, lives.counts, ends)
            ) / (1e-6 * ends)
        stayed = np.r_[0, np.cumsum(np.log(np.clip(1 - leaving / at_risk, 1e-3, 1)))]
        ages, due = drawn.lower, np.flatnonzero(each.failed)
        for _ in range(30):
            chance = stayed[np.searchsorted(ends, ages[due])] - stayed[np.searchsorted(ends, each.lower[due], "right")]
            due = due[np.log(1 - rng.random(len(due))) > chance]
            ages[due] = _at(each.take(due), 1 - rng.random(len(due)), rate).lower
        drawn = replace(drawn, lower=ages, upper=np.where(each.failed, ages, np.inf))
    plain = reduced(drawn, seed)
    return replace(plain, notes=(Note("values_placed", "seed", seed=seed), *plain.notes))


def is_settled(lives: Observations, may_spread: bool) -> bool:
    """Whether the observations have a plain sample into which nothing random enters."""
    if lives.has_cutoff or not lives.has_intervals:
        return not lives.has_cutoff
    return (may_spread and can_spread(lives)) or (
        lives.rounding is not None and crowding(lives.rounding, lives) <= _FINE
    )


def plain_sample(lives: Observations, rate: float, seed: int, may_spread: bool) -> PlainSample:
    """Without ``may_spread``, it is one that the null law of exact values serves."""
    if lives.has_cutoff:
        raise DataError.of("no_plain_sample_cutoff", "cutoff")
    if not lives.has_intervals:
        return reduced(lives, seed)
    if may_spread and can_spread(lives):
        return spread_out(lives, rate)
    if is_settled(lives, may_spread):
        return spread_finely(lives, rate, seed)
    if lives.n > MAX_VALUES:
        raise DataError.of("no_plain_sample_size", n=lives.n, limit=MAX_VALUES)
    return placed(lives, rate, seed)
