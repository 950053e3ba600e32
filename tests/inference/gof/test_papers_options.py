"""What the papers' tables need of a test: Munir's values, one tail, a bandwidth, a grid, and many resamples."""

import json
from functools import partial

import numpy as np
import pytest
from scipy import stats

from expgof import (
    analyze,
    critical_value,
    estimate_seconds,
    fit_surface,
    gof_test,
    load_dataset,
    power,
    statistic,
    tuning_curve,
    tuning_power,
)
from expgof.cli import main
from expgof.core.resources import DATA
from expgof.null.munir import LEVELS, TESTS, MunirLaw
from expgof.null.tables import table_law
from expgof.statistics import Fixed
from tests.support import binomial, refusal


def test_munirs_values_decide_as_in_his_table_8():
    analysis = analyze(load_dataset("aircon_7913").iloc[:, 0], [*TESTS, "ks"], method="munir")
    assert [analysis.results[test].critical_value for test in TESTS] == pytest.approx([2.839, 3.546, 18.005], abs=5e-4)
    assert [result.method for result in analysis.results.values()] == ["munir"] * 3 + ["table"]
    assert analysis.results["zk"].pvalue == pytest.approx(0.864, abs=0.015)
    assert analysis.verdict.method == "table"


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("n", [5, 19, 20, 35, 4500])
def test_munirs_pvalue_rejects_exactly_beyond_his_critical_value(test, n):
    law = MunirLaw(test, n, table_law(Fixed(test), n))
    for alpha in LEVELS:
        below, above = law.tail(critical_value(test, n, alpha, method="munir") * np.array([1 - 1e-9, 1 + 1e-9]))
        assert below > alpha >= above


def test_munirs_pvalue_has_the_size_that_he_reports(rng):
    law = MunirLaw("zc", 50, table_law(Fixed("zc"), 50))
    pvalues = law.tail(statistic(rng.exponential(size=(20_000, 50)), "zc"))
    for alpha, size in ((0.05, 0.03855), (0.2, 0.15725), (0.5, 0.5)):
        assert np.mean(pvalues <= alpha) == binomial(size, 20_000, 20_000)


def test_munir_refuses_what_he_does_not_cover(leukemia, rng):
    assert refusal(gof_test, leukemia, "ks", method="munir").code == "munir_other_test"
    assert refusal(gof_test, leukemia, method="munir").code == "munir_other_test"
    assert refusal(analyze, leukemia, "ks", method="munir").code == "munir_other_test"
    assert refusal(gof_test, leukemia, "za", method="munir", alpha=0.03).code == "munir_other_level"
    assert refusal(gof_test, rng.exponential(size=5000), "za", method="munir").code == "munir_other_size"
    assert refusal(gof_test, leukemia, "za", method="munir", resolution=1).code == "munir_needs_exact"


def test_the_command_takes_his_method_and_one_tail(capsys):
    def run(words):
        assert main(["test", str(DATA / "datasets" / "aircon_7913.csv"), "--format", "json", *words.split()]) == 0
        return json.loads(capsys.readouterr().out)

    both, less = run("--tests gnedenko ks"), run("--tests gnedenko ks --alternative less")
    greater = run("--tests gnedenko za --alternative greater --method munir")
    upper = stats.f(28, 26).sf(1.3082)
    assert [each["results"]["gnedenko"]["pvalue"] for each in (greater, less)] == pytest.approx(
        [upper, 1 - upper], 1e-3
    )
    assert both["verdict"] == less["verdict"] == greater["verdict"]
    assert list(less["skipped"]) == ["ks"]
    assert greater["results"]["za"]["critical_value"] == pytest.approx(3.546, abs=5e-4)


def test_one_tail_leaves_the_likelihood_verdict_alone():
    inspected = partial(analyze, [0, 100, 200, 400], upper=[100, 200, 400, None], counts=[31, 22, 27, 20])
    assert inspected(alternative="less").verdict.pvalue == inspected().verdict.pvalue
    assert refusal(gof_test, [1.2, 0.4, 3.1, 0.9, 2.2], alternative="less").code == "one_tail_only"


