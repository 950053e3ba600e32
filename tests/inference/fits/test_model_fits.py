"""Tested fits, the numbers to quote, and the kind of departure."""

import json
import pickle

import numpy as np
import pytest
from scipy import stats

from benchmarks.accuracy.fits import covered, fleet_pvalues, rejected, verdict_pvalues
from expgof import DataError, analyze, fit_models
from tests.support import assert_uniform, binomial, codes, refusal

SIZE_CASES = [("weibull", "Censored"), ("gamma", "Exact"), ("lognormal", "Inspected"), ("loglogistic", "Own visits")]


def test_the_verdicts_p_values_are_uniform():
    found = [verdict_pvalues(model, model, way, 40, 100, n_resamples=19) for model, way in SIZE_CASES]
    for pvalues in found:
        assert_uniform(pvalues)
    assert_uniform(np.concatenate(found), (0.05, 0.2, 0.5))


@pytest.mark.slow
@pytest.mark.parametrize(("model", "way"), SIZE_CASES)
def test_a_verdict_holds_its_level(model, way):
    assert rejected(model, model, way, 40, 2000, n_resamples=39) == binomial(0.05, 2000)


def test_a_weibull_is_rejected_on_lognormal_lives():
    assert rejected("weibull", "lognormal", "Exact", 300, 30) >= 0.8


def test_a_further_test_agrees_with_scipys_bootstrap(rng):
    x = rng.gamma(2, size=60)
    theirs = stats.goodness_of_fit(
        stats.lognorm, x, known_params={"loc": 0}, statistic="ad", n_mc_samples=1999, rng=rng
    )
    results = fit_models(x, "lognormal", tests=["zk", "lw_vasicek", "ad"], n_resamples=1999)["lognormal"].results
    assert list(results) == ["zk", "lw_vasicek", "ad"]
    assert results["ad"].pvalue == binomial(theirs.pvalue, 1999, 1999)


@pytest.mark.parametrize(
    ("model", "way", "n"), [("weibull", "Exact", 20), pytest.param("lognormal", "Censored", 35, marks=pytest.mark.slow)]
)
def test_the_numbers_are_covered(model, way, n):
    assert covered(model, way, n, 500) == [binomial(0.95, 500)] * 3


def test_the_best_model_must_pass_its_own_test(rng):
    fits = fit_models(np.r_[rng.normal(1, 0.1, 60), rng.normal(5, 0.3, 60)], n_resamples=99)
    assert fits.best is None and fits.summary.startswith("None of the 5 models")
    assert [fit.aic for fit in fits.values()] == sorted(fit.aic for fit in fits.values())
    assert fits.quoted.model is None
    assert json.loads(json.dumps(pickle.loads(pickle.dumps(fits)).to_dict(), allow_nan=False))["best"] is None


def test_after_a_rejection_the_exponentials_mean_is_not_what_is_quoted(rng):
    lives = 1000 * rng.weibull(3, 2000)
    analysis = analyze(np.minimum(lives, 330), [], event=lives <= 330)
    assert analysis.mean > 5000 and "extrapolated" in [note.code for note in analysis.warnings]
    assert "quoted" not in vars(analysis)  # the tested fits wait until they are asked for
    text = repr(analysis)
    assert text.index("B10 life") < text.index("An exponential would have")
    fit = fit_models(np.minimum(lives, 330), "weibull", event=lives <= 330, n_resamples=19)["weibull"]
    assert fit.mean.low < 893 < fit.mean.high
    assert (fit.mean.extrapolated, fit.quantile(0.01).extrapolated, fit.survival(900).extrapolated) == (
        True,
        False,
        True,
    )
    assert [note.code for note in fit.notes] == ["extrapolated"]


@pytest.mark.parametrize("failures", [0, 1, 4])
def test_a_demonstration_run_gets_its_bound_and_no_verdict(failures):
    times, event = np.r_[100 + 7.0 * np.arange(failures), [500] * 20], np.arange(20 + failures) < failures
    bound = 2 * times.sum() / stats.chi2.ppf(0.95, 2 * failures + 2)
    fit = fit_models(times, event=event)["exponential"]
    assert (fit.mean_lower_bound, fit.verdict) == (pytest.approx(bound), None)
    assert np.isinf(fit.mean.value) == (failures == 0)
    with pytest.raises(DataError, match=f"at least {bound:,.0f}"):
        analyze(times, event=event)


