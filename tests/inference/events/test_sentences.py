from dataclasses import replace

import numpy as np
import pytest

from benchmarks.accuracy import events
from expgof import analyze, load_dataset
from expgof.inference.events.equal_rates import Rates
from expgof.inference.events.sentences import trend_sentences
from tests.inference.events.logs import trend_of
from tests.support import codes

STEADY = replace(trend_of([1, 2, 4, 7, 8, 13, 15], ids=[*"aabbccc"]), local_pvalue=0.5)


def finding(*names, **figures):
    return trend_sentences(replace(STEADY, pvalues={"trend": 1.0} | dict.fromkeys(names, 0.05), **figures))


def test_a_steady_log_names_its_checks_and_their_least_p_value():
    (note,) = trend_sentences(replace(STEADY, pvalues={"trend": 0.6, "correlation": 0.051}))
    assert (note.code, note.values) == ("log_steady", {"checks": ["trend", "correlation"], "pvalue": 0.051})


@pytest.mark.parametrize(
    ("name", "code", "busiest"),
    [
        ("daily_cycle", "cause_daily_cycle", 1),
        ("weekly_cycle", "cause_weekly_cycle", 1),
        ("unequal_rates", "cause_unequal_rates", "b"),
    ],
)
def test_the_busiest_class_is_not_one_that_was_hardly_observed(name, code, busiest):
    rates = Rates(np.array([1.0, 39, 60, 0]), np.array([0.3, 19.7, 80, 0]), 0.01)
    (cause,) = finding(name, rates={name: rates})[0].values["causes"]
    assert (cause.code, cause.values) == (code, {"busiest": busiest, "ratio": pytest.approx(39 / 19.7), "pvalue": 0.05})


@pytest.mark.parametrize(
    ("laplace", "interval", "quoted"),
    [(3, (1.1, 2), True), (3, (0.9, 2), False), (-3, (0.4, 0.9), True), (-3, (0.4, 1.1), False), (-3, (1.1, 2), False)],
)
def test_the_final_gap_is_quoted_only_if_the_power_law_shows_the_trend(laplace, interval, quoted):
    unsteady, growth, _ = finding("trend", laplace=laplace, growth_interval=interval, final_gap=7.0)
    assert unsteady.values["causes"][0].values["faster"] == (laplace > 0)
    assert (growth.values["gap"], growth.values["level"]) == (7.0 if quoted else None, 0.95)


@pytest.mark.parametrize(
    ("correlation", "causes"), [(0.4, ["cause_trend"]), (-0.4, ["cause_trend", "cause_correlation"])]
)
def test_a_change_of_rate_explains_only_a_positive_correlation(correlation, causes):
    assert codes(finding("trend", "correlation", correlation=correlation)[0].values["causes"]) == causes


def test_the_local_test_is_reported_unless_the_gaps_only_alternate():
    assert codes(finding("correlation", correlation=-0.4)) == ["log_unsteady"]
    local = [finding("correlation", correlation=0.4, local_pvalue=pvalue)[1] for pvalue in (0.05, 0.06)]
    assert [(note.code, note.values["poisson"]) for note in local] == [("log_local", False), ("log_local", True)]


@pytest.mark.parametrize("name", events.UNSTEADY)
def test_a_cause_leads_the_summary(name, rng):
    cause, make = events.UNSTEADY[name]
    analyses = (analyze(data, [], **options) for data, options in (make(rng) for _ in range(5)))
    analysis = next(found for found in analyses if found.unsteady)
    assert cause in analysis.trend.findings
    assert analysis.summary.startswith("The events are not a steady Poisson process")
    assert "wear-out" not in analysis.summary and "early failures" not in analysis.summary
    assert "Events over time" in analysis.to_html()


def test_a_log_that_speeds_up_is_flagged_first():
    analysis = analyze(load_dataset("outage_log").time)
    assert analysis.summary.startswith("The events are not a steady Poisson process: they speed up")
    assert (analysis.n, analysis.unit) == (119, "days")


def test_alternating_gaps_are_flagged(rng):
    gaps = np.sort(rng.exponential(size=100)).reshape(2, -1).T.ravel()
    assert "neighbouring gaps are correlated" in analyze(np.cumsum(gaps), [], gaps=True).sentences[0]
