"""Rounded values, through the public functions."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.accuracy.recordings import warranty, weibull
from expgof import DataError, analyze, gof_test, load_dataset


def test_ignoring_rounding_is_ruinous(rng):
    x = np.round(rng.exponential(size=2000), 1)
    assert gof_test(x, "ks", resolution=None).pvalue_is_bound
    assert not gof_test(x, "ks").pvalue_is_bound


@pytest.mark.parametrize(("rounding", "record"), [("nearest", np.rint), ("down", np.floor), ("up", np.ceil)])
def test_the_rate_allows_for_the_direction(rounding, record, rng):
    analysis = analyze(record(rng.exponential(1.25, 200_000)), [], rounding=rounding)
    assert analysis.rate == pytest.approx(0.8, rel=0.01)


@pytest.mark.parametrize("n", [80, 900])
def test_unit_and_order_change_nothing(n, rng):
    x = np.rint(rng.exponential(4, n))
    expected = gof_test(x, "ad").pvalue
    for unit in (1 / 24, 1e-200, 1e200):
        assert gof_test(rng.permutation(x) * unit, "ad").pvalue == pytest.approx(expected)


def test_fine_rounding_acts_only_where_stated_or_where_a_tie_is_infinite():
    x = load_dataset("aircon_30").hours
    results = analyze(x, ["ks", "epstein"]).results
    assert (results["ks"].method, results["epstein"].method) == ("table", "simulation")
    assert "Ties make epstein infinite" in results["epstein"].notes[0]
    assert "rounded to the nearest 1, as stated" in gof_test(x, "ks", rounding="nearest").notes[0]


def test_says_when_the_verdict_depends_on_the_direction():
    x = np.floor(stats.expon.ppf((np.arange(800) + 0.5) / 800, scale=3))
    analysis = analyze(x, [])
    (warning,) = analysis.warnings
    assert (warning.code, warning.option, analysis.verdict.reject) == ("rounding_direction", "rounding", False)
    assert "nearest step, the exponential is rejected" in warning and "compatible" not in analysis.sentences[0]
    assert analysis.mean == pytest.approx(3, rel=0.01)
    assert [analyze(x, [], rounding=way).outcome for way in ("down", "nearest")] == ["compatible", "reject"]


def test_says_when_the_verdict_depends_on_the_running_times(rng):
    values, options = warranty(weibull(1), rng, 100_000)
    assert options.pop("censoring") == "exact"
    assert [note.code for note in analyze(values, [], **options).warnings][:1] == ["censoring_times"]
    stated = analyze(values, [], censoring="exact", **options)
    assert stated.rate == pytest.approx(1, rel=0.02)
    assert "censoring_times" not in [note.code for note in stated.warnings]


def test_exact_zeros_skip_the_log_tests_alone(rng):
    analysis = analyze(np.rint(rng.exponential(3, 40)), ["ks", "ad"], resolution=None)
    assert list(analysis.results) == ["ks"]
    assert "A zero makes" in analysis.skipped["ad"]
    assert np.isfinite(analysis.verdict.statistic)


def test_a_zero_among_exact_values_is_noted(rng):
    result = gof_test(np.r_[0, rng.exponential(size=30)], "ad")
    assert np.isfinite(result.statistic)
    assert "1 zero" in result.notes[0]


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ([0, 1, 2, 3, 5, 8], {"rounding": "up"}, "cannot give a zero"),
        ([0.3, 1, 2.5, 3, 5, 8], {"resolution": 1}, "not rounded to a step of 1"),
        (np.sqrt([2, 3, 5, 7, 11, 13]), {"rounding": "down"}, "share no step"),
        ([1, 2, 3, 5, 8], {"resolution": None, "rounding": "up"}, "both exact and rounded"),
        ([1, 2, 3, 5, 8], {"resolution": -1}, "positive step"),
        ([1, 2, 3, 5, 8], {"rounding": "sideways"}, '"nearest", "down" or "up"'),
    ],
)
def test_an_option_that_makes_no_sense(values, options, message):
    with pytest.raises(DataError, match=message):
        gof_test(values, **options)


@pytest.mark.parametrize("outlier", [1e12, 1e17, 1e20, 9.97e36])
def test_a_huge_outlier_is_not_a_rounding_step(outlier, rng):
    for x in (rng.exponential(10, 40), np.ceil(rng.exponential(10, 40))):
        assert gof_test(np.r_[x, outlier]).reject


@pytest.mark.parametrize("n", [6, 25])
def test_nothing_but_zeros_is_refused(n):
    with pytest.raises(DataError, match=r"equal|same"):
        analyze(np.zeros(n))
