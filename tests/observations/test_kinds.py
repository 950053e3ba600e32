"""Intervals, late entry and cutoffs, through the public functions."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from benchmarks.accuracy.data_kinds import KINDS, recorded
from expgof import DataError, analyze, analyze_groups, fit_models, gof_test
from expgof.inference import sample as samples
from expgof.null.nested import NestedChiSquare
from tests.support import binomial

EDGES, COUNTS = np.array([0, 24, 48, 96, 168, 500, 1000, np.inf]), np.array([4, 9, 8, 17, 42, 22, 18])


def test_every_way_of_giving_intervals_gives_one_answer():
    lower, upper = EDGES[:-1].repeat(COUNTS), EDGES[1:].repeat(COUNTS)
    expected = analyze(EDGES[:-1], [], upper=EDGES[1:], counts=COUNTS)
    assert expected.mean == pytest.approx(
        stats.expon.fit(stats.CensoredData.interval_censored(lower, upper), floc=0)[1], rel=1e-4
    )
    for found in (
        analyze(lower, [], upper=upper),
        analyze(np.where(lower, lower, np.nan), [], upper=[None if end == np.inf else end for end in upper]),
        analyze(stats.CensoredData.interval_censored(np.where(lower, lower, -np.inf), upper), []),
        analyze(pd.cut(lower + 1, EDGES), []),
        analyze(pd.IntervalIndex.from_breaks(EDGES), [], counts=COUNTS),
    ):
        assert (found.n, found.events, found.verdict.method) == (120, 102, "likelihood")
        assert (found.mean, found.verdict.statistic) == pytest.approx(
            (expected.mean, expected.verdict.statistic), rel=1e-5
        )


def test_equal_ends_are_exact_values(leukemia):
    assert analyze(leukemia, upper=leukemia).verdict.pvalue == analyze(leukemia).verdict.pvalue


def test_late_entry_counts_only_the_time_observed(rng):
    entry = rng.random(50)
    x, event = entry + rng.exponential(size=50), np.arange(50) % 5 > 0
    analysis = analyze(x, [], entry=entry, event=event)
    assert analysis.rate == pytest.approx(40 / (x - entry).sum())
    assert analysis.verdict.method == "table"
    assert gof_test(x + 2, entry=2).statistic == pytest.approx(gof_test(x).statistic)


def test_the_rate_under_a_cutoff_solves_the_likelihood_equation(rng):
    x = stats.truncexpon.rvs(1.5, size=300, random_state=rng)
    rate = optimize.brentq(lambda r: 1 / r - 1.5 / np.expm1(1.5 * r) - x.mean(), 0.01, 10)
    analysis = analyze(x, "ad", cutoff=1.5)
    assert analysis.rate == pytest.approx(rate, rel=1e-5)
    assert "cutoff" in analysis.skipped["ad"]


def test_the_kinds_combine_with_counts_groups_and_a_threshold():
    given = {"upper": np.tile(EDGES[1:], 2), "counts": np.r_[COUNTS, 3 * COUNTS], "threshold": 48, "entry": 24}
    given["counts"][[0, 7]] = 0
    groups = analyze_groups(np.tile(EDGES[:-1], 2), np.repeat(["a", "b"], 7), [], **given)
    expected = analyze(EDGES[2:-1] - 48, [], upper=EDGES[3:] - 48, counts=COUNTS[2:])
    assert [(found.n, found.mean) for found in groups.values()] == [
        (n, pytest.approx(expected.mean)) for n in (107, 321)
    ]
    assert groups.comparison.pvalue > 0.9


def test_counts_stay_weights():
    share = -np.diff(np.exp(-EDGES / 400))
    analysis = analyze(EDGES[:-1], upper=EDGES[1:], counts=np.rint(5e7 * share))
    assert (analysis.mean, analysis.verdict.reject, len(analysis.observations)) == (pytest.approx(400), False, 7)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if not kind.startswith("Timestamps")])
def test_two_seeds_give_one_statistic(kind):
    for n in (40, 510):  # either side of the most that are spread and simulated
        ((values, options),) = recorded(kind, n, 1, "Weibull 0.75")
        first, second = (gof_test(values, seed=seed, n_resamples=199, **options) for seed in (0, 1))
        assert first.statistic == second.statistic


def test_the_law_of_nested_ratios_against_a_simulation(rng):
    law = NestedChiSquare((1, 2, 3, 6), (1, 0.5, 0.25, 0.25))
    statistics = law.statistic(rng.chisquare([1, 1, 1, 3], (100_000, 4)).cumsum(axis=1))
    assert [np.mean(statistics > law.critical(alpha)) for alpha in (0.05, 0.005)] == [
        binomial(0.05, 1e5),
        binomial(0.005, 1e5),
    ]


def test_observations_are_made_once(monkeypatch, rng):
    calls, read = [], samples.read_lifetimes
    monkeypatch.setattr(samples, "read_lifetimes", lambda *given: calls.append(1) or read(*given))
    analyze(np.floor(rng.weibull(2, 100) * 5), "all", n_resamples=99).to_html()
    assert calls == [1]


X = [1, 2, 3, 5, 8, 13.5]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"upper": [2, 1, 4, 4, 9, 20]}, r"upper end is below the lower.*positions 2 and 4.*swap"),
        ({"entry": [0, 0, 4, 0, 0, 0]}, r"entry comes after the exit.*position 3.*add the entry"),
        ({"cutoff": 10}, r"past the cutoff.*position 6.*raise cutoff="),
        ({"upper": [2, 3]}, r"6 values, but upper has 2.*position 3"),
        ({"entry": [0] * 7}, "entry has 7"),
        ({"cutoff": -1}, "0 or more"),
        ({"censoring": "sometimes"}, '"rounded" or "exact"'),
        ({"gaps": True, "entry": 1}, "applies to lifetimes"),
    ],
)
def test_bad_ends_name_the_rows_and_the_way_out(options, message):
    with pytest.raises(DataError, match=message):
        analyze(X, **options)


def test_one_inspection_at_one_age_gives_estimates_but_no_verdict():
    given = {"upper": [100, np.inf], "counts": [30, 70]}
    with pytest.raises(DataError, match=r"cannot tell any failure rate from a constant one.*fit_models"):
        analyze([0, 100], **given)
    fit = fit_models([0, 100], **given)["exponential"]
    assert (fit.mean.value, fit.verdict) == (pytest.approx(-100 / np.log(0.7)), None)
