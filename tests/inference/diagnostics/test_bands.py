import numpy as np
import pytest
from scipy import stats

from benchmarks.accuracy.bands import coverage, rejected_inside
from expgof.inference.diagnostics import local_levels
from expgof.inference.diagnostics.bands import hazard_band, quantile_band
from expgof.inference.diagnostics.schedule import schedule
from expgof.models.estimates import Estimates
from expgof.models.life_table import LifeTable
from expgof.observations.lifetimes import Observations
from tests.support import binomial


def estimates(*ends, **options):
    return Estimates(Observations.of(*ends, **options))


def exponential_quantiles(n):
    return stats.expon.ppf((np.arange(n) + 0.5) / n)


@pytest.mark.parametrize(("cells", "within"), [(6, 0.06), (200, 0.15)], ids=["at every cell", "between knots"])
def test_the_saddlepoint_gives_the_beta_law_for_equal_weights(cells, within):
    shapes = np.resize([1.0, 3.0], cells)
    quantiles = local_levels._quantiles(shapes, np.r_[np.ones(cells - 1), 0])[:-1]
    before, usual = np.cumsum(shapes)[:-1, None], np.abs(local_levels._SCORES) <= 3
    scores = stats.norm.ppf(stats.beta(before, shapes.sum() - before).cdf(quantiles[:, usual]))
    assert np.abs(scores - local_levels._SCORES[usual]).max() < within


def test_the_ratios_moments_are_the_dirichlet_laws():
    shapes, weights = np.array([1, 3, 2.5]), np.array([0.2, 0.5, 1])
    law, rows = stats.dirichlet(shapes), np.tril(np.tile(weights, (3, 1)))
    expected = [rows @ law.mean(), np.sqrt(np.diag(rows @ law.cov() @ rows.T))]
    assert np.array(local_levels._moments(shapes, weights)) == pytest.approx(np.array(expected))


@pytest.mark.parametrize(("n", "failures", "alpha"), [(12, 12, 0.2), (50, 50, 0.05), (30, 10, 0.05)])
def test_the_band_holds_its_level_whole_and_equally_at_every_point(n, failures, alpha, rng):
    """In a test that stops at a set number of failures, one band over the time on test serves every sample."""
    lives = np.sort(rng.exponential(size=(40_000, n)), axis=1)
    lives = np.minimum(lives, lives[:, [failures - 1]])
    lives /= lives.sum(axis=1, keepdims=True)
    band = quantile_band(estimates(lives[0], event=np.arange(n) < failures), alpha)
    below, above = lives[:, :failures] < band.low, lives[:, :failures] > band.high
    assert (below | above).any(axis=1).mean() == binomial(alpha, 40_000, 20_000)
    local = np.r_[below.mean(axis=0), above.mean(axis=0)]
    assert local.tolist() == [binomial(local.mean(), 40_000)] * len(local)


def test_points_are_plotted_midway_up_their_steps_and_ties_one_after_another():
    band = quantile_band(estimates([1, 2, 2, 2, 5, 40]), 0.05)
    assert (band.ages.tolist(), band.hazards) == ([1, 2, 2, 2, 5, 40], pytest.approx(exponential_quantiles(6)))
    untied = quantile_band(estimates([1, 1.5, 2, 2.5, 5, 40]), 0.05)
    assert np.r_[band.low, band.high] == pytest.approx(np.r_[untied.low, untied.high], rel=1e-5)


def test_time_on_test_after_the_last_failure_counts_as_one_more_wait():
    running = quantile_band(estimates([1, 2, 3, 5, 9], event=[1, 1, 1, 1, 0]), 0.05)
    # With the risk sets fixed, the first failure's share of the time on test is a beta variable.
    first = np.array([running.low[0], running.high[0]]) * 5 / 20
    low, high = stats.beta(1, 4).cdf(first)
    assert low == pytest.approx(1 - high, rel=0.15)


def test_a_late_origin_moves_the_band_and_a_tiny_level_is_not_reached():
    x = exponential_quantiles(8)
    band, late = quantile_band(estimates(x), 0.005), quantile_band(estimates(x + 3, entry=3), 1e-6)
    assert np.r_[late.origin, late.low, late.high] == pytest.approx(3 + np.r_[0, band.low, band.high])
    assert quantile_band(estimates(x), 0.01).high[0] < band.high[0]


def test_both_sides_of_the_band_are_left():
    x = exponential_quantiles(20)
    assert quantile_band(estimates(x), 0.05).outside.tolist() == [False] * 20
    for first in (1e-6, 0.5):
        assert quantile_band(estimates(first + x - x[0]), 0.05).outside[0]


def test_of_many_failures_some_hundreds_stand_for_all():
    band = quantile_band(estimates(exponential_quantiles(1001)), 0.05)
    assert 250 < len(band.ages) <= 400
    assert band.hazards == pytest.approx(band.ages)
    assert (band.low + band.high)[50:-50] / 2 == pytest.approx(band.ages[50:-50], rel=0.06)


