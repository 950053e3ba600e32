"""A long simulation stops once its decision is plain, and only then."""

import numpy as np
import pytest
from scipy import stats

from expgof import check_model, fit_models
from expgof.inference.fits import verdict
from expgof.inference.fits.stopping import FOR_A_FIT
from expgof.inference.settings import Settings
from expgof.observations.lifetimes import Observations
from tests.support import binomial, refusal


def replications(result):
    return result.null.law.replications


def counts(n, **settings):
    lives = Observations.of(np.arange(1.0, n + 1), event=np.arange(n) % 2 == 0)
    return [each.n_resamples for each in FOR_A_FIT.stages(lives, Settings(**settings))]


def test_only_a_long_simulation_has_two_stages():
    assert counts(300, n_resamples=999) == [999]
    assert counts(2000, n_resamples=999) == [99, 999]
    assert counts(2000, n_resamples=149) == [149]


def test_a_first_stage_can_reach_a_strict_level():
    assert counts(2000, n_resamples=999, alpha=0.02) == [249, 999]
    assert counts(2000, n_resamples=999, alpha=0.001) == [999]


def test_asking_for_more_than_the_default_gets_them_all():
    assert counts(2000, n_resamples=1000) == [1000]


def test_a_plain_verdict_stops_early_and_a_close_one_gets_the_whole_simulation(rng):
    lives = rng.lognormal(size=1500)

    def judged(model, **settings):
        return fit_models(np.minimum(lives, 3), model, event=lives < 3, tests=[], **settings)[model].verdict

    wrong, whole = judged("weibull"), judged("lognormal", n_resamples=1000)
    assert wrong.reject and replications(wrong) == 99
    close = judged("lognormal", alpha=whole.pvalue)
    assert replications(close) == 999
    assert close.pvalue == pytest.approx(whole.pvalue, abs=0.01)


@pytest.mark.parametrize(("model", "stages"), [("weibull", [2, 1, 1]), ("lognormal", [2, 2, 2])])
def test_another_reading_may_have_a_second_stage_only_if_the_verdict_hangs_on_it(monkeypatch, model, stages):
    days, judge, seen = (
        np.ceil(8 * stats.weibull_min.ppf((np.arange(900) + 0.5) / 900, 1.5)),
        verdict.judge_by_refits,
        [],
    )
    monkeypatch.setattr(verdict, "judge_by_refits", lambda *given: seen.append(len(given[2])) or judge(*given))
    assert fit_models(days, model, tests=[])[model].passes == (model == "weibull")
    assert seen == stages


def test_a_model_check_says_how_many_samples_it_used(rng):
    lives = rng.lognormal(size=1500)
    check = check_model(np.minimum(lives, 3), event=lives < 3, tests=[])
    assert check.verdict.reject and replications(check.verdict) < 9999
    assert f"come from {replications(check.verdict):,} samples" in " ".join(check.notes)


@pytest.mark.slow
def test_stopping_early_keeps_the_level(rng):
    rejected = []
    for seed in range(600):
        lives, ends = rng.weibull(1.5, 1300), rng.exponential(2, 1300)
        fits = fit_models(np.minimum(lives, ends), "weibull", event=lives <= ends, tests=[], seed=seed)
        rejected.append(fits["weibull"].verdict.reject)
    assert np.mean(rejected) == binomial(0.05, 600)


def test_a_sample_with_no_unit_under_observation_is_refused_plainly():
    ages = np.arange(1.0, 9)
    assert refusal(fit_models, ages, entry=ages, event=ages < 0).code == "nothing_observed"
