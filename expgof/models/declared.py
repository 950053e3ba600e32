"""A lifetime model declared by its textbook formulas, with any number of parameters. All else is found numerically."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit, logit, logsumexp

from expgof.core.arrays import FloatArray, floats
from expgof.models.model import LifetimeModel, Point
from expgof.models.standardised import Standardised

Formula = Callable[..., Any]


class Domain(NamedTuple):
    """The values that a parameter can take, and how they map onto the whole line."""

    to_line: Formula
    from_line: Formula
    is_age: bool = False
    """It is measured in the unit of time, as a scale or a mean is."""


POSITIVE = Domain(np.log, np.exp)
AGE = Domain(np.log, np.exp, is_age=True)
SHARE = Domain(logit, expit)
REAL = Domain(np.positive, np.positive)

_FARTHEST_LOG_AGE = 700.0  # the largest float is about exp(709)
_HALVINGS = 60  # which narrow that range to 1e-15
_MEAN_LOG_HAZARDS = np.linspace(-20, 6, 261)
"""Where the mean's integrand is taken. It is smooth and dies away at both ends, so the trapezoidal rule converges
exponentially, and steps of 0.1 give about eight digits."""


@dataclass(frozen=True, eq=False)
class Declared(LifetimeModel):
    """Each formula takes the age t and then the parameters, in their order, as arrays that broadcast.

    The formulas see every age divided by a typical age at failure. So a start can take an ``AGE`` to be near 1, and
    that parameter is multiplied back when it is reported.

    Attributes
    ----------
    domains
        Each parameter's name, and one of ``POSITIVE``, ``AGE``, ``SHARE`` and ``REAL``.
    H, log_f
        The cumulative hazard −log S(t), and the log of the density.
    start
        From the standard deviation of the log lives, one or more starting points.
    sampler
        Optional: lives from ``(rng, size, *parameters)``. Without it, H is inverted numerically, which is slower.
    mean
        Optional, unless the mean can be infinite. Without it, the mean is integrated numerically.
    """

    domains: Mapping[str, Domain]
    H: Formula
    log_f: Formula
    start: Callable[[float], Sequence[Sequence[float]]]
    sampler: Formula | None = None
    mean: Formula | None = None

    @property
    def size(self) -> int:
        return len(self.domains)

    def is_signed(self, parameter: str) -> bool:
        return self.domains[parameter] is REAL

    def _values(self, point: Point) -> list[FloatArray]:
        return [domain.from_line(value) for domain, value in zip(self.domains.values(), point, strict=True)]

    def cumulative_hazard(self, log_ages: Any, point: Point) -> FloatArray:
        return floats(self.H(np.exp(log_ages), *self._values(point)))

    def log_density(self, log_ages: FloatArray, point: Point) -> FloatArray:
        return floats(self.log_f(np.exp(log_ages), *self._values(point)) + log_ages)

    def log_age_at(self, hazard: FloatArray, point: Point) -> FloatArray:
        """By bisection. Infinite where the hazard never gets so far, as when some units never fail."""
        high = np.full(np.broadcast(hazard, *point).shape, _FARTHEST_LOG_AGE)
        low = -high
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            short = self.cumulative_hazard(middle, point) < hazard
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return floats(np.where(high == _FARTHEST_LOG_AGE, np.inf, np.where(hazard > 0, high, -np.inf)))

    def log_mean(self, point: Point) -> FloatArray:
        """H(life) is standard exponential, so the mean is ∫ H⁻¹(h) e^(−h) dh. It is taken over log h."""
        if self.mean is not None:
            return floats(np.log(self.mean(*self._values(point))))
        hazards = np.exp(_MEAN_LOG_HAZARDS)
        log_ages = self.log_age_at(hazards, tuple(floats(value)[..., None] for value in point))
        step = _MEAN_LOG_HAZARDS[1] - _MEAN_LOG_HAZARDS[0]
        return floats(logsumexp(log_ages - hazards + _MEAN_LOG_HAZARDS, axis=-1) + np.log(step))

    def draw(self, rng: np.random.Generator, size: tuple[int, ...], point: Point) -> FloatArray:
        if self.sampler is None:
            return self.log_age_at(rng.standard_exponential(size), point)
        return floats(np.log(self.sampler(rng, size, *self._values(point))))

    def parameters(self, point: Point, log_pivot: float) -> dict[str, FloatArray]:
        named = zip(self.domains.items(), self._values(point), strict=True)
        return {name: value * np.exp(log_pivot) if domain.is_age else value for (name, domain), value in named}

    def starting_points(self, data: Standardised) -> FloatArray:
        starts = floats(self.start(data.spread)).T
        return np.column_stack([domain.to_line(row) for domain, row in zip(self.domains.values(), starts, strict=True)])