def test_one_bad_item_does_not_stop_the_rest(leukemia):
    fits = fit_models(leukemia, ["Weibull", "weibul"], quantiles=[0.2, 1.5], n_resamples=19)
    assert list(fits) == ["weibull"] and "Did you mean weibull" in fits.skipped["weibul"]
    assert "b20" in fits.to_frame() and "not between 0 and 1" in " ".join(fits.notes)
    with pytest.raises(DataError, match="not between 0 and 1"):
        fits["weibull"].quantile(0)
    with pytest.raises(DataError, match="Unknown model"):
        fit_models(leukemia, "normal")
    same = fit_models([5.5] * 8)
    assert list(same) == ["exponential"] and "does not converge" in same.skipped["weibull"]


def test_a_negative_age_is_refused():
    assert refusal(fit_models, np.arange(1.0, 9), "exponential", ages=[-0.5]).code == "bad_survival_age"


@pytest.mark.parametrize("steps", [None, 200])
def test_a_true_model_passes_on_a_large_fleet_with_few_failures(steps):
    """Cell edges at the failures rejected 15% of these, and 28% in whole numbers."""
    assert_uniform(fleet_pvalues(2100, 12, steps, 160))


def test_the_few_failures_among_very_many_rows_all_help_to_place_the_cells(rng):
    """A look at every eleventh row would find none."""
    lives = np.r_[5, rng.uniform(0, 1, 9), rng.uniform(5, 6, 200_000)]
    assert fit_models(lives, "weibull", event=lives < 5, resolution=None)["weibull"].verdict.reject


def test_a_life_rounded_to_the_cutoff_does_not_reject_the_model():
    lives = stats.truncweibull_min.ppf((np.arange(100) + 0.5) / 100, 2, 0, 1.5)
    assert fit_models(np.r_[lives[:-1], 1.5], "weibull", cutoff=1.5, n_resamples=99)["weibull"].passes


def test_only_the_exponential_is_fitted_after_an_estimated_origin(rng):
    lives = 5 + rng.weibull(3, 200)
    fits, analysis = fit_models(lives, threshold="min"), analyze(lives, [], threshold="min")
    assert list(fits) == ["exponential"] and codes(fits.skipped.values()) == ["origin_not_forgotten"] * 4
    assert analysis.verdict.reject and analysis.models == ()
    assert fits.quoted.model is None and analysis.quoted.model is None
    assert "weibull" in fit_models(lives, "weibull", threshold=5, n_resamples=19)


def test_where_refits_fail_the_likelihood_test_stands_in_and_says_what_it_compares(rng, monkeypatch):
    def refuse(*_):
        raise DataError.of("cannot_refit", covariates=False)

    monkeypatch.setattr("expgof.null.refits.Refits.draw", refuse)
    lower = np.floor(5 * rng.weibull(2, 80))
    verdict = fit_models(lower, "weibull", upper=lower + 1)["weibull"].verdict
    assert codes(verdict.notes) == ["likelihood_stands_in", "likelihood_test"] and "the model's" in verdict.notes[1]


def test_an_exponential_that_passes_lends_no_quantile_to_the_numbers_to_quote():
    x = stats.weibull_min.ppf((np.arange(41) + 0.5) / 41, 1.15)
    fits = fit_models(x, n_resamples=39)
    assert fits.best.model == "exponential" and fits.quoted["median"].value == np.median(x)


def test_no_weibull_shape_is_stated_after_an_estimated_origin(rng):
    assert "Weibull shape" not in analyze(5 + rng.weibull(3, 200), [], threshold="min").summary


def test_where_no_unit_was_watched_for_a_whole_step_the_fit_warns_of_its_guess(rng):
    entry, lives = rng.uniform(20, 22, 3000), rng.exponential(size=3000)
    exits = np.floor(entry + np.minimum(lives, 0.6))
    found = fit_models(exits, entry=np.floor(entry), event=lives < 0.6, models=["exponential"], n_resamples=19)
    assert "brief_follow_up" in [note.code for note in found.warnings]
    assert found["exponential"].mean.value == pytest.approx(1, rel=0.1)


def test_where_every_unit_left_in_the_step_in_which_it_entered_the_fit_is_refused():
    rows = {"entry": np.full(300, 20), "event": np.arange(300) < 60, "resolution": 1, "rounding": "down"}
    assert refusal(fit_models, np.full(300, 20), **rows).code == "nothing_observed"
