"""Power, sample size, and the alternatives that they are studied against."""

import os
from collections.abc import Iterable
from concurrent.futures import Executor
from typing import Any

import pandas as pd

from expgof.api.work import Work, long_call
from expgof.core.arrays import FloatArray
from expgof.core.progress import Progress
from expgof.studies import size_and_power as by_level
from expgof.studies.drawing import alternatives_table, drawn_lives
from expgof.studies.power import Study
from expgof.studies.sample_size import search_seconds, smallest_size


@long_call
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
) -> Work[pd.DataFrame]:
    """Estimate how often each test rejects samples from each alternative. All tests see the same samples.

    Parameters
    ----------
    tests : str, iterable of str, or None
        Specs such as ``"combined"``, ``"ad"`` or ``"henze:auto"``. None is the default list, and ``"all"`` every test.
    alternatives : one, several, or a mapping from labels to them
        Each is a name such as ``"weibull:1.5"``, a frozen ``scipy.stats`` distribution, a `HazardTable`, or a
        function ``(rng, shape) -> array``.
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
    return Work(lambda: study.run(executor, checkpoint, progress), study.seconds)


@long_call
def size_and_power(
    tests: str | Iterable[str] | None,
    alternatives: Any,
    n: int | Iterable[int],
    *,
    n_resamples: int = 10_000,
    threshold: float | None = None,
    seed: int = 0,
    progress: Progress = None,
    censor_at: float | None = None,
    dropout: float | None = None,
    resolution: float | None = None,
    rounding: str | None = None,
) -> Work[pd.DataFrame]:
    """Estimate each test's true size, and its power, at every level from 0.001 to 0.999.

    `figures.pvalue_discrepancy_plot` and `figures.size_power_plot` draw the result.

    Parameters
    ----------
    tests, alternatives, n, n_resamples, threshold, seed, progress
        As for `power`. A ":bootstrap" test makes its choice for the 5% level.
    censor_at, dropout, resolution, rounding
        As for `power`. The size is then that for an exponential with the alternative's median.

    Returns
    -------
    DataFrame
        Columns ``test``, ``alternative``, ``n``, ``level``, ``size``, ``power`` and ``margin``. If a test's p-values
        are exact, then in 95% of runs its size is within ``margin`` of the level at all levels at once.

    Examples
    --------
    >>> table = size_and_power("ad", "weibull:1.5", 50, n_resamples=2000).set_index("level")
    >>> bool(0.03 < table["size"][0.05] < 0.07 and table.power[0.05] > 0.8)
    True
    """
    recording = {"censor_at": censor_at, "dropout": dropout, "resolution": resolution, "rounding": rounding}
    design: dict[str, Any] = {"n_resamples": n_resamples, "threshold": threshold, "seed": seed, **recording}
    study = Study.of(tests, alternatives, n, **design)
    return Work(lambda: by_level.size_and_power(study, progress), lambda: by_level.seconds(study))


@long_call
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
) -> Work[int]:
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
    recording = {"censor_at": censor_at, "dropout": dropout, "resolution": resolution, "rounding": rounding}
    return Work(
        lambda: smallest_size(test, alternative, power, alpha, seed, threshold, progress, **recording),
        lambda: search_seconds(test, alternative, **recording),
    )


def draw_sample(alternative: Any, n: int, *, seed: int = 0) -> FloatArray:
    """Draw lifetimes from an alternative, to analyse like any other data.

    Parameters
    ----------
    alternative : str, frozen distribution or function
        As for `power`.
    n : int
        How many.
    seed : int
        Each gives another sample. It is the app's "Draw number".

    Returns
    -------
    ndarray

    Examples
    --------
    >>> from expgof import analyze
    >>> analyze(draw_sample("weibull:2", 100)).verdict.reject
    True
    """
    return drawn_lives(alternative, n, seed)


def list_alternatives() -> pd.DataFrame:
    """List the alternatives that can be named.

    Returns
    -------
    DataFrame
        One row a family: how it is spelt (the column "alternative"), its title, and the range of its parameters.

    Examples
    --------
    >>> "beta:a,b" in list_alternatives().alternative.tolist()
    True
    """
    return alternatives_table()
