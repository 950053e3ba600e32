"""The rule by which cells agree passes sound simulations, and fails wrong ones."""

import math

import numpy as np
import pytest
from scipy import stats

from expgof import reproduce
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


def test_a_variance_that_both_shares_have_is_allowed_for(rng):
    found, printed = rng.binomial(5000, rng.normal(0.4, 0.03, (2, 8000))) / 5000
    ranges = [proportion(a, 5000, b, 5000, Print(4), 0.03**2) for a, b in zip(found, printed, strict=True)]
    assert 0 < np.mean([not agrees(b, each, Print(4)) for b, each in zip(printed, ranges, strict=True)]) < 0.007
    assert ranges[0].std_error == pytest.approx(found.std(), rel=0.05)


def spread_over_error(item, seeds, count=None):
    """For each cell, its standard deviation over the seeds as a multiple of its standard error."""
    runs = [reproduce("allison", item, n_resamples=count, seed=seed).cells for seed in range(seeds)]
    spread = np.var([cells.recomputed for cells in runs], axis=0, ddof=1)
    claimed = np.mean([cells.std_error**2 for cells in runs], axis=0)
    return runs[0].assign(ratio=np.sqrt(spread / np.where(claimed > 0, claimed, np.nan)))


def test_a_power_that_is_steep_in_the_level_has_a_wide_error():
    cells = reproduce("allison", "figure1").cells.set_index(["row", "column"])
    steep = cells.loc["PW(1)", "0.1"]
    assert steep.std_error > 1.8 * math.sqrt(steep.recomputed * (1 - steep.recomputed) / 5000)


def test_the_error_of_a_share_of_choices_includes_the_critical_values():
    cells = reproduce("allison", "table3", n_resamples=1000).cells.set_index(["row", "column"])
    share = cells.loc["LN(1.5)", "0.5 (chosen)"]
    assert share.std_error > 1.5 * math.sqrt(share.recomputed * (1 - share.recomputed) / 1000)


@pytest.mark.slow
@pytest.mark.parametrize("item", ["figure1", "figure2"])
def test_each_power_of_a_curve_varies_by_its_standard_error(item):
    # From 60 seeds a standard deviation is good to 9%, and this allows four times that.
    assert spread_over_error(item, 60).query("recomputed > 0.005").ratio.between(0.64, 1.36).all()


@pytest.mark.slow
def test_the_shares_of_choices_vary_by_their_standard_errors():
    cells = spread_over_error("table3", 12, 2000)
    shares = cells[cells.column.str.endswith("(chosen)") & (cells.recomputed > 0.05)]
    assert math.sqrt((shares.ratio**2).mean()) == pytest.approx(1, abs=0.25)
