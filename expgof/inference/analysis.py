"""A whole analysis of one sample: test it, estimate the rate, describe the departure, and sum up."""

import math
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from expgof.core.display import Displayed
from expgof.core.notes import Note, is_warning, warnings_among
from expgof.core.progress import Progress
from expgof.inference.diagnostics.bands import QuantileBand, quantile_band
from expgof.inference.diagnostics.departure import Departure, measure_departure
from expgof.inference.events.trend import Trend, check_trend
from expgof.inference.fits.model_fit import extrapolated_mean
from expgof.inference.fits.quoting import Quoted, quoted_numbers
from expgof.inference.fits.rate import estimate_rate
from expgof.inference.gof.verdict import run_tests
from expgof.inference.results import Result, results_frame, strict
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.inference.summary import summarise
from expgof.models.catalogue import USUAL_MODELS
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
        Of the exponential that fits best. After a rejection, do not quote them.
    rate_interval : (float, float)
        With confidence 1 − alpha.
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
    adjusted_pvalue: float | None = None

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
        """After a rejection, the numbers to quote: from a model that passes its own test, or else from none.

        The models are fitted and tested when this is first read.
        """
        return quoted_numbers(self.sample, self.settings) if self.verdict.reject and not self.unsteady else None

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
    verdict, lives = results[VERDICT], sample.observations
    if trend is None and sample.log is not None:
        trend = check_trend(sample.log, settings)
    estimate = estimate_rate(sample, settings.alpha)
    departure = measure_departure(sample.estimates, settings.alpha)
    notes = [*sample.data.notes, *sample.notes, *verdict.notes]
    if not estimate.rate:
        notes.append(Note.warning("rate_not_fixed", "cutoff"))
    elif lives.censored or lives.has_cutoff:
        notes += extrapolated_mean(lives, 1 / estimate.rate, sample.unit)
    return Analysis(
        n=sample.n,
        rate=estimate.rate,
        mean=1 / estimate.rate if estimate.rate else math.inf,
        rate_interval=estimate.interval,
        verdict=verdict,
        sentences=summarise(sample, verdict, estimate, departure, trend),
        results={spec.text: results[spec] for spec in specs if spec in results},
        skipped={spec.text: failures[spec].note for spec in specs if spec not in results},
        notes=tuple(sorted(notes, key=lambda note: not is_warning(note))),
        events=sample.events,
        mean_lower_bound=estimate.mean_lower_bound,
        departure=departure,
        models=_ranked(sample.estimates) if verdict.reject else (),
        trend=trend,
        settings=settings,
        sample=sample,
    )
