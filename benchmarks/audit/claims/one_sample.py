"""What ``analyze`` says of one sample: its verdict, its numbers, its bounds and its warnings."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.audit.laws import Law, Rng, draw_law, log_uniform
from benchmarks.audit.recordings import CLEAN, Record, draw_ways, record_lives
from benchmarks.audit.scores import Score, Sort
from expgof import Analysis, DataError, analyze

SHARE = 8

PASSED = Sort("A true exponential passes, or a warning names the cause", 0.935)
MEASURED = Sort("A 95% interval that is not marked holds the truth", 0.92, 0.88)
ASSUMED = Sort("One that is marked as assumed holds it", 0)
ASSUMED_RIGHTLY = Sort("The same, where the model that it assumes is the true one", 0.92)
HIGH = Sort("The true gap is at most `closeness.high`", 0.95, 0.95)
LOW = Sort("The true gap is at least `closeness.low`", 0.95, 0.95)
PROMISE = Sort("A true `stated_mean` is not rejected, unless the test is marked as assumed", 0.92)
QUIET = Sort("A clean, complete sample gets no warning, and a number that is not marked", 0.9)

EXPLAINING = {
    *("rounding_direction", "censoring_times", "threshold_in_intervals", "uneven_steps", "brief_follow_up"),
    *("heaping", "repeated_values", "piled_at_smallest", "piled_at_largest", "coarser_than_stated"),
}
_MODELS = {
    "Weibull": "weibull",
    "log-logistic": "loglogistic",
    "Lomax": "lomax",
    "Gompertz": "gompertz",
    "two exponentials": "two_exponential",
}


def true_law(record: Record, analysis: Analysis) -> Law:
    """Of the ages that the analysis speaks of, which count from any threshold."""
    origin = analysis.sample.origin
    return record.law.beyond(origin) if origin else record.law


def _true_rate(record: Record) -> float:
    """The hazard, averaged over the time observed. A failure in an interval is taken at its middle."""
    upper = record.options.get("upper", record.values)
    exits = np.where(np.isfinite(upper), (record.values + upper) / 2, record.values)
    return float(np.sum(record.law.hazard(exits) - record.law.hazard(record.entry)) / np.sum(exits - record.entry))


def true_value(number: dict[str, Any], law: Law, record: Record) -> float:
    """Of one entry of the JSON's ``quoted``."""
    given, at = number["given"], number["at"]
    if number["kind"] == "rate":
        return _true_rate(record) if given and not law.is_exponential else 1 / law.mean()
    law = law.within(number["until"] or math.inf).beyond(given)
    if number["kind"] == "quantile":
        return float(law.quantile(at))
    return float(law.survival(at - given)) if number["kind"] == "survival" else law.mean(at or math.inf)


def true_gap(law: Law, analysis: Analysis, cutoff: float) -> float:
    low, high = analysis.ages
    seen = law.within(cutoff).beyond(low)
    ages = np.r_[np.linspace(0, high - low, 500), seen.quantile(np.linspace(0, 0.999, 1000)).clip(max=high - low)]
    rate = max(analysis.rate, 1e-9 / high)
    fitted = np.expm1(-rate * ages) / np.expm1(-rate * (cutoff - low))
    return float(np.abs(1 - seen.survival(ages) - fitted).max())


def _claims(record: Record, analysis: Analysis) -> Iterator[tuple[Sort, bool, str]]:
    law, codes = true_law(record, analysis), {note.code for note in analysis.warnings}
    if law.is_exponential:
        yield PASSED, not analysis.verdict.reject or bool(codes & EXPLAINING), analysis.verdict.p_phrase
    assert analysis.quoted is not None and analysis.stated is not None
    numbers, model = analysis.quoted.to_dict(), analysis.quoted.model and analysis.quoted.model.model
    for key, number in numbers.items():
        truth = true_value(number, law, record)
        low, high = (math.inf if number[end] is None else number[end] for end in ("low", "high"))  # JSON's infinity
        holds = low <= truth <= high
        about = f"{key} from {model}: {number['low']} to {number['high']}, truth {truth}"
        if number["assumed"]:
            yield ASSUMED, holds, about
            if model == _MODELS.get(law.name, law.name) and (law.is_exponential or not analysis.sample.origin):
                yield ASSUMED_RIGHTLY, holds, about
        elif number["value"] is not None and not (key == "rate" and "mean" in numbers):  # that would count it twice
            yield MEASURED, holds, about
    gap, closeness = true_gap(law, analysis, record.options.get("cutoff", math.inf)), analysis.closeness
    yield HIGH, gap <= closeness.high, f"{closeness.high}, truth {gap}"
    yield LOW, gap >= closeness.low, f"{closeness.low}, truth {gap}"
    if not analysis.stated.assumed and not analysis.sample.origin:
        yield PROMISE, not analysis.stated.reject, analysis.stated.p_phrase
    if record.ways == (CLEAN,):
        yield QUIET, not codes and not all(number["assumed"] for number in numbers.values()), ", ".join(codes)


def draw_record(rng: Rng, largest: int) -> Record:
    law = draw_law(rng)
    return record_lives(law, round(log_uniform(rng, 15, largest)), draw_ways(rng), rng)


def scores(rng: Rng, largest: int) -> list[Score]:
    record = draw_record(rng, largest)
    try:
        analysis = analyze(record.values, [], stated_mean=record.law.mean(), **record.options)
    except DataError:  # too few failures, mostly: a refusal claims nothing
        return []
    case = f"{record.law.name}, n = {len(record.values)}"
    return [Score(sort, bool(true), record.ways, f"{case}: {about}") for sort, true, about in _claims(record, analysis)]
