"""Critical values against the sample size: the product's own, the published ones, and refitted surfaces."""

from collections.abc import Iterable
from dataclasses import astuple
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial

from expgof.core.arrays import FloatArray, floats
from expgof.core.checks import check_alpha, check_count, check_each, check_size, check_sizes
from expgof.core.data import MAX_VALUES, MIN_VALUES
from expgof.core.datasets import published
from expgof.core.errors import DataError
from expgof.core.limits import check_cost
from expgof.core.progress import Progress, stage
from expgof.inference.gof.nulls import seconds_needed
from expgof.inference.gof.single import critical_value, null_of
from expgof.inference.settings import Settings
from expgof.null import munir
from expgof.null.simulation import Plain
from expgof.null.surfaces import ESTIMATORS, Surface, default_sizes, fitted_surface, null_statistics
from expgof.null.tails import Critical, Region
from expgof.statistics import Spec, parse_spec, parse_specs

_SIMULATED_ALONE = 50


@lru_cache(maxsize=4_096)
def _instant_value(test: str, n: int, alpha: float) -> Critical | None:
    """None if it needs simulation. A curve asks for a hundred, and then its table for the same again."""
    return None if seconds_needed([parse_spec(test)], Plain(n), Settings(alpha)) else critical_value(test, n, alpha)


def instant_sizes(test: str, alpha: float, largest: int, points: int = 70) -> list[int]:
    """Sizes, evenly spread on a log scale, at which the critical value needs no simulation."""
    spec = parse_spec(test)
    if spec.entry.max_n:
        largest = min(largest, spec.entry.max_n)
    sizes = sorted(
        {*np.geomspace(5, largest, points).round().astype(int).tolist(), *range(5, _SIMULATED_ALONE + 1), 200, 5_000}
    )
    return [n for n in sizes if n <= largest and _instant_value(test, n, alpha) is not None]


def fixed_specs(tests: Any) -> list[Spec]:
    """Refuses a test whose parameter the data choose."""
    specs = parse_specs(tests)
    for spec in specs:
        if spec.choice:
            raise DataError.of("no_single_critical_value", test=spec.text)
    return specs


def _region(spec: Spec, critical: Critical) -> Region:
    if isinstance(critical, tuple):
        return Region(*critical)
    return Region(critical, np.inf) if spec.tail == "lower" else Region(-np.inf, critical)


