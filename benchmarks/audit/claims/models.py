"""What ``fit_models`` and ``check_model`` say where one of the usual models is true."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

from benchmarks.audit.claims.one_sample import true_value
from benchmarks.audit.laws import Law, Rng, hazard_of, log_uniform
from benchmarks.audit.recordings import Record, draw_ways, record_lives
from benchmarks.audit.scores import Score, Sort
from expgof import DataError, ModelFits, check_model, fit_models

SHARE = 2

PASSED = Sort("A true Weibull, gamma, lognormal or log-logistic passes its verdict", 0.935, 0.88)
PARAMETER = Sort("The 95% interval of its parameter holds the truth", 0.93, 0.88)
QUOTED = Sort("A 95% interval that `fit_models` quotes and does not mark holds the truth", 0.92, 0.88)
CHECKED = Sort("A true regression passes the verdict of `check_model`", 0.935, 0.88)
PROPORTIONAL = Sort("It passes the test of proportional hazards", 0.935, 0.88)
EFFECT = Sort("The 95% interval of its hazard ratio holds the truth", 0.93, 0.88)

Claims = Iterator[tuple[Sort, bool, str]]
_REGRESSION_SHARE = 0.25
_RESAMPLES = 199
"""Fewer than the defaults, for the audit's own time. A Monte Carlo test has the same level with any number."""
_FAMILIES: dict[str, tuple[Any, Callable[[Rng], float]]] = {
    "weibull": (stats.weibull_min, lambda r: log_uniform(r, 0.5, 5)),
    "gamma": (stats.gamma, lambda r: log_uniform(r, 0.4, 8)),
    "lognormal": (stats.lognorm, lambda r: r.uniform(0.3, 1.8)),
    "loglogistic": (stats.fisk, lambda r: r.uniform(1.2, 6)),
}


def _law(model: str, shape: float, median: float) -> tuple[Law, dict[str, float]]:
    """With its parameters, as expgof names them."""
    frozen = _FAMILIES[model][0](shape)
    law, scale = Law.of(model, hazard_of(frozen), median), median / frozen.median()
    return law, {"median": scale, "sigma": shape} if model == "lognormal" else {"shape": shape, "scale": scale}


def _ways(rng: Rng, refused: set[str]) -> list[str]:
    while refused & set(ways := draw_ways(rng)):
        pass
    return ways


def _fit_claims(record: Record, parameters: dict[str, float], fits: ModelFits) -> Claims:
    if (fit := fits.get(record.law.name)) is not None:
        if fit.verdict:
            yield PASSED, not fit.verdict.reject, f"{fit.verdict.p_phrase} by {fit.verdict.method}"
        for name, (low, high) in fit.intervals.items():
            yield PARAMETER, low <= parameters[name] <= high, f"{name}: {low} to {high}, truth {parameters[name]}"
    source = fits.best and fits.best.model
    for key, number in fits.quoted.to_dict().items() if fits.quoted else ():
        if number["value"] is not None and not number["assumed"]:
            truth = true_value(number, record.law, record)
            low, high = (math.inf if number[end] is None else number[end] for end in ("low", "high"))  # JSON's infinity
            yield QUOTED, low <= truth <= high, f"{key} from {source}: {low} to {high}, truth {truth}"


def _one_sample(rng: Rng, n: int, median: float) -> tuple[Record, Claims]:
    """Beyond a threshold, the life that remains follows none of the models."""
    model = str(rng.choice(list(_FAMILIES)))
    law, parameters = _law(model, _FAMILIES[model][1](rng), median)
    record = record_lives(law, n, _ways(rng, {"Threshold"}), rng)
    fits = fit_models(record.values, tests=[], n_resamples=_RESAMPLES, **record.options)
    return record, _fit_claims(record, parameters, fits)


@dataclass(frozen=True, eq=False)
class _WithEffects(Law):
    """Each unit's hazard is this law's times its own factor."""

    factors: Any

    def draw(self, rng: Rng, size: int, entry: Any = 0, cutoff: Any = np.inf) -> Any:
        first, last = self.hazard(entry), np.where(np.isinf(cutoff), np.inf, self.hazard(cutoff))
        return self.age_at(first - np.log1p(rng.random(size) * np.expm1(self.factors * (first - last))) / self.factors)


def _regression(rng: Rng, n: int, median: float) -> tuple[Record, Claims]:
    """A Weibull with a numeric covariate and a binary one."""
    covariates, effects = np.c_[rng.standard_normal(n), np.arange(n) % 2], rng.uniform(-0.8, 0.8, 2)
    baseline = _law("weibull", _FAMILIES["weibull"][1](rng), median)[0]
    law = _WithEffects("regression", baseline.ages, baseline.hazards, np.exp(covariates @ effects))
    record = record_lives(law, n, _ways(rng, {"Threshold", "Own inspections"}), rng)
    check = check_model(record.values, covariates, tests=[], n_resamples=_RESAMPLES, **record.options)

    def claims() -> Claims:
        yield CHECKED, not check.verdict.reject, check.verdict.p_phrase
        if direct := check.proportional_hazards:
            yield PROPORTIONAL, not direct.reject, direct.p_phrase
        for (low, high), truth in zip(check.coefficient_table()[["low", "high"]].values, np.exp(effects), strict=True):
            yield EFFECT, low <= truth <= high, f"{low} to {high}, truth {truth}"

    return record, claims()


def scores(rng: Rng, largest: int) -> list[Score]:
    draw = _regression if rng.random() < _REGRESSION_SHARE else _one_sample
    try:
        record, claims = draw(rng, round(log_uniform(rng, 20, largest)), log_uniform(rng, 0.01, 10_000))
    except DataError:  # too few failures, mostly: a refusal claims nothing
        return []
    case = f"{record.law.name}, n = {len(record.values)}"
    return [Score(sort, bool(true), record.ways, f"{case}: {about}") for sort, true, about in claims]
