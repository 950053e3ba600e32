import numpy as np
import pytest

from expgof import gof_test


def outcomes(samples, **options):
    """How many are rejected, and how many of those with no warning about the steps."""
    results = [gof_test(values, "combined", **options) for values in samples]
    rejected = [{note.code for note in result.warnings} for result in results if result.reject]
    return len(rejected), sum("uneven_steps" not in codes for codes in rejected)


@pytest.mark.parametrize(("mean", "per_unit", "decimals"), [(25, 60, 1), (40, 365.25, 2), (20, 7, 0)])
def test_a_rejection_that_a_second_rounding_causes_gets_a_warning(mean, per_unit, decimals, rng):
    samples = np.round(np.ceil(rng.exponential(mean, (40, 5000))) / per_unit, decimals)
    rejected, unwarned = outcomes(samples)
    assert rejected >= 15 and unwarned <= 3
    rejected, unwarned = outcomes(samples[:10], rounding="nearest")  # which says that they were rounded once
    assert unwarned == rejected > 0


@pytest.mark.parametrize("shape", [0.7, 1.3])
def test_a_trend_gets_none(shape, rng):
    rejected, unwarned = outcomes(np.rint(20 * rng.weibull(shape, (30, 1000))))
    assert rejected == 30 and unwarned >= 29
