"""What each number is called."""

import math
from typing import TYPE_CHECKING

from expgof.core.display import number

if TYPE_CHECKING:
    from expgof.inference.fits.quantities import Quantity
    from expgof.inference.sample import Naming


def noun(naming: "Naming") -> str:
    """ "life", "gap", or "life beyond 30"."""
    word = "gap" if naming.gaps else "life"
    return f"{word} beyond {age_text(naming.origin)}" if naming.origin else word


def age_text(age: float) -> str:
    """In full if it is short, as an age that someone typed is."""
    return text if len(text := f"{age:,.10g}") <= 8 else number(age)


def per_unit(unit: str | None) -> str:
    if unit and len(unit) > 3 and unit.isalpha():
        return f"per {unit.removesuffix('s')}"
    return "per unit of time"


def quantity_name(quantity: "Quantity", naming: "Naming") -> str:
    """For instance "B10 life", "chance of surviving to 500" or "median life left at age 20"."""
    kind, at, given, life = quantity.kind, quantity.at or 0, quantity.given, noun(naming)
    if kind == "rate":
        return "failure rate at the ages seen" if given else "rate"
    if kind == "survival":
        ages = f"from {age_text(given)} to {age_text(at)}" if given else f"to {age_text(at)}"
        name = f"chance of a gap over {age_text(at)}" if naming.gaps else f"chance of surviving {ages}"
        name += f" beyond {age_text(naming.origin)}" if naming.origin else ""
    elif kind == "restricted_mean":
        name = f"mean {life}, counted up to {age_text(at)}"
    elif kind == "mean" or at == 0.5:
        name = f"{'mean' if kind == 'mean' else 'median'} {life}"
    else:
        name = (
            f"{100 * at:.6g}% point of the {life.replace('gap', 'gaps')}" if naming.gaps else f"B{100 * at:.6g} {life}"
        )
    if given and kind != "survival":
        name += f" left at age {age_text(given)}"
    return f"{name}, of those that end by {age_text(quantity.until)}" if quantity.until < math.inf else name
