"""The smooth hazards that are tried on a life table: sixteen families, each at a grid of its shape parameters.

A member is kept as its log age t(H) at fixed values of its cumulative hazard H. Its mean hazard over a cell of the life
table is then ΔH/Δt, at the table's own estimates of H. So a family's scale only multiplies all its hazards, and needs
no search. The device is ours.

Each family has a penalty, in log-likelihood, which plays the part of the count of parameters in Akaike's criterion:

- 1 for the plainest account of a rising or a falling hazard, or of a cutoff, which has one more parameter than a
  constant hazard;
- up to 1 more than its count of such parameters for the others, so that a less usual family must fit better to win;
- less than its count for the bathtubs that end steeply, which no plain hazard resembles.

The values were set by judgement, and nothing derives them. They matter little: the study ``constants.departures``
compares them with one for each parameter, with equal ones, and with their halves and doubles. At n = 100 the share of
right names then moves by at most 3 points, and at n = 400 by at most 1.5. Equal ones misname the most Weibulls.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.models.catalogue import GAMMA, LOGLOGISTIC, LOGNORMAL, WEIBULL
from expgof.models.life_table import LifeTable
from expgof.models.model import LifetimeModel

H = floats(np.logaddexp(0, np.linspace(-20, 18, 300)))
"""From 2 × 10⁻⁹ to 18: in equal ratios while it is small, and in equal steps beyond 1."""
_F = -np.expm1(-H)
"""The share failed, at each."""
_AWAY = np.linspace(0.1, 1, 24) ** 2
"""From near the exponential (0) to the farthest member of a family (1), most finely near the exponential."""
_GROWTH = np.geomspace(0.01, 30, 24)[:, None]
"""b, for the hazards that start at 1 with the slope b."""

# Each function gives log t(H), with one row a member.


def _model(model: LifetimeModel, shapes: FloatArray) -> FloatArray:
    return model.log_age_at(H, (floats(0), shapes[:, None]))


def _gompertz() -> FloatArray:
    """h = exp(bt), so bt = log(1 + bH)."""
    return floats(np.log(np.log1p(_GROWTH * H)))


def _linear() -> FloatArray:
    """h = 1 + bt, so bt = √(1 + 2bH) − 1."""
    return floats(np.log(np.expm1(np.log1p(2 * _GROWTH * H) / 2)))


def _beta() -> FloatArray:
    """S = (1 − t)^b, from the uniform at b = 1."""
    return floats(np.log(-np.expm1(-H / np.geomspace(1, 12, 10)[:, None])))


def _lomax() -> FloatArray:
    """S = (1 + t)^(−k), for k from 50 down to ½."""
    return floats(np.log(np.expm1(2 * _AWAY[:, None] * H)))


def _inverse_weibull() -> FloatArray:
    """F = exp(−t^(−b))."""
    return floats(-np.log(-np.log(_F)) / np.geomspace(0.6, 8, 20)[:, None])


def _cut_exponential() -> FloatArray:
    """F = (1 − e^(−t)) / (1 − e^(−c)), for a cutoff at c means."""
    below_cutoff = -np.expm1(-np.geomspace(0.6, 12, 36)[:, None])
    return floats(np.log(-np.log1p(-_F * below_cutoff)))


def _inverted(log_ages: FloatArray, hazards: FloatArray) -> FloatArray:
    """By interpolation, from each member's cumulative hazard at these ages."""
    rows = np.log(hazards).reshape(-1, len(log_ages))
    return floats([np.interp(np.log(H), row, log_ages) for row in rows])


def _competing_weibulls(early_shapes: list[float], late_shapes: list[float]) -> FloatArray:
    """The smaller of two Weibull lives: H = c(t^a + (a/b)t^b). The second's hazard overtakes the first's at t = 1."""
    a, b, c = (floats(axis)[..., None] for axis in np.meshgrid(early_shapes, late_shapes, np.geomspace(0.08, 4, 10)))
    log_ages = np.r_[np.linspace(-70, -6, 40), np.linspace(-5.5, 5, 200)]
    return _inverted(log_ages, c * (np.exp(a * log_ages) + a / b * np.exp(b * log_ages)))


