"""How fitted models, their numbers and a model check print, and their tables for people."""

import math

import pandas as pd

from expgof.core.display import Description, number, percent
from expgof.core.notes import is_warning
from expgof.inference.fits.model_check import ModelCheck
from expgof.inference.fits.model_fit import ModelFit
from expgof.inference.fits.model_fits import ModelFits
from expgof.inference.fits.quantities import Estimate
from expgof.inference.fits.quoting import Quoted
from expgof.inference.fits.residual_checks import PROPORTIONAL
from expgof.present.answer import answer_of_fits
from expgof.present.numbers import (
    BEYOND,
    BEYOND_NOTE,
    capital,
    estimate_cell,
    estimate_texts,
    figure_text,
    label,
    span_text,
)
from expgof.present.results.analysis import notes_on_tests, result_facts
from expgof.present.titles import test_title

_BETTER = "Better than one exponential?"


def decision(fit: ModelFit, *, with_p: bool = True) -> str:
    if fit.verdict is None:
        return "not tested"
    word = {"reject": "rejected", "compatible": "passes"}.get(fit.verdict.decision, "undecided")
    return word + f" ({fit.verdict.p_phrase})" * with_p


def _improvement(fit: ModelFit) -> str:
    if (found := fit.improvement) is None:
        return ""
    return f"{'yes' if found.reject else 'undecided' if found.undecided else 'not shown'} ({found.p_phrase})"


def _parameters(fit: ModelFit) -> list[tuple[str, str]]:
    if fit.model == "two_exponential" and not (fit.improvement and fit.improvement.reject):
        return [("means", "cannot be told apart")]
    names = {"mean": "mean of the exponential part"} if fit.is_mixture else {}
    rows = []
    for name, ends in fit.intervals.items():
        span = span_text(*ends)
        text = span if name in fit.unfixed else f"{figure_text(fit.parameters[name])} ({span})"
        rows.append((names.get(name, name.replace("_", " ")), text))
    return rows


def ranking(fits: ModelFits) -> pd.DataFrame:
    """One row a model, with its verdict."""
    lowest = min((fit.aic for fit in fits.values()), default=0)
    rows = [
        (
            *(capital(fit.title), decision(fit), f"{fit.aic:,.1f}", f"{fit.aic - lowest:,.1f}"),
            "; ".join(f"{name} {text}" for name, text in _parameters(fit)),
        )
        for fit in fits.values()
    ]
    table = pd.DataFrame(rows, columns=["Model", "Its own test", "AIC", "Above the lowest", "Parameters"])
    if any(fit.improvement for fit in fits.values()):
        table.insert(2, _BETTER, [_improvement(fit) for fit in fits.values()])
    return table


def unsaid_model_facts(fits: ModelFits) -> list[tuple[str, str]]:
    """A few rows a model, with what the summary has not said of it."""
    rows = []
    for fit in fits.values():
        told = [note.code for note in fit.findings if note in fits.sentences]
        lines = [f"AIC {fit.aic:,.1f}, {decision(fit, with_p=fit is not fits.best)}"]
        if fit.improvement and not told:
            lines.append(f"{_BETTER.lower()} {_improvement(fit)}")
        if "parts_found" not in told or not fit.is_mixture:
            lines.append("; ".join(f"{name} {text}" for name, text in _parameters(fit)))
        rows += [("" if i else capital(fit.title), line) for i, line in enumerate(lines)]
    return rows


def numbers_by_model(fits: ModelFits) -> pd.DataFrame:
    """One row a model, with the numbers that were asked for."""
    columns = [label(quantity, fits.sample.naming) for quantity in fits.request.quantities]
    rows = [
        [
            capital(fit.title) + " (rejected)" * bool(fit.verdict and fit.verdict.reject),
            *(estimate_cell(quantity, found) for quantity, found in fit.numbers.items()),
        ]
        for fit in fits.values()
    ]
    return pd.DataFrame(rows, columns=["Model", *columns])


