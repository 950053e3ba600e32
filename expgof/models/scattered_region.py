"""Profile-likelihood intervals where the region 2[ℓ(θ̂) − ℓ(θ)] ≤ z² is bent, in pieces, or reaches an edge.

``intervals`` traces a region along rays from its estimate, which serves only if all of it can be seen from there. This
fills it with points. The extremes of a quantity are then bred from the points that are most extreme so far: a child is
one of them plus a multiple of the difference of two others, as in differential evolution, and is kept if it lies in the
region. Such steps take on the region's own size and direction. The seed is fixed, so an interval is always the same.
"""

import math

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.seeds import stream
from expgof.models.extension import EDGE, Extension
from expgof.models.intervals import Quantity
from expgof.models.likelihood import Likelihood
from expgof.models.model import Distribution

_FILLING_ROUNDS, _BREEDING_ROUNDS, _CHILDREN, _PARENTS = 8, 10, 40, 12
"""More of each cost time, and lengthen an interval towards its true ends. With these, the fall in log-likelihood at an
end is within 2% of its due, as a test checks against a profile that SciPy finds."""
_UNBOUNDED = 1e6
"""An end that lies this many times above or below the estimate is taken as not bounded by the data."""


class ScatteredRegion:
    @np.errstate(all="ignore")
    def __init__(
        self,
        model: Extension,
        log_pivot: float,
        likelihood: Likelihood,
        peaks: FloatArray,
        axes: FloatArray,
        z: float,
    ) -> None:
        """The first of ``peaks`` is the estimate, and the columns of ``axes`` span one standard error."""
        self._model, self._log_pivot, self._likelihood = model, log_pivot, likelihood
        self._top, self._z, self._centre = float(model.log_likelihood(likelihood, peaks[:1])[0]), z, peaks[0]
        rng, peaks = stream(0, "region"), np.vstack([peaks[:1], self._inside(peaks[1:])])
        ways = rng.standard_normal((4 * _CHILDREN, model.size))
        ways *= z * rng.uniform(0.5, 1.1, (len(ways), 1)) / np.linalg.norm(ways, axis=1, keepdims=True)
        around = peaks[rng.integers(len(peaks), size=len(ways))] + ways * 10 ** rng.uniform(-2, 0, ways.shape)
        points = np.vstack([peaks, self._inside(np.vstack([peaks[0] + ways @ axes.T, around]))])
        for _ in range(_FILLING_ROUNDS):
            points = np.vstack([points, self._inside(self._children(rng.permutation(points), points, rng))])
        self._points = points
        for _ in range(model.size):  # a corner is reached one coordinate at a time
            points = self._inside(self._at_edges(points[rng.permutation(len(points))[:_CHILDREN]]))
            self._points = np.vstack([self._points, points])

    def _root(self, points: FloatArray) -> FloatArray:
        """The root of the likelihood-ratio statistic."""
        fall = self._top - self._model.log_likelihoods(self._likelihood, points[:, None])[:, 0]
        return floats(np.sqrt(2 * fall.clip(1e-12)))

    def _inside(self, points: FloatArray) -> FloatArray:
        points = points.clip(-EDGE, EDGE)
        return floats(points[self._root(points) <= self._z])

    def _inside_or_on_the_rim(self, points: FloatArray) -> FloatArray:
        """Extremes lie on the rim. So each point is also moved along its ray to where a quadratic would put that."""
        points = points.clip(-EDGE, EDGE)
        root = self._root(points)
        stretch = (0.999 * self._z / root).clip(0.5, 2)[:, None]
        return np.vstack([points[root <= self._z], self._inside(self._centre + stretch * (points - self._centre))])

    def _at_edges(self, points: FloatArray) -> FloatArray:
        axes = np.eye(self._model.size, dtype=bool)
        return np.vstack([np.where(axis, end, points) for axis in axes for end in (-EDGE, EDGE)])

    @staticmethod
    def _children(parents: FloatArray, everyone: FloatArray, rng: np.random.Generator) -> FloatArray:
        """Half take their steps from the whole region, lest the parents grow alike and stop short."""

        def some(points: FloatArray) -> FloatArray:
            return floats(points[rng.integers(len(points), size=_CHILDREN // 2)])

        def steps(points: FloatArray, least: float, most: float) -> FloatArray:
            return floats((some(points) - some(points)) * 10 ** rng.uniform(least, most, (_CHILDREN // 2, 1)))

        return np.vstack([some(parents) + steps(parents, -0.7, 0.4), parents[0] + steps(everyone, -1.7, -0.3)])

    def _values(self, quantity: Quantity, points: FloatArray) -> FloatArray:
        return quantity(Distribution(self._model, self._log_pivot, tuple(points.T)))

    @np.errstate(all="ignore")
    def extremes(self, quantity: Quantity, estimate: float, signed: bool = False) -> tuple[float, float]:
        """Of a quantity that is never negative."""
        rng, points = stream(0, "extremes"), self._points
        values = self._values(quantity, points)
        for _ in range(_BREEDING_ROUNDS):
            order = np.argsort(values)[: np.count_nonzero(~np.isnan(values))]
            ends = [end[:_PARENTS] for end in (order, order[::-1]) if len(end) and 0 < values[end[0]] < np.inf]
            if not ends:
                break
            born = self._inside_or_on_the_rim(
                np.vstack([self._children(points[end], self._points, rng) for end in ends])
            )
            points, values = np.vstack([points, born]), np.r_[values, self._values(quantity, born)]
        low, high = float(np.nanmin(values, initial=estimate)), float(np.nanmax(values, initial=estimate))
        if not 0 < estimate < math.inf:
            return low, high
        return 0.0 if low < estimate / _UNBOUNDED else low, math.inf if high > estimate * _UNBOUNDED else high
