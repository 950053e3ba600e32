"""A test, or an alternative, of the user's own."""

from collections.abc import Callable
from typing import Any, Unpack

from expgof.api.docstrings import documented
from expgof.api.keywords import with_data_options
from expgof.core.checks import check_count
from expgof.inference.sample import prepare
from expgof.observations.options import DataKeywords
from expgof.statistics.custom import CustomTest
from expgof.studies.own_alternatives import HazardTable, from_pilot, from_table


def custom_test(function: Callable[..., Any], *, tail: str = "upper", name: str | None = None) -> CustomTest:
    """Make a test of your own statistic, to give wherever a spec such as "ad" is taken.

    The function sees each sample sorted and divided by its mean. So the statistic cannot depend on the rate, and its
    simulated null distribution is exact but for the Monte Carlo error.

    Parameters
    ----------
    function : callable
        Takes one sample, a 1-D array, and returns a number. If it has an argument ``axis``, it is given many samples
        at once, one a row, with ``axis=-1``, and returns one number for each. That is far quicker.
    tail : {"upper", "lower", "two-sided"}
        Which values reject: large ones, small ones, or both, at half the level each.
    name : str, optional
        What results call it. The default is the function's name, or "custom" for a lambda. The name of a built-in test
        gets "custom " before it, and a second function of one name in a call gets "#2" after it.

    Returns
    -------
    CustomTest

    Raises
    ------
    DataError
        Later, wherever the function raises or returns anything but a finite number. It names the test and the sample.

    Examples
    --------
    >>> from expgof import gof_test, load_dataset
    >>> mine = custom_test(lambda x, axis: x.std(axis=axis), tail="two-sided", name="cv")
    >>> result = gof_test(load_dataset("tool_life").iloc[:, 0], mine)
    >>> result.test, result.reject
    ('cv', True)
    """
    return CustomTest.of(function, tail, name)


def hazard_alternative(ages: Any, hazards: Any, *, name: str = "Table of hazards") -> HazardTable:
    """Make an alternative, for `power` and `sample_size`, from a table of hazards by age.

    Parameters
    ----------
    ages : array_like
        The age at which each row starts to hold. They rise from 0.
    hazards : array_like
        Failures for each unit of time at risk, from that age to the next. The last holds for ever, and is above 0.
    name : str
        What tables call it.

    Returns
    -------
    HazardTable

    Examples
    --------
    >>> from expgof import power
    >>> wearing = hazard_alternative([0, 500, 1000], [0.0005, 0.002, 0.006])
    >>> power("ad", wearing, 50, n_resamples=1000).power.item() > 0.9
    True
    """
    return from_table(ages, hazards, name)


@documented
@with_data_options(without=("cutoff",))
def pilot_alternative(
    data: Any, *, name: str = "Pilot data", seed: int = 0, **data_options: Unpack[DataKeywords]
) -> HazardTable:
    """Make an alternative, for `power` and `sample_size`, from the hazard that pilot data show.

    The ages are cut into a few cells, each with the hazard of its failures over its time at risk. A study takes that
    estimate for the truth, so its answer is no surer than the pilot. Read the ``warnings``.

    Parameters
    ----------
    $data
    name : str
        What tables call it.
    seed : int
        For the verdict on the pilot itself.
    $data_options

    Returns
    -------
    HazardTable

    Raises
    ------
    DataError
        For data that can give no verdict, or that have a cutoff.

    Examples
    --------
    >>> from expgof import load_dataset, sample_size
    >>> pilot = pilot_alternative(load_dataset("bank_waiting").iloc[:, 0])
    >>> 30 < sample_size("za", pilot) < 200
    True
    """
    return from_pilot(prepare(data, check_count("seed", seed, 0), **data_options), name)
