import dataclasses
import json
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from expgof import DataError, analyze, analyze_groups, critical_value, gof_test, load_dataset, power, read_data
from expgof.core.datasets import DATASETS, dataset_bytes
from expgof.inference import sample
from expgof.models import estimates
from tests.support import binomial


def test_rate_and_interval(leukemia):
    analysis = analyze(leukemia, alpha=0.1)
    assert (analysis.n, analysis.mean) == (43, pytest.approx(leukemia.mean()))
    assert analysis.rate_interval == pytest.approx(stats.chi2.ppf([0.05, 0.95], 86) / (2 * leukemia.sum()))
    assert analysis.departure.largest_gap == pytest.approx(analysis.results["ks"].statistic)
    assert analysis.departure.variation == pytest.approx(stats.variation(leukemia, ddof=1))
    assert analysis.verdict == dataclasses.replace(gof_test(leukemia, alpha=0.1), notes=())


def test_a_result_agrees_with_the_critical_value(leukemia):
    for spec, result in analyze(leukemia, ["combined", "all", "henze:2"]).results.items():
        assert result.critical_value == critical_value(spec, 43)


def test_a_test_that_cannot_run_does_not_stop_the_others(rng):
    analysis = analyze(rng.exponential(size=600), ["pw1", "ks", "harris:400"])
    assert list(analysis.results) == ["ks"]
    assert list(analysis.skipped) == ["pw1", "harris:400"]


def test_results_are_frozen_printable_and_strict_json(leukemia):
    analysis = analyze(leukemia, ["gini", "henze:2"], n_resamples=9)
    with pytest.raises(dataclasses.FrozenInstanceError):
        analysis.n = 1
    plain = json.loads(json.dumps(analysis.to_dict(), allow_nan=False))
    assert plain["results"]["henze:2"]["critical_value"] is None
    assert "cannot reject" in plain["results"]["henze:2"]["notes"][0]
    assert "are compatible with an exponential" in " ".join(repr(analysis).split())
    assert "<table>" in analysis.verdict._repr_html_()
    assert analysis.to_frame().test.tolist() == ["gini", "henze:2"]


def test_less_needs_a_signed_statistic(leukemia):
    assert gof_test(leukemia, "gini", alternative="less").pvalue == pytest.approx(gof_test(leukemia, "gini").pvalue / 2)
    with pytest.raises(DataError, match="only large values reject"):
        gof_test(leukemia, "ks", alternative="less")


@pytest.mark.parametrize(
    ("draw", "direction", "best"),
    [
        (lambda rng: rng.weibull(2.5, 600), "rising", "Weibull"),
        (lambda rng: rng.gamma(0.4, size=600), "falling", "gamma"),
        (lambda rng: rng.lognormal(0, 0.9, 600), "hump", "lognormal"),
        (lambda rng: rng.beta(0.4, 1, 600), "bathtub", None),
    ],
)
def test_names_the_departure_and_a_better_model(draw, direction, best, rng):
    analysis = analyze(draw(rng), [])
    assert "not compatible" in analysis.summary
    assert analysis.departure.direction == direction
    assert best in (None, analysis.models[0].model)


@pytest.mark.parametrize("end", [np.inf, 250])
def test_aic_matches_scipy(end, rng):
    lives = 100 * rng.gamma(2.5, size=150)
    times, event = np.minimum(lives, end), lives < end
    ours = {fit.model: fit.aic for fit in analyze(times, [], event=event).models}
    laws = {"Weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm, "exponential": stats.expon}
    for name, law in laws.items():
        fitted = law(*law.fit(stats.CensoredData.right_censored(times, ~event), floc=0, scale=200))
        likelihood = fitted.logpdf(times[event]).sum() + fitted.logsf(times[~event]).sum()
        assert ours[name] == pytest.approx(2 * (1 + law.numargs) - 2 * likelihood, abs=1e-3), name


@pytest.mark.slow
@pytest.mark.parametrize("n", [8, 40])
def test_the_shape_interval_covers(n, rng):
    intervals = [analyze(x, []).departure.shape_interval for x in rng.exponential(size=(700, n))]
    assert np.mean([low <= 1 <= high for low, high in intervals]) == binomial(0.95, 700)


def test_tells_detectable_from_important_and_admits_a_small_sample(rng):
    assert "detectable but small" in analyze(rng.weibull(1.01, 400_000), []).summary
    small = analyze(stats.expon.ppf((np.arange(10) + 0.5) / 10), []).summary
    assert "little could have been detected" in small
    assert "is exponential" not in small


def test_one_overwhelming_part_decides_the_verdict(rng):
    analysis = analyze(np.r_[rng.exponential(size=20_000), 60], [], alpha=0.01)
    assert analysis.verdict.reject


def test_the_verdict_is_as_powerful_as_its_best_part():
    table = power(
        ["combined", "za", "baratpour", "baringhaus_henze:0.1"],
        ["weibull:1.5", "gamma:0.6", "uniform"],
        30,
        n_resamples=2000,
    )
    assert table.groupby("test").power.mean().idxmax() == "combined"


@pytest.mark.parametrize("name", DATASETS)
def test_every_example_has_a_source_and_runs(name):
    frame = load_dataset(name)
    analysis = analyze(read_data(dataset_bytes(name), **DATASETS[name].reading))
    assert frame.attrs["source"]
    assert analysis.n == {"outage_log": 119, "cracks": 167, "valve_seats": 89}.get(name, len(frame))
    assert bool(analysis.skipped) == analysis.observations.has_cutoff  # which rules out the named tests


def test_a_clear_departure_survives_many_groups(rng):
    x = np.r_[rng.uniform(1, 2, 20), rng.exponential(size=79 * 20)]
    assert 0 in analyze_groups(x, np.arange(80).repeat(20), []).rejected


def test_wear_out_among_few_failures_is_not_called_small(rng):
    lives = rng.weibull(4, 2000)
    analysis = analyze(np.minimum(lives, 0.4), [], event=lives < 0.4)
    assert (analysis.verdict.reject, analysis.departure.largest_gap < 0.02) == (True, True)
    assert "small" not in analysis.summary
    assert f"For scale, {100 * np.mean(lives < 0.4):.2g}% had failed" in analysis.summary


def test_a_simulation_too_short_to_reject_says_undecided(rng):
    analysis = analyze(rng.exponential(size=40) ** 4, [], alpha=1e-5, n_resamples=999)
    assert analysis.summary.startswith("The test is undecided")
    assert "cannot_reject" in [note.code for note in analysis.notes]


@pytest.mark.parametrize(("record", "readings"), [(np.positive, 1), (np.ceil, 3)])
def test_each_step_is_done_once_for_each_reading(record, readings, rng, monkeypatch):
    calls = Counter()

    def count(module, name):
        step = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given: calls.update([name]) or step(*given))

    count(estimates, "survival_curve")
    count(sample, "plain_sample")
    analyze(record(10 * rng.weibull(1.5, 200)), n_resamples=99)
    assert calls == {"survival_curve": readings, "plain_sample": readings}
