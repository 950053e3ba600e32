"""Which kind of hazard fits a life table best.

Each kind is a set of stories: smooth ones from well-known families, and staircases that can follow any hazard of that
kind. A story scores its gain in log-likelihood over a constant hazard, less a cost for its freedom. The smooth stories
are read against the table's own cumulative hazard, not against age, so the unit of time is a mere factor of each.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.models.catalogue import MODELS
from expgof.models.life_table import LifeTable

_LEVELS = np.logaddexp(0, np.linspace(-20, 18, 300))
"""The cumulative hazards at which each smooth story's age is kept."""
_STAIRCASE_COST = 3.0
"""Beyond 1 for each step."""


class Story(NamedTuple):
    kind: str
    score: float
    cell: int | None = None
    """Where the hazard turns."""


def _family(name: str, shapes: FloatArray) -> FloatArray:
    return MODELS[name].log_age_at(_LEVELS, (floats(0), shapes[:, None]))


def _inverted(log_ages: FloatArray, hazards: FloatArray) -> FloatArray:
    rows = np.log(hazards).reshape(-1, len(log_ages))
    return floats([np.interp(np.log(_LEVELS), row, log_ages) for row in rows])


def _competing(early: Any, late: Any) -> FloatArray:
    """The smaller of two Weibull lives. The second's hazard overtakes the first's after some share has failed."""
    a, b, crossing = (floats(axis)[..., None] for axis in np.meshgrid(early, late, np.geomspace(0.08, 4, 10)))
    log_ages = np.r_[np.linspace(-70, -6, 40), np.linspace(-5.5, 5, 200)]
    return _inverted(log_ages, crossing * (np.exp(a * log_ages) + a / b * np.exp(b * log_ages)))


def _mixed() -> FloatArray:
    """Two exponential populations."""
    shares = 1 / (1 + np.exp(np.linspace(-4, 5, 12)))
    share, ratio = (axis[..., None] for axis in np.meshgrid(shares, np.geomspace(2.5, 100, 9)))
    log_ages = np.r_[np.linspace(-22, -4, 20), np.linspace(-3.9, 8, 200)]
    ages = np.exp(log_ages)
    return _inverted(log_ages, -np.logaddexp(np.log(share) - ages / ratio, np.log1p(-share) - ages))


def _smooth_stories() -> Iterator[tuple[str, float, FloatArray]]:
    """A kind, a cost, and a row of log ages for each shape."""
    away, failed = np.linspace(0.1, 1, 24) ** 2, -np.expm1(-_LEVELS)
    sizes = np.geomspace(0.01, 30, 24)[:, None]
    yield "rising", 1, _family("weibull", 12**away)
    yield "rising", 1, _family("gamma", 40**away)
    yield "rising", 1.5, np.log(np.log1p(sizes * _LEVELS))  # Gompertz
    yield "rising", 1.5, np.log(np.expm1(np.log1p(2 * sizes * _LEVELS) / 2))  # a hazard that is linear in age
    yield "rising", 1.5, np.log(-np.expm1(-_LEVELS / np.geomspace(1, 12, 10)[:, None]))  # beta, from the uniform on
    yield "rising", 2.4, _competing(1, [2, 3, 5, 8])
    yield "falling", 1, _family("weibull", 5**-away)
    yield "falling", 1, _family("gamma", 8**-away)
    yield "falling", 1.5, np.log(np.expm1(2 * away[:, None] * _LEVELS))  # Lomax
    yield "falling", 2, _mixed()
    yield "hump", 1.2, _family("lognormal", np.geomspace(0.55, 3, 30))
    yield "hump", 1.5, _family("loglogistic", np.geomspace(1.15, 8, 24))
    yield "hump", 2, -np.log(-np.log(failed)) / np.geomspace(0.6, 8, 20)[:, None]  # inverse Weibull
    yield "bathtub", 3, _competing([0.35, 0.5, 0.65, 0.8], [1.6, 2.2, 3])  # these can mimic a hazard that only rises
    yield "bathtub", 1.7, _competing([0.35, 0.5, 0.65, 0.8], [4, 5.5, 8])
    yield "cutoff", 1, np.log(-np.log1p(-failed * -np.expm1(-np.geomspace(0.6, 12, 36)[:, None])))


@cache
def _catalogue() -> tuple[dict[str, slice], FloatArray, FloatArray]:
    """Each kind's columns, their costs, and their log ages at each level."""
    kinds, costs, tables = zip(*_smooth_stories(), strict=True)
    sizes = [len(table) for table in tables]
    names = np.repeat(kinds, sizes).tolist()
    columns = {kind: slice(names.index(kind), names.index(kind) + names.count(kind)) for kind in kinds}
    return columns, np.repeat(costs, sizes), np.ascontiguousarray(np.vstack(tables).T)


