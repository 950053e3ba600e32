from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats

from expgof.studies.alternatives import built_in
from expgof.studies.families import FAMILIES

exp, log = np.exp, np.log
LAWS = {
    "exponential": (stats.expon.cdf, "constant"),
    "gamma:0.4": (stats.gamma(0.4).cdf, "decreasing"),
    "gamma:1": (stats.expon.cdf, "constant"),
    "weibull:1.5": (stats.weibull_min(1.5).cdf, "increasing"),
    "power:2": (lambda x: x ** (1 / 2), "bathtub"),
    "uniform": (stats.uniform.cdf, "increasing"),
    "lognormal:1.5": (stats.lognorm(1.5).cdf, "hump"),
    "dhillon:1": (lambda x: 1 - exp(-(log(1 + x) ** 2)), "hump"),
    "chen:0.5": (lambda x: 1 - exp(2 * (1 - exp(x**0.5))), "bathtub"),
    "linear_failure:2": (lambda x: 1 - exp(-x - x * x), "increasing"),
    "extreme_value:1.5": (lambda x: 1 - exp((1 - exp(x)) / 1.5), "increasing"),
    "half_normal": (stats.halfnorm.cdf, "increasing"),
    "beta:0.5,1": (stats.beta(0.5, 1).cdf, "bathtub"),
    "beta:2,3": (stats.beta(2, 3).cdf, "increasing"),
    "exp_power:1.5": (lambda x: 1 - exp(1 - exp(x**1.5)), "increasing"),
    "exp_logarithmic:0.2": (lambda x: 1 - log(1 - 0.8 * exp(-x)) / log(0.2), "decreasing"),
    "exp_geometric:0.8": (lambda x: (1 - exp(-x)) / (1 - 0.8 * exp(-x)), "decreasing"),
    "enh1:2": (lambda x: (1 - exp(1 - (1 + x) ** 0.5)) ** 2, "hump"),
    "enh2:0.4": (lambda x: (1 - exp(-x * x - 2 * x)) ** 0.4, "bathtub"),
    "gen_exponential:0.7": (lambda x: (1 - exp(-x)) ** 0.7, "decreasing"),
    "log_laplace:0.5": (lambda x: stats.laplace(scale=0.5).cdf(log(x)), "hump"),
    "gen_logistic:3": (lambda x: ((1 + exp(-x)) ** -3 - 1 / 8) / (7 / 8), "increasing"),
    "scaled_lognormal:0.5,1": (stats.lognorm(1, scale=exp(0.5)).cdf, "hump"),
    "scaled_log_laplace:0.5,0.7": (lambda x: stats.laplace(0.5, 0.7).cdf(log(x)), "hump"),
    "shifted_gen_logistic:0.5,1": (
        lambda x: 1 - stats.genlogistic(0.5, 1).sf(x) / stats.genlogistic(0.5, 1).sf(0),
        "increasing",
    ),
    "mixture:0.1,5": (lambda x: 1 - 0.9 * exp(-x) - 0.1 * exp(-x / 5), "decreasing"),
    "dead_time:0.3": (stats.expon(0.3).cdf, "increasing"),
    "bathtub:0.5,3": (lambda x: 1 - exp(-(x**0.5) - x**3), "bathtub"),
}
every_law = pytest.mark.parametrize("spec", LAWS)


def test_every_family_is_covered():
    assert {spec.split(":")[0] for spec in LAWS} == set(FAMILIES)


@every_law
def test_the_sampler_follows_the_printed_distribution_function(spec, rng):
    law, (cdf, shape) = built_in(spec), LAWS[spec]
    x = law.sample(rng, (1, 20_000))[0]
    assert stats.kstest(x, cdf).pvalue > 1e-4
    assert law.cdf(x) == pytest.approx(cdf(x), abs=1e-7)
    assert law.hazard_shape == shape


@every_law
@pytest.mark.parametrize("used", [0.5, 5])
def test_residual_lives_follow_the_conditional_law(spec, used, rng):
    law, cdf = built_in(spec), LAWS[spec][0]
    age = law.age_at(np.array([used], float))[0]
    assert cdf(age) == pytest.approx(1 - exp(-used))
    x = law.sample(rng, (1, 5000), age)[0]
    assert stats.kstest(x, lambda y: (cdf(age + y) - cdf(age)) / (1 - cdf(age))).pvalue > 1e-4


@every_law
def test_the_density_integrates_to_the_distribution_function(spec):
    law = built_in(spec)
    cuts = log(law.age_at(np.array([1e-9, 1e-4, 0.1, log(2), 2, 5, 10, 20])))
    masses = np.cumsum(
        [integrate.quad(lambda z: law.density(exp(z)) * exp(z), a, b, full_output=True)[0] for a, b in pairwise(cuts)]
    )
    assert masses[2] == pytest.approx(0.5, abs=1e-6)
    assert masses[-1] == pytest.approx(1, abs=1e-6)
