"""The model check: fit, take the Cox–Snell residuals, and test them against refitted null samples."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from expgof.core.arrays import BoolArray, FloatArray
from expgof.core.checks import check_choice
from expgof.core.data import Data
from expgof.core.display import Displayed, number, plural, pvalue_text
from expgof.core.errors import DataError
from expgof.core.progress import Progress
from expgof.inference.analysis import VERDICT, result_facts
from expgof.inference.nulls import feasible_seconds
from expgof.inference.results import Result, results_frame, strict
from expgof.inference.running import run_on_batch
from expgof.inference.settings import Settings
from expgof.inference.summary import verdict_sentence
from expgof.null.simulation import Plain
from expgof.reading import from_times
from expgof.sample.censoring import in_order, pseudo_sample
from expgof.sample.prepare import check_enough
from expgof.sample.records import DataOptions, as_data, as_event, as_numbers, check_values
from expgof.statistics import CATALOGUE, Batch, likelihood, parse_specs
from expgof.survival.design import as_covariates, build_design
from expgof.survival.fitting import fit_model
from expgof.survival.refits import Refits

BASELINES = ("weibull", "exponential")
MODEL_TESTS = ("ks", "cvm", "ad", "za", "smuts_s")

# On a Weibull model's residuals these statistics are zero, so their p-values would rank rounding errors.
_SHAPE_TESTS = {name for name, entry in CATALOGUE.items() if entry.family == likelihood.FAMILY}


@dataclass(frozen=True, eq=False, repr=False)
class ModelCheck(Displayed):
    """The model's cumulative hazard is exp(β′x)(t/scale)^shape."""

    coefficients: "pd.Series[float]"
    """The log hazard ratios β."""
    shape: float
    scale: float
    log_likelihood: float
    std_errors: "pd.Series[float]"
    """Of the coefficients."""
    residuals: FloatArray
    """In the order of the rows used."""
    verdict: Result
    results: dict[str, Result]
    failed_refits: int
    notes: tuple[str, ...]
    skipped: dict[str, str]
    baseline: str
    shape_error: float
    scale_error: float
    event: BoolArray = field(repr=False)

    @property
    def hazard_ratios(self) -> "pd.Series[float]":
        return pd.Series(np.exp(self.coefficients.to_numpy().clip(max=700)), self.coefficients.index)

    @property
    def summary(self) -> str:
        name = "a Weibull" if self.baseline == "weibull" else "an exponential"
        model = f"{name} proportional-hazards model" if len(self.coefficients) else f"{name} distribution"
        return verdict_sentence(self.verdict, "data", model)

    def coefficient_table(self) -> pd.DataFrame:
        """One row a term, with Wald's interval for the hazard ratio and his p-value."""
        beta, error = self.coefficients.to_numpy(), self.std_errors.to_numpy()
        reach = -ndtri(self.verdict.alpha / 2) * error
        ratio, low, high = np.exp(np.clip([beta, beta - reach, beta + reach], None, 700))
        columns = {"coefficient": beta, "std_error": error, "hazard_ratio": ratio, "low": low, "high": high}
        return pd.DataFrame({"term": self.coefficients.index, **columns, "pvalue": 2 * ndtr(-np.abs(beta / error))})

    def readable_coefficients(self) -> pd.DataFrame:
        rows = [
            (
                term,
                f"{number(beta)} ± {number(error, 3)}",
                number(ratio),
                f"{number(low, 3)} to {number(high, 3)}",
                pvalue_text(max(p, 1e-4), p < 1e-4),
            )
            for term, beta, error, ratio, low, high, p in self.coefficient_table().to_numpy()
        ]
        return pd.DataFrame(rows, columns=["Term", "Coefficient", "Hazard ratio", "Interval", "p-value"])

    def to_frame(self) -> pd.DataFrame:
        return results_frame(self.results.values())

    def to_dict(self) -> dict[str, Any]:
        names = ("baseline", "shape", "shape_error", "scale", "scale_error", "log_likelihood", "failed_refits")
        plain = {
            "n": len(self.residuals),
            "events": int(self.event.sum()),
            **{name: getattr(self, name) for name in (*names, "summary", "skipped", "notes")},
            "coefficients": self.coefficients.to_dict(),
            "std_errors": self.std_errors.to_dict(),
            "hazard_ratios": self.hazard_ratios.to_dict(),
            "verdict": self.verdict.to_dict(),
            "results": {spec: result.to_dict() for spec, result in self.results.items()},
        }
        return dict(strict(plain))

    def _heading(self) -> str:
        return self.summary

    def _facts(self) -> list[tuple[str, str]]:
        terms = zip(self.coefficients.index, self.coefficients, self.std_errors, self.hazard_ratios, strict=True)
        return [
            *((name, f"{number(b)} ± {number(e, 3)}, hazard ratio {number(ratio)}") for name, b, e, ratio in terms),
            ("shape", f"{number(self.shape)} ± {number(self.shape_error, 3)}" if self.shape_error else "1 (fixed)"),
            ("scale", f"{number(self.scale)} ± {number(self.scale_error, 3)}"),
            ("log-likelihood", number(self.log_likelihood, 6)),
            *result_facts(self.verdict, self.results, self.skipped),
        ]

    def _remarks(self) -> tuple[str, ...]:
        return self.notes


