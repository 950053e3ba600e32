"""Null samples that are rounded and spread as the data were."""

import numpy as np
import pytest
from scipy import stats

from expgof.inference.sample import prepare
from expgof.null.rounded import Rounded, sampler_for
from expgof.null.simulation import Plain


@pytest.mark.parametrize(("rounding", "record"), [("nearest", np.rint), ("down", np.floor)])
def test_they_have_the_law_of_data_that_were_rounded(rounding, record, rng):
    """Half or more of such small, coarse samples have one of a few patterns, so the patterns are compared."""
    drawn = record(rng.exponential(0.7, (20_000, 5)))
    patterns, counts = np.unique(np.sort(drawn[np.ptp(drawn, axis=1) > 0]), axis=0, return_counts=True)
    null = Rounded(5, 1 / 0.7, 0.5 if rounding == "nearest" else 1).draw(rng, 20_000).scaled
    assert null.shape == (20_000, 5)
    for common in np.argsort(-counts)[:4]:
        values = prepare(patterns[common], resolution=1, rounding=rounding).plain().values
        share = np.isclose(null, values / values.mean(), rtol=1e-5).all(axis=1).mean()
        assert share == pytest.approx(counts[common] / counts.sum(), abs=0.015)


def test_the_step_is_within_one_part_in_80_of_the_fitted_one():
    quantiles = stats.expon.ppf((np.arange(100) + 0.5) / 100)
    samples = [prepare(np.rint(mean * quantiles), rounding="nearest") for mean in np.linspace(5, 5.5, 12)]
    samplers = [sampler_for(sample.plain()) for sample in samples]
    assert samplers == [Rounded(100, pytest.approx(sample.rate, rel=0.0126), 0.5) for sample in samples]
    assert len(set(samplers)) <= 5
    assert sampler_for(prepare(quantiles).plain()) == Plain(100)
