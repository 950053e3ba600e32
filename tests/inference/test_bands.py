import numpy as np
import pytest
from expgof.sample.censoring import kaplan_meier
from expgof.sample.prepare import prepare
from scipy import stats

from expgof.inference.bands import quantile_band, survival_band
from expgof.inference.residual_life import candidate_ages, mean_residual_life, pvalues_by_age
from expgof.inference.settings import Settings
from tests.support import binomial


def inside_survival_band(sample, seed=0):
    band, after = survival_band(sample, Settings(seed=seed)), kaplan_meier(sample.event)
    fitted = np.exp(-band.rate * sample.times)
    return (np.maximum(np.abs(after - fitted), np.abs(np.r_[1, after[:-1]] - fitted)) <= band.half_width).all()


def inside_quantile_band(sample):
    low, high = quantile_band(sample, np.arange(sample.n), Settings())
    return ((low <= sample.plain) & (sample.plain <= high)).all()


@pytest.mark.parametrize(("n", "step"), [(10, None), (50, None), (40, 0.3)])
def test_both_bands_cover_95_percent(n, step, rng):
    draws = rng.exponential(size=(1500, n))
    samples = [prepare(x if step is None else np.rint(x / step)) for x in draws]
    assert np.mean(list(map(inside_survival_band, samples))) == binomial(0.95, 1500, 3999)
    assert np.mean(list(map(inside_quantile_band, samples))) == binomial(0.95, 1500, 3999)


@pytest.mark.parametrize("ends", [lambda rng: np.full(40, 1.0), lambda rng: rng.exponential(2, 40)])
def test_the_censored_band_covers_95_percent(ends, rng):
    inside = []
    for seed in range(600):
        lives, end = rng.exponential(size=40), ends(rng)
        inside.append(inside_survival_band(prepare(np.minimum(lives, end), event=lives < end), seed))
    assert np.mean(inside) == binomial(0.95, 600)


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
