"""Sizes and powers at every level, and their two plots."""

import numpy as np
import pytest

from expgof import custom_test, figures, hazard_alternative, power, size_and_power
from tests.support import binomial, refusal

TESTS = ["combined", "gini", "atkinson:auto", custom_test(np.std, tail="lower")]


@pytest.fixture(scope="module")
def table():
    return size_and_power(TESTS, ["weibull:1.3", "gamma:2"], 20, n_resamples=3000)


@pytest.mark.parametrize("level", [0.02, 0.3])
def test_each_level_agrees_with_a_power_study(table, level):
    rows, expected = table[table.level == level], power(TESTS, ["weibull:1.3", "gamma:2"], 20, alpha=level)
    assert rows.power.tolist() == [binomial(share, 3000, 5000) for share in expected.power]
    assert rows["size"].tolist() == [binomial(level, 3000, 15_000)] * len(rows)


def test_the_margin_holds_at_all_levels_at_once_and_is_not_idle():
    tables = (size_and_power("gini", "exponential", 8, n_resamples=1000, seed=seed) for seed in range(200))
    reach = np.array([((one["size"] - one.level).abs() / one.margin).max() for one in tables])
    assert (reach <= 1).mean() >= 0.95 - 3 * (0.05 * 0.95 / 200) ** 0.5
    assert (reach <= 0.828 / 1.358).mean() == binomial(0.5, 200)  # the median of Kolmogorov's law


def test_a_recorded_null_is_in_the_alternatives_own_unit():
    hours = hazard_alternative([0, 1000], [1e-4, 3e-3])
    row = size_and_power("ad", hours, 25, n_resamples=200, censor_at=1500, resolution=1).set_index("level").loc[0.3]
    assert row["size"] == binomial(0.3, 200)
    assert row.power > 0.9


def test_the_plots_show_the_table(table):
    one = table[table.alternative == "gamma:2"]
    rows = one[one.test == "gini"]
    gap, curve = figures.pvalue_discrepancy_plot(table).data[2], figures.size_power_plot(one).data[2]
    assert (list(gap.x), list(gap.y)) == (list(rows.level), list(rows["size"] - rows.level))
    assert (list(curve.x), list(curve.y)) == (list(rows["size"]), list(rows.power))
    assert refusal(figures.size_power_plot, table).code == "plot_one_case"
    assert refusal(figures.pvalue_discrepancy_plot, table[["test"]]).code == "not_sizes_by_level"
