"""Which numbers may be quoted: those of a model that passes its test, or else those that assume no model."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from scipy.special import bdtr

from expgof.core.display import Displayed
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.inference.fits.model_fit import ModelFit, untested_fit
from expgof.inference.fits.quantities import HEADLINE, Estimate, Quantity
from expgof.inference.fits.verdict import FITTED_VERDICT, judge_model
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.models.catalogue import EXPONENTIAL, USUAL_MODELS

RESAMPLES = 999
_FIRST_PASS = 99
_CLEARLY_REJECTED, _CLEARLY_PASSED = 0.01, 0.9999
"""The first pass counts the null samples that are as extreme as the data. Were the p-value just α, that count would be
binomial, and its chance of being no larger is held against these. The second is the stricter, since wrongly quoting a
model does more harm than wrongly passing over one. Between them, the whole simulation decides."""


@dataclass(frozen=True, eq=False, repr=False)
class Quoted(Displayed):
    """The numbers to lead with. ``model`` is None if they come from the nonparametric estimate."""

    model: ModelFit | None
    numbers: dict[Quantity, Estimate]
    source: Note
    notes: tuple[Note, ...]
    alpha: float
    unit: str | None
    gaps: bool


def quote(sample: Sample, model: ModelFit | None, quantities: Sequence[Quantity], alpha: float) -> Quoted:
    context = alpha, sample.unit, sample.log is not None
    if model is not None:
        return Quoted(model, model.numbers, Note("quoted_from_model", model=model.title), model.notes, *context)
    curve = sample.estimates.curve
    # A mean needs the whole tail, which only a model supplies. The age by which 90% fail takes its place.
    wanted = sorted(("quantile", 0.9) if q.at is None else (q.kind, q.at) for q in quantities)
    numbers = {
        Quantity(kind, at): Estimate(*(curve.quantile if kind == "quantile" else curve.survival)(at, alpha))
        for kind, at in wanted
    }
    window = Note("quoted_within", origin=curve.origin, limit=curve.limit)
    notes = (window,) if curve.origin > 0 or curve.limit < math.inf else ()
    return Quoted(None, numbers, Note("quoted_without_model", method=curve.method), notes, *context)


def _passes(model: ModelFit, sample: Sample, settings: Settings) -> bool:
    """A short simulation settles all but the close cases, which get the one that ``fit_models`` makes."""
    for count in (_FIRST_PASS, RESAMPLES):
        results = judge_model(model.fit.model, [FITTED_VERDICT], sample, replace(settings, n_resamples=count))[0]
        if (verdict := results.get(FITTED_VERDICT)) is None:
            return False
        as_few = bdtr(max(round(verdict.pvalue * (count + 1)) - 1, 0), count, settings.alpha)
        if verdict.method != "simulation" or not _CLEARLY_REJECTED < as_few < _CLEARLY_PASSED:
            break
    return verdict is not None and verdict.decision == "compatible"


def quoted_numbers(sample: Sample, settings: Settings) -> Quoted:
    """For data that are not exponential. Tests no more models than it must, in the order of their AIC."""
    lives, fits = sample.reading.for_any_model, []
    for model in USUAL_MODELS:
        with suppress(DataError):
            fits += [] if model is EXPONENTIAL else [untested_fit(lives, model, settings.alpha, sample)]
    best = next((fit for fit in sorted(fits, key=lambda fit: fit.aic) if _passes(fit, sample, settings)), None)
    return quote(sample, best, HEADLINE, settings.alpha)