def _smooth_hazards(table: LifeTable, log_ages: FloatArray) -> FloatArray:
    """Each story's mean hazard in each cell, up to a factor."""
    levels = table.cumulative[1:] * min(1, 0.99 * _LEVELS[-1] / table.cumulative[-1])
    levels = np.maximum(levels, _LEVELS[0]) * (1 + 1e-4) ** np.arange(len(levels))  # a cell without events adds none
    place = np.interp(np.log(levels), np.log(_LEVELS), np.arange(len(_LEVELS)))
    below = np.minimum(place.astype(int), len(_LEVELS) - 2)
    ages = np.exp(log_ages[below] + (place - below)[:, None] * (log_ages[below + 1] - log_ages[below]))
    return floats(np.diff(levels, prepend=0)[:, None] / np.diff(ages, axis=0, prepend=0).clip(1e-200))


def _gain(events: FloatArray, time: FloatArray, hazards: FloatArray) -> Any:
    """Of the best multiple of each column. The time is scaled to add up to the events."""
    return events @ np.log(hazards) - events.sum() * np.log(time @ hazards / events.sum())


class _Step(NamedTuple):
    events: float
    time: float
    first: int
    score: float
    """Of this step and all before it."""


def _staircase(events: FloatArray, time: FloatArray, sign: int) -> tuple[list[_Step], list[_Step]]:
    """The steps of the best rising (+1) or falling hazard, and the last step of the best up to each cell.

    By pooling adjacent violators, which gives every such prefix on its way (Stout 2008).
    """
    steps: list[_Step] = []
    last = []
    for first, (d, t) in enumerate(zip(events.tolist(), time.tolist(), strict=True)):
        while steps and sign * (d * steps[-1].time - steps[-1].events * t) <= 0:
            before = steps.pop()
            d, t, first = d + before.events, t + before.time, before.first
        score = (steps[-1].score if steps else 0) + (d * math.log(d / t) if d else 0) - 1
        steps.append(_Step(d, t, first, score))
        last.append(steps[-1])
    return steps, last


def _staircase_stories(events: FloatArray, time: FloatArray) -> Iterator[Story]:
    for sign, monotone, turning in ((1, "rising", "hump"), (-1, "falling", "bathtub")):
        left, right = _staircase(events, time, sign)[1], _staircase(events[::-1], time[::-1], sign)[1][::-1]
        yield Story(monotone, left[-1].score + 1 - _STAIRCASE_COST)
        if len(events) > 2:
            split = max(range(1, len(events)), key=lambda cell: left[cell - 1].score + right[cell].score)
            before, after = left[split - 1], right[split]
            earlier = sign * (before.events * after.time - after.events * before.time) > 0
            cells = (before.first, split - 1) if earlier else (split, len(events) - 1 - after.first)
            yield Story(turning, before.score + after.score - 3 - _STAIRCASE_COST, sum(cells) // 2)


def _flattened(hazards: FloatArray, time: FloatArray, sign: int) -> FloatArray:
    """The nearest rising or falling hazard."""
    steps, _ = _staircase(hazards * time, time, sign)
    lengths = np.diff([step.first for step in steps], append=len(time))
    return floats(np.repeat([step.events / step.time for step in steps], lengths))


def _apart(events: FloatArray, time: FloatArray, cell: int, sign: int) -> float:
    """The gain from a higher (+1) or lower level in one cell, with a constant hazard in all the rest."""
    ratio = events[cell] / time[cell] * np.delete(time, cell).sum() / max(np.delete(events, cell).sum(), 1e-9)
    hazards = np.ones(len(time))
    hazards[cell] = ratio if sign * (ratio - 1) > 0 else 1
    return float(_gain(events, time, hazards.clip(1e-200)))


def stories(table: LifeTable) -> list[Story]:
    """The best of each sort, best first. "pile" is a hazard that leaps in the last cell alone."""
    events, time = table.events, table.exposure / table.exposure.sum() * table.events.sum()
    columns, costs, log_ages = _catalogue()
    hazards = _smooth_hazards(table, log_ages)
    scores = _gain(events, time, hazards) - costs
    found = [
        *_staircase_stories(events, time),
        Story("dead_time", _apart(events, time, 0, -1) - 1.5),
        Story("pile", _apart(events, time, -1, 1) - 2),
    ]
    for kind, own in columns.items():
        best = own.start + int(np.argmax(scores[own]))
        hazard, turn = hazards[:, best], {"hump": np.argmax, "bathtub": np.argmin}.get(kind)
        found.append(Story(kind, float(scores[best]), None if turn is None else int(turn(hazard))))
        # A family may fit well for reasons other than its turn, so it must also beat itself with the turn levelled.
        for sign, monotone in ((1, "rising"), (-1, "falling")) if turn else ():
            gain = _gain(events, time, _flattened(hazard, time, sign))
            found.append(Story(monotone, float(gain - costs[best] + 0.1)))
    return sorted(found, key=lambda story: -story.score)
