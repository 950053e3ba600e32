"""Running several tests on one sample, so that one which cannot run does not stop the others."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from expgof.core.errors import DataError
from expgof.core.limits import check_cost
from expgof.core.notes import Note
from expgof.core.progress import Progress, stage
from expgof.core.seeds import stream
from expgof.inference.calibration import result_of
from expgof.inference.likelihood_test import Curve, likelihood_statistic
from expgof.inference.nulls import calibrate, check_feasible, feasible, kept_values, seconds_needed
from expgof.inference.rate import rate_of
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.inference.tails import Tails, side_of
from expgof.null.rounded import source_for
from expgof.null.simulation import Plain, Source
from expgof.observations.lifetimes import Observations
from expgof.observations.plain import MAX_TESTED, can_spread, is_settled
from expgof.observations.readings import Reading, untied
from expgof.observations.values import check_testable
from expgof.statistics import VERDICT, Batch, Spec

Outcome = tuple[dict[Spec, Result], dict[Spec, DataError]]
OnReading = Callable[[Sequence[Spec], Sample, Reading, Settings, Progress], Outcome]
"""Runs the tests of some model under one reading of the data."""


def run_on_batch(
    specs: Sequence[Spec], batch: Batch, source: Source, settings: Settings, progress: Progress = None
) -> Outcome:
    failures: dict[Spec, DataError] = {}
    for spec in specs:
        try:
            check_feasible(spec, source, settings)
            if not all(np.isfinite(part(batch)[0]) for part in spec.parts(batch.n)):
                raise DataError.of("infinite_statistic", "resolution", test=spec.text, zero=batch.scaled[0, 0] == 0)
        except DataError as error:
            failures[spec] = error
    tests = calibrate([spec for spec in specs if spec not in failures], source, settings, progress)
    return {spec: test.result(batch, settings.alpha) for spec, test in tests.items()}, failures


def _noted(result: Result, *notes: Note) -> Result:
    return replace(result, notes=(*notes, *result.notes))


def likelihood_verdict(
    spec: Spec, lives: Observations, settings: Settings, hazard: Curve, slopes: Curve | None = None
) -> Result:
    """Of the fitted model with this cumulative hazard. ``likelihood_statistic`` describes ``slopes``."""
    side_of(spec, settings.alternative)
    notes = [Note("likelihood_test")]
    if len(lives := lives.compact()) > MAX_TESTED:
        lives = lives.take(np.sort(stream(settings.seed, "subsample").choice(len(lives), MAX_TESTED, replace=False)))
        notes.append(Note("subsample", "seed", size=MAX_TESTED, seed=settings.seed))
    statistic, law = likelihood_statistic(lives, hazard, slopes)
    return _noted(result_of(spec, lives.n, statistic, Tails(law, "upper"), settings.alpha), *notes)


def _on_lives(
    specs: Sequence[Spec], sample: Sample, lives: Observations, settings: Settings, progress: Progress
) -> Outcome:
    """Nothing random may enter a verdict, so where the plain sample would be a seeded one, the likelihood decides."""
    results: dict[Spec, Result] = {}
    failures: dict[Spec, DataError] = {}
    if lives.has_intervals and np.isinf(rate_of(lives)):
        return {}, dict.fromkeys(specs, DataError.of("all_before_first_look", units=lives.n))
    may_spread = settings.method != "table"
    verdicts = [] if is_settled(lives, may_spread) else [spec for spec in specs if spec.name == VERDICT.name]
    for spec in verdicts:
        try:
            results[spec] = likelihood_verdict(spec, lives, settings, partial(np.multiply, rate_of(lives)))
        except DataError as error:
            failures[spec] = error
    if named := [spec for spec in specs if spec not in verdicts]:
        try:
            plain = sample.plain(lives, may_spread=may_spread)
            check_testable(plain.values)
        except DataError as error:
            return results, failures | dict.fromkeys(named, error)
        batch = Batch.of_sorted(plain.values[None], precise=True)
        found, failed = run_on_batch(named, batch, source_for(plain), settings, progress)
        results |= {spec: _noted(result, *plain.notes) for spec, result in found.items()}
        failures |= failed
    return results, failures


def _exponential(
    specs: Sequence[Spec], sample: Sample, reading: Reading, settings: Settings, progress: Progress
) -> Outcome:
    """A test that ties make infinite gets the treatment for rounding, however fine the step. If the values were
    stated to be exact, only the verdict does."""
    results, failures = _on_lives(specs, sample, reading.observations, settings, progress)
    tied = [spec for spec, error in failures.items() if error.code == "infinite_statistic"]
    if tied := [spec for spec in tied if sample.options.resolution is not None or spec.name == VERDICT.name]:
        for spec, result in _on_lives(tied, sample, untied(reading), settings, None)[0].items():
            results[spec] = _noted(result, Note("ties_allowed_for", **failures.pop(spec).note.values))
    return results, failures


@dataclass
class _Mildest:
    """A test rejects only if it does under every reading, so each keeps its largest p-value."""

    results: dict[Spec, Result] = field(default_factory=dict)
    failures: dict[Spec, DataError] = field(default_factory=dict)
    first_by_direction: dict[str | None, Result] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        readings: Sequence[Reading],
        run: Callable[[Reading, Progress], Outcome],
        first: Spec,
        progress: Progress = None,
    ) -> "_Mildest":
        found = cls()
        for i, reading in enumerate(readings):
            step = stage(progress, i / len(readings), (i + 1) / len(readings))
            results, failures = run(reading, step)
            found.failures = failures | found.failures
            for spec, result in results.items():
                found.results[spec] = _milder(found.results.get(spec), result)
            if first in results:
                known = found.first_by_direction.get(reading.direction)
                found.first_by_direction[reading.direction] = _milder(known, results[first])
        return found


def _milder(known: Result | None, other: Result) -> Result:
    if known is None:
        return other
    milder = known if known.pvalue >= other.pvalue else other
    if known.test.lower() != VERDICT.name or "likelihood" in (known.method, other.method):
        return milder
    # Where two simulated p-values are close, the seed decides between them, and it must not move the statistic.
    return replace(milder, statistic=min(known.statistic, other.statistic))


def _doubts(spec: Spec, found: _Mildest, other: Result | None) -> Iterator[Note]:
    """Warnings where something that was left open decides the answer. ``other`` takes running times as exact."""
    if len({result.reject for result in found.first_by_direction.values()}) > 1:
        each = [
            Note("under_direction", direction=direction, reject=result.reject, p=result.p_phrase)
            for direction, result in found.first_by_direction.items()
        ]
        yield Note.warning("rounding_direction", "rounding", each=each, directions=tuple(found.first_by_direction))
    if other is not None and other.reject != found.results[spec].reject:
        yield Note.warning("censoring_times", "censoring", reject=other.reject, p=other.p_phrase)


def run_tests(
    specs: Sequence[Spec],
    sample: Sample,
    settings: Settings,
    progress: Progress = None,
    on_reading: OnReading = _exponential,
) -> Outcome:
    """The first of the tests is the one that the caller's conclusion rests on, and it alone gets warnings."""
    sample.check_testable(settings.alpha)
    if not specs:
        return {}, {}
    if on_reading is _exponential:
        check_cost(*run_cost(specs, sample, settings))
    first = specs[0]

    def mildest(due: Sequence[Spec], readings: tuple[Reading, ...], progress: Progress = None) -> _Mildest:
        return _Mildest.of(
            sample.testable(readings), lambda one, step: on_reading(due, sample, one, settings, step), first, progress
        )

    found = mildest(specs, sample.readings.allowed, progress)
    if first in found.results:
        other = mildest([first], sample.readings.if_exact_ages).results.get(first)
        found.results[first] = _noted(found.results[first], *_doubts(first, found, other))
    results = {spec: found.results[spec] for spec in specs if spec in found.results}
    return results, {spec: found.failures[spec] for spec in specs if spec not in results}


