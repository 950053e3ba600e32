"""Testing and comparing groups."""

from collections.abc import Iterable
from typing import Any

from expgof.api.docstrings import documented
from expgof.core.progress import Progress
from expgof.inference.groups.analysis import GroupAnalysis, analyze_split
from expgof.inference.groups.splitting import split
from expgof.inference.settings import Settings
from expgof.observations.options import data_options
from expgof.statistics import parse_specs

__all__ = ["GroupAnalysis", "analyze_groups"]


@documented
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
) -> GroupAnalysis:
    """Analyse each group by itself, and test whether the groups differ.

    Holm's adjustment keeps the chance of any false rejection among the groups at ``alpha``, and likewise that of any
    false finding in their event logs.

    Parameters
    ----------
    $data
    groups : array_like, optional
        A label for each value. A ``Data`` that was read with ``by`` brings its own.
    tests : str or list of str, optional
        As for ``analyze``.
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
    options = data_options(locals())
    specs, settings = parse_specs(tests), Settings(alpha, method, n_resamples, seed, n_bootstrap)
    return analyze_split(split(data, groups, settings.seed, **options), specs, settings, progress)
