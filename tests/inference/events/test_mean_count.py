import numpy as np
import pytest
from scipy import stats

from expgof.inference.events.mean_count import mean_count
from tests.inference.events.logs import fleet


@pytest.mark.parametrize(("machines", "freedom"), [(3, 4), (12, 11)])
def test_against_the_literal_sums(machines, freedom, rng):
    ends = rng.integers(8, 20, machines)
    ages = [np.sort(rng.integers(1, end + 1, 2 + 20 * (i == 0))) for i, end in enumerate(ends)]
    days = np.unique(np.concatenate(ages))
    events, observed = np.array([[np.sum(own == day) for day in days] for own in ages]), ends[:, None] >= days
    at_risk = observed.sum(axis=0)
    rises = events.sum(axis=0) / at_risk
    robust = np.sum(np.cumsum(observed * (events - rises) / at_risk, axis=1) ** 2, axis=0)
    poisson, mean = np.cumsum(rises / at_risk), np.cumsum(rises)
    assert ((robust > poisson).any(), (robust < poisson).any()) == (True, machines == 3)  # so both are tried
    factor = np.exp(stats.t.ppf(0.95, freedom) * np.sqrt(np.maximum(robust, poisson)) / mean)
    found = mean_count(fleet(ages, ends).periods, 0.1)
    assert np.c_[found.ages, found.mean, found.low, found.high] == pytest.approx(
        np.c_[days, mean, mean / factor, mean * factor]
    )


def test_a_long_log_is_shown_at_some_of_its_ages(rng):
    periods = fleet([np.sort(rng.random(count)) for count in (50, 151)], [1, 1]).periods
    some, every = mean_count(periods, 0.05, most=11), mean_count(periods, 0.05)
    assert np.c_[some.ages, some.high] == pytest.approx(np.c_[every.ages, every.high][::20])


def test_at_most_300_ages_are_shown(rng):
    assert len(mean_count(fleet([np.sort(rng.random(400))], [1]).periods, 0.05).ages) == 300
