"""Fitting the model to the data, with rounded times treated as intervals."""

from dataclasses import dataclass, replace

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.errors import DataError
from expgof.inference.hazards import fit_hazards
from expgof.sample import rounding
from expgof.sample.intervals import Intervals, depth
from expgof.sample.prepare import placing_stream
from expgof.sample.records import DataOptions
from expgof.survival.design import Design
from expgof.survival.interval_fit import fit_intervals


@dataclass(frozen=True, eq=False)
class Model:
    event: BoolArray
    baseline: FloatArray
    risk: FloatArray
    """A unit's residual is ``risk`` × ``baseline``, where the baseline is (t/pivot)^shape."""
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


def _fit(
    times: FloatArray, event: BoolArray, design: Design, free_shape: bool, intervals: Intervals | None = None
) -> Model:
    """With ``intervals``, the events' times serve only as a start."""
    logs = np.log(np.maximum(times, 1e-300))
    centre, p = float(logs[event].mean()), design.matrix.shape[1]
    spread = float(logs[times > 0].std()) if free_shape else 1.0
    scaled = (logs - centre) / spread
    start = np.r_[np.log(event.sum()) - np.logaddexp.reduce(scaled), np.zeros(p - 1), 1]
    if intervals is None:
        fit = fit_hazards(scaled[None], floats(event)[None], design.matrix, start, free_shape=free_shape)
        change_of_scale = logs[event].sum() + event.sum() * np.log(spread)
    else:
        with np.errstate(divide="ignore"):
            low, high = (
                np.log([np.where(event, intervals.low, times), intervals.low + intervals.width]) - centre
            ) / spread
        fit, change_of_scale = fit_intervals(low, high, event, design.matrix, start, free_shape), 0
    if not fit.converged[0]:
        raise DataError(
            "The fit does not converge: a coefficient or the shape grows without end. That happens when a covariate "
            "separates the events from the censored rows or predicts the times exactly, and when the times take too "
            "few different values. Leave that covariate out, or use finer times.",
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
        float(fit.log_likelihood[0] - change_of_scale),
    )


def _placed(model: Model, intervals: Intervals, levels: FloatArray) -> FloatArray:
    """Each exit at the given quantile of its interval, under the model."""
    low, high = ((edge / model.pivot) ** model.shape for edge in (intervals.low, intervals.low + intervals.width))
    hazard = np.maximum(model.risk * (high - low) + intervals.censoring_hazard(), 1e-100)
    return floats(model.pivot * (low + (high - low) * depth(levels, hazard)) ** (1 / model.shape))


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
    times_at_middle, event = intervals.low + intervals.width / 2, intervals.event
    model = _fit(times_at_middle, event, design, free_shape, intervals)
    if not event.all():  # censored times crowd towards the start of their intervals too
        expected = np.mean([_placed(model, intervals, floats(level)) for level in np.arange(0.0625, 1, 0.125)], axis=0)
        model = _fit(expected, event, design, free_shape, intervals)
    notes.extend(rounding.describe(scale, False, options, seed, recorded - int(event.sum())))
    # The residuals must come from an ordinary fit, as those of the null samples do.
    levels = 1 - placing_stream(times, seed).random(len(times))
    tested = _fit(_placed(model, intervals, levels), event, design, free_shape)
    return replace(model, baseline=tested.baseline, risk=tested.risk)
