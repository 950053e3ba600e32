import numpy as np
import pytest
from scipy import stats

from expgof import critical_value, gof_test
from expgof.null import simulation
from expgof.null.exact import UniformMean
from expgof.null.laws import Simulated
from expgof.statistics import Fixed


@pytest.mark.parametrize("k", [4, 25, 26, 300, 1500])
def test_mean_of_uniforms_matches_scipy(k):
    t = 0.5 + np.array([-3, -1, 0.2, 2, 3.3]) / np.sqrt(12 * k)
    assert UniformMean(k).tail(t) == pytest.approx(stats.irwinhall(k).sf(t * k), rel=1e-7)
    assert stats.irwinhall(k).sf(k * UniformMean(k).critical(0.01)) == pytest.approx(0.01)


@pytest.mark.parametrize(("spec", "law"), [("gnedenko:10", stats.f(20, 66)), ("harris", stats.f(44, 42))])
def test_spacing_ratios_follow_f(spec, law, leukemia):
    result = gof_test(leukemia, spec)
    assert (result.method, result.pvalue_error) == ("exact", 0)
    assert result.pvalue == pytest.approx(2 * min(law.sf(result.statistic), law.cdf(result.statistic)))
    assert critical_value(spec, 43) == pytest.approx(law.ppf([0.025, 0.975]))


def test_simulated_p_counts_ties_and_is_never_zero():
    law = Simulated(np.array([3.0, 1, 2, 2]))
    assert law.tail(np.array([0, 2, 2 + 1e-14, 2.5, 9])).tolist() == [1, 0.8, 0.8, 0.4, 0.2]
    assert (law.critical(0.4), law.critical(0.1)) == (2, np.inf)


def test_a_simulated_p_value_agrees_with_scipy(leukemia):
    theirs = stats.goodness_of_fit(stats.expon, leukemia, known_params={"loc": 0}, statistic="ad", rng=1)
    ours = gof_test(leukemia, "ad", method="simulate")
    assert ours.statistic == pytest.approx(theirs.statistic)
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=4 * 2**0.5 * ours.pvalue_error)


def test_a_second_sample_of_the_same_size_costs_no_simulation(rng):
    calls = []
    for _ in range(2):
        calls.append([])
        gof_test(rng.exponential(size=37), "henze:3.3", progress=calls[-1].append)
    assert calls[0][-1] == 1
    assert calls[1] == []


def test_the_answer_does_not_depend_on_what_else_was_simulated():
    parts, source = [Fixed("baringhaus_henze", 0.1), Fixed("baringhaus_henze", 5)], simulation.Plain(20)
    simulation.clear_cache()
    together = simulation.simulate(parts, source, 3000, 0)[1]
    simulation.clear_cache()
    assert np.array_equal(simulation.simulate(parts[1:], source, 3000, 0)[0], together)


def test_the_cache_is_bounded():
    for seed in range(12):
        simulation.simulate([Fixed("gini")], simulation.Plain(5), 1_500_000, seed)
    assert simulation.CACHE_BYTES / 2 < simulation._cache.currsize <= simulation.CACHE_BYTES
    simulation.clear_cache()
