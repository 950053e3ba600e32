"""Likelihood-ratio confidence intervals for anything that a fitted model implies.

The profile-likelihood interval of a quantity g(θ) holds the values that g takes on the region

    2[ℓ(θ̂) − ℓ(θ)] ≤ z²,

where z is the normal quantile (Meeker and Escobar 1998). Its ends are the extremes of g on that region's boundary. So
the boundary is traced once, along rays from the estimate, and serves every parameter, quantile and chance of survival.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, Protocol

import numpy as np
from scipy.special import ndtri

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.seeds import stream
from expgof.models.likelihood import Likelihood
from expgof.models.model import Distribution

Quantity = Callable[[Distribution], FloatArray]

_RAYS_IN_A_PLANE = 64
"""On an ellipse, the nearest of these lies within π/64 of the extreme point, which shortens a half-width by at most
1 − cos(π/64) = 0.12%."""
_RAYS_IN_SPACE = 200
"""With three parameters or more, rays only find where to start, and an optimiser goes on from the best."""
_FARTHEST = 25.0
"""A ray that goes this far on a log scale, and is still inside the region, is taken never to leave it."""
_QUADRATIC_WITHIN = 0.02
"""Where no standard error on a log scale is larger, as with thousands of failures, the region is taken as the ellipse
of the information. Its error is of the order of the square of this, and the search is saved."""
_BARTLETT = {1: 1 / 6, 2: 1.7}
"""b in Bartlett's correction, by the number of parameters: with d failures the ratio's mean is about 1 + b/d, and z²
is multiplied by that. For an exponential's rate on a complete sample, 1/6 is the first term of an exact expansion. The
other is one value for all two-parameter models and quantities. Without it their intervals fall short of 95% below
about 50 failures; the study ``fits.coverage`` measures them with it. Larger models borrow it."""


def critical_root(alpha: float, parameters: int, events: int) -> float:
    """z, corrected for small samples."""
    return -float(ndtri(alpha / 2)) * math.sqrt(1 + _BARTLETT[min(parameters, 2)] / events)


def weibull_shape_interval(shape: float, log_variance: float, events: int, alpha: float) -> tuple[float, float]:
    """Wald's interval for the log of the shape, corrected for small samples, on exact and censored lives.

    The correction is ours. The estimate runs high by about 1.1/(d − 1) on the log scale, and varies more than its
    information says. At 8 exact failures, Wald's own 95% interval lies wholly above the truth 10% of the time and below
    it 0.5%. Moved and widened by so much, it does so 3.6% and 1.6% of the time (40,000 samples).
    """
    centre = shape * math.exp(-1.1 / (events - 1))
    reach = -float(ndtri(alpha / 2)) * math.sqrt(log_variance * (events + 0.5) / (events - 1))
    return centre * math.exp(-reach), centre * math.exp(reach)


@cache
def _directions(size: int) -> FloatArray:
    """Unit vectors, one a row."""
    if size > 2:
        drawn = stream(0, "rays", size).standard_normal((_RAYS_IN_SPACE, size))
        return floats(drawn / np.linalg.norm(drawn, axis=1, keepdims=True))
    angles = np.linspace(0, 2 * math.pi, 2 if size == 1 else _RAYS_IN_A_PLANE, endpoint=False)
    return floats(np.c_[np.cos(angles), np.sin(angles)][:, :size])


class Region(Protocol):
    """A confidence region, however it was found."""

    def extremes(self, quantity: Quantity, estimate: float, signed: bool = False) -> tuple[float, float]: ...


@dataclass(frozen=True, eq=False)
class Boundary:
    """Distributions on the edge of a confidence region."""

    distributions: Distribution
    unbounded: BoolArray
    """Those that only stand for an edge which lies infinitely far away."""

    def extremes(self, quantity: Quantity, estimate: float, signed: bool = False) -> tuple[float, float]:
        """An end that the data do not bound is infinite or, unless the quantity is ``signed``, 0."""
        values = quantity(self.distributions)
        low, high = float(np.nanmin(values, initial=estimate)), float(np.nanmax(values, initial=estimate))
        far = values[self.unbounded]
        if signed:
            return -math.inf if (far <= low).any() else low, math.inf if (far >= high).any() else high
        return 0.0 if (far < 1e-3 * estimate).any() else low, math.inf if (far > 1e3 * estimate).any() else high


class LikelihoodRegion:
    """The region around one fit. A place in it is given in standard errors from the estimate, so that it is about a
    ball of radius z."""

    @np.errstate(all="ignore")
    def __init__(self, estimate: Distribution, covariance: FloatArray, likelihood: Likelihood, z: float) -> None:
        self._estimate, self._likelihood, self._z = estimate, likelihood, z
        model, point = estimate.model, floats([estimate.point])
        nudges, repeated = 1e-5 * np.eye(model.size), point.repeat(model.size, axis=0)
        up, down = (model.straightened(model.moved(repeated, steps)) for steps in (nudges, -nudges))
        self._centre = model.straightened(point)
        self._axes = np.linalg.cholesky(covariance).T @ ((up - down) / 2e-5)
        self._peak = model.log_likelihood(likelihood, point)
        self._places, unbounded = self._trace(_directions(model.size))
        self._boundary = Boundary(self._distributions(self._places), unbounded)

    def _points(self, places: FloatArray) -> FloatArray:
        return self._estimate.model.from_straightened(self._centre + places @ self._axes)

    def _distributions(self, places: FloatArray) -> Distribution:
        return Distribution(self._estimate.model, self._estimate.log_pivot, tuple(self._points(places).T))

    def _root(self, places: FloatArray) -> FloatArray:
        """The root of the likelihood-ratio statistic."""
        fall = self._peak - self._estimate.model.log_likelihood(self._likelihood, self._points(places))
        return floats(np.sqrt(2 * fall.clip(1e-12)))

    def _trace(self, directions: FloatArray) -> tuple[FloatArray, BoolArray]:
        """Where each ray leaves the region, and which never do.

        The root grows about as a power of the radius, so this is the secant method on both their logs. A guess outside
        the bracket that is known so far gives way to bisection.
        """
        z, reach = self._z, np.abs(directions @ self._axes).max(axis=1)
        farthest = _FARTHEST / reach
        radius = np.minimum(z, farthest)
        if reach.max() <= _QUADRATIC_WITHIN:
            return radius[:, None] * directions, radius >= farthest
        inner, outer = np.zeros(len(radius)), np.full(len(radius), np.inf)
        previous = None
        for _ in range(40):
            root = self._root(radius[:, None] * directions)
            inside = root < z
            done = (np.abs(root - z) < 1e-4) | (inside & (radius >= farthest)) | (outer - inner < 1e-4 * inner)
            if done.all():
                break
            inner, outer = np.where(inside, radius, inner), np.where(inside, outer, radius)
            power = 1 if previous is None else np.log(root / previous[1]) / np.log(radius / previous[0])
            secant = np.minimum(radius * (z / root) ** (1 / np.clip(power, 0.1, 10)), farthest)
            halfway = np.minimum(np.where(np.isinf(outer), 2 * inner, (inner + outer) / 2), farthest)
            previous = radius, root
            radius = np.where(done, radius, np.where((secant > inner) & (secant < outer), secant, halfway))
        return radius[:, None] * directions, (radius >= farthest) | np.isnan(root)

    def _polished(self, quantity: Quantity, found: float, sign: int, signed: bool) -> float:
        """The greatest (+1) or least value in the region, by sequential quadratic programming from the best ray."""
        from scipy.optimize import NonlinearConstraint, minimize  # slow to import, and seldom needed

        def height(places: FloatArray) -> FloatArray:
            values = quantity(self._distributions(np.atleast_2d(places)))
            return sign * (values if signed else np.log(values))

        heights = height(self._places)
        if not np.isfinite(heights).any() or not math.isfinite(found) or (found == 0 and not signed):
            return found
        unit = float(np.ptp(heights[np.isfinite(heights)])) or 1.0

        def loss(place: Any) -> float:
            return -float(height(place)[0]) / unit

        inside = NonlinearConstraint(lambda place: self._root(floats(place)[None]), -np.inf, self._z)
        place = minimize(loss, self._places[np.nanargmax(heights)], method="SLSQP", constraints=inside).x[None]
        value = float(quantity(self._distributions(place))[0])
        return value if self._root(place)[0] < self._z + 1e-3 and sign * value > sign * found else found

    @np.errstate(all="ignore")
    def extremes(self, quantity: Quantity, estimate: float, signed: bool = False) -> tuple[float, float]:
        low, high = self._boundary.extremes(quantity, estimate, signed)
        if self._estimate.model.size <= 2:
            return low, high
        return self._polished(quantity, low, -1, signed), self._polished(quantity, high, 1, signed)
