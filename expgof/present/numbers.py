"""Estimates and their intervals, as text."""

import math
from collections.abc import Iterable

from expgof.core.display import number, percent
from expgof.inference.fits.quantities import Estimate, Quantity
from expgof.inference.fits.quoting import Quoted
from expgof.inference.sample import Naming
from expgof.present.quantities import per_unit, quantity_name

BEYOND = "*"
BEYOND_NOTE = f"{BEYOND} marks a number that is assumed: it holds only if its model does at the ages not seen."


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def label(quantity: Quantity, naming: Naming) -> str:
    name, unit = capital(quantity_name(quantity, naming)), naming.unit
    if quantity.kind == "rate":
        return f"{name} ({per_unit(unit)})"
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
    value, span = estimate_texts(found, quantity.kind == "survival")
    return value if math.isinf(found.low) else f"{value} ({span})"


def shown(name: str, found: Estimate, alpha: float, share: bool = False) -> tuple[str, str, str]:
    """A number's label, its value, and its interval with any condition."""
    value, span = estimate_texts(found, share)
    if math.isinf(found.low):
        return name, value, found.condition or "under this model"
    return name, value, f"{percent(1 - alpha)} interval: {span}" + (f", {found.condition}" if found.condition else "")


def quoted_rows(quoted: Quoted, quantities: Iterable[Quantity] | None = None) -> list[tuple[str, str, str]]:
    """Of the leading numbers, or of these."""
    return [
        shown(label(one, quoted.naming), quoted.numbers[one], quoted.alpha, one.kind == "survival")
        for one in (quoted.leading if quantities is None else quantities)
    ]
