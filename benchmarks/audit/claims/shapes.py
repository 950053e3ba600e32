"""What ``analyze`` says of the hazard's shape, and whom it blames: a shape, or a few stray rows."""

from collections.abc import Iterator

import numpy as np

from benchmarks.audit.claims.one_sample import true_law
from benchmarks.audit.laws import Floats, Law, Rng, draw_law, log_uniform
from benchmarks.audit.recordings import CLEAN, Record, draw_ways, record_lives
from benchmarks.audit.scores import Score, Sort
from expgof import Analysis, DataError, analyze, gof_test

SHARE = 3

MONOTONE = Sort("A hazard that is said to rise, or to fall, does so over the ages seen", 0.92, 0.85)
SIDE = Sort("So does each side of a turn that is stated", 0.9)
DEAD_TIME = Sort("Where nothing is said to end early, the hazard there is lower", 0.9)
CUTOFF = Sort("Where values are said to stop short, the hazard there is higher", 0.9)
NAMED = Sort("Stray rows that carry a rejection are named, with no shape and no model", 0.8)
ONLY_STRAYS = Sort("A row that is named among them is a stray", 0.85)
UNBLAMED = Sort("A Weibull or gamma sample with no stray is not blamed on rows", 0.8, 0.8)

_STRAY_SHARE = 0.3
_WITH_STRAYS: tuple[list[str], ...] = (
    [],
    [],
    [],
    ["Study ends"],
    ["Drop-outs"],
    ["Rounded"],
    ["Drop-outs", "Rounded"],
    ["Late entry"],
)


def _rates(law: Law, low: float, high: float) -> Floats:
    """The true hazard in forty cells of these ages, each of which holds an equal share of their failures."""
    first, last = 1 - law.survival([low, high])
    ages = law.quantile(np.linspace(first, last, 41).clip(max=1 - 1e-9))
    ages[0] = low  # which a dead time would move
    return np.asarray(np.diff(law.hazard(ages)) / np.diff(ages).clip(1e-300))


def _moves(rates: Floats, sign: int) -> bool:
    """Whether the hazard is higher after some age than before it, or lower for the sign −1, by a hundredth at least."""
    before, after = (np.cumsum(1 / each)[:-1] / np.arange(1, len(rates)) for each in (rates, rates[::-1]))
    return bool((sign * np.log(before / after[::-1]) > 0.01).any())


def _shape_claims(record: Record, analysis: Analysis) -> Iterator[tuple[Sort, bool]]:
    law, found, (low, high) = true_law(record, analysis), analysis.departure, analysis.ages
    sign, age = 1 if found.direction in ("rising", "hump") else -1, found.age or 0
    if found.direction in ("rising", "falling"):
        yield MONOTONE, _moves(_rates(law, low, high), sign)
    elif found.sides:
        for stated, ends, way in zip(found.sides, ((low, age), (age, high)), (sign, -sign), strict=True):
            if stated:
                yield SIDE, _moves(_rates(law, *ends), way)
    elif found.direction == "dead_time":
        yield (
            DEAD_TIME,
            float(law.hazard(age) - law.hazard(low)) / (age - low) < 0.99 * float(np.median(_rates(law, age, high))),
        )
    elif found.direction == "cutoff":
        rates = _rates(law, low, high)
        yield CUTOFF, rates[-1] > 1.01 * np.median(rates)


def add_strays(record: Record, rng: Rng) -> set[int]:
    """Slips of the decimal point, outages, or entries made twice. Gives their rows, counted from 1."""
    failed = np.flatnonzero(np.broadcast_to(record.options.get("event", True), len(record.values)))
    rows, mean = rng.permutation(failed)[: rng.integers(1, 4)], record.law.mean()
    entry = np.broadcast_to(record.entry, len(record.values))[rows]
    lives, kind = record.values[rows] - entry, rng.integers(3)
    if kind == 0:
        lives = lives * rng.choice([10, 100, 1000], len(rows))
    elif kind == 1 or "Rounded" in record.ways:  # rounding would hide a short one
        lives = (
            np.ceil(log_uniform(rng, 10, 100) * rng.uniform(1, 1.5, len(rows)) * mean / record.median) * record.median
        )
    else:
        lives = mean * np.array([log_uniform(rng, 1e-7, 1e-4) for _ in rows])
    record.values[rows] = entry + lives
    return set((rows + 1).tolist())


def stray_claims(record: Record, rng: Rng) -> Iterator[tuple[Sort, bool]]:
    """Strays carry a rejection if the sample passed before they were put in, and does not after."""
    if gof_test(record.values, n_resamples=999, **record.options).reject:
        return
    strays = add_strays(record, rng)
    analysis = analyze(record.values, [], n_resamples=999, **record.options)
    if analysis.verdict.reject:
        named = analysis.departure.few_rows
        silent = not any(getattr(said, "code", "").startswith("departure") for said in analysis.sentences)
        yield NAMED, bool(strays & set(named)) and silent and not (analysis.quoted and analysis.quoted.model)
        yield from ((ONLY_STRAYS, row in strays) for row in named)


def _clean_claims(record: Record) -> Iterator[tuple[Sort, bool]]:
    analysis = analyze(record.values, [], n_resamples=999, **record.options)
    if record.law.name in ("Weibull", "gamma"):
        yield UNBLAMED, not analysis.departure.few_rows
    # A false rejection is the verdict's fault, and is scored there.
    if analysis.verdict.reject and not (record.law.is_exponential or analysis.departure.if_rounded):
        yield from _shape_claims(record, analysis)


def scores(rng: Rng, largest: int) -> list[Score]:
    if with_strays := rng.random() < _STRAY_SHARE:
        ways, n = _WITH_STRAYS[rng.integers(len(_WITH_STRAYS))], log_uniform(rng, 20, min(largest, 300))
    else:
        ways, n = draw_ways(rng), log_uniform(rng, 15, largest)
    record = record_lives(draw_law(rng, float(with_strays)), round(n), ways, rng)
    try:
        found = list(stray_claims(record, rng) if with_strays else _clean_claims(record))
    except DataError:
        return []
    return [Score(sort, bool(true), record.ways or (CLEAN,), f"{record.law.name}, n = {n:.0f}") for sort, true in found]
