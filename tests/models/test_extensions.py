"""The fits of the models built from exponentials, against their textbook likelihoods and SciPy's optimisers."""

import math

import numpy as np
import pytest
from scipy import optimize, special, stats

from benchmarks.extension_cases import MODELS, WAYS, Case, draw_parameters, law_of, survival
from expgof import prepare
from expgof.models.catalogue import EXPONENTIAL, model_named


def fitted(model, data, **options):
    return prepare(data, **options).estimates.fit(model_named(model))


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("model", MODELS)
def test_the_fit_is_the_maximum_of_the_textbook_likelihood(model, way, rng):
    case = Case.of(model, law_of(model, draw_parameters(model, rng)), way, 150, rng)
    fit = fitted(model, **case.options)
    assert fit.log_likelihood > case.highest(model, rng, starts=4) - 0.01
    if not fit.on_edge:
        assert fit.log_likelihood == pytest.approx(case.log_likelihood(model, [*fit.parameters.values()]), abs=1e-5)


@pytest.mark.parametrize("model", ["two_exponential", "never_fail", "lomax", "gompertz"])
def test_quantiles_means_and_draws_are_those_of_the_textbook_law(model, rng):
    truth = {"two_exponential": (0.3, 0.1, 1), "never_fail": (0.6, 1), "lomax": (3, 1), "gompertz": (0.01, 1)}[model]
    fit = fitted(model, **Case.of(model, law_of(model, truth), "exact", 500, rng).options)
    found, law = [*fit.parameters.values()], fit.distribution
    assert survival(model, fit.quantile([0.01, 0.4]), found) == pytest.approx([0.99, 0.6])
    mean = math.inf if model == "never_fail" else law_of(model, found).mean()
    assert law.mean() == pytest.approx(mean, rel=1e-4)
    with np.errstate(all="ignore"):
        drawn = np.exp(law.log_pivot + fit.model.draw(rng, (4000,), law.point))
    assert np.mean(drawn > fit.quantile(0.4)) == pytest.approx(0.6, abs=0.03)


def test_a_background_is_a_share_of_what_can_be_recorded_where_the_cutoff_hides_much(rng):
    case = Case.of("background", law_of("background", (0.4, 0.3)), "exact", 3000, rng)
    fit = fitted("background", **case.options)
    assert fit.log_likelihood == pytest.approx(case.log_likelihood("background", [*fit.parameters.values()]), abs=1e-5)


@pytest.mark.parametrize("steepness", [12, 25, 200])
def test_a_steep_gompertz_is_fitted(steepness, rng):
    truth = stats.gompertz(np.exp(-steepness))
    lives = truth.rvs(200, random_state=rng)
    assert 0 < fitted("gompertz", lives).log_likelihood - truth.logpdf(lives).sum() < 8


@pytest.mark.parametrize(("model", "shape"), [("two_exponential", 3), ("lomax", 3), ("gompertz", 0.5)])
def test_a_departure_the_other_way_leaves_the_exponential(model, shape, rng):
    estimates = prepare(rng.weibull(shape, 100)).estimates
    fit, plain = estimates.fit(model_named(model)), estimates.fit(EXPONENTIAL)
    assert fit.gain == 0 and fit.log_likelihood == pytest.approx(plain.log_likelihood)
    assert fit.distribution.mean() == pytest.approx(plain.distribution.mean())
    name, ends = ("share", (0, 1)) if model == "two_exponential" else ("scale", (fit.interval("scale")[0], math.inf))
    assert fit.interval(name) == ends and ends[0] < math.inf


def test_a_second_population_that_never_fails_has_an_infinite_mean(rng):
    lives = np.r_[rng.weibull(1.3, 100), np.full(100, 20.0)]
    fit = fitted("two_exponential", lives, event=lives < 20)
    assert fit.on_edge and fit.parameters["long_mean"] == fit.distribution.mean() == math.inf
    low, high = fit.interval("long_mean")
    case = Case(lives, np.where(lives < 20, lives, np.inf), np.zeros(200), np.inf, {})
    profile = optimize.minimize(
        lambda x: -case.log_likelihood(fit.model.name, [special.expit(x[0]), x[1], low]), [0, 1]
    )
    assert (2 * (fit.log_likelihood + profile.fun), high) == (pytest.approx(3.8415 * 1.017, rel=0.02), math.inf)


@pytest.mark.parametrize("model", ["two_exponential", "lomax", "gompertz"])
def test_zeros_and_ties_leave_the_likelihood_finite(model, rng):
    lives = np.r_[np.zeros(5), np.ones(20), rng.exponential(size=50)]
    assert abs(fitted(model, lives, resolution=None).log_likelihood) < 200


@pytest.mark.parametrize("place", range(3))
def test_an_interval_ends_where_the_profile_has_fallen_far_enough(place, rng):
    model = "two_exponential"
    case = Case.of(model, law_of(model, (0.3, 1, 10)), "censored", 300, rng)
    fit = fitted(model, **case.options)
    share, *means = fit.parameters.values()
    others = np.delete([special.logit(share), *np.log(means)], place)
    for end in fit.interval([*fit.parameters][place]):

        def loss(free, end=end):
            x = np.insert(free, place, np.log(end) if place else special.logit(end))
            return -case.log_likelihood(model, [special.expit(x[0]), *np.exp(x[1:])])

        fall = fit.log_likelihood + optimize.minimize(loss, others).fun
        assert 2 * fall == pytest.approx(3.8415 * (1 + 1.7 / fit.data.events), rel=0.02)
