"""The test that groups share one distribution."""

from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from benchmarks.accuracy.groups import shares
from expgof import DataError, load_dataset
from expgof.inference.groups import comparison, interval_log_rank
from expgof.inference.groups.comparison import compare
from expgof.inference.groups.permutation import shuffled_tables
from expgof.inference.settings import Settings
from expgof.observations.lifetimes import Observations
from tests.support import assert_uniform, binomial

FEW = Settings(n_resamples=19)


def test_the_statistic_is_scipys_log_rank():
    trial = load_dataset("remission")
    arms = [stats.CensoredData.right_censored(arm.weeks, arm.relapse == 0) for _, arm in trial.groupby("arm")]
    found = compare(Observations.of(trial.weeks, event=trial.relapse == 1), trial.arm.factorize()[0], FEW)
    assert (found.test, found.n) == ("log_rank", 42)
    assert found.statistic == pytest.approx(stats.logrank(*arms).statistic ** 2, rel=1e-5)


def literal(exits, failed, entry, group, crossing):
    hazard, terms = 0, []
    for age in np.unique(exits[failed]):
        at_risk, failing = ((entry < age) | (entry == 0)) & (age <= exits), failed & (exits == age)
        n, d = at_risk.sum(), failing.sum()
        law = stats.multivariate_hypergeom(np.bincount(group[at_risk], minlength=3), d)
        excess = np.bincount(group[failing], minlength=3) - law.mean()
        terms.append((np.log(hazard + d / n / 2), d * (n - d) / max(n - 1, 1), excess, law.cov()))
        hazard += d / n
    logs, information, excess, covariance = map(np.array, zip(*terms, strict=True))
    w = logs - np.average(logs, weights=information) if crossing else np.ones(len(logs))
    score = w @ excess
    return score @ np.linalg.pinv(np.tensordot(w**2, covariance, 1)) @ score


@pytest.mark.parametrize("crossing", [False, True])
def test_three_groups_with_ties_and_late_entry_against_the_hypergeometric_law(crossing, rng):
    entry = rng.integers(3, size=60) * 1.0
    exits, failed, group = entry + rng.geometric(0.3, 60) - (entry == 0), rng.random(60) < 0.8, np.arange(60) % 3
    found = compare(Observations.of(exits, event=failed, entry=entry), group, FEW, crossing=crossing)
    assert found.statistic == pytest.approx(literal(exits, failed, entry, group, crossing), rel=1e-5)


@pytest.mark.parametrize("table", [[[1, 2, 0], [0, 1, 3]], [[30, 5, 0], [2, 11, 20], [4, 0, 9]]])
def test_shuffled_tables_follow_the_law_of_fixed_margins(table, rng):
    table = np.array(table)
    drawn = shuffled_tables(table * 1.0, 4000, rng)
    assert (drawn.sum(axis=1) == table.sum(axis=0)).all() and (drawn.sum(axis=2) == table.sum(axis=1)).all()
    for row, group in np.ndindex(table.shape):
        law = stats.hypergeom(table.sum(), table[row].sum(), table[:, group].sum())
        assert np.mean(drawn[:, row, group] <= law.median()) == binomial(law.cdf(law.median()), 4000)


def test_a_small_samples_p_value_is_that_of_all_the_arrangements():
    lives, units = Observations.of(np.arange(1.0, 10)), np.arange(9)
    every = np.array([compare(lives, np.isin(units, some), FEW).statistic for some in combinations(units, 3)])
    found = compare(lives, np.isin(units, [0, 1, 2]), Settings(0.1, n_resamples=9999))
    exact = np.mean(every >= found.statistic * (1 - 1e-9))
    assert (found.method, found.reject, found.pvalue_is_bound) == ("permutation", True, False)
    assert found.pvalue == binomial(exact, 9999) != stats.chi2.sf(found.statistic, 1)
    assert found.pvalue_error == pytest.approx(np.sqrt(exact * (1 - exact) / 9999), rel=0.2)
    assert found.critical_value == pytest.approx(np.quantile(every, 0.9, method="inverted_cdf"))


