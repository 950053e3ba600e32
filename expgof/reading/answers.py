"""The answers to a question about a table.

A question is a ``DataError``, or a note, with ``answers`` among its values. The app shows a button for each, and a
terminal lists their options.
"""

from collections.abc import Sequence
from typing import Any

from expgof.core.notes import Note


def answer(code: str, options: dict[str, Any], /, **values: Any) -> Note:
    """What an answer would mean, and the reading options that give it."""
    return Note("answer", meaning=Note(code, **values), options=options)


def answers_of(note: str) -> Sequence[Note]:
    return note.values.get("answers", ()) if isinstance(note, Note) else ()


def is_open_question(note: str) -> bool:
    """Whether it is the reader's warning that the table could be read another way."""
    if isinstance(note, Note) and note.code == "in_group":
        return is_open_question(note.values["note"])
    return isinstance(note, Note) and ("decline" in note.values or note.code == "survivors_unknown")


def without_answers(note: Note) -> Note:
    """The question alone, for a reader who sees its answers as buttons."""
    return Note(note.code, note.option, note.severity, **{**note.values, "answers": ()})