def test_the_band_at_one_inspection_of_two_is_about_binomial():
    counts = np.array([400, 240, 360])
    band = quantile_band(estimates([0, 1, 2], [1, 2, np.inf], counts=counts), 0.05)
    assert (band.ages.tolist(), band.hazards) == ([1, 2], pytest.approx(-np.log([0.6, 0.36]), rel=1e-4))
    # The first cell's share of the time on test is about Beta(400, 240), and the second point says the same again.
    assert [band.low[0], band.high[0]] == pytest.approx(stats.beta(400, 240).ppf([0.025, 0.975]) / 0.625, abs=0.002)


def test_under_a_cutoff_the_points_are_those_of_the_whole_population():
    x = exponential_quantiles(60)
    band = quantile_band(estimates(x[:40], cutoff=np.log(3)), 0.05)
    assert (band.hazards, band.outside.any()) == (pytest.approx(x[:40], rel=0.01), False)


def test_a_fitted_cell_counts_for_half_a_failure_at_least(monkeypatch):
    table = LifeTable(np.array([0, 1, 2, 3.0]), np.array([0.01, 5, 5]), np.array([10.0, 10, 10]))
    monkeypatch.setattr(Estimates, "life_table", lambda *_: table)
    band = quantile_band(estimates([0, 1], [1, 3]), 0.05)
    low, high = stats.beta(0.5, 10).cdf(np.array([band.low[0], band.high[0]]) / 3)
    assert (0.005 < low < 0.025, 0.975 < high < 0.995) == (True, True)


def chi_square_bounds(events, more, exposure, alpha):
    tail = (1 - (1 - alpha) ** (1 / len(events))) / 2
    low, high = stats.chi2.ppf(tail, 2 * events), stats.chi2.isf(tail, 2 * (events + more))
    return np.nan_to_num([low, high]) / (2 * exposure)


def test_the_hazards_cells_share_the_level():
    table, bounds = hazard_band(estimates(exponential_quantiles(64)), 0.1)
    assert np.cumsum(table.events).tolist() == np.ceil(64 * np.sin(np.arange(1, 7) * np.pi / 12) ** 2).tolist()
    assert bounds == pytest.approx(chi_square_bounds(table.events, 0, table.exposure, 0.1))
    assert hazard_band(estimates(exponential_quantiles(64)), 0.1, first_alone=True)[0].events[:2].tolist() == [1, 4]


@pytest.mark.parametrize(("end", "events"), [(8.5, [2, 4, 2]), (30, [2, 4, 2, 0])])
def test_a_cell_that_ends_at_a_set_age_might_have_held_one_more(end, events):
    table, bounds = hazard_band(estimates([*range(1, 9), end], event=np.arange(9) < 8), 0.05)
    assert (table.events.tolist(), table.edges[-1], table.exposure.sum()) == (events, end, 36 + end)
    more = np.arange(len(events)) == len(events) - 1
    assert bounds == pytest.approx(chi_square_bounds(table.events, more, table.exposure, 0.05))


def test_every_cell_of_inspections_ends_at_a_set_age():
    table, bounds = hazard_band(estimates([0, 1, 2], [1, 2, np.inf], counts=[8, 6, 9]), 0.05)
    assert bounds == pytest.approx(chi_square_bounds(table.events, 1, table.exposure, 0.05))


def test_a_schedule_expects_the_exponentials_shares_of_the_units_under_observation():
    # Ten of the forty survivors at age 1 are withdrawn there, and the last interval has no failure.
    found = estimates([0, 1, 1, 4], [1, np.inf, 3, np.inf], counts=[10, 10, 12, 18])
    edges, observed, expected = schedule(found)
    assert (edges.tolist(), observed.tolist()) == ([0, 1, 3, 4], [10, 12, 0])
    assert expected == pytest.approx(-np.diff(np.exp(-found.rate * edges)) * [50, 37.5, 37.5])


@pytest.mark.parametrize(
    ("lower", "upper"),
    [([1, 2], [1, 2]), ([0, 2], [1, 2]), ([0, 1], [2, 3]), (np.arange(41), np.arange(1, 42))],
    ids=["exact", "partly exact", "overlapping", "too many"],
)
def test_other_data_have_no_schedule(lower, upper):
    assert schedule(estimates(lower, upper)) is None


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["A third censored at random", "Six common inspections"])
def test_the_band_holds_about_95_percent_where_risk_sets_are_random(kind):
    assert coverage(kind, 50, 1000) == binomial(0.95, 1000, 20_000)


@pytest.mark.slow
def test_few_rejected_samples_lie_wholly_inside():
    rejected, inside = rejected_inside(15)
    assert 0 < inside < 0.2 * rejected


@pytest.mark.slow
def test_the_hazards_band_holds_the_constant_rate(rng):
    bands = [hazard_band(estimates(x), 0.05)[1] for x in rng.exponential(size=(1000, 100))]
    assert np.mean([(low < 1).all() and (high > 1).all() for low, high in bands]) == binomial(0.95, 1000)
