"""The models built from exponentials: do their fits reach the maximum, and how often is what they say true?"""

from typing import Any

import numpy as np

from benchmarks.accuracy.pieces import piece
from benchmarks.audit.laws import Law, log_uniform
from benchmarks.extension_cases import MODELS, WAYS, Case, draw_parameters, law_of
from benchmarks.tables import markdown, points
from expgof import DataError, Settings, fit_models, prepare
from expgof.core.seeds import stream
from expgof.inference.fits.improvement import judge_improvement
from expgof.inference.fits.verdict import FITTED_VERDICT, judge_model
from expgof.inference.results import Result
from expgof.models.catalogue import model_named

_EXPONENTIAL = Law.of("exponential", lambda t: t, 0.2)
_IMPROVEMENTS = {"lomax": 2400}
"""Samples, where 600 leave it open whether the size is within its target."""
_TWO = {"share": 0.3, "short_mean": 1.0, "long_mean": 10.0}


def shortfalls(model: str, count: int) -> list[float]:
    """How far each log-likelihood lies below the other optimiser's. A third of the samples are exponential, so their
    maximum is on or near an edge. A fit that is refused counts as far below."""
    rng, found = stream(0, "extensions", "maximum", model), list[float]()
    while len(found) < count:
        law = _EXPONENTIAL if rng.random() < 1 / 3 else law_of(model, draw_parameters(model, rng))
        case = Case.of(model, law, str(rng.choice(WAYS)), round(log_uniform(rng, 20, 500)), rng)
        try:
            ours = prepare(**case.options).estimates.fit(model_named(model)).log_likelihood
        except DataError as error:
            if error.code in ("needs_censoring", "cutoff_hides_survivors"):
                continue
            ours = -1e6
        found.append(case.highest(model, rng) - ours)
    return found


def false_improvements(model: str, count: int) -> list[bool]:
    """On true exponentials, recorded in each way in turn."""
    rng, found = stream(0, "extensions", "improvement", model), []
    for seed in range(count):
        case = Case.of(model, _EXPONENTIAL, WAYS[seed % len(WAYS)], round(log_uniform(rng, 40, 400)), rng)
        result = judge_improvement(model_named(model), prepare(**case.options), Settings(n_resamples=39, seed=seed))
        found += [result.reject] if isinstance(result, Result) else []
    return found


def false_rejections(model: str, way: str, count: int) -> list[bool]:
    rng, found = stream(0, "extensions", "verdict", model, way), []
    for seed in range(count):
        case = Case.of(model, law_of(model, draw_parameters(model, rng)), way, 150, rng)
        settings = Settings(n_resamples=99, seed=seed)
        results = judge_model(model_named(model), [FITTED_VERDICT], prepare(**case.options), settings).results
        found += [result.reject for result in results.values()]
    return found


def _said(lives: Any, seed: int) -> tuple[Any, dict[str, bool]]:
    fits = fit_models(lives, "two_exponential", tests=[], n_resamples=39, seed=seed)
    fit, codes = fits["two_exponential"], {note.code for note in fits.sentences}
    better = bool(fit.improvement and fit.improvement.reject)
    return fit, {"better": better, "two": "parts_found" in codes, "one": "one_population_fits" in codes}


def on_two_populations(count: int) -> list[dict[str, bool]]:
    rng, found = stream(0, "extensions", "two"), []
    for seed in range(count):
        means = np.where(rng.random(300) < _TWO["share"], _TWO["short_mean"], _TWO["long_mean"])
        fit, said = _said(rng.exponential(means), seed)
        found.append(said | {name: bool(low <= _TWO[name] <= high) for name, (low, high) in fit.intervals.items()})
    return found


def on_a_falling_hazard(count: int) -> list[dict[str, bool]]:
    rng = stream(0, "extensions", "falling")
    return [_said(rng.weibull(0.7, 300), seed)[1] for seed in range(count)]


def study() -> tuple[str, list[str]]:
    misses: list[str] = []

    def share(title: str, found: Any, least: float = 0, most: float = 1) -> str:
        value = float(np.mean(found))
        misses.extend([] if least <= value <= most else [f"{title}: {points(value)}% of {len(found)}"])
        return points(value)

    rows = []
    for model in MODELS:
        reached = np.less(piece(f"maximum {model}", shortfalls, model, 100), 0.01)
        better = piece(f"improvement {model}", false_improvements, model, _IMPROVEMENTS.get(model, 600))
        sizes = [
            share(f"{model}, {way}", piece(f"verdict {model} {way}", false_rejections, model, way, 300), 0.03, 0.07)
            for way in WAYS[:3]
        ]
        first = share(f"{model}, maximum", reached, 0.99), share(f"{model}, improvement", better, 0.035, 0.065)
        rows.append([f"`{model}`", *first, *sizes])
    heads = [
        "Model",
        "Reaches the maximum",
        "Size of `improvement`",
        "Of the verdict: exact",
        "Censored",
        "Rounded",
    ]
    two, falling = piece("two populations", on_two_populations, 300), piece("falling hazard", on_a_falling_hazard, 200)
    claims: list[Any] = [
        ("Two populations: `improvement` rejects", [one["better"] for one in two], 0.95),
        ("They are spoken of", [one["two"] for one in two]),
        ("One population is said to fit as well", [one["one"] for one in two]),
        *((f"The interval of `{name}` covers", [one[name] for one in two], 0.92, 0.98) for name in _TWO),
        ("Weibull 0.7: two populations are spoken of", [one["two"] for one in falling]),
        ("They are, with no word of a falling hazard", [one["two"] and not one["one"] for one in falling], 0, 0.1),
    ]
    said = [[claim[0], share(*claim)] for claim in claims]
    return f"{markdown(heads, rows)}\n\n{markdown(['At n = 300', '%'], said)}", misses
