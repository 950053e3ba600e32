"""Is a model that is built from exponentials better than one exponential?

The statistic is the likelihood ratio, 2(ℓ − ℓ₀). The exponential lies on the edge of the larger model, and in a mixture
one parameter then has no meaning, so the ratio is not chi-square. It is ranked among those of samples that are drawn
from the fitted exponential, observed as the data were, and fitted with both models.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from expgof.core.arrays import floats
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.core.progress import Progress, report
from expgof.core.seeds import stream
from expgof.inference.fits.stopping import effort_for, is_plain
from expgof.inference.fits.verdict import MOST_REFITTED, judge_readings
from expgof.inference.gof.calibration import result_of
from expgof.inference.results import Outcome, Result
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.models.estimates import Estimates
from expgof.models.extension_fit import ExtensionFit
from expgof.models.model import LifetimeModel
from expgof.null.extension_refits import NullRatios
from expgof.null.laws import Simulated
from expgof.null.refits import repeatable
from expgof.null.tails import Tails
from expgof.observations.lifetimes import Observations
from expgof.observations.readings import Reading
from expgof.statistics import Spec

_RATIO = Spec("improvement", "improvement")
_ENOUGH_FAILURES = 2_000
"""The ratio's null law hardly changes beyond this, so a larger sample is simulated with a random part of its units."""


def _units_to_simulate(lives: Observations, rng: np.random.Generator) -> Observations:
    """One row a unit. Where each had inspections of its own, failures are simulated as if their ages were known.

    A ratio has no less room to be large on exact ages, so that errs towards the exponential.
    """
    count = math.ceil(lives.n * min(1, _ENOUGH_FAILURES / lives.events))
    if count > MOST_REFITTED:
        raise DataError.of("too_many_to_refit", most=MOST_REFITTED)
    chosen = np.sort(rng.choice(lives.n, count, replace=False))
    units = replace(lives.take(np.searchsorted(np.cumsum(lives.counts), chosen, side="right")), counts=np.ones(count))
    if repeatable(units):
        return units
    ages = np.where(units.failed, (units.lower + np.minimum(units.upper, units.cutoff)) / 2, units.lower)
    return replace(units, lower=ages, upper=np.where(units.failed, ages, np.inf), rounding=None)


def _allowance(fit: ExtensionFit, simulated: int) -> float:
    """What is added to a null ratio that was simulated with fewer failures than the data have. The rule is ours.

    A second mean is sought over a range of log ages that grows as the log of the number of failures. The chance of a
    high ratio t is about proportional to that range and to e^(−t/2), so k times the range adds 2 log k.
    """
    fewer = fit.model.size > 2 and fit.data.events > _ENOUGH_FAILURES
    return 2 * math.log(math.log(fit.data.events) / math.log(simulated)) if fewer else 0.0


def _ranked(model: LifetimeModel, estimates: Estimates, stages: Sequence[Settings], progress: Progress) -> Result:
    fit, rng = estimates.fit(model), stream(stages[0].seed, "improvement")
    assert isinstance(fit, ExtensionFit)
    units = _units_to_simulate(estimates.lives, rng)
    null, ratios = NullRatios(units, estimates.exponential.distribution, fit.search), floats([])
    for settings in stages:
        while (missing := settings.n_resamples - len(ratios)) > 0:
            ratios = np.r_[ratios, null.ratios(rng, missing)]
            report(progress, len(ratios) / stages[-1].n_resamples)
        tails = Tails(Simulated(ratios + _allowance(fit, units.events)), "upper")
        result = result_of(_RATIO, estimates.lives.n, 2 * fit.gain, tails, settings.alpha)
        if is_plain(result):
            break
    return result


def judge_improvement(
    model: LifetimeModel, sample: Sample, settings: Settings, progress: Progress = None
) -> Result | Note:
    """It rejects only if it does under every reading of the data. A note says why it could not be made."""

    def on_reading(_: Sequence[Spec], reading: Reading, stages: Sequence[Settings], step: Progress) -> Outcome:
        try:
            return Outcome({_RATIO: _ranked(model, sample.estimates_of(reading.for_any_model), stages, step)}, {})
        except DataError as error:
            return Outcome.refused([_RATIO], error)

    results, failures = judge_readings([_RATIO], sample, settings, effort_for(model), on_reading, progress)
    return results[_RATIO] if _RATIO in results else failures[_RATIO].note
