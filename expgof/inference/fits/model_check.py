"""The model check: fit a proportional-hazards model, and test it against samples simulated from it and refitted.

Under the model, a unit with covariates x has the cumulative hazard H(t | x) = exp(β′x)(t/scale)^shape, and the
Cox–Snell residuals H(tᵢ | xᵢ) are standard exponential. They are tested as in ``expgof.inference.fits.verdict``, by the
parametric bootstrap of Smuts et al. (2019). Pooled residuals hardly see effects that change with age, so those get a
test of their own (``residual_checks``).
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from expgof.core.arrays import BoolArray, FloatArray, IntArray
from expgof.core.checks import check_choice
from expgof.core.display import Displayed, number, pvalue_text
from expgof.core.errors import DataError
from expgof.core.limits import check_cost
from expgof.core.notes import Note, warnings_among
from expgof.core.progress import Progress, report, stage
from expgof.inference.fits.model_inputs import complete_rows
from expgof.inference.fits.residual_checks import ResidualBand, check_residuals
from expgof.inference.fits.stopping import CHECK_RESAMPLES, FOR_A_MODEL_CHECK, Effort, is_plain
from expgof.inference.fits.verdict import judge_by_refits, judge_readings, one_row_a_unit, refit_seconds, rounding_notes
from expgof.inference.results import Outcome, Result, results_frame, strict
from expgof.inference.sample import Sample
from expgof.inference.settings import Settings
from expgof.models.catalogue import EXPONENTIAL, WEIBULL
from expgof.models.regression import Regression, regress
from expgof.null.refits import Refits
from expgof.observations.options import DataOptions
from expgof.observations.readings import Reading
from expgof.observations.rounding.pooling import POOLED_ABOVE
from expgof.statistics import VERDICT, Spec, parse_specs

BASELINES = ("weibull", "exponential")
MODEL_TESTS = ("ks", "cvm", "ad", "za", "smuts_s")
_MOST_UNITS = 10_000_000
_FOR_THE_RESIDUALS = Effort(0.4, CHECK_RESAMPLES, enough=999)
"""For the band and the test of proportional hazards, whose p-value then has a standard error of 0.007 near 0.05."""
_FAR_INTERCEPT = 30
"""The scale belongs to covariates of zero. Beyond this intercept, that unit's hazard is e³⁰ times that of a usual one
or less than its inverse, and a note asks for centred covariates."""


@dataclass(frozen=True, eq=False, repr=False)
class ModelCheck(Displayed):
    """A fitted and tested model, whose cumulative hazard is exp(β′x)(t/scale)^shape.

    Attributes
    ----------
    coefficients, std_errors, hazard_ratios : Series
        The log hazard ratios β, their standard errors, and exp(β).
    shape, scale, shape_error, scale_error, log_likelihood : float
    residuals : array
        Cox–Snell, in the order of the rows used.
    verdict : Result
        Are the residuals exponential?
    proportional_hazards : Result or None
        Do the effects stay the same at every age? None with no covariates.
    drifts : Series
        For each term, about a standard normal; positive if its hazard ratio rises with age.
    results, skipped : dict
        Further tests of the residuals, and the reasons why some could not run.
    failed_refits : int
    notes : tuple of Note
    """

    coefficients: "pd.Series[float]"
    shape: float
    scale: float
    log_likelihood: float
    std_errors: "pd.Series[float]"
    residuals: FloatArray
    verdict: Result
    results: dict[str, Result]
    failed_refits: int
    notes: tuple[str, ...]
    skipped: dict[str, str]
    baseline: str
    shape_error: float
    scale_error: float
    event: BoolArray
    proportional_hazards: Result | None
    drifts: "pd.Series[float]"
    band: ResidualBand = field(repr=False)
    sample: Sample = field(repr=False)
    settings: Settings = field(repr=False)

    @property
    def hazard_ratios(self) -> "pd.Series[float]":
        return pd.Series(np.exp(self.coefficients.to_numpy().clip(max=700)), self.coefficients.index)

    @property
    def warnings(self) -> tuple[Note, ...]:
        return warnings_among(self.notes)

    @property
    def passes(self) -> bool:
        """Neither the residuals nor the test of proportional hazards speak against the model."""
        return self.verdict.decision == "compatible" and not (
            self.proportional_hazards and self.proportional_hazards.reject
        )

    @property
    def sentences(self) -> tuple[Note, ...]:
        direct, verdict = self.proportional_hazards, self.verdict
        facts = {"decision": verdict.decision, "p": verdict.p_phrase, "level": verdict.alpha}
        model = Note("model_verdict", baseline=self.baseline, covariates=len(self.coefficients), **facts)
        if direct is None:
            return (model,)
        if not direct.reject:
            return model, Note("hazards_proportional", p=direct.p_phrase)
        term = str(self.drifts.abs().idxmax())
        crossing = Note("hazards_not_proportional", p=direct.p_phrase, level=direct.alpha)
        effect = Note("effect_drifts", term=term, rises=bool(self.drifts[term] > 0), several=len(self.drifts) > 1)
        return crossing, effect, model if verdict.reject else Note("residuals_blind", p=verdict.p_phrase)

    @property
    def summary(self) -> str:
        return " ".join(self.sentences)

    def coefficient_table(self) -> pd.DataFrame:
        """One row a term, with Wald's interval for the hazard ratio, exp(β ± z × error), and his p-value."""
        beta, error = self.coefficients.to_numpy(), self.std_errors.to_numpy()
        reach = -ndtri(self.verdict.alpha / 2) * error
        ratio, low, high = np.exp(np.clip([beta, beta - reach, beta + reach], None, 700))
        columns = {"coefficient": beta, "std_error": error, "hazard_ratio": ratio, "low": low, "high": high}
        return pd.DataFrame({"term": self.coefficients.index, **columns, "pvalue": 2 * ndtr(-np.abs(beta / error))})

    def readable_coefficients(self) -> pd.DataFrame:
        """The same as text, for people."""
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
            **{
                name: getattr(self, name).to_dict()
                for name in ("coefficients", "std_errors", "hazard_ratios", "drifts")
            },
            "warnings": [note.to_dict() for note in self.warnings],
            "verdict": self.verdict.to_dict(),
            "proportional_hazards": self.proportional_hazards and self.proportional_hazards.to_dict(),
            "results": {spec: result.to_dict() for spec, result in self.results.items()},
        }
        return dict(strict(plain))

    def to_html(self) -> str:
        """A self-contained report."""
        from expgof.figures.report import check_report

        return check_report(self)