def critical_table(
    tests: Any,
    alphas: Any,
    largest: int,
    sizes: Any = None,
    n_resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> pd.DataFrame:
    """test, alpha, n, low, high. An end is missing where its tail does not reject."""
    rows, levels, largest = [], check_each(alphas, check_alpha), check_count("largest", largest, MIN_VALUES, MAX_VALUES)
    check_cost(table_seconds(tests, alphas, sizes, n_resamples))
    cases = []
    for spec in fixed_specs(tests):
        if spec.custom and sizes is None:
            raise DataError.of("custom_needs_sizes", "n", test=spec.name)
        for alpha in levels:
            wanted = instant_sizes(spec.text, alpha, largest) if sizes is None else check_sizes(sizes)
            cases += [(spec, alpha, n) for n in wanted]
    for i, (spec, alpha, n) in enumerate(cases):
        step = stage(progress, i / len(cases), (i + 1) / len(cases))
        if sizes is not None or (critical := _instant_value(spec.text, n, alpha)) is None:
            critical = critical_value(spec.text, n, alpha, n_resamples=n_resamples, seed=seed, progress=step)
        region = _region(spec, critical)
        rows.append((str(spec.text), alpha, n, *(end if np.isfinite(end) else np.nan for end in astuple(region))))
    return pd.DataFrame(rows, columns=["test", "alpha", "n", "low", "high"])


def table_seconds(tests: Any, alphas: Any, sizes: Any, n_resamples: int) -> float:
    """The levels share one simulation."""
    if sizes is None:
        return 0
    settings = Settings(min(check_each(alphas, check_alpha), default=0.05), n_resamples=n_resamples)
    return sum(seconds_needed([spec], Plain(n), settings) for spec in fixed_specs(tests) for n in check_sizes(sizes))


def smoothed(test: str, alpha: float, sizes: Any, values: Any) -> FloatArray:
    """Critical values for drawing. At small sizes each comes from a simulation of its own, and their errors make a
    line ragged. A curve takes their place if it lies within those errors, so real jumps and zigzags stay."""
    sizes, drawn = floats(sizes), floats(values).copy()
    near, alone = sizes <= 3 * _SIMULATED_ALONE, sizes <= _SIMULATED_ALONE
    errors = floats([_error(test, int(n), alpha, value) for n, value in zip(sizes[near], drawn[near], strict=True)])
    if alone.sum() < 12 or not (errors > 0).all():
        return drawn
    errors[~alone[near]] /= 10  # so that the curve joins the larger sizes, which are smooth already
    for degree in range(2, 7):
        curve = Polynomial.fit(sizes[near] ** -0.5, drawn[near], degree, w=1 / errors)(sizes[alone] ** -0.5)
        if np.mean(np.square((curve - drawn[alone]) / errors[alone[near]])) < 1.8:
            drawn[alone] = curve
            break
    return drawn


@lru_cache(maxsize=4_096)
def _error(test: str, n: int, alpha: float, value: float) -> float:
    """The Monte Carlo error of a critical value: that of its tail probability, over the density there."""
    tails = null_of(test, n, Settings(alpha))
    inner, outer = (tails.region(alpha * factor) for factor in (1.4, 0.7))
    slope = (inner.low - outer.low if value <= inner.low else outer.high - inner.high) / (0.7 * alpha)
    return slope * tails.error(alpha)


@lru_cache(maxsize=64)
def munir_curve(test: str, alpha: float) -> pd.DataFrame:
    """n and critical_value along his surface; empty where he has none."""
    if test not in munir.TESTS or alpha not in munir.LEVELS:
        return pd.DataFrame(columns=["n", "critical_value"])
    sizes = np.geomspace(munir.SURFACE_FROM, munir.LARGEST, 80).round()
    return pd.DataFrame({"n": sizes, "critical_value": munir.munir_surface(test, alpha)(sizes)})


@lru_cache(maxsize=64)
def published_points(test: str, alpha: float) -> pd.DataFrame:
    """The papers' tabulated values: n, critical_value and source."""
    sources = {"madukaife": "Madukaife (2019)", "lw_vasicek": "Khalili et al. (2019)"}
    tables = pd.concat([published("munir_small_samples"), published("critical_values")])
    found = tables[(tables.test == test) & np.isclose(tables.alpha, alpha)]
    return found[["n", "critical_value"]].assign(source=sources.get(test, "Munir (2025)"))


def held_out_sizes(test: str, count: int = 6) -> list[int]:
    grid = default_sizes(parse_spec(test))
    middles = [(low + high) // 2 for low, high in pairwise(grid) if high - low > 1]
    return [middles[round(i)] for i in np.linspace(0, len(middles) - 1, count)]


def simulation_seconds(tests: Any, sizes: Any, n_resamples: int) -> float:
    """A rough time for simulating these tests' null distributions at each size."""
    specs, settings = parse_specs(tests), Settings(method="simulate", n_resamples=n_resamples)
    return sum(seconds_needed([spec], Plain(n), settings) for n in check_sizes(sizes) for spec in specs)


def look_up_seconds(test: str, n: int, alpha: float, *, method: str, n_resamples: int, seed: int) -> float:
    if str(method).lower() == "munir":
        return 0
    return seconds_needed([parse_spec(test)], Plain(check_size(n)), Settings(alpha, method, n_resamples, seed))


def surface_seconds(test: str, sizes: Iterable[int] | None, n_resamples: int) -> float:
    return simulation_seconds(test, default_sizes(parse_spec(test)) if sizes is None else sizes, n_resamples)


def comparison_seconds(test: str, n_resamples: int) -> float:
    return surface_seconds(test, [*default_sizes(parse_spec(test)), *held_out_sizes(test)], n_resamples)


class EstimatorComparison(NamedTuple):
    """Three fits to one simulation.

    Attributes
    ----------
    surfaces : dict
        The ``Surface`` of each estimator: "median", "ols" and "gls".
    true_sizes : DataFrame
        For some sample sizes ``n`` that were not fitted, how often each surface rejects fresh exponential samples.
    """

    surfaces: dict[str, Surface]
    true_sizes: pd.DataFrame


def compare_estimators(
    test: str, alpha: float = 0.05, *, n_resamples: int = 20_000, seed: int = 0, progress: Progress = None
) -> EstimatorComparison:
    surfaces = {
        name: fitted_surface(test, alpha, None, n_resamples, name, seed, None if i else stage(progress, 0, 0.85))
        for i, name in enumerate(ESTIMATORS)
    }
    rows, sizes = [], held_out_sizes(test)
    for i, n in enumerate(sizes):
        step = stage(progress, 0.85 + 0.15 * i / len(sizes), 0.85 + 0.15 * (i + 1) / len(sizes))
        values = null_statistics(parse_spec(test), n, n_resamples, seed, step)
        bounds = [surface(n) for surface in surfaces.values()]
        regions = [_region(parse_spec(test), bound) for bound in bounds]
        rows.append((n, *(region.holds(values).mean() for region in regions)))
    return EstimatorComparison(surfaces, pd.DataFrame(rows, columns=["n", *surfaces]))
