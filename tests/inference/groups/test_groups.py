"""Each group's analysis, their adjustment, and what is said of their differences."""

import numpy as np
import pytest
from scipy import stats

from expgof import DataError, analyze, analyze_groups, read_data
from expgof.inference.groups.differences import find_differences
from expgof.inference.groups.holm import holm
from expgof.inference.groups.splitting import split
from expgof.inference.settings import Settings


def evenly(law, n):
    return law.ppf((np.arange(n) + 0.5) / n)


def groups_of(n_resamples=999, alpha=0.05, **samples):
    labels = np.repeat(list(samples), [len(x) for x in samples.values()])
    return analyze_groups(np.concatenate(list(samples.values())), labels, [], alpha=alpha, n_resamples=n_resamples)


def codes(groups):
    return [note.code for note in groups.sentences]


FLAT, WORN = evenly(stats.expon(), 40), evenly(stats.weibull_min(3), 40)


def test_holm_by_hand():
    assert holm(np.array([0.04, 0.01, 0.03, 0.9])) == pytest.approx([0.09, 0.04, 0.09, 0.9])
    assert holm(np.array([0.6, 0.7])).tolist() == [1, 1]


def test_groups_are_analysed_alone_and_adjusted_together(rng):
    x = np.r_[rng.exponential(size=60), rng.weibull(3, 60), 1, 2]
    labels, event, steps = np.repeat(["flat", "worn", "tiny"], [60, 60, 2]), rng.random(122) < 0.9, []
    groups = analyze_groups(x, labels, ["ks"], event=event, progress=steps.append)
    assert list(groups) == list(analyze_groups(x, labels[:, None], [])) == ["flat", "worn"]
    assert steps == pytest.approx([1 / 3, 2 / 3, 1])
    assert groups["flat"].results == analyze(x[:60], ["ks"], event=event[:60]).results
    assert "Too few values" in groups.skipped["tiny"]
    frame = groups.to_frame().set_index("group")
    assert frame.adjusted_pvalue["worn"] == pytest.approx(2 * frame.pvalue["worn"])
    assert frame.reject.tolist() == [False, True, False]
    assert groups.readable_frame().Verdict.tolist() == ["compatible", "reject", "not tested"]
    assert (groups.outcome, codes(groups)) == ("reject", ["groups_verdict", "groups_skipped", "groups_cross"])
    assert [a.sentences[-1].values["reject"] for a in groups.values()] == [False, True]
    plain = groups.to_dict()
    assert (plain["tiny"]["verdict"], plain["tiny"]["error"]) == (None, groups.skipped["tiny"])
    assert plain["worn"]["rate_ratio"]["ratio"] == pytest.approx(groups["worn"].rate / groups["flat"].rate)
    assert plain["worn"]["comparison"]["pvalue"] == groups.comparison.pvalue


def test_progress_never_runs_backwards():
    steps = []
    analyze_groups(np.r_[FLAT, FLAT[1:]], [0] * 40 + [1] * 39, ["henze:2.7"], n_resamples=1999, progress=steps.append)
    assert (len(steps) > 4, steps, steps[-1]) == (True, sorted(steps), 1)


def test_a_group_rejected_alone_need_not_be_among_several():
    groups = groups_of(a=evenly(stats.weibull_min(1.45), 40), b=FLAT, c=FLAT * 1.01, d=FLAT * 1.02)
    assert (groups["a"].verdict.reject, groups.rejected, groups.outcome) == (True, [], "compatible")


def test_a_bound_too_coarse_for_holms_first_step_is_simulated_further():
    """The tables end at 0.001, and each of three groups needs 0.0005."""
    groups = groups_of(alpha=0.0015, worn=WORN, flat=FLAT, also=FLAT * 1.01)
    assert (groups.rejected, groups["worn"].verdict.pvalue) == (["worn"], pytest.approx(1 / 8001))
    assert groups["flat"].verdict.method == groups_of(worn=WORN, flat=FLAT)["worn"].verdict.method == "table"


def test_the_logs_of_several_groups_share_the_level(rng):
    times = np.cumsum(rng.exponential(size=(2, 60)), axis=1) ** np.array([[0.5], [1]])
    groups = analyze_groups(times.ravel(), np.repeat(["a", "b"], 60), [], gaps=True, n_resamples=999)
    alone = analyze(times[0], [], gaps=True, n_resamples=999).trend
    assert groups["a"].trend.pvalues == pytest.approx({name: min(2 * p, 1) for name, p in alone.pvalues.items()})
    assert (groups.unsteady, groups.outcome, codes(groups)[0]) == (["a"], "reject", "groups_unsteady")


