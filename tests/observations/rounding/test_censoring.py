"""Censoring times that were rounded like the failures."""

import numpy as np
import pytest
from scipy import stats

from expgof import analyze
from expgof.inference.sample import prepare
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.censoring import has_rounded_censoring
from expgof.observations.rounding.intervals import as_intervals
from expgof.observations.rounding.scales import Scale
from tests.support import codes


def life_table(failures, censored, **options):
    """In completed steps, from step 0."""
    steps = np.arange(len(failures))
    event = np.repeat([True, False], len(steps))
    return prepare(np.r_[steps, steps], event=event, counts=np.r_[failures, censored], rounding="down", **options)


@pytest.mark.parametrize(("rate", "dropping"), [(0.7, 0.5), (0.2, 1.5), (2, 0.1)])
def test_drop_outs_get_the_depth_that_gives_the_true_rate(rate, dropping):
    """The expected counts of 10¹⁰ units. Half a step for each drop-out would be wrong by 0.4% to 12%."""
    leaving = -1e10 * np.diff(np.exp(-(rate + dropping) * np.arange(25)))
    sample = life_table(np.rint(leaving * rate / (rate + dropping)), np.rint(leaving * dropping / (rate + dropping)))
    assert sample.rate == pytest.approx(rate, rel=1e-5)


def test_the_depth_by_hand_with_late_entry():
    """Step 1 has 10 units at risk, since the four that enter at 2.2 have not yet. Three fail and two drop out."""
    lives = prepare(
        [0, 1, 1, 2, 3], event=[1, 1, 0, 1, 1], counts=[2, 3, 2, 5, 4], entry=[0, 0, 0, 0, 2.2], rounding="down"
    ).observations
    hazard = -np.log(1 - 5 / 10.5)
    of_all, of_failures = (stats.truncexpon.mean(h) / h for h in (hazard, 0.6 * hazard))
    assert lives.lower[2] == pytest.approx(1 + (5 * of_all - 3 * of_failures) / 2)


@pytest.mark.parametrize(("on_scale", "rounded"), [(7, True), (6, False)])
def test_censoring_times_are_rounded_if_most_lie_on_the_scale(on_scale, rounded):
    ages = np.r_[1, np.arange(10) + 0.4 * (np.arange(10) >= on_scale)]
    assert has_rounded_censoring(Observations.of(ages, event=np.arange(11) == 0), Scale(1)) == rounded


def test_a_study_is_cut_at_the_start_of_its_last_step():
    sample = life_table([100, 90, 81, 30], [0, 0, 0, 699])
    lives = sample.observations
    assert (lives.events, sample.events, lives.lower[~lives.failed].tolist()) == (271, 301, [3, 3])
    assert sample.rate == pytest.approx(-np.log(0.9))
    assert (sample.notes[1].code, sample.notes[1].values) == ("last_interval_cut", {"count": 30})


@pytest.mark.parametrize(
    ("failures", "survivors", "cut"),
    [
        ([8, 4, 2, 1], 2, False),  # too few to be the end of a study
        ([8, 4, 2, 1], 3, True),
        ([1] * 11, 3, False),  # a whole step of them would bring 0.36 failures
        ([1] * 11, 6, True),  # and of these, 0.54
    ],
)
def test_a_few_last_survivors_are_drop_outs(failures, survivors, cut):
    sample = life_table(failures, [0] * (len(failures) - 1) + [survivors])
    assert ("last_interval_cut" in codes(sample.notes)) == cut


def test_the_last_failures_are_kept_once_they_are_too_many_for_a_whole_step():
    kept = {}
    for last in range(25, 45):
        at_risk = 1000 - 20 * np.arange(4)
        exposure = at_risk - np.array([20, 20, 20, last]) / 2
        recent = slice(1 if last <= 40 else 0, None)  # the steps before it that hold as many failures
        pvalues = [
            stats.binomtest(last, 20 * (len(e) - 1) + last, e[-1] / e.sum(), alternative="greater").pvalue
            for e in (exposure, exposure[recent])
        ]
        lives = life_table([20, 20, 20, last], [0, 0, 0, 940 - last]).observations
        kept[last] = max(pvalues) <= 0.005
        assert (lives.events, lives.lower.max()) == ((60 + last, 4) if kept[last] else (60, 3))
    assert set(kept.values()) == {True, False}


def test_a_steady_rise_is_not_taken_for_a_whole_last_step():
    assert "last_interval_cut" in codes(life_table([1, 5, 20, 50, 80, 70], [0, 0, 0, 0, 0, 800]).notes)


def test_failures_in_the_last_interval_are_kept():
    analysis = analyze([1, 2, 3, 4, 5, 5], counts=[8, 7, 8, 7, 60, 110], event=[1, 1, 1, 1, 1, 0])
    assert (analysis.verdict.reject, analysis.events) == (True, 90)


def test_a_last_step_that_is_high_only_beside_a_lull_is_cut():
    assert "last_interval_cut" in codes(life_table([300, 100, 20, 20, 20, 50], [0, 0, 0, 0, 0, 800]).notes)


@pytest.mark.parametrize(
    ("direction", "limits", "age"), [("up", {"entry": [0, 0, 2.9]}, 2.9), ("down", {"cutoff": [9, 9, 3.2]}, 3)]
)
def test_a_censored_unit_stays_between_its_entry_and_its_cutoff(direction, limits, age):
    recorded = Observations.of([1, 5, 3], event=[1, 1, 0], **limits)
    assert as_intervals(recorded, Scale(1, direction), exact_ages=False)[0].lower[2] == age


@pytest.mark.parametrize(("failures", "end"), [([5, 0, 5, 60], 4), ([5, 5, 5, 0], 3)])
def test_steps_with_no_failure(failures, end):
    assert life_table(failures, [0, 3, 0, 100]).observations.lower.max() == end
