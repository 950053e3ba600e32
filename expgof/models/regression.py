"""A Weibull or exponential proportional-hazards model, on the same likelihood as the models without covariates."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray
from expgof.core.errors import DataError
from expgof.models.covariates import Design, build_design
from expgof.models.families import Family
from expgof.models.likelihood import Curves, problem_of
from expgof.models.newton import maximise
from expgof.observations.lifetimes import Observations


@dataclass(frozen=True, eq=False)
class Regression:
    design: Design
    curves: Curves
    """Of a unit whose covariates are the average."""
    theta: FloatArray
    """The coefficients of the design's matrix."""
    covariance: FloatArray
    """Of ``coefficients``, and then the shape."""
    log_likelihood: float

    @property
    def coefficients(self) -> FloatArray:
        """The log cumulative hazard at the pivot with every covariate at 0, and then the log hazard ratios."""
        return self.design.back @ self.theta

    @property
    def scale(self) -> float:
        log_scale = self.curves.log_pivot - float(self.coefficients[0] / self.curves.shape)
        return math.exp(log_scale) if abs(log_scale) < 700 else math.nan

    @property
    def scale_error(self) -> float:
        shape = self.curves.shape
        gradient = np.r_[-1 / shape, np.zeros(len(self.design.names)), self.coefficients[0] / shape**2]
        return self.scale * math.sqrt(gradient @ self.covariance @ gradient)


@np.errstate(all="ignore")
def regress(units: Observations, covariates: pd.DataFrame, family: Family) -> Regression:
    """One row a unit."""
    design = build_design(covariates, units.failed)
    problem, p = problem_of(units, design.matrix), design.matrix.shape[1]
    level, shape = problem.start(family)
    found = maximise(problem.likelihood, family, np.r_[level, np.zeros(p - 1), shape][None])
    if not found.converged[0]:
        raise DataError.of("regression_diverges", "covariates")
    point, back = found.points[0], np.zeros((p + 1, p + family.size - 1))
    back[:p, :p], back[p, p:] = design.back, point[-1]
    return Regression(
        design,
        Curves(family, problem.log_pivot, point[0], point[-1]),
        point[:-1],
        back @ np.linalg.inv(found.information[0]) @ back.T,
        float(found.log_likelihood[0] - problem.likelihood.exact[0] * problem.log_pivot),
    )
