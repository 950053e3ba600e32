"""A lifetime model fitted by maximum likelihood to observations of any kind."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.models.catalogue import WEIBULL
from expgof.models.intervals import LikelihoodRegion, Quantity, Region, critical_root, weibull_shape_interval
from expgof.models.model import Distribution, LifetimeModel
from expgof.models.newton import maximise
from expgof.models.standardised import Standardised

_SAME_HEIGHT = 1e-4
"""In log-likelihood. A start that ran off to a boundary must beat the best maximum by more, to overrule it."""


@dataclass(frozen=True, eq=False)
class Fit:
    distribution: Distribution
    log_likelihood: float
    covariance: FloatArray
    """Of the model's coordinates. For the usual models: the level and, if there is one, the log of the shape."""
    data: Standardised = field(repr=False)
    _regions: dict[float, Region] = field(default_factory=dict, repr=False)

    @property
    def model(self) -> LifetimeModel:
        return self.distribution.model

    @property
    def parameters(self) -> dict[str, float]:
        return {name: float(value) for name, value in self.distribution.parameters().items()}

    @property
    def aic(self) -> float:
        """Akaike's information criterion, 2k − 2ℓ."""
        return 2 * self.model.size - 2 * self.log_likelihood

    def cumulative_hazard(self, t: Any) -> FloatArray:
        return self.distribution.cumulative_hazard(t)

    def quantile(self, p: Any) -> FloatArray:
        return self.distribution.quantile(p)

    @np.errstate(invalid="ignore")
    def hazard_gradient(self, ages: FloatArray) -> FloatArray:
        """∂H/∂θ by central differences: one row an age, and one column a coordinate. 0 at an infinite age."""
        model, point = self.model, floats([self.distribution.point])

        def after(step: FloatArray) -> FloatArray:
            moved = tuple(model.moved(point, step[None])[0])
            return Distribution(model, self.distribution.log_pivot, moved).cumulative_hazard(ages)

        differences = [(after(step) - after(-step)) / 2e-5 for step in 1e-5 * np.eye(model.size)]
        return np.nan_to_num(np.column_stack(differences), posinf=0, neginf=0)

    def interval(self, name: str, alpha: float = 0.05) -> tuple[float, float]:
        """For one of ``parameters``."""
        events = self.data.events
        if self.model is WEIBULL and name == "shape" and events >= MIN_VALUES and self.data.exact:
            return weibull_shape_interval(self.parameters[name], float(self.covariance[1, 1]), events, alpha)
        return self.bounds(lambda member: member.parameters()[name], alpha, self.model.is_signed(name))

    def bounds(self, quantity: Quantity, alpha: float, signed: bool = False) -> tuple[float, float]:
        """The confidence interval of any function of the distribution. It is positive unless ``signed``."""
        if alpha not in self._regions:
            self._regions[alpha] = self._region(alpha)
        return self._regions[alpha].extremes(quantity, float(quantity(self.distribution)), signed)

    def _region(self, alpha: float) -> Region:
        z = critical_root(alpha, self.model.size, self.data.events)
        return LikelihoodRegion(self.distribution, self.covariance, self.data.likelihood, z)


@np.errstate(all="ignore")
def maximum_likelihood(data: Standardised, model: LifetimeModel, truncated: bool) -> Fit:
    """Raises ``DataError`` where there is no finite estimate. ``truncated`` only tells the error its likely cause."""
    found = maximise(data.likelihood, model, model.starting_points(data))
    best = int(np.argmax(found.log_likelihood + _SAME_HEIGHT * found.converged))
    distribution = Distribution(model, data.log_pivot, tuple(found.points[best]))
    finite = all(
        math.isfinite(value) and (value > 0 or model.is_signed(name))
        for name, value in distribution.parameters().items()
    )
    if not (found.converged[best] and finite):
        raise DataError.of("no_finite_estimate", model=model.title, truncated=truncated)
    log_likelihood = data.log_likelihood_in_unit(found.log_likelihood[best])
    return Fit(distribution, log_likelihood, floats(np.linalg.inv(found.information[best])), data)