def model_seconds(sample: Sample, tests: Any, settings: Settings) -> float:
    """A rough time for ``check_model``."""
    return 1.3 * refit_seconds([VERDICT, *parse_specs(tests)], sample, settings, FOR_A_MODEL_CHECK)


@dataclass(frozen=True, eq=False)
class _Fitted:
    model: Regression
    refits: Refits
    file_order: IntArray
    """Puts the units back in the order of their rows."""
    failed: BoolArray

    @classmethod
    def of(cls, reading: Reading, covariates: pd.DataFrame, baseline: str) -> "_Fitted":
        """Units go in the order of their ages, so that the order of the rows changes nothing."""
        if reading.pooled:
            raise DataError.of("too_many_to_refit", most=POOLED_ABOVE)
        lives = reading.for_any_model
        units, rows = one_row_a_unit(lives), reading.rows.repeat(lives.counts.astype(int))
        order = np.lexsort((units.upper, units.lower))
        units, rows = units.take(order), rows[order]
        model = regress(units, covariates.iloc[rows], WEIBULL if baseline == "weibull" else EXPONENTIAL)
        refits = Refits.of_regression(units, model)
        return cls(model, refits, np.argsort(rows, kind="stable"), units.failed)


def _notes(fitted: _Fitted, failed: int, count: int) -> list[Note]:
    notes = [Note("censoring_unrelated")] if not fitted.failed.all() else []
    notes.append(Note("refitted", count=count))
    if failed:
        notes.append(Note("refits_failed", count=failed))
    if abs(fitted.model.coefficients[0]) > _FAR_INTERCEPT:
        notes.append(Note("scale_far_away"))
    return notes


def check_covariates(
    time: Any, covariates: Any, baseline: str, tests: Any, settings: Settings, options: DataOptions, progress: Progress
) -> ModelCheck:
    specs, baseline = (
        parse_specs(MODEL_TESTS if tests is None else tests),
        check_choice("baseline", baseline, BASELINES),
    )
    sample, frame, read = complete_rows(time, covariates, options, settings.seed)
    sample.check_testable(settings.alpha)
    if sample.n > _MOST_UNITS:
        raise DataError.of("too_many_to_refit", most=_MOST_UNITS)
    check_cost(model_seconds(sample, [spec.text for spec in specs], settings), settings.n_resamples * (3 + len(specs)))
    fitted, lives = _Fitted.of(sample.reading, frame, baseline), sample.reading.for_any_model

    def on_reading(due: Sequence[Spec], reading: Reading, stages: Sequence[Settings], step: Progress) -> Outcome:
        if reading is sample.reading:
            return judge_by_refits(due, fitted.refits, stages, step)
        try:
            refits = _Fitted.of(reading, frame, baseline).refits
            return judge_by_refits(due, refits, stages, step)
        except DataError as error:
            return Outcome.refused(due, error)

    due = list(dict.fromkeys([VERDICT, *specs]))
    results, failures = judge_readings(due, sample, settings, FOR_A_MODEL_CHECK, on_reading, stage(progress, 0, 0.85))
    if VERDICT in failures:
        raise failures[VERDICT]
    model, count, failed = fitted.model, fitted.refits.count, fitted.refits.failed_refits
    for i, given in enumerate(stages := _FOR_THE_RESIDUALS.stages(lives, settings)):
        step = stage(stage(progress, 0.85, 1), i / len(stages), (i + 1) / len(stages))
        band, direct, drifts = check_residuals(fitted.refits, model, given, step)
        if direct is None or is_plain(direct):
            break
    report(progress, 1)
    names, errors = model.design.names, np.sqrt(np.diag(model.covariance))
    assumed = *read, *rounding_notes(sample, lives), *model.design.notes
    return ModelCheck(
        coefficients=pd.Series(model.coefficients[1:], names, name="coefficient"),
        shape=model.shape,
        scale=model.scale,
        log_likelihood=model.log_likelihood,
        std_errors=pd.Series(errors[1:-1], names, name="std_error"),
        residuals=fitted.refits.exits[fitted.file_order],
        verdict=results[VERDICT],
        results={spec.text: results[spec] for spec in specs if spec in results},
        failed_refits=failed,
        notes=(*results[VERDICT].notes, *assumed, *_notes(fitted, failed, count)),
        skipped={spec.text: error.note for spec, error in failures.items()},
        baseline=baseline,
        shape_error=float(errors[-1]),
        scale_error=model.scale_error,
        event=fitted.failed[fitted.file_order],
        proportional_hazards=direct,
        drifts=pd.Series(drifts, names, name="drift"),
        band=band,
        sample=sample,
        settings=settings,
    )
