"""The public functions that the app and the command rest on. Their docstrings' examples run too."""

import inspect
import json
import pickle
from functools import partial

import numpy as np
import pytest
from scipy import stats

import expgof
from expgof import DataError, estimate_seconds
from expgof.core.display import Displayed
from expgof.studies.checkpoint import CheckpointWarning

LIVES = np.random.default_rng(1).weibull(1.5, 30)
HALVES = np.arange(30) % 2
SIMULATED = {"method": "simulate"}

LONG_CALLS = [
    partial(expgof.analyze, LIVES, **SIMULATED),
    partial(expgof.gof_test, LIVES, "ad", **SIMULATED),
    partial(expgof.analyze_groups, LIVES, HALVES, **SIMULATED),
    partial(expgof.fit_models, LIVES),
    partial(expgof.fit_groups, LIVES, HALVES),
    partial(expgof.check_model, LIVES, {"half": HALVES}),
    partial(expgof.tuning_curve, LIVES, "henze"),
    partial(expgof.pvalues_by_age, LIVES, **SIMULATED),
    partial(expgof.critical_value, "ad", 30, **SIMULATED),
    partial(expgof.critical_table, "henze:2", n=[20, 30]),
    partial(expgof.size_and_power, "ad", "uniform", 30),
    partial(expgof.true_sizes, "ad", [20, 30]),
    partial(expgof.fit_surface, "ad"),
    partial(expgof.compare_estimators, "ad"),
    partial(expgof.surface_ranges, "ad", (20, 60)),
    partial(expgof.power, "ad", "uniform", 30),
    partial(expgof.tuning_power, "henze", "uniform", 30),
    partial(expgof.preset_power, "madukaife"),
    partial(expgof.reproduce, "smuts", "table2"),
    partial(expgof.allison_table, "henze_meintanis"),
]


def test_every_function_that_reports_progress_can_be_estimated():
    functions = [item for name in expgof.__all__ if inspect.isfunction(item := getattr(expgof, name))]
    long = {function for function in functions if "progress" in inspect.signature(function).parameters}
    assert long == {expgof.sample_size, *(call.func for call in LONG_CALLS)}
    assert estimate_seconds(partial(expgof.sample_size, "gini", "weibull:1.2", progress=pytest.fail)) > 0
    assert not any("Work" in str(inspect.signature(function).return_annotation) for function in functions)
    assert pickle.loads(pickle.dumps(expgof.analyze)) is expgof.analyze


@pytest.mark.parametrize("call", LONG_CALLS, ids=lambda call: call.func.__name__)
def test_an_estimate_grows_with_the_work_and_does_none_of_it(call):
    few, many = (estimate_seconds(partial(call, n_resamples=count, progress=pytest.fail)) for count in (10**5, 10**7))
    assert 0 < 20 * few < many < 200 * few


def test_a_table_takes_no_time():
    assert estimate_seconds(partial(expgof.analyze, LIVES)) == 0
    assert estimate_seconds(partial(expgof.critical_value, "zk", 20, method="munir")) == 0


def test_each_group_gets_the_fits_that_it_would_alone():
    lives, sites = np.r_[LIVES, 0, 0], [*HALVES, 7, 7]
    options = {"n_resamples": 19, "ages": 1, "resolution": None}
    groups = expgof.fit_groups(lives, sites, "weibull", **options)
    alone = expgof.fit_models(LIVES[1::2], "weibull", **options)
    assert (list(groups), list(groups.skipped)) == ([0, 1], [7])
    assert json.loads(json.dumps(groups.to_dict())) == {
        "0": groups[0].to_dict(),
        "1": alone.to_dict(),
        "7": {"error": groups.skipped[7]},
    }
    assert groups.to_frame().iloc[1].tolist() == [1, *alone.to_frame().iloc[0]]
    assert " ".join(groups.skipped[7].split()[:3]) in repr(groups)
    assert groups[1].quoting(0.25, [2, 3]).to_dict() == (
        expgof.fit_models(LIVES[1::2], "weibull", **options | {"quantiles": 0.25, "ages": [2, 3]}).to_dict()
    )


