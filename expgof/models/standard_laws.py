"""The laws of w, the standardised log life, behind the five usual models."""

import math

import numpy as np
from scipy import special

from expgof.core.arrays import FloatArray, floats
from expgof.models.log_location_scale import LogDensity, StandardLaw


def _extreme_value_density(w: FloatArray, _: FloatArray) -> LogDensity:
    """g(w) = exp(w − e^w)."""
    minus_hazard = -np.exp(w)
    return LogDensity(w + minus_hazard, 1 + minus_hazard, minus_hazard)


SMALLEST_EXTREME_VALUE = StandardLaw(
    cumulative_hazard=lambda w, _: np.exp(w),
    inverse=lambda hazard, _: np.log(hazard),
    log_density=_extreme_value_density,
    draw=lambda rng, size, _: np.log(rng.standard_exponential(size)),
)

NORMAL = StandardLaw(
    cumulative_hazard=lambda w, _: -special.log_ndtr(-w),
    inverse=lambda hazard, _: -special.ndtri_exp(-hazard),
    log_density=lambda w, _: LogDensity(-0.5 * (w * w + math.log(2 * math.pi)), -w, np.full_like(w, -1)),
    draw=lambda rng, size, _: rng.standard_normal(size),
)


def _log_one_plus_exp(w: FloatArray) -> FloatArray:
    return floats(np.maximum(w, 0) + np.log1p(np.exp(-np.abs(w))))


def _logistic_density(w: FloatArray, _: FloatArray) -> LogDensity:
    """g(w) = e^w / (1 + e^w)²."""
    first = np.tanh(-0.5 * w)
    return LogDensity(w - 2 * _log_one_plus_exp(w), first, 0.5 * (first * first - 1))


LOGISTIC = StandardLaw(
    cumulative_hazard=lambda w, _: _log_one_plus_exp(w),
    inverse=lambda hazard, _: hazard + np.log(-np.expm1(-hazard)),
    log_density=_logistic_density,
    draw=lambda rng, size, _: rng.logistic(size=size),
)

# The gamma, with shape k. Here e^w has mean 1, and not scale 1, since the estimates of the mean and of the shape are
# nearly independent. So x = k e^w is a standard gamma variable.

_UPPER_TAIL = 9
"""Past this cumulative hazard, 1 − F(x) would have lost four digits, so the survival function is used directly."""
_STIRLING_ABOVE = 200
"""Above this shape, k log k − k − log Γ(k) loses more digits by cancellation than two terms of Stirling's series do."""
_SERIES_MOST_SHAPE, _SERIES_LEAST_VALUES = 30, 2000
"""The series below needs more terms as the shape grows, and has a fixed cost. Outside these, SciPy is quicker."""


def _log_gamma_density(w: FloatArray, k: FloatArray) -> LogDensity:
    """g(w) = k^k exp(kw − k e^w) / Γ(k)."""
    stirling = 0.5 * np.log(k / (2 * math.pi)) - (1 - 1 / (30 * k * k)) / (12 * k)
    constant = np.where(k > _STIRLING_ABOVE, stirling, k * np.log(k) - k - special.gammaln(k))
    first = np.expm1(w)
    first *= -k
    return LogDensity(k * w + first + constant, first, first - k)


def _log_gamma_sufficient(log_ages: FloatArray) -> FloatArray:
    """The gamma's likelihood depends on Σ log t and Σ t alone. Two log ages, c ± δ, can match both means."""
    centre = log_ages.mean(axis=1, keepdims=True)
    cosh_less_one = np.expm1(log_ages - centre).mean(axis=1, keepdims=True)
    return floats(centre + [-2, 2] * np.arcsinh(np.sqrt(cosh_less_one / 2)))


def _log_gamma_distribution(w: FloatArray, k: FloatArray) -> FloatArray:
    """F(x) = x^k e^(−x) / Γ(k + 1) × Σⱼ xʲ / [(k + 1) … (k + j)], the power series of the incomplete gamma function.

    For many samples, each with its own shape, it is three times as fast as SciPy's, since a row's values share their
    coefficients. The terms fall off like Poisson probabilities of mean x, so eight deviations beyond x are enough.
    """
    x = k * np.exp(w)
    if x.size < _SERIES_LEAST_VALUES or np.shape(k) != (len(x), 1) or not (k < _SERIES_MOST_SHAPE).all():
        return floats(special.gammainc(k, x))
    reach = float(min(np.nanmax(x, initial=1), _UPPER_TAIL + 2 * k.max()))
    coefficients = np.cumprod(1 / (k + np.arange(1, 10 + reach + 8 * math.sqrt(reach))), axis=1)
    series = np.zeros(x.shape)
    for column in coefficients.T[::-1]:  # Horner's rule
        series += column[:, None]
        series *= x
    share = (series + 1) * np.exp(k * (w + np.log(k)) - x - special.gammaln(k + 1))
    far = ~(x <= reach)
    share[far] = special.gammainc(np.broadcast_to(k, x.shape)[far], x[far])
    return floats(np.minimum(share, 1))


def _log_gamma_hazard(w: FloatArray, k: FloatArray) -> FloatArray:
    hazard = np.array(-np.log1p(-_log_gamma_distribution(w, k)))
    if (late := hazard > _UPPER_TAIL).any():
        k, w = (np.broadcast_to(column, hazard.shape)[late] for column in (k, w))
        x = k * np.exp(w)
        survival = special.gammaincc(k, x)
        # Where that underflows: S(x) ≈ x^(k−1) e^(−x) / [Γ(k)(1 + (1 − k)/x)], from its continued fraction.
        asymptotic = x - (k - 1) * np.log(x) + special.gammaln(k) + np.log1p((1 - k) / x)
        hazard[late] = np.where(survival > 1e-300, -np.log(survival), np.where(np.isinf(x), x, asymptotic))
    return hazard


def _log_gamma_inverse(hazard: FloatArray, k: FloatArray) -> FloatArray:
    k, hazard = np.broadcast_arrays(k, hazard)
    x, late = np.empty(k.shape), hazard > _UPPER_TAIL
    x[~late] = special.gammaincinv(k[~late], -np.expm1(-hazard[~late]))
    x[late] = special.gammainccinv(k[late], np.exp(-hazard[late]))
    return floats(np.log(x / k))


LOG_GAMMA = StandardLaw(
    cumulative_hazard=_log_gamma_hazard,
    inverse=_log_gamma_inverse,
    log_density=_log_gamma_density,
    draw=lambda rng, size, k: np.log(np.maximum(rng.standard_gamma(k, size), 1e-300) / k),
    sufficient=_log_gamma_sufficient,
)
