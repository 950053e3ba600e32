"""What is said of the models built from exponentials, and when."""

import json
import pickle

import numpy as np
import pytest

from benchmarks.accuracy.extensions import false_improvements, false_rejections
from benchmarks.extension_cases import MODELS, WAYS
from expgof import analyze, figures, fit_models, load_dataset
from expgof.cli import main
from expgof.core.resources import DATA
from expgof.inference.fits import search
from expgof.null.extension_refits import refits_of
from expgof.present.results.models import ranking
from tests.support import binomial, codes

QUICK = {"tests": [], "n_resamples": 39}
DWELLS = load_dataset("dwell_times").dwell_ms


def test_all_adds_those_that_apply_and_says_what_the_others_need():
    fits = fit_models(DWELLS, "all", **QUICK)
    assert set(fits) - set(fit_models(DWELLS, **QUICK)) == {"two_exponential", "lomax", "gompertz"}
    assert {name: note.option for name, note in fits.skipped.items()} == {"never_fail": "event", "background": "cutoff"}
    two = fits.best
    assert two.improvement.statistic == pytest.approx(2 * (two.log_likelihood - fits["exponential"].log_likelihood))
    assert codes(fits.sentences) == ["best_model", "parts_found"] and "two populations" in fits.summary
    assert fits["weibull"].improvement is None
    assert json.loads(json.dumps(fits.to_dict(), allow_nan=False))["models"]["gompertz"]["improvement"]["pvalue"] == 1


def test_two_means_are_not_given_where_one_will_do(rng):
    lives = -np.log1p(-(np.arange(200) + rng.random(200)) / 200)
    fits = fit_models(lives, "two_exponential", **QUICK)
    assert fits["two_exponential"].passes and fits.best is None
    assert codes(fits.sentences) == ["passes_without_improving", "no_improvement"]
    assert "One exponential may be enough" in fits.summary and "known to fit" not in fits.quoted.source
    assert ranking(fits).Parameters[0] == "means cannot be told apart"
    assert [trace.name for trace in figures.components_plot(fits).data] == ["Data", "Two-exponential"]


def test_a_falling_hazard_is_named_though_it_was_not_asked_for(rng):
    lives = (-np.log1p(-(np.arange(100) + rng.random(100)) / 100)) ** (1 / 0.7)
    fits = fit_models(lives, "two_exponential", **QUICK)
    found, rival = fits["two_exponential"].findings
    assert fits.warnings == (rival,)
    assert found.code == "parts_found" and "Weibull" in rival.values["models"]


@pytest.mark.parametrize(
    ("options", "share", "said"),
    [
        ({"threshold": 1.5}, 0.265, "lives that outlasted 1.5"),  # 0.6 e^−1.5 against 0.4 e^(−1.5 / 20)
        ({"entry": 1.5}, 0.6, "too early to be"),
        ({"cutoff": 30}, 0.6, "too late to be"),
    ],
)
def test_a_share_says_of_which_lives_it_is(options, share, said):
    short, long = (-np.log1p(-(np.arange(n) + 0.5) / n) for n in (600, 400))
    lives = np.r_[short, 20 * long]
    lives = lives[lives < 30] if "cutoff" in options else lives[lives > 1.5]
    fits = fit_models(lives, "two_exponential", **options, **QUICK)
    assert fits.best.parameters["share"] == pytest.approx(share, abs=0.02)
    assert said in fits.summary and sum(code.startswith("share_") for code in codes(fits.sentences)) == 1


@pytest.mark.parametrize(
    ("strays", "options", "code", "said"),
    [
        ([1e-7], {}, "part_of_few", "only about 1 of the 201"),
        ([0] * 20, {}, "part_of_zeros", "20 values of exactly"),
        ([1e-4] * 8, {"resolution": None}, "part_of_ties", "8 failures at the same smallest value, 0.0001,"),
        ([0.5001] * 8, {"threshold": 0.5}, "part_of_ties", "failures at the same smallest value, 0.5001,"),
    ],
)
def test_a_part_that_is_a_stray_value_or_a_tie_gets_a_warning(strays, options, code, said):
    lives = options.get("threshold", 0) - np.log1p(-(np.arange(200) + 0.5) / 200)
    fits = fit_models(np.r_[strays, lives], "two_exponential", **options, **QUICK)
    assert "two populations" in fits.summary and said in fits.summary
    assert codes(fits.warnings).count(code) == codes(fits.best.notes).count(code) == 1
    assert [" ".join(repr(result).split()).count(said) for result in (fits, fits.best)] == [1, 1]


def test_ties_that_are_little_of_the_short_part_get_no_warning():
    fits = fit_models(np.r_[[DWELLS.min()] * 2, DWELLS], "two_exponential", resolution=None, **QUICK)
    assert "two populations" in fits.summary and not fits.warnings


def test_what_is_printed_of_a_model_that_is_not_quoted():
    boards = load_dataset("weak_batch")
    fits = fit_models(boards.hours, "never_fail", event=boards.failed, **QUICK)
    fit = fits["never_fail"]
    assert "against one exponential: the model is better" in repr(fit.improvement)
    assert [repr(result).count("infinite") for result in (fit, fit.mean)] == [1, 1]
    assert "Warning" not in repr(fits) and "Warning: The mean life" in repr(fit)


