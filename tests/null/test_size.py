"""Every way of getting a p-value rejects exponential samples as often as the level says."""

import numpy as np
import pytest

from expgof import gof_test
from expgof.inference.gof.nulls import calibrate
from expgof.inference.settings import Settings
from expgof.null.generator import PLAN, largest_size, tabled_tests
from expgof.null.simulation import Plain
from expgof.statistics import COMBINED, Batch, parse_specs
from tests.support import assert_uniform, binomial


def assert_sizes(tests, n, count, settings, rng):
    """The samples come from NumPy directly, not from the package's own generator."""
    calibrated = calibrate(parse_specs(tests), Plain(n), settings)
    rejected = dict.fromkeys(calibrated, 0)
    rows = min(500, 500_000 // n)
    for _ in range(count // rows):
        batch = Batch.of_sorted(np.sort(rng.exponential(3, (rows, n))))
        for spec, test in calibrated.items():
            statistics = test.statistic(batch)
            decisions = test.tails.pvalue(statistics) <= settings.alpha
            assert np.array_equal(decisions, test.tails.region(settings.alpha).holds(statistics)), spec.text
            rejected[spec] += decisions.sum() / count
    for spec, size in rejected.items():
        expected = binomial(settings.alpha, count, calibrated[spec].tails.law.replications)
        discrete = spec.name != COMBINED and spec.entry.discrete
        assert size == expected or (discrete and settings.alpha / 2 < size < settings.alpha), spec.text
    return {test.tails.law.method for test in calibrated.values()}


@pytest.mark.parametrize("n", [10, pytest.param(50, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("method", "used"), [("simulate", {"simulation"}), ("table", {"table", "exact"})])
def test_every_test(n, method, used, rng):
    assert assert_sizes([COMBINED, "all"], n, 10_000, Settings(method=method), rng) == used


@pytest.mark.parametrize(
    ("n", "count"),
    [
        (53, 3_000),
        *(pytest.param(*case, marks=pytest.mark.slow) for case in [(83, 5_000), (610, 5_000), (11_000, 1_800)]),
    ],
)
def test_tables_between_their_sizes(n, count, rng):
    assert n not in PLAN
    assert_sizes([test for test in tabled_tests() if n <= largest_size(test)], n, count, Settings(method="table"), rng)


@pytest.mark.parametrize("alternative", ["greater", "less"])
@pytest.mark.parametrize("method", ["simulate", "table"])
def test_one_tail(alternative, method, rng):
    settings = Settings(0.1, method, alternative=alternative)
    assert_sizes(["gini", "harris", "cox_oakes", "epps_pulley"], 25, 10_000, settings, rng)


@pytest.mark.parametrize(("spec", "count"), [("combined", 9), ("henze:auto", 39)])
def test_the_p_value_of_few_replications_is_uniform(spec, count, rng):
    """With nine, a wrong rank would move it by a tenth. A choice needs more, or its p-values would often tie."""
    samples, options = rng.exponential(size=(300, 12)), {"alpha": 0.2, "method": "simulate", "n_resamples": count}
    assert_uniform([gof_test(x, spec, seed=i, **options).pvalue for i, x in enumerate(samples)])


@pytest.mark.slow
@pytest.mark.parametrize("spec", ["combined", "henze:auto"])
def test_few_replications_still_hold_the_level(spec, rng):
    samples = rng.exponential(size=(1000, 12))
    rejected = [gof_test(x, spec, method="simulate", n_resamples=99, seed=i).reject for i, x in enumerate(samples)]
    assert np.mean(rejected) == binomial(0.05, 1000)
