"""Several lifetime models fitted to one sample, each with its own verdict.

They are ranked by Akaike's criterion, AIC = 2k − 2ℓ for k parameters and a log-likelihood ℓ. That says only which is
best among them. Whether one fits at all is the business of its verdict (``expgof.inference.fits.verdict``).
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd

from expgof.core.data import MIN_VALUES
from expgof.core.display import Displayed
from expgof.core.errors import DataError
from expgof.core.limits import Cost
from expgof.core.notes import Note, warnings_among
from expgof.core.progress import Progress, stage
from expgof.inference.diagnostics.few_rows import few_rows
from expgof.inference.fits.improvement import judge_improvement
from expgof.inference.fits.model_fit import ModelFit, untested_fit
from expgof.inference.fits.quantities import Quantity, check_age, check_share, sift
from expgof.inference.fits.quoting import Quoted, quote_model, quote_nonparametric
from expgof.inference.fits.stopping import EXTENSION_COST, effort_for
from expgof.inference.fits.verdict import (
    FITTED_VERDICT,
    MOST_REFITTED,
    is_simulated,
    judge_model,
    refit_seconds,
    rounding_notes,
)
from expgof.inference.gof.verdict import run_tests
from expgof.inference.results import strict
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.models.catalogue import EXPONENTIAL, MODELS, USUAL_MODELS, model_named
from expgof.models.exponential import demonstration
from expgof.models.extension import Extension
from expgof.models.model import LifetimeModel
from expgof.statistics import COMBINED, VERDICT, Spec, parse_specs

FIT_TESTS = ("ks", "ad", "za")
QUANTILES = (0.1, 0.5)
_CLOSE = 2
"""Models whose AICs are closer than this are said to fit about as well. It is the price of one parameter."""


def _with_all_spelt_out(models: Any) -> list[Any]:
    names = models if isinstance(models, Iterable) and not isinstance(models, str) else [models]
    return [one for name in names for one in (MODELS if str(name).strip().lower() == "all" else [name])]


@dataclass(frozen=True)
class Request:
    """What was asked for, checked. One bad item among several does not stop the others."""

    models: tuple[LifetimeModel, ...]
    specs: tuple[Spec, ...] | None
    quantities: tuple[Quantity, ...]
    unknown: dict[str, Note]
    notes: tuple[Note, ...]

    @classmethod
    def of(cls, models: Any = None, tests: Any = None, quantiles: Any = QUANTILES, ages: Any = None) -> "Request":
        known, unknown = (USUAL_MODELS, {}) if models is None else sift(_with_all_spelt_out(models), model_named)
        if not known:
            raise DataError.of("no_models", "models", names=list(MODELS))
        (shares, bad_shares), (times, bad_ages) = sift(quantiles, check_share), sift(ages, check_age)
        quantities = (
            Quantity("mean"),
            *(Quantity("quantile", p) for p in shares),
            *(Quantity("survival", t) for t in times),
        )
        specs = None if tests is None else tuple(parse_specs(tests))
        return cls(known, specs, quantities, unknown, (*bad_shares.values(), *bad_ages.values()))

    def tests_for(self, sample: Sample) -> Sequence[Spec]:
        """By default, further tests run only where they add nothing to the wait."""
        if self.specs is not None:
            return self.specs
        return parse_specs(FIT_TESTS) if is_simulated(sample.observations) else ()


@dataclass(frozen=True, eq=False, repr=False)
class ModelFits(Displayed, Mapping[str, ModelFit]):
    """A mapping of each model's lower-case name to its ``ModelFit``, lowest AIC first.

    Attributes
    ----------
    best : ModelFit or None
        The lowest AIC among the models that pass their own test. One that is built from exponentials must also be
        better than one exponential.
    summary : str
    skipped : dict
        The reason why each of the other models could not be fitted.
    notes, warnings : tuple of Note
        What was assumed; and those of the notes that could change the conclusion.
    """

    fits: dict[str, ModelFit]
    skipped: dict[str, Note]
    sample: Sample = field(repr=False)
    settings: Settings
    request: Request
    assumed: tuple[str, ...]

    def __getitem__(self, name: str) -> ModelFit:
        try:
            return self.fits[model_named(name).name]
        except DataError:
            raise KeyError(name) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self.fits)

    def __len__(self) -> int:
        return len(self.fits)

    def asked(self, request: Request) -> "ModelFits":
        """The same fits and verdicts, with other numbers read off them."""
        fits = {name: replace(fit, quantities=request.quantities) for name, fit in self.fits.items()}
        return replace(
            self, fits=fits, request=replace(self.request, quantities=request.quantities, notes=request.notes)
        )

    def quoting(self, quantiles: Any = QUANTILES, ages: Any = None) -> "ModelFits":
        """As if ``fit_models`` had been given these ``quantiles`` and ``ages``. Nothing is fitted or tested again."""
        return self.asked(Request.of(quantiles=quantiles, ages=ages))

    @property
    def best(self) -> ModelFit | None:
        return next((fit for fit in self.values() if fit.is_supported), None)

    @property
    def mixture(self) -> ModelFit | None:
        """The best of the mixtures, if the data support any."""
        return next((fit for fit in self.values() if fit.is_mixture and fit.is_supported), None)

    @property
    def tested(self) -> bool:
        return any(fit.verdict for fit in self.values())

    @cached_property
    def quoted(self) -> Quoted | None:
        """The numbers to lead with. None if no model could be tested."""
        if self.best:
            return quote_model(self.best)
        if not self.tested:
            return None
        source = Note("quoted_without_model", method=self.sample.estimates.curve.method, searched=False)
        quantities, alpha = self.request.quantities, self.settings.alpha
        return quote_nonparametric(self.sample, quantities, alpha, source)

    @cached_property
    def sentences(self) -> tuple[Note, ...]:
        """Whoever fits mixtures wants to hear of the best of them, or else why none will do."""
        mixtures = [self.mixture] if self.mixture else [fit for fit in self.values() if fit.is_mixture]
        told = [fit for fit in self.values() if fit is self.best or fit in mixtures or len(self) == 1]
        return *self._ranking_sentences(), *(note for fit in told for note in fit.findings)

    def _ranking_sentences(self) -> tuple[Note, ...]:
        alpha, best, fits = self.settings.alpha, self.best, list(self.values())
        if self.sample.observations.events < MIN_VALUES:
            bound = demonstration(self.sample.recorded, alpha, self.sample.unit)
            return _too_few(self.sample), *([bound] if bound else [])
        if not self.tested:
            return (Note("no_model_tested", fitted=bool(fits)),)
        untested = [fit.title for fit in fits if fit.verdict is None]
        rest = [Note("models_untested", models=untested)] if untested else []
        if best is None or best.verdict is None:
            if any(fit.verdict and fit.verdict.undecided for fit in fits):
                return (Note("models_undecided", "n_resamples", level=alpha),)
            if passing := [fit.title for fit in fits if fit.passes]:
                untried = EXPONENTIAL not in self.request.models
                return Note("passes_without_improving", models=passing, untried=untried), *rest
            lowest = next(fit.title for fit in fits if fit.verdict)
            return Note("no_model_passes", level=alpha, lowest=lowest, count=len(fits) - len(untested)), *rest
        if fits[0] is not best and fits[0].verdict and not fits[0].passes:
            rest.append(Note("lowest_aic_fails", model=fits[0].title))
        rivals = [fit for fit in fits if fit.is_supported and fit is not best]
        if close := [fit.title for fit in rivals if fit.aic < best.aic + _CLOSE]:
            rest.append(Note("models_close", models=close, simplest="exponential" in close))
        passed_over = [fit.title for fit in fits if fit.passes and fit.aic < best.aic]
        facts = {"p": best.verdict.p_phrase, "level": alpha, "alone": len(fits) == 1, "passed_over": passed_over}
        return Note("best_model", model=best.title, **facts), *rest

    @property
    def summary(self) -> str:
        return " ".join(self.sentences)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """Each model's own are in its ``notes``. The leading one's are here too, as are the summary's warnings."""
        lead = self.best or next(iter(self.values()), None)
        unsure = [fit.title for fit in self.values() if fit is not lead and fit.doubts]
        within = self.quoted.notes if self.quoted and not self.best else ()
        others = [Note("verdicts_in_doubt", models=unsure)] if unsure else []
        own = dict.fromkeys([*warnings_among(self.sentences), *(lead.notes if lead else ())])
        return *own, *self.request.notes, *others, *within, *self.assumed

    @property
    def warnings(self) -> tuple[Note, ...]:
        return warnings_among(self.notes)

    def to_frame(self) -> pd.DataFrame:
        """One row a model. Each number has its interval in the columns that end in ``_low`` and ``_high``."""
        rows = []
        for fit in self.values():
            verdict = fit.verdict
            row = {
                "model": fit.model,
                "log_likelihood": fit.log_likelihood,
                "aic": fit.aic,
                "pvalue": verdict.pvalue if verdict else math.nan,
                "reject": verdict and verdict.reject,
            }
            for quantity, number in fit.numbers.items():
                ends = {
                    "": number.value,
                    "_low": number.low,
                    "_high": number.high,
                    "_extrapolated": number.extrapolated,
                }
                row |= {quantity.key + suffix: value for suffix, value in ends.items()}
            if isinstance(fit.fit.model, Extension):
                row["improvement_pvalue"] = fit.improvement.pvalue if fit.improvement else math.nan
                row |= {"part_mean": fit.parameters["mean"]} if "mean" in fit.parameters else {}
            rows.append(row | {name: value for name, value in fit.parameters.items() if name not in ("mean", "median")})
        return (
            pd.DataFrame(rows) if rows else pd.DataFrame(columns=["model", "log_likelihood", "aic", "pvalue", "reject"])
        )

    def to_dict(self) -> dict[str, Any]:
        """Fit for strict JSON: an infinite number is None."""
        plain = {
            "n": self.sample.n,
            "events": self.sample.events,
            "unit": self.sample.unit,
            "summary": self.summary,
            "best": self.best and self.best.model,
            "ages": self.sample.estimates.ages if self.sample.events else None,
            "quoted": self.quoted and self.quoted.to_dict(),
            "models": {name: fit.to_dict() for name, fit in self.items()},
            "skipped": self.skipped,
            "notes": self.notes,
            "warnings": [note.to_dict() for note in self.warnings],
        }
        return dict(strict(plain))

    def to_html(self) -> str:
        """A self-contained report."""
        from expgof.figures.report import fits_report

        return fits_report({"": self})


