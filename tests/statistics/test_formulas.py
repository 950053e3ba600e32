import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from expgof import statistic
from expgof.core.datasets import published
from expgof.statistics import CATALOGUE, parse_spec
from expgof.statistics.batch import Batch, Resamples
from tests.literal import LITERAL, Sample
from tests.support import quick

every_test = pytest.mark.parametrize("name", CATALOGUE)


def tolerance(name):
    return 1e-3 if name in ("smuts_t", "noughabi_arghami") else 1e-6  # these two bin a kernel estimate


def assert_literal(x, name, value):
    expected = LITERAL[name](Sample(x), *([] if value is None else [value]))
    spec = name if value is None else f"{name}:{value}"
    assert statistic(x, spec) == pytest.approx(expected, rel=tolerance(name), abs=1e-13), spec


@every_test
def test_matches_its_literal_formula(name, rng):
    entry = CATALOGUE[name]
    samples = [rng.exponential(size=5), rng.weibull(0.5, 12), rng.gamma(3, size=31)]
    for x in samples + ([] if entry.pairwise else [rng.lognormal(size=120)]):
        grid = entry.parameter.grid(len(x)) if entry.parameter else [None]
        for value in {grid[0], grid[-1], parse_spec(name).parts(len(x))[0].value}:
            assert_literal(x, name, value)


@pytest.mark.parametrize(
    "spec",
    "atkinson:0 baringhaus_henze:0.001 baringhaus_henze:300 henze_meintanis:100 henze:0.0001 klar:0.01 klar:100 "
    "pw1:0.01 pw2:0.01 pw2:100 sine_cosine1:100 modulus2:0.01 modulus1:100 renyi:0.01 renyi:20".split(),
)
def test_holds_at_the_ends_of_a_parameters_range(spec, rng):
    name, value = spec.split(":")
    assert_literal(rng.gamma(2, size=15), name, float(value))


@pytest.mark.parametrize("name", ["baringhaus_henze", "henze_meintanis", "henze", "sine_cosine2"])
def test_long_samples_are_as_accurate(name, rng):
    assert_literal(rng.exponential(size=20_000), name, 1)


@every_test
def test_leukemia_reference_value(name, leukemia):
    expected = published("leukemia_all_tests").set_index("test").statistic[name]
    assert statistic(leukemia, name) == pytest.approx(expected, rel=tolerance(name))


@every_test
def test_unit_and_order_change_nothing(name, leukemia, rng):
    expected = statistic(leukemia, name)
    for unit in (1e-200, 1 / 7, 0.1, 1e200):
        assert statistic(rng.permutation(leukemia) * unit, name) == pytest.approx(expected, rel=1e-7)


@quick
@given(st.lists(st.integers(1, 12), min_size=6, max_size=25).filter(lambda x: len(set(x)) > 3), st.floats(1e-3, 1e3))
def test_a_change_of_unit_breaks_no_tie(values, unit):
    x = np.array(values, float)
    exact = Sample(x)
    exact.y = np.sort(x)  # whole numbers compare exactly, and the counting statistics need no scaling
    for name in ("ahsanullah1", "ahsanullah2", "hollander_proschan", "rossberg"):
        assert statistic(x * unit, name) == pytest.approx(LITERAL[name](exact), abs=1e-12)
    assert statistic(x * unit, "deshpande:0.5") == pytest.approx(LITERAL["deshpande"](exact, 0.5))
    assert statistic(x * unit, "smuts_s") == pytest.approx(LITERAL["smuts_s"](Sample(x), 1))


@every_test
def test_rows_are_independent(name, rng):
    rows = rng.weibull(0.8, (7, 23))
    assert statistic(rows, name) == pytest.approx([statistic(row, name) for row in rows], rel=tolerance(name))


@every_test
def test_an_outlier_of_a_million_means_is_finite(name, rng):
    assert np.isfinite(statistic(np.r_[rng.exponential(size=399), 1e6], name))


def test_agrees_with_scipy(rng):
    x = rng.gamma(2, size=60)
    fitted = stats.expon(scale=x.mean()).cdf
    assert statistic(x, "ks") == pytest.approx(stats.kstest(x, fitted).statistic)
    assert statistic(x, "cvm") == pytest.approx(stats.cramervonmises(x, fitted).statistic)
    shape, _, scale = stats.weibull_min.fit(x, floc=0)
    gain = stats.weibull_min.logpdf(x, shape, scale=scale).sum() - stats.expon.logpdf(x, scale=x.mean()).sum()
    assert statistic(x, "weibull_lr") == pytest.approx(2 * gain, rel=1e-6)


@pytest.mark.parametrize("name", ["baringhaus_henze", "henze_meintanis", "henze", "atkinson"])
def test_resamples_match_the_literal_formula(name, rng):
    origin, places = Batch.of(rng.weibull(0.6, (3, 20))).scaled, np.sort(rng.integers(20, size=(30, 20)))
    resamples = Resamples(origin, places, np.array([np.bincount(row, minlength=20) for row in places], float))
    for part in parse_spec(f"{name}:auto").parts(20)[::4]:
        expected = [LITERAL[name](Sample(x), part.value) for x in origin[:, places].reshape(-1, 20)[::11]]
        assert part(resamples)[::11] == pytest.approx(expected, rel=1e-6)


def test_a_statistic_near_zero_keeps_its_digits(rng):
    rows = rng.exponential(size=(2000, 20))
    for place in np.argsort(statistic(rows, "henze_meintanis:5"))[:5]:
        assert_literal(rows[place], "henze_meintanis", 5)


@pytest.mark.parametrize("n", [5, 100, 5000])
@pytest.mark.parametrize("name", ["ad", "zk", "za", "zc", "baringhaus_henze"])
def test_a_simulations_shortcuts_are_far_below_the_statistics_spread(name, n, rng):
    precise, (part,) = Batch.of(rng.exponential(size=(60, n))), parse_spec(name).parts(n)
    assert np.abs(part(Batch(precise.scaled)) - part(precise)).max() < 1e-3 * part(precise).std()
