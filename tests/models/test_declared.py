"""A lifetime model with any number of parameters is one declaration, and gets all that the usual five get."""

import pickle

import numpy as np
import pytest
from scipy import optimize, special, stats

from expgof import figures, fit_models
from expgof.models.catalogue import MODELS, WEIBULL
from expgof.models.declared import AGE, POSITIVE, REAL, SHARE, Declared
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations
from tests.models.test_likelihood import literal
from tests.support import binomial

# Stacy's generalised gamma: (t / scale)^power is a standard gamma variable.
GENERALISED_GAMMA = Declared(
    "generalised_gamma",
    "generalised gamma",
    {"shape": POSITIVE, "power": POSITIVE, "scale": AGE},
    H=lambda t, k, p, s: -np.log(special.gammaincc(k, (t / s) ** p)),
    log_f=lambda t, k, p, s: np.log(p / s) + (k * p - 1) * np.log(t / s) - (t / s) ** p - special.gammaln(k),
    start=lambda spread: [(1, 1.2 / spread, 1)],
    sampler=lambda rng, size, k, p, s: s * rng.standard_gamma(k, size) ** (1 / p),
)
DECLARED_WEIBULL = Declared(
    "declared_weibull",
    "Weibull",
    {"shape": POSITIVE, "scale": AGE},
    H=lambda t, a, s: (t / s) ** a,
    log_f=lambda t, a, s: np.log(a / s) + (a - 1) * np.log(t / s) - (t / s) ** a,
    start=lambda spread: [(1, 1)],
)
TRUTH = stats.gengamma(0.8, 2.2, scale=300)


@pytest.fixture(autouse=True)
def in_the_catalogue(monkeypatch):
    for model in (GENERALISED_GAMMA, DECLARED_WEIBULL):
        monkeypatch.setitem(MODELS, model.name, model)


def frozen(parameters):
    return stats.gengamma(parameters["shape"], parameters["power"], scale=parameters["scale"])


def recorded(kind, lives):
    if kind == "censored":
        return np.minimum(lives, 400), np.where(lives < 400, lives, np.inf)
    if kind == "inspected":
        return 50 * np.floor(lives / 50), 50 * np.floor(lives / 50) + 50
    return lives, lives


@pytest.mark.parametrize("kind", ["exact", "censored", "inspected"])
def test_a_generalised_gamma_agrees_with_scipys_fit(kind, rng):
    lower, upper = recorded(kind, TRUTH.rvs(400, random_state=rng))
    theirs = stats.gengamma(
        *stats.gengamma.fit(stats.CensoredData.interval_censored(lower, upper), 1, 2, floc=0, scale=250)
    )
    fits = fit_models(lower, ["generalised gamma", "weibull"], upper=upper, tests=[], n_resamples=19)
    ours = pickle.loads(pickle.dumps(fits))["generalised_gamma"]
    assert list(ours.parameters.values()) == pytest.approx([*theirs.args[:2], theirs.args[3]], rel=2e-3)
    assert ours.log_likelihood == pytest.approx(literal(theirs, Observations.of(lower, upper)), abs=1e-4)
    assert ours.aic == pytest.approx(6 - 2 * ours.log_likelihood)
    law = frozen(ours.parameters)
    found = ours.mean.value, ours.quantile(0.1).value, ours.survival(200).value
    assert found == pytest.approx((law.mean(), law.ppf(0.1), law.sf(200)), rel=1e-6)
    assert ours.verdict.method == "simulation"
    assert "Generalised gamma" in [trace.name for trace in figures.survival_plot(fits).data]
    assert np.isfinite(figures.probability_plot(fits, "generalised_gamma").data[0].y).all()


def test_an_interval_of_three_parameters_ends_where_the_profile_has_fallen_far_enough(rng):
    lives = Observations.of(TRUTH.rvs(300, random_state=rng))
    fit = Estimates(lives).fit(GENERALISED_GAMMA)
    for b10 in fit.bounds(lambda member: member.quantile(0.1), 0.05):

        def loss(logs, b10=b10):
            shape, power = np.exp(logs)
            return -stats.gengamma.logpdf(
                lives.lower, shape, power, scale=b10 / stats.gengamma.ppf(0.1, shape, power)
            ).sum()

        profile = optimize.minimize(loss, np.log([0.8, 2.2]))
        assert 2 * (fit.log_likelihood + profile.fun) == pytest.approx(3.8415 * (1 + 1.7 / 300), rel=0.002)


