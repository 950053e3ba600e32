"""Size, power and coverage, for each way of recording.

A bias in the handling of some recording shows best in one huge sample, and a wrong null law in many small ones. The
quick tests use both. The long ones try each kind by itself, at a size in between.
"""

import numpy as np
import pytest

from benchmarks.accuracy.data_kinds import coverage, pvalues, recorded, rejection_rates
from expgof import gof_test
from expgof.inference.sample import prepare
from tests.support import assert_uniform, binomial

SIZES = {
    "Nearest, step 0.2": 1000,
    "Up, step 1": 30,
    "Down, step 0.02": 150,
    "Two significant figures": 1000,
    "Timestamps cut to half the mean gap": 200,
    "End date minus start date, mean 2 days": 3000,
    "80% censored at a fixed time": 200,
    "40% censored at random": 30,
    "Censored at 1.25, nearest 0.2": 600,
    "Censored at random, nearest 0.5": 600,
    "Warranty cohorts": 600,
    "Six common inspections": 30,
    "Six visits of one's own": 40,
    "One inspection": 200,
    "Late entry": 100,
    "Cutoff at 1.5": 100,
    "Unknown origin": 30,
    "Unknown origin, nearest 0.2": 1000,
}
NOT_STATED = [f"{kind}, not stated" for kind in ("Down, step 0.2", "Up, step 0.2", "Mean 25, half heaped on tens")]
IN_OTHER_UNITS = {"Two significant figures": 130, "Timestamps": 2, "End date": 2, "Mean 25": 25}


@pytest.mark.parametrize("kind", [*SIZES, *NOT_STATED])
def test_a_huge_sample_shows_no_bias(kind):
    ((values, options),) = recorded(kind, 20_000 if "visits" in kind else 100_000, 1)
    sample, mean = prepare(values, **options), next((v for k, v in IN_OTHER_UNITS.items() if k in kind), 1)
    assert sample.rate * mean == pytest.approx(1, abs=4 * (3 if "Cutoff" in kind else 1.2) / np.sqrt(sample.events))
    for test in ("combined",) if "Cutoff" in kind else ("combined", "ad"):
        assert gof_test(sample, test).pvalue > 0.001


def test_p_values_are_uniform_however_the_data_were_recorded():
    verdicts, named = [], []
    for kind, n in SIZES.items():
        verdict, ad = pvalues(kind, min(n, 600), 80, tests=("combined", "ad"), n_resamples=499)
        assert (len(verdict), len(ad)) == (pytest.approx(80, abs=2), 0 if "Cutoff" in kind else len(verdict))
        for found in filter(None, (verdict, ad)):
            assert np.mean(found) == pytest.approx(0.5, abs=4 / np.sqrt(12 * 80)), kind
        verdicts, named = verdicts + verdict, named + ad
    assert_uniform(verdicts, (0.05, 0.2, 0.5))
    assert_uniform(named, (0.05, 0.2, 0.5))


@pytest.mark.parametrize("kind", [*NOT_STATED, "Up, step 0.02, not stated"])
def test_the_default_options_keep_some_power(kind):
    assert rejection_rates(kind, 300, 15, "Weibull 1.4", ("combined",), 199)[0] > 0.7


@pytest.mark.parametrize(("kind", "n", "wanted"), [("Six common inspections", 30, 0.61), ("Cutoff at 1.5", 100, 0.83)])
def test_a_bathtub_is_seen(kind, n, wanted):
    """As often as in the 1,000 samples of the study ``data_kinds.power``."""
    assert rejection_rates(kind, n, 200, "bathtub", ("combined",)) == [binomial(wanted, 200, 1000)]


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "n"), SIZES.items())
def test_the_size_of_each_kind(kind, n):
    verdict, *named = rejection_rates(kind, n, 1000, tests=("combined", "ad"), n_resamples=1999)
    assert verdict == binomial(0.05, 1000, 1999)
    assert named == [None if "Cutoff" in kind else binomial(0.05, 1000, 1999)]


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*NOT_STATED, "Up, step 0.02, not stated"])
def test_an_open_direction_is_cautious_but_does_reject(kind):
    (size,) = rejection_rates(kind, 300, 1000, tests=("combined",), n_resamples=999)
    assert 0.01 < size < 0.05 + 3 * np.sqrt(0.05 * 0.95 / 1000)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["Down, step 1", "Six common inspections", "Warranty cohorts"])
def test_the_intervals_cover_in_large_samples(kind):
    assert coverage(kind, 3000, 600) == [binomial(0.95, 600)] * 2
