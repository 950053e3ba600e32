"""A model that extends the exponential, and holds it on the edge of its parameters.

The maximum of such a likelihood often lies on an edge: a share of 0 or 1, two equal means, a scale that is infinite.
That is an answer and no failure. So coordinates stop at ±``EDGE``, which stands for infinity, and every formula has to
keep its digits all the way there.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, Literal, NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.models.declared import Declared, Formula
from expgof.models.likelihood import Likelihood, Terms
from expgof.models.model import Derivatives, LifetimeModel, Point

EDGE = 60.0
_BEYOND_ALL = 40.0
"""The log of a number that is reported as infinite. It is short of ``EDGE``, as a parameter may be a product."""
_DIFFERENCE = 1e-3
"""The step of a numerical derivative. Near an edge the curvature is tiny, and a shorter step would lose it in
rounding. This one moves a maximum by about 1e-7."""
_FEWEST_DIGITS = 1e-10
"""Two cumulative hazards that differ by less than this share have a difference that is mostly rounding. As a divisor,
under truncation, it would make peaks that are not there."""
_VALUES_AT_ONCE = 30_000
"""So that the arrays stay in the processor's cache."""


class Hints(NamedTuple):
    """What starting points are made from. Ages are in pivots, and the arrays have one value a sample."""

    mean: FloatArray
    """Of the exponential that fits best."""
    shortest: FloatArray
    """The time from ``entry`` to the first failure."""
    entry: float
    """The first age at which any unit was watched."""
    failures: int
    failed_share: float
    spread: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Extension(Declared):
    """``domains`` are those of working parameters, chosen so that an edge is reached by moving one of them.

    Attributes
    ----------
    start
        From ``Hints``, groups of starting points: one group for each peak that the likelihood may have.
    reported, ages
        The textbook's parameters from the working ones, and which of them are in the unit of time.
    as_exponential
        The working parameters that give the exponential with this mean.
    inverse
        Optional: the age at which H reaches a value.
    parts
        For a mixture: the log odds of its first part, and each part's cumulative hazard.
    needs
        What the data must have. With "cutoff", each formula takes ``cutoff`` as its last argument.
    """

    start: Formula
    reported: Callable[..., Mapping[str, Any]]
    ages: tuple[str, ...]
    as_exponential: Formula
    inverse: Formula | None = None
    parts: Formula | None = None
    needs: Literal["censoring", "cutoff"] | None = None
    cutoff: float = np.inf
    """In pivots. It is set when the model is fitted."""

    def is_signed(self, parameter: str) -> bool:
        return False

    def _values(self, point: Point) -> list[FloatArray]:
        return [*super()._values(point), *([floats(self.cutoff)] if self.needs == "cutoff" else [])]

    def point_of(self, values: Any) -> FloatArray:
        """From working parameters, with the coordinates along the last axis."""
        lines = (domain.to_line(value) for domain, value in zip(self.domains.values(), values, strict=True))
        return floats(np.stack(np.broadcast_arrays(*lines), axis=-1).clip(-EDGE, EDGE))

    def log_age_at(self, hazard: FloatArray, point: Point) -> FloatArray:
        if self.inverse is not None:
            return floats(np.log(self.inverse(hazard, *self._values(point))))
        found = super().log_age_at(hazard, point)
        return floats(np.where(found > _BEYOND_ALL, np.inf, found))

    def log_mean(self, point: Point) -> FloatArray:
        found = super().log_mean(point)
        return floats(np.where(found > _BEYOND_ALL, np.inf, found))

    def parameters(self, point: Point, log_pivot: float) -> dict[str, FloatArray]:
        found, most = {}, np.exp(_BEYOND_ALL)
        for name, value in self.reported(*self._values(point)).items():
            vanishes = (value < 1 / most) & (name != "shape")  # a steep Gompertz has such a shape, and means it
            value = np.where(value > most, np.inf, np.where(vanishes, 0, value))
            found[name] = floats(value * np.exp(log_pivot) if name in self.ages else value)
        return found

    def parts_at(self, ages: FloatArray, point: Point) -> list[FloatArray]:
        """A mixture's log odds and its parts' cumulative hazards, at ages in pivots."""
        assert self.parts is not None
        return [floats(value) for value in self.parts(ages, *self._values(point))]

    def failed_in_parts(self, log_ages: FloatArray, point: Point) -> list[FloatArray]:
        """Each part's contribution to the share that has failed. There are none unless the model is a mixture."""
        if self.parts is None:
            return []
        log_odds, *hazards = self.parts_at(np.exp(log_ages), point)
        return [-np.expm1(-h) / (1 + np.exp(sign * log_odds)) for sign, h in zip((-1, 1), hazards, strict=True)]

    def _log_terms(self, terms: Terms, point: Point) -> FloatArray:
        if terms.widths is None:
            return super()._log_terms(terms, point)
        start, end = (self.cumulative_hazard(ages, point) for ages in (terms.ages - terms.widths, terms.ages))
        return floats(np.where(end > start * (1 + _FEWEST_DIGITS), np.log(-np.expm1(start - end)) - start, np.nan))

    def log_likelihoods(self, likelihood: Likelihood, points: FloatArray) -> FloatArray:
        """At several points for each sample: ``points`` is tries × samples × coordinates. −∞ where there is none."""
        values = np.zeros(points.shape[:2]) + likelihood.constant
        for terms in likelihood.terms:
            at_once = max(1, _VALUES_AT_ONCE // (points.shape[1] * terms.ages.shape[1]))
            for first in range(0, len(points), at_once):
                some = slice(first, first + at_once)
                logs = self._log_terms(terms, tuple(np.moveaxis(points[some], -1, 0)[..., None]))
                if terms.weights is not None:
                    logs = np.where(terms.weights == 0, 0, logs * terms.weights)
                values[some] += logs.sum(axis=-1)
        return floats(np.where(np.isfinite(values), values, -np.inf))

    def log_likelihood(self, likelihood: Likelihood, points: FloatArray) -> FloatArray:
        return floats(self.log_likelihoods(likelihood, points[None])[0])

    def derivatives(self, likelihood: Likelihood, points: FloatArray) -> Derivatives:
        """Central differences, all in one pass."""
        size, axes = self.size, np.eye(self.size)
        pairs = list(combinations(range(size), 2))
        steps = _DIFFERENCE * np.vstack([axes, *(axes[i] + axes[j] for i, j in pairs)])
        values = self.log_likelihoods(likelihood, points + np.vstack([np.zeros(size), steps, -steps])[:, None])
        value, (up, down) = values[0], np.split(values[1:], 2)
        bends = (2 * value - up - down) / _DIFFERENCE**2
        information = bends[:size].T[:, :, None] * axes
        for bend, (i, j) in zip(bends[size:], pairs, strict=True):
            information[:, i, j] = information[:, j, i] = (bend - bends[i] - bends[j]) / 2
        return Derivatives(value, (up - down)[:size].T / (2 * _DIFFERENCE), information)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.name, self.cutoff)


def _unpickled(name: str, cutoff: float) -> LifetimeModel:
    from expgof.models.catalogue import model_named

    model = model_named(name)
    return replace(model, cutoff=cutoff) if isinstance(model, Extension) and cutoff < np.inf else model
