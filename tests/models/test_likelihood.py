import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from expgof import DataError
from expgof.core.resources import DATA
from expgof.inference.sample import prepare
from expgof.models.catalogue import GAMMA, MODELS
from expgof.models.estimates import Estimates
from expgof.models.exponential import demonstration
from expgof.models.likelihood import Likelihood
from expgof.observations.lifetimes import Observations

SCIPY = {
    "exponential": (stats.expon, lambda p: stats.expon(scale=p["mean"])),
    "weibull": (stats.weibull_min, lambda p: stats.weibull_min(p["shape"], scale=p["scale"])),
    "gamma": (stats.gamma, lambda p: stats.gamma(p["shape"], scale=p["scale"])),
    "lognormal": (stats.lognorm, lambda p: stats.lognorm(p["sigma"], scale=p["median"])),
    "loglogistic": (stats.fisk, lambda p: stats.fisk(p["shape"], scale=p["scale"])),
}


def fit(rows, model):
    return Estimates(rows).fit(MODELS[model])


def fit_exponential(rows):
    return Estimates(rows).exponential


def literal(law, rows):
    """The log of [S(lower) − S(upper)] / [S(entry) − S(cutoff)], row by row."""
    seen = np.where(rows.exact, law.pdf(rows.lower), law.sf(rows.lower) - law.sf(rows.upper))
    return rows.counts @ np.log(seen / (law.sf(rows.entry) - law.sf(rows.cutoff)))


def of_kind(kind, rng, n=60):
    lives = 30 * rng.weibull(1.6, n)
    if kind == "censored":
        ends = rng.uniform(5, 60, n)
        return Observations.of(np.minimum(lives, ends), event=lives <= ends)
    if kind == "intervals":
        looks = np.array([0, 8, 15, 25, 40, np.inf])
        return Observations.of(looks[np.searchsorted(looks, lives) - 1], looks[np.searchsorted(looks, lives)])
    return Observations.of(lives)


@pytest.mark.parametrize("kind", ["exact", "censored", "intervals"])
@pytest.mark.parametrize("model", SCIPY)
def test_fits_agree_with_scipy(model, kind, rng):
    rows, (family, frozen) = of_kind(kind, rng), SCIPY[model]
    data = stats.CensoredData.interval_censored(rows.lower, rows.upper)
    theirs = family(*family.fit(data, *[1.5] * family.numargs, floc=0, scale=20))  # its own start leads it astray
    ours = fit(rows, model)
    assert ours.quantile([0.1, 0.5, 0.9]) == pytest.approx(theirs.ppf([0.1, 0.5, 0.9]), rel=1e-3)
    assert ours.log_likelihood == pytest.approx(literal(frozen(ours.parameters), rows))
    assert ours.distribution.mean() == pytest.approx(frozen(ours.parameters).mean())


@pytest.mark.parametrize("model", SCIPY)
def test_every_kind_at_once_maximises_the_literal_likelihood(model, rng):
    lives, entry = rng.weibull(1.3, 400), rng.uniform(0, 0.4, 400) * (rng.random(400) < 0.5)
    lives, entry = (column[(lives > entry) & (lives < 3)] for column in (lives, entry))
    wide = rng.random(len(lives)) < 0.5
    lower, upper = np.maximum(lives - 0.2 * wide, entry), np.minimum(lives + 0.1 * wide, 3)
    rows = Observations.of(lower, upper, entry=entry, cutoff=3.0, counts=rng.integers(1, 4, len(lives)))
    ours = fit(rows, model)

    def loss(logs):
        return -literal(SCIPY[model][1](dict(zip(ours.parameters, np.exp(logs), strict=True))), rows)

    best = optimize.minimize(loss, np.zeros(len(ours.parameters)))
    assert list(ours.parameters.values()) == pytest.approx(np.exp(best.x), rel=1e-4)
    assert ours.log_likelihood == pytest.approx(-best.fun)


@pytest.mark.parametrize(
    ("model", "log_likelihood", "b10", "median"),
    [
        ("exponential", -316.6197, 265.06, 1743.8),
        ("weibull", -309.6312, 479.32, 1704.7),
        ("lognormal", -311.8823, 474.45, 1706.9),
        ("loglogistic", -309.6607, 500.29, 1693.8),
    ],
)
def test_cracks_match_survreg(model, log_likelihood, b10, median):
    """The figures are those of R's survival 3.5."""
    lower, upper, counts = pd.read_csv(DATA / "datasets" / "cracks.csv").to_numpy(float).T
    found = fit(Observations.of(np.nan_to_num(lower), np.nan_to_num(upper, nan=np.inf), counts=counts), model)
    assert found.log_likelihood == pytest.approx(log_likelihood, abs=1e-3)
    assert found.quantile([0.1, 0.5]) == pytest.approx([b10, median], rel=1e-4)


