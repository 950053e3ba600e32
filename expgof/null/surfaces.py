"""Response surfaces for critical values, after Munir (2025): g₀ + g₁T^(−1/2) + g₂/T + g₃T^(−3/2) + g₄/T²."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, overload

import numpy as np
from scipy.special import ndtr, ndtri

from expgof.core.arrays import FloatArray, floats
from expgof.core.checks import check_alpha, check_choice, check_count, check_sizes
from expgof.core.display import Displayed, number
from expgof.core.errors import DataError
from expgof.core.limits import check_cost
from expgof.core.notes import Note
from expgof.core.progress import Progress, stage
from expgof.core.seeds import stream
from expgof.null.laws import null_fisher
from expgof.null.simulation import Plain, simulate
from expgof.statistics import Spec, parse_spec

ESTIMATORS = ("median", "ols", "gls")
TERMS = ("1", "T^-1/2", "T^-1", "T^-3/2", "T^-2")

_REACH = 0.25
"""In normal scores, either side of a quantile, for the slope there. Less is noisier, and more takes in the curvature.
It was set by judgement, and bears only on the standard errors and the weights of "gls"."""
_NOISY_REFITS = 100
"""For the standard errors of a median regression, which are then good to 1/√200 = 7%."""


def _basis(sizes: Any) -> FloatArray:
    return floats(floats(sizes)[..., None] ** (-np.arange(len(TERMS)) / 2))


@dataclass(frozen=True, eq=False, repr=False)
class Surface(Displayed):
    """A test's critical value as a function of the sample size T. Call it with one size or several.

    Where both tails reject, it gives (low, high), and the coefficients have a row for each.

    Attributes
    ----------
    coefficients, std_errors : ndarray
        Of 1, T^(−1/2), 1/T, T^(−3/2) and 1/T². A published surface has no standard errors.
    range : (int, int)
        The sizes that were fitted. A call outside them warns.
    """

    test: str
    alpha: float
    estimator: str
    coefficients: FloatArray
    std_errors: FloatArray | None
    range: tuple[int, int]
    sizes: FloatArray = field(default_factory=lambda: np.empty(0))
    quantiles: FloatArray = field(default_factory=lambda: np.empty(0))
    """The simulated critical values that were fitted."""

    @overload
    def __call__(self, n: int) -> Any: ...
    @overload
    def __call__(self, n: Iterable[float]) -> FloatArray: ...
    def __call__(self, n: Any) -> Any:
        if np.asarray(n).dtype.kind not in "iuf" or not np.size(n) or not np.min(n) >= 1:
            raise DataError.of("surface_needs_size", given=n)
        if np.min(n) < self.range[0] or np.max(n) > self.range[1]:
            warnings.warn(Note("surface_out_of_range", low=self.range[0], high=self.range[1]), stacklevel=2)
        return self.at(n)

    def at(self, n: Any) -> Any:
        """The same with no check and no warning, to see what goes wrong outside the range."""
        values = self.coefficients @ _basis(n).T
        return values if np.ndim(n) else tuple(values.tolist()) if values.ndim else float(values)

    def terms(self) -> dict[str, str]:
        """Each coefficient with its standard error, as text."""
        values = np.atleast_2d(self.coefficients).T
        errors = np.full_like(values, np.nan) if self.std_errors is None else np.atleast_2d(self.std_errors).T
        cells = [
            "; ".join(f"{g:.6g}" + ("" if np.isnan(e) else f" ± {number(e, 2)}") for g, e in zip(*pair, strict=True))
            for pair in zip(values, errors, strict=True)
        ]
        return dict(zip(TERMS, cells, strict=True))


def default_sizes(spec: Spec) -> list[int]:
    """Dense where the curve is steep. Five terms cannot follow it below 20 as well, so the fit starts there."""
    largest = 200 if spec.entry.pairwise else 4500
    return sorted({round(n) for n in np.geomspace(20, largest, 48)})


def null_statistics(spec: Spec, n: int, count: int, seed: int, progress: Progress = None) -> FloatArray:
    """The statistic that the critical value refers to, on ``count`` null samples."""
    columns = simulate(spec.parts(n), Plain(n), count, seed, progress)
    if spec.entry.parts:
        return null_fisher(columns)
    return np.abs(columns[0]) if spec.tail == "absolute" else columns[0]


def _median_regression(x: FloatArray, y: FloatArray, weights: FloatArray | None = None) -> FloatArray:
    """The β that makes Σ|y − xβ| least. The dual of that linear program makes y′d greatest, subject to x′d = 0 and
    |d| ≤ 1, or each point's weight, and its multipliers are β."""
    from scipy.optimize import linprog  # slow to import, and seldom needed

    centre, scale = y.mean(), y.std() or 1  # the solver's tolerances are absolute
    bounds: Any = (-1, 1) if weights is None else np.column_stack([-weights, weights])
    solution = linprog((centre - y) / scale, A_eq=x.T, b_eq=np.zeros(x.shape[1]), bounds=bounds)
    return floats(-solution.eqlin.marginals * scale + np.linalg.lstsq(x, np.full_like(y, centre))[0])


