"""A test of the user's own: it goes wherever a spec does, and is never taken for another."""

import functools
import json
import os
import pickle
import subprocess
import sys
import threading
import types
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from pandas.testing import assert_frame_equal
from scipy import stats

import expgof
from expgof import DataError, critical_value, custom_test, figures, gof_test, power, statistic
from expgof.core.user_code import state_digest
from expgof.null.simulation import clear_cache
from expgof.statistics import CATALOGUE
from expgof.studies.checkpoint import CheckpointWarning
from tests.support import binomial, refusal

LIVES = np.random.default_rng(4).weibull(1.15, 30)
SIMULATED = {"method": "simulate", "n_resamples": 499}


def kolmogorov(x, axis):
    n, u = x.shape[axis], stats.expon.cdf(x)
    return np.maximum(np.arange(1, n + 1) / n - u, u - np.arange(n) / n).max(axis=axis)


TWIN = custom_test(kolmogorov)
SMALL_SPREAD = custom_test(np.std, tail="lower")


def test_the_function_sees_one_sorted_sample_of_mean_one_and_cannot_harm_it():
    def spoiling(x):
        assert x.ndim == 1 and (np.diff(x) > 0).all() and x.mean() == pytest.approx(1)
        largest, x[:] = x[-1], 0
        return largest

    known = set(CATALOGUE)
    results = expgof.analyze(LIVES, [custom_test(spoiling), "gini"], **SIMULATED).results
    assert results["spoiling"].statistic == pytest.approx(LIVES.max() / LIVES.mean())
    clear_cache()
    assert results["gini"].pvalue == gof_test(LIVES, "gini", **SIMULATED).pvalue
    assert set(CATALOGUE) == known


@pytest.mark.parametrize(
    ("values", "options"),
    [(LIVES, {}), (np.minimum(LIVES, 1.2), {"event": LIVES < 1.2}), (np.floor(5 * LIVES), {"rounding": "down"})],
    ids=["exact", "censored", "rounded"],
)
def test_a_twin_of_a_built_in_test_gets_its_p_value(values, options):
    mine, ours = (gof_test(values, test, **options) for test in (TWIN, "ks"))
    assert mine.statistic == pytest.approx(ours.statistic)
    assert mine.pvalue == pytest.approx(ours.pvalue, abs=4 * np.hypot(mine.pvalue_error, ours.pvalue_error))


@pytest.mark.parametrize(("tail", "alternative"), [("upper", "greater"), ("lower", "less"), ("two-sided", "two-sided")])
def test_each_tail(tail, alternative):
    mine = gof_test(LIVES, custom_test(lambda x: np.log(x).mean(), tail=tail), **SIMULATED)
    assert mine.pvalue == gof_test(LIVES, "moran", alternative=alternative, **SIMULATED).pvalue


