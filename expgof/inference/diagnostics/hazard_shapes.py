"""Which shape of hazard fits a life table best. The method is ours.

With d failures and the exposure E in each cell, the hazard h has the log-likelihood Σ d log h − Σ Eh. Scale E so that
ΣE = Σd, and the best constant hazard is 1. The best multiple of any other h then gains

    Σ d log h − Σd × log(Σ Eh / Σd).

A shape scores its gain, less a penalty for its freedom, as in Akaike's criterion. Three sorts compete:

- smooth families, which see a usual shape in few failures (``smooth_hazards``);
- step functions, which can follow any hazard of their kind, given many (``step_hazards``);
- a constant hazard but for one cell: a low first one is a dead time, and a high last one a pile of values at a limit.

The penalties below are in log-likelihood. Larger ones name fewer shapes that are not there, and miss more that are. All
were set by judgement; the study ``constants.departures`` measures them.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.inference.diagnostics.smooth_hazards import members
from expgof.inference.diagnostics.step_hazards import FALLING, RISING, made_monotone, step_fits
from expgof.models.life_table import LifeTable

_EACH_STEP = 1.0
"""Akaike's, for each level of a step function."""
_MONOTONE_STEPS, _TURNING_STEPS = 2.0, 6.0
"""Beyond that, since the data also choose where the steps lie, and where the turn does."""
_DEAD_TIME, _PILE = 1.5, 2.0
_TURN_MUST_GAIN = 0.1
"""Over the same hazard with its turn levelled. So where the turn makes no difference, none is named."""


class HazardShape(NamedTuple):
    kind: str
    """A direction of ``Departure``, or "pile"."""
    score: float
    turn: int | None = None
    """The cell in which the hazard turns."""


def _gain(events: FloatArray, exposure: FloatArray, hazards: FloatArray) -> Any:
    """Of one hazard, or of each column."""
    return events @ np.log(hazards) - events.sum() * np.log(exposure @ hazards / events.sum())


def _step_shapes(events: FloatArray, exposure: FloatArray) -> Iterator[HazardShape]:
    for sign, monotone_kind, turning_kind in ((RISING, "rising", "hump"), (FALLING, "falling", "bathtub")):
        monotone, turning = step_fits(events, exposure, sign, _EACH_STEP)
        yield HazardShape(monotone_kind, monotone.gain - _EACH_STEP * monotone.steps - _MONOTONE_STEPS)
        yield HazardShape(turning_kind, turning.gain - _EACH_STEP * turning.steps - _TURNING_STEPS, turning.turn)


def _one_cell_shapes(events: FloatArray, exposure: FloatArray) -> Iterator[HazardShape]:
    for kind, cell, bound, penalty in (("dead_time", 0, min, _DEAD_TIME), ("pile", -1, max, _PILE)):
        others_rate = max(np.delete(events, cell).sum(), 1e-9) / np.delete(exposure, cell).sum()
        hazards = np.ones(len(events))
        hazards[cell] = bound(events[cell] / exposure[cell] / others_rate, 1)
        yield HazardShape(kind, float(_gain(events, exposure, hazards.clip(1e-200))) - penalty)


def _smooth_shapes(table: LifeTable, exposure: FloatArray) -> Iterator[HazardShape]:
    """The best member of each kind."""
    tried = members()
    hazards = tried.mean_hazards(table)
    scores = _gain(table.events, exposure, hazards) - tried.penalties
    for kind, columns in tried.of_kind.items():
        best = columns.start + int(np.argmax(scores[columns]))
        hazard, score = hazards[:, best], float(scores[best])
        if kind not in ("hump", "bathtub"):
            yield HazardShape(kind, score)
            continue
        yield HazardShape(kind, score, int(hazard.argmax() if kind == "hump" else hazard.argmin()))
        # A family may fit well for reasons other than its turn, so it must also beat itself with the turn levelled.
        for sign, monotone_kind in ((RISING, "rising"), (FALLING, "falling")):
            gain = _gain(table.events, exposure, made_monotone(hazard, exposure, sign))
            yield HazardShape(monotone_kind, float(gain - tried.penalties[best] + _TURN_MUST_GAIN))


def ranked_shapes(table: LifeTable) -> list[HazardShape]:
    """Best first, for a table of three cells or more."""
    events, exposure = table.events, table.exposure / table.exposure.sum() * table.events.sum()
    shapes = [*_step_shapes(events, exposure), *_one_cell_shapes(events, exposure), *_smooth_shapes(table, exposure)]
    return sorted(shapes, key=lambda shape: -shape.score)
