"""The fit of a model that is built from exponentials."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import expit

from expgof.core.arrays import FloatArray, floats
from expgof.core.errors import DataError
from expgof.models.extension import EDGE, Extension
from expgof.models.fitting import Fit
from expgof.models.intervals import critical_root
from expgof.models.model import Distribution
from expgof.models.scattered_region import ScatteredRegion
from expgof.models.standardised import Standardised
from expgof.models.summits import Care, Search
from expgof.observations.lifetimes import Observations

_FOR_THE_DATA = Care(starts=4, gain=1e-7, steps=400)
_NARROW = 1e-6
"""The relative width of the interval that stands for an exact age."""
_FLAT = 1e-3
"""Information below this, in some direction, is a standard error above 30 on a log scale: a ridge or an edge."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ExtensionFit(Fit):
    """Its ``covariance`` only scales the search for intervals: no standard error in it is above 1."""

    search: Search = field(repr=False)
    gain: float
    """In log-likelihood, over the exponential. Where it is 0, the fit is the exponential."""
    on_edge: bool
    """The likelihood has no proper peak, so the data bound some parameter on one side at most."""
    peaks: FloatArray = field(repr=False)

    def interval(self, name: str, alpha: float = 0.05) -> tuple[float, float]:
        low, high = super().interval(name, alpha)
        return low, min(high, 1.0) if name == "share" else high

    @np.errstate(all="ignore")
    def units_in_parts(self, lives: Observations) -> tuple[float, float]:
        """How many of these units each part of a mixture accounts for, the short-lived first.

        By Bayes' rule, a unit is shared out in proportion to each part's chance of giving its record.
        """
        model, pivot, point = self.search.model, math.exp(self.data.log_pivot), self.distribution.point
        log_odds, *before = model.parts_at(lives.lower / pivot * (1 - _NARROW), point)
        after = model.parts_at(np.minimum(lives.upper, lives.cutoff) / pivot, point)[1:]
        first, second = (
            np.where(lives.failed, np.log(-np.expm1(start - end)), 0) - start
            for start, end in zip(before, after, strict=True)
        )
        count = float(np.nansum(lives.counts * expit(log_odds + first - second)))
        return count, lives.n - count

    def _region(self, alpha: float) -> ScatteredRegion:
        model, data = self.search.model, self.data
        z, errors = critical_root(alpha, model.size, data.events), floats(np.linalg.cholesky(self.covariance))
        return ScatteredRegion(model, data.log_pivot, data.likelihood, self.peaks, errors, z)


def _for_these(model: Extension, lives: Observations, log_pivot: float) -> Extension:
    """Raises ``DataError`` where the data cannot support the model."""
    if model.needs == "censoring" and lives.has_cutoff:
        raise DataError.of("cutoff_hides_survivors", "cutoff", model=model.title)
    if model.needs == "censoring" and not lives.censored:
        raise DataError.of("needs_censoring", "event", model=model.title)
    if model.needs != "cutoff":
        return model
    if not lives.cutoff.max() < np.inf:
        raise DataError.of("needs_cutoff", "cutoff", model=model.title)
    return replace(model, cutoff=math.exp(math.log(lives.cutoff.max()) - log_pivot))


def _pushed_to_edges(model: Extension, data: Standardised, point: FloatArray, height: float) -> FloatArray:
    """A climb towards an edge stops at some large value that means nothing. This finishes it."""
    for i in range(model.size):
        pushed = np.where(np.arange(model.size) == i, math.copysign(EDGE, point[i]), point)
        if model.log_likelihood(data.likelihood, pushed[None])[0] >= height - _FOR_THE_DATA.gain:
            point = pushed
    return point


@np.errstate(all="ignore")
def fit_extension(lives: Observations, data: Standardised, model: Extension) -> ExtensionFit:
    model = _for_these(model, lives, data.log_pivot)
    search = Search(model, data, lives.n, float(np.exp(np.log(lives.entry.min()) - data.log_pivot)))
    found = search.summits(data.likelihood, 1, _FOR_THE_DATA)
    point, height, gain = found.points[0], float(found.log_likelihood[0]), float(found.gain[0])
    # A model that makes every row certain has all its failures at one age, anywhere in the rows' common interval.
    certain = not lives.exact.any() and data.log_likelihood_in_unit(height) > -_FOR_THE_DATA.gain
    if certain or not (found.settled[0] and math.isfinite(gain)):
        raise DataError.of("no_finite_estimate", model=model.title, truncated=lives.has_cutoff or lives.has_entry)
    if gain:
        point = _pushed_to_edges(model, data, point, height)
    information = model.derivatives(data.likelihood, point[None]).information[0]
    curvatures, axes = np.linalg.eigh(np.nan_to_num(information, posinf=0, neginf=0))
    return ExtensionFit(
        Distribution(model, data.log_pivot, tuple(point)),
        data.log_likelihood_in_unit(height),
        floats(axes / curvatures.clip(1, 1e12) @ axes.T),
        data,
        search=search,
        gain=gain,
        on_edge=not gain or bool(curvatures[0] < _FLAT),
        peaks=np.vstack([point, found.points, found.peaks[:, 0]]),
    )
