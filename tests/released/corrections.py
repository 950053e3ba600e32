"""The numbers of 0.2.0 that were wrong, and how each may have changed. docs/upgrading.md names them all."""

import re
from collections.abc import Callable
from typing import NamedTuple


class Correction(NamedTuple):
    reason: str
    cases: str
    paths: str
    """Patterns, which are searched for in the case's name and in the number's path."""
    allows: Callable = lambda was, now: True


_OPEN = "direction open|rounded drop-outs|rounded entry|heaped"

CORRECTIONS = [
    Correction(
        "Counting from the middle of a rounded entry's step rejected large exponential samples too often",
        "analyze: rounded entry, 3000",
        "",
    ),
    Correction(
        "More numbers lean on ages that were not seen than were marked",
        "",
        "/extrapolated$",
        lambda was, now: now is True,
    ),
    Correction(
        "An interval holds under every open reading, so its lower end may fall",
        _OPEN,
        r"(/low|interval/0|intervals/\w+/0|lower_bound)$",
        lambda was, now: now < was,
    ),
    Correction("And its upper end may rise", _OPEN, r"(/high|interval/1|intervals/\w+/1)$", lambda was, now: now > was),
    Correction("A shape speaks only of the ages seen, which drop-outs cut short", "drop-outs", "/departure/direction$"),
    Correction(
        "Only the exponential forgets an estimated origin, so the other models are skipped",
        "^fit_models: unknown origin",
        "^/(models/(?!exponential/)|quoted/|best$)",
    ),
    Correction("Nor are they ranked", "^analyze: unknown origin", "^/models/", lambda was, now: now == "gone"),
    Correction("Nor quoted", "^analyze: unknown origin, 70 of shape 1.7", "^/quoted/"),
    Correction(
        "An exponential that passes lends only its mean to the numbers to quote",
        "^fit_models: (one inspection|warranty)",
        "^/quoted/(?!mean/)",
    ),
]


def is_corrected(case, path, was, now):
    return any(re.search(c.cases, case) and re.search(c.paths, path) and c.allows(was, now) for c in CORRECTIONS)
