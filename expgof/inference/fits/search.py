"""After a rejection: the first model, in the order of AIC, that passes its own test. It tests no more than it must."""

from contextlib import suppress
from dataclasses import replace

from expgof.core.errors import DataError
from expgof.inference.fits.model_fit import ModelFit, untested_fit
from expgof.inference.fits.stopping import RESAMPLES, is_plain
from expgof.inference.fits.verdict import FITTED_VERDICT, judge_model
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.models.catalogue import EXPONENTIAL, USUAL_MODELS

_FIRST_PASS = 99


def _passes(model: ModelFit, sample: Sample, settings: Settings) -> bool:
    """A short simulation settles all but the close cases, which get the one that ``fit_models`` makes."""
    for count in (_FIRST_PASS, RESAMPLES):
        results = judge_model(model.fit.model, [FITTED_VERDICT], sample, replace(settings, n_resamples=count))[0]
        if (verdict := results.get(FITTED_VERDICT)) is None:
            return False
        if is_plain(verdict):
            break
    return verdict is not None and verdict.decision == "compatible"


def passing_model(sample: Sample, settings: Settings) -> ModelFit | None:
    lives, fits = sample.reading.for_any_model, []
    for model in USUAL_MODELS:
        with suppress(DataError):
            fits += [] if model is EXPONENTIAL else [untested_fit(lives, model, settings.alpha, sample)]
    return next((fit for fit in sorted(fits, key=lambda fit: fit.aic) if _passes(fit, sample, settings)), None)
