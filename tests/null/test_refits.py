"""Null samples from a fitted model are observed as the data were."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from expgof.models.binning import binned
from expgof.models.catalogue import GAMMA, WEIBULL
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


@pytest.mark.parametrize("n", [200, 600])
def test_simulated_lives_lie_between_entry_and_cutoff_with_the_fitted_law(rng, n):
    """Few units are drawn by inversion, and many by rejection."""
    ages, entry = rng.weibull(1.5, n), rng.uniform(0, 0.5, n)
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


def many_units(kind, rng, n=600):
    entry = rng.uniform(0, 0.8, n) * (rng.random(n) < 0.7) * ("late" in kind)
    ages = (entry**1.5 + rng.standard_exponential(n)) ** (1 / 1.5)
    if "cutoff" in kind:
        return Observations.of(ages[ages < 1.8], entry=entry[ages < 1.8], cutoff=1.8)
    ends = entry + rng.exponential(2, n)
    lives = Observations.of(np.minimum(ages, ends), event=ages <= ends, entry=entry)
    return lives.bracketed(np.floor(8 * ages) / 8, np.ceil(8 * ages) / 8) if "classes" in kind else lives


@pytest.mark.parametrize("model", [WEIBULL, GAMMA], ids=lambda model: model.name)
@pytest.mark.parametrize("kind", ["censored", "classes", "late classes", "late cutoff"])
def test_a_refit_on_counts_in_bins_is_the_fit_to_the_rows(kind, model, rng):
    lives = many_units(kind, rng)
    fitted = Estimates(lives).fit(model).distribution
    draws = Refits.of_distribution(lives, fitted).draw(rng, 3).draws[0]
    for row, residuals in enumerate(draws.residuals.ages):
        lower, upper = (np.exp(ends[row] + fitted.log_pivot) for ends in (draws.lower, draws.upper))
        again = replace(lives, lower=np.maximum(lower, lives.entry), upper=upper)
        fit = Estimates(again).fit(model)
        if "classes" in kind:  # the data of a sampler are refitted in bins too, so go by the running units alone
            expected = fit.cumulative_hazard(lower[upper == np.inf])
            assert np.abs(expected[:, None] - residuals).min(axis=1).max() < 1e-4
        else:
            expected = Refits.of_distribution(again, fit.distribution).data.residuals.ages[0]
            assert residuals == pytest.approx(expected, rel=5e-4)


def test_bins_keep_the_kinds_apart_and_count_each_samples_units():
    lower = np.array([[-np.inf, 0, 0, 1, 1.001, -np.inf], [0, 0, 0, 1, 1, 1]])
    upper = np.array([[1, 1, np.inf, 1, 1.001, np.inf], [1, 1, 1, np.inf, np.inf, 1]])
    found = [
        sorted((low, high, count) for low, high, count in zip(*row, strict=True) if count)
        for row in zip(*binned(lower, upper, 0.07), strict=True)
    ]
    both = (pytest.approx(1.0005), pytest.approx(1.0005), 2)
    assert found[0] == [(-np.inf, 1, 1), (-np.inf, np.inf, 1), (0, 1, 1), (0, np.inf, 1), both]
    assert found[1] == [(0, 1, 3), (1, 1, 1), (1, np.inf, 2)]


def test_samples_dropped_before_their_refit_would_not_have_been_used(rng, monkeypatch):
    lives = many_units("classes", rng, 60)
    refits = Refits.of_distribution(lives, Estimates(lives).fit(WEIBULL).distribution)
    sifted = refits.draw(np.random.default_rng(1), 200).scaled
    monkeypatch.setattr(Refits, "_of_the_datas_size", lambda _, lower, upper: np.ones(len(lower), bool))
    assert sifted == pytest.approx(refits.draw(np.random.default_rng(1), 200).scaled)


def test_the_guide_table_finds_the_class_that_a_search_would(rng):
    edges = np.r_[0, np.sort(rng.lognormal(size=50))]
    ages = np.r_[edges[:-1], np.nextafter(edges[1:], 0), rng.uniform(0, edges[-1], 5000)]
    low, _ = Classes(edges, np.full(len(edges), 1e9)).holding(np.r_[ages, 2 * edges[-1]])
    assert low.tolist() == [*edges[np.searchsorted(edges, ages, side="right") - 1], edges[-1]]
