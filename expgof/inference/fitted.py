"""One fitted model, and the numbers that can be quoted from it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.core.checks import is_number
from expgof.core.display import Displayed
from expgof.core.errors import DataError
from expgof.core.notes import Note, warnings_among
from expgof.inference.results import Result, strict
from expgof.inference.sample import Sample
from expgof.models.exponential import fit_exponential
from expgof.models.families import Family
from expgof.models.likelihood import Curves, Fit, fit
from expgof.observations.lifetimes import Observations


def check_share(p: Any) -> float:
    if not is_number(p) or not 0 < p < 1:
        raise DataError.of("bad_quantile", "quantiles", given=p.item() if isinstance(p, np.generic) else p)
    return float(p)


def check_age(t: Any) -> float:
    if not is_number(t) or t < 0:
        raise DataError.of("bad_survival_age", "ages", given=t.item() if isinstance(t, np.generic) else t)
    return float(t)


def sift(given: Any, check: Callable[[Any], Any]) -> tuple[tuple[Any, ...], dict[str, Note]]:
    """One value or several: those that pass, and why each of the rest does not. Raises if none passes."""
    several = isinstance(given, Iterable) and not isinstance(given, str | Real) and getattr(given, "ndim", 1) > 0
    good, reasons = [], {}
    for value in given if several else [] if given is None else [given]:
        try:
            good.append(check(value))
        except DataError as error:
            reasons[str(value).lower()] = error.note
    if reasons and not good:
        raise DataError(next(iter(reasons.values())))
    return tuple(dict.fromkeys(good)), reasons


@dataclass(frozen=True, repr=False)
class Estimate(Displayed):
    """A number with its confidence interval.

    Attributes
    ----------
    value, low, high : float
        An end that the data do not bound is 0 or infinite.
    extrapolated : bool
        It concerns an age beyond those observed, so it rests on the model alone.
    """

    value: float
    low: float
    high: float
    extrapolated: bool = False

    def to_dict(self) -> dict[str, Any]:
        return dict(strict(vars(self)))


@dataclass(frozen=True)
class Quantity:
    """The mean, the age by which a share has failed, or the chance of surviving to an age."""

    kind: str
    at: float | None = None

    @property
    def key(self) -> str:
        """As a column's name: mean, b10, median, survival_500."""
        if self.at is None or self == Quantity("quantile", 0.5):
            return "mean" if self.at is None else "median"
        name = f"b{100 * self.at:.10g}" if self.kind == "quantile" else f"survival_{self.at:.15g}"
        return name.replace(".", "_").replace("+", "").replace("-", "m")


HEADLINE = Quantity("mean"), Quantity("quantile", 0.1), Quantity("quantile", 0.5)


