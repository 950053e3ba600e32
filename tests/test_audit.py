"""A short run of the standing audit. ``python -m benchmarks.audit`` is the long one."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.audit.laws import Law
from benchmarks.audit.running import FAMILIES, draws_of, misses, run
from benchmarks.audit.scores import Score, Sort

DRAWS = 240
LARGEST = 150
"""Units in a case. Larger ones cost the most, and the long run has them."""


@pytest.mark.parametrize("family", FAMILIES)
def test_each_sort_of_claim_is_true_often_enough(family):
    draws = draws_of(family, DRAWS)
    scores = run(family, range(draws), LARGEST)
    assert len(scores) >= draws / 2
    assert list(misses(scores, errors=3)) == []


def test_a_claim_that_is_true_too_seldom_in_one_way_of_recording_is_missed():
    sort = Sort("A claim", 0.9, 0.88)
    scores = [Score(sort, True, ("Clean",))] * 900 + [Score(sort, i < 70, ("Rounded",)) for i in range(100)]
    assert list(misses(scores, errors=3)) == ["A claim (Rounded): 70 of 100"]


def test_the_truths_agree_with_scipy():
    theirs = stats.gamma(2.5, scale=7)
    ours = Law.of("gamma", lambda t: -stats.gamma.logsf(t, 2.5), theirs.median())
    assert [ours.mean(), ours.quantile(0.1)] == pytest.approx([theirs.mean(), theirs.ppf(0.1)], rel=1e-4)
    assert ours.beyond(20).mean() == pytest.approx(theirs.expect(lb=20, conditional=True) - 20, rel=1e-4)
    assert ours.within(20).mean() == pytest.approx(theirs.expect(ub=20, conditional=True), rel=1e-4)
    assert stats.kstest(ours.draw(np.random.default_rng(0), 5000), theirs.cdf).pvalue > 0.001