def test_a_refit_shows_munirs_coefficients_where_he_has_them():
    refit = partial(fit_surface, sizes=range(20, 26), n_resamples=200, estimator="ols")
    assert "Munir, on T from 5: -35.7099" in repr(refit("zk"))
    assert "Munir" not in repr(refit("zk", 0.03)) + repr(refit("ks"))


@pytest.mark.parametrize("n", [30, 200])
@pytest.mark.parametrize("width", [0.05, 2])
def test_the_bandwidth_of_smuts_t(rng, n, width):
    x = rng.weibull(1.3, n)
    y = x / x.mean()
    density = stats.norm.pdf(y[:, None], y, width).mean(axis=1)
    gaps = ((y**2 - 2) * (y > y[:, None])).mean(axis=1) - density * (y**2 + 2 * y)
    assert statistic(x, f"smuts_t:0.25:h={width}") == pytest.approx(gaps**2 @ np.exp(-y / 4), rel=1e-3)
    assert statistic(x, f"smuts_t:h={width}") == pytest.approx(gaps**2 @ np.exp(-y), rel=1e-3)


def test_a_bandwidth_or_a_grid_has_a_null_of_its_own():
    table = power(
        ["smuts_t", "smuts_t:h=2", "henze:auto:0.01,30", "smuts_t:auto:h=0.1"], "exponential", 20, n_resamples=4000
    )
    assert table.power.tolist() == [binomial(0.05, 4000, 20_000)] * 4


def test_two_grids_never_share_a_checkpoint(tmp_path):
    study = partial(power, alternatives="power:2", n=20, n_resamples=300)
    tests = ["henze:auto", "henze:auto:5,10", "henze:auto:0.01,0.1"]
    kept = [study(test, checkpoint=tmp_path).power.item() for test in tests]
    assert kept == [study(test).power.item() for test in tests]
    assert len(set(kept)) == 3


def test_the_users_grid_serves_the_curves_and_the_choice(leukemia):
    curve = tuning_curve(leukemia, "henze", grid=np.array([20, 0.05, 7]), n_resamples=999)
    assert curve.table.parameter.tolist() == [0.05, 7, 20]
    assert (curve.sweep.values[0], curve.sweep.values[-1]) == (0.05, 20)
    assert curve.honest.parameter == curve.table.parameter[curve.table.pvalue.idxmin()]
    assert curve.table.statistic[1] == pytest.approx(statistic(leukemia, "henze:7"))
    assert gof_test(leukemia, "henze:bootstrap:7,20", n_resamples=99, n_bootstrap=20).parameter in (7, 20)
    assert tuning_power("henze", "uniform", 10, n_resamples=20, grid=[7, 3]).parameter.tolist() == [3, 7]


@pytest.mark.parametrize(
    ("spec", "code"),
    [
        ("henze:auto:1", "bad_grid"),
        ("henze:auto:1,-2", "bad_parameter"),
        ("henze:auto:", "bad_parameter"),
        ("henze:1:2,3", "bad_spec_option"),
        ("henze:h=0.3", "bad_spec_option"),
        ("smuts_t:h=1:h=2", "bad_spec_option"),
        ("smuts_t:1:h=0", "bad_bandwidth"),
        ("smuts_t:1:h=wide", "bad_bandwidth"),
        ("lw_vasicek:auto:2,30", "parameter_too_large"),
    ],
)
def test_a_bad_grid_or_bandwidth_is_named(leukemia, spec, code):
    assert refusal(gof_test, leukemia, spec).code == code


def test_allisons_thousand_resamples_are_not_refused(leukemia):
    call = partial(gof_test, leukemia, "pw1:bootstrap", n_bootstrap=1000)
    assert estimate_seconds(call) > 3 * estimate_seconds(partial(call, n_bootstrap=250)) > 0
    assert refusal(gof_test, np.arange(1, 200) ** 1.1, "pw1:bootstrap", n_bootstrap=1000).code == "bootstrap_too_slow"
