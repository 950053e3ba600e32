"""Models in which a straight-line function of the log life has a standard law, with the exact derivatives that follow.

    w = level + power × log(t / pivot)

If w has the smallest-extreme-value law, the life is Weibull; if normal, lognormal; if logistic, log-logistic (Meeker
and Escobar 1998, who write w = (log t − μ)/σ). In these coordinates the log-likelihood of exact and censored lives is
concave, so Newton's method needs few steps. That speed is the reason for this second way of declaring a model: a
verdict refits it a thousand times.

In a regression, a unit with covariates x has the level x′θ, where x starts with 1. A point is then (θ, shape).
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, dot, floats
from expgof.models.likelihood import Likelihood, Terms
from expgof.models.model import Derivatives, LifetimeModel, Point
from expgof.models.standardised import Standardised

WEIBULL_SPREAD = 1.2
"""For starting points: a Weibull's log lives have the standard deviation π/√6 = 1.28 over its shape, and censoring
hides a little of that."""
_SHAPE_DIFFERENCE = 1e-3
"""The step of the numerical derivatives in a shape that belongs to the law of w. The gamma's survival function has
none in closed form, and is good to about 1e-12, whose fourth root this is."""


class LogDensity(NamedTuple):
    """log g(w), with its first two derivatives in w."""

    value: FloatArray
    first: FloatArray
    second: FloatArray


class StandardLaw(NamedTuple):
    """The law of w. Each function's last argument is the shape, which only the gamma's law uses."""

    cumulative_hazard: Callable[[FloatArray, FloatArray], FloatArray]
    inverse: Callable[[FloatArray, FloatArray], FloatArray]
    """The w at which the cumulative hazard reaches a value."""
    log_density: Callable[[FloatArray, FloatArray], LogDensity]
    draw: Callable[[np.random.Generator, tuple[int, ...], float], FloatArray]
    sufficient: Callable[[FloatArray], FloatArray] | None = None
    """From rows of exact log ages, a few that have the same mean log density under every parameter."""


class _TermDerivatives(NamedTuple):
    """Each term's log, and its derivatives in the level (l) and in a relative change of the power (p).

    With v = power × log age, ∂w/∂l = 1 and ∂w/∂p = v.
    """

    log: FloatArray
    l: FloatArray  # noqa: E741
    ll: FloatArray
    by_power: tuple[FloatArray, FloatArray, FloatArray] | None
    """p, lp and pp. None where the power is fixed at 1."""


@dataclass(frozen=True, eq=False)
class LogLocationScale(LifetimeModel):
    """Its coordinates are the level and, if it has one, the shape.

    Attributes
    ----------
    shape_is
        "power" if the shape is the power of t; "law" if it is a parameter of the law of w, and the power is 1.
    start
        A shape that suits a given standard deviation of the log lives.
    log_mean_over_scale
        Of the shape. The scale is the age at which w = 0.
    reported
        The parameters, from the scale and the shape.
    """

    law: StandardLaw
    shape_is: Literal["absent", "power", "law"]
    start: Callable[[float], float]
    log_mean_over_scale: Callable[[FloatArray], FloatArray]
    reported: Callable[[FloatArray, FloatArray], dict[str, FloatArray]]

    @property
    def size(self) -> int:
        return 1 if self.shape_is == "absent" else 2

    def shape(self, point: Point) -> FloatArray:
        return floats(1) if self.shape_is == "absent" else point[-1]

    def _power(self, point: Point) -> FloatArray:
        return point[-1] if self.shape_is == "power" else floats(1)

    def _log_ages(self, w: Any, point: Point) -> FloatArray:
        return floats((w - point[0]) / self._power(point))

    def cumulative_hazard(self, log_ages: Any, point: Point) -> FloatArray:
        return floats(self.law.cumulative_hazard(point[0] + self._power(point) * log_ages, self.shape(point)))

    def log_density(self, log_ages: FloatArray, point: Point) -> FloatArray:
        power = self._power(point)
        return floats(self.law.log_density(point[0] + power * log_ages, self.shape(point)).value + np.log(power))

    def log_age_at(self, hazard: FloatArray, point: Point) -> FloatArray:
        return self._log_ages(self.probability_scale(hazard, point), point)

    def probability_scale(self, hazard: FloatArray, point: Point) -> FloatArray:
        return self.law.inverse(hazard, self.shape(point))

    def log_mean(self, point: Point) -> FloatArray:
        return self._log_ages(0, point) + self.log_mean_over_scale(self.shape(point))

    def draw(self, rng: np.random.Generator, size: tuple[int, ...], point: Point) -> FloatArray:
        return self._log_ages(self.law.draw(rng, size, float(self.shape(point))), point)

    def parameters(self, point: Point, log_pivot: float) -> dict[str, FloatArray]:
        return self.reported(np.exp(log_pivot + self._log_ages(0, point)), self.shape(point))

    def starting_points(self, data: Standardised) -> FloatArray:
        """Its cumulative hazard at the pivot is that of a Weibull with the data's spread."""
        shape = floats(self.start(data.spread))
        hazard = data.hazard_at_pivot(1 if self.shape_is == "absent" else WEIBULL_SPREAD / data.spread)
        return floats([self.law.inverse(floats(hazard), shape), shape])[None, : self.size]

    def moved(self, points: FloatArray, steps: FloatArray) -> FloatArray:
        """A step in the shape is relative to it. A power moves in a straight line, along which the likelihood is
        concave, and a shape of the law by its logarithm."""
        moved = points + steps
        if self.shape_is != "absent":
            moved[:, -1] = points[:, -1] * (1 + steps[:, -1] if self.shape_is == "power" else np.exp(steps[:, -1]))
        return moved

    def overreach(self, points: FloatArray, steps: FloatArray) -> FloatArray:
        """No step more than halves or triples a power, which keeps it positive, nor moves the level by much more than
        its own size. These bounds change only the way to the maximum."""
        overreach = np.abs(steps).max(axis=1) / (4 + np.abs(points[:, 0]))
        if self.shape_is == "absent":
            return floats(overreach)
        return floats(np.maximum(overreach, np.maximum(-2 * steps[:, -1], steps[:, -1] / 2)))

    def straightened(self, points: FloatArray) -> FloatArray:
        """The logs of the cumulative hazard at the pivot, and of the shape."""
        return floats(np.log(np.c_[self.cumulative_hazard(0.0, tuple(points.T)), points[:, 1:]]))

    def from_straightened(self, coordinates: FloatArray) -> FloatArray:
        values = np.exp(coordinates)
        return floats(np.c_[self.law.inverse(values[:, 0], self.shape(tuple(values.T))), values[:, 1:]])

    def reduced(self, likelihood: Likelihood) -> Likelihood:
        def fewer(terms: Terms) -> Terms:
            plain = terms.kind == "exact" and terms.weights is None and terms.design is None
            if self.law.sufficient is None or not plain:
                return terms
            ages = self.law.sufficient(terms.ages)
            return Terms("exact", ages, None, np.full((1, ages.shape[1]), terms.ages.shape[1] / ages.shape[1]))

        return replace(likelihood, terms=tuple(map(fewer, likelihood.terms)))

    def _at_an_age(self, terms: Terms, w: FloatArray, v: FloatArray, shape: FloatArray) -> _TermDerivatives:
        """Of log g(w) for an exact life, or of log S(w) for one still running, whose derivative is −g/S."""
        log, first, second = self.law.log_density(w, shape)
        if terms.kind == "running":
            log_survival = -self.law.cumulative_hazard(w, shape)
            minus_hazard = -np.exp(log - log_survival)
            log, first, second = log_survival, minus_hazard, minus_hazard * (first - minus_hazard)
        if self.shape_is != "power":
            return _TermDerivatives(log, first, second, None)
        mixed = second * v
        return _TermDerivatives(log, first, second, (first * v, mixed, mixed * v))

    def _in_an_interval(self, width: FloatArray, w: FloatArray, v: FloatArray, shape: FloatArray) -> _TermDerivatives:
        """Of log P, where P = S(w − width) − S(w). So ∂P/∂l = g(w) − g(w − width), and (log P)″ = P″/P − (P′/P)²."""
        started = width < np.inf
        width = np.where(started, width, 0)
        at_start = started * self.law.cumulative_hazard(w - width, shape)
        log = np.log(-np.expm1(at_start - self.law.cumulative_hazard(w, shape))) - at_start
        end, start = self.law.log_density(w, shape), self.law.log_density(w - width, shape)
        g_end, g_start = np.exp(end.value - log), started * np.exp(start.value - log)  # g/P
        slope_end, slope_start = np.where(g_end > 0, end.first * g_end, 0), start.first * g_start  # g′/P
        first = g_end - g_start
        second = slope_end - slope_start - first**2
        if self.shape_is != "power":
            return _TermDerivatives(log, first, second, None)
        u = v - width
        by_power, slope_end, slope_start = g_end * v - g_start * u, slope_end * v, slope_start * u
        mixed, twice = slope_end - slope_start - first * by_power, slope_end * v - slope_start * u - by_power**2
        return _TermDerivatives(log, first, second, (by_power, mixed, twice))

    def _term_derivatives(self, terms: Terms, theta: FloatArray, shape: FloatArray) -> _TermDerivatives:
        is_power = self.shape_is == "power"
        v = terms.ages * shape if is_power else terms.ages
        w = v + (theta if terms.design is None else theta @ terms.design.T)
        if terms.widths is None:
            return self._at_an_age(terms, w, v, shape)
        return self._in_an_interval(terms.widths * shape if is_power else terms.widths, w, v, shape)

    def _summed(self, likelihood: Likelihood, theta: FloatArray, shape: FloatArray) -> Derivatives:
        """The terms' derivatives added up, by the chain rule through x′θ. Only the lower triangle holds the shape's."""
        rows, p = theta.shape
        value, size = likelihood.constant, p + self.size - 1
        score, information = np.zeros((rows, size)), np.zeros((rows, size, size))
        for terms in likelihood.terms:
            weights = np.ones(terms.ages.shape[1]) if terms.weights is None else terms.weights
            weights = weights[0] if weights.shape[:-1] == (1,) else weights
            found, x = self._term_derivatives(terms, theta, shape), terms.design
            value = value + dot(found.log, weights)
            if x is None:
                score[:, 0] += dot(found.l, weights)
                information[:, 0, 0] -= dot(found.ll, weights)
            else:
                products = (x[:, :, None] * x[:, None, :]).reshape(-1, p * p)
                score[:, :p] += terms.weighted(found.l) @ x
                information[:, :p, :p] -= (terms.weighted(found.ll) @ products).reshape(rows, p, p)
            if found.by_power:
                first, mixed, second = found.by_power
                score[:, p] += dot(first, weights)
                information[:, p, :p] -= dot(mixed, weights)[:, None] if x is None else terms.weighted(mixed) @ x
                information[:, p, p] -= dot(second, weights)
        return Derivatives(value, score, information)

    def derivatives(self, likelihood: Likelihood, points: FloatArray) -> Derivatives:
        if self.shape_is == "absent":
            return self._summed(likelihood, points, floats(1))
        theta, shape = points[:, :-1], points[:, -1:]
        value, score, information = self._summed(likelihood, theta, shape)
        if self.shape_is == "power":  # each exact life's density has the factor dw/d(log t), which is the power
            value = value + likelihood.exact * np.log(shape[:, 0])
            score[:, -1] += likelihood.exact
            information[:, -1, -1] += likelihood.exact
        else:
            step = _SHAPE_DIFFERENCE
            up, down = (self._summed(likelihood, theta, shape * np.exp(change)) for change in (step, -step))
            score[:, -1] = (up.log_likelihood - down.log_likelihood) / (2 * step)
            information[:, -1, :-1] = (down.score - up.score)[:, :-1] / (2 * step)
            information[:, -1, -1] = (2 * value - up.log_likelihood - down.log_likelihood) / step**2
        information[:, :-1, -1] = information[:, -1, :-1]
        return Derivatives(value, score, information)
