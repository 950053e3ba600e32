"""A result in the order in which people read it. The terminal, the app and the report all show this."""

import math
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

from expgof.core.display import join_words
from expgof.core.notes import Note, warnings_among
from expgof.inference.analysis import Analysis
from expgof.inference.fits.model_check import ModelCheck
from expgof.inference.fits.model_fits import ModelFits
from expgof.inference.fits.quantities import Estimate, Quantity
from expgof.inference.fits.quoting import Quoted
from expgof.inference.groups.analysis import GroupAnalysis
from expgof.inference.summary import verdict_sentence
from expgof.present.numbers import BEYOND, quoted_rows, shown

_DETAIL = {"exponential_mean", "exponential_rate", "exponential_mean_misleads", "weibull_shape", "log_steady"}
"""The codes of the sentences that are folded away."""
_CLOSENESS = {"closeness", "tolerance", "small_departure", "gaps_pooled"}
_SHARED_REASONS = {"no_finite_estimate", "nothing_to_fit"}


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
    closeness: Sequence[str] = ()
    """How wrong the exponential could be. It stands under the verdict."""
    promise: str | None = None
    """What the data say of a stated mean."""


def _divided(notes: Sequence[str]) -> tuple[list[str], list[str]]:
    warnings = list[str](warnings_among(notes))
    return warnings, [note for note in notes if note not in warnings]


def code_of(sentence: str) -> str:
    return sentence.code if isinstance(sentence, Note) else ""


def _log_numbers(analysis: Analysis) -> list[tuple[str, str, str]]:
    """No one distribution describes the gaps of an unsteady log, so these only describe it."""
    trend, unit = analysis.trend, f" ({analysis.unit})" if analysis.unit else ""
    assert trend is not None
    average = shown(f"Average gap{unit}", Estimate(analysis.mean, 0, 0), trend.alpha)
    rows = [(*average[:2], f"over {analysis.events:,} gaps")]
    if "trend" in trend.findings and trend.growth_shape and trend.growth_interval:
        rows.append(shown("Growth shape β", Estimate(trend.growth_shape, *trend.growth_interval), trend.alpha))
    return rows


def _without_growth_shape(sentence: str) -> str:
    if isinstance(sentence, Note) and sentence.code == "log_growth":
        return Note("log_growth", quoted=True, **sentence.values)
    return sentence


def further_numbers(quoted: Quoted, among: Container[Quantity] | None = None) -> list[str]:
    """Those that do not lead, each as a sentence."""
    rest = [one for one, found in quoted.numbers.items() if one not in quoted.leading and not math.isnan(found.value)]
    rest = [one for one in rest if among is None or one in among]
    return [f"{name}: {value.removesuffix(BEYOND)} ({span})." for name, value, span in quoted_rows(quoted, rest)]


def answer_of(analysis: Analysis) -> Answer:
    """After a rejection this fits and tests the other models, to find numbers that may be quoted."""
    (verdict, *rest), (warnings, notes) = analysis.sentences, _divided(analysis.notes)
    closeness = [sentence for sentence in rest if code_of(sentence) in _CLOSENESS]
    promise = next((sentence for sentence in rest if code_of(sentence) == "stated_mean"), None)
    rest = [sentence for sentence in rest if sentence not in (*closeness, promise)]
    minor = _DETAIL | ({"observed_ages"} if analysis.verdict.reject else {"departure_neither"})
    meaning = [sentence for sentence in rest if code_of(sentence) not in minor]
    detail, quoted = [sentence for sentence in rest if sentence not in meaning], analysis.quoted
    if quoted is None:
        meaning = list(map(_without_growth_shape, meaning))
        return Answer(
            warnings, verdict, analysis.outcome, _log_numbers(analysis), meaning, detail, notes, closeness, promise
        )
    own, others = _divided(quoted.notes)
    # The warning is for the numbers that are quoted. Doubts about another model's verdict belong with that model.
    warnings = [note for note in warnings if code_of(note) != "extrapolated"]
    warnings += [note for note in own if code_of(note) == "extrapolated"]
    (detail if analysis.outcome == "compatible" else meaning).extend([quoted.source, *others])
    detail += further_numbers(quoted)
    return Answer(warnings, verdict, analysis.outcome, quoted_rows(quoted), meaning, detail, notes, closeness, promise)


def without_warnings_of(groups: GroupAnalysis, analysis: Analysis, answer: Answer) -> Answer:
    """A group's answer, less the warnings that stand above all the groups. That leaves those on another model."""
    told = [
        note.values["note"]
        for note in groups.warnings
        if note.code == "in_group" and groups[note.values["group"]] is analysis
    ]
    return replace(answer, warnings=[note for note in answer.warnings if note not in (*told, *groups.warnings)])


def residual_verdict(analysis: Analysis, age: float) -> Note:
    return verdict_sentence(analysis.verdict, f"{analysis.n:,} residual lives beyond age {age:g}")


def why_not_fitted(fits: ModelFits) -> list[Note]:
    """Models that have one reason share a sentence."""
    alike: dict[object, list[Note]] = {}
    for note in dict.fromkeys(fits.skipped.values()):
        facts = [value for name, value in note.values.items() if name != "model"]
        alike.setdefault((note.code, *facts) if note.code in _SHARED_REASONS else note, []).append(note)
    return [_of_all(notes) if len(notes) > 1 else notes[0] for notes in alike.values()]


def _of_all(notes: Sequence[Note]) -> Note:
    first, models = notes[0], join_words([note.values["model"] for note in notes])
    return Note(first.code, first.option, first.severity, **{**first.values, "model": models, "several": True})


def answer_of_fits(fits: ModelFits) -> Answer:
    (verdict, *meaning), quoted = fits.sentences, fits.quoted
    untested = [fit.untested for fit in fits.values() if fit.untested and fit.untested not in fits.sentences]
    warnings, notes = _divided(list(dict.fromkeys([*fits.notes, *why_not_fitted(fits), *untested])))
    meaning = [sentence for sentence in meaning if sentence not in warnings]
    if quoted and not quoted.model:  # no model's number is quoted, so none needs this warning
        warnings = [note for note in warnings if code_of(note) != "extrapolated"]
    outcome = "compatible" if fits.best else "reject" if verdict.code == "no_model_passes" else "undecided"
    source = [quoted.source] if quoted and quoted.source.code != "quoted_from_model" else []
    return Answer(warnings, verdict, outcome, quoted_rows(quoted) if quoted else [], [*meaning, *source], [], notes)


def answer_of_check(check: ModelCheck) -> Answer:
    (verdict, *meaning), (warnings, notes) = check.sentences, _divided(check.notes)
    outcome = "compatible" if check.passes else "undecided" if check.verdict.undecided else "reject"
    return Answer(warnings, verdict, outcome, [], meaning, [], notes)
