"""Values whose direction of rounding is not stated."""

import numpy as np
import pytest
from scipy import stats

from expgof import analyze, gof_test
from expgof.inference.sample import prepare


def evenly(law, n):
    return law.ppf((np.arange(n) + 0.5) / n)


def test_the_p_value_is_the_largest_over_the_directions():
    values = np.floor(evenly(stats.expon(scale=3), 3000))
    each = {way: gof_test(values, rounding=way).pvalue for way in ("nearest", "down")}
    assert each["nearest"] < 0.001 < 0.5 < each["down"]
    found = gof_test(values)
    assert found.pvalue == each["down"]
    assert [note.code for note in found.warnings] == ["rounding_direction"]


def test_directions_that_agree_need_no_warning():
    found = gof_test(np.rint(evenly(stats.weibull_min(3, scale=6), 300)), n_resamples=199)
    assert (found.reject, found.warnings) == (True, ())


@pytest.mark.parametrize(
    ("law", "record", "n", "direction"),
    [
        (stats.expon(scale=3), np.floor, 400, "down"),
        (stats.expon(scale=3), np.rint, 400, "nearest"),
        (stats.expon(scale=3), np.ceil, 400, "up"),
        (stats.expon(scale=3), np.floor, 20, "nearest"),  # too few to displace the middle direction
        (stats.weibull_min(2, scale=4), np.rint, 4000, "nearest"),  # the exponential would take wear for "up"
    ],
)
def test_the_estimates_come_from_the_direction_that_the_data_support(law, record, n, direction):
    assert prepare(record(evenly(law, n))).reading.direction == direction


def test_the_seed_does_not_move_the_statistic_of_rounded_values(rng):
    values = np.rint(rng.exponential(4, 60))
    first, second = (gof_test(values, rounding="nearest", seed=seed, n_resamples=499) for seed in (0, 1))
    assert (first.method, first.statistic) == ("simulation", second.statistic)
    assert first.pvalue != second.pvalue


def test_a_zero_among_exact_values_does_not_stop_the_verdict(rng):
    analysis = analyze(np.r_[0, rng.exponential(size=40)], ["za"], resolution=None, n_resamples=199)
    assert "ties_allowed_for" in [note.code for note in analysis.verdict.notes]
    assert list(analysis.skipped) == ["za"]
