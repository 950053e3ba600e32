"""The verdict on a fitted model.

A model is right exactly when its cumulative hazard at the lives, the Cox–Snell residuals, is standard exponential. So
any test of exponentiality can check any model. But fitting pulls the residuals towards the exponential, and their
ordinary p-values would be far too large. The remedy is the parametric bootstrap of Smuts et al. (2019):

1. Fit the model, take the residuals, and reduce them to a plain sample if some are censored or rounded.
2. Simulate lives from the fit, observe them as the data were observed, refit, and take residuals in the same way
   (``expgof.null.refits``).
3. Rank the data's statistic among those of the simulated samples. For the verdict it is Fisher's combination of
   Zhang's Z_A and Anderson–Darling. A long simulation stops once that decision is plain (``stopping``).

Step 2 needs exact failures, or failures in classes that all units share. Otherwise, and past ``SIMULATED_UP_TO`` units,
the verdict is the likelihood test of ``expgof.inference.gof.likelihood_test``, with the model's parameters refitted
inside it. That also stands in for failures in classes if too few refits converge.

The exponential itself never comes here: it gets the very verdict that ``analyze`` gives.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.progress import Progress, report, stage
from expgof.inference.fits.stopping import FOR_A_FIT, Effort, effort_for, is_plain, sample_seconds
from expgof.inference.gof.likelihood_test import likelihood_verdict
from expgof.inference.gof.nulls import NullPlan
from expgof.inference.gof.open_readings import under_every_reading
from expgof.inference.gof.verdict import judge_batch
from expgof.inference.results import Outcome
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.models.catalogue import WEIBULL
from expgof.models.fitting import Fit
from expgof.models.model import LifetimeModel
from expgof.null.extension_refits import refits_of
from expgof.null.refits import Refits, repeatable
from expgof.null.simulation import Plain
from expgof.observations.lifetimes import Observations
from expgof.observations.readings import Reading
from expgof.statistics import COMBINED, Fixed, Spec, likelihood

SIMULATED_UP_TO = 2_000
"""Units. With more, a thousand refits take several seconds a model, and the likelihood test needs none."""
MOST_REFITTED = 200_000
"""Units. A named test has only the simulation, and beyond this one model would take minutes."""

InStages = Callable[[Sequence[Spec], Reading, Sequence[Settings], Progress], Outcome]
"""Runs some tests under one reading of the data, with the settings of each stage of its simulation."""


class _FittedVerdict(Spec):
    def parts(self, n: int) -> tuple[Fixed, ...]:
        """With a shape fitted, these are as powerful on average as the exponential's three, and better on mixtures."""
        return Fixed("za"), Fixed("ad")


FITTED_VERDICT = _FittedVerdict(COMBINED, COMBINED)


def rounding_notes(sample: Sample, lives: Observations) -> tuple[Note, ...]:
    """The sample's notes, put right where ``Reading.for_any_model`` allowed for rounding after all."""
    if lives is sample.observations:
        return sample.notes
    note = Note("narrow_and_rounded", "resolution", scale=Note("scale", scale=lives.rounding))
    return note, *(other for other in sample.notes if other.code not in ("taken_as_exact", "repeated_values"))


def one_row_a_unit(lives: Observations) -> Observations:
    return replace(lives.take(np.arange(len(lives)).repeat(lives.counts.astype(int))), counts=np.ones(lives.n))


def is_simulated(lives: Observations) -> bool:
    """Whether a model's verdict on these observations comes from refits."""
    return lives.n <= SIMULATED_UP_TO and repeatable(lives)


def judge_by_refits(specs: Sequence[Spec], refits: Refits, stages: Sequence[Settings], progress: Progress) -> Outcome:
    """It stops at the first stage whose verdict is plain. Where the verdict is not among the tests, all must be."""
    # On a Weibull's residuals the tests of its shape are zero, so their p-values would rank rounding errors.
    spent = [spec for spec in specs if refits.model is WEIBULL and spec.entry.family == likelihood.FAMILY]
    due = [spec for spec in specs if spec not in spent]
    deciding = [spec for spec in due if spec.name == COMBINED] or due
    for i, settings in enumerate(stages):
        refits.begin(settings.n_resamples)
        nulls = NullPlan(due, refits, replace(settings, method="simulate"))
        step = stage(progress, i / len(stages), (i + 1) / len(stages))
        outcome = judge_batch(refits.observed, nulls, settings.alpha, step)
        if all(is_plain(result) for spec, result in outcome.results.items() if spec in deciding):
            break
    report(progress, 1)
    outcome.failures.update(dict.fromkeys(spent, DataError.of("shape_already_fitted")))
    return outcome


