"""Null samples for the models built from exponentials, whose refits need several starts and may end on an edge."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.errors import DataError
from expgof.models.binning import bin_width, binned
from expgof.models.catalogue import EXPONENTIAL
from expgof.models.extension_fit import ExtensionFit
from expgof.models.fitting import Fit
from expgof.models.likelihood import Likelihood
from expgof.models.model import Distribution
from expgof.models.newton import Maxima
from expgof.models.summits import Care, Search, Summits
from expgof.null.refits import Refits
from expgof.observations.lifetimes import Observations

_FOR_A_REFIT = Care(starts=1, gain=2e-4, steps=40)
"""A likelihood ratio is then short by about 0.001, which seldom moves a rank."""
_COARSER = 10
"""Than the bins of the usual models, since a refit here takes some hundreds of evaluations. That moves a hazard by
0.1%, a twentieth of its standard error at 2,000 units."""
_MOST_LOG_RATE = 12.0
"""In failures a pivot. It stands for a rate of 0 or of infinity, which a cutoff or one inspection can give."""


class ExtensionRefits(Refits):
    """Lives are drawn from ``source``, and the model of ``search`` is fitted to them."""

    def __init__(self, units: Observations, source: Distribution, search: Search) -> None:
        self._search = search
        super().__init__(units, source.model, source.log_pivot, floats(source.point), None)

    @cached_property
    @np.errstate(all="ignore")
    def _bin_width(self) -> float:
        """Never wider than the exponential's: a mixture can be flat at its median and steep elsewhere."""
        own, usual = bin_width(self.model, tuple(self._point)), bin_width(EXPONENTIAL, (floats(0),))
        return _COARSER * (own if 0 < own < usual else usual)

    @cached_property
    @np.errstate(all="ignore")
    def _longest_follow_up(self) -> float:
        """A unit that never fails must be censored some time, even if the last that was seen did fail."""
        endless = np.isinf(self.model.log_age_at(floats(10), tuple(self._point)))
        return float(self._logs(floats(self._units.last_age))) if endless else np.inf

    def _ends_of_follow_up(self, rng: np.random.Generator, units: IntArray) -> FloatArray:
        return np.minimum(super()._ends_of_follow_up(rng, units), self._longest_follow_up)

    def _summits(self, lower: FloatArray, upper: FloatArray, also_from: FloatArray | None) -> Summits:
        upper = upper if self._cutoff is None else np.minimum(upper, self._cutoff)
        counted = Likelihood.of(*binned(lower, upper, self._bin_width))
        likelihood = replace(counted, terms=(*counted.terms, *self._binned_truncation))
        return self._search.summits(likelihood, len(lower), _FOR_A_REFIT, also_from)

    def _fit(self, lower: FloatArray, upper: FloatArray) -> Maxima:
        """A fit on an edge is kept, as the data's own would be."""
        found = self._summits(lower, upper, self._point)
        return Maxima(found.points, found.log_likelihood, floats([]), np.isfinite(found.log_likelihood))


class NullRatios(ExtensionRefits):
    """The likelihood ratios of a model to the exponential, on samples from the exponential."""

    def __init__(self, units: Observations, exponential: Distribution, search: Search) -> None:
        level = floats(exponential.point[0]).clip(-_MOST_LOG_RATE, _MOST_LOG_RATE)
        super().__init__(units, Distribution(EXPONENTIAL, exponential.log_pivot, (level,)), search)

    def _fit(self, lower: FloatArray, upper: FloatArray) -> Maxima:
        return Refits._fit(self, lower, upper)

    def _exits(self, rng: np.random.Generator, rows: int) -> tuple[FloatArray, BoolArray]:
        """The number of failures is left free, since too many survivors are part of the evidence. Like the data, a
        null sample is one that the model can be fitted to."""
        everyone = np.broadcast_to(np.arange(len(self._units)), (rows, len(self._units)))
        lives = self._lives(rng, everyone)
        ends = np.inf if self._follow_up is None else self._ends_of_follow_up(rng, everyone)
        failed = lives <= ends
        usable = failed.any(axis=1) & ~(failed.all(axis=1) & (self._search.model.needs == "censoring"))
        return np.minimum(lives, ends)[usable], failed[usable]

    @np.errstate(all="ignore")
    def ratios(self, rng: np.random.Generator, most: int) -> FloatArray:
        """Twice the gain in log-likelihood, for between one and so many samples."""
        for _ in range(200):
            lower, upper = self._recorded(rng, max(most, 20))
            gains = self._summits(lower, upper, None).gain if len(lower) else floats([])
            if (usable := np.isfinite(gains)).any():
                return floats(2 * gains[usable][:most])
        raise DataError.of("cannot_refit", covariates=False)


def refits_of(units: Observations, fit: Fit) -> Refits:
    """For the verdict on any fitted model."""
    if isinstance(fit, ExtensionFit):
        return ExtensionRefits(units, fit.distribution, fit.search)
    return Refits.of_distribution(units, fit.distribution)
