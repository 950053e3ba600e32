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
    """Dense where the curve bends. Five terms cannot follow it below 20 as well, so the fit starts there."""
    largest = 200 if spec.entry.pairwise else 4500
    return sorted({round(n) for n in np.geomspace(20, largest, 48)})


def null_statistics(spec: Spec, n: int, count: int, seed: int, progress: Progress = None) -> FloatArray:
    """The statistic that the critical value refers to, on ``count`` null samples."""
    columns = simulate(spec.parts(n), Plain(n), count, seed, progress)
    if spec.entry.parts:
        return null_fisher(columns)
    return np.abs(columns[0]) if spec.tail == "absolute" else columns[0]


def _median_regression(x: FloatArray, y: FloatArray) -> FloatArray:
    from scipy.optimize import linprog

    # The dual of least absolute deviations: its multipliers are the coefficients.
    centre, scale = y.mean(), y.std()
    solution = linprog((centre - y) / scale, A_eq=x.T, b_eq=np.zeros(x.shape[1]), bounds=(-1, 1))
    return floats(-solution.eqlin.marginals * scale + np.linalg.lstsq(x, np.full_like(y, centre))[0])


def _regress(sizes: FloatArray, y: FloatArray, errors: FloatArray, estimator: str, seed: int) -> FloatArray:
    """Coefficients and their standard errors, which come from the quantiles' own Monte Carlo errors."""
    q, r = np.linalg.qr(_basis(sizes))
    back = np.linalg.inv(r)
    if estimator == "median":
        fitted = _median_regression(q, y)
        noise = stream(seed, "surface").standard_normal((100, len(y))) * errors
        spread = np.std([back @ _median_regression(q, q @ fitted + row) for row in noise], axis=0, ddof=1)
        return np.array([back @ fitted, spread])
    weights = 1 / errors if estimator == "gls" else np.ones_like(y)
    projection = back @ np.linalg.pinv(q * weights[:, None]) * weights
    return np.array([projection @ y, np.linalg.norm(projection * errors, axis=1)])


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
    levels = [alpha / 2, 1 - alpha / 2] if spec.tail == "both" else [1 - alpha]
    count = check_count("n_resamples", n_resamples, int(np.ceil(5 / (1 - levels[-1]))))
    grid = default_sizes(spec) if sizes is None else sorted(check_sizes(sizes))
    if len(grid) < len(TERMS):
        raise DataError.of("surface_needs_sizes", "sizes", terms=len(TERMS))
    check_cost(count * sum(part.seconds(n) for n in grid for part in spec.parts(n)), count * len(spec.parts(grid[0])))
    # A quantile's standard error is that of its level over the density, which neighbouring quantiles give.
    scores, reach = ndtri(floats(levels)), 0.25
    probes = ndtr(scores[:, None] + np.array([0, -reach, reach]))
    done = np.r_[0, np.cumsum(grid)] / sum(grid)
    found = np.array(
        [
            np.quantile(null_statistics(spec, n, count, seed, stage(progress, *done[i : i + 2])), probes)
            for i, n in enumerate(grid)
        ]
    )
    level_error = np.sqrt(probes[:, 0] * (1 - probes[:, 0]) / count)
    errors = (found[..., 2] - found[..., 1]) / (2 * reach) * level_error * np.sqrt(2 * np.pi) * np.exp(scores**2 / 2)
    errors = np.where(errors > 0, errors, errors.max())  # a discrete statistic can show no spread at all
    fits = np.array([_regress(floats(grid), found[:, i, 0], errors[:, i], estimator, seed) for i in range(len(levels))])
    coefficients, std_errors, quantiles = (np.squeeze(part) for part in (fits[:, 0], fits[:, 1], found[..., 0].T))
    return Surface(test, alpha, estimator, coefficients, std_errors, (grid[0], grid[-1]), floats(grid), quantiles)
