import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from benchmarks.accuracy.data_kinds import rejection_rates
from benchmarks.accuracy.recordings import warranty, weibull
from expgof import DataError, analyze, gof_test, load_dataset
from expgof.inference.sample import prepare
from expgof.observations.plain.spreading import spread
from expgof.observations.rounding.steps import find_step
from tests.support import binomial, quick


@quick
@given(st.floats(1e-6, 1e6), st.floats(0.5, 300), st.integers(30, 2000), st.integers(0, 99))
def test_finds_any_step(step, mean, n, seed):
    values = np.sort(np.rint(np.random.default_rng(seed).exponential(mean, n)))
    assert find_step(values * step) == pytest.approx(step, rel=1e-8)


@pytest.mark.parametrize("n", [5, 8, 30, 1000, 300_000])
def test_finds_no_step_in_exact_values(n, rng):
    assert all(find_step(np.sort(rng.exponential(size=n))) is None for _ in range(min(200, 600_000 // n)))


@pytest.mark.parametrize(
    ("record", "step"),
    [
        (lambda k: (k / 10).astype(np.float32).astype(float), 0.1),
        (lambda k: np.round(k / 60, 4), 1 / 60),  # minutes written as hours
        (lambda k: 10 * k + 5, 10),  # midpoints of classes
        (lambda k: (1e5 + k / 10) - 1e5, 0.1),
    ],
)
def test_finds_a_disguised_step(record, step, rng):
    sample = prepare(record(np.floor(rng.exponential(12, 400))))
    assert sample.observations.rounding.step == pytest.approx(step, rel=1e-3)


def test_spreading_is_the_literal_quantiles_of_the_interval_fit():
    cells = np.array([0, 0, 1, 1, 1, 3, 6.0])
    low, high = np.maximum(cells - 0.5, 0), cells + 0.5
    law = stats.expon(*stats.expon.fit(stats.CensoredData.interval_censored(low, high), floc=0))
    levels = np.array([1 / 4, 3 / 4, 1 / 6, 1 / 2, 5 / 6, 1 / 2, 1 / 2])
    expected = law.ppf(law.cdf(low) + levels * (law.cdf(high) - law.cdf(low)))
    assert spread(cells[None], 0.5)[0] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("kind", "n"),
    [
        ("Nearest, step 0.2", 1000),
        ("Up, step 1", 30),
        ("Down, step 0.02", 150),
        ("Two significant figures", 1000),
        ("Timestamps cut to half the mean gap", 200),
        ("End date minus start date, mean 2 days", 3000),
        ("80% censored at a fixed time", 200),
        ("40% censored at random", 30),
        ("Censored at 1.25, nearest 0.2", 600),
        ("Censored at random, nearest 0.5", 600),
        ("Warranty cohorts", 600),
        ("Six common looks", 30),
        ("Six visits of one's own", 40),
        ("One look", 200),
        ("Late entry", 100),
        ("Cutoff at 1.5", 100),
        ("Unknown origin", 30),
        ("Unknown origin, nearest 0.2", 1000),
    ],
)
def test_size_holds_however_the_data_were_recorded(kind, n):
    verdict, *named = rejection_rates(kind, n, 600, tests=("combined", "ad"), n_resamples=1999)
    assert verdict == binomial(0.05, 600, 1999)
    assert named == [None if "Cutoff" in kind else binomial(0.05, 600, 1999)]


@pytest.mark.parametrize("kind", ["Down, step 0.2", "Up, step 0.2", "Up, step 0.02", "Mean 25, half heaped on tens"])
def test_the_default_options_hold_the_level_and_keep_some_power(kind):
    size, power = (
        rejection_rates(f"{kind}, not stated", 300, count, truth, ("combined",), 999)[0]
        for truth, count in (("exponential", 400), ("Weibull 1.4", 50))
    )
    assert size < 0.05 + 3 * (0.05 * 0.95 / 400) ** 0.5
    assert power > 0.7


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


def test_failures_in_the_last_interval_are_kept():
    analysis = analyze([1, 2, 3, 4, 5, 5], counts=[8, 7, 8, 7, 60, 110], event=[1, 1, 1, 1, 1, 0])
    assert (analysis.verdict.reject, analysis.events) == (True, 90)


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


def test_heaped_values_get_a_warning(rng):
    x = rng.exponential(10, 400)
    x[:200] = np.ceil(x[:200])
    assert [note.code for note in analyze(x, []).warnings][:1] == ["heaping"]
    assert not any(
        note.code == "heaping" for x in np.rint(rng.exponential(25, (200, 300))) for note in prepare(x).notes
    )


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
