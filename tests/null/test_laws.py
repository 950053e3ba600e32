import numpy as np
import pytest
from scipy import integrate, stats

from expgof import critical_value, gof_test
from expgof.null.exact import FRatio, UniformMean
from expgof.null.laws import Simulated, fisher, null_fisher
from expgof.null.nested import NestedChiSquare
from expgof.null.table_format import SCORES
from expgof.null.tables import Tabled
from expgof.null.tails import Region, Tails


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


def test_a_pooled_value_is_ranked_among_the_others():
    law = Simulated(np.arange(1.0, 11), pooled=True)
    assert law.tail(np.array([1.0, 9, 10])).tolist() == [1, 0.2, 0.1]
    assert (law.critical(0.2), law.critical(0.09), law.negated().tail(np.array([-1.0]))[0]) == (8, np.inf, 0.1)
    assert null_fisher([np.arange(4.0), np.array([0.0, 3, 1, 2])]) == pytest.approx(
        -2 * np.log(np.array([4 * 4, 3 * 1, 2 * 3, 1 * 2]) / 16)
    )


def test_an_exponential_tail_is_carried_on_past_the_simulated_values():
    law, t = Simulated(stats.expon.ppf(np.arange(1, 10_000) / 10_000)), np.array([1, 5, 7, 30])
    assert law.minus_log_pvalue(t) == pytest.approx(t, rel=0.01)
    assert fisher([law, law], [t, t[::-1]]) == pytest.approx(2 * (t + t[::-1]), rel=0.01)
    assert Simulated(np.arange(99.0)).minus_log_pvalue(np.array([500.0])) == pytest.approx(np.log(100))


def test_exact_laws_end_at_their_floor():
    assert [law.tail(np.array([t]))[0] for law, t in ((UniformMean(40), 0.99), (FRatio(20, 20), 1e4))] == [1e-12] * 2
    assert UniformMean(40).tail(np.array([0.01]))[0] == pytest.approx(1)


def test_nested_ratios_against_quadrature():
    law, t = NestedChiSquare((1, 3), (1, 0.25)), np.array([1, 3, 8])
    for value, tail in zip(t, law.tail(t), strict=True):
        first, second = stats.chi2.isf(np.exp(-value) * np.array([1, 0.25]), [1, 3])
        later = integrate.quad(lambda x, c=second: stats.chi2.pdf(x, 1) * np.exp((x - c) / 2), 0, first)[0]
        assert tail == pytest.approx(np.exp(-value) + later, rel=0.003)
        assert law.critical(tail) == pytest.approx(value)
    assert (law.tail(np.array([0, 16])).tolist(), law.critical(1e-7)) == ([1, 1e-6], np.inf)


def test_the_strongest_ratio_is_weighted_and_cannot_underflow():
    law = NestedChiSquare((1, 2), (1, 0.5))
    ratios = np.array([[5, 5], [0, 8], [0, 5000]])
    assert law.statistic(ratios) == pytest.approx([-stats.chi2.logsf(5, 1), 4 - np.log(2), 2500 - np.log(2)])


SHIFTED = stats.norm(0.8, 1)
LAWS = {
    "table": Tabled(SCORES + 0.8, 10_000),
    "simulation": Simulated(SHIFTED.ppf(np.arange(1, 100_000) / 100_000)),
}
PVALUES = {
    "upper": SHIFTED.sf,
    "lower": SHIFTED.cdf,
    "both": lambda t: 2 * np.minimum(SHIFTED.sf(t), SHIFTED.cdf(t)),
    "absolute": lambda t: SHIFTED.sf(np.abs(t)) + SHIFTED.cdf(-np.abs(t)),
}


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("side", PVALUES)
def test_each_side_against_a_normal_law(side, law):
    tails, t = Tails(LAWS[law], side), np.array([-1.7, -0.4, 0.9, 2.7, 3.4])
    assert tails.pvalue(t) == pytest.approx(PVALUES[side](t), rel=0.005)
    assert PVALUES[side](np.array(tails.critical(0.05))) == pytest.approx(0.05, rel=0.001)
    assert tails.region(0.05).holds(t).tolist() == (PVALUES[side](t) < 0.05).tolist()


def test_a_folded_table_is_carried_on_past_both_ends():
    for shift in (0.8, -0.8):
        folded = Tabled(SCORES + shift, 1).folded()
        assert folded.tail(np.array([2.7])) == pytest.approx(PVALUES["absolute"](2.7), rel=1e-3)


def test_two_tails_double_the_floor_and_the_error():
    one, two = (Tails(Simulated(np.arange(99.0)), side) for side in ("upper", "both"))
    assert (one.pvalue(np.array([200]))[0], two.pvalue(np.array([200, 49])).tolist()) == (0.01, [0.02, 1])
    assert (one.error(0.2), two.error(0.4)) == pytest.approx(np.sqrt(0.2 * 0.8 / 99) * np.array([1, 2]))
    assert Tails(LAWS["table"], "upper").pvalue(np.array([99]))[0] == 0.001


def test_a_value_that_ties_with_a_bound_is_not_beyond_it():
    for low, high in ((1.0, 2.0), (-2.0, -1.0)):
        t = np.array([low - 1e-6, low - 1e-13, high + 1e-13, high + 1e-6])
        assert Region(low, high).holds(t).tolist() == [True, False, False, True]


def test_a_discrete_statistics_value_counts_in_its_own_tail():
    law = Tabled(stats.binom(10, 0.5).ppf(stats.norm.cdf(SCORES)), 1)
    assert law.tail(np.array([8 + 1e-7]))[0] == pytest.approx(stats.binom(10, 0.5).sf(7), rel=0.1)
    assert not Tails(law, "upper").region(0.03).holds(np.array([8 + 1e-7]))[0]