def test_shuffling_stops_early_for_a_large_p_value_and_never_gives_zero():
    lives = Observations.of(np.arange(1.0, 41))
    alike = compare(lives, np.arange(40) % 2, Settings())
    assert alike.pvalue * (1 - alike.pvalue) / alike.pvalue_error**2 == pytest.approx(400)
    apart = compare(lives, np.arange(40) // 20, FEW)
    assert (apart.pvalue, apart.pvalue_is_bound, apart.reject) == (0.05, True, True)
    assert compare(lives, np.arange(40) // 20, Settings(n_resamples=18)).critical_value == np.inf


def test_the_critical_value_is_the_largest_of_nineteen_arrangements():
    found = compare(Observations.of(np.arange(1.0, 41)), np.arange(40) // 20, FEW)
    assert 1 < found.critical_value < found.statistic


@pytest.mark.parametrize(
    ("entries", "units", "alpha", "count"),
    [
        (100, 50, 0.05, 9999),
        (30_000, 50, 0.05, 1000),
        (1_000_000, 50, 0.05, 199),  # which puts ten beyond the critical value
        (1_000_000, 50, 0.01, 0),
        (4_000_001, 50, 0.5, 0),
        (100, 10**9, 0.05, 0),
    ],
)
def test_how_many_permutations_are_afforded(entries, units, alpha, count):
    assert comparison._permutations(entries, units, Settings(alpha, n_resamples=9999)) == count


@pytest.mark.parametrize(
    ("cells", "each", "knots"), [(64, 1, [0, 21, 42, 63]), (6, 1000, [0, 1, 3, 5]), (2, 1, [0, 1])]
)
def test_knots_are_few_and_lie_at_even_quantiles_of_the_failures(cells, each, knots):
    edges = np.arange(cells + 1.0)
    assert interval_log_rank._knots(Observations.of(edges[:-1], edges[1:], counts=each), edges).tolist() == knots


def test_with_plenty_of_failures_in_every_group_the_chi_square_law_serves(rng):
    lives, group = Observations.of(rng.exponential(size=600)), np.arange(600) % 3
    found = compare(lives, group, FEW)
    assert (found.method, found.notes, found.reject) == ("chi-square", (), found.pvalue <= 0.05)
    assert (found.pvalue, found.critical_value) == pytest.approx((stats.chi2.sf(found.statistic, 2), 5.991), rel=1e-3)
    assert compare(lives, np.minimum(np.arange(600) // 270, 2), FEW).method == "permutation"


@pytest.mark.parametrize(("n", "notes"), [(60, ["comparison_approximate"]), (120, [])])
def test_where_shuffling_costs_too_much_scant_failures_get_a_note(n, notes, monkeypatch):
    monkeypatch.setattr(comparison, "_MOST_WORK", 19 * 2 * n - 1)
    found = compare(Observations.of(np.arange(1.0, n + 1)), np.arange(n) % 2, FEW)
    assert (found.method, [note.code for note in found.notes]) == ("chi-square", notes)


def test_a_group_with_no_information_costs_no_degree_of_freedom(rng, monkeypatch):
    monkeypatch.setattr(comparison, "_PLENTY", -1)
    x, group = np.r_[0.5, 1 + rng.exponential(size=40)], np.r_[0, 1 + np.arange(40) % 2]
    found, without = (
        compare(Observations.of(x, event=x > 1), group, FEW),
        compare(Observations.of(x[1:]), group[1:], FEW),
    )
    assert found.pvalue == pytest.approx(without.pvalue)


@pytest.mark.parametrize(
    ("lives", "group", "code"),
    [
        (Observations.of([1, 2]), [0, 0], "nothing_to_compare"),
        (Observations.of([1, 2], event=[0, 0]), [0, 1], "nothing_to_compare"),
        (Observations.of([1, 2, 6, 7], entry=[0, 0, 5, 5]), [0, 0, 1, 1], "groups_never_together"),
    ],
)
def test_groups_that_cannot_be_compared(lives, group, code):
    with pytest.raises(DataError) as caught:
        compare(lives, np.array(group), FEW)
    assert caught.value.code == code


def test_a_cutoff_that_all_share_changes_nothing(rng):
    x, group = rng.random(30), np.arange(30) % 2
    assert compare(Observations.of(x, cutoff=1), group, FEW) == compare(Observations.of(x), group, FEW)


@pytest.mark.parametrize("kind", ["exact", "late", "intervals"])
def test_a_table_too_large_to_hold_gives_nearly_the_same_statistic(kind, rng, monkeypatch):
    group = np.arange(3000) % 2
    entry = rng.random(3000) * (kind == "late")
    x = entry + rng.exponential(1 + group / 4)
    lives = Observations.of(x, x + 0.1 * (kind == "intervals"), event=rng.random(3000) < 0.8, entry=entry)
    whole = compare(lives, group, FEW).statistic
    monkeypatch.setattr(comparison, "_MOST_ENTRIES", 2000)
    monkeypatch.setattr(interval_log_rank, "_ROWS_AT_ONCE", 1300)
    found = compare(lives, group, FEW)
    assert found.statistic == pytest.approx(whole, rel={"exact": 0.03, "late": 0.1, "intervals": 1e-9}[kind])
    assert (found.statistic == whole) <= (kind == "intervals")


def inspected(laws, schedules, units=2000):
    """Each group's expected counts, to the nearest unit."""
    edges = [np.r_[0, schedule, np.inf] for schedule in schedules]
    counts = [np.rint(units * np.diff(law.cdf(own))) for law, own in zip(laws, edges, strict=True)]
    lower, upper = np.concatenate([own[:-1] for own in edges]), np.concatenate([own[1:] for own in edges])
    group = np.arange(len(laws)).repeat([len(own) for own in counts])
    return Observations.of(lower, upper, counts=np.concatenate(counts)), group


def test_one_inspection_gives_pearsons_chi_square():
    lives, group = inspected([stats.expon(), stats.expon(scale=1.1), stats.expon(scale=0.95)], [[1]] * 3)
    found = compare(lives, group, FEW)
    pearson = stats.chi2_contingency(lives.counts.reshape(3, 2)).statistic
    assert (found.test, found.statistic) == ("interval_log_rank", pytest.approx(pearson, rel=0.01))


@pytest.mark.parametrize("crossing", [False, True])
@pytest.mark.parametrize("law", [stats.weibull_min(2), stats.lognorm(0.7)])
def test_equal_groups_inspected_at_other_ages_do_not_differ(law, crossing):
    """On expected counts the statistic is all bias. It stays below the 1 that chance alone gives on average."""
    schedules = [[0.2, 0.4, 0.6, 0.8, 1, 1.3], [0.5, 1.1, 1.6, 2, 2.4]]
    assert compare(*inspected([law, law], schedules), FEW, crossing=crossing).statistic < 1


def test_a_pooled_hazard_that_is_a_little_off_hardly_moves_the_statistic(monkeypatch):
    data, rates = inspected([stats.expon(), stats.expon(scale=1.1)], [[0.5, 1, 2]] * 2), interval_log_rank._pooled_rates
    exact = compare(*data, FEW).statistic
    monkeypatch.setattr(interval_log_rank, "_pooled_rates", lambda *given: 1.02 * rates(*given))
    assert compare(*data, FEW).statistic == pytest.approx(exact, rel=0.05)


@pytest.mark.parametrize(("other", "crossing"), [(stats.expon(scale=1.15), False), (stats.weibull_min(1.15), True)])
def test_fine_inspections_give_the_statistic_of_exact_lives(other, crossing):
    laws, levels = [stats.expon(), other], (np.arange(2000) + 0.5) / 2000
    exact = Observations.of(np.concatenate([law.ppf(levels) for law in laws]))
    upper = np.ceil(exact.lower * 200) / 200
    group = np.arange(2).repeat(2000)
    expected = compare(exact, group, FEW, crossing=crossing).statistic
    found = compare(Observations.of(upper - 1 / 200, upper), group, FEW, crossing=crossing)
    assert (expected > 15, found.statistic) == (True, pytest.approx(expected, rel=0.1))


def test_the_p_value_is_uniform_under_unequal_censoring(rng):
    group, pvalues = np.arange(3).repeat(12), []
    for seed in range(300):
        x, ends = rng.weibull(2, 36), rng.exponential(np.where(group, 5, 0.7))
        lives = Observations.of(np.minimum(x, ends), event=x <= ends)
        pvalues.append(compare(lives, group, Settings(n_resamples=19, seed=seed)).pvalue)
    assert_uniform(pvalues)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("way", "shape"),
    [("Exact", 1), ("Censored unequally", 2), ("A schedule for each group", 2), ("Late entry, unequal", 1)],
)
def test_the_comparison_holds_its_level(way, shape):
    assert shares(way, 25, [shape] * 3, [1] * 3, 1200)[0] == binomial(0.05, 1200)
