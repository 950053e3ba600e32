"""The tests on the life that remains, as the age moves."""

from collections.abc import Iterable
from typing import Any, Unpack

import pandas as pd

from expgof.api.docstrings import documented
from expgof.api.keywords import with_data_options
from expgof.api.work import Work, long_call
from expgof.core.checks import check_each, is_number
from expgof.core.errors import DataError
from expgof.core.progress import Progress
from expgof.inference.diagnostics import residual_life
from expgof.inference.gof.verdict import run_seconds
from expgof.inference.sample import Sample, prepare
from expgof.inference.settings import Settings
from expgof.observations.options import DataKeywords
from expgof.statistics import parse_specs

# For a rough time at each age.
_SHARE_LEFT = 0.6
"""Of the cost of testing the whole sample, since fewer units are left."""
_PREPARING_SECONDS = 4e-7
"""For each unit."""


def _whole_lives(data: Any, seed: int, data_options: DataKeywords) -> Sample:
    sample = prepare(data, seed, **data_options)
    if sample.options.threshold is not None:
        raise DataError.of("ages_are_thresholds", "threshold")
    return sample


def _check_age(age: Any) -> float:
    if not (is_number(age) and age >= 0):
        raise DataError.of("bad_residual_age", "ages", given=age)
    return float(age)


@documented
@with_data_options(without=["threshold"])
def residual_ages(data: Any, *, seed: int = 0, **data_options: Unpack[DataKeywords]) -> list[float]:
    """Give round, evenly spaced ages from zero, each of which leaves enough failures to test beyond it.

    Parameters
    ----------
    $data
    seed : int
        As for ``prepare``.
    $data_options

    Returns
    -------
    list of float
        For inspection data, the ages of the inspections.

    Examples
    --------
    >>> from expgof import load_dataset
    >>> residual_ages(load_dataset("ball_bearings").iloc[:, 0])[:4]
    [0.0, 5.0, 10.0, 15.0]
    """
    return residual_life.candidate_ages(_whole_lives(data, Settings(seed=seed).seed, data_options))


@documented
@with_data_options(without=["threshold"])
@long_call
def pvalues_by_age(
    data: Any,
    tests: str | Iterable[str] | None = None,
    *,
    ages: float | Iterable[float] | None = None,
    alpha: float = 0.05,
    method: str = "auto",
    n_resamples: int = 9999,
    seed: int = 0,
    n_bootstrap: int = 250,
    progress: Progress = None,
    **data_options: Unpack[DataKeywords],
) -> Work[pd.DataFrame]:
    """Test the life that remains beyond each of several ages (Khalili et al. 2019).

    Each p-value is that of ``gof_test`` with the age as its ``threshold``. Picking an age by its p-value spoils it.

    Parameters
    ----------
    $data
    tests : str or list of str, optional
        As for ``analyze``.
    ages : float or list of float, optional
        By default, those of ``residual_ages``.
    $settings
    $data_options

    Returns
    -------
    DataFrame
        Columns ``age``, ``n``, ``test`` and ``pvalue``. A test has no row at an age where it cannot run.

    Raises
    ------
    DataError
        For bad data or options, and for a ``threshold``.

    Examples
    --------
    >>> from expgof import load_dataset
    >>> table = pvalues_by_age(load_dataset("ball_bearings").iloc[:, 0], "ad", ages=[0, 40])
    >>> table.n.tolist(), (table.pvalue < 0.05).tolist()
    ([23, 20], [True, False])
    """
    specs, settings = parse_specs(tests), Settings(alpha, method, n_resamples, seed, n_bootstrap)
    sample = _whole_lives(data, settings.seed, data_options)
    sample.check_testable(settings.alpha)
    tried = residual_life.candidate_ages(sample) if ages is None else check_each(ages, _check_age)
    return Work(
        lambda: residual_life.pvalues_by_age(sample, tried, [spec.text for spec in specs], settings, progress),
        lambda: len(tried) * (_SHARE_LEFT * run_seconds(specs, sample, settings) + _PREPARING_SECONDS * sample.n),
    )
