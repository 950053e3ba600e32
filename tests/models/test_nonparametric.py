from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from expgof import load_dataset
from expgof.models.nonparametric import exponential_survival, survival_curve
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


@pytest.mark.parametrize("kind", ["visits", "one inspection", "mixed", "late", "late visits", "cutoffs", "cut visits"])
def test_no_distribution_is_more_likely(kind, rng):
    entry = np.r_[np.zeros(15), rng.uniform(0, 1, 25)] if "late" in kind else np.zeros(40)
    lives, cutoff = entry + rng.weibull(1.3, 40), np.full(40, np.inf)
    lower, upper = visited(lives, rng, entry) if "visits" in kind or kind == "mixed" else (lives, lives)
    if kind == "one inspection":
        ages = rng.uniform(0.1, 2, 40)
        lower, upper = np.where(lives < ages, 0, ages), np.where(lives < ages, ages, np.inf)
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


def test_the_period_with_the_most_failures_is_kept():
    first = survival_curve(Observations.of([1, 2, 3, 9], entry=[0.5, 0.7, 0.7, 8]))
    assert (first.origin, first.ends.tolist()) == (0.5, [1, 2, 3])
    middle = survival_curve(Observations.of([1, 3, 4, 5, 9], entry=[0, 1, 2, 2, 8]))
    assert (middle.origin, middle.ends.tolist(), middle.units) == (1, [3, 4, 5], 3)


def test_the_risk_set_holds_those_censored_at_a_failure_and_not_those_who_enter_there():
    lives = Observations.of([2, 2, 4, 5, 6], event=[1, 0, 1, 1, 0], entry=[0, 0, 0, 2, 4.5], counts=[1, 2, 3, 4, 5])
    curve = survival_curve(lives)
    assert (curve.at_risk.tolist(), curve.failures) == ([6, 7, 9], pytest.approx([1, 3, 4]))
    assert survival_curve(Observations.of([1, 2, 3], entry=[1, 1, 1])).after[-1] == 0


def test_units_censored_or_entering_within_a_rounding_step_are_at_risk_for_their_part_of_it():
    lower, upper, entry = [0, 0.25, 1, 2, 2], [1, np.inf, 2, np.inf, np.inf], [0, 0, 0, 0, 1.5]
    curve = survival_curve(
        Observations.of(lower, upper, entry=entry, counts=[2, 4, 3, 5, 2], rounding=Scale(1, "down"))
    )
    assert curve.after == pytest.approx(np.cumprod([1 - 2 / (2 + 4 / 4 + 3 + 5), 1 - 3 / (3 + 5 + 2 / 2)]))


def test_turnbulls_variance_is_the_inverse_of_the_information():
    lower, upper, counts = [0, 0, 1, 2], [1, 2, 2, np.inf], np.array([3, 4, 5, 6])
    curve = survival_curve(Observations.of(lower, upper, counts=counts))
    # S(2) is a binomial share of 18. Given a failure by 2, the share by 1 is one of 8, and independent of it.
    f, g = 12 / 18, 3 / 8
    assert curve.after == pytest.approx([1 - f * g, 1 - f], rel=1e-5)
    variances = [g**2 * f * (1 - f) / 18 + f**2 * g * (1 - g) / 8, f * (1 - f) / 18]
    assert curve.variance * curve.after**2 == pytest.approx(variances, rel=1e-4)
    assert curve.at([0.5, 1.5, 7]) == pytest.approx([1 - f * g / 2, 1 - f * (1 + g) / 2, 1 - f], rel=1e-5)
    assert (curve.method, curve.quantile(f * (1 + g) / 2).value) == ("Turnbull", pytest.approx(1.5, rel=1e-5))


def test_a_unit_still_running_under_a_cutoff_fails_by_it():
    curve = survival_curve(Observations.of([1, 2, 3], event=[1, 1, 0], cutoff=5))
    assert (curve.starts.tolist(), curve.ends.tolist(), curve.limit) == ([1, 2, 3], [1, 2, 5], 5)
    assert curve.after == pytest.approx([2 / 3, 1 / 3, 0])
    assert survival_curve(Observations.of([1, 2, 3], cutoff=5)).method == "Kaplan–Meier"


