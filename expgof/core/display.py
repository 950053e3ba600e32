"""How numbers and results are shown."""

import html
import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from expgof.core.arrays import IntArray
from expgof.core.notes import Audience, warnings_among, worded


def number(value: float, digits: int = 4) -> str:
    """Significant digits, with no exponent in the range that people read without one."""
    if not math.isfinite(value) or value == 0 or not 1e-5 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    rounded = float(f"{value:.{digits}g}")
    return f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(rounded))))}f}"


def percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def pvalue_text(pvalue: float, bound: bool = False) -> str:
    if bound:
        return f"< {float(f'{pvalue:.2g}'):g}"
    return number(pvalue, 3 if pvalue >= 0.01 else 2)


def duration(seconds: float) -> str:
    for unit, length in (("day", 86_400), ("hour", 3_600), ("minute", 60)):
        if seconds >= 1.5 * length:
            return f"{round(seconds / length):,} {unit}s"
    return f"{round(seconds)} seconds" if seconds >= 1.5 else "a second"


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


def line_width(audience: Audience) -> int:
    return 80 if audience == "terminal" else 100


@dataclass(frozen=True)
class Description:
    """A result in words. Warnings among the notes come first."""

    heading: Sequence[str]
    facts: Sequence[tuple[str, str]] = ()
    notes: Sequence[str] = ()

    def _parts(self, audience: Audience) -> tuple[list[str], str, list[tuple[str, str]], list[str]]:
        warnings = warnings_among(self.notes)
        return (
            [f"Warning: {worded(note, audience)}" for note in warnings],
            " ".join(worded(sentence, audience) for sentence in self.heading),
            [(label, worded(value, audience)) for label, value in self.facts],
            [worded(note, audience) for note in self.notes if note not in warnings],
        )

    def text(self, audience: Audience = "python") -> str:
        warnings, heading, facts, notes = self._parts(audience)
        width = max((len(label) for label, _ in facts), default=0)

        def wrapped(text: str, indent: int = 0) -> str:
            return textwrap.fill(text, line_width(audience), subsequent_indent=" " * indent, break_on_hyphens=False)

        blocks = [
            *map(wrapped, [*warnings, heading]),
            "\n".join(f"  {label:<{width}}  {value}" for label, value in facts),
            "\n".join(wrapped(f"- {note}", 2) for note in notes),
        ]
        return "\n\n".join(filter(None, blocks))

    def html(self) -> str:
        warnings, heading, facts, notes = self._parts("python")
        first = "".join(f"<p><strong>{html.escape(warning)}</strong></p>" for warning in warnings)
        rows = "".join(f"<tr><th>{html.escape(a)}</th><td>{html.escape(b)}</td></tr>" for a, b in facts)
        last = "".join(f"<li>{html.escape(note)}</li>" for note in notes)
        return f"<div>{first}<p>{html.escape(heading)}</p><table>{rows}</table><ul>{last}</ul></div>"


def _describe(result: Any) -> Description:
    from expgof.present.results import describe

    return describe(result)


class Displayed:
    """A result that prints readably, and shows as HTML in a notebook."""

    def __repr__(self) -> str:
        return _describe(self).text()

    def _repr_html_(self) -> str:
        return _describe(self).html()
