"""Each lesson's experiment gives its right guess, and agrees with a calculation made another way."""

import numpy as np
import pytest
from scipy import stats

import expgof
from expgof.present.lessons import LESSONS
from expgof.studies import lessons
from tests.support import binomial

ANSWERS = {lesson.key: lesson.guesses[lesson.answer] for lesson in LESSONS if lesson.answer is not None}


def test_the_top_of_a_q_q_plot_strays_no_less_in_a_large_sample():
    small, large = (lessons.largest_values(n) for n in (20, 500))
    assert large == pytest.approx(np.log(500) + stats.gumbel_r.ppf([0.05, 0.95]), abs=0.25)
    assert np.ptp(large) > np.ptp(small)
    assert ANSWERS["qq"] == "It does not shrink at all"


def test_the_odd_one_of_a_line_up_is_where_it_is_said_to_be():
    for number in range(1, 5):
        found = lessons.line_up("uniform", 100, number, 20)
        assert (found.samples.std(axis=1).argmin(), found.pvalues.argmin(), found.found) == (found.odd, found.odd, 1)


@pytest.mark.parametrize("shape", [0.5, 1, 3])
def test_a_used_part_lasts_as_the_weibull_says(shape):
    table, law = lessons.survival_after(shape, 1.5), stats.weibull_min(shape)
    assert table.new.tolist() == pytest.approx(law.sf(table.further))
    assert table.used.tolist() == pytest.approx(law.sf(1.5 + table.further) / law.sf(1.5))
    assert ANSWERS["memory"] == "Weibull, shape below 1"


@pytest.mark.parametrize("variation", [0, 1, 1.5])
def test_the_wait_for_a_bus_is_that_of_renewal_theory(variation):
    stop, wait = lessons.bus_stop(variation), 5 * (1 + variation**2)
    assert (stop.wait, stop.gap_met) == pytest.approx((wait, 2 * wait), rel=0.03)
    assert ANSWERS["bus"] == "10 minutes"


def test_the_p_value_settles_at_that_of_the_question():
    lesson = lessons.null_lesson()
    times = expgof.load_dataset("aircon_30").iloc[:, 0]
    assert lesson.observed == pytest.approx(stats.kstest(times, "expon", (0, times.mean())).statistic)
    assert lesson.beyond(10_000) / 10_000 == binomial(0.02, 10_000)
    assert ANSWERS["pvalue"].startswith("2% of truly exponential samples")


@pytest.mark.parametrize("n", [10, 200])
def test_the_textbook_p_value_rejects_under_one_in_a_hundred(n):
    textbook, correct = lessons.textbook_ks(n).false_alarms
    assert 0 < textbook < 0.01
    assert correct == binomial(0.05, 4000)
    assert ANSWERS["textbook"] == "Under 1% of the time"


def test_mild_wear_is_noticed_three_times_in_ten():
    assert lessons.power_by_size(1.3).set_index("n").power[20] == pytest.approx(0.3, abs=0.05)
    assert ANSWERS["power"] == "About 3 times in 10"


def test_the_smallest_of_ten_p_values_is_a_false_alarm_one_time_in_four():
    alarms, verdict = lessons.picking_alarms(50)
    assert (alarms[0], verdict) == (binomial(0.05, 4000),) * 2
    assert alarms[9] == pytest.approx(0.25, abs=0.03)
    assert ANSWERS["picking"] == "About 25% of the time"


def test_the_p_values_of_the_one_sample_are_the_librarys():
    lives, found = lessons.one_sample(50), lessons.one_samples_pvalues(50)
    expected = [expgof.gof_test(lives, test, resolution=None).pvalue for test in lessons.PICKED_FROM[:4]]
    assert found[:4].tolist() == pytest.approx(expected)


def test_rounding_is_nearly_always_rejected_unless_it_is_allowed_for():
    fine, coarse = (lessons.rounding_alarms(step).iloc[-1] for step in (0.1, 0.5))
    assert fine.ignored > 0.9
    assert (fine.allowed, coarse.allowed) == (binomial(0.05, 800),) * 2
    assert ANSWERS["rounding"] == "Nearly always"


@pytest.mark.parametrize("stop", [250, 1_000, 5_000])
def test_censoring_ignored_gives_the_means_of_the_cut_exponential(stop):
    lesson, failing = lessons.censoring_lesson(stop), -np.expm1(-stop / 1000)
    found = [np.median(lesson.means[kind]) for kind in ("dropped", "failed", "allowed")]
    assert found == pytest.approx([stats.truncexpon(stop / 1000, scale=1000).mean(), 1000 * failing, 1000], rel=0.03)
    assert ANSWERS["censoring"] == "About 420 hours"


def test_the_right_guesses_of_the_lessons_on_claims():
    expected = ["About 35 points", "The study cannot tell", "It falls"]
    assert [ANSWERS[key] for key in ("compatible", "unseen", "populations")] == expected