def _too_few(sample: Sample) -> Note:
    return Note("too_few_to_judge", events=sample.observations.events, least=MIN_VALUES)


def _tested(fit: ModelFit, specs: Sequence[Spec], sample: Sample, settings: Settings, progress: Progress) -> ModelFit:
    """The exponential gets the very verdict that ``analyze`` gives."""
    if sample.observations.events < MIN_VALUES:
        return replace(fit, untested=_too_few(sample))
    verdict = VERDICT if fit.model == "exponential" else FITTED_VERDICT
    asked = {spec.text: verdict if spec.name == COMBINED else spec for spec in specs}
    due = list(dict.fromkeys([verdict, *asked.values()]))
    try:
        if fit.model == "exponential":
            results, failures = run_tests(due, sample, settings, progress)
        else:
            results, failures = judge_model(fit.fit.model, due, sample, settings, progress)
    except DataError as error:
        results, failures = {}, dict.fromkeys(due, error)
    return replace(
        fit,
        verdict=results.get(verdict),
        untested=failures[verdict].note if verdict in failures else fit.untested,
        results={text: results[spec] for text, spec in asked.items() if spec in results},
        skipped={text: failures[spec].note for text, spec in asked.items() if spec in failures},
    )


def _compared(fit: ModelFit, sample: Sample, settings: Settings, progress: Progress) -> ModelFit:
    """With its ``improvement``, or the reason that it has none."""
    try:
        sample.check_testable(settings.alpha)
    except DataError:  # its verdict has given the reason
        return fit
    found = judge_improvement(fit.fit.model, sample, settings, progress)
    if isinstance(found, Note):
        return replace(fit, untested=fit.untested or Note("improvement_untested", model=fit.title, reason=found))
    return replace(fit, improvement=found)


