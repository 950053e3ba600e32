"""A note is data: a code, a severity, the option that settles it, and its values.

Its sentence is in ``expgof.present.messages``, which is loaded when the first note is made.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, Self

Audience = Literal["python", "terminal", "app"]
"""Who reads a sentence. Each knows an option by another name: a keyword, a flag or a control's label."""
Severity = Literal["info", "warning", "error"]


def _write(code: str, values: Mapping[str, Any], audience: Audience) -> str:
    from expgof.present.wording import write

    return write(code, values, audience)


class Note(str):
    """Something that a result assumed or noticed. As a ``str`` it is its sentence, worded for a Python caller.

    Attributes
    ----------
    code : str
        What kind of note it is. Match on this, never on the sentence.
    severity : {"info", "warning", "error"}
        A warning could change the conclusion.
    option : str or None
        The argument that settles it.
    values : mapping
        The facts that the sentence is written from.
    """

    code: str
    severity: Severity
    option: str | None
    values: Mapping[str, Any]

    def __new__(cls, code: str, option: str | None = None, severity: Severity = "info", /, **values: Any) -> Self:
        note = super().__new__(cls, _write(code, values, "python"))
        note.code, note.severity, note.option, note.values = code, severity, option, values
        return note

    @classmethod
    def warning(cls, code: str, option: str | None = None, /, **values: Any) -> Self:
        return cls(code, option, "warning", **values)

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.code, self.option, self.severity), dict(self.values)

    def to_dict(self) -> dict[str, Any]:
        return {"code": self.code, "text": str(self), "option": self.option}


def worded(text: str, audience: Audience) -> str:
    """A note's sentence for this audience. Other text stays as it is."""
    return _write(text.code, text.values, audience) if isinstance(text, Note) else text


def is_warning(note: str) -> bool:
    return isinstance(note, Note) and note.severity == "warning"


def warnings_among(notes: Iterable[str]) -> tuple[Note, ...]:
    return tuple(note for note in notes if isinstance(note, Note) and is_warning(note))
