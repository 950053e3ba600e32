"""The rule by which cells agree passes sound simulations, and fails wrong ones."""

import math

import numpy as np
import pytest
from scipy import stats

from expgof.studies.papers.cells import Cell, Print, Recomputed, proportion
from expgof.studies.papers.choices import averaged_power
from expgof.studies.papers.powers import power_variance
from expgof.studies.papers.quantiles import critical_values
from expgof.studies.papers.steps import Run

PERCENT = Print(0, percent=True)


def agrees(published, recomputed, style):
    return Cell(("row",), "column", published, recomputed, style).agrees


@pytest.mark.parametrize(
    ("value", "rounded", "cut"),
    [(0.1764, False, False), (0.1766, True, False), (0.1774, True, True), (0.1779, False, True)],
)
def test_a_statistic_agrees_only_within_the_papers_rounding(value, rounded, cut):
    assert agrees(0.177, Recomputed.exact(value), Print(3)) is rounded
    assert agrees(0.177, Recomputed.exact(value), Print(3, cut=True)) is cut
    assert agrees(math.nan, Recomputed.exact(value), Print(3)) is None


@pytest.mark.parametrize(
    ("chance", "ours", "style"), [(0.3, 5000, Print(4)), (0.3, 200, Print(4)), (0.996, 200, PERCENT)]
)
def test_two_sound_shares_seldom_disagree(rng, chance, ours, style):
    found, printed = rng.binomial(ours, chance, 4000) / ours, rng.binomial(5000, chance, 4000) / 5000
    printed = printed.round(style.decimals + 2 * style.percent)
    alarms = np.mean(
        [not agrees(b, proportion(a, ours, b, 5000, style), style) for a, b in zip(found, printed, strict=True)]
    )
    assert alarms < 0.007
    assert alarms > 0 or style.percent
    assert not agrees(0.6, proportion(chance, ours, 0.6, 5000, style), style)


@pytest.mark.parametrize("shift", [0.5, 1.6, 3])
def test_the_variance_of_a_power_includes_its_critical_value(rng, shift):
    critical = stats.norm.ppf(rng.beta(9500, 501, 20_000))  # the 9,500th of 10,000 null values
    powers = rng.binomial(5000, stats.norm.sf(critical - shift)) / 5000
    assert power_variance(powers.mean(), 0.05, 5000, 10_000) == pytest.approx(powers.var(), rel=0.06)


def test_a_quantiles_error_and_range_are_those_of_an_exact_law():
    law, sizes = stats.f(10, 10), [10]  # Gnedenko's statistic at n = 10
    found = [critical_values("gnedenko", sizes, (0.05,), 2000, Run(2000, seed))[10, 0.05] for seed in range(200)]
    values = np.array([each.value for each in found])
    assert values.mean() == pytest.approx(law.isf(0.05), rel=0.01)
    assert np.mean([each.std_error for each in found]) == pytest.approx(values.std(), rel=0.2)
    reach = 3 * math.sqrt(2 * 0.05 * 0.95 / 2000)
    assert np.mean([[each.low, each.high] for each in found], axis=0) == pytest.approx(
        law.isf([0.05 + reach, 0.05 - reach]), rel=0.015
    )


def test_the_averaged_power_has_the_variance_of_its_choices(rng):
    powers, chances = np.array([0.1, 0.5, 0.6]), [0.2, 0.3, 0.5]
    means, variances = np.transpose([averaged_power(powers, counts) for counts in rng.multinomial(200, chances, 3000)])
    assert means.mean() == pytest.approx(0.47, abs=0.002)
    assert variances.mean() == pytest.approx(means.var(), rel=0.1)
    assert averaged_power(powers, np.array([0, 0, 10.0]))[1] > 0
