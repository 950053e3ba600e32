"""Measured numbers are kept apart from assumed ones, wherever they are shown."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from expgof import analyze, fit_models
from expgof.present.answer import answer_of
from expgof.present.spreadsheets import workbook
from tests.support import codes


def ideal(law, n):
    return law.ppf((np.random.default_rng(0).permutation(n) + 0.5) / n)


def holds(found, truth):
    return found.low < truth < found.high


def leading(quoted):
    return {one.key: quoted.numbers[one] for one in quoted.leading}


@pytest.fixture(scope="module")
def ended_early():
    x = ideal(stats.expon(scale=100), 80)
    return analyze(np.minimum(x, 120), [], event=x < 120)


def test_a_clean_sample_has_no_warning_and_leads_with_its_mean():
    found = analyze(ideal(stats.expon(scale=5), 30), [])
    assert not found.warnings and list(leading(found.quoted)) == ["mean", "rate", "median"]
    assert not any(one.assumed for one in found.quoted.numbers.values())


def test_after_a_pass_the_quantiles_come_from_the_data_and_not_the_exponential():
    x = ideal(stats.weibull_min(1.25), 41)
    found = analyze(x, [])
    assert not found.verdict.reject and found.quoted["median"].value == np.median(x)


def test_a_study_that_ended_early_leads_with_what_it_reached(ended_early):
    numbers = leading(ended_early.quoted)
    assert [one.assumed for one in numbers.values()] == [False, False, True] and list(numbers)[-1] == "mean"
    median, restricted, _ = numbers.values()
    assert holds(median, 100 * np.log(2)) and restricted.value == pytest.approx(100 * -np.expm1(-1.2), rel=0.01)
    assert codes(ended_early.warnings) == ["extrapolated"] and "over the ages seen: up to 120" in ended_early.summary


def test_an_assumed_number_has_its_condition_in_the_text_the_report_the_workbook_and_the_json(ended_early):
    condition = "if the rate stays constant at the ages not seen"
    assert all(condition in text for text in (ended_early.summary, str(ended_early), ended_early.to_html()))
    assert [condition in span for *_, span in answer_of(ended_early).numbers] == [False, False, True]
    sheet = pd.read_excel(io.BytesIO(workbook(ended_early)), "Numbers to quote", engine="calamine", index_col=0)
    assert sheet.condition["Mean life"] == condition and not sheet.assumed["Median life"]
    written = json.loads(json.dumps(ended_early.to_dict(), allow_nan=False))
    assert written["ages"] == [0, 120]
    assert written["quoted"]["mean"]["assumed"] and not written["quoted"]["median"]["assumed"]


@pytest.mark.parametrize(("n", "rejected"), [(20, False), (1000, True)])
def test_where_the_young_were_never_seen_the_numbers_are_of_those_that_reached_the_first_age(n, rejected):
    rng, law = np.random.default_rng(0), stats.weibull_min(4, scale=20)
    entry = rng.uniform(20, 25, n)
    found = analyze(law.isf(law.sf(entry) * ideal(stats.uniform(), n)), [], entry=entry)
    first, quoted = found.ages.low, found.quoted
    assert 20 < first < 23 and found.verdict.reject == rejected
    assert quoted["mean"].assumed and all(one.given == first for one in quoted.leading)
    median = next(number for one, number in quoted.numbers.items() if one.given and one.at == 0.5)
    assert holds(median, law.isf(law.sf(first) / 2) - first) and not median.assumed
    assert "exponential_mean" not in codes(found.sentences)


def test_under_a_cutoff_that_hides_much_the_measured_numbers_are_of_the_lives_below_it():
    x = ideal(stats.expon(), 600)
    quoted = analyze(x[x < 1], [], cutoff=1).quoted
    median = next(one for one in quoted.leading if one.at == 0.5)
    assert median.until == 1 and holds(quoted.numbers[median], np.median(x[x < 1])) and quoted["mean"].assumed


def test_with_a_threshold_the_numbers_say_so():
    found = analyze(ideal(stats.expon(scale=50), 100), [], threshold=30)
    assert "beyond 30" in answer_of(found).numbers[0][0]


def test_a_median_where_two_units_are_at_risk_is_not_reached():
    early = np.r_[ideal(stats.uniform(0, 1), 10), ideal(stats.uniform(8, 1), 10)]
    times = np.r_[early, np.full(78, 10.0), 40, 50]
    median = analyze(times, [], event=times != 10).quoted["median"]
    assert np.isnan(median.value) and (median.low, median.high) == (10, np.inf)


def test_a_heavy_tail_makes_the_mean_of_even_a_complete_sample_assumed():
    heavy, light = (fit_models(ideal(stats.lognorm(sigma), 50), "lognormal").best for sigma in (2.2, 0.5))
    assert heavy.mean.assumed and not heavy.quantile(0.5).assumed and not light.mean.assumed


def test_intervals_hold_under_each_direction_of_rounding_that_is_left_open():
    law = stats.weibull_min(2, scale=30)
    days = np.ceil(ideal(law, 3000))
    left_open, stated = (analyze(days, [], **options).quoted["mean"] for options in ({}, {"rounding": "up"}))
    assert holds(left_open, law.mean()) and holds(stated, law.mean())
    assert left_open.high - left_open.low > 1.3 * (stated.high - stated.low)


@pytest.mark.parametrize(
    ("end", "shown"), [(1635, "1,635"), (1634.76, "1,634"), (0.016347, "0.01634"), (123456.7, "123,456")]
)
def test_the_last_age_seen_is_written_one_way(end, shown):
    x = ideal(stats.expon(scale=end / 1.5), 80)
    answer = answer_of(analyze(np.minimum(x, end), [], event=x < end))
    assert f"seen: up to {shown}." in answer.verdict and f"(up to {shown})" in answer.warnings[0]
    assert f"Mean life, counted up to {shown}" in [name for name, *_ in answer.numbers]


def test_both_cohorts_are_named_where_a_gap_parts_them():
    entry = np.repeat([0.0, 500.0], [100, 150])
    lives = np.r_[ideal(stats.expon(scale=150), 100), ideal(stats.expon(scale=150), 150)]
    analysis = analyze(entry + np.minimum(lives, 100), [], event=lives < 100, entry=entry)
    answer = answer_of(analysis)
    assert analysis.ages == (500, 600) and "also seen at other ages (up to 100)" in " ".join(answer.meaning)
    assert "(up to 100 and from 500 to 600)" in answer.warnings[0]


@pytest.mark.filterwarnings("error")
def test_a_shape_is_not_fitted_to_one_interval():
    assert fit_models([10] * 20, "gompertz", upper=[20] * 20).skipped["gompertz"].code == "no_finite_estimate"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", ["weibull", "gompertz"])
def test_a_last_class_with_a_huge_end_is_tested_like_an_open_one(model):
    lower, counts = np.arange(0, 60, 10), [100, 300, 1000, 3000, 4000, 1600]
    huge, endless = (
        fit_models(lower, model, upper=[*lower[1:], end], counts=counts, tests=[], n_resamples=19)[model].verdict
        for end in (999_999, np.inf)
    )
    assert huge.statistic == pytest.approx(endless.statistic, rel=1e-3)
