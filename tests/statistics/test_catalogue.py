import numpy as np
import pytest
from scipy import stats

import expgof
from expgof import DataError, statistic
from expgof.core.arrays import average
from expgof.statistics import CATALOGUE, parse_specs
from expgof.statistics.catalogue import register
from expgof.studies.presets import paper_tests


def test_holds_every_test_with_its_description():
    table = expgof.list_tests()
    assert len(table) == table.test.nunique() == 57
    assert (table[["title", "family", "tail", "formula", "source", "detects"]] != "").all(axis=None)
    assert all(entry.description for entry in CATALOGUE.values())
    assert len(paper_tests("allison")) == 20


@pytest.mark.parametrize("n", [5, 6, 7, 20, 101])
def test_every_default_is_on_a_grid_of_allowed_values(n):
    for entry in CATALOGUE.values():
        if parameter := entry.parameter:
            assert parameter.default(n) in parameter.grid(n)
            assert all(parameter.allows(value, n) for value in parameter.grid(n)), entry.name


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("baringhaus", "Did you mean baringhaus_henze"),
        ("anderson_darling", r"Did you mean ad\?"),
        ("cramer-von-mises", "Did you mean cvm"),
        ("ks:2", "no tuning parameter"),
        ("henze:-1", "γ must be positive"),
        ("henze:nan", "γ must be positive"),
        ("henze:", "γ must be positive"),
        ("atkinson:1", "above -1 and below 1"),
        ("jammalamadaka_taufer:1", "above 0 and below 1"),
        ("renyi:1", "not 1"),
        ("lw_vasicek:2.5", "whole number"),
        ("lw_vasicek:22", r"below n/2 \(n = 43\)"),
        ("gnedenko:43", "below n"),
        ("pearson:1", "from 2 to n"),
        ("pearson:44", "from 2 to n"),
        ("lorenz:0.01", "at least 1/n"),
        ("lw_correa:bootstrap", "lw_correa:auto"),
        ("combined", "needs a null distribution"),
        ("henze:auto", "needs a null distribution"),
        (3, "named by text"),
    ],
)
def test_a_bad_spec_names_its_cause(spec, message, leukemia):
    with pytest.raises(DataError, match=message):
        statistic(leukemia, spec)


def test_case_does_not_matter_and_the_spec_is_kept(leukemia):
    assert statistic(leukemia, "Henze:2.5") == statistic(leukemia, "henze:2.5")
    assert expgof.gof_test(leukemia, "ZA").test == "ZA"
    assert len(parse_specs(["ks", "ALL"])) == 57


def test_a_pairwise_test_states_its_largest_sample(rng):
    with pytest.raises(DataError, match="beyond 500 values"):
        statistic(rng.exponential(size=501), "pw1")


def test_one_registered_function_is_picked_up_everywhere(leukemia):
    @register("Third moment", "Moments and spread", formula="m_3", source="This test", detects="Skew.", tail="both")
    def third_moment(sample):
        """The mean cube."""
        return average(sample.scaled**3)

    try:
        assert "third_moment" in expgof.list_tests().test.tolist()
        with pytest.warns(expgof.TableWarning, match="expgof tables third_moment"):
            result = expgof.analyze(leukemia, "all").results["third_moment"]
        assert (result.method, result.statistic) == (
            "simulation",
            pytest.approx((leukemia**3).mean() / leukemia.mean() ** 3),
        )
        assert expgof.power("third_moment", "weibull:2", 43, n_resamples=300).power.item() > 0.9
    finally:
        del CATALOGUE["third_moment"]


def test_the_other_names(leukemia):
    n, options = len(leukemia), {"method": "simulate", "n_resamples": 999}
    assert statistic(leukemia, "Lilliefors") == statistic(leukemia, "ks")
    textbook = expgof.custom_test(lambda x: -2 * np.log(x).sum() / (1 + (n + 1) / (6 * n)), tail="two-sided")
    named = expgof.gof_test(leukemia, "bartlett", **options)
    assert (named.test, named.pvalue) == ("bartlett", expgof.gof_test(leukemia, textbook, **options).pvalue)


def test_pearsons_statistic_is_scipys_and_its_p_value_lies_between_the_two_chi_square_laws(rng):
    x = rng.exponential(size=900)
    counts = np.histogram(x, stats.expon(scale=x.mean()).ppf(np.arange(7) / 6))[0]
    assert statistic(x, "pearson:6") == pytest.approx(stats.chisquare(counts).statistic)
    assert stats.chi2.isf(0.05, 1) < expgof.critical_value("pearson:3", 900) < stats.chi2.isf(0.05, 2)
