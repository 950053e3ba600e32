"""One fitted model, and the numbers that can be quoted from it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from operator import methodcaller
from typing import Any

from scipy.special import ndtri

from expgof.core.arrays import FloatArray
from expgof.core.data import MIN_VALUES
from expgof.core.display import Displayed
from expgof.core.errors import DataError
from expgof.core.notes import Note, warnings_among
from expgof.inference.fits.findings import findings_of
from expgof.inference.fits.quantities import HEADLINE, MEAN, Estimate, Quantity, check_age, check_share, union
from expgof.inference.fits.unseen import leans_on_unseen
from expgof.inference.results import Result, strict
from expgof.inference.sample import Sample
from expgof.models.catalogue import EXPONENTIAL
from expgof.models.extension import Extension
from expgof.models.extension_fit import ExtensionFit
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
        ``mean`` for the exponential; ``median`` and ``sigma`` for the lognormal; ``share``, ``short_mean`` and
        ``long_mean`` for ``two_exponential``; ``share`` and the exponential part's ``mean`` for ``never_fail`` and
        ``background``; ``shape`` and ``scale`` for the rest.
    intervals : dict
        Each parameter's (low, high), at confidence 1 − alpha. Like every interval, it holds under each way of reading
        the data that was left open, such as the direction of rounding.
    log_likelihood, aic : float
    verdict : Result or None
        The test of this model. None where the data cannot test it, and then ``untested`` says why.
    improvement : Result or None
        For a model built from exponentials: its likelihood ratio against one exponential, which rejects if the model
        is better. Unless it does, the parameters say nothing of the population.
    findings : tuple of Note
        What such a model lets one say, such as that there are two populations. Cautions on that are warnings.
    results, skipped : dict
        The further tests that were asked for, and the reasons why some could not run.
    mean : Estimate
    mean_lower_bound : float
        The mean is at least this, with confidence 1 − alpha.
    notes : tuple of Note
        They hold the warning ``extrapolated`` if a number that was asked for lies beyond the ages observed, and
        the warnings among the findings.
    """

    fit: Fit = field(repr=False)
    alpha: float
    sample: Sample = field(repr=False)
    verdict: Result | None = None
    results: dict[str, Result] = field(default_factory=dict)
    skipped: dict[str, Note] = field(default_factory=dict)
    untested: Note | None = None
    quantities: tuple[Quantity, ...] = HEADLINE
    improvement: Result | None = None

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
    def unit(self) -> str | None:
        return self.sample.unit

    @property
    def gaps(self) -> bool:
        return self.sample.log is not None

    @property
    def watched(self) -> tuple[float, float]:
        """The ages seen, as ``Analysis.ages``."""
        return self.sample.estimates.ages

    @cached_property
    def _open_fits(self) -> list[Fit]:
        """The fit under each reading of the data that is left open. Every interval is the union of theirs."""
        sample, model = self.sample, self.fit.model
        if sample.observations.events < MIN_VALUES:
            return [self.fit]
        others = (sample.estimates_of(one.for_any_model) for one in sample.readings_open_to(model)[1:])
        fits = (each.exponential if model is EXPONENTIAL else each.fit_or_none(model) for each in others)
        return [self.fit, *filter(None, fits)]

    def _bounds(self, function: Callable[[Distribution], FloatArray], alpha: float) -> tuple[float, float]:
        return union(fit.bounds(function, alpha) for fit in self._open_fits)

    @cached_property
    def intervals(self) -> dict[str, tuple[float, float]]:
        return {name: union(fit.interval(name, self.alpha) for fit in self._open_fits) for name in self.parameters}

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
    def is_supported(self) -> bool:
        """It passes and, if it is built from exponentials, is better than one of them."""
        needless = isinstance(self.fit.model, Extension) and not (self.improvement and self.improvement.reject)
        return self.passes and not needless

    @property
    def is_mixture(self) -> bool:
        return isinstance(self.fit.model, Extension) and self.fit.model.parts is not None

    @property
    def unfixed(self) -> tuple[str, ...]:
        """The parameters of a fit on an edge that the data bound on one side only. Their estimates mean nothing."""
        if not (isinstance(self.fit, ExtensionFit) and self.fit.on_edge):
            return ()
        return tuple(name for name, (low, high) in self.intervals.items() if low == 0 or high == math.inf)

    @cached_property
    def findings(self) -> tuple[Note, ...]:
        return tuple(findings_of(self))

    def _function(self, quantity: Quantity) -> Callable[[Distribution], FloatArray]:
        """A chance of survival goes by its cumulative hazard, whose interval keeps its digits near 1."""
        at = quantity.at
        if at is None:
            return Distribution.mean
        method = {"quantile": "quantile", "survival": "cumulative_hazard", "restricted_mean": "restricted_mean"}
        return methodcaller(method[quantity.kind], at)

    def estimate(self, quantity: Quantity) -> Estimate:
        function, model = self._function(quantity), self.fit.distribution
        each = [fit.bounds(function, self.alpha) for fit in self._open_fits]
        value, (low, high) = float(function(model)), union(each)
        if quantity.kind == "survival":
            value, low, high = math.exp(-value), math.exp(-high), math.exp(-low)
        # From the interval's lower half, since the upper one of a mean is often the tail's own doing.
        error = (value - each[0][0]) / -float(ndtri(self.alpha / 2))
        if quantity.at != 0 and leans_on_unseen(quantity, value, error, model, self.sample.estimates):
            return Estimate(value, low, high, True, Note("if_model_holds", model=self.title))
        return Estimate(value, low, high)

    @property
    def mean(self) -> Estimate:
        return self.estimate(MEAN)

    @property
    def mean_lower_bound(self) -> float:
        # A one-sided bound at level α is one end of the two-sided interval at 2α.
        return self._bounds(Distribution.mean, min(2 * self.alpha, 1 - 1e-6))[0]

    def quantile(self, p: float) -> Estimate:
        """The age by which a share ``p`` has failed: 0.1 gives the B10 life, and 0.5 the median."""
        return self.estimate(Quantity("quantile", check_share(p)))

    def survival(self, t: float) -> Estimate:
        """The chance of surviving to age ``t``."""
        return self.estimate(Quantity("survival", check_age(t)))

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
        no_rate = self.fit.model is EXPONENTIAL and self.sample.events and math.isinf(self.parameters["mean"])
        unfixed = [Note.warning("rate_not_fixed", "cutoff")] if no_rate and self.sample.observations.has_cutoff else []
        assumed = extrapolation(self.numbers, self.title, self.sample)
        return *self.doubts, *unfixed, *warnings_among(self.findings), *assumed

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
        if isinstance(self.fit.model, Extension):
            plain |= {"improvement": self.improvement and self.improvement.to_dict(), "findings": self.findings}
        return dict(strict(plain))


