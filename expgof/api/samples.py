"""Preparing data once, for several questions."""

from typing import Any, Unpack

from expgof.api.docstrings import documented
from expgof.api.keywords import with_data_options
from expgof.core.checks import check_count
from expgof.inference import sample
from expgof.inference.groups.splitting import Groups, split
from expgof.inference.sample import Sample
from expgof.observations.options import DataKeywords


@documented
@with_data_options()
def prepare(data: Any, *, seed: int = 0, **data_options: Unpack[DataKeywords]) -> Sample:
    """Check the data, find their rounding and apply their options, once for all the calls that will use them.

    A function gives the same answer for the ``Sample`` as for the data and options that it was prepared from. It
    refuses further data options beside it.

    Parameters
    ----------
    $data
    seed : int
        The one that the later calls will use. A call with another seed prepares the data again.
    $data_options

    Returns
    -------
    Sample

    Raises
    ------
    DataError
        For bad data or options.

    Examples
    --------
    >>> from expgof import gof_test
    >>> sample = prepare([1.2, 0.4, 3.1, 0.9, 2.2, 0.17, 4.0], event=[1, 1, 1, 1, 1, 1, 0])
    >>> sample.n, sample.events, gof_test(sample, "ad").reject, gof_test(sample, "gini").reject
    (7, 6, False, False)
    """
    return sample.prepare(data, check_count("seed", seed, 0), **data_options)


@documented
@with_data_options()
def prepare_groups(data: Any, groups: Any = None, *, seed: int = 0, **data_options: Unpack[DataKeywords]) -> Groups:
    """Divide the data into groups, and ``prepare`` each, for ``analyze_groups`` and ``fit_groups``.

    Parameters
    ----------
    $grouped_data
    seed : int
        As for ``prepare``.
    $data_options

    Returns
    -------
    Groups

    Raises
    ------
    DataError
        For bad data or options. A fault that concerns one group alone goes to ``unreadable``.

    Examples
    --------
    >>> from expgof import load_dataset
    >>> trial = load_dataset("remission")
    >>> arms = prepare_groups(trial.weeks, trial.arm, event=trial.relapse)
    >>> {arm: sample.events for arm, sample in arms.samples.items()}
    {'6-MP': 9, 'control': 21}
    """
    return split(data, groups, check_count("seed", seed, 0), **data_options)