def test_an_interval_ends_where_the_profile_likelihood_has_fallen_far_enough(rng):
    rows = of_kind("censored", rng)
    found = fit(rows, "weibull")
    for b10 in found.bounds(lambda member: member.quantile(0.1), 0.05):
        profile = optimize.minimize_scalar(
            lambda a, b10=b10: -literal(stats.weibull_min(a, scale=b10 / (-np.log(0.9)) ** (1 / a)), rows),
            bounds=(0.8, 2.6),
        )
        assert 2 * (found.log_likelihood + profile.fun) == pytest.approx(3.8415 * (1 + 1.7 / rows.events), rel=0.01)


def test_many_rows_are_condensed_without_moving_the_fit(rng):
    lives = rng.gamma(2, size=60_000)
    rows = Observations.of(lives * rng.uniform(0.5, 1, len(lives)), np.where(lives < 4, lives * 1.1, np.inf))
    for model, (_, frozen) in SCIPY.items():
        found = fit(rows, model)
        assert found.log_likelihood == pytest.approx(literal(frozen(found.parameters), rows), abs=0.01)


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_unit_does_not_matter(unit, rng):
    rows = of_kind("censored", rng)
    for model in SCIPY:
        scaled = pickle.loads(pickle.dumps(fit(Observations.of(rows.lower * unit, rows.upper * unit), model)))
        assert scaled.quantile(0.3) / unit == pytest.approx(fit(rows, model).quantile(0.3))


def test_no_finite_estimate_is_refused():
    with pytest.raises(DataError, match="Weibull fit does not converge"):
        fit(Observations.of([0, 5], [5, np.inf], counts=[10, 30]), "weibull")


@pytest.mark.parametrize("failures", range(5))
def test_the_demonstration_bound(failures):
    times = np.r_[[120, 340, 610, 905][:failures], [1000.0] * 20]
    rows = Observations.of(times, event=times < 1000)
    bound = 2 * times.sum() / stats.chi2.ppf(0.9, 2 * failures + 2)
    assert demonstration(rows, 0.1).values["bound"] == pytest.approx(bound)
    assert fit_exponential(rows).interval("mean", 0.2)[0] == pytest.approx(bound)
    assert fit_exponential(rows).parameters["mean"] == pytest.approx(times.sum() / failures if failures else np.inf)


def test_the_exponential_stays_where_its_mean_is_not_finite():
    early = fit_exponential(Observations.of([0], [10], counts=20))
    assert (early.parameters["mean"], early.log_likelihood) == (0, 0)
    assert early.interval("mean") == pytest.approx((0, -10 / np.log(1 - np.exp(-3.8415 / 40))), rel=1e-4)
    rows = Observations.of(np.linspace(3, 10, 20), cutoff=10.0)
    late = fit_exponential(rows)
    low, high = late.interval("mean")
    assert (late.parameters["mean"], high) == (np.inf, np.inf)
    assert literal(stats.expon(scale=low), rows) == pytest.approx(-20 * np.log(10) - 3.8415 / 2, abs=1e-3)


@pytest.mark.parametrize("shape", [1, 1.4])
def test_rounded_censoring_times_do_not_bend_the_shape(shape, rng):
    lives, ends = rng.weibull(shape, 400_000), rng.exponential(1.5, 400_000)
    rounded = np.rint(2 * np.minimum(lives, ends)) / 2
    found = fit(prepare(rounded, event=lives <= ends, rounding="nearest").observations, "weibull")
    assert found.parameters["shape"] == pytest.approx(shape, rel=0.01)


@pytest.mark.parametrize("shape", [0.02, 0.5, 2.5, 14])
def test_the_gamma_hazard_of_many_samples_is_scipys(shape, rng):
    shapes = shape * rng.uniform(0.5, 2, (50, 1))
    w = np.c_[rng.uniform(-12, 3, (50, 100)), np.full(50, -np.inf), np.full(50, np.inf)]
    with np.errstate(all="ignore"):
        found = GAMMA.law.cumulative_hazard(w, shapes)
    assert found == pytest.approx(-stats.gamma.logsf(shapes * np.exp(w), shapes), rel=1e-9, abs=1e-300)


def test_two_ages_stand_for_a_gamma_sample(rng):
    ages, family = np.log(rng.gamma(0.7, size=(3, 40))), GAMMA
    whole, points = Likelihood.of(ages, ages, np.ones((1, 40))), rng.uniform(0.3, 2, (3, 2))
    assert family.reduced(whole).terms[0].ages.shape == (3, 2)
    assert family.log_likelihood(family.reduced(whole), points) == pytest.approx(
        family.log_likelihood(whole, points), rel=1e-12
    )