@dataclass(frozen=True, eq=False, repr=False)
class ModelFit(Displayed):
    """A lifetime model, fitted by maximum likelihood and tested.

    Attributes
    ----------
    model : str
        Its lower-case name.
    parameters : dict
        ``mean`` for the exponential, ``median`` and ``sigma`` for the lognormal, ``shape`` and ``scale`` for the rest.
    intervals : dict
        Each parameter's (low, high), at confidence 1 − alpha.
    log_likelihood, aic : float
    verdict : Result or None
        The test of this model. None where the data cannot test it, and then ``untested`` says why.
    results, skipped : dict
        The further tests that were asked for, and the reasons why some could not run.
    mean : Estimate
    mean_lower_bound : float
        The mean is at least this, with confidence 1 − alpha.
    notes : tuple of Note
        They hold the warning ``extrapolated`` if a number that was asked for lies beyond the ages observed.
    """

    fit: Fit = field(repr=False)
    alpha: float
    watched: tuple[float, float]
    """The first and last ages under observation."""
    unit: str | None = None
    gaps: bool = False
    verdict: Result | None = None
    results: dict[str, Result] = field(default_factory=dict)
    skipped: dict[str, Note] = field(default_factory=dict)
    untested: Note | None = None
    quantities: tuple[Quantity, ...] = HEADLINE

    @property
    def model(self) -> str:
        return self.fit.family.name

    @property
    def title(self) -> str:
        return self.fit.family.title

    @property
    def parameters(self) -> dict[str, float]:
        return self.fit.parameters

    @property
    def intervals(self) -> dict[str, tuple[float, float]]:
        return {name: self.fit.interval(name, self.alpha) for name in self.parameters}

    @property
    def log_likelihood(self) -> float:
        return self.fit.log_likelihood

    @property
    def aic(self) -> float:
        return self.fit.aic

    @property
    def passes(self) -> bool:
        return self.verdict is not None and self.verdict.decision == "compatible"

    def _beyond(self, age: float) -> bool:
        return not self.watched[0] <= age <= self.watched[1]

    def _age(self, quantity: Callable[[Curves], FloatArray]) -> Estimate:
        value = float(quantity(self.fit.curves))
        return Estimate(value, *self.fit.bounds(quantity, self.alpha), self._beyond(value))

    @property
    def mean(self) -> Estimate:
        return self._age(Curves.mean)

    @property
    def mean_lower_bound(self) -> float:
        return self.fit.bounds(Curves.mean, min(2 * self.alpha, 1 - 1e-6))[0]

    def quantile(self, p: float) -> Estimate:
        """The age by which a share ``p`` has failed: 0.1 gives the B10 life, and 0.5 the median."""
        share = check_share(p)
        return self._age(lambda curves: curves.quantile(share))

    def survival(self, t: float) -> Estimate:
        """The chance of surviving to age ``t``."""
        age = check_age(t)
        low, high = self.fit.bounds(lambda curves: curves.cumulative_hazard(age), self.alpha)
        value = math.exp(-float(self.fit.cumulative_hazard(age)))
        return Estimate(value, math.exp(-high), math.exp(-low), age > 0 and self._beyond(age))

    def estimate(self, quantity: Quantity) -> Estimate:
        if quantity.at is None:
            return self.mean
        return self.quantile(quantity.at) if quantity.kind == "quantile" else self.survival(quantity.at)

    @cached_property
    def numbers(self) -> dict[Quantity, Estimate]:
        """Those that were asked for."""
        return {quantity: self.estimate(quantity) for quantity in self.quantities}

    @property
    def doubts(self) -> tuple[Note, ...]:
        """Warnings on the verdict."""
        return warnings_among(self.verdict.notes) if self.verdict else ()

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        beyond = [quantity for quantity, number in self.numbers.items() if number.extrapolated]
        return *self.doubts, *(
            [extrapolation(beyond, self.title, self.watched, self.unit, self.gaps)] if beyond else []
        )

    def to_dict(self) -> dict[str, Any]:
        names = [
            "model",
            "parameters",
            "intervals",
            "log_likelihood",
            "aic",
            "mean_lower_bound",
            "untested",
            "skipped",
            "notes",
        ]
        plain = {
            **{name: getattr(self, name) for name in names},
            **{quantity.key: number.to_dict() for quantity, number in self.numbers.items()},
            "verdict": self.verdict and self.verdict.to_dict(),
            "results": {spec: result.to_dict() for spec, result in self.results.items()},
        }
        return dict(strict(plain))


def _watched(lives: Observations) -> tuple[float, float]:
    return float(lives.entry.min()), lives.last_watched


def extrapolation(
    quantities: list[Quantity], model: str, watched: tuple[float, float], unit: str | None, gaps: bool = False
) -> Note:
    what = [Note("quantity", kind=quantity.kind, at=quantity.at, gaps=gaps) for quantity in quantities]
    return Note.warning("extrapolated", what=what, model=model, first=watched[0], last=watched[1], unit=unit)


def extrapolated_mean(lives: Observations, mean: float, unit: str | None = None) -> tuple[Note, ...]:
    """The warning for the exponential's mean, if it needs one."""
    watched = _watched(lives)
    return () if mean <= watched[1] else (extrapolation([Quantity("mean")], "exponential", watched, unit),)


def untested_fit(lives: Observations, family: Family, alpha: float, sample: Sample) -> ModelFit:
    found = fit_exponential(lives) if family.name == "exponential" else fit(lives, family.name)
    return ModelFit(found, alpha, _watched(lives), sample.unit, sample.log is not None)
