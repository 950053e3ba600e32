"""The package's one exception."""

import difflib
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any, Self

from expgof.core.notes import Note


class DataError(ValueError):
    """Bad data or a bad request. The message names the cause, the rows and the way out.

    Attributes
    ----------
    note : Note
        The message as data, with its ``code`` and ``values``.
    option : str or None
        The argument that would settle it, where one would.
    """

    def __init__(self, message: str, option: str | None = None) -> None:
        self.note = message if isinstance(message, Note) else Note("text", option, "error", text=message)
        self.option = option or self.note.option
        super().__init__(self.note)

    @classmethod
    def of(cls, code: str, option: str | None = None, /, **values: Any) -> Self:
        return cls(Note(code, option, "error", **values))

    @property
    def code(self) -> str:
        return self.note.code


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.lower())))


def unknown_name(
    kind: str, name: str, known: Iterable[str], hint: str = "", titles: Mapping[str, str] | None = None
) -> DataError:
    """An error that offers the nearest known names, or those whose ``titles`` hold it."""
    names, wanted = list(known), _letters(name)
    titled = [key for key, title in (titles or {}).items() if len(wanted) > 4 and wanted in _letters(title)]
    nearest = (
        titled[:3]
        or difflib.get_close_matches(name.lower(), names, n=3, cutoff=0.5)
        or difflib.get_close_matches(name.lower(), names, n=3, cutoff=0)
    )
    return DataError.of("unknown_name", kind=kind, name=name, nearest=nearest, hint=hint)
