"""How the data depart from the exponential, and by how much."""

import math
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

import numpy as np
from scipy.special import ndtri

from expgof.core.arrays import floats
from expgof.core.notes import Note
from expgof.inference.diagnostics.hazard_shapes import Story, stories
from expgof.inference.results import Result
from expgof.models.catalogue import WEIBULL
from expgof.models.estimates import Estimates
from expgof.models.life_table import LifeTable, spread_ranks
from expgof.models.nonparametric import SurvivalCurve
from expgof.models.piecewise import known_exposure
from expgof.observations.lifetimes import Observations

_FEW_EVENTS = 25
_CELLS = 48
_FEWEST_MISSING = 4
"""A dead time would have held so many failures at the later rate."""


@dataclass(frozen=True)
class Departure:
    """How the data depart from the exponential.

    Attributes
    ----------
    direction : str
        Of the hazard: "rising", "falling", "bathtub", "hump", "dead_time", "cutoff" or "neither".
    weibull_shape, shape_interval : float and (float, float), or None
        1 for an exponential. None where the Weibull has no finite estimate.
    variation : float or None
        The coefficient of variation, where every life is known exactly.
    largest_gap : float
        Between the fitted and the observed share failed.
    small : bool
        The gap is under 2% of the share that failed, and the Weibull shape is within 5% of 1.
    age : float or None
        Where the hazard turns, the dead time ends or the cutoff lies.
    option, value : str and (str or float), or None
        The argument that allows for a dead time or a cutoff, and what to set it to.
    """

    direction: str
    weibull_shape: float | None
    shape_interval: tuple[float, float] | None
    variation: float | None
    largest_gap: float
    small: bool = False
    age: float | None = None
    option: str | None = None
    value: str | float | None = None


def _largest_gap(curve: SurvivalCurve, rate: float) -> float:
    at_ends = curve.exponential(rate, curve.ends)
    at_starts = at_ends if curve.starts is curve.ends else curve.exponential(rate, curve.starts)
    last = abs(float(curve.at(curve.last_age) - curve.exponential(rate, curve.last_age)))
    return float(max(np.abs(at_ends - curve.after).max(initial=last), np.abs(at_starts - curve.before).max(initial=0)))


def _variation(rows: Observations) -> float | None:
    """Rounded values count at the middle of their step, if that is small beside their spread."""
    if rows.censored or rows.has_entry or rows.has_cutoff or rows.n < 2 or (rows.has_intervals and not rows.rounding):
        return None
    scaled = (rows.lower / 2 + rows.upper / 2 if rows.has_intervals else rows.lower) / rows.last_age
    mean = np.einsum("i,i", scaled, rows.counts) / rows.n
    scaled -= mean
    return float(np.sqrt(np.einsum("i,i,i", scaled, scaled, rows.counts) / (rows.n - 1)) / mean)


def with_unseen(estimates: Estimates, alpha: float) -> Estimates:
    """With the units beyond a cutoff: as many as the exponential implies, or the Weibull if its shape is not 1."""
    weibull = estimates.fit_or_none(WEIBULL) if estimates.lives.has_cutoff else None
    if weibull and _by_shape(weibull.interval("shape", alpha)) != "neither":
        return estimates.completed(weibull.cumulative_hazard)
    return estimates.completed_as_exponential


def _by_shape(interval: tuple[float, float] | None) -> str:
    return (
        "neither" if interval is None else "rising" if interval[0] > 1 else "falling" if interval[1] < 1 else "neither"
    )


def _rounded_up(value: float, slack: float) -> float:
    """The roundest number above the value, and within the slack of it."""
    step = 10.0 ** math.ceil(math.log10(value))
    while (math.floor(value / step) + 1) * step > value + max(slack, 1e-5 * value):
        step /= 10
    return float(f"{(math.floor(value / step) + 1) * step:.12g}")


