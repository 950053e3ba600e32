"""The test of a promised mean."""

import numpy as np
import pytest
from scipy import stats

from expgof import analyze, prepare
from expgof.inference.fits.rate import estimate_rate
from expgof.inference.fits.stated_mean import judge_stated_mean
from tests.support import assert_uniform, refusal

LIVES = np.random.default_rng(0).exponential(10, 40)
RECORDINGS = {
    "exact": lambda x: (x, {}),
    "censored": lambda x: (np.minimum(x, 12), {"event": x < 12}),
    "whole days, direction not stated": lambda x: (np.ceil(x[:16] / 3), {}),
    "inspected": lambda x: (np.floor(x / 5) * 5, {"upper": np.floor(x / 5) * 5 + 5}),
}


def test_for_exact_lives_it_is_the_chi_square_test():
    found = analyze(LIVES, [], stated_mean=7).stated
    assert found.statistic == pytest.approx(2 * LIVES.sum() / 7)
    assert found.pvalue == pytest.approx(2 * stats.chi2.sf(found.statistic, 80))
    assert (found.method, found.assumed, found.reject) == ("exact", False, True)
    assert found.notes[0].startswith("The mean is longer than the stated 7")


@pytest.mark.parametrize("way", RECORDINGS)
def test_it_rejects_just_what_the_interval_leaves_out(way):
    values, options = RECORDINGS[way](LIVES)
    sample = prepare(values, **options)
    for rate in analyze(sample, []).rate_interval:
        assert analyze(sample, [], stated_mean=1 / rate).stated.pvalue == pytest.approx(0.05, abs=0.001)


@pytest.mark.parametrize("way", ["exact", "inspected"])
def test_its_p_value_is_uniform_when_the_promise_is_true(way):
    verdict = analyze(LIVES, []).verdict

    def pvalue(x):
        values, options = RECORDINGS[way](x)
        sample = prepare(values, **options)
        return judge_stated_mean(sample, 10, estimate_rate(sample, 0.05).mean, verdict, False).pvalue

    assert_uniform([pvalue(x) for x in np.random.default_rng(1).exponential(10, (350, 60))], (0.05, 0.5))


def test_it_is_assumed_where_the_exponential_is_rejected_or_the_mean_lies_beyond_the_study():
    rejected = analyze(np.sqrt(LIVES), [], stated_mean=3)
    assert rejected.stated.assumed and "which these data reject" in rejected.summary
    early = analyze(np.minimum(LIVES, 4), [], event=LIVES < 4, stated_mean=10)
    assert not early.verdict.reject and early.to_dict()["stated"]["assumed"]


@pytest.mark.parametrize("mean", [0, -1, float("inf"), float("nan"), "10"])
def test_a_mean_that_is_not_a_positive_number_is_refused(mean):
    assert refusal(analyze, LIVES, stated_mean=mean).code == "bad_stated_mean"
