"""How the data depart from the exponential, and by how much."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from expgof.core.notes import Note
from expgof.inference.results import Result
from expgof.models.nonparametric import SurvivalCurve, survival_curve
from expgof.observations.lifetimes import Observations

_FEW_EVENTS = 25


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


def measure_departure(observations: Observations, rate: float, weibull: Any, alpha: float) -> Departure:
    curve = survival_curve(observations)
    gap, variation = _largest_gap(curve, rate), _variation(observations)
    if weibull is None:
        return Departure("neither", None, None, variation, gap)
    shape, (low, high) = weibull.parameters["shape"], weibull.interval("shape", alpha)
    small = bool(gap < 0.02 * (1 - curve.after[-1]) and abs(shape - 1) < 0.05)
    direction = "rising" if low > 1 else "falling" if high < 1 else "neither"
    return Departure(direction, shape, (low, high), variation, gap, small)


def departure_sentences(departure: Departure, verdict: Result, events: int, unit: str | None) -> tuple[Note, ...]:
    direction, interval = departure.direction, departure.shape_interval
    facts = {"age": departure.age, "value": departure.value, "unit": f" {unit}" if unit else ""}
    hinted = not verdict.reject and direction != "neither"
    sentences = [Note(f"{'hint_of' if hinted else 'departure'}_{direction}", departure.option, **facts)]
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
