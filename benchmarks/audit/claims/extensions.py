"""What ``fit_models`` says of the models built from exponentials, where one of them or the exponential is true."""

from collections.abc import Iterator

from benchmarks.audit.laws import Law, Rng, log_uniform
from benchmarks.audit.recordings import CLEAN, PRECISION, WAYS, Record, draw_ways
from benchmarks.audit.scores import Score, Sort
from benchmarks.extension_cases import MODELS, draw_parameters, law_of
from expgof import DataError, ModelFit, fit_models

SHARE = 1

PASSED = Sort("A true model built from exponentials passes its verdict", 0.93)
PARAMETER = Sort("The 95% interval of one of its parameters holds the truth", 0.92)
NO_PARTS = Sort("A true exponential is not said to have two populations, a background or the like", 0.935)

_RESAMPLES = 39
_EXPONENTIAL_SHARE = 0.35


def _suit(model: str, ways: list[str]) -> bool:
    """A threshold would change the parameters, and so would a rounding that moves the cutoff of a background. The two
    models that need a way of recording are given it in ``_record``."""
    if model == "background":
        return set(ways) <= {"Significant figures", "Common inspections", "Own inspections"}
    if model == "never_fail":  # a study that ends between inspections would hide failures
        return all(way in PRECISION and "inspections" not in way for way in ways)
    return "Threshold" not in ways


def _record(model: str, law: Law, n: int, rng: Rng) -> Record:
    while not _suit(model, ways := draw_ways(rng)):
        pass
    record = Record(law, law.draw(rng, n, cutoff=1.0 if model == "background" else float("inf")))
    if model == "background":
        record.options["cutoff"], record.ways = 1.0, ("Cutoff",)
    if model == "never_fail":
        end = rng.uniform(2, 6)
        record.options["event"], record.values = record.values <= end, record.values.clip(max=end)
        record.ways = ("Study ends",)
    for way in ways:
        WAYS[way](record, rng)
    record.ways = (*record.ways, *ways) or (CLEAN,)
    return record


def _claims(fit: ModelFit, truth: tuple[float, ...] | None) -> Iterator[tuple[Sort, bool, str]]:
    if truth is None:
        yield NO_PARTS, all(note.code != "parts_found" for note in fit.findings), " ".join(fit.findings)
        return
    if fit.verdict:
        yield PASSED, not fit.verdict.reject, f"{fit.verdict.p_phrase} by {fit.verdict.method}"
    for (name, (low, high)), value in zip(fit.intervals.items(), truth, strict=True):
        yield PARAMETER, low <= value <= high, f"{name}: {low} to {high}, truth {value}"


def scores(rng: Rng, largest: int) -> list[Score]:
    model = str(rng.choice(MODELS))
    truth = None if rng.random() < _EXPONENTIAL_SHARE else draw_parameters(model, rng)
    median = 0.2 if model == "background" else 1.5
    law = Law.of("exponential", lambda t: t, median) if truth is None else law_of(model, truth)
    record = _record(model, law, round(log_uniform(rng, 40, largest)), rng)
    try:
        fits = fit_models(record.values, model, tests=[], n_resamples=_RESAMPLES, **record.options)
    except DataError:  # a refusal claims nothing
        return []
    case = f"{model} on {law.name}, n = {len(record.values)}"
    claims = (claim for fit in fits.values() for claim in _claims(fit, truth))
    return [Score(sort, bool(true), record.ways, f"{case}: {about}") for sort, true, about in claims]
