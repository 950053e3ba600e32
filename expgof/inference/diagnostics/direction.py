"""The name of the departure: that of the best hazard shape which the record allows. The rules are ours.

A shape counts only if its score passes z²/2, for the normal quantile z at α/2. That is what one free parameter must
gain to be significant, and the shape has paid its penalty besides. It is no test: many shapes are tried, and the study
``departures`` measures how often an exponential sample is given one.

Only the ages seen have a say. Each side of a turn is then tested by itself, since a family such as the lognormal can
fit best for the sake of one side alone.

The constants were set by judgement, and the study ``constants.departures`` measures those that bear on the name.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, xlogy

from expgof.core.arrays import FloatArray, floats
from expgof.inference.diagnostics.hazard_shapes import HazardShape, ranked_shapes
from expgof.inference.diagnostics.step_hazards import FALLING, RISING
from expgof.models.ages_seen import AgesSeen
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
_SIDE_MUST_GAIN = 3.0
"""In log-likelihood, by the best single step in the hazard on that side of the turn. Both the step and the turn are
chosen from the data, so it is above the 1.35 of a one-sided test at 5%. It was set by judgement, and the standing audit
measures how often a side that passes is true."""


class Direction(NamedTuple):
    """The fields of ``Departure`` that the shape gives."""

    direction: str
    age: float | None = None
    option: str | None = None
    value: str | float | None = None
    sides: tuple[bool, bool] | None = None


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


def _steps_clearly(events: FloatArray, exposure: FloatArray, sign: int) -> bool:
    """Whether some split of these cells into an earlier and a later part shows a rate that rises, or that falls."""
    d, e = np.cumsum(events)[:-1], np.cumsum(exposure)[:-1]
    later_d, later_e = np.cumsum(events[::-1])[-2::-1], np.cumsum(exposure[::-1])[-2::-1]
    gains = xlogy(d, d / e) + xlogy(later_d, later_d / later_e) - xlogy(events.sum(), events.sum() / exposure.sum())
    return bool(gains.max(initial=0, where=sign * (later_d * e - d * later_e) > 0) > _SIDE_MUST_GAIN)


def _turn(shape: HazardShape, table: LifeTable, ages: AgesSeen) -> Direction | None:
    """The smooth families count from birth. Where the young were not seen they are no evidence, and both sides must be
    clear."""
    assert shape.turn is not None
    sign, before, after = RISING if shape.kind == "hump" else FALLING, slice(shape.turn + 1), slice(shape.turn, None)
    early = _steps_clearly(table.events[before], table.exposure[before], sign)
    late = _steps_clearly(table.events[after], table.exposure[after], -sign)
    if ages.low > 0 and not (early and late):
        return None
    age = float(table.edges[shape.turn] / 2 + table.edges[shape.turn + 1] / 2)
    return Direction(shape.kind, age, sides=(early, late))


def _if_allowed(shape: HazardShape, seen: Estimates, table: LifeTable) -> Direction | None:
    lives, curve = seen.lives, seen.curve
    if shape.kind == "dead_time":
        return _dead_time(lives, curve, table) if curve.starts[0] >= table.edges[0] else None
    if shape.kind in ("cutoff", "pile"):
        # It is allowed for already, or some unit outlived it.
        if lives.has_cutoff or curve.after[-1] > 0 or table.edges[-1] < curve.ends[-1] * (1 - 1e-9):
            return None
        return _cutoff(curve, table) if shape.kind == "cutoff" else _pile(lives, curve)
    if shape.turn is None:
        return Direction(shape.kind)
    if shape.kind == "hump" and lives.has_cutoff:  # it would vanish if fewer units lay beyond the cutoff
        return None
    return _turn(shape, table, seen.ages)


def _within(table: LifeTable, ages: AgesSeen) -> LifeTable:
    """The cells that lie mostly among these ages."""
    middles = table.edges[:-1] / 2 + table.edges[1:] / 2
    first, stop = np.searchsorted(middles, ages.low), np.searchsorted(middles, ages.high, side="right")
    return LifeTable(table.edges[first : stop + 1], table.events[first:stop], table.exposure[first:stop])


def clear_direction(seen: Estimates, with_unseen: Estimates, alpha: float) -> Direction | None:
    """None if no shape fits clearly better than a constant hazard. The two estimates differ only under a cutoff."""
    lives = seen.lives
    if not lives.events or lives.last_age <= lives.entry.min():
        return None
    table = _within(with_unseen.life_table(spread_ranks(lives.events, _CELLS)), seen.ages)
    if len(table.events) < 3 or not table.events.any():
        return None
    least_score = ndtri(alpha / 2) ** 2 / 2
    for shape in ranked_shapes(table):
        if shape.score > least_score and (direction := _if_allowed(shape, seen, table)):
            return direction
    return None
