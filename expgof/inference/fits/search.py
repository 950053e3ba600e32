"""After a rejection: the first model, in the order of AIC, that passes its own test. It tests no more than it must."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from expgof.core.errors import DataError
from expgof.inference.fits.improvement import judge_improvement
from expgof.inference.fits.model_fit import ModelFit, untested_fit
from expgof.inference.fits.stopping import RESAMPLES, is_plain
from expgof.inference.fits.verdict import FITTED_VERDICT, judge_model
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.models.catalogue import EXPONENTIAL, USUAL_MODELS
from expgof.models.from_exponentials import EXTENSIONS
from expgof.models.model import LifetimeModel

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


def _improves(model: ModelFit, sample: Sample, settings: Settings) -> ModelFit:
    found = judge_improvement(model.fit.model, sample, replace(settings, n_resamples=RESAMPLES))
    return replace(model, improvement=found if isinstance(found, Result) else None)


def _passing(models: Iterable[LifetimeModel], sample: Sample, settings: Settings) -> Iterator[ModelFit]:
    lives, fits = sample.reading.for_any_model, []
    for model in models:
        with suppress(DataError):
            fits += [] if model is EXPONENTIAL else [untested_fit(lives, model, settings.alpha, sample)]
    return (fit for fit in sorted(fits, key=lambda fit: fit.aic) if _passes(fit, sample, settings))


def passing_model(sample: Sample, settings: Settings) -> ModelFit | None:
    """The models built from exponentials are fitted only if none of the usual ones passes."""
    if usual := next(_passing(USUAL_MODELS, sample, settings), None):
        return usual
    others = (_improves(fit, sample, settings) for fit in _passing(EXTENSIONS, sample, settings))
    return next((fit for fit in others if fit.improvement and fit.improvement.reject), None)
