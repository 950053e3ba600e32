"""Power, sample size and response surfaces."""

import os
from collections.abc import Iterable
from concurrent.futures import Executor
from typing import Any

import pandas as pd

from expgof.core.progress import Progress
from expgof.null.surfaces import Surface, fitted_surface
from expgof.studies.power import Study
from expgof.studies.sample_size import smallest_size
from expgof.studies.surface_ranges import sizes_by_range

__all__ = ["Surface", "fit_surface", "power", "sample_size", "surface_ranges"]


def power(
    tests: str | Iterable[str] | None,
    alternatives: Any,
    n: int | Iterable[int],
    *,
    alpha: float = 0.05,
    n_resamples: int = 10_000,
    threshold: float | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    n_bootstrap: int = 250,
    progress: Progress = None,
    censor_at: float | None = None,
    dropout: float | None = None,
    resolution: float | None = None,
    rounding: str | None = None,
) -> pd.DataFrame:
    """Estimate how often each test rejects samples from each alternative. All tests see the same samples.

    Parameters
    ----------
    tests : str, iterable of str, or None
        Specs such as ``"combined"``, ``"ad"`` or ``"henze:auto"``. None is the default list, and ``"all"`` every test.
    alternatives : one, several, or a mapping from labels to them
        Each is a name such as ``"weibull:1.5"``, a frozen ``scipy.stats`` distribution, or a function
        ``(rng, shape) -> array``.
    n : int or iterable of int
        The sample sizes.
    alpha : float
        The level of the tests.
    n_resamples : int
        Samples drawn for each alternative and size.
    threshold : float, optional
        Draw n lives that exceed this age, and test what remains of them.
    seed : int
        The same arguments give the same table, on any executor and after a resume.
    executor : concurrent.futures.Executor, optional
        Workers to share the study. With None, no process is started.
    checkpoint : path, optional
        A folder that keeps finished blocks, so that an interrupted study resumes.
    n_bootstrap : int
        Resamples behind each ``:bootstrap`` choice.
    progress : callable, optional
        Called with the share done, from 0 to 1. Raise in it to stop.
    censor_at : float, optional
        The study stops at this age, in the alternative's own unit of time. Units that outlive it are censored.
    dropout : float, optional
        Units also leave the study at random, after this long on average.
    resolution : float, optional
        Failures are recorded to this step.
    rounding : {"nearest", "down", "up"}, optional
        Which way. The analysis is told the step and the direction. A censored or rounded sample gets the very
        analysis that real data would, which takes a millisecond or more, and one with too few failures is not rejected.

    Returns
    -------
    DataFrame
        Columns ``test``, ``alternative``, ``n``, ``power`` and ``std_error``.

    Examples
    --------
    >>> power("gini", "weibull:1.5", 50, n_resamples=1000).power.item() > 0.9
    True
    """
    study = Study.of(
        tests,
        alternatives,
        n,
        alpha=alpha,
        n_resamples=n_resamples,
        threshold=threshold,
        seed=seed,
        n_bootstrap=n_bootstrap,
        censor_at=censor_at,
        dropout=dropout,
        resolution=resolution,
        rounding=rounding,
    )
    return study.run(executor, checkpoint, progress)


def sample_size(
    test: str,
    alternative: Any,
    *,
    power: float = 0.8,
    alpha: float = 0.05,
    seed: int = 0,
    threshold: float | None = None,
    progress: Progress = None,
    censor_at: float | None = None,
    dropout: float | None = None,
    resolution: float | None = None,
    rounding: str | None = None,
) -> int:
    """Find how many units a test needs to reach a given power.

    The search simulates, and is good to about 3%, or 6% with censoring or rounding. It goes up to 20,000 units, or
    fewer for slow tests.

    Parameters
    ----------
    test : str
        One spec, such as ``"combined"``.
    alternative : str, frozen distribution or function
        What the lifetimes might really be, as for `power`.
    power : float
        The chance of rejecting to reach: above ``alpha`` and below 1.
    alpha, seed, threshold, progress, censor_at, dropout, resolution, rounding
        As for `power`.

    Returns
    -------
    int

    Raises
    ------
    DataError
        If the power is out of reach. It says what the largest size searched attains.

    Examples
    --------
    >>> 10 <= sample_size("gini", "weibull:2") <= 15
    True
    """
    return smallest_size(
        test,
        alternative,
        power,
        alpha,
        seed,
        threshold,
        progress,
        censor_at=censor_at,
        dropout=dropout,
        resolution=resolution,
        rounding=rounding,
    )


def fit_surface(
    test: str,
    alpha: float = 0.05,
    *,
    sizes: Iterable[int] | None = None,
    n_resamples: int = 20_000,
    estimator: str = "median",
    seed: int = 0,
    progress: Progress = None,
) -> Surface:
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
    return fitted_surface(test, alpha, sizes, n_resamples, estimator, seed, progress)


def surface_ranges(
    test: str,
    ranges: Iterable[tuple[int, int] | str] | tuple[int, int] | str,
    alpha: float = 0.05,
    *,
    n_resamples: int = 20_000,
    estimator: str = "median",
    seed: int = 0,
    progress: Progress = None,
) -> pd.DataFrame:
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
    return sizes_by_range(test, ranges, alpha, n_resamples, estimator, seed, progress)
