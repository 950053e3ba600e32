import numpy as np
import pytest
from scipy import stats

from expgof import DataError, critical_value, fit_surface
from expgof.core.datasets import published
from expgof.inference.gof.single import null_of
from expgof.inference.settings import Settings
from expgof.null.surfaces import _basis, _median_regression, _regress, quantiles_with_errors
from expgof.studies.true_size import true_sizes
from tests.support import binomial


@pytest.mark.parametrize(
    ("n", "digits", "values"),
    [
        (20, (6, 6, 5), (2.591806, 3.606304, 15.82714)),  # Examples 3.1 to 3.3
        (27, (3, 3, 3), (2.839, 3.546, 18.005)),  # Table 8
        (23, (3, 3, 3), (2.718, 3.577, 16.972)),
        (40, (3, 3, 3), (3.061, 3.481, 19.565)),
    ],
)
def test_munirs_values_to_the_digit(n, digits, values):
    found = [critical_value(test, n, method="munir") for test in ("zk", "za", "zc")]
    assert tuple(map(round, found, digits)) == values


def test_munirs_small_samples_come_from_his_table():
    assert critical_value("za", 10, method="munir") == 3.7922


def test_each_published_level_is_offered():
    for alpha in published("munir_surfaces").alpha.unique():
        assert critical_value("zk", 4500, alpha, method="munir") > critical_value("zk", 5, alpha, method="munir")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(("za", 4501), "T from 5 to 4,500"), (("ks", 30), "ZK, ZA and ZC"), (("za", 30, 0.03), "levels")],
)
def test_munir_refuses_outside_his_range(arguments, message):
    with pytest.raises(DataError, match=message):
        critical_value(*arguments, method="munir")


@pytest.mark.parametrize("name", ["munir_small_samples", "critical_values"])
def test_published_critical_values_have_their_level_under_our_tables(name):
    rows = published(name)
    for row in rows.itertuples():
        law = null_of(row.test, row.n, Settings()).law
        # The printed value is rounded, so the level must lie between the tails at its two rounding limits.
        half = 0.5 * 10.0 ** -len(f"{row.critical_value:g}".partition(".")[2])
        low, high = law.tail(np.array([row.critical_value + half, row.critical_value - half]))
        nearest = np.clip(row.alpha, low, high)
        assert nearest == binomial(row.alpha, getattr(row, "replications", 20_000), law.replications), row


def test_true_sizes_show_where_munirs_surface_is_off():
    sizes = true_sizes(["zc"], [35], n_resamples=60_000).set_index("source")["size"]
    assert sizes["expgof"] == binomial(0.05, 60_000, 100_000)
    assert sizes["Munir"] == binomial(0.037, 60_000, 100_000)


def test_median_regression_ignores_an_outlier():
    x, truth = np.linalg.qr(_basis(np.arange(20, 200, 6)))[0], np.array([3, -2, 1, 0.5, 0.1])
    y = x @ truth
    y[17] += 5
    assert _median_regression(x, y) == pytest.approx(truth, abs=1e-6)


@pytest.mark.parametrize("estimator", ["median", "ols", "gls"])
def test_a_surface_agrees_with_an_exact_law(estimator):
    surface = fit_surface("gini", sizes=range(20, 120, 4), n_resamples=4000, estimator=estimator)
    assert surface.coefficients.shape == surface.std_errors.shape == (2, 5)
    assert surface(47) == pytest.approx(critical_value("gini", 47), abs=0.003)
    with pytest.warns(UserWarning, match="fitted for T from 20 to 116"):
        surface(1000)


def test_a_quantiles_standard_error_is_that_of_its_level_over_the_density():
    levels = np.array([0.025, 0.95])
    quantiles, errors = quantiles_with_errors(stats.expon.ppf(np.arange(1, 40_001) / 40_001), levels)
    assert quantiles == pytest.approx(stats.expon.ppf(levels), rel=0.002)
    assert errors == pytest.approx(np.sqrt(levels * (1 - levels) / 40_000) / (1 - levels), rel=0.06)


@pytest.mark.parametrize("estimator", ["ols", "gls", "median"])
def test_a_regression_against_the_textbook(estimator, rng):
    sizes, errors = np.geomspace(2, 200, 30), np.full(30, 0.3) if estimator == "median" else rng.uniform(0.2, 3, 30)
    x, y = sizes[:, None] ** -(np.arange(5) / 2), rng.normal(size=30)
    weighted = x.T / (errors**2 if estimator == "gls" else 1)
    projection = np.linalg.solve(weighted @ x, weighted)
    coefficients, std_errors = _regress(sizes, y, errors, estimator, 0)
    expected = np.sqrt(projection**2 @ errors**2)
    if estimator == "median":  # with normal errors, it has π/2 times the variance of least squares
        assert std_errors == pytest.approx(expected * np.sqrt(np.pi / 2), rel=0.25)
    else:
        assert np.r_[coefficients, std_errors] == pytest.approx(np.r_[projection @ y, expected], rel=1e-5)


@pytest.mark.slow
def test_standard_errors_match_the_spread_over_seeds():
    fits = [
        fit_surface("ks", sizes=range(8, 40, 4), n_resamples=1500, estimator="gls", seed=seed) for seed in range(50)
    ]
    spread = np.std([fit.coefficients for fit in fits], axis=0)
    assert np.mean([fit.std_errors for fit in fits], axis=0) == pytest.approx(spread, rel=0.4)


def test_a_discrete_quantile_with_no_spread_gets_no_infinite_weight():
    surface = fit_surface("hollander_proschan", 0.01, sizes=[5, 6, 8, 12, 20, 30], n_resamples=2000, estimator="gls")
    assert np.isfinite(surface.std_errors).all()


def test_a_surface_of_one_tail_gives_one_number():
    surface = fit_surface("epps_pulley", sizes=range(10, 60, 5), n_resamples=4000, estimator="gls")
    assert isinstance(surface(20), float) and surface([10, 55]).shape == (2,)
    assert surface(20) == pytest.approx(critical_value("epps_pulley", 20), rel=0.03)
    for size in (0, "20", []):
        with pytest.raises(DataError):
            surface(size)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_resamples": 90}, "at least 100"),
        ({"sizes": [10, 20]}, "at least as many"),
        ({"estimator": "lasso"}, '"median", "ols" or "gls"'),
    ],
)
def test_a_bad_surface_request(options, message):
    with pytest.raises(DataError, match=message):
        fit_surface("zk", **options)
