"""A Weibull or exponential proportional-hazards model, on the same likelihood as the models without covariates.

A unit with covariates x has the cumulative hazard exp(β′x)(t / scale)^shape. Its log is linear in x and in log t, so
this is the ``LogLocationScale`` model whose level is x′θ.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray
from expgof.core.errors import DataError
from expgof.models.covariates import Design, build_design
from expgof.models.log_location_scale import LogLocationScale
from expgof.models.newton import maximise
from expgof.models.standardised import standardise
from expgof.observations.lifetimes import Observations


@dataclass(frozen=True, eq=False)
class Regression:
    baseline: LogLocationScale
    design: Design
    log_pivot: float
    point: FloatArray
    """θ, the coefficients of the design's matrix, and then the shape if there is one."""
    covariance: FloatArray
    """Of ``coefficients``, and then the shape. An exponential's shape is fixed, and has none."""
    log_likelihood: float

    @property
    def shape(self) -> float:
        return float(self.baseline.shape(tuple(self.point)))

    @property
    def coefficients(self) -> FloatArray:
        """The log cumulative hazard at the pivot with every covariate at 0, and then the log hazard ratios β."""
        return self.design.back @ self.point[: len(self.design.back)]

    @property
    def scale(self) -> float:
        """Not a number if covariates of 0 lie so far from the data that no float can hold it."""
        log_scale = self.log_pivot - float(self.coefficients[0] / self.shape)
        return math.exp(log_scale) if abs(log_scale) < 700 else math.nan

    @property
    def scale_error(self) -> float:
        """By the delta method, on log scale = log pivot − intercept / shape."""
        gradient = np.r_[-1 / self.shape, np.zeros(len(self.design.names)), self.coefficients[0] / self.shape**2]
        return self.scale * math.sqrt(gradient @ self.covariance @ gradient)


@np.errstate(all="ignore")
def regress(units: Observations, covariates: pd.DataFrame, baseline: LogLocationScale) -> Regression:
    """One row a unit. Newton's method starts with every effect at 0."""
    design = build_design(covariates, units.failed)
    data, p = standardise(units, design.matrix), design.matrix.shape[1]
    level, *shape = baseline.starting_points(data)[0]
    found = maximise(data.likelihood, baseline, np.r_[level, np.zeros(p - 1), shape][None])
    if not found.converged[0]:
        raise DataError.of("regression_diverges", "covariates")
    point = found.points[0]
    # The information is for θ and a relative change of the shape. This Jacobian carries it to what is reported.
    jacobian = np.zeros((p + 1, len(point)))
    jacobian[:p, :p], jacobian[p, p:] = design.back, point[p:]
    covariance = jacobian @ np.linalg.inv(found.information[0]) @ jacobian.T
    log_likelihood = data.log_likelihood_in_unit(found.log_likelihood[0])
    return Regression(baseline, design, data.log_pivot, point, covariance, log_likelihood)
