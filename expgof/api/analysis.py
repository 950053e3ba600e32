"""Testing one sample."""

from collections.abc import Iterable
from typing import Any, Unpack

import pandas as pd

from expgof.api.docstrings import documented
from expgof.api.keywords import with_data_options
from expgof.api.work import Work, long_call
from expgof.core.arrays import FloatArray
from expgof.core.progress import Progress
from expgof.inference.analysis import Analysis, analyze_sample
from expgof.inference.gof import single
from expgof.inference.gof.verdict import run_seconds
from expgof.inference.results import Result
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings
from expgof.null.munir import check_covered
from expgof.observations.options import DataKeywords
from expgof.statistics import VERDICT, parse_spec, parse_specs


@documented
@with_data_options()
@long_call
def analyze(
    data: Any,
    tests: str | Iterable[str] | None = None,
    *,
    alpha: float = 0.05,
    method: str = "auto",
    n_resamples: int = 9999,
    seed: int = 0,
    n_bootstrap: int = 250,
    tolerance: float | None = None,
    stated_mean: float | None = None,
    alternative: str = "two-sided",
    progress: Progress = None,
    **data_options: Unpack[DataKeywords],
) -> Work[Analysis]:
    """Give one verdict on whether lifetimes are exponential, with estimates, a summary and the chosen tests.

    Parameters
    ----------
    $data
    tests : str or list of str, optional
        Specs such as "ad" or "baringhaus_henze:2.5". None is a short, varied list, and "all" is every test.
        A test that cannot run on these data goes to ``skipped``, and the others still run.
    $claims
    $settings
    $data_options

    Returns
    -------
    Analysis
        Read its ``warnings`` before its ``verdict``.

    Raises
    ------
    DataError
        For data or options that can give no verdict. With fewer than five failures, the message holds the lower
        bound on the mean life.

    Examples
    --------
    >>> analyze([1.2, 0.4, 3.1, 0.9, 2.2, 0.17]).verdict.reject
    False

    Parts that were inspected at 100, 200 and 400 hours, of which 20 were still sound at the end:

    >>> found = analyze([0, 100, 200, 400], upper=[100, 200, 400, None], counts=[31, 22, 27, 20])
    >>> found.verdict.reject, round(found.mean)
    (False, 255)
    """
    specs = parse_specs(tests)
    settings = Settings(alpha, method, n_resamples, seed, n_bootstrap, alternative, tolerance, stated_mean)
    check_covered(specs, settings.method)
    sample = prepare(data, settings.seed, **data_options)
    return Work(
        lambda: analyze_sample(sample, specs, settings, progress),
        lambda: run_seconds([VERDICT, *specs], sample, settings),
    )


@documented
@with_data_options()
@long_call
def gof_test(
    data: Any,
    test: str = "combined",
    *,
    alpha: float = 0.05,
    alternative: str = "two-sided",
    method: str = "auto",
    n_resamples: int = 9999,
    seed: int = 0,
    n_bootstrap: int = 250,
    progress: Progress = None,
    **data_options: Unpack[DataKeywords],
) -> Work[Result]:
    """Run one test of whether lifetimes come from an exponential distribution with an unknown rate.

    Parameters
    ----------
    $data
    test : str
        A spec such as "ad", "baringhaus_henze:2.5" or "baringhaus_henze:auto". The default is the verdict.
    alternative : {"two-sided", "greater", "less"}
        For the one-tailed p-value of a signed statistic.
    $settings
    $data_options

    Returns
    -------
    Result

    Raises
    ------
    DataError
        For bad data or options, or a test that cannot run on these data.

    Examples
    --------
    >>> gof_test([1.2, 0.4, 3.1, 0.9, 2.2, 0.17], "ad").reject
    False
    """
    spec, settings = parse_spec(test), Settings(alpha, method, n_resamples, seed, n_bootstrap, alternative)
    sample = prepare(data, settings.seed, **data_options)
    return Work(
        lambda: single.one_test(sample, spec, settings, progress), lambda: run_seconds([spec], sample, settings)
    )


def statistic(x: Any, test: str) -> float | FloatArray:
    """Compute a test's statistic on the values as they are, with no allowance for rounding or censoring.

    Parameters
    ----------
    x : array_like or Data
        Lifetimes. A 2-D array holds one sample a row.
    test : str
        A spec with a fixed parameter. "combined", ":auto" and ":bootstrap" need a null distribution.

    Returns
    -------
    float or ndarray
        One value for each sample.

    Raises
    ------
    DataError
        For a ``Data`` that is censored, truncated or the times of events, since its values would need adjusting.

    Examples
    --------
    >>> round(statistic([1.2, 0.4, 3.1, 0.9, 2.2], "gini"), 4)
    0.4295
    """
    return single.statistic(x, test)


def list_tests() -> pd.DataFrame:
    """List the tests.

    Returns
    -------
    DataFrame
        One row a test: its name (the column "test"), title, family, tail, parameter, what it detects, its formula and
        its source.

    Examples
    --------
    >>> "baringhaus_henze" in list_tests().test.tolist()
    True
    """
    return single.list_tests()