def test_timestamps_give_gaps_within_each_group():
    text = "when,site\n" + "".join(
        f"2024-01-{day:02} {day * 7 % 24:02}:{day * day % 60:02},{'ab'[day % 2]}\n" for day in range(1, 21)
    )
    data = read_data(text.encode(), by="site")
    assert [analysis.n for analysis in analyze_groups(data, data.groups).values()] == [9, 9]


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        ("ab", "one group label"),
        (5, "one group label"),
        ([[1, 2]] * 6, "one group label"),
        (np.ones((6, 2)), "one group label"),
        (["a"], "1 group label"),
        (["a"] * 5 + [None], "missing"),
        (range(6), "No group"),
    ],
)
def test_bad_groups(labels, message):
    with pytest.raises(DataError, match=message):
        analyze_groups([1, 2, 3, 5, 8, 13], labels)


def test_too_many_groups():
    with pytest.raises(DataError, match="201 groups, and the limit is 200"):
        analyze_groups(np.arange(1.0, 202), range(201))


def test_groups_that_differ_are_said_to():
    assert "The groups differ: they" in groups_of(a=FLAT, b=3 * FLAT).summary
    assert "no clear difference" in groups_of(a=FLAT, b=1.1 * FLAT).summary


def test_hazards_that_cross_are_sought_at_a_fifth_of_the_level():
    groups = groups_of(a=FLAT ** (1 / 0.7), b=1.3 * FLAT ** (1 / 1.6))
    found = groups.differences
    assert (found.test.reject, found.crossing.reject, found.differ) == (False, True, True)
    assert (found.crossing.alpha, codes(groups)[-1]) == (pytest.approx(0.01), "groups_cross")
    assert groups_of(a=FLAT, b=3 * FLAT).differences.crossing is None
    assert not groups_of(a=FLAT, b=1.1 * FLAT).differences.differ


def test_a_rate_ratio_has_the_interval_of_the_f_law():
    b = evenly(stats.expon(scale=3), 30)
    ratios = groups_of(a=FLAT, b=b, c=WORN).rate_ratios().set_index("group")
    expected = FLAT.mean() / b.mean() * np.r_[1, stats.f.ppf([0.025, 0.975], 60, 80)]
    assert ratios.loc["b", ["ratio", "low", "high"]].tolist() == pytest.approx(expected)
    assert ratios.loc["a", ["ratio", "low", "high"]].tolist() == [1, 1, 1]
    assert ratios.exponential.tolist() == [True, True, False]
    assert not groups_of(c=WORN, a=FLAT).rate_ratios().exponential.any()


def test_inspected_failures_count_for_as_many_exact_ones_as_are_equally_precise():
    lower, upper, counts = [0, 2] * 2, [2, np.inf] * 2, [90, 10, 50, 50]
    found = find_differences(split(lower, list("aabb"), upper=upper, counts=counts), Settings(n_resamples=19))
    hazards = -np.log([0.1, 0.5])
    events = hazards**2 * 100 * np.array([0.1 / 0.9, 1])  # one over the binomial variance, carried to the log rate
    expected = hazards[1] / hazards[0] * np.r_[1, stats.f.ppf([0.025, 0.975], 2 * events[1], 2 * events[0])]
    assert found.ratio("b", "a") == pytest.approx(expected, rel=1e-4)


def test_a_group_with_no_events_has_a_reason_and_still_counts():
    x, labels = np.r_[FLAT, [5] * 20], np.repeat(["old", "new"], [40, 20])
    groups = analyze_groups(x, labels, [], event=labels == "old", n_resamples=99)
    assert list(groups) == ["old"] and "Too few events: 0" in groups.skipped["new"]
    assert groups.comparison.reject and "not tested" in repr(groups)
    high = FLAT.mean() / 100 * stats.f.ppf(0.975, 2, 80)  # as if it had had one
    assert groups.differences.ratio("new", "old") == pytest.approx((0, 0, high))
    assert groups.differences.ratio("old", "new") == pytest.approx((np.inf, 1 / high, np.inf))


def test_one_group_has_nothing_to_be_compared_with():
    groups = groups_of(all=FLAT)
    assert groups.comparison is None and "two groups or more" in groups.summary
    assert (groups["all"].summary, groups["all"].adjusted_pvalue) == (
        analyze(FLAT).summary,
        groups["all"].verdict.pvalue,
    )
