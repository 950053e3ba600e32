import numpy as np
import pytest
from scipy import stats

from expgof.observations.draws import stream_for_pattern
from expgof.observations.lifetimes import Observations
from expgof.observations.plain.imputation import _censoring_survival, imputed_at_random, imputed_evenly
from expgof.observations.rounding.scales import Scale


def test_even_imputation_gives_the_quantiles_of_each_interval():
    lives = imputed_evenly(Observations.of([2, 0, 2, 5], [3, 2, 3, np.inf], counts=[2, 2, 1, 4]), 0.8)
    law = stats.expon(scale=1 / 0.8)
    low, high = law.cdf([0, 0, 2, 2, 2]), law.cdf([2, 2, 3, 3, 3])
    levels = np.array([1 / 4, 3 / 4, 1 / 6, 1 / 2, 5 / 6])
    assert lives.lower == pytest.approx([*law.ppf(low + levels * (high - low)), 5])
    assert (lives.counts.tolist(), lives.exact.tolist()) == ([1, 1, 1, 1, 1, 4], [True] * 5 + [False])


def test_random_imputation_draws_from_the_truncated_exponential():
    lives = imputed_at_random(Observations.of([1, 2.0], [3, np.inf], counts=[20_000, 50_000]), 0.8, 0)
    assert stats.kstest(lives.lower[lives.failed], stats.truncexpon(1.6, 1, 1 / 0.8).cdf).pvalue > 0.001
    assert (lives.lower[-1], lives.counts[-1]) == (2, 50_000)


@pytest.mark.parametrize("late", [0, 0.5])
def test_imputed_ages_have_the_law_of_the_true_ones_where_units_leave_in_mid_step(late, rng):
    """Half the units leave at 0.5, and most of the rest at 1.25. Some may enter only at 1."""
    entry = np.where(rng.random(200_000) < late, 1.0, 0)
    ages = entry + rng.exponential(10, 200_000)
    ends = np.where((entry == 0) & (rng.random(200_000) < 0.5), 0.5, rng.choice([1.25, 2], 200_000, p=[0.8, 0.2]))
    failed = ages < ends
    lower = np.where(failed, np.floor(ages), ends)
    lives = Observations.of(lower, lower + 1, event=failed, entry=entry, rounding=Scale(1, "down"))
    imputed = imputed_at_random(lives, 0.1, 0)
    assert stats.ks_2samp(imputed.lower[imputed.failed], ages[failed]).pvalue > 0.001


def test_the_chance_of_staying_is_the_kaplan_meier_estimate():
    """At age 2, 3 + 2 of 10 units at risk are censored. At age 4, with 5 newcomers, it is 4 of 9."""
    lives = Observations.of(
        [0.5, 2, 2, 3, 4, 6], event=[1, 0, 0, 1, 0, 1], counts=[1, 3, 2, 1, 4, 5], entry=[0, 0, 1, 0, 0, 3]
    )
    times, log_staying = _censoring_survival(lives, lives.lower)
    assert times.tolist() == [2, 2, 4]
    assert np.exp(log_staying) == pytest.approx([1, 7 / 10, 5 / 10, 5 / 10 * 5 / 9])


def test_the_draws_depend_on_the_seed_and_the_pattern_but_not_on_its_last_digits():
    pattern = np.arange(11) / 10
    first = stream_for_pattern(pattern, 11, 0).random()
    assert stream_for_pattern(pattern * (1 - 1e-13), 11, 0).random() == first
    others = [(pattern, 11, 1), (pattern, 12, 0), (pattern**1.01, 11, 0)]
    assert first not in [stream_for_pattern(*given).random() for given in others]


def test_samples_of_one_size_do_not_share_their_draws():
    """The first failure is alone in its interval in each. One fixed set of draws would give it one age."""
    ages = [imputed_at_random(Observations.of([0, k], [1, k + 1]), 1, 0).lower[0] for k in range(1, 61)]
    assert stats.kstest(ages, stats.truncexpon(1).cdf).pvalue > 0.001


def test_the_chance_of_staying_before_anyone_has_failed():
    lives = Observations.of([1, 2], event=[0, 1], counts=[1, 3])
    assert np.exp(_censoring_survival(lives, lives.lower)[1]) == pytest.approx([1, 3 / 4])
