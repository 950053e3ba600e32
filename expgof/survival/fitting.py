"""Fitting the model to the data, with rounded times treated as intervals."""

from dataclasses import dataclass

import numpy as np

from expgof.arrays import BoolArray, FloatArray, floats
from expgof.errors import DataError
from expgof.inference.hazards import fit_hazards
from expgof.sample import rounding
from expgof.sample.intervals import depth
from expgof.sample.prepare import placing_stream
from expgof.sample.records import DataOptions
from expgof.survival.design import Design

_ROUNDS = 40


@dataclass(frozen=True, eq=False)
class Model:
    event: BoolArray
    baseline: FloatArray
    risk: FloatArray
    """A unit's cumulative hazard at time t is risk·(t/pivot)^shape, and ``baseline`` is the second factor."""
    pivot: float
    shape: float
    coefficients: FloatArray
    """The intercept at the pivot, then the log hazard ratios."""
    covariance: FloatArray
    """Of the coefficients, and then the shape."""
    log_likelihood: float

    @property
    def residuals(self) -> FloatArray:
        return self.risk * self.baseline


def _fit(times: FloatArray, event: BoolArray, design: Design, free_shape: bool) -> Model:
    logs = np.log(np.maximum(times, 1e-300))
    centre, p = float(logs[event].mean()), design.matrix.shape[1]
    spread = float(logs[times > 0].std()) if free_shape else 1.0
    scaled = (logs - centre) / spread
    start = np.r_[np.log(event.sum()) - np.logaddexp.reduce(scaled), np.zeros(p - 1), 1]
    fit = fit_hazards(scaled[None], floats(event)[None], design.matrix, start, free_shape=free_shape)
    if not fit.converged[0]:
        raise DataError(
            "The fit does not converge: a coefficient or the shape grows without end. That happens when a covariate "
            "separates the events from the censored rows, or predicts the times exactly. Leave it out.",
            "covariates",
        )
    back = np.zeros((p + 1, p + free_shape))
    back[:p, :p], back[p, p:] = design.back, 1 / spread
    return Model(
        event,
        np.exp(fit.shape[0] * scaled),
        np.exp(design.matrix @ fit.theta[0]),
        float(np.exp(centre)),
        float(fit.shape[0]) / spread,
        design.back @ fit.theta[0],
        back @ np.linalg.inv(fit.information[0]) @ back.T,
        float(fit.log_likelihood[0] - logs[event].sum() - event.sum() * np.log(spread)),
    )


def fit_model(
    times: FloatArray,
    event: BoolArray,
    design: Design,
    free_shape: bool,
    options: DataOptions,
    seed: int,
    notes: list[str],
) -> Model:
    """The times are sorted."""
    scale = rounding.scale_of(times, event, options)
    # A steep Weibull is far narrower than its mean, so the step is set against the standard deviation too.
    if scale is None or not (
        rounding.is_stated(options)
        or rounding.matters(scale, times, event, 0)
        or len(times) * scale.step > rounding.MATTERS_ABOVE * np.std(times / times[-1]) * times[-1]
    ):
        if options.resolution is None and event[times == 0].any():
            raise DataError("An event at exactly time 0 has no likelihood. If times are rounded, say so.", "resolution")
        times = rounding.without_zeros(times, event, notes)
        notes.extend(rounding.describe_exact(scale, times, event))
        return _fit(times, event, design, free_shape)
    intervals, _, recorded = rounding.intervals_beyond(scale, times, event, None, 0)
    levels, other = 1 - placing_stream(times, seed).random(len(times)), intervals.censoring_hazard()
    model = _fit(intervals.low + intervals.width * levels, intervals.event, design, free_shape)
    # Each time keeps its random quantile within its interval while the model and the places settle on each other.
    for _ in range(_ROUNDS):
        low, high = ((edge / model.pivot) ** model.shape for edge in (intervals.low, intervals.low + intervals.width))
        place = low + (high - low) * depth(levels, np.maximum(model.risk * (high - low) + other, 1e-100))
        before, model = model, _fit(model.pivot * place ** (1 / model.shape), intervals.event, design, free_shape)
        if np.allclose(model.residuals, before.residuals, rtol=1e-4):
            break
    notes.extend(rounding.describe(scale, False, options, seed, recorded - int(intervals.event.sum())))
    return model