def test_a_declared_weibull_is_the_weibull(rng):
    entry = rng.uniform(0, 0.5, 200)
    lives = (entry**1.7 + rng.exponential(size=200)) ** (1 / 1.7)
    estimates = Estimates(Observations.of(np.minimum(lives, 1.5), event=lives < 1.5, entry=entry))
    declared, usual = estimates.fit(DECLARED_WEIBULL), estimates.fit(WEIBULL)
    assert declared.parameters == pytest.approx(usual.parameters, rel=1e-6)
    for quantity in (lambda member: member.mean(), lambda member: member.quantile(0.1)):
        assert declared.bounds(quantity, 0.05) == pytest.approx(usual.bounds(quantity, 0.05), rel=1e-3)


def test_a_model_with_no_sampler_draws_from_its_own_law(rng):
    drawn = np.exp(DECLARED_WEIBULL.draw(rng, (2000,), (np.log(1.7), np.log(3))))
    assert stats.kstest(drawn, stats.weibull_min(1.7, scale=3).cdf).pvalue > 0.001


def test_the_verdict_of_three_parameters_rejects_a_wrong_model(rng):
    lives = np.r_[rng.normal(1, 0.1, 100), rng.normal(2, 0.4, 50).clip(0.1), rng.uniform(0.1, 1, 50)]
    assert fit_models(lives, "generalised_gamma", tests=[], n_resamples=39)["generalised_gamma"].verdict.reject


@pytest.mark.slow
def test_the_verdict_of_three_parameters_holds_its_level(rng):
    samples = TRUTH.rvs((500, 200), random_state=rng)
    fits = [fit_models(x, "generalised_gamma", tests=[], n_resamples=39, seed=i) for i, x in enumerate(samples)]
    assert np.mean([fit.verdict.reject for each in fits for fit in each.values()]) == binomial(0.05, 500)


def test_the_best_of_several_starts_is_the_fit(rng):
    """Two normal peaks in log age. A start with both in one place stays there, on a saddle."""

    def parts(t, share, first, second):
        return share, stats.norm(first, 0.3), stats.norm(second, 0.3), np.log(t)

    def hazard(*given):
        share, one, other, x = parts(*given)
        return -np.log(share * one.sf(x) + (1 - share) * other.sf(x))

    def log_density(*given):
        share, one, other, x = parts(*given)
        return np.log(share * one.pdf(x) + (1 - share) * other.pdf(x)) - x

    domains = {"share": SHARE, "first": REAL, "second": REAL}
    model = Declared("peaks", "peaks", domains, hazard, log_density, lambda _: [(0.5, 0, 0), (0.5, -1, 1)])
    lives = np.exp(np.r_[rng.normal(-1.4, 0.3, 60), rng.normal(0.6, 0.3, 140)])
    fit = Estimates(Observations.of(lives / stats.gmean(lives))).fit(model)
    assert fit.parameters == pytest.approx({"share": 0.3, "first": -1.4, "second": 0.6}, abs=0.1)
    assert np.diff(fit.interval("first")) == pytest.approx(2 * 1.96 * 0.3 / 60**0.5, rel=0.03)


@pytest.mark.parametrize("steepness", [0.5, 5, 12, 25])
def test_a_steep_gompertz_converges_in_its_textbook_parameters(steepness, rng):
    model = Declared(
        "gompertz",
        "Gompertz",
        {"shape": POSITIVE, "scale": AGE},
        H=lambda t, c, s: c * np.expm1(t / s),
        log_f=lambda t, c, s: np.log(c / s) + t / s - c * np.expm1(t / s),
        start=lambda spread: [(1, 1)],
    )
    truth = stats.gompertz(np.exp(-steepness))
    for lives in truth.rvs((10, 200), random_state=rng):
        assert Estimates(Observations.of(lives)).fit(model).log_likelihood > truth.logpdf(lives).sum()