def _extensions_seconds(sample: Sample, request: Request, settings: Settings) -> float:
    """Each that applies has two simulations, and a search for its intervals."""
    lives = sample.observations
    applies = {None: True, "censoring": lives.censored, "cutoff": lives.has_cutoff}
    models = [model for model in request.models if isinstance(model, Extension) and applies[model.needs]]
    if not models or sample.origin_is_estimated:
        return 0
    count = effort_for(models[0]).stages(lives, settings)[0].n_resamples
    return len(models) * math.sqrt(len(sample.open_readings)) * (0.3 + count * EXTENSION_COST * 1e-4)


def fits_seconds(sample: Sample, request: Request, settings: Settings) -> float:
    """A rough time for ``fit_sample``."""
    specs, lives = request.tests_for(sample), sample.observations
    usual = [model for model in request.models if not isinstance(model, Extension)]
    others = _extensions_seconds(sample, request, settings)
    if sample.origin_is_estimated or not (is_simulated(lives) or (specs and lives.n <= MOST_REFITTED)):
        return others + len(request.models) * (0.02 + 5e-7 * len(lives))
    return others + sum(model is not EXPONENTIAL for model in usual) * refit_seconds(
        [FITTED_VERDICT, *specs], sample, settings
    )


def fits_cost(sample: Sample, request: Request, settings: Settings) -> Cost:
    kept = settings.n_resamples * (2 + len(request.tests_for(sample))) * len(request.models)
    return Cost(fits_seconds(sample, request, settings), kept)


