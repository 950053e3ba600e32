"""The test of proportional hazards, against Cox's partial likelihood written out failure by failure."""

import numpy as np
import pytest
from scipy import optimize, stats

from expgof.models import cox
from expgof.models.cox import drift_of_effects


def literal(exits, failed, entries, x):
    """The score test for x times the rank of the age, with Efron's ties."""
    ranks = dict(zip(exits[failed], stats.rankdata(exits[failed]), strict=True))

    def score_and_information(beta):
        score, information = 0, 0
        for age, rank in ranks.items():
            z, tied = np.c_[x, x * rank], failed & (exits == age)
            score = score + z[tied].sum(axis=0)
            for gone in np.arange(tied.sum()) / tied.sum():
                weights = np.exp(x @ beta) * ((entries < age) & (age <= exits)) * (1 - gone * tied)
                score = score - np.average(z, axis=0, weights=weights)
                information = information + np.cov(z.T, aweights=weights, ddof=0)
        return score, information

    beta = optimize.fsolve(lambda beta: score_and_information(beta)[0][:2], np.zeros(2))
    score, information = score_and_information(beta)
    covariance = np.linalg.inv(information)
    return score @ covariance @ score, (covariance @ score / np.sqrt(np.diag(covariance)))[2:]


@pytest.mark.parametrize(("tied", "late"), [(False, False), (True, False), (True, True)])
def test_the_statistic_is_the_literal_score_test(tied, late, rng):
    x, entries = rng.normal(size=(25, 2)), rng.integers(3, size=25) * late
    lives = 4 * rng.exponential(size=(2, 25)) * np.exp(-x[:, 0])
    exits, failed = entries + (np.ceil(lives) if tied else lives), rng.random((2, 25)) < 0.8
    found = drift_of_effects(exits, failed, entries[None] if late else None, x, np.array([-3.0, 2.0]))
    for row in range(2):
        statistic, scores = literal(exits[row], failed[row], entries, x)
        assert (found.statistic[row], found.freedom[row]) == (pytest.approx(statistic, rel=1e-4), 2)
        assert found.scores[row] == pytest.approx(scores, abs=1e-4)


def test_an_estimate_that_is_a_little_off_hardly_moves_the_scores(rng, monkeypatch):
    x = rng.normal(size=(200, 1))
    data = rng.exponential(size=(1, 200)) * np.exp(-x.T), np.ones((1, 200), bool), None, x, np.zeros(1)
    exact, estimates = drift_of_effects(*data), cox._estimates
    monkeypatch.setattr(cox, "_estimates", lambda *given: estimates(*given) + 0.03)
    assert drift_of_effects(*data).scores == pytest.approx(exact.scores, abs=0.03)


def test_groups_that_never_fail_at_the_same_ages_say_nothing():
    x = np.repeat([[-1.0], [1.0]], 10, axis=0)
    found = drift_of_effects(np.arange(1.0, 21)[None], np.ones((1, 20), bool), None, x, np.zeros(1))
    assert (found.freedom[0], found.statistic[0], found.scores[0, 0]) == (0, 0, 0)
