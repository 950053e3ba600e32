from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from expgof import load_dataset
from expgof.models.nonparametric import survival_curve
from expgof.observations.lifetimes import Observations
from expgof.observations.rounding.scales import Scale
from tests.support import binomial


def visited(lives, rng, entry=0.0):
    visits = np.reshape(entry, (-1, 1)) + np.cumsum(rng.uniform(0.1, 0.6, (len(lives), 6)), axis=1)
    visits = np.c_[np.broadcast_to(entry, len(lives)), visits, np.full(len(lives), np.inf)]
    passed, rows = (visits < lives[:, None]).sum(axis=1), np.arange(len(lives))
    return visits[rows, passed - 1], visits[rows, passed]


def self_consistent(rows, ages):
    """Turnbull's own iteration, on probabilities at the given ages."""
    inside = np.where(rows.exact[:, None], ages == rows.lower[:, None], ages > rows.lower[:, None])
    seen = (ages > rows.entry[:, None]) & (ages <= rows.cutoff[:, None])
    inside = inside & (ages <= rows.upper[:, None]) & seen
    mass = np.full(len(ages), 1 / len(ages))
    for _ in range(6000):
        mass *= (rows.counts / (inside @ mass)) @ inside + (rows.counts / (seen @ mass)) @ ~seen
        mass /= mass.sum()
    return rows.counts @ np.log(inside @ mass / (seen @ mass))


def log_likelihood(rows, curve):
    lower = np.where(rows.exact, np.nextafter(rows.lower, 0), rows.lower)
    left = [np.where(np.isinf(t), 0, curve.at(t)) for t in (lower, rows.upper, rows.entry, rows.cutoff)]
    return rows.counts @ np.log((left[0] - left[1]) / (left[2] - left[3]))


def test_kaplan_meier_is_scipys_with_ties_and_counts(rng):
    times, event, counts = rng.integers(1, 15, 60) * 1.0, rng.random(60) < 0.7, rng.integers(1, 4, 60)
    theirs = stats.ecdf(stats.CensoredData.right_censored(times.repeat(counts), ~event.repeat(counts))).sf
    curve = survival_curve(Observations.of(times, event=event, counts=counts))
    assert curve.at(theirs.quantiles) == pytest.approx(theirs.probabilities)


def test_greenwoods_errors_on_the_6_mp_arm():
    table = load_dataset("remission")
    arm = table[(table == "6-MP").any(axis=1)]
    curve = survival_curve(Observations.of(arm.weeks, event=arm.relapse == 1))
    ours = stats.ecdf(stats.CensoredData.right_censored(arm.weeks, arm.relapse == 0)).sf
    errors = (ours.probabilities - ours.confidence_interval().low.probabilities) / stats.norm.ppf(0.975)
    assert curve.after * np.sqrt(curve.variance) == pytest.approx(errors[np.isin(ours.quantiles, curve.ends)])
    assert (curve.quantile(0.5).value, curve.quantile(0.5).high) == (23, np.inf)
    assert np.isnan(curve.quantile(0.9).value) and np.isnan(curve.survival(40).value)


def test_a_common_schedule_gives_the_life_table():
    cracks = pd.read_csv(Path(__file__).parents[2] / "data" / "datasets" / "cracks.csv")
    curve = survival_curve(Observations.of(cracks.lower, cracks.upper.fillna(np.inf), counts=cracks["count"]))
    assert curve.after == pytest.approx(1 - cracks["count"].cumsum()[:-1] / 167)
    assert 186 < curve.quantile(0.1).value < 606


@pytest.mark.parametrize("kind", ["visits", "one look", "mixed", "late", "late visits", "cutoffs", "cut visits"])
def test_no_distribution_is_more_likely(kind, rng):
    entry = np.r_[np.zeros(15), rng.uniform(0, 1, 25)] if "late" in kind else np.zeros(40)
    lives, cutoff = entry + rng.weibull(1.3, 40), np.full(40, np.inf)
    lower, upper = visited(lives, rng, entry) if "visits" in kind or kind == "mixed" else (lives, lives)
    if kind == "one look":
        looks = rng.uniform(0.1, 2, 40)
        lower, upper = np.where(lives < looks, 0, looks), np.where(lives < looks, looks, np.inf)
    if kind == "mixed":
        lower[:15] = upper[:15] = lives[:15]
    if "cut" in kind:
        cutoff = rng.choice([1.0, 2.0, 9.0], 40)
        upper = np.minimum(upper, cutoff)
    rows = Observations.of(lower, upper, entry=entry, cutoff=cutoff, counts=rng.integers(1, 4, 40)).take(lives < cutoff)
    ages = np.unique(np.r_[upper, entry, cutoff, 99])
    ours, theirs = log_likelihood(rows, survival_curve(rows)), self_consistent(rows, ages[(ages > 0) & (ages < 100)])
    assert theirs - 1e-6 < ours < theirs + 0.05


@pytest.mark.parametrize("kind", ["visits", "rounded"])
def test_large_samples_find_the_truth(kind, rng):
    lives, ends = rng.weibull(1.5, 100_000), rng.exponential(1, 100_000)
    if kind == "visits":
        rows = Observations.of(*visited(lives, rng))
    else:
        lower = np.floor(np.minimum(lives, ends) * 8) / 8
        seen = lives < ends
        rows = Observations.of(np.where(seen, lower, ends), lower + 1 / 8, event=seen, rounding=Scale(1 / 8, "down"))
    ages = np.array([0.25, 0.5, 1, 1.5])
    assert survival_curve(rows).at(ages) == pytest.approx(np.exp(-(ages**1.5)), abs=0.012)


def test_a_lone_early_failure_does_not_end_the_curve():
    curve = survival_curve(Observations.of([0.5, 3, 4, 5, 6], entry=[0, 2, 2.5, 2.5, 2.5]))
    assert (curve.origin, list(curve.after)) == (2, pytest.approx([0.75, 0.5, 0.25, 0]))


@pytest.mark.parametrize(("n", "end"), [(20, np.inf), (60, 1.0)])
def test_intervals_cover(n, end, rng):
    covered = []
    for lives in rng.exponential(size=(1000, n)):
        curve = survival_curve(Observations.of(np.minimum(lives, end), event=lives < end))
        found = curve.quantile(0.5), curve.survival(0.6)
        covered.append([f.low <= truth <= f.high for f, truth in zip(found, (np.log(2), np.exp(-0.6)), strict=True)])
    assert list(np.mean(covered, axis=0)) == [binomial(0.95, 1000)] * 2
