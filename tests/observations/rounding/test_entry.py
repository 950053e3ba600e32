"""Ages at entry and at exit, both in whole steps, in samples large enough to show a part of a step."""

import numpy as np
import pytest

from benchmarks.accuracy.recordings import to_step
from expgof import analyze, gof_test
from expgof.inference.sample import prepare


def cohort(rng, first, last, direction="down", n=5000, followed=np.inf, shape=1):
    """Weibull lives with a scale of 4, in whole steps."""
    entry = rng.uniform(first, last, n)
    lives = 4 * ((entry / 4) ** shape + rng.exponential(size=n)) ** (1 / shape)
    exits = to_step(np.minimum(lives, entry + followed), 1, direction)
    return exits, {"entry": to_step(entry, 1, direction), "event": lives <= entry + followed}


@pytest.mark.parametrize(
    ("first", "last", "direction", "followed"),
    [(0, 6, "down", np.inf), (0, 0.6, "nearest", np.inf), (20.7, 22.2, "up", 4.6), (20.1, 20.9, "down", 3.5)],
)
def test_the_size(first, last, direction, followed, rng):
    """At 5%, 1 to 12 rejections of 100 has a chance of 99.3%."""
    samples = (cohort(rng, first, last, direction, 3000, followed) for _ in range(100))
    assert 1 <= sum(gof_test(x, "combined", rounding=direction, **options).reject for x, options in samples) <= 12


def test_units_that_left_in_their_first_step_are_set_aside_but_counted(rng):
    exits, options = cohort(rng, 20, 25)
    sample, stayed = prepare(exits, rounding="down", **options), exits > options["entry"]
    assert (sample.n, sample.events, sample.rows.tolist()) == (5000, 5000, np.flatnonzero(stayed).tolist())
    assert sample.observations.entry.tolist() == (options["entry"][stayed] + 1).tolist()
    assert [note.values["count"] for note in sample.notes if note.code == "entry_step_set_aside"] == [(~stayed).sum()]


@pytest.mark.parametrize("options", [{"entry": 20}, {"entry": np.full(5000, 20), "censoring": "exact"}])
def test_an_exact_entry_loses_nothing(options, rng):
    lives = prepare(20 + np.floor(rng.exponential(4, 5000)), rounding="down", **options).observations
    assert (lives.n, lives.entry.max()) == (5000, 20)


def test_new_units_keep_their_first_step(rng):
    entry = np.where(rng.random(5000) < 0.5, 0, rng.uniform(5, 9, 5000))
    lives = prepare(np.floor(entry + rng.exponential(4, 5000)), entry=np.floor(entry), rounding="down").observations
    assert lives.counts[lives.entry == 0].sum() == (entry == 0).sum()


def test_a_wave_at_the_end_of_a_fixed_follow_up_is_not_cut_away(rng):
    exits, options = cohort(rng, 20, 25, followed=4.5)
    assert prepare(exits, **options).reading.cut_events > 100
    options["event"] |= rng.random(5000) < 0.6
    assert gof_test(exits, "combined", **options).pvalue < 1e-4


@pytest.mark.parametrize(("first", "direction"), [(0, "down"), (0, "nearest"), (3.4, "up")])
def test_the_ages_and_the_closeness_hold(first, direction, rng):
    exits, options = cohort(rng, first, 7, direction, shape=1.5)
    found = analyze(exits, [], **options)
    low, high = found.ages
    ages = np.linspace(low, high, 500)
    gap = np.abs(np.exp((low / 4) ** 1.5 - (ages / 4) ** 1.5) - np.exp(-found.rate * (ages - low))).max()
    assert first < low <= first + 2
    assert found.closeness.low <= gap <= found.closeness.high


@pytest.mark.parametrize("mean", [0.3, 1, 3])
def test_every_unit_and_failure_is_counted_whatever_is_set_aside(mean, rng):
    entry = rng.uniform(0, 6, 300)
    for end in (entry + 1.3, np.full(300, 5.999)):
        exits = np.minimum(entry + rng.exponential(mean, 300), end)
        sample = prepare(np.floor(exits), entry=np.floor(entry), event=exits < end, resolution=1, rounding="down")
        assert (sample.n, sample.events) == (300, (exits < end).sum())


@pytest.mark.parametrize("followed", [0.5, 1, 1.3, 1.9])
def test_a_study_too_brief_for_whole_steps_keeps_its_failures_and_warns(followed, rng):
    """With 100,000 units, chance moves the mean by about 1%, and the guesses by up to a tenth."""
    exits, options = cohort(rng, 0, 10, n=100_000, followed=followed)
    sample = prepare(exits, rounding="down", **options)
    assert sample.observations.events > 0.95 * options["event"].sum()
    assert 1 / sample.rate == pytest.approx(4, rel=0.1)
    assert "brief_follow_up" in [note.code for note in sample.notes if note.severity == "warning"]


def test_the_size_in_a_brief_study(rng):
    """At 5%, 1 to 12 rejections of 100 has a chance of 99.3%."""
    samples = (cohort(rng, 0, 10, n=600, followed=rng.uniform(0.5, 1.9)) for _ in range(100))
    assert 1 <= sum(gof_test(x, "combined", **options).reject for x, options in samples) <= 12


@pytest.mark.parametrize(("followed", "stated"), [(2, {}), (np.inf, {}), (1, {"censoring": "exact"})])
def test_no_other_study_is_called_brief(followed, stated, rng):
    exits, options = cohort(rng, 0, 10, followed=followed)
    assert "brief_follow_up" not in [note.code for note in prepare(exits, **options, **stated).notes]


@pytest.mark.parametrize(
    ("failed", "censored", "entry"),
    [
        ([0] * 114 + [1] * 6, [0] * 97 + [1], None),  # it looks like a follow-up of under one step
        ([20] * 137 + [21] * 63 + [22] * 9, [22] * 299, [20] * 400 + [21] * 108),  # one whole step is left
    ],
)
def test_where_whole_steps_leave_nothing_to_test_the_guess_is_used(failed, censored, entry):
    event = [True] * len(failed) + [False] * len(censored)
    found = analyze(failed + censored, [], event=event, entry=entry, rounding="down", n_resamples=99)
    assert "brief_follow_up" in [note.code for note in found.warnings]
    assert len(np.unique(found.observations.upper[found.observations.failed])) == 2