def test_each_age_is_a_threshold():
    table = expgof.pvalues_by_age(LIVES, ["ad", "gini"], ages=[0, 0.5, 50])
    assert table.drop(columns="n").to_numpy().tolist() == [
        [age, test, expgof.gof_test(LIVES, test, threshold=age).pvalue] for age in (0, 0.5) for test in ("ad", "gini")
    ]
    assert expgof.pvalues_by_age(LIVES, "ad").age.tolist() == expgof.residual_ages(LIVES)


def test_a_drawn_sample_follows_its_law():
    drawn = expgof.draw_sample("weibull:2", 2000, seed=1)
    assert stats.kstest(drawn, stats.weibull_min(2).cdf).pvalue > 0.001
    assert drawn[0] == expgof.draw_sample("weibull:2", 2000, seed=1)[0] != expgof.draw_sample("weibull:2", 2000)[0]


def test_what_a_result_holds_is_of_a_public_type_and_prints():
    analysis, log = expgof.analyze(LIVES**0.5, n_resamples=99), expgof.analyze(np.cumsum(LIVES), gaps=True)
    held = [
        analysis.quoted,
        *analysis.quoted.numbers,
        analysis.models[0],
        analysis.sample,
        analysis.settings,
        log.trend,
    ]
    held += [expgof.prepare_groups(LIVES, HALVES), expgof.tuning_curve(LIVES, "atkinson", n_resamples=19)]
    for item in held:
        assert getattr(expgof, type(item).__name__) is type(item)
        assert len(repr(item)) < 2000 and (not isinstance(item, Displayed) or item._repr_html_().startswith("<div>"))


def test_a_checkpoints_warning_points_at_the_caller(tmp_path):
    def unseeded(rng, shape):
        return np.random.default_rng().exponential(size=shape)

    with pytest.warns(CheckpointWarning) as caught:
        expgof.power("ks", unseeded, 10, n_resamples=10, checkpoint=tmp_path)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: estimate_seconds(expgof.analyze), "functools.partial"),
        (lambda: estimate_seconds(partial(expgof.list_tests)), "takes progress"),
        (lambda: estimate_seconds(partial(expgof.power, "ks", "weibul:2", 20)), "Did you mean weibull"),
        (lambda: expgof.prepare(LIVES, seed=-1), "seed must be"),
        (lambda: expgof.prepare_groups(LIVES), "label"),
        (lambda: expgof.analyze(expgof.prepare_groups(LIVES, HALVES)), "not one Groups"),
        (lambda: expgof.tuning_curve(LIVES, "ks"), "name of a test that has"),
        (lambda: expgof.tuning_power("henze:2", "uniform", 20), "name of a test that has"),
        (lambda: expgof.tuning_power("henze", "uniform", [10, 20]), "sample size"),
        (lambda: expgof.pvalues_by_age(LIVES, ages=[1, -1]), "0 or more, not -1"),
        (lambda: expgof.pvalues_by_age(LIVES[:3]), "Too few values"),
        (lambda: expgof.true_sizes("henze:auto", 20), "no single critical value"),
        (lambda: expgof.true_sizes("ks", 20, 5), "level alpha"),
        (lambda: expgof.true_sizes("ks", 20, []), "one level"),
        (lambda: expgof.true_sizes("ks", 20, n_resamples=0), "n_resamples must be"),
        (lambda: expgof.critical_table("henze:auto"), "no single critical value"),
        (lambda: expgof.critical_table("ks", largest=2), "largest must be"),
        (lambda: expgof.compare_estimators("ks", n_resamples=3), "n_resamples must be"),
        (lambda: expgof.draw_sample("uniform", 2.5), "sample size"),
        (lambda: expgof.preset_power(None), "Unknown preset"),
        (lambda: expgof.allison_table("ks"), "henze_meintanis or jammalamadaka_taufer"),
    ],
)
def test_a_bad_request_names_its_cause(call, message):
    with pytest.raises(DataError, match=message):
        call()
