"""Steps that are seen through a second rounding."""

import numpy as np
import pandas as pd
import pytest

from expgof import gof_test
from expgof.inference.sample import prepare
from expgof.observations.rounding.conversions import find_converted


def days_between_months(months, rng):
    start = np.datetime64("2010-01") + rng.integers(0, 120, len(months)).astype("m8[M]")
    return ((start + months.astype("m8[M]")).astype("M8[D]") - start.astype("M8[D]")).astype(float)


@pytest.mark.parametrize("step", [1.43, 100 / 60, 2.54, 1000 / 365.25, 30.4375, 273.8])
@pytest.mark.parametrize(("mean", "n"), [(2, 5000), (8, 400), (200, 20_000)])
def test_each_value_gets_the_interval_of_its_true_count(step, mean, n, rng):
    counted = np.floor(rng.exponential(mean, n))
    lives = prepare(np.rint(counted * step) / 100, rounding="down").observations
    assert lives.rounding.step == pytest.approx(step / 100, rel=0.01)
    assert lives.lower / lives.rounding.step == pytest.approx(counted)


@pytest.mark.parametrize(("first", "shift"), [(0, 0.5), (700, 0)])
def test_midpoints_and_values_far_from_zero(first, shift, rng):
    found = find_converted(np.sort(np.rint((first + shift + np.floor(rng.exponential(20, 1000))) * 8.3333)), 1)
    assert (found.step, found.offset) == pytest.approx((8.3333, shift * 8.3333), rel=1e-3)


@pytest.mark.parametrize("n", [60, 5000])
def test_calendar_months_in_days(n, rng):
    months = np.rint(rng.exponential(10, n))
    sample = prepare(days_between_months(months, rng), rounding="nearest")
    assert sample.observations.upper / 30.4375 == pytest.approx(months + 0.5, rel=0.005)
    assert "inferred" in sample.notes[0] and "resolution=" in sample.notes[0]


def test_the_step_can_be_stated_or_overruled(rng):
    values = np.round(np.floor(rng.exponential(30, 2000)) / 365.25, 3)
    for step in (1 / 365.25, 0.001):
        sample = prepare(pd.Series(values), resolution=step)
        assert sample.observations.rounding.step == step
        assert not any("inferred" in note for note in sample.notes)


def test_values_that_were_rounded_once_show_no_other_step(rng):
    for i in range(300):
        n, mean = np.exp(rng.uniform([3, 0], [8, 8]))
        values = np.rint(mean * rng.weibull(rng.choice([0.5, 1, 3, 30]), int(n)))
        values = np.where((rng.random(int(n)) < 0.6) & (i % 3 == 0), np.round(values, -1), values)
        assert find_converted(np.sort(values), 1) is None


def test_a_few_values_among_heaps_on_tens_show_no_step():
    """All lie within a half of a multiple of 1.25, but the tens would do so whatever their cause."""
    values = np.sort(np.r_[np.arange(10.0, 700, 10).repeat(3), np.rint(1.25 * np.arange(3, 500, 7))])
    assert find_converted(values, 1) is None


def test_two_significant_figures_are_no_conversion(rng):
    values = [float(f"{value:.2g}") for value in np.r_[91, 600 + 100 * rng.standard_normal(400)]]
    assert prepare(values).observations.rounding.figures == 2


def test_the_peaks_of_a_mixture_are_no_step(rng):
    assert find_converted(np.sort(np.rint(1000 * rng.integers(1, 4, 900) + rng.normal(0, 20, 900))), 1) is None


def test_a_cutoff_off_the_scale_does_not_hide_it(rng):
    values = np.minimum(np.rint(rng.exponential(10, 300)), 25.7)
    assert prepare(values, cutoff=25.7).observations.rounding.step == 1
    values = np.maximum(np.rint(rng.exponential(30, 300)), 5 / 2**0.5)
    assert prepare(values).observations.rounding.step == 1


def test_the_size_with_calendar_months(rng):
    """The direction is stated, so the test is not conservative: 3 to 19 of 200 has a chance of 99.5%."""
    samples = (days_between_months(np.floor(rng.exponential(8, 1000)), rng) for _ in range(200))
    assert 3 <= sum(gof_test(days, "combined", rounding="down").reject for days in samples) <= 19
