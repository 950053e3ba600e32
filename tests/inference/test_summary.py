"""The sentences of a summary agree with one another, and with the JSON."""

import numpy as np
import pytest
from scipy import stats

from expgof import analyze, figures


def ideal(law, n):
    return law.ppf((np.arange(n) + 0.5) / n)


def said(analysis, code):
    return next(one for one in analysis.sentences if one.code == code)


def test_an_exponential_that_is_called_close_is_not_then_forbidden():
    values = ideal(stats.gamma(1.15), 4000)
    loose, strict = (analyze(values, [], tolerance=tolerance) for tolerance in (0.1, 0.005))
    assert loose.verdict.reject and "is close enough" in loose.summary and "do not predict" not in loose.summary
    assert "do not predict" in strict.summary


def test_in_an_unsteady_log_a_stated_mean_is_assumed_and_closeness_is_of_the_pooled_gaps():
    gaps = np.sort(ideal(stats.expon, 100))
    analysis = analyze(gaps, [], in_order=True, stated_mean=2, tolerance=0.3)
    assert analysis.unsteady and not analysis.verdict.reject
    assert analysis.to_dict()["stated"]["assumed"] and "steady Poisson" in said(analysis, "stated_mean")
    assert "does not make the process steady" in analysis.summary and "does not describe" not in analysis.summary


@pytest.mark.parametrize("stated", [10, 40])
def test_a_stated_mean_after_a_threshold_says_that_it_is_of_the_life_left(stated):
    analysis = analyze(10 * ideal(stats.expon, 100), [], threshold=5, stated_mean=stated)
    assert "mean life beyond 5 " in said(analysis, "stated_mean")


def test_a_pile_at_a_detection_limit_is_not_called_wear_out():
    summary = analyze(np.maximum(10 * ideal(stats.expon, 200), 2), []).summary
    assert "piled at 2 could do that" in summary and "Wear-out" not in summary and "dead time" not in summary


def test_ages_read_off_rounded_values_name_the_direction_that_they_need():
    days = np.ceil(5 * ideal(stats.weibull_min(2), 300))
    unstated, stated = (analyze(days, [], n_resamples=99, rounding=rounding) for rounding in (None, "up"))
    assert "if the values were rounded" in said(unstated, "observed_ages")
    assert "rounded" not in said(stated, "observed_ages")


def test_the_json_holds_the_ages_that_the_summary_reads_off_the_data():
    law = stats.lognorm(0.8)
    observed = analyze(ideal(law, 200), [], n_resamples=99).to_dict()["observed"]
    assert [observed["b10"], observed["median"], observed["failed"]] == pytest.approx([*law.ppf([0.1, 0.5]), 1], 0.02)


@pytest.mark.parametrize("tolerance", [1e-9, 1e-200])
def test_a_tolerance_out_of_reach_gets_no_number_of_units(tolerance):
    closeness = analyze(ideal(stats.expon, 60), [], tolerance=tolerance).closeness
    assert (closeness.conclusion, closeness.units_needed) == ("undecided", None)


def test_no_other_model_is_drawn_after_an_estimated_origin():
    values = 50 + ideal(stats.weibull_min(2), 60)
    plots = (figures.qq_plot(analyze(values, [], threshold=origin), models="weibull") for origin in (50, "min"))
    assert ["Weibull" in [trace.name for trace in plot.data] for plot in plots] == [True, False]


def test_a_quantile_within_a_pile_is_bounded_on_one_side_only():
    law = stats.expon(scale=10)
    floor, ceiling = (analyze(ideal(law, 200).clip(*ends), [], n_resamples=99).quoted for ends in ((2, 99), (0, 15)))
    assert floor["b10"].low <= law.ppf(0.1) <= floor["b10"].high and floor["median"].low > 2
    assert ceiling["b90"].low <= law.ppf(0.9) <= ceiling["b90"].high and ceiling["median"].high < 15