def extrapolation(numbers: Mapping[Quantity, Estimate], model: str, sample: Sample) -> tuple[Note, ...]:
    """The warning for those of the numbers that are assumed, if any are.

    Where the ages seen leave little out, the mean is only marked. Every sample has a tail that it does not show, and a
    warning that came with most files would not be read.
    """
    first, last = sample.estimates.ages
    whole = not sample.estimates.sees_only_some
    assumed = [quantity for quantity, found in numbers.items() if found.assumed and not (whole and quantity == MEAN)]
    if not assumed:
        return ()
    if any(numbers[one].value < last if one.kind == "quantile" else (one.at or last) < last for one in assumed):
        first = max(first, sample.estimates.curve.first_checked)
    what = [Note("quantity", quantity=quantity, naming=sample.naming) for quantity in assumed]
    ages = {"first": first, "last": sample.last_age_seen, "others": sample.estimates.other_ages, "unit": sample.unit}
    return (Note.warning("extrapolated", what=what, model=model, **ages),)


def untested_fit(lives: Observations, model: LifetimeModel, alpha: float, sample: Sample) -> ModelFit:
    if model is not EXPONENTIAL and sample.origin_is_estimated:
        raise DataError.of("origin_not_forgotten", "threshold")
    estimates = sample.estimates_of(lives)
    return ModelFit(estimates.exponential if model is EXPONENTIAL else estimates.fit(model), alpha, sample)