def tests_by_model(fits: ModelFits) -> pd.DataFrame:
    """One row a model, with the p-value of each further test."""
    rows = [
        {"Model": capital(fit.title)} | {test_title(spec): result.pvalue_text for spec, result in fit.results.items()}
        for fit in fits.values()
    ]
    return pd.DataFrame(rows).fillna("skipped")


def _level(alpha: float, beyond: bool) -> list[str]:
    return [f"Intervals are {percent(1 - alpha)}.{f' {BEYOND_NOTE}' * beyond}"]


def describe_estimate(found: Estimate) -> Description:
    value, span = estimate_texts(found)
    beyond = f", extrapolated: {found.condition}" * found.extrapolated
    interval = f" (interval: {span})" * (not math.isinf(found.low))
    return Description([f"{value.removesuffix(BEYOND)}{interval}{beyond}"])


def _numbers(source: Quoted | ModelFit) -> list[tuple[str, str]]:
    naming = source.naming if isinstance(source, Quoted) else source.sample.naming
    return [(label(key, naming), estimate_cell(key, found)) for key, found in source.numbers.items()]


def describe_quoted(quoted: Quoted) -> Description:
    beyond = any(found.extrapolated for found in quoted.numbers.values())
    return Description([quoted.source], _numbers(quoted), [*quoted.notes, *_level(quoted.alpha, beyond)])


def fit_facts(fit: ModelFit) -> list[tuple[str, str]]:
    tests = result_facts(fit.verdict, fit.results, fit.skipped)[1:] if fit.verdict else []
    own = [(capital(name), text) for name, text in _parameters(fit) if name not in ("mean", "median")]
    better = [(_BETTER.removesuffix("?"), _improvement(fit))] if fit.improvement else []
    return [*own, *better, *_numbers(fit), ("Log-likelihood", f"{fit.log_likelihood:,.4f}"), *tests]


def fit_heading(fit: ModelFit) -> str:
    return f"{capital(fit.title)}: {decision(fit)}, AIC {fit.aic:,.1f}"


def describe_fit(fit: ModelFit) -> Description:
    beyond = any(found.extrapolated for found in fit.numbers.values())
    notes = [*fit.notes, *filter(None, [fit.untested]), *notes_on_tests(fit.results, fit.skipped, fit.notes)]
    found = [note for note in fit.findings if not is_warning(note)]
    return Description([fit_heading(fit), *found], fit_facts(fit), [*notes, *_level(fit.alpha, beyond)])


def describe_fits(fits: ModelFits) -> Description:
    answer = answer_of_fits(fits)
    models = [(capital(fit.title), f"AIC {fit.aic:,.1f}, {decision(fit)}") for fit in fits.values()]
    beyond = any(found.extrapolated for fit in fits.values() for found in fit.numbers.values())
    numbers = [] if fits.quoted is None else _numbers(fits.quoted)
    notes = [*answer.warnings, *answer.notes, *_level(fits.settings.alpha, beyond)]
    return Description([answer.verdict, *answer.meaning], [*numbers, *models], notes)


def baseline_facts(check: ModelCheck) -> list[tuple[str, str]]:
    return [
        ("shape", f"{number(check.shape)} ± {number(check.shape_error, 3)}" if check.shape_error else "1 (fixed)"),
        ("scale", f"{number(check.scale)} ± {number(check.scale_error, 3)}"),
        ("log-likelihood", number(check.log_likelihood, 6)),
    ]


def describe_check(check: ModelCheck) -> Description:
    terms = zip(check.coefficients.index, check.coefficients, check.std_errors, check.hazard_ratios, strict=True)
    direct = {PROPORTIONAL: check.proportional_hazards} if check.proportional_hazards else {}
    facts = [
        *((name, f"{number(b)} ± {number(e, 3)}, hazard ratio {number(ratio)}") for name, b, e, ratio in terms),
        *baseline_facts(check),
        *result_facts(check.verdict, direct | check.results, check.skipped),
    ]
    return Description(
        check.sentences, facts, [*check.notes, *notes_on_tests(check.results, check.skipped, check.notes)]
    )
