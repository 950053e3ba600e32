"""The choices that one click can make: the answers to a warning, and the next step after a rejection."""

from collections.abc import Sequence

from expgof.core.notes import Note
from expgof.inference.analysis import Analysis
from expgof.inference.sample import Sample
from expgof.reading.answers import answer, answers_of, without_answers


def choices_for(note: str, sample: Sample | None = None) -> Sequence[Note]:
    if isinstance(note, Note) and note.code == "in_group":
        return choices_for(note.values["note"], sample)
    if isinstance(note, Note) and note.code == "rounding_direction":
        scale = sample and sample.observations.rounding
        facts = {"unit": sample and sample.unit, "step": scale and scale.step}
        return [
            answer("answer_rounding", {"rounding": way}, direction=way, **facts) for way in note.values["directions"]
        ]
    if isinstance(note, Note) and note.code == "censoring_times":
        return [answer("answer_exact_ages", {"censoring": "exact"})]
    if isinstance(note, Note) and note.code in ("flags_read", "flag_polarity") and "rest" in note.values:
        return [answer("answer_swap", one.values["options"], labels=note.values["rest"]) for one in answers_of(note)]
    return answers_of(note)


def without_choices(note: str) -> str:
    """The note for a reader who has a button for each answer, and a menu for each column's role."""
    if not isinstance(note, Note) or not answers_of(note):
        return note
    if note.code == "flags_read":
        note = Note(note.code, note.option, note.severity, **{**note.values, "unasked": False})
    return without_answers(note)


def label_of(choice: Note) -> Note:
    """What an answer would mean, and what it would give where that is known."""
    meaning: Note = choice.values["meaning"]
    result = choice.values.get("result")
    return Note("answer_with_result", meaning=meaning, result=result) if result else meaning


def as_read(question: Note) -> Note:
    """The answer that turns down every other reading."""
    meaning = Note("answer_as_read", offers=len(answers_of(question)))
    return answer("answer_as_read_gives", question.values["decline"], meaning=meaning, result=question.values["now"])


def next_steps(analysis: Analysis) -> list[Note]:
    departure = analysis.departure
    if not analysis.verdict.reject or analysis.unsteady or departure.option is None or departure.value is None:
        return []
    if departure.option == "cutoff" and analysis.trend is not None:
        return []
    code = "answer_cutoff" if departure.option == "cutoff" else "answer_dead_time"
    return [answer(code, {departure.option: departure.value}, value=departure.value)]
