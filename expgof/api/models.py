"""Fitting and checking other models."""

from collections.abc import Iterable
from typing import Any

from expgof.api.docstrings import documented
from expgof.core.progress import Progress
from expgof.inference.fits.model_check import ModelCheck, check_covariates
from expgof.inference.fits.model_fit import ModelFit
from expgof.inference.fits.model_fits import QUANTILES, ModelFits, Request, fit_sample
from expgof.inference.fits.quantities import Estimate
from expgof.inference.fits.quoting import RESAMPLES
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings
from expgof.observations.options import DataOptions, data_options

__all__ = ["Estimate", "ModelCheck", "ModelFit", "ModelFits", "check_model", "fit_models"]


@documented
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
    event: Any = None,
    threshold: float | str | None = None,
    resolution: float | str | None = "auto",
    rounding: str | None = None,
    censoring: str | None = None,
    gaps: bool = False,
    counts: Any = None,
    upper: Any = None,
    entry: Any = None,
    cutoff: Any = None,
    ids: Any = None,
    window: Any = None,
) -> ModelFits:
    """Fit lifetime models by maximum likelihood, test each of them, and give the numbers that may be quoted.

    A model is right exactly when its cumulative hazard at the observed ages is standard exponential. That is tested
    against samples simulated from the fit, observed as the data were, and refitted (Smuts et al. 2019).

    Parameters
    ----------
    $data
    models : str or list of str, optional
        Any of "exponential", "weibull", "gamma", "lognormal" and "loglogistic". By default, all.
    tests : str or list of str, optional
        Specs of further tests to run on each model, such as "zk" or "lw_vasicek". None is a short list.
    alpha : float
        The level of the tests. Intervals have confidence 1 − alpha.
    n_resamples, seed : int
        For the simulation of each model.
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
    options = data_options(locals())
    request, settings = Request.of(models, tests, quantiles, ages), Settings(alpha, "auto", n_resamples, seed)
    return fit_sample(prepare(data, settings.seed, **options), request, settings, progress)


def check_model(
    time: Any,
    covariates: Any = None,
    *,
    baseline: str = "weibull",
    tests: str | Iterable[str] | None = None,
    alpha: float = 0.05,
    n_resamples: int = 9999,
    seed: int = 0,
    event: Any = None,
    resolution: float | str | None = "auto",
    rounding: str | None = None,
    progress: Progress = None,
    censoring: str | None = None,
    counts: Any = None,
    upper: Any = None,
    entry: Any = None,
    cutoff: Any = None,
) -> ModelCheck:
    """Fit a Weibull or exponential proportional-hazards model, and test its residuals and its proportional hazards.

    Fitting pulls the Cox–Snell residuals towards the exponential, so every null sample is simulated from the model and
    refitted (Smuts et al. 2019). Whether effects change with age is Grambsch and Therneau's (1994) test.

    Parameters
    ----------
    time : array_like or Data
        Each unit's lifetime. Rows that miss a time, a flag or a covariate are left out, with a note.
    covariates : DataFrame, mapping or array, optional
        One row for each time. Text and categories get one term for each level after the first.
    baseline : {"weibull", "exponential"}
    tests : str or list of str, optional
        Specs of further tests of the residuals. None is a short list.
    alpha : float
        The level of the tests, the intervals and the band.
    n_resamples, seed : int
        For the simulation.
    event, resolution, rounding, censoring, counts, upper, entry, cutoff
        As for ``analyze``. Intervals must be those of one schedule that all units share.
    progress : callable, optional
        Called with the share of the work that is done.

    Returns
    -------
    ModelCheck

    Raises
    ------
    DataError
        For bad data or options, and for a model that cannot be fitted. It names the covariate at fault.

    Examples
    --------
    >>> from expgof import load_dataset
    >>> frame = load_dataset("ph_weibull")
    >>> check = check_model(frame.time, frame[["x"]], n_resamples=999)
    >>> round(check.shape, 4), check.verdict.reject, check.proportional_hazards.reject
    (0.8794, False, False)
    """
    options = DataOptions.of(**data_options(locals()))
    settings = Settings(alpha, "simulate", n_resamples, seed)
    return check_covariates(time, covariates, baseline, tests, settings, options, progress)