def _complete_rows(
    time: Any, covariates: Any, event: Any, notes: list[str]
) -> tuple[FloatArray, BoolArray, pd.DataFrame]:
    """One row a unit, without the rows that miss a value."""
    if getattr(getattr(time, "dtype", None), "kind", "") == "m":
        time = from_times(time)
    data = as_data(time, DataOptions()) if isinstance(time, Data) else Data(as_numbers(time, "The times"))
    if data.log is not None:
        raise DataError("A model needs lifetimes, and these are timestamps. Give each unit's time to its event.")
    notes.extend(data.notes)
    times, frame = data.values, as_covariates(covariates, len(data))
    given = data.event if event is None else event
    flags = np.ones(len(times)) if given is None else as_numbers(given, "The event values", flags=True)
    seen = as_event(np.nan_to_num(flags), len(times))
    check_values(np.where(np.isnan(times), 0, times))
    missing = np.isnan(times) | np.isnan(flags) | frame.isna().any(axis=1).to_numpy()
    if missing.any():
        notes.append(f"{plural(int(missing.sum()), 'row')} with a missing value left out, of {len(times):,}.")
    rows = np.flatnonzero(~missing)
    if data.counts is not None:
        rows = rows.repeat(data.counts[rows])
    return times[rows], seen[rows], frame.iloc[rows]


def model_seconds(units: int, events: int, tests: Iterable[str], settings: Settings) -> float:
    """A rough time for ``check_model``."""
    testing = feasible_seconds(
        [VERDICT, *parse_specs(tests)], Plain(max(events, 5)), replace(settings, method="simulate")
    )
    return testing + units * settings.n_resamples * (600e-9 if events < units else 150e-9)


def check_model(
    time: Any,
    covariates: Any = None,
    *,
    baseline: str = "weibull",
    tests: str | Iterable[str] | None = None,
    alpha: float = 0.05,
    n_resamples: int = 9999,
    seed: int = 0,
    event: Any = None,
    resolution: float | str | None = "auto",
    rounding: str | None = None,
    progress: Progress = None,
) -> ModelCheck:
    """Fit a Weibull or exponential proportional-hazards model, and test whether its residuals are exponential.

    Fitting pulls the residuals towards the exponential, so every null sample is simulated from the model and refitted
    (Smuts et al. 2019). Text and categorical covariates get one term for each level after the first.
    """
    specs, settings = (
        parse_specs(MODEL_TESTS if tests is None else tests),
        Settings(alpha, "simulate", n_resamples, seed),
    )
    baseline, options = (
        check_choice("baseline", baseline, BASELINES),
        DataOptions.of(resolution=resolution, rounding=rounding),
    )
    notes: list[str] = []
    times, seen, frame = _complete_rows(time, covariates, event, notes)
    order = np.lexsort((~seen, times))
    times, seen = times[order], seen[order]
    check_enough(times, seen, "")
    design, free_shape = build_design(frame.iloc[order], seen), baseline == "weibull"
    model = fit_model(times, seen, design, free_shape, options, settings.seed, notes)
    ordered, ordered_event = in_order(model.residuals, model.event)
    plain = ordered if ordered_event.all() else pseudo_sample(ordered, ordered_event)
    source = Refits(design.matrix, model.baseline, model.risk, model.event, len(plain), free_shape)
    spent = [spec for spec in specs if free_shape and spec.name in _SHAPE_TESTS]
    wanted = [spec for spec in dict.fromkeys([VERDICT, *specs]) if spec not in spent]
    results, failures = run_on_batch(wanted, Batch.of(plain), source, settings, progress)
    failures |= dict.fromkeys(spent, DataError("It tests the Weibull shape, which this model has already fitted."))
    if VERDICT in failures:
        raise failures[VERDICT]
    failed = source.failures(settings.n_resamples)
    if not model.event.all():
        notes.append(
            f"{plural(int(model.event.sum()), 'event')} and {int((~model.event).sum()):,} censored. Censoring is "
            "assumed to be unrelated to a unit's condition and to its covariates."
        )
    notes.append(f"The p-values come from {settings.n_resamples:,} samples of the fitted model, each one refitted.")
    if failed:
        notes.append(
            f"{plural(failed, 'refit')} did not converge, and each was replaced by a new sample: like the data, every "
            "null sample is one that can be fitted."
        )
    intercept, errors = float(model.coefficients[0]), np.sqrt(np.diag(model.covariance))
    log_scale = math.log(model.pivot) - intercept / model.shape
    scale = math.exp(log_scale) if abs(log_scale) < 700 else math.nan
    if abs(intercept) > 30:
        notes.append(
            "The scale refers to a unit whose covariates are all 0, which is far from these data. Centre the "
            "covariates to make it meaningful. Nothing else is affected."
        )
    gradient = np.r_[-1 / model.shape, np.zeros(len(design.names)), intercept / model.shape**2]
    back = np.argsort(order)
    return ModelCheck(
        coefficients=pd.Series(model.coefficients[1:], design.names, name="coefficient"),
        shape=model.shape,
        scale=scale,
        log_likelihood=model.log_likelihood,
        std_errors=pd.Series(errors[1:-1], design.names, name="std_error"),
        residuals=model.residuals[back],
        verdict=results[VERDICT],
        results={spec.text: results[spec] for spec in specs if spec in results},
        failed_refits=failed,
        notes=(*results[VERDICT].notes, *design.notes, *notes),
        skipped={spec.text: str(error) for spec, error in failures.items()},
        baseline=baseline,
        shape_error=float(errors[-1]),
        scale_error=scale * math.sqrt(gradient @ model.covariance @ gradient),
        event=model.event[back],
    )
