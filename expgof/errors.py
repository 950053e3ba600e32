"""The package's one exception, and the wording that its messages share."""

import difflib
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from expgof.arrays import IntArray


class DataError(ValueError):
    """Bad data or a bad request. The message names the cause and the way out.

    ``option`` names the argument that would settle it, where one would, so that a page can show that control.
    """

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def join_words(words: Sequence[str], conjunction: str = "and") -> str:
    return "".join(words) if len(words) < 2 else f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def name_rows(rows: Sequence[int] | IntArray, noun: str = "row", most: int = 5) -> str:
    """For instance "rows 14 and 31", or "rows 1, 2, 3, 4, 5 and 20 more"."""
    shown = [str(row) for row in np.asarray(rows)[:most]]
    if len(rows) > most:
        shown.append(f"{len(rows) - most:,} more")
    return f"{noun}{'' if len(rows) == 1 else 's'} {join_words(shown)}"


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
    return DataError(f'Unknown {kind} "{name}". Did you mean {join_words(nearest, "or")}? {hint}'.strip())
