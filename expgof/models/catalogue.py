"""The lifetime models. To add one, add a ``Declared`` entry to ``MODELS``, and all else follows."""

import math

import numpy as np
from scipy import special

from expgof.core.errors import unknown_name
from expgof.models import standard_laws
from expgof.models.from_exponentials import EXTENSIONS
from expgof.models.log_location_scale import WEIBULL_SPREAD, LogLocationScale
from expgof.models.model import LifetimeModel

# S(t) = exp(−t / mean)
EXPONENTIAL = LogLocationScale(
    "exponential",
    "exponential",
    standard_laws.SMALLEST_EXTREME_VALUE,
    shape_is="absent",
    start=lambda _: 1,
    log_mean_over_scale=np.zeros_like,
    reported=lambda scale, _: {"mean": scale},
)

# S(t) = exp(−(t / scale)^shape)
WEIBULL = LogLocationScale(
    "weibull",
    "Weibull",
    standard_laws.SMALLEST_EXTREME_VALUE,
    shape_is="power",
    start=lambda spread: WEIBULL_SPREAD / spread,
    log_mean_over_scale=lambda shape: special.gammaln(1 + 1 / shape),
    reported=lambda scale, shape: {"shape": shape, "scale": scale},
)

# f(t) ∝ t^(shape − 1) exp(−t / scale). The variance of log t is ψ′(shape) ≈ 1/shape + 1/shape².
GAMMA = LogLocationScale(
    "gamma",
    "gamma",
    standard_laws.LOG_GAMMA,
    shape_is="law",
    start=lambda spread: (1 + math.sqrt(1 + 4 * spread**2)) / (2 * spread**2),
    log_mean_over_scale=np.zeros_like,
    reported=lambda mean, shape: {"shape": shape, "scale": mean / shape},
)

# log t is normal, with mean log(median) and standard deviation sigma.
LOGNORMAL = LogLocationScale(
    "lognormal",
    "lognormal",
    standard_laws.NORMAL,
    shape_is="power",
    start=lambda spread: 1 / spread,
    log_mean_over_scale=lambda power: 0.5 / power**2,
    reported=lambda scale, power: {"median": scale, "sigma": 1 / power},
)

# S(t) = 1 / (1 + (t / scale)^shape). The logistic law's deviation is π/√3 ≈ 1.8, and the mean needs a shape above 1.
LOGLOGISTIC = LogLocationScale(
    "loglogistic",
    "log-logistic",
    standard_laws.LOGISTIC,
    shape_is="power",
    start=lambda spread: 1.8 / spread,
    log_mean_over_scale=lambda shape: np.where(shape > 1, -np.log(np.abs(np.sinc(1 / shape))), np.inf),
    reported=lambda scale, shape: {"shape": shape, "scale": scale},
)

USUAL_MODELS: tuple[LifetimeModel, ...] = (EXPONENTIAL, WEIBULL, GAMMA, LOGNORMAL, LOGLOGISTIC)
"""Those that are fitted when none is named."""
MODELS: dict[str, LifetimeModel] = {model.name: model for model in (*USUAL_MODELS, *EXTENSIONS)}


def _letters(name: object) -> str:
    return "".join(filter(str.isalnum, str(name).lower()))


def model_named(name: object) -> LifetimeModel:
    """Letter case, hyphens, underscores and spaces do not matter."""
    for model in MODELS.values():
        if _letters(model.name) == _letters(name):
            return model
    raise unknown_name("model", str(name), MODELS)
