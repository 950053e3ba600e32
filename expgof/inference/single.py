"""One test at a time: its statistic, its p-value, its critical value."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray
from expgof.core.checks import check_alpha, check_choice, check_size
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.progress import Progress
from expgof.inference.calibration import Calibrated
from expgof.inference.nulls import calibrate, check_feasible
from expgof.inference.results import Result
from expgof.inference.running import run_tests
from expgof.inference.settings import METHODS, Settings
from expgof.inference.tails import Critical, Tails
from expgof.null.munir import munir_critical_value
from expgof.null.simulation import Plain
from expgof.sample.prepare import prepare
from expgof.sample.records import DataOptions, as_data, as_numbers, check_testable, check_values, expanded
from expgof.statistics import CATALOGUE, COMBINED, Batch, parse_spec
from expgof.statistics.batch import rows_per_batch


def statistic(x: Any, test: str) -> float | FloatArray:
    """A test's statistic on the data as they are, or one value for each row of a 2-D array.

    >>> round(statistic([1.2, 0.4, 3.1, 0.9, 2.2], "gini"), 4)
    0.4295
    """
    spec = parse_spec(test)
    if not spec.is_fixed:
        raise DataError(f'"{test}" needs a null distribution, so it has no statistic by itself. Use gof_test.')
    if isinstance(x, Data):
        x, event = expanded(as_data(replace(x, log=None), DataOptions()))
        if not event.all():
            raise DataError("These data are censored, and statistic never adjusts the data. Use gof_test.")
    values = as_numbers(x, dimensions=2)
    check_values(values)
    check_testable(values)
    n = values.shape[-1]
    (part,) = spec.parts(n)
    if values.ndim == 1:
        return float(part(Batch.of(values))[0])
    step = rows_per_batch(n)
    return np.concatenate([np.empty(0), *(part(Batch.of(values[i : i + step])) for i in range(0, len(values), step))])


def gof_test(
    data: Any,
    test: str = COMBINED,
    *,
    alpha: float = 0.05,
    alternative: str = "two-sided",
    method: str = "auto",
    n_resamples: int = 9999,
    seed: int = 0,
    n_bootstrap: int = 250,
    progress: Progress = None,
    **data_options: Any,
) -> Result:
    """Test whether lifetimes come from an exponential distribution with an unknown rate.

    The data options are ``event``, ``threshold``, ``resolution``, ``rounding``, ``gaps`` and ``counts``.
    ``n_bootstrap`` is the number of resamples behind a ":bootstrap" choice.

    >>> gof_test([1.2, 0.4, 3.1, 0.9, 2.2, 0.17], "ad").reject
    False
    """
    spec, settings = parse_spec(test), Settings(alpha, method, n_resamples, seed, n_bootstrap, alternative)
    sample = prepare(data, settings.seed, may_spread=settings.method != "table", **data_options)
    results, failures = run_tests([spec], sample, settings, progress)
    if failures:
        raise failures[spec]
    notes = (*sample.data.notes, *sample.notes, *results[spec].notes)
    if sample.trend and sample.trend.unsteady(settings.alpha):
        notes = ("The events are not a steady Poisson process, which this test cannot see. Use analyze.", *notes)
    return replace(results[spec], notes=notes)


def null_of(test: str, n: int, settings: Settings, progress: Progress = None) -> Tails:
    """The null distribution of a test on exact, complete samples of n."""
    spec, source = parse_spec(test), Plain(check_size(n))
    if spec.choice:
        raise DataError(
            f'"{test}" has no single critical value, since the data choose the parameter. Fix the parameter, or '
            "read the critical value from gof_test."
        )
    check_feasible(spec, source, settings)
    calibrated = calibrate([spec], source, settings, progress)[spec]
    assert isinstance(calibrated, Calibrated)
    return calibrated.tails


def critical_value(
    test: str,
    n: int,
    alpha: float = 0.05,
    *,
    method: str = "auto",
    n_resamples: int = 9999,
    seed: int = 0,
    progress: Progress = None,
) -> Critical:
    """The value beyond which a test rejects, or (low, high) where both tails reject.

    >>> round(critical_value("zk", 20, method="munir"), 6)
    2.591806
    """
    if check_choice("method", method, (*METHODS, "munir")) == "munir":
        return munir_critical_value(parse_spec(test).name, check_size(n), check_alpha(alpha))
    settings = Settings(alpha, method, n_resamples, seed)
    tails = null_of(test, n, settings, progress)
    if settings.alpha < tails.floor:
        remedy = " Raise the number of replications." if tails.law.method == "simulation" else ""
        raise DataError(f"The smallest level resolved is {tails.floor:.2g}, and {alpha:g} is below it.{remedy}")
    return tails.critical(settings.alpha)


def list_tests() -> pd.DataFrame:
    """The catalogue, one row a test."""
    rows = [
        {
            "test": entry.name,
            "title": entry.title,
            "family": entry.family,
            "tail": entry.tail,
            "parameter": entry.parameter.symbol if entry.parameter else "",
            "default": entry.parameter.default_text if entry.parameter else "",
            "range": entry.parameter.range if entry.parameter else "",
            "max_n": entry.max_n,
            "detects": entry.detects,
            "formula": entry.formula,
            "source": entry.source,
        }
        for entry in CATALOGUE.values()
    ]
    return pd.DataFrame(rows).astype({"max_n": "Int64"}).sort_values("family", kind="stable", ignore_index=True)
