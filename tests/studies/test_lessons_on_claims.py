"""The lessons on what a verdict does not say show what their words claim."""

import numpy as np
import pytest
from scipy import integrate, stats

import expgof
from expgof.studies.lessons_on_claims import LATER_RATES, mixed_bin, passed_sample, stopped_study, two_populations
from tests.support import binomial


def test_a_sample_that_passes_is_not_exponential_and_the_bound_covers_its_gap():
    found = [passed_sample(20, draw) for draw in range(1, 21)]
    assert min(one.pvalue for one in found) > 0.05
    assert np.median([one.bound for one in found]) == pytest.approx(0.35, abs=0.025)  # the right guess
    assert all(0.02 < one.gap < one.bound for one in found)
    assert found[0].curves.true.tolist() == pytest.approx(stats.weibull_min(1.3, scale=1000).cdf(found[0].curves.age))
    power = expgof.power("combined", "weibull:1.3", 20, n_resamples=4000, seed=1).power.item()
    assert 1 - found[0].passing == binomial(power, 1000, 4000)


@pytest.mark.parametrize("stop", [250, 2000])
def test_each_future_of_a_stopped_study_has_the_area_under_its_curve_as_its_mean(stop):
    study = stopped_study(stop)
    for name, multiple in LATER_RATES.items():

        def working(age, multiple=multiple):
            return np.exp(-(np.minimum(age, stop) + multiple * np.maximum(age - stop, 0)) / 1000)

        assert study.futures[name] == pytest.approx(working(study.ages))
        assert study.means[name] == pytest.approx(integrate.quad(working, 0, 1e5, points=[stop])[0])


def test_each_supplier_is_exponential_and_their_bin_has_a_falling_rate():
    parts = mixed_bin(5, n=4000)
    for chosen, mean in ((parts.is_weak, 200), (~parts.is_weak, 1000)):
        assert stats.kstest(parts.lives[chosen], stats.expon(scale=mean).cdf).pvalue > 0.001
    assert np.mean(parts.lives[parts.lives > 1000] - 1000) > 1.4 * parts.lives.mean()


def test_the_bin_gets_the_fit_and_the_test_that_a_user_would():
    found, lives = two_populations(3), mixed_bin(3).lives
    fit = expgof.fit_models(lives, "two_exponential", resolution=None, n_resamples=199)["two_exponential"]
    assert found.test.pvalue == fit.improvement.pvalue
    assert {name: getattr(found, name) for name in fit.parameters} == pytest.approx(fit.parameters)
