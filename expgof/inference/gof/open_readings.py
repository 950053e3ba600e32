"""Tests on data that can be read in several ways, as when the direction of rounding is not stated.

A test rejects only if it does under every reading, so its p-value is the largest of theirs. One of the readings is the
true one, and the test on that alone has level α; taking the largest p-value can only reject less often. This is the
intersection–union principle. Where the readings disagree, a warning says which option would settle it.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from expgof.core.notes import Note
from expgof.core.progress import Progress, stage
from expgof.inference.results import Outcome, Result
from expgof.inference.sample import Sample, testable
from expgof.observations.readings import Reading
from expgof.statistics import COMBINED, Spec

OnReading = Callable[[Sequence[Spec], Reading, Progress], Outcome]
"""Runs some tests under one reading of the data."""


def _larger_pvalue(known: Result | None, other: Result) -> Result:
    if known is None:
        return other
    larger = known if known.pvalue >= other.pvalue else other
    if known.test.lower() != COMBINED or "likelihood" in (known.method, other.method):
        return larger
    # Where two simulated p-values are close, the seed decides between them, and it must not move the statistic.
    return replace(larger, statistic=min(known.statistic, other.statistic))


@dataclass
class _Largest:
    """Each test's largest p-value over some readings."""

    outcome: Outcome
    verdict_by_direction: dict[str | None, Result]


def _over(readings: Sequence[Reading], specs: Sequence[Spec], run: OnReading, progress: Progress) -> _Largest:
    found, verdict = _Largest(Outcome({}, {}), {}), specs[0]
    for i, reading in enumerate(readings):
        results, failures = run(specs, reading, stage(progress, i / len(readings), (i + 1) / len(readings)))
        for spec, error in failures.items():
            found.outcome.failures.setdefault(spec, error)
        for spec, result in results.items():
            found.outcome.results[spec] = _larger_pvalue(found.outcome.results.get(spec), result)
        if verdict in results:
            known = found.verdict_by_direction.get(reading.direction)
            found.verdict_by_direction[reading.direction] = _larger_pvalue(known, results[verdict])
    return found


def _warnings(verdict: Result, by_direction: dict[str | None, Result], if_exact_ages: Result | None) -> Iterator[Note]:
    if len({result.reject for result in by_direction.values()}) > 1:
        each = [
            Note("under_direction", direction=direction, reject=result.reject, p=result.p_phrase)
            for direction, result in by_direction.items()
        ]
        yield Note.warning("rounding_direction", "rounding", each=each, directions=tuple(by_direction))
    if if_exact_ages is not None and if_exact_ages.reject != verdict.reject:
        yield Note.warning("censoring_times", "censoring", reject=if_exact_ages.reject, p=if_exact_ages.p_phrase)


def under_every_reading(specs: Sequence[Spec], sample: Sample, run: OnReading, progress: Progress = None) -> Outcome:
    """The first of the tests is the one that the caller's conclusion rests on, and it alone gets warnings."""
    if not specs:
        return Outcome({}, {})
    found, first = _over(testable(sample.readings.allowed), specs, run, progress), specs[0]
    results, failures = found.outcome
    if first in results:
        if_exact_ages = _over(testable(sample.readings.if_exact_ages), [first], run, None).outcome.results.get(first)
        results[first] = results[first].noted(*_warnings(results[first], found.verdict_by_direction, if_exact_ages))
    return Outcome(
        {spec: results[spec] for spec in specs if spec in results},
        {spec: failures[spec] for spec in specs if spec not in results},
    )
