"""The life that remains beyond an age, or beyond an origin that is not known.

An exponential has no memory: given X > t, the residual life X − t has the same law as X. So the units that outlived t
are kept, and t is taken from all their ages. The same holds where t is the smallest value of the sample, which removes
an unknown origin and leaves n − 1 exponential values.

Intervals need two further rules, which are ours. If t lies inside the intervals of some units, nobody knows which of
them outlived it. So t moves up to an age that lies inside no interval. Where there is none near, those units are
divided by an estimate, and the result gets a warning.
"""

from dataclasses import dataclass, replace

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.observations.lifetimes import Observations

_SAME_EDGE, _SAME_AGE = 1e-9, 1e-12
"""Relative differences that arithmetic alone leaves: in a computed edge of an interval, and in a recorded age."""
_HISTOGRAM_CLASSES = 10
"""Of the estimate that divides units at the threshold. More classes follow the density better, and are noisier. Set by
judgement. No choice makes the test right: it rejects 25% of true exponentials with this many, 18% with half and 25%
with twice as many (study ``data_constants``). Hence the warning."""
_HISTOGRAM_ROWS, _HISTOGRAM_ROUNDS = 5_000, 200
"""Limits on that estimate's time."""


@dataclass(frozen=True, eq=False)
class ResidualLives:
    lives: Observations
    kept: BoolArray
    """Which of the rows given are among ``lives``."""
    origin: float
    moved: bool = False
    """The origin is not the age asked for, but the next edge of an interval."""
    divided: int = 0
    """The units whose interval holds the origin, where no edge is near."""


def _straddling(lives: Observations, age: float) -> BoolArray:
    """The failures whose interval has the age strictly inside it."""
    return np.asarray(lives.failed & (lives.lower < age * (1 - _SAME_EDGE)) & (lives.upper > age * (1 + _SAME_EDGE)))


def _next_edge(lives: Observations, age: float) -> float | None:
    """The end of the intervals that hold the age. None if that lies inside other intervals in its turn."""
    if lives.rounding is not None:
        age = lives.rounding.edge_from(age)
    edge = float(lives.upper.max(initial=age, where=_straddling(lives, age)))
    return None if _straddling(lives, edge).any() else edge


def _chance_of_outliving(lives: Observations, age: float) -> FloatArray:
    """For each row, [F(upper) − F(age)] / [F(upper) − F(lower)].

    F must not assume the exponential that is to be tested. It is a histogram, fitted to the intervals by the EM
    algorithm: each round shares every unit among the classes, in proportion to the mass that its interval covers.
    The density is taken as flat within a class, so the answer is rough where it is steep.
    """
    top = 2 * lives.last_age  # the last class holds the units that are still running
    lower, upper = lives.lower, np.minimum(lives.upper, top)
    some = slice(None, None, len(lives) // _HISTOGRAM_ROWS + 1)
    levels = np.linspace(1 / _HISTOGRAM_CLASSES, 1, _HISTOGRAM_CLASSES)
    edges = np.unique(np.r_[0, age, top, np.quantile(upper[some][lives.failed[some]], levels)])
    widened = np.maximum(upper[some], lower[some] + 1e-9 * top)  # so that an exact life covers something
    covered = np.diff(np.clip(edges, lower[some, None], widened[:, None])) / np.diff(edges)
    mass = np.full(len(edges) - 1, 1.0)
    for _ in range(_HISTOGRAM_ROUNDS):
        mass = mass * ((lives.counts[some] / (covered @ mass)) @ covered) + 1e-12
    at_lower, at_age, at_upper = (np.interp(t, edges, np.r_[0, np.cumsum(mass)]) for t in (lower, age, upper))
    return floats((at_upper - at_age) / np.maximum(at_upper - at_lower, 1e-300))


def _divided(lives: Observations, age: float) -> tuple[IntArray, FloatArray]:
    """The rows that straddle the age, and how many units of each are taken to have outlived it.

    Counts must be whole. Rounding the running total, and not each row, keeps their sum right.
    """
    rows = np.flatnonzero(_straddling(lives, age))
    rows = rows[np.argsort(lives.upper[rows], kind="stable")]
    expected = np.cumsum(lives.counts[rows] * _chance_of_outliving(lives, age)[rows])
    return rows, np.diff(np.rint(expected), prepend=0)


def _counted_from(lives: Observations, origin: float) -> Observations:
    lower, entry = (np.where(ages > origin * (1 + _SAME_AGE), ages - origin, 0) for ages in (lives.lower, lives.entry))
    upper = np.where(lives.exact, lower, lives.upper - origin)
    return replace(lives, lower=lower, upper=upper, entry=entry, cutoff=lives.cutoff - origin)


def beyond(lives: Observations, threshold: float | str) -> ResidualLives:
    """``threshold`` is an age, or "min" for the first failure's."""
    if not len(lives) or (threshold == "min" and not lives.events):
        return ResidualLives(lives, np.ones(len(lives), bool), 0.0)
    first = int(np.argmin(lives.upper))
    asked = float(lives.upper[first] if threshold == "min" else threshold)
    edge = _next_edge(lives, asked) if lives.has_intervals else asked
    origin = asked if edge is None else edge
    # An interval is open below, so one that starts at the origin lies beyond it. An age at the origin does not.
    outlived = np.where(
        lives.failed & ~lives.exact, lives.lower >= origin * (1 - _SAME_EDGE), lives.lower > origin * (1 + _SAME_AGE)
    )
    counts, divided = lives.counts * outlived, 0
    if threshold == "min" and lives.exact[first]:  # one unit is spent on the origin, and those tied with it stay
        counts += lives.counts * (lives.exact & (lives.lower >= origin) & ~outlived)
        counts[first] -= 1
    if edge is None:
        rows, survivors = _divided(lives, origin)
        counts[rows], divided = survivors, round(lives.counts[rows].sum())
    kept = counts > 0
    rest = replace(_counted_from(lives.take(kept), origin), counts=counts[kept])
    return ResidualLives(rest, kept, origin, not np.isclose(origin, asked, rtol=_SAME_EDGE, atol=0), divided)
