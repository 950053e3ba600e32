import numpy as np
import pytest
from scipy import stats

from expgof.models.residuals import Residuals, at_even_quantiles


def test_residuals_that_share_an_interval_go_to_its_even_quantiles():
    low, high = np.array([[1, 0, 1, 2.5], [1, 1, 1, 1]]), np.array([[3, 1, 3, np.inf], [3, 3, 3, 3]])
    late, early = stats.truncexpon(2, 1).ppf, stats.truncexpon(1).ppf
    expected = [[late(1 / 4), early(1 / 2), late(3 / 4), 2.5], late(np.array([1, 3, 5, 7]) / 8)]
    assert at_even_quantiles(low, high) == pytest.approx(np.array(expected))


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("outlasts", [False, True])
def test_the_plain_samples_spacings_are_the_increments_of_time_on_test(late, outlasts):
    exits, failed = np.array([2, 2, 1, 3, 5.0]), np.array([False, True, True, False, not outlasts])
    entries = np.array([0, 0.5, 0, 1.5, 2.5]) * late
    residuals = Residuals.of(exits[None], failed[None], entries[None] if late else None)
    ends = np.array([1, 2, 5])
    time_on_test = (np.minimum(exits, ends[:, None]) - entries).clip(0).sum(axis=1)
    assert residuals.sizes.tolist() == [3]
    assert np.diff(residuals.plain()[0], prepend=0) * [3, 2, 1] == pytest.approx(np.diff(time_on_test, prepend=0))
    ages, hazards = residuals.points()
    at_risk = ((entries < ends[:, None]) & (ends[:, None] <= exits)).sum(axis=1)
    assert (ages[0].tolist(), hazards[0]) == ([1, 2, 5], pytest.approx(np.cumsum(1 / at_risk)))


def test_follow_up_that_ends_with_the_last_failure_adds_no_value():
    residuals = Residuals.of(np.array([[1, 2, 2.0], [1, 2, 3]]), np.array([[True, True, False]] * 2))
    assert residuals.sizes.tolist() == [2, 3]
    assert residuals.take(np.array([0])).plain().tolist() == [[1.5, 3.5]]


def test_a_complete_sample_is_its_own_plain_sample():
    assert Residuals.of(np.array([[3, 1, 2.0]]), np.ones((1, 3), bool)).plain().tolist() == [[1, 2, 3]]
