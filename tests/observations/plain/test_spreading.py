import numpy as np
import pytest
from scipy import stats

from expgof.inference.sample import prepare
from expgof.observations.plain.spreading import fit_rate, spread


def test_spreading_is_the_literal_quantiles_of_the_interval_fit():
    cells = np.array([0, 0, 1, 1, 1, 3, 6.0])
    low, high = np.maximum(cells - 0.5, 0), cells + 0.5
    law = stats.expon(*stats.expon.fit(stats.CensoredData.interval_censored(low, high), floc=0))
    levels = np.array([1 / 4, 3 / 4, 1 / 6, 1 / 2, 5 / 6, 1 / 2, 1 / 2])
    expected = law.ppf(law.cdf(low) + levels * (law.cdf(high) - law.cdf(low)))
    assert spread(cells[None], 0.5)[0] == pytest.approx(expected, rel=1e-4)


def test_whole_steps_give_the_geometric_estimate():
    exposure = np.array([0.01, 3, 5000])
    assert fit_rate(np.ones(1), np.full((3, 1), 10.0), exposure) == pytest.approx(np.log1p(10 / exposure), rel=1e-10)


def test_each_row_is_spread_by_itself():
    cells = np.array([[0, 1, 2, 2.0], [2, 2, 2, 7]])
    assert spread(cells, 1) == pytest.approx(np.vstack([spread(row[None], 1) for row in cells]))


@pytest.mark.parametrize(("rounding", "first", "cells"), [("nearest", 0.5, 2), ("down", 1, 2), ("up", 1, 1)])
def test_a_sample_is_spread_in_its_own_unit(rounding, first, cells):
    sample = prepare([0.7, 0.2, 0.3], counts=[1, 3, 2], rounding=rounding)
    plain = sample.plain()
    assert plain.values == pytest.approx(0.1 * spread(cells + np.array([[0, 0, 0, 1, 1, 5.0]]), first)[0])
    assert plain.steps == pytest.approx((0.1 * sample.rate, first))