def _told(story: Story, estimates: Estimates, table: LifeTable) -> dict[str, Any] | None:
    """The fields of ``Departure`` that the story gives, or None if the record rules it out."""
    lives, curve, edges = estimates.lives, estimates.curve, table.edges
    if story.kind == "dead_time":
        empty = known_exposure(lives, floats([curve.origin, max(curve.starts[0], curve.origin)]))[0]
        missing = empty * table.events[1:].sum() / table.exposure[1:].sum()
        facts = {"direction": "dead_time", "age": float(curve.starts[0]), "option": "threshold", "value": "min"}
        return facts if missing >= _FEWEST_MISSING else None
    if story.kind in ("cutoff", "pile"):
        if lives.has_cutoff or curve.after[-1] > 0:
            return None
        last, top = float(curve.ends[-1]), curve.failures[-1]
        if story.kind == "pile":  # which is censoring, and no cutoff would allow for it
            piled = top >= 5 and (curve.grid is None or lives.rounding is not None)
            return {"direction": "cutoff", "age": last, "option": "event"} if piled else None
        value = last if curve.grid is not None else _rounded_up(last, 2 / table.rates[-4:-1].mean())
        return {"direction": "cutoff", "age": last, "option": "cutoff", "value": value}
    if story.cell is None:
        return {"direction": story.kind}
    if story.kind == "hump" and lives.has_cutoff:  # it would vanish if fewer units lay beyond the cutoff
        return None
    return {"direction": story.kind, "age": float(edges[story.cell] / 2 + edges[story.cell + 1] / 2)}


def _kind(estimates: Estimates, alpha: float) -> dict[str, Any] | None:
    """Of the best story that the record allows, if it fits clearly better than a constant hazard."""
    lives = estimates.lives
    if not lives.events or lives.last_age <= lives.entry.min():
        return None
    table = with_unseen(estimates, alpha).life_table(spread_ranks(lives.events, _CELLS))
    if len(table.events) < 3:
        return None
    clear = takewhile(lambda story: story.score > ndtri(alpha / 2) ** 2 / 2, stories(table))
    return next(filter(None, (_told(story, estimates, table) for story in clear)), None)


def measure_departure(estimates: Estimates, alpha: float) -> Departure:
    curve, weibull = estimates.curve, estimates.fit_or_none(WEIBULL)
    gap = _largest_gap(curve, estimates.rate)
    shape, interval = (weibull.parameters["shape"], weibull.interval("shape", alpha)) if weibull else (None, None)
    return Departure(
        weibull_shape=shape,
        shape_interval=interval,
        variation=_variation(estimates.lives),
        largest_gap=gap,
        small=shape is not None and bool(gap < 0.02 * (1 - curve.after[-1]) and abs(shape - 1) < 0.05),
        **(_kind(estimates, alpha) or {"direction": _by_shape(interval)}),
    )


def departure_sentences(departure: Departure, verdict: Result, events: int, unit: str | None) -> tuple[Note, ...]:
    direction, interval = departure.direction, departure.shape_interval
    facts = {"age": departure.age, "value": departure.value, "unit": f" {unit}" if unit else ""}
    hinted = not verdict.reject and direction != "neither"
    finding = "pile" if departure.option == "event" else direction
    sentences = [Note(f"{'hint_of' if hinted else 'departure'}_{finding}", departure.option, **facts)]
    bounds = {"low": interval[0], "high": interval[1]} if interval else {}
    if interval:
        shape, level = departure.weibull_shape, 1 - verdict.alpha
        sentences.append(Note("weibull_shape", shape=shape, level=level, events=events, **bounds))
    if verdict.reject and departure.small:
        sentences.append(Note("small_departure", points=100 * departure.largest_gap))
    else:
        sentences.append(Note("largest_gap", points=100 * departure.largest_gap))
    if not (verdict.reject or verdict.undecided) and events < _FEW_EVENTS:
        sentences.append(Note("little_detectable", events=events, **bounds))
    return tuple(sentences)
