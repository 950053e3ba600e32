import numpy as np
import pandas as pd
import pytest
from scipy import stats

from expgof import Data, DataError, analyze, gof_test, load_dataset, statistic
from expgof.inference.sample import prepare
from expgof.observations.plain import reduction as plain

GOOD = [1.31, 0.42, 3.13, 0.94, 2.25, 7.06]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([1, 2, 3], {}, "Too few values: 3"),
        ([], {}, "Too few values: 0"),
        ([2] * 9, {}, "values are equal"),
        ([0] * 9, {}, "values are equal"),
        ([*GOOD, -1, -2], {}, r"2 negative values \(positions 7 and 8\)"),
        ([*GOOD, np.nan], {}, "missing"),
        ([*GOOD, None], {}, "missing"),
        (pd.Series([*GOOD, pd.NA], dtype="Float64"), {}, "missing"),
        (np.ma.masked_greater(GOOD, 7), {}, "missing"),
        ([*GOOD, np.inf], {}, "infinite"),
        ([*GOOD, "ten"], {}, r"'ten' is not a number \(position 7\)"),
        ([True, False] * 4, {}, "not a number"),
        ("1 2 3 4 5", {}, "read_data"),
        (5, {}, "one list or column"),
        ([GOOD, GOOD], {}, "one list or column"),
        ([GOOD, [1]], {}, "different lengths"),
        (GOOD, {"event": [1, 0]}, "one for each"),
        (GOOD, {"event": [1, 2, 1, 2, 1, 2]}, "True or 1"),
        (GOOD, {"event": [0] * 6}, "Too few events: 0"),
        (GOOD, {"counts": [1, 1, 1, 1, 1, 0.5]}, "whole numbers"),
        (GOOD, {"counts": [10**12] * 6}, "limit of 1,000,000,000,000"),
        (GOOD, {"threshold": 3}, "Too few values beyond the threshold: 2"),
        (GOOD, {"threshold": "max"}, '"min"'),
        (GOOD, {"threshold": -1}, "0 or more"),
        (GOOD[:5], {"gaps": True}, "Too few event times"),
        (np.sqrt(2) * np.arange(9), {"gaps": True}, "gaps are equal"),
        (Data(np.array(GOOD), event=[1, 0]), {}, "one for each"),
        ([*GOOD, 1e306], {}, "too large"),
        (GOOD, {"resolution": 1e-300}, "finer than"),
        (GOOD, {"progress": True, "method": "simulate", "seed": 99}, "progress must be a function"),
        (GOOD, {"alpha": 5}, "above 0 and below 1"),
        (GOOD, {"seed": -1}, "seed must be a whole number"),
        (GOOD, {"method": "munir"}, "method must be"),
    ],
)
def test_bad_input_names_its_cause(data, options, message):
    for function in (gof_test, analyze):
        with pytest.raises(DataError, match=message):
            function(data, **options)


def test_the_pseudo_sample_by_hand():
    # Time on test at the events 1, 3, 4, 6 is 7, 18, 22, 27, and 30 at the end: increments 7, 11, 4, 5, 3.
    sample = prepare([1, 2, 3, 4, 5, 6, 9], event=[1, 0, 1, 1, 0, 1, 0], resolution=None)
    assert sample.plain().values == pytest.approx(np.cumsum([7 / 5, 11 / 4, 4 / 3, 5 / 2, 3]))
    assert sample.rate == pytest.approx(4 / 30)


def test_remission_has_30_events_in_541_weeks():
    frame = load_dataset("remission")
    analysis = analyze(frame.weeks, event=frame.relapse)
    assert (analysis.n, analysis.events, analysis.verdict.n, analysis.rate) == (42, 30, 31, pytest.approx(30 / 541))
    assert analysis.rate_interval == pytest.approx(stats.chi2.ppf([0.025, 0.975], [60, 62]) / (2 * 541))
    assert analysis.mean_lower_bound == pytest.approx(2 * 541 / stats.chi2.ppf(0.95, 62))


def test_early_failures_in_a_long_test_are_rejected(rng):
    times = np.r_[rng.exponential(10, 25), np.full(75, 1000)]
    analysis = analyze(times, event=times < 1000)
    assert analysis.verdict.reject
    assert analysis.departure.direction == "falling"


def test_each_reduction_is_the_plain_test_of_the_reduced_values(rng):
    x = rng.gamma(2, size=40)
    for options, reduced in [
        ({"threshold": 1}, x[x > 1] - 1),
        ({"threshold": "min"}, np.sort(x)[1:] - x.min()),
        ({"gaps": True}, np.diff(np.sort(x))),
        ({"counts": np.arange(40) % 3}, x.repeat(np.arange(40) % 3)),
        ({"gaps": True, "threshold": 0.01}, (gaps := np.diff(np.sort(x)))[gaps > 0.01] - 0.01),
    ]:
        result = gof_test(x, "ad", **options)
        assert (result.n, result.statistic) == (len(reduced), pytest.approx(statistic(reduced, "ad")))
    assert f"{(x <= 1).sum()} values left out" in gof_test(x, threshold=1).notes[-1]


def test_a_threshold_moves_to_the_next_edge(rng):
    x = np.rint(rng.exponential(4, 300))
    sample = prepare(x, threshold=2.7)
    assert (sample.origin, sample.n) == (3.5, (x >= 4).sum())


def test_a_log_that_speeds_up_is_flagged_first():
    analysis = analyze(load_dataset("outage_log").time)
    assert analysis.summary.startswith("The events are not a steady Poisson process: they speed up")
    assert (analysis.n, analysis.unit) == (119, "days")


def test_alternating_gaps_are_flagged(rng):
    gaps = np.sort(rng.exponential(size=100)).reshape(2, -1).T.ravel()
    assert "neighbouring gaps are correlated" in analyze(np.cumsum(gaps), [], gaps=True).sentences[0]


def test_a_huge_sample_is_tested_in_part_and_estimated_whole(rng, monkeypatch):
    monkeypatch.setattr(plain, "MAX_TESTED", 1000)
    x = rng.exponential(size=5000)
    analysis = analyze(x)
    assert (analysis.n, analysis.verdict.n, analysis.mean) == (5000, 1000, pytest.approx(x.mean()))
    assert "random 1,000 of the values" in analysis.notes[-1]


def test_the_fields_of_data_are_read_as_the_options_are(rng):
    x, flags, counts = rng.exponential(size=40), [1, 0] * 20, [1, 2] * 20
    assert (
        analyze(Data(x, event=np.array(flags), counts=counts)).results == analyze(x, event=flags, counts=counts).results
    )


def test_the_rate_of_a_coarse_log_is_that_of_the_record():
    assert analyze([0, 0, 1, 3, 3, 4, 9, 10], [], gaps=True, seed=3).rate == pytest.approx(0.7)
