"""Weibull, gamma and lognormal fits, ranked by AIC, for when the exponential is rejected."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import digamma, gammaincc, log_ndtr, polygamma

from expgof.core.arrays import FloatArray, floats
from expgof.inference.hazards import Weibull
from expgof.sample.prepare import Sample

_CENSORED_POINTS = 2000


@dataclass(frozen=True)
class ModelFit:
    model: str
    parameters: dict[str, float]
    aic: float


def _condensed(times: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Sorted times as the means and counts of at most a few thousand runs."""
    starts = np.unique(np.linspace(0, len(times), _CENSORED_POINTS, endpoint=False).astype(int))[: len(times)]
    counts = floats(np.diff(starts, append=len(times)))
    return (np.add.reduceat(times, starts) / counts if len(times) else times), counts


def _maximise(likelihood: Callable[[FloatArray], float], start: list[float], exact: bool) -> tuple[FloatArray, float]:
    point = floats(start)
    if not exact:
        from scipy.optimize import minimize

        with np.errstate(all="ignore"):
            options = {"xatol": 1e-7, "fatol": 1e-9, "initial_simplex": point + 0.3 * np.eye(3, 2)}
            point = minimize(lambda p: -likelihood(p), point, method="Nelder-Mead", options=options).x  # type: ignore[call-overload]
    return point, likelihood(point)


def rank_models(sample: Sample, weibull: Weibull | None) -> tuple[ModelFit, ...]:
    """The best first, with the exponential among them."""
    scaled, unit = sample.times * sample.rate, 1 / sample.rate
    seen = scaled[sample.event & (scaled > 0)]
    censored, counts = _condensed(scaled[~sample.event & (scaled > 0)])
    d, logs = len(seen), np.log(seen)
    mean, log_mean, log_variance = float(seen.mean()), float(logs.mean()), max(float(logs.var()), 1e-24)

    def gamma(point: FloatArray) -> float:
        shape, scale = np.exp(point[0]), np.exp(point[1] - point[0])
        density = (shape - 1) * log_mean - mean / scale - shape * np.log(scale) - math.lgamma(shape)
        return float(d * density + counts @ np.log(np.maximum(gammaincc(shape, censored / scale), 1e-300)))

    def lognormal(point: FloatArray) -> float:
        mu, sigma = point[0], np.exp(point[1])
        density = (
            -log_mean - np.log(sigma * math.sqrt(2 * math.pi)) - (log_variance + (log_mean - mu) ** 2) / 2 / sigma**2
        )
        return float(d * density + counts @ log_ndtr((mu - np.log(censored)) / sigma))

    gap = max(math.log(mean) - log_mean, 1e-9)
    shape = 0.5 / gap  # below the root, from where Newton's method climbs to it
    for _ in range(12):
        shape -= float((math.log(shape) - digamma(shape) - gap) / (1 / shape - polygamma(1, shape)))
    (log_shape, log_gamma_mean), gamma_fit = _maximise(gamma, [math.log(shape), math.log(mean)], not len(censored))
    (mu, log_sigma), lognormal_fit = _maximise(lognormal, [log_mean, math.log(log_variance) / 2], not len(censored))
    exponential_mean = float(scaled.sum()) / d
    shape, scale = np.exp([log_shape, log_gamma_mean - log_shape]).tolist()
    fits = [
        ("exponential", {"mean": exponential_mean * unit}, -d * (1 + math.log(exponential_mean))),
        ("gamma", {"shape": shape, "scale": scale * unit}, gamma_fit),
        ("lognormal", {"median": float(np.exp(mu)) * unit, "sigma": math.exp(log_sigma)}, lognormal_fit),
    ]
    if weibull:
        fits.append(("Weibull", {"shape": weibull.shape, "scale": weibull.scale * unit}, weibull.log_likelihood))
    ranked = [ModelFit(name, values, 2 * len(values) - 2 * (fit - d * math.log(unit))) for name, values, fit in fits]
    return tuple(sorted(ranked, key=lambda fit: fit.aic))
