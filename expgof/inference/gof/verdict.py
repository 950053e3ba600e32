"""Testing one sample for exponentiality: the verdict, and any named tests beside it.

The verdict is always called ``combined``, and the kind of data decides how it is reached.

- Exact or censored lives, and rounded ones that can be spread evenly over their steps, have a plain sample that is
  fixed by the observations. On it, the verdict is Fisher's combination of three tests.
- Inspections, coarser rounding and a cutoff have no such sample. Their verdict is the likelihood test. The named tests
  then see each failure placed at random in its interval, or are skipped.

A test that cannot run does not stop the others.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from expgof.core.errors import DataError
from expgof.core.limits import Cost
from expgof.core.notes import Note, warnings_among
from expgof.core.progress import Progress
from expgof.inference.gof.likelihood_test import likelihood_verdict
from expgof.inference.gof.nulls import NullPlan
from expgof.inference.gof.open_readings import under_every_reading
from expgof.inference.gof.uneven_steps import uneven_steps_explain
from expgof.inference.results import Outcome
from expgof.inference.sample import Sample, testable
from expgof.inference.settings import Settings
from expgof.null.rounded import sampler_for
from expgof.observations.lifetimes import Observations
from expgof.observations.plain.reduction import PlainSample, choose_reduction
from expgof.observations.readings import Reading, untied
from expgof.observations.values import check_testable
from expgof.statistics import COMBINED, Batch, Spec
from expgof.statistics.custom import FAILED


def judge_batch(batch: Batch, nulls: NullPlan, alpha: float, progress: Progress = None) -> Outcome:
    """The planned tests on one plain sample."""
    failures = dict(nulls.refused)
    for spec in nulls.specs:
        try:
            if not all(np.isfinite(part(batch)[0]) for part in spec.parts(batch.n)):
                raise DataError.of("infinite_statistic", "resolution", test=spec.text, zero=batch.scaled[0, 0] == 0)
        except DataError as error:
            failures[spec] = error
    while True:
        due = [spec for spec in nulls.specs if spec not in failures]
        try:
            tests = nulls.calibrate(progress, only=due)
            break
        except DataError as error:  # a user's function that fails on a null sample must not stop the others
            if not (
                faulty := [spec for spec in due if error.code == FAILED and spec.name == error.note.values["test"]]
            ):
                raise
            failures.update(dict.fromkeys(faulty, error))
    return Outcome({spec: test.result(batch, alpha) for spec, test in tests.items()}, failures)


class _Plan:
    """How each test will be run under one reading of the data."""

    def __init__(self, specs: Sequence[Spec], sample: Sample, lives: Observations, settings: Settings) -> None:
        self._estimates, self._settings = sample.estimates_of(lives), settings
        self._by_likelihood: list[Spec] = []
        self._on_plain: tuple[PlainSample, NullPlan] | None = None
        self._refused: dict[Spec, DataError] = {}
        if lives.has_intervals and np.isinf(self._estimates.rate):
            self._refused = dict.fromkeys(specs, DataError.of("all_before_first_look", units=lives.n))
            return
        reduction = choose_reduction(lives, may_simulate=settings.method != "table")
        if not reduction.is_deterministic:  # a verdict must not hang on where chance puts the failures
            self._by_likelihood = [spec for spec in specs if spec.name == COMBINED]
        if rest := [spec for spec in specs if spec not in self._by_likelihood]:
            try:
                plain = sample.plain(lives, reduction)
                check_testable(plain.values)
                self._on_plain = plain, NullPlan(rest, sampler_for(plain), settings)
            except DataError as error:
                self._refused = dict.fromkeys(rest, error)

    @property
    def cost(self) -> Cost:
        return Cost() if self._on_plain is None else self._on_plain[1].cost

    def run(self, progress: Progress) -> Outcome:
        outcome, estimates = Outcome({}, dict(self._refused)), self._estimates
        for spec in self._by_likelihood:
            try:
                hazard = partial(np.multiply, estimates.rate)
                outcome.results[spec] = likelihood_verdict(spec, estimates.lives, self._settings, hazard)
            except DataError as error:
                outcome.failures[spec] = error
        if self._on_plain is not None:
            plain, nulls = self._on_plain
            batch = Batch.of_sorted(plain.values[None], precise=True)
            results, failures = judge_batch(batch, nulls, self._settings.alpha, progress)
            outcome.results.update({spec: result.noted(*plain.notes) for spec, result in results.items()})
            outcome.failures.update(failures)
        return outcome


def _may_be_uneven(sample: Sample) -> bool:
    """A stated direction says that the values were rounded once, and a warning about them has named a cause already."""
    reading, lives = sample.reading, sample.observations
    if reading.direction is None or sample.options.rounding or warnings_among(reading.notes):
        return False
    return uneven_steps_explain(lives, sample.rate, reading.origin)


class ExponentialTests:
    """Some tests of one sample, planned under every reading of it. The plan gives their cost, and then runs them."""

    def __init__(self, specs: Sequence[Spec], sample: Sample, settings: Settings) -> None:
        self._specs, self._sample, self._settings = specs, sample, settings
        readings = testable(sample.readings.allowed)
        self._plans = {reading: _Plan(specs, sample, reading.observations, settings) for reading in readings}

    @property
    def cost(self) -> Cost:
        return sum((plan.cost for plan in self._plans.values()), Cost())

    def _on_reading(self, specs: Sequence[Spec], reading: Reading, progress: Progress) -> Outcome:
        """A test that ties make infinite gets the treatment for rounding, however fine the step. If the values were
        stated to be exact, only the verdict does."""
        sample, settings = self._sample, self._settings
        plan = self._plans.get(reading) or _Plan(specs, sample, reading.observations, settings)
        results, failures = plan.run(progress)
        tied = [spec for spec, error in failures.items() if error.code == "infinite_statistic"]
        if tied := [spec for spec in tied if sample.options.resolution is not None or spec.name == COMBINED]:
            for spec, result in _Plan(tied, sample, untied(reading), settings).run(None).results.items():
                results[spec] = result.noted(Note("ties_allowed_for", **failures.pop(spec).note.values))
        return Outcome(results, failures)

    def run(self, progress: Progress = None) -> Outcome:
        outcome = under_every_reading(self._specs, self._sample, self._on_reading, progress)
        for first in self._specs[:1]:
            if (result := outcome.results.get(first)) and result.reject and _may_be_uneven(self._sample):
                outcome.results[first] = result.noted(Note.warning("uneven_steps", "rounding"))
        return outcome


def run_tests(specs: Sequence[Spec], sample: Sample, settings: Settings, progress: Progress = None) -> Outcome:
    """The first of the tests is the one that the caller's conclusion rests on, and it alone gets warnings."""
    sample.check_testable(settings.alpha)
    tests = ExponentialTests(specs, sample, settings)
    tests.cost.check()
    return tests.run(progress)


def run_seconds(specs: Sequence[Spec], sample: Sample, settings: Settings) -> float:
    return ExponentialTests(specs, sample, settings).cost.seconds