def _judge_fit(
    fit: Fit, lives: Observations, specs: Sequence[Spec], stages: Sequence[Settings], progress: Progress
) -> Outcome:
    """Under one reading. Raises if the data cannot test the model at all."""
    outcome, simulated = Outcome({}, {}), is_simulated(lives)
    # On intervals it is made even where refits will overrule it: it finds out if they are too few to test the model,
    # and it stands in if the refits fail.
    if lives.has_intervals or not simulated:
        verdict = likelihood_verdict(FITTED_VERDICT, lives, stages[0], fit.cumulative_hazard, fit.hazard_gradient)
        outcome.results[FITTED_VERDICT] = verdict
    if by_refits := [spec for spec in specs if simulated or spec != FITTED_VERDICT]:
        try:
            if lives.n > MOST_REFITTED:
                raise DataError.of("too_many_to_refit", most=MOST_REFITTED)
            refits = refits_of(one_row_a_unit(lives.merged()), fit)
            results, failures = judge_by_refits(by_refits, refits, stages, progress)
        except DataError as error:
            results, failures = Outcome.refused(by_refits, error)
        if FITTED_VERDICT in failures and FITTED_VERDICT in outcome.results:
            outcome.results[FITTED_VERDICT] = outcome.results[FITTED_VERDICT].noted(Note("likelihood_stands_in"))
        outcome.results.update(results)
        outcome.failures.update(failures)
    return outcome


def judge_readings(
    specs: Sequence[Spec], sample: Sample, settings: Settings, effort: Effort, judge: InStages, progress: Progress
) -> Outcome:
    """``under_every_reading``, with most of the effort on the likeliest reading, which goes first.

    Another reading gets a second stage only where the verdict hangs on it: the likeliest was rejected, and this one is
    allowed too. Otherwise it decides no more than a warning.
    """
    likeliest, share = sample.reading, 1 / math.sqrt(len(sample.open_readings))
    found = judge(specs, likeliest, effort.stages(likeliest.for_any_model, settings), stage(progress, 0, share))
    passed = specs[0] in found.results and not found.results[specs[0]].reject

    def on_reading(due: Sequence[Spec], reading: Reading, step: Progress) -> Outcome:
        if reading is likeliest:
            return found
        stages = effort.for_another_reading().stages(reading.for_any_model, settings)
        return judge(due, reading, stages[:1] if passed or reading not in sample.readings.allowed else stages, step)

    outcome = under_every_reading(specs, sample, on_reading, stage(progress, share, 1))
    report(progress, 1)
    return outcome


def judge_model(
    model: LifetimeModel, specs: Sequence[Spec], sample: Sample, settings: Settings, progress: Progress = None
) -> Outcome:
    """For any model but the exponential. The first of the tests is ``FITTED_VERDICT``."""

    def on_reading(due: Sequence[Spec], reading: Reading, stages: Sequence[Settings], step: Progress) -> Outcome:
        lives = reading.for_any_model
        try:
            return _judge_fit(sample.estimates_of(lives).fit(model), lives, due, stages, step)
        except DataError as error:
            too_few_classes = error.code == "hazard_not_identified"
            return Outcome.refused(
                due, DataError.of("too_few_classes", model=model.title) if too_few_classes else error
            )

    sample.check_testable(settings.alpha)
    return judge_readings(specs, sample, settings, effort_for(model), on_reading, progress)


def refit_seconds(specs: Sequence[Spec], sample: Sample, settings: Settings, effort: Effort = FOR_A_FIT) -> float:
    """A rough time for simulating one model under every reading, if its verdict is plain."""
    lives, others = sample.observations, len(sample.readings.allowed) + len(sample.readings.if_exact_ages) - 1
    first, aside = (each.stages(lives, settings)[0] for each in (effort, effort.for_another_reading()))
    nulls = NullPlan(specs, Plain(min(max(lives.events, 5), MOST_REFITTED)), replace(first, method="simulate"))
    each = sample_seconds(lives) + nulls.cost.seconds / first.n_resamples
    return each * (first.n_resamples + others * aside.n_resamples)
