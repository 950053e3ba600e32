from itertools import product

import numpy as np
import pytest
from scipy import stats

from expgof.inference.events.equal_rates import equal_rates_pvalue
from expgof.inference.events.machines import rates_by_machine
from tests.inference.events.logs import fleet, log_of


def test_against_the_exact_moments_of_every_outcome():
    """The statistic is written here as a sum over pairs of events, and its law is SciPy's Pearson III."""
    n, p = 7, np.array([0.1, 0.15, 0.25, 0.5])
    kernel = np.eye(4) - p - p[:, None] + p @ p
    counts = np.array([outcome for outcome in product(range(n + 1), repeat=4) if sum(outcome) == n], float)
    statistics = np.einsum("ki,ij,kj->k", counts, kernel, counts) - counts @ kernel.diagonal()
    mean, second, third = (stats.multinomial.pmf(counts, n, p) @ statistics**power for power in (1, 2, 3))
    assert mean == pytest.approx(0, abs=1e-12)
    expected = stats.pearson3.sf(statistics, third / second**1.5, scale=np.sqrt(second))
    assert [equal_rates_pvalue(outcome, 3 * p, 1) for outcome in counts] == pytest.approx(expected)


@pytest.mark.parametrize(("dispersion", "used"), [(1, 1), (2.5, 2.5), (0.3, 1)])
def test_equal_classes_give_pearsons_test(dispersion, used):
    counts = np.array([10_150, 9_800, 10_100, 9_950, 10_000.0])
    expected = stats.chi2.sf(stats.chisquare(counts).statistic / used, 4)
    assert equal_rates_pvalue(counts, np.ones(5), dispersion) == pytest.approx(expected, rel=1e-3)


def test_one_event_or_one_class_shows_nothing():
    assert equal_rates_pvalue(np.array([1.0, 0]), np.ones(2), 1) == 1
    assert equal_rates_pvalue(np.array([9.0, 0]), np.array([1.0, 0]), 1) == 1


def test_the_dispersion_of_machines_is_that_of_their_gaps():
    """Gaps of 0, 0 and 3 have m Σx²/(Σx)² − 1 = 2, where exponential ones have ½. For 0 and 1 it is 1, against ⅓."""
    found = rates_by_machine(fleet([[1e-12, 1e-12, 3], [1e-12, 1], [2]], [4, 40, 90]).periods)
    dispersion = (3 * 2 + 2 * 1) / (3 / 2 + 2 / 3)
    assert found.pvalue == pytest.approx(equal_rates_pvalue(np.array([3.0, 2, 1]), np.array([4, 40, 90]), dispersion))
    assert found.rates == pytest.approx([3 / 4, 2 / 40, 1 / 90])


def test_bursts_are_not_unequal_rates(rng):
    ages = [own[own < 100] for own in rng.gamma(0.2, 5, (200, 300)).cumsum(axis=1)]
    found = rates_by_machine(fleet(ages, np.full(200, 100)).periods)
    assert equal_rates_pvalue(found.counts, found.exposure, 1) < 1e-20 < 0.001 < found.pvalue


def test_the_event_that_ends_a_period_is_shown_but_not_tested():
    found = rates_by_machine(log_of([1, 2, 3, 4, 5, 30], ids=[*"aaaaab"]).periods)
    assert found.counts.tolist() == [5, 1]
    assert found.pvalue == pytest.approx(equal_rates_pvalue(np.array([4.0, 0]), np.array([5, 30]), 1))


def test_a_machine_whose_gaps_are_all_zero_shows_no_dispersion():
    found = rates_by_machine(fleet([[0, 0], [3]], [4, 40]).periods)
    assert found.pvalue == equal_rates_pvalue(np.array([2.0, 1]), np.array([4, 40]), 1)
