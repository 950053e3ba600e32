"""The distributions that a power study draws from: built in, from SciPy, or the user's own function."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.errors import DataError, unknown_name
from expgof.studies.families import FAMILIES, Family

Shape = tuple[int, int]
_LEAST_SURVIVING = 1e-3


@dataclass(frozen=True)
class Alternative(ABC):
    label: str

    @property
    def key(self) -> str:
        """What seeds its samples: the same however its name was spelt."""
        return self.label

    @property
    def title(self) -> str:
        return self.label

    @property
    def is_exponential(self) -> bool:
        """Whether it is known to be."""
        return False

    @abstractmethod
    def _draw(self, rng: np.random.Generator, shape: Shape) -> Any: ...

    def _draw_beyond(self, rng: np.random.Generator, shape: Shape, threshold: float) -> FloatArray:
        kept: list[FloatArray] = []
        drawn = 0
        while (found := sum(map(len, kept))) < math.prod(shape):
            if drawn > 20 / _LEAST_SURVIVING and found < drawn * _LEAST_SURVIVING:
                raise self._out_of_reach(threshold)
            values = self._checked(self._draw(rng, shape), shape)
            kept.append(values[values > threshold])
            drawn += values.size
        return np.concatenate(kept)[: math.prod(shape)].reshape(shape)

    def _out_of_reach(self, threshold: float) -> DataError:
        return DataError.of("threshold_out_of_reach", "threshold", title=self.title, threshold=threshold)

    def _checked(self, values: Any, shape: Shape) -> FloatArray:
        try:
            array = floats(values)
        except (TypeError, ValueError):
            raise DataError.of("sampler_not_numbers", title=self.title) from None
        if array.shape != shape:
            raise DataError.of("sampler_wrong_shape", title=self.title, asked=shape, given=array.shape)
        if not np.isfinite(array).all():
            raise DataError.of("draws_not_finite", title=self.title)
        if array.min() < 0:
            raise DataError.of("draws_negative", title=self.title)
        return array

    def sample(self, rng: np.random.Generator, shape: Shape, threshold: float | None = None) -> FloatArray:
        """Lifetimes; with a threshold, the residual lives of those that exceed it."""
        with np.errstate(all="ignore"):
            if threshold is None:
                return self._checked(self._draw(rng, shape), shape)
            return self._checked(np.maximum(self._draw_beyond(rng, shape, threshold) - threshold, 0), shape)


@dataclass(frozen=True)
class BuiltIn(Alternative):
    name: str
    values: tuple[float, ...]

    @property
    def family(self) -> Family:
        return FAMILIES[self.name]

    @property
    def key(self) -> str:
        return f"{self.name}{self.values}"

    @property
    def title(self) -> str:
        return self.family.titled(*self.values)

    def cumulative_hazard(self, x: Any) -> FloatArray:
        with np.errstate(all="ignore"):
            return floats(self.family.cumulative(floats(x), *self.values))

    def cdf(self, x: Any) -> FloatArray:
        return -np.expm1(-self.cumulative_hazard(x))

    def hazard(self, x: Any) -> FloatArray:
        """NaN where nothing survives."""
        with np.errstate(all="ignore"):
            return floats(
                np.where(self.cumulative_hazard(x) < 700, self.family.hazard(floats(x), *self.values), np.nan)
            )

    def density(self, x: Any) -> FloatArray:
        cumulative = self.cumulative_hazard(x)
        return floats(np.where(cumulative < 700, self.hazard(x) * np.exp(-cumulative), 0))

    def age_at(self, cumulative: FloatArray) -> FloatArray:
        """The inverse of the cumulative hazard."""
        if self.family.inverse is not None:
            with np.errstate(all="ignore"):
                return floats(self.family.inverse(cumulative, *self.values))
        logs = np.linspace(-60, 30, 9001)
        known = self.cumulative_hazard(np.exp(logs))
        usable = (known > 0) & np.isfinite(known)
        x = np.exp(np.interp(np.log(cumulative), np.log(known[usable]), logs[usable]))
        return floats(x - (self.cumulative_hazard(x) - cumulative) / self.hazard(x))

    @property
    def is_exponential(self) -> bool:
        return self.hazard_shape == "constant"

    @property
    def hazard_shape(self) -> str:
        """From the hazard itself: "constant", "increasing", "decreasing", "hump", "bathtub" or "irregular"."""
        ages = self.age_at(np.geomspace(1e-7, 18, 600))
        hazard = self.hazard(np.r_[ages[0] / 2, ages])
        hazard = hazard[np.isfinite(hazard)]
        change = np.diff(hazard)
        signs = np.sign(change[np.abs(change) > 1e-7 * hazard[1:]])
        runs = tuple(signs[np.diff(signs, prepend=0) != 0])
        names = {(): "constant", (1,): "increasing", (-1,): "decreasing", (1, -1): "hump", (-1, 1): "bathtub"}
        return names.get(runs, "irregular")

    def _draw(self, rng: np.random.Generator, shape: Shape) -> Any:
        draw = self.family.draw
        return draw(rng, shape, *self.values) if draw else self.age_at(rng.standard_exponential(shape))

    def _draw_beyond(self, rng: np.random.Generator, shape: Shape, threshold: float) -> FloatArray:
        used = float(self.cumulative_hazard(threshold))
        if not used < 600:
            raise self._out_of_reach(threshold)
        if self.family.draw and used < 3:
            return super()._draw_beyond(rng, shape, threshold)
        return self.age_at(used + rng.standard_exponential(shape))


@dataclass(frozen=True)
class Frozen(Alternative):
    distribution: Any

    def _draw(self, rng: np.random.Generator, shape: Shape) -> Any:
        return self.distribution.rvs(size=shape, random_state=rng)


@dataclass(frozen=True)
class Sampler(Alternative):
    function: Callable[[np.random.Generator, Shape], Any]

    def _draw(self, rng: np.random.Generator, shape: Shape) -> Any:
        try:
            return self.function(rng, shape)
        except TypeError as error:
            raise DataError.of("sampler_wrong_arguments", title=self.title, reason=str(error)) from error


def spelling(name: str) -> str:
    symbols = FAMILIES[name].symbols
    return f"{name}:{','.join(symbols)}" if symbols else name


def built_in(text: str) -> BuiltIn:
    """For instance "weibull:1.5", "beta:1,2" or "half_normal"."""
    name, colon, arguments = (part.strip() for part in text.lower().partition(":"))
    if name not in FAMILIES:
        raise unknown_name("alternative", name, FAMILIES)
    family = FAMILIES[name]
    try:
        values = tuple(float(value) for value in arguments.split(",")) if colon else ()
    except ValueError:
        values = (math.nan,)
    if len(values) != len(family.symbols) or not all(map(math.isfinite, values)):
        raise DataError.of("misspelt_alternative", given=text, spelling=spelling(name), symbols=family.symbols)
    if not family.allows(*values):
        raise DataError.of(
            "bad_alternative_parameter",
            family=family.title,
            symbols=family.symbols,
            range=family.range,
            given=arguments,
        )
    return BuiltIn(text, name, values)


def _parse(given: Any) -> Alternative:
    if isinstance(given, Alternative):
        return given
    if isinstance(given, str):
        return built_in(given)
    if hasattr(given, "rvs"):
        if getattr(given, "numargs", 0):
            raise DataError.of("unfrozen_distribution", name=given.name)
        keywords = (f"{key}={value}" for key, value in getattr(given, "kwds", {}).items())
        arguments = ", ".join([*map(str, getattr(given, "args", ())), *keywords])
        return Frozen(f"{getattr(getattr(given, 'dist', given), 'name', 'distribution')}({arguments})", given)
    if callable(given):
        return Sampler(getattr(given, "__name__", "sampler"), given)
    raise DataError.of("not_an_alternative", given=given)


def parse_alternatives(given: Any) -> list[Alternative]:
    """One, several, or a mapping from labels to them."""
    if isinstance(given, Mapping):
        return [replace(_parse(item), label=str(label)) for label, item in given.items()]
    found: dict[str, Alternative] = {}
    for item in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
        alternative = _parse(item)
        if alternative.label in found and not isinstance(alternative, BuiltIn):
            alternative = replace(alternative, label=f"{alternative.label} #{len(found) + 1}")
        found[alternative.label] = alternative
    return list(found.values())
