"""Alternatives from a table of hazards, and from pilot data."""

import numpy as np
import pytest
from scipy import integrate, stats

from expgof import draw_sample, hazard_alternative, pilot_alternative, power, sample_size
from tests.support import binomial, codes, refusal


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("threshold", [None, 0.7])
def test_lives_follow_the_table(seed, threshold):
    rng = np.random.default_rng(seed)
    ages = np.r_[0, np.sort(rng.uniform(0, 2, seed))]
    hazards = np.r_[rng.exponential(size=seed) * (rng.random(seed) < 0.7), rng.uniform(0.3, 2)]
    lives = hazard_alternative(ages, hazards).sample(rng, (1, 3000), threshold)[0]
    grid = np.linspace(0, 60, 60_001)
    hazard = hazards[(grid[:, None] + (threshold or 0) >= ages).sum(axis=1) - 1]
    failed = 1 - np.exp(-integrate.cumulative_trapezoid(hazard, grid, initial=0))
    assert stats.kstest(lives, lambda x: np.interp(x, grid, failed)).pvalue > 0.001


def test_a_dead_time_has_the_power_of_the_named_one():
    mine, named = power("ad", [hazard_alternative([0, 0.1], [0, 1]), "dead_time:0.1"], 60, n_resamples=4000).power
    assert mine == binomial(named, 4000, 4000)


@pytest.mark.parametrize(
    ("ages", "hazards", "code"),
    [
        ([0, 1], [1], "hazard_table_lengths"),
        ([1, 2], [1, 2], "hazard_table_start"),
        ([0, 2, 2], [1, 2, 3], "hazard_table_order"),
        ([0, 1], [-1, 2], "hazard_negative"),
        ([0, 1], [1, 0], "hazard_ends_at_zero"),
        ([0, 1], [1, np.nan], "hazard_table_not_numbers"),
        ([0, "soon"], [1, 2], "hazard_table_not_numbers"),
        ([], [], "hazard_table_not_numbers"),
    ],
)
def test_a_bad_table(ages, hazards, code):
    assert refusal(hazard_alternative, ages, hazards).code == code


def test_a_constant_hazard_has_no_sample_size():
    assert refusal(sample_size, "ad", hazard_alternative([0, 5], [2, 2])).code == "alternative_is_null"


@pytest.mark.parametrize("kind", ["exact", "censored", "inspected", "late"])
def test_a_large_pilot_gives_the_true_survival_however_it_was_recorded(kind, rng):
    lives, ends, entry = 100 * rng.weibull(1.5, 4000), rng.uniform(0, 250, 4000), rng.uniform(-30, 60, 4000).clip(0)
    values, options = {
        "exact": (lives, {}),
        "censored": (np.minimum(lives, ends), {"event": lives < ends}),
        "inspected": (20 * (lives // 20), {"upper": 20 * (lives // 20) + 20}),
        "late": (lives[lives > entry], {"entry": entry[lives > entry]}),
    }[kind]
    pilot = pilot_alternative(values, **options)
    drawn, ages = draw_sample(pilot, 50_000), np.array([20, 50, 100, 150])
    assert (drawn[:, None] > ages).mean(axis=0) == pytest.approx(np.exp(-((ages / 100) ** 1.5)), abs=0.035)
    assert not pilot.warnings and "pilot_is_an_estimate" in codes(pilot.notes)


def test_a_pilot_says_what_it_cannot_show():
    lives = stats.expon.ppf((np.arange(60) + 0.5) / 60)
    assert codes(pilot_alternative(lives).warnings) == ["pilot_shows_no_departure"]
    assert "pilot_ages_assumed" not in codes(pilot_alternative(lives).notes)
    stopped = pilot_alternative(np.minimum(lives, 0.7), event=lives < 0.7)
    assert "pilot_ages_assumed" in codes(stopped.notes)
    # Failures over time at risk make the hazard that all units bore equal the number that failed.
    assert stopped.cumulative_hazard(np.minimum(lives, 0.7)).sum() == pytest.approx((lives < 0.7).sum())
    assert "may be chance" in " ".join(str(stopped).split())
