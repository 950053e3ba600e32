"""Testing, comparing and fitting groups."""

from collections.abc import Iterable
from typing import Any, Unpack

from expgof.api.docstrings import documented
from expgof.api.keywords import with_data_options
from expgof.api.work import Work, long_call
from expgof.core.progress import Progress
from expgof.inference.fits.model_fits import QUANTILES, Request, fits_seconds
from expgof.inference.fits.stopping import RESAMPLES
from expgof.inference.gof.verdict import run_seconds
from expgof.inference.groups.analysis import GroupAnalysis, analyze_split
from expgof.inference.groups.fits import GroupFits, fit_split
from expgof.inference.groups.splitting import split
from expgof.inference.settings import Settings
from expgof.null.munir import check_covered
from expgof.observations.options import DataKeywords
from expgof.statistics import VERDICT, parse_specs


@documented
@with_data_options()
@long_call
def analyze_groups(
    data: Any,
    groups: Any = None,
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
) -> Work[GroupAnalysis]:
    """Analyse each group by itself, and test whether the groups differ.

    Holm's adjustment keeps the chance of any false rejection among the groups at ``alpha``, and likewise that of any
    false finding in their event logs.

    Parameters
    ----------
    $grouped_data
    tests : str or list of str, optional
        As for ``analyze``.
    $claims
    $settings
    $data_options

    Returns
    -------
    GroupAnalysis
        A mapping of each group to its ``Analysis``, with ``comparison`` and ``rate_ratios()``.

    Raises
    ------
    DataError
        For bad data or options, or if no group can be tested.

    Examples
    --------
    >>> from expgof import load_dataset
    >>> trial = load_dataset("remission")
    >>> arms = analyze_groups(trial.weeks, trial.arm, event=trial.relapse)
    >>> arms.rejected, arms.comparison.reject, round(arms.comparison.statistic, 1)
    ([], True, 16.8)
    """
    specs = parse_specs(tests)
    settings = Settings(alpha, method, n_resamples, seed, n_bootstrap, alternative, tolerance, stated_mean)
    check_covered(specs, settings.method)
    divided = split(data, groups, settings.seed, **data_options)
    return Work(
        lambda: analyze_split(divided, specs, settings, progress),
        lambda: sum(run_seconds([VERDICT, *specs], sample, settings) for sample in divided.samples.values()),
    )


@documented
@with_data_options()
@long_call
def fit_groups(
    data: Any,
    groups: Any = None,
    models: str | Iterable[str] | None = None,
    *,
    tests: str | Iterable[str] | None = None,
    alpha: float = 0.05,
    n_resamples: int = RESAMPLES,
    seed: int = 0,
    quantiles: float | Iterable[float] | None = QUANTILES,
    ages: float | Iterable[float] | None = None,
    progress: Progress = None,
    **data_options: Unpack[DataKeywords],
) -> Work[GroupFits]:
    """Fit and test the lifetime models in each group by itself.

    Each group gets what ``fit_models`` would give it. The p-values are not adjusted for the number of groups.

    Parameters
    ----------
    $grouped_data
    models, tests, alpha, n_resamples, seed, quantiles, ages, progress
        As for ``fit_models``.
    $data_options

    Returns
    -------
    GroupFits
        A mapping of each group to its ``ModelFits``. A group that cannot be fitted is in ``skipped``.

    Raises
    ------
    DataError
        For bad data or options, or if no group can be fitted.

    Examples
    --------
    >>> from expgof import load_dataset
    >>> trial = load_dataset("remission")
    >>> arms = fit_groups(trial.weeks, trial.arm, "weibull", event=trial.relapse, resolution=None, n_resamples=99)
    >>> round(arms["control"]["weibull"].parameters["shape"], 2)
    1.37
    """
    request, settings = Request.of(models, tests, quantiles, ages), Settings(alpha, "auto", n_resamples, seed)
    divided = split(data, groups, settings.seed, **data_options)
    return Work(
        lambda: fit_split(divided, request, settings, progress),
        lambda: sum(fits_seconds(sample, request, settings) for sample in divided.samples.values()),
    )
