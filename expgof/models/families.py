"""The lifetime models. Each is the law of w = power × log(t / scale), and adding one takes one entry here."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from expgof.core.arrays import FloatArray, floats
from expgof.core.errors import unknown_name

Curve = Callable[[FloatArray, FloatArray], FloatArray]
"""Of one value and the shape."""
Density = tuple[FloatArray, FloatArray, FloatArray]
"""The log density of w, and its first two derivatives."""


@dataclass(frozen=True, eq=False)
class Family:
    name: str
    title: str
    shape_is: Literal["absent", "power", "own"]
    """The shape is either the power of t, or a parameter of the law of w."""
    cumulative_hazard: Curve
    inverse: Curve
    """The w at which the cumulative hazard reaches a value."""
    density: Callable[[FloatArray, FloatArray], Density]
    draw: Callable[[np.random.Generator, tuple[int, ...], float], FloatArray]
    start: Callable[[float], float]
    """A shape that suits this standard deviation of the log lives."""
    log_mean: Callable[[FloatArray], FloatArray]
    """Of t / scale, for a shape."""
    parameters: Callable[[FloatArray, FloatArray], dict[str, FloatArray]]
    """As they are reported, from the scale and the shape."""
    sufficient: Callable[[FloatArray], FloatArray] | None = None
    """From rows of exact log ages, a few that have the same mean log density under every parameter."""

    @property
    def size(self) -> int:
        """How many parameters there are."""
        return 1 if self.shape_is == "absent" else 2

    def power(self, shape: FloatArray) -> FloatArray:
        return shape if self.shape_is == "power" else np.ones_like(shape)

    def __reduce__(self) -> tuple[Callable[[object], "Family"], tuple[str]]:
        """By name, so that results can be pickled."""
        return family_named, (self.name,)


def _extreme_density(w: FloatArray, _: FloatArray) -> Density:
    bend = -np.exp(w)
    return w + bend, 1 + bend, bend


def _normal_density(w: FloatArray, _: FloatArray) -> Density:
    return -0.5 * (w * w + math.log(2 * math.pi)), -w, np.full_like(w, -1)


def _softplus(w: FloatArray) -> FloatArray:
    return floats(np.maximum(w, 0) + np.log1p(np.exp(-np.abs(w))))


def _logistic_density(w: FloatArray, _: FloatArray) -> Density:
    slope = np.tanh(-0.5 * w)
    return w - 2 * _softplus(w), slope, 0.5 * (slope * slope - 1)


def _gamma_density(w: FloatArray, k: FloatArray) -> Density:
    """The scale is the mean, so that it hardly depends on the shape. Stirling's series keeps the digits at large k."""
    stirling = 0.5 * np.log(k / (2 * math.pi)) - (1 - 1 / (30 * k * k)) / (12 * k)
    constant = np.where(k > 200, stirling, k * np.log(k) - k - special.gammaln(k))
    slope = np.expm1(w)
    slope *= -k
    return k * w + slope + constant, slope, slope - k


def _gamma_sufficient(ages: FloatArray) -> FloatArray:
    """Two log ages with the row's mean, and with its mean age."""
    centre = ages.mean(axis=1, keepdims=True)
    return floats(centre + [-2, 2] * np.arcsinh(np.sqrt(np.expm1(ages - centre).mean(axis=1, keepdims=True) / 2)))


def _gamma_share(w: FloatArray, k: FloatArray) -> FloatArray:
    """The distribution function. For many samples, each with its shape, its power series is three times as fast
    as SciPy's, since a row's values share their coefficients."""
    x = k * np.exp(w)
    if x.size < 2000 or np.shape(k) != (len(x), 1) or not (k < 30).all():
        return floats(special.gammainc(k, x))
    reach = float(min(np.nanmax(x, initial=1), 9 + 2 * k.max()))
    coefficients = np.cumprod(1 / (k + np.arange(1, 10 + reach + 8 * math.sqrt(reach))), axis=1)
    share = np.zeros(x.shape)
    for column in coefficients.T[::-1]:
        share += column[:, None]
        share *= x
    share = (share + 1) * np.exp(k * (w + np.log(k)) - x - special.gammaln(k + 1))
    far = ~(x <= reach)
    share[far] = special.gammainc(np.broadcast_to(k, x.shape)[far], x[far])
    return floats(np.minimum(share, 1))


