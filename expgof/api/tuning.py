"""What a test's parameter does: to the p-value of one sample, and to the power."""

from collections.abc import Iterable
from typing import Any, Unpack

import pandas as pd

from expgof.api.docstrings import documented
from expgof.api.keywords import with_data_options
from expgof.api.work import Work, long_call
from expgof.core.checks import check_size
from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.core.progress import Progress
from expgof.inference.gof import tuning_curve as curves
from expgof.inference.gof.tuning_curve import TuningCurve
from expgof.inference.gof.tuning_sweep import sweep_seconds
from expgof.inference.gof.verdict import run_seconds
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings
from expgof.observations.options import DataKeywords
from expgof.statistics import Spec, parse_spec
from expgof.studies import tuning_power as studies
from expgof.studies.alternatives import parse_alternatives


def _chosen_from_data(test: str, grid: Iterable[float] | None) -> Spec:
    spec = parse_spec(test)
    if spec.entry.parameter is None or ":" in test:
        raise DataError.of("not_a_name_to_tune", "test", given=test)
    if grid is None:
        return parse_spec(f"{test}:auto")
    words = ",".join(map(str, grid)) if isinstance(grid, Iterable) and not isinstance(grid, str) else grid
    return parse_spec(f"{test}:auto:{words}")


@documented
@with_data_options()
@long_call
def tuning_curve(
    data: Any,
    test: str,
    *,
    alpha: float = 0.05,
    method: str = "auto",
    n_resamples: int = 9999,
    seed: int = 0,
    n_bootstrap: int = 250,
    grid: Iterable[float] | None = None,
    progress: Progress = None,
    **data_options: Unpack[DataKeywords],
) -> Work[TuningCurve]:
    """Give a test's p-value at each value of its parameter, and the honest p-value of picking the smallest.

    Parameters
    ----------
    $data
    test : str
        The name of a test that has a parameter, such as "baringhaus_henze".
    grid : iterable of float, optional
        The values of the parameter to try, and to choose from. By default, the test's own.
    $settings
    $data_options

    Returns
    -------
    TuningCurve
        Quote its ``honest`` result. Each p-value of its ``table`` holds only for a value that was fixed beforehand.

    Raises
    ------
    DataError
        For bad data or options, or a test that has no parameter or cannot run on these data.

    Examples
    --------
    >>> from expgof import load_dataset
    >>> curve = tuning_curve(load_dataset("leukemia").days, "henze", n_resamples=999)
    >>> curve.naive_pvalue < curve.honest.pvalue
    True
    """
    spec, settings = _chosen_from_data(test, grid), Settings(alpha, method, n_resamples, seed, n_bootstrap)
    sample = prepare(data, settings.seed, **data_options)
    return Work(
        lambda: curves.tuning_curve(sample, spec, settings, progress),
        lambda: run_seconds([spec], sample, settings) + sweep_seconds(spec, max(sample.events, MIN_VALUES), settings),
    )


@long_call
def tuning_power(
    test: str,
    alternatives: Any,
    n: int,
    *,
    alpha: float = 0.05,
    n_resamples: int = 1_000,
    seed: int = 0,
    grid: Iterable[float] | None = None,
    progress: Progress = None,
) -> Work[pd.DataFrame]:
    """Estimate a test's power at each value of its parameter, as in Figures 1 and 2 of Allison et al. (2017).

    Parameters
    ----------
    test : str
        The name of a test that has a parameter.
    n : int
        The sample size.
    grid : iterable of float, optional
        The values of the parameter to try, and to choose from. By default, the test's own.
    alternatives, alpha, n_resamples, seed, progress
        As for `power`.

    Returns
    -------
    DataFrame
        A row for each ``alternative`` and ``parameter``: ``power`` and ``std_error``; ``chosen``, the share of samples
        for which the bootstrap rule picks that value, where the rule applies; and ``auto_power``, that of ":auto".

    Examples
    --------
    >>> table = tuning_power("henze", "weibull:2", 20, n_resamples=100)
    >>> bool(table.power.max() > 0.8)
    True
    """
    spec = _chosen_from_data(test, grid)
    return Work(
        lambda: studies.tuning_power(
            spec, alternatives, n, alpha=alpha, n_resamples=n_resamples, seed=seed, progress=progress
        ),
        lambda: studies.tuning_power_seconds(
            spec, len(parse_alternatives(alternatives)), check_size(n), Settings(n_resamples=n_resamples).n_resamples
        ),
    )