def run_cost(specs: Sequence[Spec], sample: Sample, settings: Settings) -> tuple[float, float]:
    """A rough time for the simulations of ``run_tests``, and how many simulated values it keeps."""
    seconds, kept, may_spread = 0.0, 0.0, settings.method != "table"
    for lives in (reading.observations for reading in sample.testable(sample.readings.allowed)):
        due = [spec for spec in specs if spec.name != VERDICT.name or is_settled(lives, may_spread)]
        if due and not lives.has_cutoff:
            source: Source = Plain(min(lives.events + lives.censored, MAX_TESTED))
            if may_spread and lives.has_intervals and can_spread(lives) and np.isfinite(rate_of(lives)):
                with suppress(DataError):
                    source = source_for(sample.plain(lives))
            due = feasible(due, source, settings)
            seconds, kept = seconds + seconds_needed(due, source, settings), kept + kept_values(due, source, settings)
    return seconds, kept


def run_seconds(specs: Sequence[Spec], sample: Sample, settings: Settings) -> float:
    return run_cost(specs, sample, settings)[0]


def finer(specs: Sequence[Spec], sample: Sample, settings: Settings, seconds: float = 15) -> Settings | None:
    """The longest simulation, up to a million samples, that takes about so long. None if no finer than a table."""
    plans = (replace(settings, method="simulate", n_resamples=count) for count in (999_999, 99_999, 19_999))
    return next((plan for plan in plans if run_seconds(specs, sample, plan) < seconds), None)