def fit_sample(sample: Sample, request: Request, settings: Settings, progress: Progress = None) -> ModelFits:
    specs, few = request.tests_for(sample), sample.observations.events < MIN_VALUES
    fits_cost(sample, request, settings).check()
    # A handful of failures cannot show how the values were rounded.
    as_written = few and not sample.options.states_rounding
    lives = sample.recorded if as_written else sample.reading.for_any_model
    if not lives.last_age:
        raise DataError.of("nothing_observed", n=lives.n)
    fits, skipped = [], dict(request.unknown)
    for i, model in enumerate(request.models):
        try:
            fit = replace(untested_fit(lives, model, settings.alpha, sample), quantities=request.quantities)
        except DataError as error:
            skipped[model.name] = error.note
            continue
        step = stage(progress, i / len(request.models), (i + 1) / len(request.models))
        if isinstance(model, Extension):
            fit, step = _compared(fit, sample, settings, stage(step, 0, 0.5)), stage(step, 0.5, 1)
        fits.append(_tested(fit, specs, sample, settings, step))
    notes = [*sample.data.notes, *(sample.readings.recorded.notes if as_written else rounding_notes(sample, lives))]
    if verdict := next((fit.verdict for fit in fits if fit.model == "exponential"), None):
        notes += filter(None, [few_rows(sample, verdict, settings, ranking=True)])
    if sample.origin:
        notes.append(Note("ages_from_origin", "threshold", origin=sample.origin, unit=sample.unit))
    if zeros := round(lives.counts.sum(where=lives.upper == 0)):
        notes.append(Note.warning("zero_lives_moved", "resolution", zeros=zeros))
    if sample.log is not None:
        notes.append(Note("gaps_assumed_alike"))
    ranked = {fit.model: fit for fit in sorted(fits, key=lambda fit: fit.aic)}
    return ModelFits(ranked, skipped, sample, settings, request, tuple(notes))
