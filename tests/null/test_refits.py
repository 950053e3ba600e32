"""Null samples from a fitted model are observed as the data were."""

import numpy as np
import pytest
from scipy import stats

from expgof.models.catalogue import WEIBULL
from expgof.models.estimates import Estimates
from expgof.null.observation_scheme import Classes, FollowUp
from expgof.null.refits import Refits, repeatable
from expgof.observations.lifetimes import Observations
from tests.support import binomial


def drawn_ages(lives, rng, rows=200):
    """The sampler, the fitted law, and the two ends of each simulated unit."""
    fit = Estimates(lives).fit(WEIBULL)
    refits = Refits.of_distribution(lives, fit.distribution)
    draws = refits.draw(rng, rows).draws
    lower, upper = (np.concatenate([getattr(each, end) for each in draws]) for end in ("lower", "upper"))
    law = stats.weibull_min(fit.parameters["shape"], scale=fit.parameters["scale"])
    return refits, law, *np.exp(np.array([lower, upper]) + fit.distribution.log_pivot)


def test_a_failed_units_follow_up_is_kaplan_meiers_beyond_its_life(rng):
    """Censored at 2, 4 and 5, with 5, 3 and 2 at risk: the chances are 1/5, 4/15, 4/15, and 4/15 of never."""
    ages = np.array([1, 2, 3, 4, 5, 6.0])
    follow_up = FollowUp.of(Observations.of(ages, event=np.array([1, 0, 1, 0, 0, 1], bool)))
    lengths = follow_up.draw(rng, np.broadcast_to(np.arange(6), (20_000, 6)))
    assert (lengths[:, [1, 3, 4, 5]] == [2, 4, 5, np.inf]).all()
    for unit, chances in ((0, [1 / 5, 4 / 15, 4 / 15, 4 / 15]), (2, [0, 1 / 3, 1 / 3, 1 / 3])):
        shares = [np.mean(lengths[:, unit] == length) for length in (2, 4, 5, np.inf)]
        assert shares == [binomial(chance, 20_000) if chance else 0 for chance in chances]


def test_a_span_with_no_failure_is_cut_like_the_class_before_it():
    classes = Classes.of(Observations.of([0, 1, 3, 9], [1, 3, 5, 10]))
    low, high = classes.holding(np.array([0.5, 2.9, 5.1, 8, 9.5, 12.2]))
    assert (low.tolist(), high.tolist()) == ([0, 1, 5, 7, 9, 12], [1, 3, 7, 9, 10, 13])


def test_a_survivors_last_inspection_is_an_edge():
    classes = Classes.of(Observations.of([0, 2, 5], [2, 4, np.inf]))
    assert np.ravel(classes.holding(np.array([4.5]))).tolist() == [4, 5]


@pytest.mark.parametrize(("lower", "upper"), [([0, 1], [2, 3]), ([0, 1], [3, 3]), ([0, 2], [1, 2])])
def test_inspections_of_a_units_own_cannot_be_repeated(lower, upper):
    assert not repeatable(Observations.of(lower, upper))


def test_simulated_lives_lie_between_entry_and_cutoff_with_the_fitted_law(rng):
    ages, entry = rng.weibull(1.5, 300), rng.uniform(0, 0.5, 300)
    seen = (ages > entry) & (ages < 1.6)
    entry = entry[seen]
    refits, law, lower, _ = drawn_ages(Observations.of(ages[seen], entry=entry, cutoff=1.6), rng, 50)
    assert (
        stats.kstest(((law.cdf(lower) - law.cdf(entry)) / (law.cdf(1.6) - law.cdf(entry))).ravel(), "uniform")[1] > 1e-4
    )
    assert refits.exits == pytest.approx(-np.log1p(-law.cdf(ages[seen]) / law.cdf(1.6)))


def test_censored_samples_are_steered_to_the_datas_size_and_keep_their_law(rng):
    """A test stopped at one age: given the number of failures, their ages follow the truncated law."""
    ages = rng.weibull(1.5, 80)
    lives = Observations.of(np.minimum(ages, 0.8), event=ages <= 0.8)
    refits, law, lower, upper = drawn_ages(lives, rng)
    failed = np.isfinite(upper)
    assert refits.n == lives.events + 1
    assert (failed.sum(axis=1) == lives.events).all()
    assert lower[~failed] == pytest.approx(0.8)
    assert stats.kstest(law.cdf(lower[failed]) / law.cdf(0.8), "uniform").pvalue > 1e-4


def test_simulated_failures_fall_in_the_datas_classes_as_the_fit_says(rng):
    steps = np.floor(4 * rng.weibull(1.5, 100))
    _, law, lower, upper = drawn_ages(Observations.of(steps, steps + 1), rng)
    assert lower == pytest.approx(np.rint(lower)) and upper == pytest.approx(lower + 1)
    for step in range(6):
        assert np.mean(np.rint(lower) == step) == binomial(law.cdf(step + 1) - law.cdf(step), lower.size)


def test_each_null_sample_is_refitted(rng):
    """At a Weibull's own estimate the residuals r have mean 1, and so has (r − 1) log r."""
    refits, *_ = drawn_ages(Observations.of(rng.weibull(0.7, 30)), rng, 1)
    residuals = refits.draw(rng, 50).scaled
    assert np.mean((residuals - 1) * np.log(residuals), axis=1) == pytest.approx(1, abs=1e-3)