def _two_exponentials() -> FloatArray:
    """S = w exp(−t/r) + (1 − w) exp(−t): a share w has r times the mean."""
    shares = 1 / (1 + np.exp(np.linspace(-4, 5, 12)))
    w, r = (axis[..., None] for axis in np.meshgrid(shares, np.geomspace(2.5, 100, 9)))
    log_ages = np.r_[np.linspace(-22, -4, 20), np.linspace(-3.9, 8, 200)]
    ages = np.exp(log_ages)
    return _inverted(log_ages, -np.logaddexp(np.log(w) - ages / r, np.log1p(-w) - ages))


class SmoothFamily(NamedTuple):
    kind: str
    name: str
    parameters: int
    """Beyond the scale."""
    penalty: float
    log_ages: Callable[[], FloatArray]


_EARLY = [0.35, 0.5, 0.65, 0.8]
FAMILIES = (
    SmoothFamily("rising", "Weibull", 1, 1.0, lambda: _model(WEIBULL, 12**_AWAY)),
    SmoothFamily("rising", "gamma", 1, 1.0, lambda: _model(GAMMA, 40**_AWAY)),
    SmoothFamily("rising", "Gompertz", 1, 1.5, _gompertz),
    SmoothFamily("rising", "linear hazard", 1, 1.5, _linear),
    SmoothFamily("rising", "beta", 1, 1.5, _beta),
    SmoothFamily("rising", "constant, then wear-out", 2, 2.4, lambda: _competing_weibulls([1], [2, 3, 5, 8])),
    SmoothFamily("falling", "Weibull", 1, 1.0, lambda: _model(WEIBULL, 5**-_AWAY)),
    SmoothFamily("falling", "gamma", 1, 1.0, lambda: _model(GAMMA, 8**-_AWAY)),
    SmoothFamily("falling", "Lomax", 1, 1.5, _lomax),
    SmoothFamily("falling", "two exponentials", 2, 2.0, _two_exponentials),
    SmoothFamily("hump", "lognormal", 1, 1.2, lambda: _model(LOGNORMAL, np.geomspace(0.55, 3, 30))),
    SmoothFamily("hump", "log-logistic", 1, 1.5, lambda: _model(LOGLOGISTIC, np.geomspace(1.15, 8, 24))),
    SmoothFamily("hump", "inverse Weibull", 1, 2.0, _inverse_weibull),
    # A gentle bathtub can mimic a hazard that only rises, so it has the largest penalty.
    SmoothFamily("bathtub", "gentle", 3, 3.0, lambda: _competing_weibulls(_EARLY, [1.6, 2.2, 3])),
    SmoothFamily("bathtub", "steep", 3, 1.7, lambda: _competing_weibulls(_EARLY, [4, 5.5, 8])),
    SmoothFamily("cutoff", "cut exponential", 1, 1.0, _cut_exponential),
)
"""Those of one kind stand together."""


class Members(NamedTuple):
    """Of all the families, one a column."""

    of_kind: dict[str, slice]
    penalties: FloatArray
    log_ages: FloatArray

    def mean_hazards(self, table: LifeTable) -> FloatArray:
        """Each member's in each cell, up to a factor."""
        at_ends = table.cumulative[1:] * min(1, 0.99 * H[-1] / table.cumulative[-1])  # kept within the range of H
        at_ends = np.maximum(at_ends, H[0]) * (1 + 1e-4) ** np.arange(len(at_ends))  # rising, though a cell be empty
        position = np.interp(np.log(at_ends), np.log(H), np.arange(len(H)))
        row = np.minimum(position.astype(int), len(H) - 2)
        below, above = self.log_ages[row], self.log_ages[row + 1]
        ages = np.exp(below + (position - row)[:, None] * (above - below))
        return floats(np.diff(at_ends, prepend=0)[:, None] / np.diff(ages, axis=0, prepend=0).clip(1e-200))


@cache
def members() -> Members:
    tables = [family.log_ages() for family in FAMILIES]
    of_column = [family for family, table in zip(FAMILIES, tables, strict=True) for _ in table]
    kinds = [family.kind for family in of_column]
    of_kind = {kind: slice(kinds.index(kind), kinds.index(kind) + kinds.count(kind)) for kind in dict.fromkeys(kinds)}
    return Members(of_kind, floats([family.penalty for family in of_column]), np.ascontiguousarray(np.vstack(tables).T))