@pytest.mark.parametrize("model", ["two_exponential", "never_fail"])
def test_the_units_are_shared_out_as_the_share_says(model):
    """At the maximum, the share is the mean of the units' chances of being in the first part."""
    boards = load_dataset("weak_batch")
    found = fit_models(boards.hours, model, event=boards.failed, **QUICK)[model]
    share = found.parameters["share"]
    assert found.fit.units_in_parts(found.sample.observations) == pytest.approx(
        (500 * share, 500 - 500 * share), abs=0.01
    )


def test_a_mixture_that_fails_its_own_test_is_not_spoken_of(rng):
    lives = np.r_[rng.lognormal(0, 0.2, 100), rng.lognormal(4, 0.2, 100)]
    assert codes(fit_models(lives, "two_exponential", **QUICK).sentences) == ["no_model_passes", "improves_only"]


def test_the_numbers_to_quote_try_them_only_after_the_usual_five(monkeypatch):
    assert analyze(DWELLS, []).quoted.model.model == "two_exponential"
    monkeypatch.setattr(search, "EXTENSIONS", [None])  # it would raise if it were fitted
    assert analyze(load_dataset("ball_bearings").iloc[:, 0], []).quoted.model is not None


def test_the_drawn_parts_add_up_to_the_model_and_match_the_bars():
    fits = fit_models(load_dataset("decay_times").time, "background", cutoff=20, **QUICK)
    fits = pickle.loads(pickle.dumps(fits))
    bars, whole, decay, flat = figures.components_plot(fits).data
    assert decay.y + flat.y == pytest.approx(whole.y)
    areas = [np.trapezoid(trace.y, np.log10(trace.x)) for trace in (bars, whole, flat)]
    assert areas == pytest.approx([1, 1, fits.best.parameters["share"]], abs=0.02)


def test_a_mean_that_the_data_do_not_bound_is_given_by_its_bound():
    fits = fit_models(load_dataset("decay_times").time, ["two_exponential", "background"], cutoff=20, **QUICK)
    assert codes(fits.sentences).count("parts_found") == 1 and fits.best.model == "background"
    assert "with a mean of at least" in fits["two_exponential"].findings[0]
    assert "long mean at least" in ranking(fits).Parameters[1]


def test_units_that_never_fail_are_censored_in_the_null_samples_though_the_last_seen_failed(rng):
    lives, ends = np.where(rng.random(200) < 0.5, rng.exponential(size=200), np.inf), rng.uniform(0, 4, 200)
    lives[0], ends[0] = 4.01, 5
    fit = fit_models(np.minimum(lives, ends), "never_fail", event=lives < ends, **QUICK)["never_fail"]
    assert fit.verdict.method == "simulation" and fit.improvement.reject
    assert fit.mean.value == np.inf and fit.mean.assumed
    refits = refits_of(fit.sample.observations, fit.fit)
    refits.begin(50)
    refits.draw(rng, 50)
    assert refits.failed_refits == 0


def test_the_likelihood_test_takes_a_survivor_as_one_though_the_hazard_levels_off(rng):
    lives, ends = np.where(rng.random(2500) < 0.4, rng.exponential(size=2500), np.inf), rng.uniform(0, 6, 2500)
    verdict = fit_models(np.minimum(lives, ends), "never_fail", event=lives < ends, **QUICK)["never_fail"].verdict
    assert verdict.method == "likelihood" and verdict.pvalue > 0.001


def test_the_command_takes_all(capsys):
    flags = "--event failed --models all --format csv --n-resamples 39".split()
    main(["fit", str(DATA / "datasets" / "weak_batch.csv"), *flags])
    head, best = capsys.readouterr().out.splitlines()[:2]
    assert best.startswith("two_exponential") and {"improvement_pvalue", "part_mean"} <= set(head.split(","))


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_improvement_holds_its_level(model):
    found = false_improvements(model, 600)
    assert np.mean(found) == binomial(0.05, len(found))


@pytest.mark.slow
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("model", MODELS)
def test_the_verdict_holds_its_level(model, way):
    found = false_rejections(model, way, 400)
    assert np.mean(found) == binomial(0.05, len(found))


def test_every_line_is_drawn_where_no_cutoff_ends_the_ages():
    boards = load_dataset("weak_batch")
    fits = fit_models(boards.hours, [model for model in MODELS if model != "background"], event=boards.failed, **QUICK)
    drawn = [figures.survival_plot(fits)]
    drawn += [draw(fits, model) for draw in (figures.components_plot, figures.probability_plot) for model in fits]
    assert all(len(trace.y) and np.isfinite(trace.y).all() for figure in drawn for trace in figure.data)
    data, model = figures.survival_plot(fit_models(boards.hours, "never_fail", event=boards.failed, **QUICK)).data
    assert model.y[-1] == pytest.approx(data.y[-1], abs=0.02)
