"""The built-in alternatives. Each is given by its cumulative hazard H, its hazard, and the inverse of H.

H(X) is standard exponential, so the inverse draws samples, and adding H(t) first draws them given X > t.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from expgof.core.arrays import FloatArray, floats

Formula = Callable[..., Any]


@dataclass(frozen=True)
class Family:
    title: str
    symbols: tuple[str, ...]
    cumulative: Formula
    hazard: Formula
    inverse: Formula | None
    """None where it has no closed form."""
    draw: Formula | None = None
    """A quicker sampler than the inverse."""
    range: str = "positive"
    allows: Callable[..., bool] = lambda *values: min(values, default=1) > 0
    pattern: str = ""
    """Its title with the values in it, where there are better words than their symbols."""

    def titled(self, *values: float) -> str:
        if self.pattern:
            return self.pattern.format(*values, percent=100 * values[0])
        return ", ".join([self.title, *(f"{s} = {value:g}" for s, value in zip(self.symbols, values, strict=True))])


def _log1mexp(h: Any) -> FloatArray:
    """log(1 − exp(−h)), accurate at both ends."""
    return floats(np.where(h < 0.7, np.log(-np.expm1(-h)), np.log1p(-np.exp(-h))))


def _by_density(
    title: str, symbols: tuple[str, ...], cdf: Formula, sf: Formula, log_density: Formula, **rest: Any
) -> Family:
    def cumulative(x: FloatArray, *values: float) -> Any:
        below = cdf(x, *values)
        return np.where(below < 0.5, -np.log1p(-below), -np.log(sf(x, *values)))

    return Family(title, symbols, cumulative, lambda x, *v: np.exp(log_density(x, *v) + cumulative(x, *v)), **rest)


def _exponentiated(title: str, cumulative: Formula, hazard: Formula, inverse: Formula) -> Family:
    """A parameter-free distribution function raised to the power θ."""

    def raised(h: FloatArray, power: float) -> FloatArray:
        return -_log1mexp(-power * _log1mexp(h))

    def new_hazard(x: FloatArray, t: float) -> Any:
        h = cumulative(x)
        return t * hazard(x) * np.exp((t - 1) * _log1mexp(h) - h + raised(h, t))

    return Family(
        title, ("θ",), lambda x, t: raised(cumulative(x), t), new_hazard, lambda h, t: inverse(raised(h, 1 / t))
    )


def _logistic_mass(x: Any, t: float) -> Any:
    """P(X > x) for the generalised logistic on the whole line."""
    return -np.expm1(-t * np.log1p(np.exp(-x)))


def _rescaled(title: str, family: Family) -> Family:
    """e^μ times a variable of a family with one parameter. A whole life's test cannot see μ, but beyond a fixed age
    it matters."""
    inverse = family.inverse
    assert inverse is not None
    return Family(
        title,
        ("μ", "θ"),
        lambda x, m, t: family.cumulative(x * np.exp(-m), t),
        lambda x, m, t: family.hazard(x * np.exp(-m), t) * np.exp(-m),
        lambda h, m, t: inverse(h, t) * np.exp(m),
        range="such that |μ| ≤ 100 and θ > 0",
        allows=lambda m, t: abs(m) <= 100 and t > 0,
    )


def _mixture_draw(rng: np.random.Generator, shape: tuple[int, ...], p: float, k: float) -> Any:
    return rng.standard_exponential(shape) * np.where(rng.random(shape) < p, k, 1)


_T = ("θ",)
_SHARE: dict[str, Any] = {"range": "above 0 and below 1", "allows": lambda t: 0 < t < 1}
_LOG_ROOT_2PI = 0.5 * np.log(2 * np.pi)

FAMILIES: dict[str, Family] = {
    "exponential": Family("Exponential (the null)", (), lambda x: x, np.ones_like, lambda h: h),
    "gamma": _by_density(
        "Gamma",
        _T,
        lambda x, t: special.gammainc(t, x),
        lambda x, t: special.gammaincc(t, x),
        lambda x, t: special.xlogy(t - 1, x) - x - special.gammaln(t),
        inverse=lambda h, t: special.gammainccinv(t, np.exp(-h)),
        draw=lambda rng, shape, t: rng.standard_gamma(t, shape),
        pattern="Gamma, shape {:g}",
    ),
    "weibull": Family(
        "Weibull",
        _T,
        lambda x, t: x**t,
        lambda x, t: t * x ** (t - 1),
        lambda h, t: h ** (1 / t),
        pattern="Weibull, shape {:g}",
    ),
    "power": Family(
        "Power",
        _T,
        lambda x, t: -np.log1p(-(np.minimum(x, 1) ** (1 / t))),
        lambda x, t: x ** (1 / t - 1) / (t * (1 - x ** (1 / t))),
        lambda h, t: (-np.expm1(-h)) ** t,
    ),
    "uniform": Family(
        "Uniform", (), lambda x: -np.log1p(-np.minimum(x, 1)), lambda x: 1 / (1 - x), lambda h: -np.expm1(-h)
    ),
    "lognormal": _by_density(
        "Lognormal",
        _T,
        lambda x, t: special.ndtr(np.log(x) / t),
        lambda x, t: special.ndtr(-np.log(x) / t),
        lambda x, t: -0.5 * (np.log(x) / t) ** 2 - np.log(t * x) - _LOG_ROOT_2PI,
        inverse=lambda h, t: np.exp(-t * special.ndtri_exp(-h)),
        draw=lambda rng, shape, t: rng.lognormal(0, t, shape),
        pattern="Lognormal, σ = {:g}",
    ),
    "dhillon": Family(
        "Dhillon",
        _T,
        lambda x, t: np.log1p(x) ** (t + 1),
        lambda x, t: (t + 1) * np.log1p(x) ** t / (1 + x),
        lambda h, t: np.expm1(h ** (1 / (t + 1))),
    ),
    "chen": Family(
        "Chen",
        _T,
        lambda x, t: 2 * np.expm1(x**t),
        lambda x, t: 2 * t * x ** (t - 1) * np.exp(x**t),
        lambda h, t: np.log1p(h / 2) ** (1 / t),
    ),
    "linear_failure": Family(
        "Linear failure rate",
        _T,
        lambda x, t: x + t * x * x / 2,
        lambda x, t: 1 + t * x,
        lambda h, t: 2 * h / (1 + np.sqrt(1 + 2 * t * h)),
    ),
    "extreme_value": Family(
        "Modified extreme value",
        _T,
        lambda x, t: np.expm1(x) / t,
        lambda x, t: np.exp(x) / t,
        lambda h, t: np.log1p(t * h),
    ),
    "half_normal": _by_density(
        "Half-normal",
        (),
        lambda x: special.erf(x / np.sqrt(2)),
        lambda x: special.erfc(x / np.sqrt(2)),
        lambda x: np.log(2) - x * x / 2 - _LOG_ROOT_2PI,
        inverse=lambda h: -special.ndtri_exp(-h - np.log(2)),
        draw=lambda rng, shape: np.abs(rng.standard_normal(shape)),
    ),
    "beta": _by_density(
        "Beta",
        ("a", "b"),
        lambda x, a, b: special.betainc(a, b, np.minimum(x, 1)),
        lambda x, a, b: special.betainc(b, a, 1 - np.minimum(x, 1)),
        lambda x, a, b: special.xlogy(a - 1, x) + special.xlog1py(b - 1, -x) - special.betaln(a, b),
        inverse=lambda h, a, b: special.betainccinv(a, b, np.exp(-h)),
        draw=lambda rng, shape, a, b: rng.beta(a, b, shape),
    ),
    "exp_power": Family(
        "Exponential power",
        _T,
        lambda x, t: np.expm1(x**t),
        lambda x, t: t * x ** (t - 1) * np.exp(x**t),
        lambda h, t: np.log1p(h) ** (1 / t),
    ),
    "exp_logarithmic": Family(
        "Exponential logarithmic",
        _T,
        lambda x, t: -np.log(np.log1p((t - 1) * np.exp(-x)) / np.log(t)),
        lambda x, t: (t - 1) / ((np.exp(x) + t - 1) * np.log1p((t - 1) * np.exp(-x))),
        lambda h, t: np.maximum(-np.log(np.expm1(np.exp(-h) * np.log(t)) / (t - 1)), 0),
        **_SHARE,
    ),
    "exp_geometric": Family(
        "Exponential geometric",
        _T,
        lambda x, t: x + np.log1p(-t * np.expm1(-x) / (1 - t)),
        lambda x, t: 1 / (1 - t * np.exp(-x)),
        lambda h, t: h + np.log1p(t * np.expm1(-h)),
        **_SHARE,
    ),
    "enh1": _exponentiated(
        "Exponentiated Nadarajah–Haghighi 1",
        lambda x: x / (1 + np.sqrt(1 + x)),
        lambda x: 0.5 / np.sqrt(1 + x),
        lambda h: h * (h + 2),
    ),
    "enh2": _exponentiated(
        "Exponentiated Nadarajah–Haghighi 2",
        lambda x: x * (x + 2),
        lambda x: 2 * x + 2,
        lambda h: h / (1 + np.sqrt(1 + h)),
    ),
    "gen_exponential": _exponentiated("Generalised exponential", lambda x: x, np.ones_like, lambda h: h),
    "log_laplace": _by_density(
        "Log-Laplace",
        _T,
        lambda x, t: np.where(x < 1, x ** (1 / t) / 2, 1 - x ** (-1 / t) / 2),
        lambda x, t: np.where(x < 1, 1 - x ** (1 / t) / 2, x ** (-1 / t) / 2),
        lambda x, t: -np.abs(np.log(x)) / t - np.log(2 * t * x),
        inverse=lambda h, t: np.where(h < np.log(2), -2 * np.expm1(-h), np.exp(h) / 2) ** t,
    ),
    "gen_logistic": Family(
        "Generalised logistic, above 0",
        _T,
        lambda x, t: np.log(_logistic_mass(0, t) / _logistic_mass(x, t)),
        lambda x, t: t * np.exp(-x) * (1 + np.exp(-x)) ** (-t - 1) / _logistic_mass(x, t),
        lambda h, t: np.maximum(-np.log(np.expm1(-np.log1p(-_logistic_mass(0, t) * np.exp(-h)) / t)), 0),
    ),
    "shifted_gen_logistic": Family(
        "Shifted generalised logistic, above 0",
        ("θ", "μ"),
        lambda x, t, m: np.log(_logistic_mass(-m, t) / _logistic_mass(x - m, t)),
        lambda x, t, m: t * np.exp(m - x) * (1 + np.exp(m - x)) ** (-t - 1) / _logistic_mass(x - m, t),
        lambda h, t, m: np.maximum(m - np.log(np.expm1(-np.log1p(-_logistic_mass(-m, t) * np.exp(-h)) / t)), 0),
        range="such that θ > 0 and |μ| ≤ 100",
        allows=lambda t, m: t > 0 and abs(m) <= 100,
    ),
    "mixture": _by_density(
        "Mixture of two exponentials",
        ("p", "k"),
        lambda x, p, k: (p - 1) * np.expm1(-x) - p * np.expm1(-x / k),
        lambda x, p, k: (1 - p) * np.exp(-x) + p * np.exp(-x / k),
        lambda x, p, k: np.logaddexp(np.log1p(-p) - x, np.log(p / k) - x / k),
        inverse=None,
        draw=_mixture_draw,
        range="such that 0 < p < 1 and k > 0",
        allows=lambda p, k: 0 < p < 1 and k > 0,
        pattern="Mixture, {percent:g}% with {1:g} × the mean",
    ),
    "dead_time": Family(
        "Exponential after a dead time",
        _T,
        lambda x, t: np.maximum(x - t, 0),
        lambda x, t: floats(x >= t),
        lambda h, t: h + t,
        range="0 or more",
        allows=lambda t: t >= 0,
        pattern="Exponential after a dead time of {:g}",
    ),
    "bathtub": Family(
        "Bathtub",
        ("a", "b"),
        lambda x, a, b: x**a + x**b,
        lambda x, a, b: a * x ** (a - 1) + b * x ** (b - 1),
        None,
        draw=lambda rng, shape, a, b: np.minimum(rng.weibull(a, shape), rng.weibull(b, shape)),
        range="such that 0 < a < 1 < b",
        allows=lambda a, b: 0 < a < 1 < b,
        pattern="Bathtub, shapes {:g} and {:g}",
    ),
}
FAMILIES["scaled_lognormal"] = _rescaled("Scaled lognormal", FAMILIES["lognormal"])
FAMILIES["scaled_log_laplace"] = _rescaled("Scaled log-Laplace", FAMILIES["log_laplace"])
