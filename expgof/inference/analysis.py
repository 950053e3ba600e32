"""A whole analysis of one sample: test it, estimate the rate, describe the departure, and sum up."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from expgof.core.display import Displayed
from expgof.core.notes import Note, is_warning, warnings_among
from expgof.core.progress import Progress
from expgof.inference.diagnostics.bands import QuantileBand, quantile_band
from expgof.inference.diagnostics.closeness import TOLERANCE, Closeness, measure_closeness
from expgof.inference.diagnostics.departure import Departure, departure_of
from expgof.inference.diagnostics.few_rows import few_rows
from expgof.inference.events.trend import Trend, check_trend
from expgof.inference.fits.model_fit import extrapolation
from expgof.inference.fits.quantities import HEADLINE, MEAN
from expgof.inference.fits.quoting import Quoted, quote_exponential, quote_model, quote_nonparametric
from expgof.inference.fits.rate import RateEstimate, estimate_rate
from expgof.inference.fits.search import passing_model
from expgof.inference.fits.stated_mean import StatedMean, judge_stated_mean
from expgof.inference.gof.verdict import run_tests
from expgof.inference.results import Result, results_frame, strict
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.inference.summary import observed_in, summarise
from expgof.models.ages_seen import AgesSeen
from expgof.models.catalogue import EXPONENTIAL, USUAL_MODELS
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations
from expgof.statistics import VERDICT, Spec


@dataclass(frozen=True)
class RankedModel:
    """A fit that has not been tested. ``fit_models`` tests it."""

    model: str
    parameters: dict[str, float]
    aic: float


@dataclass(frozen=True, repr=False)
class Analysis(Displayed):
    """The verdict on one sample, with its estimates and the chosen tests.

    Attributes
    ----------
    n, events : int
        The units, censored ones included, and those seen to fail; both after any threshold or gaps.
    rate, mean : float
        Of the exponential that fits best, whether or not it fits. ``quoted`` has what may be quoted.
    rate_interval : (float, float)
        With confidence 1 − alpha, under each way of reading the data that was left open.
    mean_lower_bound : float
        One-sided, with confidence 1 − alpha.
    verdict : Result
        Of the test "combined".
    sentences : tuple of Note
        The summary, one sentence at a time.
    results, skipped : dict
        Each chosen test's result, or the reason that it could not run, by its spec.
    notes : tuple of Note
        What was assumed and noticed.
    ages : (float, float)
        The range of ages at which enough units were under observation. The verdict says nothing of the others.
    closeness : Closeness
        How wrong the exponential could be at those ages: ``low``, ``high`` and ``conclusion``.
    stated : Result or None
        The test of ``stated_mean``, if one was given.
    quoted : Quoted or None
        The numbers that may be quoted, each measured or assumed. None for a log that is not steady.
    departure : Departure
        Its kind and size.
    models : tuple of RankedModel
        After a rejection: the lifetime models, lowest AIC first.
    trend : Trend or None
        For event times: whether the process is steady.
    adjusted_pvalue : float or None
        Among groups: the verdict's p-value after Holm's adjustment.
    """

    n: int
    rate: float
    mean: float
    rate_interval: tuple[float, float]
    verdict: Result
    sentences: tuple[str, ...]
    results: dict[str, Result]
    skipped: dict[str, str]
    notes: tuple[str, ...]
    events: int
    mean_lower_bound: float
    departure: Departure
    models: tuple[RankedModel, ...]
    trend: Trend | None
    settings: Settings
    sample: Sample = field(compare=False)
    closeness: Closeness
    stated: StatedMean | None
    rate_estimate: RateEstimate = field(compare=False)
    adjusted_pvalue: float | None = None

    @property
    def ages(self) -> AgesSeen:
        return self.sample.estimates.ages

    @property
    def summary(self) -> str:
        return " ".join(self.sentences)

    @property
    def warnings(self) -> tuple[Note, ...]:
        """Those of ``notes`` that could change the conclusion."""
        return warnings_among(self.notes)

    @property
    def observations(self) -> Observations:
        return self.sample.observations

    @property
    def unit(self) -> str | None:
        return self.sample.unit

    @property
    def unsteady(self) -> bool:
        return self.trend is not None and bool(self.trend.findings)

    @cached_property
    def quoted(self) -> Quoted | None:
        """After a rejection, the other models are fitted and tested when this is first read."""
        sample, alpha = self.sample, self.settings.alpha
        if self.unsteady:
            return None
        if self.outcome == "compatible":
            return quote_exponential(sample, self.rate_estimate, alpha)
        if self.departure.few_rows:
            return quote_nonparametric(sample, HEADLINE, alpha, Note("quoted_with_few_rows"))
        if self.verdict.reject and (model := passing_model(sample, self.settings)):
            return quote_model(model)
        source = Note("quoted_without_model", method=sample.estimates.curve.method, searched=self.verdict.reject)
        return quote_nonparametric(sample, HEADLINE, alpha, source)

    @cached_property
    def band(self) -> QuantileBand:
        """The points of the Q-Q plot, and their simultaneous band."""
        return quantile_band(self.sample.estimates, self.settings.alpha)

    @property
    def outcome(self) -> str:
        """ "reject", "compatible", or "undecided" where the answer waits on an option."""
        doubted = any(note.code == "rounding_direction" for note in self.warnings)
        return "reject" if self.unsteady else "undecided" if doubted else self.verdict.decision

    def to_frame(self) -> pd.DataFrame:
        """One row for each test of ``results``."""
        return results_frame(self.results.values())

    def to_dict(self) -> dict[str, Any]:
        """Plain values that strict JSON can hold."""
        plain = {
            "n": self.n,
            "events": self.events,
            "unit": self.unit,
            "rate": self.rate,
            "rate_interval": self.rate_interval,
            "mean": self.mean,
            "mean_lower_bound": self.mean_lower_bound,
            "warnings": [note.to_dict() for note in self.warnings],
            "ages": self.ages,
            "closeness": self.closeness.to_dict(),
            "stated": self.stated and self.stated.to_dict(),
            "quoted": self.quoted and self.quoted.to_dict(),
            "observed": observed_in(self.sentences),
            "verdict": self.verdict.to_dict(),
            "adjusted_pvalue": self.adjusted_pvalue,
            "summary": self.summary,
            "departure": asdict(self.departure),
            "models": [asdict(fit) for fit in self.models],
            "trend": self.trend and self.trend.to_dict(),
            "results": {spec: result.to_dict() for spec, result in self.results.items()},
            "skipped": self.skipped,
            "notes": self.notes,
            "seed": self.settings.seed,
        }
        return dict(strict(plain))

    def to_html(self) -> str:
        """A self-contained report that opens offline."""
        from expgof.figures.report import analysis_report

        return analysis_report(self)


def _ranked(estimates: Estimates) -> tuple[RankedModel, ...]:
    fits = filter(None, map(estimates.fit_or_none, USUAL_MODELS))
    return tuple(sorted((RankedModel(f.model.title, f.parameters, f.aic) for f in fits), key=lambda one: one.aic))


def analyze_sample(
    sample: Sample, specs: list[Spec], settings: Settings, progress: Progress = None, trend: Trend | None = None
) -> Analysis:
    """``trend`` is for a caller that has checked the log already, as one of several."""
    results, failures = run_tests(list(dict.fromkeys([VERDICT, *specs])), sample, settings, progress)
    if VERDICT in failures:
        raise failures[VERDICT]
    verdict = results[VERDICT]
    if trend is None and sample.log is not None:
        trend = check_trend(sample.log, settings)
    estimate = estimate_rate(sample, settings.alpha)
    strays = few_rows(sample, verdict, settings)
    departure = departure_of(sample, settings.alpha, strays.values["rows"] if strays else ())
    notes = [*sample.data.notes, *filter(None, [strays]), *sample.notes, *verdict.notes]
    if not estimate.rate:
        notes.append(Note.warning("rate_not_fixed", "cutoff"))
    else:
        notes += extrapolation({MEAN: estimate.mean}, EXPONENTIAL.title, sample)
    tolerance = settings.tolerance or TOLERANCE
    closeness = measure_closeness(sample, estimate.rate, tolerance, settings.alpha, verdict.reject)
    promise, unsteady = settings.stated_mean, bool(trend and trend.findings)
    stated = None if promise is None else judge_stated_mean(sample, promise, estimate.mean, verdict, unsteady)
    return Analysis(
        n=sample.n,
        rate=estimate.rate,
        mean=estimate.mean.value,
        rate_interval=estimate.interval,
        verdict=verdict,
        sentences=summarise(sample, settings, verdict, estimate, departure, closeness, stated, trend),
        results={spec.text: results[spec] for spec in specs if spec in results},
        skipped={spec.text: failures[spec].note for spec in specs if spec not in results},
        notes=tuple(sorted(notes, key=lambda note: not is_warning(note))),
        events=sample.events,
        mean_lower_bound=estimate.mean_lower_bound,
        departure=departure,
        models=_ranked(sample.estimates) if verdict.reject and not (strays or sample.origin_is_estimated) else (),
        trend=trend,
        settings=settings,
        sample=sample,
        closeness=closeness,
        stated=stated,
        rate_estimate=estimate,
    )
