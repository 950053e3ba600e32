"""Whether groups differ, and their rate ratios."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.accuracy.groups import shares
from expgof import analyze_groups, load_dataset
from tests.support import binomial


def test_the_statistic_is_scipys_log_rank():
    trial = load_dataset("remission")
    arms = [stats.CensoredData.right_censored(arm.weeks, arm.relapse == 0) for _, arm in trial.groupby("arm")]
    groups = analyze_groups(trial.weeks, trial.arm, [], event=trial.relapse)
    assert groups.comparison.statistic == pytest.approx(stats.logrank(*arms).statistic ** 2, rel=1e-5)
    assert "The groups differ" in groups.summary
    plain = groups.to_dict()
    assert list(plain) == ["6-MP", "control"] and plain["control"]["comparison"]["reject"]


@pytest.mark.parametrize(("way", "shape"), [("Exact", 1), ("Censored unequally", 2), ("One schedule of looks", 2)])
def test_the_comparison_holds_its_level(way, shape):
    assert shares(way, 25, [shape] * 3, [1] * 3, 400)[0] == binomial(0.05, 400)


def test_hazards_that_cross_are_not_called_alike():
    log_rank, reported, _ = shares("Exact", 50, [0.7, 1.6], [1, 1], 40)
    assert reported > 0.8 > log_rank


def test_a_rate_ratio_has_the_interval_of_the_f_law(rng):
    a, b, c = rng.exponential(size=20), rng.exponential(3, 30), rng.weibull(4, 40)
    ratios = analyze_groups(np.r_[a, b, c], np.repeat(list("abc"), [20, 30, 40]), []).rate_ratios().set_index("group")
    ratio = a.mean() / b.mean()
    assert ratios.loc["b", ["ratio", "low", "high"]].tolist() == pytest.approx(
        ratio * np.r_[1, stats.f.ppf([0.025, 0.975], 60, 40)]
    )
    assert ratios.exponential.tolist() == [True, True, False]


def test_a_group_with_no_events_has_a_reason_and_still_counts(rng):
    x, labels = np.r_[rng.exponential(size=30), [5] * 20], np.repeat(["old", "new"], [30, 20])
    groups = analyze_groups(x, labels, [], event=labels == "old")
    assert list(groups) == ["old"] and "Too few events: 0" in groups.skipped["new"]
    assert groups.comparison.reject
    _, ratio, low, high, _ = groups.rate_ratios().iloc[1]
    assert ratio == low == 0 < high < 0.1
    assert "not tested" in repr(groups)


def test_one_group_has_nothing_to_be_compared_with(leukemia):
    groups = analyze_groups(leukemia, ["all"] * 43, [])
    assert groups.comparison is None and "two groups or more" in groups.summary