def _gamma_hazard(w: FloatArray, k: FloatArray) -> FloatArray:
    hazard = np.array(-np.log1p(-_gamma_share(w, k)))
    if (late := hazard > 9).any():
        k, w = (np.broadcast_to(column, hazard.shape)[late] for column in (k, w))
        x = k * np.exp(w)
        beyond_floats = x - (k - 1) * np.log(x) + special.gammaln(k) + np.log1p((1 - k) / x)
        left = special.gammaincc(k, x)
        hazard[late] = np.where(left > 1e-300, -np.log(left), np.where(np.isinf(x), x, beyond_floats))
    return hazard


def _gamma_inverse(hazard: FloatArray, k: FloatArray) -> FloatArray:
    k, hazard = np.broadcast_arrays(k, hazard)
    x, late = np.empty(k.shape), hazard > 9
    x[~late] = special.gammaincinv(k[~late], -np.expm1(-hazard[~late]))
    x[late] = special.gammainccinv(k[late], np.exp(-hazard[late]))
    return floats(np.log(x / k))


_ENTRIES = (
    Family(
        "exponential",
        "exponential",
        "absent",
        cumulative_hazard=lambda w, _: np.exp(w),
        inverse=lambda hazard, _: np.log(hazard),
        density=_extreme_density,
        draw=lambda rng, size, _: np.log(rng.standard_exponential(size)),
        start=lambda _: 1,
        log_mean=np.zeros_like,
        parameters=lambda scale, _: {"mean": scale},
    ),
    Family(
        "weibull",
        "Weibull",
        "power",
        cumulative_hazard=lambda w, _: np.exp(w),
        inverse=lambda hazard, _: np.log(hazard),
        density=_extreme_density,
        draw=lambda rng, size, _: np.log(rng.standard_exponential(size)),
        start=lambda spread: 1.2 / spread,
        log_mean=lambda a: special.gammaln(1 + 1 / a),
        parameters=lambda scale, a: {"shape": a, "scale": scale},
    ),
    Family(
        "gamma",
        "gamma",
        "own",
        cumulative_hazard=_gamma_hazard,
        inverse=_gamma_inverse,
        density=_gamma_density,
        draw=lambda rng, size, k: np.log(np.maximum(rng.standard_gamma(k, size), 1e-300) / k),
        start=lambda spread: (1 + math.sqrt(1 + 4 * spread**2)) / (2 * spread**2),
        log_mean=np.zeros_like,
        parameters=lambda mean, k: {"shape": k, "scale": mean / k},
        sufficient=_gamma_sufficient,
    ),
    Family(
        "lognormal",
        "lognormal",
        "power",
        cumulative_hazard=lambda w, _: -special.log_ndtr(-w),
        inverse=lambda hazard, _: -special.ndtri_exp(-hazard),
        density=_normal_density,
        draw=lambda rng, size, _: rng.standard_normal(size),
        start=lambda spread: 1 / spread,
        log_mean=lambda a: 0.5 / a**2,
        parameters=lambda scale, a: {"median": scale, "sigma": 1 / a},
    ),
    Family(
        "loglogistic",
        "log-logistic",
        "power",
        cumulative_hazard=lambda w, _: _softplus(w),
        inverse=lambda hazard, _: hazard + np.log(-np.expm1(-hazard)),
        density=_logistic_density,
        draw=lambda rng, size, _: rng.logistic(size=size),
        start=lambda spread: 1.8 / spread,
        log_mean=lambda a: np.where(a > 1, -np.log(np.abs(np.sinc(1 / a))), np.inf),
        parameters=lambda scale, a: {"shape": a, "scale": scale},
    ),
)
FAMILIES = {family.name: family for family in _ENTRIES}


def family_named(name: object) -> Family:
    """Letter case, hyphens and spaces do not matter."""
    key = "".join(filter(str.isalnum, str(name).lower()))
    if key not in FAMILIES:
        raise unknown_name("model", str(name), FAMILIES)
    return FAMILIES[key]
