"""Groups that were recorded in unlike ways, and what their table may claim."""

import numpy as np
import pytest
from scipy import stats

from expgof import analyze, analyze_groups
from expgof.inference.groups import analysis as of_groups
from expgof.inference.groups.common_step import _kept_at_risk
from expgof.inference.groups.differences import conditions_of, find_differences
from expgof.inference.groups.splitting import split
from expgof.inference.settings import Settings
from expgof.present.results.groups import groups_frame

ROUNDERS = {"down": np.floor, "nearest": np.rint, "up": np.ceil}


def evenly(shape, n):
    return 30 * stats.weibull_min.ppf((np.arange(n) + 0.5) / n, shape)


def scattered(n):
    """Even in (0, 1), and unrelated to the order of the lives."""
    return np.arange(n) * (5**0.5 - 1) / 2 % 1


def written(ages, step, direction):
    return step * ROUNDERS[direction](ages / step) if step else ages


def differences(*groups, **options):
    labels = np.arange(len(groups)).repeat([len(one) for one in groups])
    return find_differences(split(np.concatenate(groups), labels, **options), Settings(n_resamples=199))


def conditions(found):
    return [note.code for note in conditions_of(found.test)]


@pytest.mark.parametrize("shape", [0.7, 2])
@pytest.mark.parametrize("fine", [(0, ""), (1, "up"), (7, "down")])
@pytest.mark.parametrize("direction", ROUNDERS)
def test_equal_groups_on_unlike_steps_do_not_differ(shape, fine, direction):
    """On even quantiles the statistic is all bias. It stays below the 1 that chance alone gives on average."""
    lives = evenly(shape, 1500)
    found = differences(written(lives, *fine), written(lives, 10, direction))
    assert (found.test.statistic < 1, found.differ, conditions(found)) == (True, False, ["on_common_step"])
    assert "the coarsest: steps of 10." in found.test.notes[-1]


@pytest.mark.parametrize("options", [{"threshold": 12}, {"threshold": "min"}, {"rounding": "up"}])
def test_nor_do_they_under_an_option(options):
    lives = evenly(1, 1500)
    assert differences(written(lives, 1, "up"), written(lives, 10, "up"), **options).test.statistic < 1


@pytest.mark.parametrize("steps", [(1, 10), (10, 1), (10, 10)])
@pytest.mark.parametrize("way", ["drop-outs", "study ends", "late entry"])
def test_nor_where_only_one_is_censored_or_enters_late(steps, way):
    lives, other = evenly(1, 4000), scattered(4000)
    ends = {"drop-outs": -15 * np.log1p(-other), "study ends": 23.0}.get(way, np.inf)
    entry = 40 * other * (way == "late entry")
    direction = "up" if way == "drop-outs" else "down"
    exits, failed = np.minimum(lives + entry, ends), lives <= ends
    found = differences(
        written(exits, steps[0], direction),
        written(lives, steps[1], direction),
        event=np.r_[failed, np.ones(4000, bool)],
        entry=np.r_[written(entry, steps[0], direction), np.zeros(4000)],
        rounding=direction,
    )
    assert found.test.statistic < 1
    assert conditions(found) == ["in_life_table" if steps[0] == steps[1] else "on_common_step"]


def test_groups_that_share_a_step_may_differ_in_direction_where_others_do_not_share_it():
    lives = evenly(2, 1000)
    assert not differences(written(lives, 5, "up"), written(lives, 5, "down"), lives).differ


def test_a_real_difference_survives_the_common_step():
    found = differences(written(evenly(1, 200), 1, "nearest"), written(1.6 * evenly(1, 200), 10, "up"))
    assert found.test.reject and conditions(found) == ["on_common_step"]


def test_groups_on_one_step_get_the_usual_test_and_its_condition():
    a, b = (written(factor * evenly(1, 80), 5, "up") for factor in (1, 2))
    found = differences(a, b)
    assert found.test.statistic == pytest.approx(stats.logrank(a, b).statistic ** 2, rel=1e-5)
    assert (conditions(found), conditions(differences(a, b, rounding="up"))) == (["rounded_alike"], [])


def test_a_step_that_is_too_fine_or_an_accident_changes_nothing():
    lives = evenly(1, 80)
    assert conditions(differences(lives, lives.round(2))) == []
    assert conditions(differences(np.ceil(lives), np.array([2.0, 10, 24, 36, 70]))) == []


def test_logs_on_unlike_clocks_are_compared_on_the_coarser():
    times = np.random.default_rng(0).permutation(evenly(0.7, 1000)).cumsum()
    found = differences(np.floor(times), 24 * np.floor(times / 24), gaps=True)
    assert (found.differ, conditions(found)) == (False, ["on_common_step"])


def test_the_share_kept_at_risk_gives_the_chance_of_failing_with_no_censoring():
    units, failing, leaving = 1e6, 0.5, 0.8
    gone = units * -np.expm1(-failing - leaving)
    failures, censored = (np.array([gone * hazard / (failing + leaving)]) for hazard in (failing, leaving))
    kept = _kept_at_risk(np.array([units]), failures, censored)
    assert failures / (units - (1 - kept) * censored) == pytest.approx(-np.expm1(-failing), rel=1e-5)


def test_the_interval_of_a_ratio_holds_under_each_open_reading():
    a, b = written(evenly(1, 60), 1, "up"), written(evenly(1, 60), 5, "up")
    (_, low, high), (_, stated_low, stated_high) = (
        differences(a, b, **options).ratio(1, 0) for options in ({}, {"rounding": "up"})
    )
    assert low <= stated_low < stated_high < high


def test_the_table_marks_what_a_single_analysis_would():
    lives, ends = np.tile(evenly(1, 80), 3), np.repeat([np.inf, np.inf, 20], 80)
    groups = analyze_groups(np.minimum(lives, ends), np.arange(240) // 80, [], event=lives < ends, n_resamples=99)
    marks, table = [each.quoted["mean"].assumed for each in groups.values()], groups_frame(groups)
    assert marks == [False, False, True] == groups.to_frame().assumed.tolist() == groups.rate_ratios().assumed.tolist()
    assert [["*" in cell for cell in table[column]] for column in ("Mean", "Rate ratio")] == [marks, marks]
    assert groups.summary.count("the ages seen") == 2 and groups.to_dict()["2"]["rate_ratio"]["assumed"]


def test_many_rounded_groups_get_a_longer_simulation_only_where_it_could_decide(monkeypatch):
    monkeypatch.setattr(of_groups, "_WORTH_A_FIRST_PASS", 0)
    clear, close = (np.floor(evenly(shape, 40) / 5) for shape in (1, 1.4))
    values, labels = np.r_[clear, close], np.arange(80) // 40
    groups = analyze_groups(values, labels, [], rounding="down")
    assert "on 999 simulated samples" in groups[0].notes[-1]
    assert groups[1].verdict == analyze(close, [], rounding="down", n_resamples=3999).verdict
    asked = analyze_groups(values, labels, [], rounding="down", n_resamples=1999)
    assert asked[0].verdict == analyze(clear, [], rounding="down", n_resamples=1999).verdict