@pytest.mark.parametrize("count", [350, pytest.param(5_000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("recording", [{}, {"censor_at": 1.5, "dropout": 4}, {"resolution": 0.3}], ids=str)
def test_size(recording, count):
    mine = custom_test(lambda x, axis: x.std(axis=axis), tail="two-sided")
    size = power(mine, "exponential", 30, n_resamples=count, **recording).power.item()
    assert size == binomial(0.05, count) if count < 5_000 else 0.035 <= size <= 0.065


def test_it_goes_wherever_a_spec_does():
    halves, few = np.arange(30) % 2, {"n_resamples": 99, "method": "simulate"}
    calls = [
        lambda test: statistic([LIVES, LIVES**2], test)[1],
        lambda test: expgof.analyze_groups(LIVES, halves, test, **few)[1].results[test].pvalue,
        lambda test: expgof.fit_models(LIVES, "weibull", tests=test, n_resamples=99)["weibull"].results[test].pvalue,
        lambda test: expgof.check_model(LIVES, {"half": halves}, tests=test, n_resamples=99).results[test].pvalue,
        lambda test: expgof.pvalues_by_age(LIVES, test, ages=0.2, **few).pvalue.item(),
        lambda test: critical_value(test, 20, **few),
        lambda test: expgof.fit_surface(test, sizes=range(10, 20), n_resamples=200, estimator="ols")(15),
    ]
    assert [call(TWIN) for call in calls] == pytest.approx([call("ks") for call in calls])
    assert expgof.sample_size(TWIN, "weibull:3") == pytest.approx(expgof.sample_size("ks", "weibull:3"), abs=1)


def test_its_results_print_plot_and_travel():
    analysis = expgof.analyze(LIVES, [custom_test(lambda x: x[-1], name="<b>top</b> {0}")], n_resamples=99)
    assert "<b>top</b> {0}" in str(analysis)
    assert "&lt;b&gt;top" in analysis.to_html()
    assert "<b>top</b> {0}" in json.dumps(analysis.to_dict())
    (result,) = analysis.results.values()
    assert "&lt;b&gt;top" in figures.null_plot(result).layout.xaxis.title.text
    assert statistic(LIVES, pickle.loads(pickle.dumps(result)).test) == result.statistic


def test_a_lower_tail_is_the_lower_tail_everywhere(rng):
    bound = np.quantile((null := rng.exponential(size=(20_000, 25))).std(axis=1) / null.mean(axis=1), 0.05)
    surface = expgof.fit_surface(SMALL_SPREAD, sizes=range(15, 40, 2), n_resamples=2000, estimator="ols")
    table = expgof.critical_table(SMALL_SPREAD, n=25)
    frame = expgof.analyze(LIVES[:25], SMALL_SPREAD).to_frame().set_index("test").loc["std"]
    assert [surface(25), table.low.item(), frame.critical_low] == pytest.approx([bound] * 3, abs=0.015)
    assert np.isnan([table.high.item(), frame.critical_high]).all()
    assert expgof.true_sizes(SMALL_SPREAD, 25, n_resamples=5000)["size"].item() == binomial(0.05, 5000, 9999)


@pytest.mark.parametrize("name", ["ks", "GINI", "combined", "all", "zk", "bartlett", "henze:2"])
def test_a_built_in_name_brings_nothing_of_the_built_in_test(name):
    mine = gof_test(LIVES, custom_test(np.max, name=name))
    assert (mine.test, mine.pvalue) == (f"custom {name}", gof_test(LIVES, custom_test(np.max)).pvalue)


def test_two_functions_of_one_name_in_one_call():
    first, second = custom_test(np.max, name="T"), custom_test(np.min, name="T")
    results = expgof.analyze(LIVES, [first, second, first]).results
    assert list(results) == ["T", "T #2"]
    assert [result.pvalue for result in results.values()] == [gof_test(LIVES, t).pvalue for t in (first, second)]
    assert second not in results


# Each way in which a function can come to hold a setting, and then have it changed. The setting is a cap, which alters
# the statistic only in its far tail, so that a few trial values could not tell.

CAP = None
SETTINGS = types.ModuleType("my_settings")


def capped(x, cap):
    return np.where((x[..., -1] > cap) & (x[..., -1] < cap + 0.02), 0, x[..., -1])


def by_global(x, axis):
    return capped(x, CAP)


def by_module(x, axis):
    return capped(x, SETTINGS.cap)


@functools.cache
def _behind_a_cache():
    return lambda x, axis: by_global(x, axis)


class Holder:
    shared = None

    def __call__(self, x, axis):
        return capped(x, getattr(self, "own", self.shared))


def changeable():
    cell, array, holder = None, np.zeros(1), Holder()

    def by_default(x, axis, cap=None):
        return capped(x, cap)

    def set_cell(cap):
        nonlocal cell
        cell = cap

    return {
        "closure": (lambda x, axis: capped(x, cell), set_cell),
        "array": (lambda x, axis: capped(x, array[0]), array.fill),
        "default": (by_default, lambda cap: setattr(by_default, "__defaults__", (cap,))),
        "global": (by_global, lambda cap: globals().update(CAP=cap)),
        "helper's global": (lambda x, axis: _behind_a_cache()(x, axis), lambda cap: globals().update(CAP=cap)),
        "module": (by_module, partial(setattr, SETTINGS, "cap")),
        "attribute": (holder, partial(setattr, holder, "own")),
        "class": (Holder().__call__, partial(setattr, Holder, "shared")),
    }


@pytest.mark.parametrize("way", changeable())
def test_a_changed_function_shares_no_null_and_no_checkpoint(way, tmp_path):
    function, change = changeable()[way]
    mine, found = custom_test(function, name="T"), []
    for cap in (5.3, 5.9):
        change(cap)
        null = gof_test(LIVES, mine).null.law.values
        assert not ((cap < null) & (null < cap + 0.02)).any()
        power(mine, "uniform", 10, n_resamples=50, checkpoint=tmp_path)
        found.append(len(list(tmp_path.iterdir())))
    assert found == [1, 2]


def test_a_change_outside_python_shows_in_the_trial_values(monkeypatch):
    mine, found = custom_test(lambda x: x[-1] * float(os.getenv("FACTOR"))), []
    for factor in ("1", "2"):
        monkeypatch.setenv("FACTOR", factor)
        found.append(critical_value(mine, 10, n_resamples=99))
    assert found[1] == 2 * found[0]


def test_an_unchanged_function_resumes_even_in_another_process(tmp_path):
    code = "lambda x, axis, w=stats.expon(): w.cdf(x).std(axis=axis) * ('a' in {'a', 'b', 'c', 'd'})"
    design = "'uniform', 10, n_resamples=50, checkpoint='.'"
    script = f"from expgof import *; from scipy import stats\n\ntable = power(custom_test({code}), {design})"
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True, env=_finding_expgof())
    (stored,) = tmp_path.iterdir()
    stored.write_text(
        json.dumps({**json.loads(stored.read_text(encoding="utf-8")), "rejections": [7]}), encoding="utf-8"
    )
    again = power(custom_test(eval(code)), "uniform", 10, n_resamples=50, checkpoint=tmp_path)
    assert again.power.item() == 7 / 50


def _finding_expgof():
    return {**os.environ, "PYTHONPATH": str(Path(expgof.__file__).parents[1])}


def test_a_function_whose_state_cannot_be_read_is_never_resumed(tmp_path):
    lock = threading.Lock()
    mine = custom_test(lambda x, axis: x.max(axis) + lock.locked())
    assert state_digest(mine.function) is None
    with pytest.warns(CheckpointWarning, match="cannot be read"):
        table = power(mine, "uniform", 10, n_resamples=50, checkpoint=tmp_path)
    assert_frame_equal(table, power(custom_test(np.max, name="custom"), "uniform", 10, n_resamples=50))
    assert not list(tmp_path.iterdir())


FAULTS = {
    "raised ZeroDivisionError": lambda x: 1 // 0,
    "returned NaN": lambda x: np.log(-x[0]),
    "returned infinity": lambda x: np.inf,
    "array of shape (30,)": lambda x: x,
    "array of shape (1,)": lambda x: x[:1],
    "type NoneType": lambda x: None,
    "type str": lambda x: "1.5",
    "type complex": lambda x: 1j,
    "one number for each row": lambda x, axis: x.std(),
    "pass that axis": lambda x, axis: (x / x.max()).std(axis=axis),
    "raised IndexError": lambda x, axis: x[:, 30],
}


@pytest.mark.parametrize("words", FAULTS)
def test_a_faulty_function_is_named_with_its_sample(words):
    note = refusal(gof_test, LIVES, custom_test(FAULTS[words], name="mine"))
    assert note.startswith('The custom test "mine"') and words in note
    assert len(note.values["sample"]) == 30 and "The sample had 30 values" in note


@pytest.mark.parametrize("function", [lambda x: 1 // int(x[-1] < 7), lambda x, axis: 1 / (x.max(axis) < 7)])
def test_a_fault_on_a_rare_null_sample_is_never_passed_over(function):
    mine = custom_test(function)
    assert refusal(gof_test, LIVES, mine).values["sample"][-1] >= 7
    analysis = expgof.analyze(LIVES, [mine, "henze:2"])
    assert (list(analysis.results), analysis.skipped["custom"].code) == (["henze:2"], "custom_test_failed")
    for call in (
        partial(power, mine, "uniform", 30),
        partial(power, mine, "exponential", 40, n_resamples=5, censor_at=3),
        partial(expgof.pvalues_by_age, LIVES, mine),
    ):
        assert refusal(call).code == "custom_test_failed"


def test_bad_arguments():
    assert refusal(custom_test, "ad").code == "custom_test_not_a_function"
    assert refusal(custom_test, np.max, tail="both").option == "tail"
    assert refusal(custom_test, np.max, name=" ").option == "name"
    assert "custom_test(function)" in refusal(gof_test, LIVES, np.max)
    assert refusal(expgof.critical_table, TWIN).code == "custom_needs_sizes"
    with pytest.raises(DataError, match="Munir"):
        critical_value(TWIN, 20, method="munir")
