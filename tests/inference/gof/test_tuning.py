import numpy as np
import pytest

from expgof import DataError, analyze, critical_value, gof_test, power, statistic, tuning_curve
from expgof.inference.gof.nulls import calibrate
from expgof.inference.settings import Settings
from expgof.null.simulation import Plain
from expgof.statistics import CATALOGUE, Batch, parse_spec, parse_specs
from tests.support import binomial

FOUR = ["baringhaus_henze", "henze_meintanis", "jammalamadaka_taufer", "atkinson"]


def test_auto_holds_its_size_for_every_test(rng):
    specs = [f"{name}:auto" for name, entry in CATALOGUE.items() if entry.parameter and entry.cost < 100]
    batch = Batch.of(rng.exponential(size=(6000, 20)))
    for spec, test in calibrate(parse_specs(specs), Plain(20), Settings()).items():
        assert test.rule(0.05)(batch).mean() == binomial(0.05, 6000, 9999), spec.text


@pytest.mark.parametrize("name", FOUR)
def test_bootstrap_holds_its_size_and_its_rule_is_its_p_value(name, rng):
    settings, spec = Settings(n_resamples=3999, n_bootstrap=40), parse_spec(f"{name}:bootstrap")
    test, samples = calibrate([spec], Plain(20), settings)[spec], rng.exponential(size=(4000, 20))
    decisions = test.rule(0.05)(Batch.of(samples))
    assert decisions.mean() == binomial(0.05, 4000, 3999)
    assert [test.result(Batch.of(x), 0.05).reject for x in samples[:150]] == decisions[:150].tolist()


def test_auto_has_the_reference_power():
    table = power("henze_meintanis:auto", ["lognormal:1.5", "power:1", "power:2", "power:3", "extreme_value:1.5"], 20)
    assert table.power.tolist() == pytest.approx([0.64, 0.48, 0.43, 0.90, 0.29], abs=0.03)


def test_the_choice_is_paid_for(leukemia):
    curve = tuning_curve(leukemia, "henze_meintanis")
    fixed = {g: gof_test(leukemia, f"henze_meintanis:{g}", method="simulate").pvalue for g in curve.table.parameter}
    assert curve.table.pvalue.tolist() == list(fixed.values())
    assert curve.honest.parameter == min(fixed, key=fixed.get)
    assert curve.honest.statistic == pytest.approx(statistic(leukemia, f"henze_meintanis:{curve.honest.parameter}"))
    assert curve.naive_pvalue < curve.honest.pvalue < len(fixed) * curve.naive_pvalue
    assert curve.naive_size > 0.09


def test_bootstrap_power_matches_plain_resampling(leukemia, rng):
    curve = tuning_curve(leukemia, "baringhaus_henze", n_bootstrap=3000)
    resamples = rng.choice(leukemia, (3000, 43))
    for row in curve.table.itertuples():
        spec = f"baringhaus_henze:{row.parameter}"
        share = np.mean(statistic(resamples, spec) > critical_value(spec, 43, method="simulate"))
        assert row.bootstrap_power == binomial(share, 3000, 3000)


def test_a_tie_goes_to_the_default(rng):
    assert gof_test(rng.uniform(1, 2, 20), "henze_meintanis:bootstrap", n_resamples=199).parameter == 0.75


def test_works_with_the_data_options(rng):
    x = np.rint(rng.weibull(3, 50) * 6)
    for options in ({}, {"event": rng.random(50) < 0.9}, {"threshold": 1}):
        analysis = analyze(
            x, ["atkinson:auto", "atkinson:bootstrap", "kullback_leibler:auto"], n_resamples=199, **options
        )
        assert [result.reject for result in analysis.results.values()] == [True] * 3


def test_a_costly_choice_is_refused_at_once(rng):
    with pytest.raises(DataError, match=r"would take about .* Use henze:auto"):
        gof_test(rng.exponential(size=20_000), "henze:bootstrap")
    with pytest.raises(DataError, match="no single critical value"):
        critical_value("henze:auto", 20)
