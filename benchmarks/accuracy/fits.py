"""The size and power of each model's verdict, and how often the intervals of its numbers cover."""

from typing import Any

import numpy as np
from scipy import stats

from benchmarks.accuracy import recordings as ways
from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof import fit_models
from expgof.core.errors import DataError
from expgof.core.seeds import stream
from expgof.inference.fits.model_fit import untested_fit
from expgof.inference.sample import prepare
from expgof.models.catalogue import MODELS

LAWS: dict[str, Any] = {
    "exponential": stats.expon(),
    "weibull": stats.weibull_min(1.5),
    "gamma": stats.gamma(2.5, scale=0.4),
    "lognormal": stats.lognorm(0.9, scale=0.7),
    "loglogistic": stats.fisk(2.5, scale=0.8),
}
WAYS = {"Exact": ways.exact, "Censored": ways.censored(None), "Inspected": ways.common_inspections}
FURTHER = {
    "Own visits": ways.own_visits,
    "Late entry": ways.late_entry,
    "Rounded": ways.rounded(0.2, "down", stated=False),
    "Censored and rounded": ways.censored(None, 0.5),
}


def _samples(truth: str, way: str, n: int, count: int) -> list[ways.Recorded]:
    rng = stream(0, "fits", truth, way, n)
    return [(WAYS | FURTHER)[way](lambda rng, n: LAWS[truth].rvs(n, random_state=rng), rng, n) for _ in range(count)]


def verdict_pvalues(model: str, truth: str, way: str, n: int, count: int, n_resamples: int = 99) -> list[float]:
    pvalues = []
    for seed, (values, options) in enumerate(_samples(truth, way, n, count)):
        settings = {} if model == "exponential" else {"n_resamples": n_resamples, "seed": seed}
        fits = fit_models(values, model, tests=[], **settings, **options)  # type: ignore[arg-type]
        pvalues += [fit.verdict.pvalue for fit in fits.values() if fit.verdict]
    return pvalues


def rejected(model: str, truth: str, way: str, n: int, count: int, n_resamples: int = 99) -> float:
    """The share of the verdicts that reject."""
    return float(np.mean(np.less_equal(verdict_pvalues(model, truth, way, n, count, n_resamples), 0.05)))


def fleet_pvalues(n: int, failures: int, steps: int | None, count: int) -> list[float]:
    """Of the true model's verdict on many units of which about so many fail. The models take turns, and so do a study
    that ends at one age and units of many ages. With ``steps``, times are whole numbers up to about so many."""
    rng, pvalues = stream(0, "fleet", n, failures, steps), []
    for seed in range(count):
        model = list(LAWS)[1 + seed % 4]
        lives = LAWS[model].rvs(n, random_state=rng) / LAWS[model].ppf(failures / n)
        ends = rng.uniform(0.2, 1.6, n) if seed // 4 % 2 else np.ones(n)
        times = np.minimum(lives, ends)
        options: dict[str, Any] = {"rounding": "up", "resolution": 1} if steps else {}
        fits = fit_models(np.ceil(times * steps) if steps else times, model, event=lives <= ends, seed=seed, **options)
        pvalues += [fit.verdict.pvalue for fit in fits.values() if fit.verdict]
    return pvalues


def fleet_study() -> tuple[str, list[str]]:
    """With 2,100 units the verdict is the likelihood test. With 1,000 it is a simulation that may stop early."""
    rows, missed = [], []
    for n, failures, count in ((2100, 8, 800), (2100, 15, 800), (2100, 40, 800), (1000, 15, 400)):
        found = [
            float(
                np.mean(
                    np.less_equal(
                        piece(f"fleet {n} {failures} {steps}", fleet_pvalues, n, failures, steps, count), 0.05
                    )
                )
            )
            for steps in (None, 200)
        ]
        rows.append([n, failures, count, *map(points, found)])
        missed += [f"{failures} of {n}: {found}"] * (not 0.02 <= min(found) <= max(found) <= 0.075)
    return markdown(["Units", "Failures", "Samples", "Exact", "Whole numbers"], rows), missed


def covered(model: str, way: str, n: int, count: int) -> list[float]:
    """Of the mean, B10, and the chance of surviving to the true median."""
    law, hits = LAWS[model], []
    truths, median = (law.mean(), law.ppf(0.1), 0.5), law.median()
    for values, options in _samples(model, way, n, count):
        sample = prepare(values, **options)
        try:
            fit = untested_fit(sample.observations, MODELS[model], 0.05, sample)
        except DataError:
            continue
        found = (fit.mean, fit.quantile(0.1), fit.survival(median))
        hits.append([number.low <= truth <= number.high for number, truth in zip(found, truths, strict=True)])
    return [float(share) for share in np.mean(hits, axis=0)]


def study() -> tuple[str, list[str]]:
    cases = [*((way, n, 1500) for way in WAYS for n in (40, 200)), *((way, 100, 600) for way in FURTHER)]
    rows, missed = [], []
    for way, n, count in cases:
        sizes = [piece(f"fits size {model} {way} {n}", rejected, model, model, way, n, count) for model in LAWS]
        rows.append([way, n, *map(points, sizes)])
        missed += [f"{way}, n = {n}: {sizes}"] * (way in WAYS and not 0.035 <= min(sizes) <= max(sizes) <= 0.065)
    pairs = [("weibull", "lognormal"), ("lognormal", "weibull"), ("gamma", "lognormal"), ("loglogistic", "weibull")]
    powers = [
        [piece(f"fits power {model} {truth} {n}", rejected, model, truth, "Exact", n, 300) for n in (50, 300)]
        for model, truth in pairs
    ]
    tables = (
        markdown(["Data", "n", *LAWS], rows),
        markdown(
            ["Fitted", "True", "n = 50", "n = 300"],
            [[*pair, *(points(p, 0) for p in found)] for pair, found in zip(pairs, powers, strict=True)],
        ),
    )
    return "\n\n".join(tables), missed + ["the Weibull on lognormal lives"] * (powers[0][1] < 0.8)


def coverage_study() -> tuple[str, list[str]]:
    rows, missed = [], []
    for way, n in (("Exact", 20), ("Censored", 35), ("Inspected", 24), ("Exact", 200), ("Censored", 200)):
        found = [piece(f"fits coverage {model} {way} {n}", covered, model, way, n, 1500) for model in LAWS]
        rows.append([way, n, *(" / ".join(map(points, shares)) for shares in found)])
        missed += [f"{way}, n = {n}: {found}"] * (not 0.93 <= np.min(found) <= np.max(found) <= 0.97)
    return markdown(["Data", "n", *LAWS], rows), missed
