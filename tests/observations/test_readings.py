"""Which readings the values and the options allow."""

import numpy as np
import pytest
from scipy import stats

from expgof import fit_models
from expgof.inference.sample import prepare
from expgof.observations.readings import untied
from tests.support import codes, refusal

QUANTILES = stats.expon.ppf((np.arange(300) + 0.5) / 300)
WITH_ZEROS, WITHOUT = np.floor(4 * QUANTILES), np.ceil(4 * QUANTILES)


@pytest.mark.parametrize(
    ("values", "options", "directions"),
    [
        (WITHOUT, {}, ["nearest", "down", "up"]),
        (WITH_ZEROS, {}, ["nearest", "down"]),
        (WITHOUT, {"rounding": "up"}, ["up"]),
        (WITHOUT, {"resolution": 1}, ["nearest", "down", "up"]),
        (WITH_ZEROS + 0.5, {}, ["nearest"]),
        ([float(f"{130 * value:.2g}") for value in QUANTILES], {}, ["nearest"]),
        (WITHOUT, {"threshold": 2}, ["nearest"]),
        (WITHOUT, {"threshold": 2, "censoring": "exact"}, ["nearest", "down", "up"]),
        (WITHOUT, {"threshold": 2, "cutoff": 99}, ["nearest", "down", "up"]),
        (WITHOUT, {"threshold": 2, "entry": 0.1}, ["nearest", "down", "up"]),
        (WITHOUT, {"resolution": None}, [None]),
        (WITH_ZEROS, {"resolution": None}, [None]),
        (WITH_ZEROS, {"upper": WITH_ZEROS}, [None]),
        (WITH_ZEROS, {"upper": WITH_ZEROS, "rounding": "down"}, ["down"]),
        (QUANTILES, {}, [None]),
    ],
)
def test_the_directions_that_are_left_open(values, options, directions):
    readings = prepare(values, **options).readings.allowed
    assert [reading.direction for reading in readings] == directions
    if directions != [None]:
        said = readings[0].notes[0].values
        assert (said["others"], said["stated"]) == (len(directions) > 1, bool({"rounding", "resolution"} & {*options}))


def test_values_said_to_be_exact_get_a_scale_only_for_a_zero():
    with_zeros, without = (prepare(values, resolution=None) for values in (WITH_ZEROS, WITHOUT))
    assert (with_zeros.observations.rounding.step, without.observations.rounding) == (1, None)
    assert codes(with_zeros.notes) == ["exact_as_stated"]
    assert prepare(WITH_ZEROS, upper=WITH_ZEROS).observations.rounding is None


@pytest.mark.parametrize(
    ("end", "options", "count"), [(6, {}, 3), (6.4, {}, 0), (6, {"censoring": "rounded"}, 0), (99, {}, 0)]
)
def test_exact_ages_are_tried_only_where_they_are_left_open(end, options, count):
    readings = prepare(np.minimum(WITHOUT, end), event=end >= WITHOUT, **options).readings
    assert [reading.observations.lower.max() for reading in readings.if_exact_ages] == [end] * count


def test_rows_that_were_never_under_observation_are_left_out():
    sample = prepare(
        [0, 0, 2, 2, 3, 4],
        event=[1, 0, 1, 0, 1, 0],
        entry=[0, 0, 2, 2, 1, 1],
        counts=[1, 2, 3, 4, 5, 6],
        resolution=None,
    )
    assert (sample.rows.tolist(), sample.notes[1].code, sample.notes[1].values) == (
        [0, 4, 5],
        "never_observed",
        {"count": 9},
    )


def test_negative_values_below_a_threshold_and_empty_rows_are_left_out():
    sample = prepare([-1.5, 2.25, 3.1, 4.7], counts=[4, 0, 1, 2], threshold=1, resolution=None)
    assert (sample.rows.tolist(), sample.notes[1].code, sample.notes[1].values) == (
        [2, 3],
        "negative_below_threshold",
        {"count": 4},
    )


def test_given_intervals_are_cut_to_the_entry_and_the_cutoff():
    lives = prepare([0, 2, 4], upper=[2, 4, np.inf], entry=1, cutoff=5).observations
    assert (lives.lower.tolist(), lives.upper.tolist()) == ([1, 2, 4], [2, 4, 5])


def test_untying_uses_the_step_at_the_age_before_the_threshold_was_taken():
    values = np.r_[np.arange(101, 140), np.arange(1010, 3000, 70)]
    lives = untied(prepare(values, threshold=900).reading)
    assert lives.upper - lives.lower == pytest.approx(np.full(29, 10))


def steep(shape, n):
    return np.rint(stats.weibull_min.ppf((np.arange(n) + 0.5) / n, shape, scale=1003))


def test_rounding_that_is_fine_for_an_exponential_is_allowed_for_under_a_steep_model():
    """Lives of 1,002 ± 1.3 hours, in whole hours. Taken as exact, their ties reject the Weibull that they follow."""
    values = steep(1000, 400)
    reading = prepare(values).reading
    assert not reading.observations.has_intervals
    assert np.c_[reading.for_any_model.lower, reading.for_any_model.upper] == pytest.approx(
        values[:, None] + [-0.5, 0.5]
    )
    fit = fit_models(values, ["weibull"], n_resamples=39)["weibull"]
    assert fit.parameters["shape"] == pytest.approx(1000, rel=0.015)
    assert not fit.verdict.reject


@pytest.mark.parametrize(("distance", "allowed_for"), [(67, True), (68, False)])
def test_a_steep_model_sets_the_step_against_the_standard_deviation(distance, allowed_for):
    """The deviations are 66.3 and 67.3, and n × step / deviation passes 1.5 at 66.7."""
    reading = prepare([1000 - distance, 1000, 1001, 1000 + distance], counts=[49, 1, 1, 49]).reading
    assert (reading.observations.has_intervals, reading.for_any_model.has_intervals) == (False, allowed_for)


def test_given_intervals_cannot_be_rounded_too():
    note = refusal(prepare, [0, 2, 4], upper=[2, 2, np.inf], rounding="down")
    assert (note.code, "position 1" in note) == ("intervals_are_not_rounded", True)