def test_probability_can_lie_just_beyond_a_cutoff():
    lives = Observations.of([0, 1, 0, 1, 3], [1, 2, 1, 3, 4], cutoff=[2, 2, 9, 9, 9], counts=[3, 1, 2, 4, 3])
    # Two in nine fail by age 1, and a third as many again between 1 and 2.
    assert survival_curve(lives).after == pytest.approx([7 / 9, 19 / 27, 1 / 3, 0], rel=1e-4)


def test_exact_lives_keep_their_share_in_a_thinned_grid():
    lives = stats.expon.ppf((np.arange(3000) + 0.5) / 3000)
    curve = survival_curve(Observations.of([0, *lives], [0.5, *lives]))
    assert 200 < len(curve.grid.ages) <= 300
    assert curve.at(lives[::50]) == pytest.approx(np.exp(-lives[::50]), abs=0.003)


def test_the_exponential_between_an_origin_and_a_limit():
    ages = np.array([1, 1.5, 2.9, 3, 4])
    assert exponential_survival(0.7, ages, 1, 3) == pytest.approx(stats.truncexpon(1.4, 1, 1 / 0.7).sf(ages))
    assert exponential_survival(0.7, ages, 1, np.inf) == pytest.approx(stats.expon(1, 1 / 0.7).sf(ages))


def jeffreys(survivors, units, alpha=0.1):
    low, high = stats.beta(survivors + 0.5, units - survivors + 0.5).ppf([alpha / 2, 1 - alpha / 2])
    return [low if survivors else 0, high if survivors < units else 1]


def test_a_complete_samples_intervals_are_jeffreys():
    curve, ages = survival_curve(Observations.of(np.arange(1.0, 21))), np.arange(21)
    bounds = np.array([jeffreys(20 - failed, 20) for failed in ages])
    assert np.array([curve.survival(age + 0.5, 0.1) for age in ages]) == pytest.approx(np.c_[1 - ages / 20, bounds])
    assert curve.survival(0) == (1, 1, 1)
    for p in (0.3, 0.5, 0.75):
        holding = ages[(bounds[:, 0] <= 1 - p) & (1 - p <= bounds[:, 1])]
        assert curve.quantile(p, 0.1) == (20 * p, holding[0], holding[-1] + 1)
    assert (curve.quantile(0.01).low, curve.quantile(0.99).high) == (0, np.inf)


def test_censoring_lessens_the_units_that_an_interval_rests_on():
    curve = survival_curve(Observations.of([1, 2, 3, 4], event=[1, 0, 1, 0], counts=[2, 10, 3, 5]))
    share, greenwood = 18 / 20 * 5 / 8, 2 / (20 * 18) + 3 / (8 * 5)
    units = share * (1 - share) / (share**2 * greenwood)
    assert curve.survival(4, 0.1) == pytest.approx([share, *jeffreys(share * units, units)])
    assert curve.survival(4.1, 0.1) == pytest.approx([np.nan, 0, jeffreys(share * units, units)[1]], nan_ok=True)
    assert curve.quantile(0.99) == pytest.approx([np.nan, 4, np.inf], nan_ok=True)


def test_within_an_interval_the_bounds_allow_for_all_of_its_failures_or_none():
    curve = survival_curve(Observations.of([0, 1, 2], [1, 2, np.inf], counts=[5, 10, 5]))
    assert curve.survival(1.5, 0.1) == pytest.approx([0.5, jeffreys(5, 20)[0], jeffreys(15, 20)[1]])
    assert curve.survival(1, 0.1) == pytest.approx([0.75, *jeffreys(15, 20)])


@pytest.mark.slow
@pytest.mark.parametrize(("n", "end"), [(20, np.inf), (60, 1.0)])
def test_intervals_cover(n, end, rng):
    covered = []
    for lives in rng.exponential(size=(1000, n)):
        curve = survival_curve(Observations.of(np.minimum(lives, end), event=lives < end))
        found = curve.quantile(0.5), curve.survival(0.6)
        covered.append([f.low <= truth <= f.high for f, truth in zip(found, (np.log(2), np.exp(-0.6)), strict=True)])
    assert list(np.mean(covered, axis=0)) == [binomial(0.95, 1000)] * 2
