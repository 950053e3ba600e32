"""How wrong could the exponential be?"""

import re

import numpy as np
import pytest
from scipy import stats

from expgof import analyze, prepare
from expgof.inference.diagnostics.closeness import measure_closeness
from tests.support import codes, refusal


def closeness(values, tolerance=0.05, rejected=False, **options):
    sample = prepare(values, **options)
    return measure_closeness(sample, sample.rate, tolerance, 0.05, rejected)


def ideal(law, n):
    return law.ppf((np.arange(n) + 0.5) / n)


def true_gap(law, mean, last):
    ages = np.linspace(0, last, 4000)
    return np.abs(law.sf(ages) - np.exp(-ages / mean)).max()


@pytest.mark.parametrize("n", [12, 300])
def test_high_is_the_largest_distance_to_the_limits_of_clopper_and_pearson(n):
    x, k = np.sort(np.random.default_rng(n).weibull(1.3, n)), np.arange(1, n + 1)
    fitted = stats.expon.cdf(x, scale=x.mean())
    lowest_before = np.r_[0, stats.beta.ppf(0.05, k[:-1], n - k[:-1] + 1)]
    highest_after = np.r_[stats.beta.ppf(0.95, k[:-1] + 1, n - k[:-1]), 0]
    literal = max((fitted - lowest_before).max(), (highest_after - fitted).max(), 1 - 0.05 ** (1 / n))
    assert closeness(x).high == pytest.approx(literal, abs=1e-6)


@pytest.mark.parametrize("law", [stats.weibull_min(1.5), stats.lognorm(1.5), stats.beta(1, 1.5)])
def test_in_a_huge_sample_both_bounds_close_in_on_the_true_gap(law):
    x = ideal(law, 100_000)
    found, gap = closeness(x), true_gap(law, x.mean(), law.ppf(0.999))
    assert gap - 0.008 < found.low < gap < found.high < gap + 0.005


@pytest.mark.parametrize(("n", "most"), [(20, 0.36), (50, 0.23), (200, 0.115), (1000, 0.055)])
def test_for_exponentials_high_is_usually_small(n, most):
    samples = np.random.default_rng(0).exponential(size=(60, n))
    assert most / 2 < np.median([closeness(x).high for x in samples]) <= most


def test_it_holds_whichever_way_the_lives_were_rounded():
    days = np.floor(ideal(stats.expon(scale=6), 5000)) + 1
    each = [closeness(days, rounding=direction) for direction in ("down", "up")]
    left_open = closeness(days)
    assert each[0].low > 0.02 and left_open.low == 0
    assert left_open.high >= each[0].high > each[1].high > 1 - np.exp(-1 / 6)


@pytest.mark.parametrize(
    ("shape", "n", "conclusion"), [(1, 2000, "close"), (1, 100, "undecided"), (1.6, 2000, "different")]
)
def test_the_tolerance_gives_a_conclusion_and_leaves_the_verdict_alone(shape, n, conclusion):
    x = ideal(stats.weibull_min(shape), n)
    asked, plain = analyze(x, [], tolerance=0.05), analyze(x, [])
    assert asked.closeness.conclusion == plain.closeness.conclusion == conclusion
    assert asked.verdict.pvalue == plain.verdict.pvalue
    assert codes(asked.sentences)[1:3] == ["closeness", "tolerance"] and "tolerance" not in codes(plain.sentences)
    assert (asked.closeness.units_needed is None) == (conclusion != "undecided")


def test_the_units_said_to_be_needed_do_decide_about_half_the_time():
    rng = np.random.default_rng(0)
    needed = [closeness(rng.exponential(size=100), 0.08).units_needed for _ in range(80)]
    close = [closeness(rng.exponential(size=units), 0.08).conclusion == "close" for units in needed]
    assert 0.3 < np.mean(close) < 0.9


def test_no_number_of_units_makes_up_for_coarse_inspections():
    found = closeness([0, 1, 2], upper=[1, 2, np.inf], counts=[5000, 2500, 2500])
    assert (found.conclusion, found.units_needed) == ("undecided", None)


def test_a_rejection_within_the_tolerance_is_called_small():
    found = analyze(ideal(stats.weibull_min(1.03), 200_000), [])
    assert found.verdict.reject and codes(found.sentences)[1:3] == ["closeness", "small_departure"]


@pytest.mark.parametrize("n", [30, 3000, 300_000])
def test_the_sentence_rounds_its_bounds_outwards(n):
    found = analyze(ideal(stats.weibull_min(2), n), [])
    *low, high = map(float, re.findall(r"([\d.]+) (?:to|percentage) ", found.sentences[1]))
    assert 0 <= high - 100 * found.closeness.high < 1
    assert all(0 <= 100 * found.closeness.low - said < 1 for said in low) and (low or n == 30)


@pytest.mark.parametrize("tolerance", [0, 1, -0.1, 5, float("nan"), "0.05", True])
def test_a_tolerance_outside_0_to_1_is_refused(tolerance):
    assert refusal(analyze, np.arange(1.0, 9), tolerance=tolerance).code == "bad_tolerance"


def test_where_a_cutoff_leaves_the_rate_at_0_the_fitted_lives_are_uniform():
    found = closeness(ideal(stats.powerlaw(1.2), 5000), cutoff=1)
    gap = (1 / 1.2) ** 5 - (1 / 1.2) ** 6  # the largest of t − t^1.2
    assert found.low < gap < found.high < gap + 0.02


def test_fine_rounding_costs_a_large_sample_little():
    x = ideal(stats.expon(scale=10), 100_000)
    assert closeness(x.round(3)).high < closeness(x).high + 0.005


def test_a_bound_that_coarse_records_keep_wide_says_so():
    x = ideal(stats.expon(scale=4), 3000)
    assert "too coarsely" in analyze(np.floor(x), [], upper=np.floor(x) + 1).sentences[1]
    assert "too coarsely" not in analyze(np.floor(20 * x[::50]), [], upper=np.floor(20 * x[::50]) + 1).sentences[1]
