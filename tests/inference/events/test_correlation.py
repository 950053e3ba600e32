from itertools import permutations

import numpy as np
import pytest
from scipy import stats

from expgof.inference.events.correlation import serial_correlation
from tests.inference.events.logs import fleet, log_of


def of_gaps(*machines):
    ages = [np.cumsum(gaps) for gaps in machines]
    return serial_correlation(fleet(ages, [own[-1] + 1 for own in ages]).periods)


@pytest.mark.parametrize(
    "machines", [[[1, 3, 2]], [[1, 2, 4, 9, 7, 8]], [[1, 1, 3, 3, 3, 8]], [[1, 2, 6, 5], [9, 3, 4, 7, 8]]]
)
def test_the_moments_are_those_over_every_order(machines):
    ranks = np.split(stats.rankdata(np.concatenate(machines)), np.cumsum([len(gaps) for gaps in machines])[:-1])
    excess = variance = 0
    for own in ranks:
        orders = np.array(list(permutations(own - own.mean())))
        products = (orders[:, 1:] * orders[:, :-1]).sum(axis=1)
        excess, variance = excess + products[0] - products.mean(), variance + products.var()
    assert of_gaps(*machines).pvalue == pytest.approx(2 * stats.norm.sf(abs(excess) / np.sqrt(variance)))


def test_one_machine_has_the_usual_autocorrelation_of_ranks(rng):
    gaps = rng.exponential(size=30)
    ranks = stats.rankdata(gaps) - 15.5
    assert of_gaps(gaps).value == pytest.approx(ranks[1:] @ ranks[:-1] / (ranks @ ranks))


def test_machines_that_differ_are_not_correlated(rng):
    found = of_gaps(*(rng.exponential(10.0 ** (machine % 3), 5) for machine in range(300)))
    assert (found.value, found.pvalue > 0.001) == (pytest.approx(0, abs=0.08), True)


def test_a_machine_with_two_gaps_adds_nothing():
    assert of_gaps([1, 2, 4, 9, 7], [3, 8]) == of_gaps([1, 2, 4, 9, 7])
    assert of_gaps([1, 2], [3, 8]) == of_gaps([2, 2, 2]) == (0, 1)


def test_gaps_that_are_equal_as_recorded_tie(rng):
    times = np.cumsum(rng.integers(1, 4, 60))
    assert serial_correlation(log_of(times / 10).periods) == serial_correlation(log_of(times).periods)
