"""Running several tests on one sample, so that one which cannot run does not stop the others."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from expgof.core.errors import DataError
from expgof.core.progress import Progress
from expgof.inference.nulls import calibrate, check_feasible, feasible_seconds
from expgof.inference.results import Result
from expgof.inference.settings import Settings
from expgof.null.rounded import source_for
from expgof.null.simulation import Source
from expgof.sample.prepare import Sample
from expgof.statistics import Batch, Spec

Outcome = tuple[dict[Spec, Result], dict[Spec, DataError]]


class InfiniteStatisticError(DataError):
    """Zeros or ties make the statistic infinite."""


def run_on_batch(
    specs: Sequence[Spec], batch: Batch, source: Source, settings: Settings, progress: Progress = None
) -> Outcome:
    failures: dict[Spec, DataError] = {}
    for spec in specs:
        try:
            check_feasible(spec, source, settings)
            if not all(np.isfinite(part(batch)[0]) for part in spec.parts(batch.n)):
                cause = "A zero makes" if batch.scaled[0, 0] == 0 else "Tied values make"
                raise InfiniteStatisticError(
                    f"{cause} the statistic of {spec.name} infinite. If the values are rounded, give the resolution.",
                    "resolution",
                )
        except DataError as error:
            failures[spec] = error
    tests = calibrate([spec for spec in specs if spec not in failures], source, settings, progress)
    return {spec: test.result(batch, settings.alpha) for spec, test in tests.items()}, failures


def _run(specs: Sequence[Spec], sample: Sample, settings: Settings, progress: Progress) -> Outcome:
    return run_on_batch(
        specs, Batch.of_sorted(sample.plain[None], precise=True), source_for(sample), settings, progress
    )


def run_tests(specs: Sequence[Spec], sample: Sample, settings: Settings, progress: Progress = None) -> Outcome:
    """A test that a tie makes infinite gets the treatment for rounding, however fine the step."""
    results, failures = _run(specs, sample, settings, progress)
    infinite = [spec for spec, error in failures.items() if isinstance(error, InfiniteStatisticError)]
    if infinite and sample.options.resolution is not None:
        rounded = sample.redone(force=True, may_spread=settings.method != "table")
        added = tuple(note for note in rounded.notes if note not in sample.notes)
        for spec, result in _run(infinite, rounded, settings, None)[0].items():
            notes = (f"Ties make {spec.name} infinite, so rounding was allowed for in this test.", *added)
            results[spec] = replace(result, notes=(*notes, *result.notes))
            del failures[spec]
    return {spec: results[spec] for spec in specs if spec in results}, failures


def run_seconds(specs: Sequence[Spec], sample: Sample, settings: Settings) -> float:
    """A rough time for ``run_tests``."""
    return feasible_seconds(specs, source_for(sample), settings)
