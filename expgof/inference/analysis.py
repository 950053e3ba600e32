"""A whole analysis: the verdict, the estimates, the chosen tests and a summary."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import pandas as pd

from expgof.core.display import Displayed
from expgof.core.errors import DataError
from expgof.core.progress import Progress
from expgof.inference import summary
from expgof.inference.estimates import Departure, measure_departure, rate_bounds, weibull_of
from expgof.inference.other_models import ModelFit, rank_models
from expgof.inference.results import Result, results_frame, strict
from expgof.inference.running import InfiniteStatisticError, run_tests
from expgof.inference.settings import Settings
from expgof.sample.event_log import Trend
from expgof.sample.prepare import Sample, prepare
from expgof.sample.rounding import is_stated
from expgof.statistics import COMBINED, Spec, parse_spec, parse_specs

VERDICT = parse_spec(COMBINED)


def result_facts(verdict: Result, results: dict[str, Result], skipped: dict[str, str]) -> list[tuple[str, str]]:
    shown = {verdict.test: verdict, **results}
    return [
        *((spec, f"{r.statistic_text:>10}  {r.p_phrase}{'  reject' if r.reject else ''}") for spec, r in shown.items()),
        *((spec, f"skipped: {reason}") for spec, reason in skipped.items()),
    ]


@dataclass(frozen=True, repr=False)
class Analysis(Displayed):
    n: int
    """The observations, censored ones included, after any threshold or gaps."""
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
    models: tuple[ModelFit, ...]
    """After a rejection: other distributions, the best by AIC first."""
    trend: Trend | None
    settings: Settings
    sample: Sample = field(compare=False)
    adjusted_pvalue: float | None = None
    """Among groups: the verdict's p-value after Holm's adjustment."""

    @property
    def summary(self) -> str:
        return " ".join(self.sentences)

    @property
    def unit(self) -> str | None:
        return self.sample.data.unit

    @property
    def unsteady(self) -> bool:
        return self.trend is not None and self.trend.unsteady(self.verdict.alpha)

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
            "verdict": self.verdict.to_dict(),
            "adjusted_pvalue": self.adjusted_pvalue,
            "summary": self.summary,
            "departure": asdict(self.departure),
            "models": [asdict(fit) for fit in self.models],
            "trend": self.trend and asdict(self.trend),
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

    def _heading(self) -> str:
        return self.summary

    def _facts(self) -> list[tuple[str, str]]:
        return result_facts(self.verdict, self.results, self.skipped)

    def _remarks(self) -> tuple[str, ...]:
        return self.notes


def _direction_notes(sample: Sample, verdict: Result, settings: Settings) -> list[str]:
    """Whole numbers also come from rounding down or up. Say so if the verdict would then differ."""
    if sample.scale is None or sample.scale.figures or sample.scale.offset or sample.options.rounding:
        return []
    quick = replace(settings, n_resamples=min(settings.n_resamples, max(1999, round(20 / settings.alpha))))
    notes = []
    for direction, example in (("down", "as ages are"), ("up", "as days begun are")):
        try:
            other = sample.redone(rounding=direction, may_spread=settings.method != "table")
        except DataError:
            continue  # these values cannot have been rounded that way
        result = run_tests([VERDICT], other, quick)[0].get(VERDICT)
        if result and result.reject != verdict.reject:
            decision = "rejected" if result.reject else "not rejected"
            notes.append(
                f"The verdict depends on the direction of rounding. If values were rounded {direction} ({example}), "
                f"the exponential is {decision} ({result.p_phrase}). State the direction to settle it."
            )
    return notes


def analyze_sample(sample: Sample, specs: list[Spec], settings: Settings, progress: Progress = None) -> Analysis:
    results, failures = run_tests(list(dict.fromkeys([VERDICT, *specs])), sample, settings, progress)
    notes = [*sample.data.notes, *sample.notes]
    if isinstance(failures.get(VERDICT), InfiniteStatisticError) and not is_stated(sample.options):
        rounded = sample.redone(resolution="auto", may_spread=settings.method != "table")
        results.update(run_tests([VERDICT], rounded, settings)[0])
        notes.append("An exponential never gives an exact zero, so the verdict alone takes the zeros as rounded.")
    if VERDICT not in results:
        raise failures[VERDICT]
    verdict, alpha = results[VERDICT], settings.alpha
    interval, bound = rate_bounds(sample, alpha)
    weibull = weibull_of(sample)
    departure = measure_departure(sample, weibull, alpha)
    models = rank_models(sample, weibull) if verdict.reject else ()
    subject, noun = ("gaps, whatever their order,", "gap") if sample.trend else ("data", "life")
    if sample.options.threshold is not None:
        subject, noun = "residual lives", "residual life"
    sentences = [
        summary.verdict_sentence(verdict, subject),
        summary.rate_sentence(sample.rate, interval, bound, sample.data.unit, verdict, noun),
        *summary.departure_sentences(departure, verdict, sample.events),
        *([summary.models_sentence(models)] if models else []),
    ]
    if sample.trend:
        sentences.insert(0 if sample.trend.unsteady(alpha) else 1, summary.trend_sentence(sample.trend, alpha))
    return Analysis(
        n=sample.n,
        rate=sample.rate,
        mean=1 / sample.rate,
        rate_interval=interval,
        verdict=verdict,
        sentences=tuple(sentences),
        results={spec.text: results[spec] for spec in specs if spec in results},
        skipped={spec.text: str(failures[spec]) for spec in specs if spec not in results},
        notes=(*verdict.notes, *notes, *_direction_notes(sample, verdict, settings)),
        events=sample.events,
        mean_lower_bound=bound,
        departure=departure,
        models=models,
        trend=sample.trend,
        settings=settings,
        sample=sample,
    )


def analyze(
    data: Any,
    tests: str | Iterable[str] | None = None,
    *,
    alpha: float = 0.05,
    method: str = "auto",
    n_resamples: int = 9999,
    seed: int = 0,
    n_bootstrap: int = 250,
    progress: Progress = None,
    **data_options: Any,
) -> Analysis:
    """Give one verdict on whether lifetimes are exponential, with estimates, a summary and the chosen tests.

    ``tests`` is a short default list if None, and every test if "all". A test that cannot run goes to ``skipped``.
    The data options are those of ``gof_test``.

    >>> analyze([1.2, 0.4, 3.1, 0.9, 2.2, 0.17]).verdict.reject
    False
    """
    specs, settings = parse_specs(tests), Settings(alpha, method, n_resamples, seed, n_bootstrap)
    sample = prepare(data, settings.seed, may_spread=settings.method != "table", **data_options)
    return analyze_sample(sample, specs, settings, progress)
