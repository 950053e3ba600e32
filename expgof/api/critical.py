"""Critical values, their true sizes, and response surfaces."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from expgof.api.work import Work, long_call
from expgof.core.progress import Progress
from expgof.inference.gof import single
from expgof.null.surfaces import Surface, fitted_surface
from expgof.studies import critical_curves as curves
from expgof.studies import true_size
from expgof.studies.critical_curves import EstimatorComparison
from expgof.studies.surface_ranges import ranges_seconds, sizes_by_range


@long_call
def critical_value(
    test: str,
    n: int,
    alpha: float = 0.05,
    *,
    method: str = "auto",
    n_resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> Work[float | tuple[float, float]]:
    """Give the value beyond which a test rejects an exact, complete sample of n.

    Parameters
    ----------
    test : str
        A spec with a fixed parameter, or "combined".
    n : int
        The sample size, T in Munir (2025).
    alpha : float
        The level.
    method : {"auto", "simulate", "table", "munir"}
        "munir" gives the published surfaces and tables for "zk", "za" and "zc".
    n_resamples, seed : int
        For a simulation.
    progress : callable, optional
        Called with the share of the work that is done.

    Returns
    -------
    float or (float, float)
        (low, high) where both tails reject.

    Examples
    --------
    >>> round(critical_value("zk", 20, method="munir"), 6)
    2.591806
    """
    settings: dict[str, Any] = {"method": method, "n_resamples": n_resamples, "seed": seed}
    return Work(
        lambda: single.critical_value(test, n, alpha, **settings, progress=progress),
        lambda: curves.look_up_seconds(test, n, alpha, **settings),
    )


@long_call
def critical_table(
    tests: str | Iterable[str],
    alpha: float | Iterable[float] = 0.05,
    *,
    largest: int = 5_000,
    n: int | Iterable[int] | None = None,
    n_resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> Work[pd.DataFrame]:
    """Tabulate critical values at the sample sizes that you name, or wherever they need no simulation.

    Parameters
    ----------
    tests : str or list of str
        Specs with fixed parameters, or "combined". Without ``n``, one that has no table gets no rows.
    alpha : float or list of float
        The levels.
    largest : int
        Without ``n``, the sizes are every one from 5 to 50, and then even on a log scale up to this.
    n : int or list of int, optional
        The sizes. What no exact law or table covers is simulated, as a custom test always is.
    n_resamples, seed, progress
        As for `critical_value`.

    Returns
    -------
    DataFrame
        Columns ``test``, ``alpha``, ``n``, ``low`` and ``high``. An end is missing where its tail does not reject.

    Examples
    --------
    >>> table = critical_table("zk", largest=20).set_index("n")
    >>> round(float(table.high[20]), 1)
    2.6
    """
    return Work(
        lambda: curves.critical_table(tests, alpha, largest, n, n_resamples, seed, progress),
        lambda: curves.table_seconds(tests, alpha, n, n_resamples),
    )


@long_call
def true_sizes(
    tests: str | Iterable[str],
    n: int | Iterable[int],
    alpha: float | Iterable[float] = 0.05,
    *,
    n_resamples: int = 20_000,
    seed: int = 0,
    progress: Progress = None,
) -> Work[pd.DataFrame]:
    """Find how often a critical value rejects fresh exponential samples: expgof's, and Munir's where he gives one.

    Parameters
    ----------
    tests : str or list of str
        Specs with fixed parameters, or "combined".
    n : int or list of int
        The sample sizes.
    alpha : float or list of float
        The levels.
    n_resamples, seed : int
        For the fresh samples of each size.
    progress : callable, optional
        Called with the share done, from 0 to 1. Raise in it to stop.

    Returns
    -------
    DataFrame
        Columns ``test``, ``n``, ``alpha``, ``source`` ("expgof" or "Munir"), ``size`` and ``std_error``.

    Examples
    --------
    >>> table = true_sizes("zk", 20)
    >>> table.source.tolist(), table["size"].round(2).tolist()
    (['expgof', 'Munir'], [0.05, 0.05])
    """
    return Work(
        lambda: true_size.true_sizes(tests, n, alpha, n_resamples=n_resamples, seed=seed, progress=progress),
        lambda: curves.simulation_seconds(tests, n, n_resamples),
    )


@long_call
def fit_surface(
    test: str,
    alpha: float = 0.05,
    *,
    sizes: Iterable[int] | None = None,
    n_resamples: int = 20_000,
    estimator: str = "median",
    seed: int = 0,
    progress: Progress = None,
) -> Work[Surface]:
    """Simulate a test's critical value at each sample size T, and fit the response surface of Munir (2025).

    The surface is g₀ + g₁/√T + g₂/T + g₃/T^(3/2) + g₄/T².

    Parameters
    ----------
    test : str
        A spec with a fixed parameter, or ``"combined"``.
    alpha : float
        The level.
    sizes : iterable of int, optional
        At least five. By default 48, from 20 to 4,500, or to 200 for the tests on pairs.
    n_resamples : int
        Null samples at each size.
    estimator : {"median", "ols", "gls"}
        Median regression, as he used; least squares; or least squares weighted by each quantile's estimated
        variance. The simulation is cached, so a second estimator costs little.
    seed : int
        Seeds the simulation.
    progress : callable, optional
        Called with the share done, from 0 to 1. Raise in it to stop.

    Returns
    -------
    Surface

    Examples
    --------
    >>> surface = fit_surface("zk", sizes=range(20, 100, 10), n_resamples=5000)
    >>> round(surface(20), 1)
    2.6
    """
    return Work(
        lambda: fitted_surface(test, alpha, sizes, n_resamples, estimator, seed, progress),
        lambda: curves.surface_seconds(test, sizes, n_resamples),
    )


@long_call
def compare_estimators(
    test: str, alpha: float = 0.05, *, n_resamples: int = 20_000, seed: int = 0, progress: Progress = None
) -> Work[EstimatorComparison]:
    """Fit a test's response surface by each estimator to one simulation, and check all three at sizes not fitted.

    Parameters
    ----------
    test, alpha, n_resamples, seed, progress
        As for `fit_surface`.

    Returns
    -------
    EstimatorComparison

    Examples
    --------
    >>> found = compare_estimators("cvm", 0.1, n_resamples=100)
    >>> list(found.surfaces), list(found.true_sizes)
    (['median', 'ols', 'gls'], ['n', 'median', 'ols', 'gls'])
    """
    return Work(
        lambda: curves.compare_estimators(test, alpha, n_resamples=n_resamples, seed=seed, progress=progress),
        lambda: curves.comparison_seconds(test, n_resamples),
    )


@long_call
def surface_ranges(
    test: str,
    ranges: Iterable[tuple[int, int] | str] | tuple[int, int] | str,
    alpha: float = 0.05,
    *,
    n_resamples: int = 20_000,
    estimator: str = "median",
    seed: int = 0,
    progress: Progress = None,
) -> Work[pd.DataFrame]:
    """Fit a response surface on each range of T, and find its true size inside that range and outside it.

    True sizes are read from the test's null table, whose samples no fit has seen.

    Parameters
    ----------
    test : str
        A test at its default parameter, or ``"combined"``.
    ranges : one or several
        Each is ``(20, 500)`` or ``"20-500"``, between 5 and 100,000.
    alpha, n_resamples, estimator, seed, progress
        As for `fit_surface`.

    Returns
    -------
    DataFrame
        A row for each range and each T from 5 to 100,000, or as far as the table goes: ``low``, ``high``, ``n``,
        ``inside``, and ``size``, the chance that the surface's value rejects an exponential sample of n.

    Examples
    --------
    >>> table = surface_ranges("za", (20, 100), n_resamples=5000)
    >>> bool(table[table.inside]["size"].between(0.04, 0.06).all())
    True
    """
    return Work(
        lambda: sizes_by_range(test, ranges, alpha, n_resamples, estimator, seed, progress),
        lambda: ranges_seconds(test, ranges, n_resamples),
    )
