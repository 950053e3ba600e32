import numpy as np
import pytest
from scipy import stats

from benchmarks.accuracy.bands import coverage, rejected_inside
from expgof.inference.diagnostics.bands import hazard_band, quantile_band
from expgof.inference.diagnostics.residual_life import candidate_ages, mean_residual_life, pvalues_by_age
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings
from expgof.models.estimates import Estimates
from expgof.observations.lifetimes import Observations
from tests.support import binomial


@pytest.mark.parametrize(
    ("kind", "n", "count"), [("Exact", 10, 2000), ("Exact", 50, 2000), ("A third censored at random", 30, 300)]
)
def test_the_band_holds_95_percent_whole(kind, n, count):
    assert coverage(kind, n, count) == binomial(0.95, count, 20_000)


def test_every_point_is_as_likely_to_leave_the_band(rng):
    outside = np.mean(
        [quantile_band(Estimates(Observations.of(x)), 0.2).outside for x in rng.exponential(size=(3000, 12))], axis=0
    )
    assert outside.tolist() == [binomial(outside.mean(), 3000)] * 12


def test_few_rejected_samples_lie_wholly_inside():
    rejected, inside = rejected_inside(15)
    assert 0 < inside < 0.2 * rejected


def test_the_hazards_band_holds_the_constant_rate(rng):
    bands = [hazard_band(Estimates(Observations.of(x)), 0.05)[1] for x in rng.exponential(size=(1000, 100))]
    assert np.mean([(low < 1).all() and (high > 1).all() for low, high in bands]) == binomial(0.95, 1000)


def test_mean_residual_life_is_the_mean_excess(rng):
    x = rng.gamma(2, size=50)
    for row in mean_residual_life(prepare(x), 0.05).itertuples():
        left = x[x > row.age] - row.age
        assert row.mean_left == pytest.approx(left.mean())
        assert row.high == pytest.approx(stats.gamma.ppf(0.975, len(left), scale=x.mean() / len(left)))


def test_a_dead_time_vanishes_beyond_its_end():
    sample = prepare(1 + stats.expon.ppf((np.arange(200) + 0.5) / 200))
    table = pvalues_by_age(sample, candidate_ages(sample), ["ad"], Settings())
    assert (table.pvalue[table.age < 0.7] < 0.01).all()
    assert (table.pvalue[table.age >= 1] > 0.2).all()
    assert table.age.max() > 3
