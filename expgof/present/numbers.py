"""Estimates and their intervals, as text."""

import math

from expgof.core.display import number, percent
from expgof.inference.fits.quantities import Estimate, Quantity
from expgof.inference.fits.quoting import Quoted
from expgof.present.messages.models import quantity_name

BEYOND = "*"
BEYOND_NOTE = f"{BEYOND} marks a number beyond the ages observed, which rests on its model alone."


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def label(quantity: Quantity, unit: str | None, gaps: bool) -> str:
    name = capital(quantity_name(quantity.kind, quantity.at, gaps))
    return name if not unit else f"{name} {unit}" if quantity.kind == "survival" else f"{name} ({unit})"


def figure_text(value: float, share: bool = False, digits: int = 4) -> str:
    if not share:
        return "infinite" if math.isinf(value) else number(value, digits)
    # A chance near 1 shows three digits of what it falls short by.
    nines = int(-math.log10(1 - value)) if 0.9 < value < 1 else 0
    return f"{number(100 * value, min(3 + nines, 12))}%" if 0 < value < 1 else f"{100 * value:g}%"


def span_text(low: float, high: float, share: bool = False, digits: int = 4) -> str:
    first, last = (figure_text(end, share, digits) for end in (low, high))
    if math.isinf(high):
        return "any value" if not low else "infinite" if math.isinf(low) else f"at least {first}"
    return f"{first} to {last}" if low else f"at most {last}"


def estimate_texts(found: Estimate, share: bool = False) -> tuple[str, str]:
    value = "not reached" if math.isnan(found.value) else figure_text(found.value, share)
    return value + BEYOND * found.extrapolated, span_text(found.low, found.high, share)


def estimate_cell(quantity: Quantity, found: Estimate) -> str:
    return "{} ({})".format(*estimate_texts(found, quantity.kind == "survival"))


def shown(name: str, found: Estimate, alpha: float, share: bool = False) -> tuple[str, str, str]:
    """A number's label, value and interval."""
    value, span = estimate_texts(found, share)
    return name, value, f"{percent(1 - alpha)} interval: {span}"


def quoted_rows(quoted: Quoted) -> list[tuple[str, str, str]]:
    return [
        shown(label(quantity, quoted.unit, quoted.gaps), found, quoted.alpha, quantity.kind == "survival")
        for quantity, found in quoted.numbers.items()
    ]