def weighted_median_fit(sizes: FloatArray, weights: FloatArray, quantiles: FloatArray) -> FloatArray:
    """The coefficients that make Σ w|y − xβ| least, for each row y of ``quantiles``."""
    q, r = np.linalg.qr(_basis(sizes))
    return floats([np.linalg.solve(r, _median_regression(q, y, weights)) for y in quantiles])


def _regress(sizes: FloatArray, y: FloatArray, errors: FloatArray, estimator: str, seed: int) -> FloatArray:
    """Coefficients and their standard errors, which come from the quantiles' own Monte Carlo errors.

    Least squares is linear, β = Py, so those errors pass through P. A median regression is refitted to its own curve
    with such errors added.
    """
    q, r = np.linalg.qr(_basis(sizes))  # the five terms are nearly collinear
    back = np.linalg.inv(r)
    if estimator == "median":
        fitted = _median_regression(q, y)
        noise = stream(seed, "surface").standard_normal((_NOISY_REFITS, len(y))) * errors
        spread = np.std([back @ _median_regression(q, q @ fitted + row) for row in noise], axis=0, ddof=1)
        return np.array([back @ fitted, spread])
    weights = 1 / errors if estimator == "gls" else np.ones_like(y)
    projection = back @ np.linalg.pinv(q * weights[:, None]) * weights
    return np.array([projection @ y, np.linalg.norm(projection * errors, axis=1)])


def quantiles_with_errors(statistics: FloatArray, levels: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The quantiles at these levels p, and their standard errors, √[p(1 − p)/B] × dq/dp.

    That slope is taken on the normal scale z, on which quantiles lie nearly straight: dq/dp = (dq/dz) / φ(z).
    """
    z = ndtri(levels)
    below, at, above = np.quantile(statistics, ndtr([z - _REACH, z, z + _REACH]))
    normal_density = np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)
    slope = (above - below) / (2 * _REACH) / normal_density
    return at, np.sqrt(levels * (1 - levels) / len(statistics)) * slope


def fitted_surface(
    test: str,
    alpha: float,
    sizes: Iterable[int] | None,
    n_resamples: int,
    estimator: str,
    seed: int,
    progress: Progress = None,
) -> Surface:
    spec, alpha, seed = parse_spec(test), check_alpha(alpha), check_count("seed", seed, 0)
    estimator = check_choice("estimator", estimator, ESTIMATORS)
    if spec.choice:
        raise DataError.of("surface_of_choice", test=spec.title)
    levels = [alpha / 2, 1 - alpha / 2] if spec.tail == "both" else [alpha if spec.tail == "lower" else 1 - alpha]
    beyond = alpha if spec.tail == "lower" else 1 - levels[-1]
    count = check_count("n_resamples", n_resamples, int(np.ceil(5 / beyond)))  # five beyond the quantile
    grid = default_sizes(spec) if sizes is None else sorted(check_sizes(sizes))
    if len(grid) < len(TERMS):
        raise DataError.of("surface_needs_sizes", "sizes", terms=len(TERMS))
    check_cost(count * sum(part.seconds(n) for n in grid for part in spec.parts(n)), count * len(spec.parts(grid[0])))

    done = np.r_[0, np.cumsum(grid)] / sum(grid)
    by_size = [
        quantiles_with_errors(
            null_statistics(spec, n, count, seed, stage(progress, done[i], done[i + 1])), floats(levels)
        )
        for i, n in enumerate(grid)
    ]
    quantiles, errors = floats(by_size).transpose(1, 2, 0)  # each with one row a level
    errors = np.where(errors > 0, errors, errors.max() or 1e-15)  # a discrete statistic can show no spread at all
    fits = floats(
        [_regress(floats(grid), y, error, estimator, seed) for y, error in zip(quantiles, errors, strict=True)]
    )
    coefficients, std_errors, quantiles = np.squeeze(fits[:, 0]), np.squeeze(fits[:, 1]), np.squeeze(quantiles)
    return Surface(test, alpha, estimator, coefficients, std_errors, (grid[0], grid[-1]), floats(grid), quantiles)
