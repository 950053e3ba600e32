"""The name of the departure: that of the best hazard shape which the record allows. The rules are ours.

A shape counts only if its score passes z²/2, for the normal quantile z at α/2. That is what one free parameter must
gain to be significant, and the shape has paid its penalty besides. It is no test: many shapes are tried, and the study
``departures`` measures how often an exponential sample is given one.

The constants were set by judgement, and the study ``constants.departures`` measures those that bear on the name.
"""

import math
from typing import NamedTuple

from scipy.special import ndtri

from expgof.core.arrays import floats
from expgof.inference.diagnostics.hazard_shapes import HazardShape, ranked_shapes
from expgof.models.estimates import Estimates
from expgof.models.life_table import LifeTable, spread_ranks
from expgof.models.nonparametric import SurvivalCurve
from expgof.models.piecewise import known_exposure
from expgof.observations.lifetimes import Observations

_CELLS = 48
"""Of the life table, at most. More follow the hazard more closely, and give step functions more noise to follow."""
_FEWEST_MISSING = 4
"""A dead time would have held so many failures at the later rate. By chance it holds none with the probability
e⁻⁴ = 1.8%. Fewer would find shorter dead times, but the score that a shape must reach rules most of those out."""
_FEWEST_IN_A_PILE = 5
"""Failures at the very last age. Fewer could be an accident of rounding."""
_CUTOFF_SLACK = 2
"""In mean lives left, near the end. The true limit lies a little beyond the last value, so the cutoff that is suggested
is the roundest number within this of it. It bears only on that number."""


class Direction(NamedTuple):
    """The fields of ``Departure`` that the shape gives."""

    direction: str
    age: float | None = None
    option: str | None = None
    value: str | float | None = None


def _rounded_up(value: float, slack: float) -> float:
    """The roundest number above the value, and within the slack of it."""

    def next_multiple(step: float) -> float:
        return (math.floor(value / step) + 1) * step

    step = 10.0 ** math.ceil(math.log10(value))
    while next_multiple(step) > value + max(slack, 1e-5 * value):
        step /= 10
    return float(f"{next_multiple(step):.12g}")


def _dead_time(lives: Observations, curve: SurvivalCurve, table: LifeTable) -> Direction | None:
    first_failure = float(curve.starts[0])
    exposure_before = known_exposure(lives, floats([curve.origin, max(first_failure, curve.origin)]))[0]
    later_rate = table.events[1:].sum() / table.exposure[1:].sum()
    if exposure_before * later_rate < _FEWEST_MISSING:
        return None
    return Direction("dead_time", first_failure, "threshold", "min")


def _cutoff(curve: SurvivalCurve, table: LifeTable) -> Direction:
    last = float(curve.ends[-1])
    if curve.grid is not None:  # the end of an interval is round already
        return Direction("cutoff", last, "cutoff", last)
    late_rate = table.rates[-4:-1].mean()  # the last cell's is left out, as it may have next to no exposure
    return Direction("cutoff", last, "cutoff", _rounded_up(last, _CUTOFF_SLACK / late_rate))


def _pile(lives: Observations, curve: SurvivalCurve) -> Direction | None:
    """Values that pile up at a limit are censored ones, and no cutoff would allow for them."""
    inspected = curve.grid is not None and lives.rounding is None  # then many in the last interval are no pile
    if inspected or curve.failures[-1] < _FEWEST_IN_A_PILE:
        return None
    return Direction("cutoff", float(curve.ends[-1]), "event")


def _if_allowed(shape: HazardShape, lives: Observations, curve: SurvivalCurve, table: LifeTable) -> Direction | None:
    if shape.kind == "dead_time":
        return _dead_time(lives, curve, table)
    if shape.kind in ("cutoff", "pile"):
        if lives.has_cutoff or curve.after[-1] > 0:  # it is allowed for already, or some unit outlived it
            return None
        return _cutoff(curve, table) if shape.kind == "cutoff" else _pile(lives, curve)
    if shape.turn is None:
        return Direction(shape.kind)
    if shape.kind == "hump" and lives.has_cutoff:  # it would vanish if fewer units lay beyond the cutoff
        return None
    return Direction(shape.kind, float(table.edges[shape.turn] / 2 + table.edges[shape.turn + 1] / 2))


def clear_direction(seen: Estimates, with_unseen: Estimates, alpha: float) -> Direction | None:
    """None if no shape fits clearly better than a constant hazard. The two estimates differ only under a cutoff."""
    lives = seen.lives
    if not lives.events or lives.last_age <= lives.entry.min():
        return None
    table = with_unseen.life_table(spread_ranks(lives.events, _CELLS))
    if len(table.events) < 3:
        return None
    least_score = ndtri(alpha / 2) ** 2 / 2
    for shape in ranked_shapes(table):
        if shape.score > least_score and (direction := _if_allowed(shape, lives, seen.curve, table)):
            return direction
    return None
