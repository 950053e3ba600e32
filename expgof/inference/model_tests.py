"""Testing a fitted model: it is right exactly when its cumulative hazard at the observed ages is standard exponential.

Null samples are simulated from the fit and refitted (Smuts et al. 2019). Where that cannot be done, or would keep the
user waiting, the verdict is the likelihood test.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.progress import Progress
from expgof.inference.nulls import feasible_seconds
from expgof.inference.results import Result
from expgof.inference.running import Outcome, likelihood_verdict, run_on_batch, run_tests
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.models.families import Family
from expgof.models.likelihood import fit
from expgof.null.refits import Refits, repeatable
from expgof.null.simulation import Plain
from expgof.observations.lifetimes import Observations
from expgof.observations.readings import Reading, untied
from expgof.observations.rounding import MATTERS_ABOVE
from expgof.statistics import COMBINED, Fixed, Spec, likelihood

SIMULATED_UP_TO = 2_000
"""Units. With more, the likelihood test's chi-square law holds well, and it needs no simulation."""
MOST_REFITTED = 200_000


class _FittedVerdict(Spec):
    def parts(self, n: int) -> tuple[Fixed, ...]:
        """With a shape fitted, as powerful on average as the exponential's three, and better on mixtures."""
        return Fixed("za"), Fixed("ad")


FITTED_VERDICT = _FittedVerdict(COMBINED, COMBINED)


def lives_of(reading: Reading) -> Observations:
    """A steep model is far narrower than its mean, so rounding is set against the standard deviation too."""
    lives = reading.observations
    if lives.rounding is None or lives.has_intervals or not lives.events:
        return lives
    variance = np.cov(lives.lower / lives.last_age, aweights=lives.counts, ddof=0)
    return untied(reading) if lives.n * lives.rounding.step > MATTERS_ABOVE * variance**0.5 * lives.last_age else lives


def rounding_notes(sample: Sample, lives: Observations) -> tuple[Note, ...]:
    """The sample's notes, put right where ``lives_of`` allowed for rounding after all."""
    if lives is sample.observations:
        return sample.notes
    note = Note("narrow_and_rounded", "resolution", scale=Note("scale", scale=lives.rounding))
    return note, *(other for other in sample.notes if other.code not in ("taken_as_exact", "repeated_values"))


def one_a_unit(lives: Observations) -> Observations:
    return replace(lives.take(np.arange(len(lives)).repeat(lives.counts.astype(int))), counts=np.ones(lives.n))


def fewer(settings: Settings, count: int) -> Settings:
    """For a side question: so many replications, or as many more as a small level needs."""
    return replace(settings, n_resamples=min(settings.n_resamples, max(count, math.ceil(20 / settings.alpha) - 1)))


def on_refits(specs: Sequence[Spec], source: Refits, settings: Settings, progress: Progress) -> Outcome:
    # On a Weibull's residuals the tests of its shape are zero, so their p-values would rank rounding errors.
    spent = [
        spec
        for spec in specs
        if source.family.name == "weibull" and spec.name != COMBINED and spec.entry.family == likelihood.FAMILY
    ]
    due = [spec for spec in specs if spec not in spent]
    results, failures = run_on_batch(due, source.observed, source, replace(settings, method="simulate"), progress)
    return results, failures | dict.fromkeys(spent, DataError.of("shape_already_fitted"))


def is_simulated(lives: Observations) -> bool:
    return lives.n <= SIMULATED_UP_TO and repeatable(lives)


def _on_reading(
    family: Family, specs: Sequence[Spec], sample: Sample, reading: Reading, settings: Settings, progress: Progress
) -> Outcome:
    lives, results, failures = lives_of(reading), dict[Spec, Result](), dict[Spec, DataError]()
    try:
        found, simulated = fit(lives, family.name), is_simulated(lives)
        if lives.has_intervals or not simulated:  # it also refuses intervals too few to test so many parameters
            hazard, slopes = found.cumulative_hazard, lambda ages: found.slopes(ages).T
            results[FITTED_VERDICT] = likelihood_verdict(FITTED_VERDICT, lives, settings, hazard, slopes)
    except DataError as error:
        untestable = DataError.of("too_few_classes", model=family.title)
        return {}, dict.fromkeys(specs, untestable if error.code == "hazard_not_identified" else error)
    if due := [spec for spec in specs if simulated or spec != FITTED_VERDICT]:
        try:
            if lives.n > MOST_REFITTED:
                raise DataError.of("too_many_to_refit", most=MOST_REFITTED)
            source = Refits(one_a_unit(lives.merged()), found.curves)
            more, failures = on_refits(
                due, source, settings if reading is sample.reading else fewer(settings, 399), progress
            )
            results |= more
        except DataError as error:
            failures = dict.fromkeys(due, error)
    return results, failures


def judge_model(
    family: Family, specs: Sequence[Spec], sample: Sample, settings: Settings, progress: Progress = None
) -> Outcome:
    """For a model with a shape. The first of the tests is ``FITTED_VERDICT``."""
    return run_tests(specs, sample, settings, progress, on_reading=partial(_on_reading, family))


def refit_seconds(specs: Sequence[Spec], sample: Sample, settings: Settings) -> float:
    """A rough time for simulating one model under every reading."""
    lives, settings = sample.observations, replace(settings, method="simulate")
    each = (600e-9 if lives.censored or lives.has_intervals or lives.has_entry else 150e-9) * lives.n
    testing = feasible_seconds(specs, Plain(min(max(lives.events, 5), MOST_REFITTED)), settings)
    others = len(sample.readings.allowed) + len(sample.readings.if_exact_ages) - 1
    return (testing + each * settings.n_resamples) * (
        1 + others * fewer(settings, 399).n_resamples / settings.n_resamples
    )
