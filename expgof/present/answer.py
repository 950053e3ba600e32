"""A result in the order in which people read it. The terminal, the app and the report all show this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from expgof.core.notes import Note, warnings_among
from expgof.inference.analysis import Analysis
from expgof.inference.fits.model_check import ModelCheck
from expgof.inference.fits.model_fits import ModelFits
from expgof.inference.fits.quantities import Estimate, Quantity
from expgof.inference.summary import verdict_sentence
from expgof.present.messages.analysis import per_unit
from expgof.present.numbers import label, quoted_rows, shown


@dataclass(frozen=True)
class Answer:
    warnings: Sequence[str]
    verdict: str
    outcome: str
    """"compatible", "reject" or "undecided"."""
    numbers: Sequence[tuple[str, str, str]]
    """Those that the verdict allows one to quote: a label, a value and an interval."""
    meaning: Sequence[str]
    """What the verdict means, and where the numbers come from."""
    detail: Sequence[str]
    notes: Sequence[str]


def _divided(notes: Sequence[str]) -> tuple[list[str], list[str]]:
    warnings = list[str](warnings_among(notes))
    return warnings, [note for note in notes if note not in warnings]


def _code(sentence: str) -> str:
    return sentence.code if isinstance(sentence, Note) else ""


def _exponential_numbers(analysis: Analysis) -> list[tuple[str, str, str]]:
    (slow, fast), alpha, gaps = analysis.rate_interval, analysis.settings.alpha, analysis.trend is not None
    beyond = any(note.code == "extrapolated" for note in analysis.warnings)
    mean = Estimate(analysis.mean, 1 / fast, 1 / slow if slow else math.inf, beyond)
    share = 0.5 if gaps else 0.1
    factor = -math.log1p(-share)
    early = Estimate(factor * mean.value, factor * mean.low, factor * mean.high)
    return [
        shown(label(Quantity("mean"), analysis.unit, gaps), mean, alpha),
        shown(f"Rate ({per_unit(analysis.unit)})", Estimate(analysis.rate, slow, fast), alpha),
        shown(label(Quantity("quantile", share), analysis.unit, gaps), early, alpha),
    ]


def _log_numbers(analysis: Analysis) -> list[tuple[str, str, str]]:
    """No one distribution describes the gaps of an unsteady log, so these only describe it."""
    trend, unit = analysis.trend, f" ({analysis.unit})" if analysis.unit else ""
    assert trend is not None
    average = shown(f"Average gap{unit}", Estimate(analysis.mean, 0, 0), trend.alpha)
    rows = [(*average[:2], f"over {analysis.events:,} gaps")]
    if "trend" in trend.findings and trend.growth_shape and trend.growth_interval:
        rows.append(shown("Growth shape β", Estimate(trend.growth_shape, *trend.growth_interval), trend.alpha))
    return rows


def answer_of(analysis: Analysis) -> Answer:
    """After a rejection this fits and tests the other models, to find numbers that may be quoted."""
    (verdict, *rest), (warnings, notes) = analysis.sentences, _divided(analysis.notes)
    minor: tuple[str, ...] = (
        "exponential_mean",
        "exponential_mean_misleads",
        "weibull_shape",
        "largest_gap",
        "log_steady",
    )
    minor += ("observed_ages",) if analysis.verdict.reject else ("departure_neither",)
    meaning = [sentence for sentence in rest if _code(sentence) not in minor]
    detail, numbers = [sentence for sentence in rest if sentence not in meaning], []
    if analysis.unsteady:
        numbers = _log_numbers(analysis)
    elif quoted := analysis.quoted:
        own, others = _divided(quoted.notes)
        # The exponential's mean is no longer quoted, and doubts about another model's verdict belong with that model.
        warnings = [note for note in warnings if _code(note) != "extrapolated"]
        warnings += [note for note in own if _code(note) == "extrapolated"]
        numbers, meaning = quoted_rows(quoted), [*meaning, quoted.source, *others]
    elif analysis.outcome == "compatible":
        numbers = _exponential_numbers(analysis)
    return Answer(warnings, verdict, analysis.outcome, numbers, meaning, detail, notes)


def residual_verdict(analysis: Analysis, age: float) -> Note:
    return verdict_sentence(analysis.verdict, f"{analysis.n:,} residual lives beyond age {age:g}")


def answer_of_fits(fits: ModelFits) -> Answer:
    (verdict, *meaning), quoted = fits.sentences, fits.quoted
    untested = [fit.untested for fit in fits.values() if fit.untested and fit.untested not in fits.sentences]
    warnings, notes = _divided(list(dict.fromkeys([*fits.notes, *fits.skipped.values(), *untested])))
    outcome = "compatible" if fits.best else "reject" if verdict.code == "no_model_passes" else "undecided"
    source = [quoted.source] if quoted and not fits.best else []
    return Answer(warnings, verdict, outcome, quoted_rows(quoted) if quoted else [], [*meaning, *source], [], notes)


def answer_of_check(check: ModelCheck) -> Answer:
    (verdict, *meaning), (warnings, notes) = check.sentences, _divided(check.notes)
    outcome = "compatible" if check.passes else "undecided" if check.verdict.undecided else "reject"
    return Answer(warnings, verdict, outcome, [], meaning, [], notes)
