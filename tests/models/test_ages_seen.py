"""The range of ages at which enough units were under observation."""

import numpy as np
import pytest

from expgof import prepare

LIVES = np.random.default_rng(0).exponential(10, 400)


def ages(values, **options):
    return prepare(values, **options).estimates.ages


def test_a_complete_sample_shows_every_age_up_to_its_longest_life():
    assert ages(LIVES) == (0, LIVES.max())


def test_a_study_that_ends_shows_the_ages_up_to_its_end():
    assert ages(np.minimum(LIVES, 7.5), event=LIVES < 7.5) == (0, 7.5)


def test_late_entry_begins_where_twice_the_root_of_the_largest_risk_set_have_entered():
    entry = np.linspace(20, 21, 400)
    assert ages(LIVES + 22, entry=entry).low == entry[39]


def test_a_few_early_entrants_do_not_show_the_young():
    entry = np.r_[0, 1, 2, np.full(397, 20.0)]
    assert ages(LIVES + 22, entry=entry).low == 20


def test_a_few_units_that_were_followed_for_long_do_not_show_the_old():
    ends = np.r_[50, 60, 70, np.full(397, 5.0)]
    lives = np.r_[45, 65, 66, LIVES[3:]]
    assert ages(np.minimum(lives, ends), event=lives < ends).high == 5


def test_of_two_cohorts_apart_it_is_that_with_more_failures():
    entry = np.where(np.arange(400) < 150, 0, 100.0)
    assert ages(entry + np.minimum(LIVES, 9), entry=entry, event=LIVES < 9) == (100, 109)


def test_where_each_unit_has_its_own_cutoff_it_ends_where_few_could_show_a_failure():
    cutoff = np.r_[np.full(390, 8.0), np.full(10, 100.0)]
    lives = np.r_[LIVES[:390] % 8, LIVES[390:] + 9]
    assert ages(lives, cutoff=cutoff) == (0, 8)


def test_it_follows_the_unit():
    entry = np.linspace(0, 30, 400)
    hours = ages(60 * (entry + LIVES), entry=60 * entry)
    assert hours == pytest.approx(60 * np.array(ages(entry + LIVES, entry=entry)))
