"""What fitting, testing and quoting need of a lifetime model, and one member of its family.

A model works on log ages, log(t / pivot), and on *coordinates*: its parameters, transformed so that Newton's method
can move them freely. Formulas take a ``Point``, with one array for each coordinate, which broadcasts against the ages.
The optimiser holds ``points``, a matrix with one row a sample and one column a coordinate.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats, total
from expgof.models.likelihood import Likelihood, Terms
from expgof.models.standardised import Standardised

Point = tuple[FloatArray, ...]

_DIFFERENCE = 1e-4
"""The step of a numerical derivative. A second difference is most accurate near the fourth root of a float's
precision, where the errors of truncation and of rounding balance."""
_LONGEST_STEP = 2.0
"""Far from the maximum, Newton's step can be wild. This lets a parameter change by a factor of about 7 at a time."""


class Derivatives(NamedTuple):
    """One row a sample."""

    log_likelihood: FloatArray
    score: FloatArray
    """The first derivatives."""
    information: FloatArray
    """Minus the second derivatives."""


def columns(points: FloatArray) -> Point:
    """Each coordinate as a column, which broadcasts against a matrix of ages with one row a sample."""
    return tuple(points.T[..., None])


@dataclass(frozen=True, eq=False)
class LifetimeModel(ABC):
    """A family of lifetime distributions. ``Declared`` and ``LogLocationScale`` are the two ways to write one."""

    name: str
    title: str

    @property
    @abstractmethod
    def size(self) -> int:
        """How many parameters there are."""

    @abstractmethod
    def cumulative_hazard(self, log_ages: Any, point: Point) -> FloatArray: ...

    @abstractmethod
    def log_density(self, log_ages: FloatArray, point: Point) -> FloatArray:
        """Of the log of the life."""

    @abstractmethod
    def log_age_at(self, hazard: FloatArray, point: Point) -> FloatArray:
        """Where the cumulative hazard reaches these values."""

    @abstractmethod
    def log_mean(self, point: Point) -> FloatArray:
        """log(mean life / pivot)."""

    @abstractmethod
    def draw(self, rng: np.random.Generator, size: tuple[int, ...], point: Point) -> FloatArray:
        """Random log lives."""

    @abstractmethod
    def parameters(self, point: Point, log_pivot: float) -> dict[str, FloatArray]:
        """As they are reported, in the data's own unit."""

    @abstractmethod
    def starting_points(self, data: Standardised) -> FloatArray:
        """One a row. The fit is the highest maximum that any of them leads to."""

    def is_signed(self, parameter: str) -> bool:
        """Whether a parameter can be negative."""
        return False

    def probability_scale(self, hazard: FloatArray, point: Point) -> FloatArray:
        """The vertical scale of the model's probability plot, on which it is a straight line against log age."""
        return self.log_age_at(hazard, point)

    def _log_terms(self, terms: Terms, point: Point) -> FloatArray:
        if terms.kind == "exact":
            return self.log_density(terms.ages, point)
        at_end = self.cumulative_hazard(terms.ages, point)
        if terms.widths is None:
            return -at_end
        started = terms.widths < np.inf
        at_start = started * self.cumulative_hazard(terms.ages - np.where(started, terms.widths, 0), point)
        return floats(np.log(-np.expm1(at_start - at_end)) - at_start)  # log[S(start) − S(end)]

    def log_likelihood(self, likelihood: Likelihood, points: FloatArray) -> FloatArray:
        point = columns(points)
        sums = (total(terms.weighted(self._log_terms(terms, point))) for terms in likelihood.terms)
        return floats(sum(sums, likelihood.constant))

    def derivatives(self, likelihood: Likelihood, points: FloatArray) -> Derivatives:
        """In the steps that ``moved`` takes. These are central differences; a model may know them exactly."""

        def either_way(step: FloatArray) -> tuple[FloatArray, FloatArray]:
            return self.log_likelihood(likelihood, points + step), self.log_likelihood(likelihood, points - step)

        value, steps = self.log_likelihood(likelihood, points), _DIFFERENCE * np.eye(self.size)
        score, information = np.empty(points.shape), np.empty((*points.shape, self.size))
        for i, step in enumerate(steps):
            up, down = either_way(step)
            score[:, i] = (up - down) / (2 * _DIFFERENCE)
            information[:, i, i] = (2 * value - up - down) / _DIFFERENCE**2
        for i, j in combinations(range(self.size), 2):
            up, down = either_way(steps[i] + steps[j])
            diagonal = (2 * value - up - down) / _DIFFERENCE**2  # Iᵢᵢ + 2Iᵢⱼ + Iⱼⱼ
            information[:, i, j] = information[:, j, i] = (diagonal - information[:, i, i] - information[:, j, j]) / 2
        return Derivatives(value, score, information)

    def moved(self, points: FloatArray, steps: FloatArray) -> FloatArray:
        return points + steps

    def overreach(self, points: FloatArray, steps: FloatArray) -> FloatArray:
        """How many times longer each step is than can be trusted."""
        return floats(np.abs(steps).max(axis=1) / _LONGEST_STEP)

    def straightened(self, points: FloatArray) -> FloatArray:
        """Other coordinates, in which the log-likelihood is nearer a quadratic. Confidence regions are traced there."""
        return points

    def from_straightened(self, coordinates: FloatArray) -> FloatArray:
        return coordinates

    def reduced(self, likelihood: Likelihood) -> Likelihood:
        """The same likelihood in fewer terms, for a model with sufficient statistics."""
        return likelihood

    def __reduce__(self) -> tuple[Callable[[object], "LifetimeModel"], tuple[str]]:
        """A declaration holds lambdas, so a result is pickled with its model's name."""
        from expgof.models.catalogue import model_named

        return model_named, (self.name,)


@dataclass(frozen=True)
class Distribution:
    """One member of a model's family, in the data's own unit. Where the point holds arrays, many members."""

    model: LifetimeModel
    log_pivot: float
    point: Point

    @np.errstate(all="ignore")
    def cumulative_hazard(self, t: Any) -> FloatArray:
        return self.model.cumulative_hazard(np.log(floats(t)) - self.log_pivot, self.point)

    @np.errstate(all="ignore")
    def quantile(self, p: Any) -> FloatArray:
        return floats(np.exp(self.log_pivot + self.model.log_age_at(-np.log1p(-floats(p)), self.point)))

    @np.errstate(all="ignore")
    def mean(self) -> FloatArray:
        return floats(np.exp(self.log_pivot + self.model.log_mean(self.point)))

    @np.errstate(all="ignore")
    def parameters(self) -> dict[str, FloatArray]:
        return self.model.parameters(self.point, self.log_pivot)
