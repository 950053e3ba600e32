"""Fitting and checking other models."""

from collections.abc import Iterable
from typing import Any, Unpack

from expgof.api.docstrings import documented
from expgof.api.keywords import with_data_options
from expgof.api.work import Work, long_call
from expgof.core.progress import Progress
from expgof.inference.fits.model_check import MODEL_TESTS, ModelCheck, check_covariates, model_seconds
from expgof.inference.fits.model_fits import QUANTILES, ModelFits, Request, fit_sample, fits_seconds
from expgof.inference.fits.model_inputs import complete_rows, rows_and_options
from expgof.inference.fits.stopping import CHECK_RESAMPLES, RESAMPLES
from expgof.inference.sample import Sample, prepare
from expgof.inference.settings import Settings
from expgof.observations.options import DataKeywords, Use, not_for


@documented
@with_data_options()
@long_call
def fit_models(
    data: Any,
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
) -> Work[ModelFits]:
    """Fit lifetime models by maximum likelihood, test each of them, and give the numbers that may be quoted.

    A model is right exactly when its cumulative hazard at the observed ages is standard exponential. That is tested
    against samples simulated from the fit, observed as the data were, and refitted (Smuts et al. 2019). Past 2,000
    units, or where the failures' intervals are not classes that all units share, a likelihood test takes its place.

    Parameters
    ----------
    $data
    models : str or list of str, optional
        By default "exponential", "weibull", "gamma", "lognormal" and "loglogistic". Those built from exponentials are
        "two_exponential", "never_fail", "background", "lomax" and "gompertz". "all" gives every one that applies.
    tests : str or list of str, optional
        Specs of further tests to run on each model, such as "zk" or "lw_vasicek". None is a short list.
    alpha : float
        The level of the tests. Intervals have confidence 1 − alpha.
    n_resamples, seed : int
        For the simulation of each model. With hundreds of units it stops early where the verdict is plain, unless
        more than the default are asked for.
    quantiles, ages : float or list of float, optional
        The shares failed, and the ages survived to, that the tables and the report show.
    progress : callable, optional
        Called with the share of the work that is done.
    $data_options

    Returns
    -------
    ModelFits
        A mapping of name to ``ModelFit``, lowest AIC first. Its ``best`` is the first that passes its own test. A model
        that is unknown or has no finite estimate is in ``skipped``, and the others stand.

    Raises
    ------
    DataError
        For bad data or options. Too few failures are no error: then there are estimates but no verdicts.

    Examples
    --------
    >>> from expgof import load_dataset
    >>> fits = fit_models(load_dataset("ball_bearings").iloc[:, 0])
    >>> fits["exponential"].verdict.reject, fits["weibull"].verdict.reject
    (True, False)
    >>> round(fits["weibull"].quantile(0.1).value, 1)
    28.1

    Twenty units ran for 1,000 hours and none failed. If lives are exponential, the mean is at least:

    >>> round(fit_models([1000], event=[False], counts=[20])["exponential"].mean_lower_bound)
    6676
    """
    request, settings = Request.of(models, tests, quantiles, ages), Settings(alpha, "auto", n_resamples, seed)
    sample = prepare(data, settings.seed, **data_options)
    return Work(
        lambda: fit_sample(sample, request, settings, progress), lambda: fits_seconds(sample, request, settings)
    )


@with_data_options(without=not_for(Use.MODEL_CHECK))
@long_call
def check_model(
    time: Any,
    covariates: Any = None,
    *,
    baseline: str = "weibull",
    tests: str | Iterable[str] | None = None,
    alpha: float = 0.05,
    n_resamples: int = CHECK_RESAMPLES,
    seed: int = 0,
    progress: Progress = None,
    **data_options: Unpack[DataKeywords],
) -> Work[ModelCheck]:
    """Fit a Weibull or exponential proportional-hazards model, and test its residuals and its proportional hazards.

    Fitting pulls the Cox–Snell residuals towards the exponential, so every null sample is simulated from the model and
    refitted (Smuts et al. 2019). Whether effects change with age is Grambsch and Therneau's (1994) test.

    Parameters
    ----------
    time : array_like, Data or Sample
        Each unit's lifetime. Rows that miss a time, a flag or a covariate are left out, with a note. Intervals must be
        those of one schedule that all units share.
    covariates : DataFrame, mapping or array, optional
        One row for each time. Text and categories get one term for each level after the first.
    baseline : {"weibull", "exponential"}
    tests : str or list of str, optional
        Specs of further tests of the residuals. None is a short list.
    alpha : float
        The level of the tests, the intervals and the band.
    n_resamples, seed : int
        For the simulation. With hundreds of units it stops early, unless more than the default are asked for. A note
        gives the number that were used.
    progress : callable, optional
        Called with the share of the work that is done.
    $data_options

    Returns
    -------
    ModelCheck

    Raises
    ------
    DataError
        For bad data or options, and for a model that cannot be fitted. It names the covariate at fault. Event
        times and a threshold are refused, since the model is one of whole lifetimes.

    Examples
    --------
    >>> from expgof import load_dataset
    >>> frame = load_dataset("ph_weibull")
    >>> check = check_model(frame.time, frame[["x"]], n_resamples=999)
    >>> round(check.shape, 4), check.verdict.reject, check.proportional_hazards.reject
    (0.8794, False, False)
    """
    rows, options = rows_and_options(time, data_options)
    settings = Settings(alpha, "simulate", n_resamples, seed)

    def seconds() -> float:
        sample = time if isinstance(time, Sample) else complete_rows(rows, covariates, options, settings.seed)[0]
        return model_seconds(sample, MODEL_TESTS if tests is None else tests, settings)

    return Work(lambda: check_covariates(rows, covariates, baseline, tests, settings, options, progress), seconds)
