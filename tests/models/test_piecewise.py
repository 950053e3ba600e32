"""The piecewise-constant likelihood, against its literal formula."""

import numpy as np
import pytest
from scipy import optimize

from expgof.models import piecewise
from expgof.models.piecewise import Overlaps, PiecewiseLikelihood, unit_scores
from expgof.observations.lifetimes import Observations

EDGES = np.array([0, 0.2, 0.3, 0.7, 1.5, 1.6, 3])
RATES = np.array([0.5, 2, 1, 0.3, 4, 1.5])


@pytest.fixture(params=["as a matrix", "by running sums"], autouse=True)
def each_way(request, monkeypatch):
    monkeypatch.setattr(piecewise, "_MOST_IN_A_MATRIX", np.inf if request.param == "as a matrix" else 0)


@pytest.fixture
def lives(rng):
    """Exact, censored and interval rows, some with a late entry or a cutoff, and some ends on an edge."""
    ends = np.sort(np.where(rng.random((60, 4)) < 0.3, rng.choice(EDGES, (60, 4)), rng.uniform(0, 3, (60, 4))), axis=1)
    entry, lower, upper, cutoff = ends[(np.diff(ends) > 0).all(axis=1)].T
    kind = np.arange(len(lower)) % 3
    upper, cutoff = np.choose(kind, [lower, upper, np.inf]), np.where((kind < 2) & (cutoff > 2), cutoff, np.inf)
    return Observations.of(lower, upper, entry=entry * (entry > 0.4), cutoff=cutoff, counts=1 + kind)


def row_likelihoods(lives, rates):
    def survival(t):
        return np.where(np.isinf(t), 0, np.exp(-np.interp(t, EDGES, np.r_[0, np.cumsum(rates * np.diff(EDGES))])))

    density = rates[np.searchsorted(EDGES, lives.lower) - 1] * survival(lives.lower)
    seen = np.where(lives.exact, density, survival(lives.lower) - survival(lives.upper))
    return np.log(seen / (survival(lives.entry) - survival(lives.cutoff)))


def test_the_products_are_those_of_the_literal_matrix(rng):
    low, high = np.sort(np.r_[rng.uniform(-0.5, 3.5, (40, 2)), rng.choice(EDGES, (20, 2))], axis=1).T
    matrix = (np.minimum(high[:, None], EDGES[1:]) - np.maximum(low[:, None], EDGES[:-1])).clip(0)
    overlaps, weights, several = Overlaps.of(low, high, EDGES), rng.normal(size=60), rng.random((6, 3))
    assert overlaps.hazards(RATES) == pytest.approx(matrix @ RATES)
    assert overlaps.hazards(several) == pytest.approx(matrix @ several)
    assert overlaps.by_cell(weights) == pytest.approx(weights @ matrix)
    assert overlaps.by_pair(weights) == pytest.approx(matrix.T @ np.diag(weights) @ matrix)


def test_the_likelihood_and_its_derivatives(lives):
    likelihood = PiecewiseLikelihood.of(lives, EDGES)
    value, score, information = likelihood.in_log_rates(RATES)
    assert value == pytest.approx(lives.counts @ row_likelihoods(lives, RATES))
    slope = optimize.approx_fprime(np.log(RATES), lambda logs: lives.counts @ row_likelihoods(lives, np.exp(logs)))
    assert score == pytest.approx(slope, abs=1e-4)
    curvature = optimize.approx_fprime(np.log(RATES), lambda logs: likelihood.in_log_rates(np.exp(logs)).score)
    assert information == pytest.approx(-curvature, abs=1e-4)


def test_each_units_score(lives, rng):
    basis = rng.normal(size=(6, 2))
    slopes = optimize.approx_fprime(np.zeros(2), lambda beta: row_likelihoods(lives, RATES * np.exp(basis @ beta)))
    assert unit_scores(lives, EDGES, RATES, basis) == pytest.approx(slopes, abs=1e-5)
