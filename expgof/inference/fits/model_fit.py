"""One fitted model, and the numbers that can be quoted from it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from expgof.core.arrays import FloatArray
from expgof.core.display import Displayed
from expgof.core.notes import Note, warnings_among
from expgof.inference.fits.quantities import HEADLINE, Estimate, Quantity, check_age, check_share
from expgof.inference.results import Result, strict
from expgof.inference.sample import Sample
from expgof.models.catalogue import EXPONENTIAL
from expgof.models.fitting import Fit
from expgof.models.model import Distribution, LifetimeModel
from expgof.observations.lifetimes import Observations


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
    ages_seen: tuple[float, float]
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
        return self.fit.model.name

    @property
    def title(self) -> str:
        return self.fit.model.title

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

    @property
    def watched(self) -> tuple[float, float]:
        """The name that ``ages_seen`` had in 0.2.0."""
        return self.ages_seen

    def _beyond(self, age: float) -> bool:
        return not self.ages_seen[0] <= age <= self.ages_seen[1]

    def _age(self, quantity: Callable[[Distribution], FloatArray]) -> Estimate:
        value = float(quantity(self.fit.distribution))
        return Estimate(value, *self.fit.bounds(quantity, self.alpha), self._beyond(value))

    @property
    def mean(self) -> Estimate:
        return self._age(Distribution.mean)

    @property
    def mean_lower_bound(self) -> float:
        # A one-sided bound at level α is one end of the two-sided interval at 2α.
        return self.fit.bounds(Distribution.mean, min(2 * self.alpha, 1 - 1e-6))[0]

    def quantile(self, p: float) -> Estimate:
        """The age by which a share ``p`` has failed: 0.1 gives the B10 life, and 0.5 the median."""
        share = check_share(p)
        return self._age(lambda member: member.quantile(share))

    def survival(self, t: float) -> Estimate:
        """The chance of surviving to age ``t``."""
        age = check_age(t)
        low, high = self.fit.bounds(lambda member: member.cumulative_hazard(age), self.alpha)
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
            [extrapolation(beyond, self.title, self.ages_seen, self.unit, self.gaps)] if beyond else []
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


def _ages_seen(lives: Observations) -> tuple[float, float]:
    return float(lives.entry.min()), lives.end_of_observation


def extrapolation(
    quantities: list[Quantity], model: str, ages_seen: tuple[float, float], unit: str | None, gaps: bool = False
) -> Note:
    what = [Note("quantity", kind=quantity.kind, at=quantity.at, gaps=gaps) for quantity in quantities]
    return Note.warning("extrapolated", what=what, model=model, first=ages_seen[0], last=ages_seen[1], unit=unit)


def extrapolated_mean(lives: Observations, mean: float, unit: str | None = None) -> tuple[Note, ...]:
    """The warning for the exponential's mean, if it needs one."""
    ages_seen = _ages_seen(lives)
    return () if mean <= ages_seen[1] else (extrapolation([Quantity("mean")], "exponential", ages_seen, unit),)


def untested_fit(lives: Observations, model: LifetimeModel, alpha: float, sample: Sample) -> ModelFit:
    estimates = sample.estimates_of(lives)
    fit = estimates.exponential if model is EXPONENTIAL else estimates.fit(model)
    return ModelFit(fit, alpha, _ages_seen(lives), sample.unit, sample.log is not None)
