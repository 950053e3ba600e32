"""The life that remains beyond an age, or beyond an origin that is not known."""

from dataclasses import dataclass, replace

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.observations.lifetimes import Observations


@dataclass(frozen=True, eq=False)
class Beyond:
    lives: Observations
    kept: BoolArray
    origin: float
    moved: bool = False
    """The origin is the next edge of an interval, since a part-filled interval would be rejected."""
    divided: int = 0
    """The units whose interval holds the origin, where no edge is near."""


def _straddling(lives: Observations, age: float) -> BoolArray:
    return np.asarray(lives.failed & (lives.lower < age * (1 - 1e-9)) & (lives.upper > age * (1 + 1e-9)))


def _next_edge(lives: Observations, age: float) -> float | None:
    """The first age from here on that lies inside no interval, if it is near."""
    if lives.rounding is not None:
        age = lives.rounding.edge_from(age)
    edge = float(lives.upper.max(initial=age, where=_straddling(lives, age)))
    return None if _straddling(lives, edge).any() else edge


def _share_beyond(lives: Observations, age: float) -> FloatArray:
    """Each row's chance of having outlived the age, under a histogram that is fitted to the intervals."""
    top = 2 * lives.last_age
    lower, upper = lives.lower, np.minimum(lives.upper, top)
    some = slice(None, None, len(lives) // 5_000 + 1)
    edges = np.unique(np.r_[0, age, top, np.quantile(upper[some][lives.failed[some]], np.linspace(0.1, 1, 10))])
    wide = np.maximum(upper[some], lower[some] + 1e-9 * top)
    cover = np.diff(np.clip(edges, lower[some, None], wide[:, None])) / np.diff(edges)
    mass = np.full(len(edges) - 1, 1.0)
    for _ in range(200):
        mass = mass * ((lives.counts[some] / (cover @ mass)) @ cover) + 1e-12
    low, middle, high = (np.interp(t, edges, np.r_[0, np.cumsum(mass)]) for t in (lower, age, upper))
    return floats((high - middle) / np.maximum(high - low, 1e-300))


def beyond(lives: Observations, threshold: float | str | None) -> Beyond:
    if threshold is None or not len(lives) or (threshold == "min" and not lives.events):
        return Beyond(lives, np.ones(len(lives), bool), 0.0)
    first = int(np.argmin(lives.upper))
    asked = float(lives.upper[first] if threshold == "min" else threshold)
    edge = _next_edge(lives, asked) if lives.has_intervals else asked
    origin = asked if edge is None else edge
    outlived = np.where(
        lives.failed & ~lives.exact, lives.lower >= origin * (1 - 1e-9), lives.lower > origin * (1 + 1e-12)
    )
    counts, divided = lives.counts * outlived, 0
    if threshold == "min" and lives.exact[first]:  # only the smallest value itself is spent on the origin
        counts += lives.counts * (lives.exact & (lives.lower >= origin) & ~outlived)
        counts[first] -= 1
    if edge is None:
        split = np.flatnonzero(_straddling(lives, origin))
        split = split[np.argsort(lives.upper[split], kind="stable")]
        expected = np.cumsum(lives.counts[split] * _share_beyond(lives, origin)[split])
        counts[split], divided = np.diff(np.rint(expected), prepend=0), round(lives.counts[split].sum())
    kept = counts > 0
    rest = lives.take(kept)
    lower, entry = (np.where(ages > origin * (1 + 1e-12), ages - origin, 0) for ages in (rest.lower, rest.entry))
    upper = np.where(rest.exact, lower, rest.upper - origin)
    rest = replace(rest, lower=lower, upper=upper, entry=entry, cutoff=rest.cutoff - origin, counts=counts[kept])
    return Beyond(rest, kept, origin, not np.isclose(origin, asked, rtol=1e-9, atol=0), divided)
