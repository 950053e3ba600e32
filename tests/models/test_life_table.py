import numpy as np
import pytest

from expgof.models.estimates import Estimates
from expgof.models.life_table import completed, spread_ranks
from expgof.observations.lifetimes import Observations


def table_of(lives, ranks=range(1, 1000)):
    return Estimates(lives).life_table(np.array(ranks))


def test_exact_lives_are_counted(rng):
    entry = rng.random(40) * (rng.random(40) < 0.5)
    exits, failed = entry + rng.exponential(size=40), rng.random(40) < 0.7
    failed[exits.argmax()] = False
    table = table_of(Observations.of(exits, event=failed, entry=entry), [5, 12])
    failures = np.sort(exits[failed])
    assert table.edges.tolist() == [0, failures[4], failures[11], failures[-1], exits.max()]
    assert table.events.tolist() == [5, 7, len(failures) - 12, 0]
    lived = np.minimum(exits[:, None], table.edges[1:]) - np.maximum(entry[:, None], table.edges[:-1])
    assert table.exposure == pytest.approx(lived.clip(0).sum(axis=0))
    assert table.cumulative[:2] == pytest.approx([0, 5 / table.exposure[0] * failures[4]])


def test_failures_at_age_zero_join_the_first_cell():
    table = table_of(Observations.of([0, 0, 1, 3]))
    assert (table.edges.tolist(), table.events.tolist(), table.exposure.tolist()) == ([0, 1, 3], [3, 1], [2, 2])


def test_shared_inspections_give_binomial_rates_and_their_precision():
    edges, failures = np.array([0, 10, 30, 35]), np.array([200, 500, 100])
    table = table_of(Observations.of([*edges[:-1], 60], [*edges[1:], np.inf], counts=[*failures, 200]))
    at_risk = np.array([1000, 800, 300])
    hazards = -np.log1p(-failures / at_risk)
    assert table.edges.tolist() == [*edges, 60]
    assert table.rates == pytest.approx([*hazards / np.diff(edges), 0], rel=1e-4)
    # Greenwood's variance of each cumulative hazard, carried to its log.
    assert table.events == pytest.approx([*hazards**2 * at_risk * (at_risk - failures) / failures, 0], rel=1e-2)
    assert table.exposure[-1] == pytest.approx(25 * 200, rel=1e-2)


def test_an_interval_that_nobody_outlived_joins_the_one_before():
    table = table_of(Observations.of([0, 1, 2], [1, 2, 3], counts=[50, 30, 20]))
    assert table.edges.tolist() == [0, 1, 3]
    assert table.rates == pytest.approx([np.log(2), np.log(1 + 50 / 20)], rel=1e-3)


def test_cells_are_no_narrower_than_the_intervals_can_tell_apart(rng):
    lives, offsets = rng.exponential(2, 3000), rng.random(3000)
    upper = np.ceil(lives - offsets) + offsets
    table = table_of(Observations.of((upper - 1).clip(0), upper), range(1, 3000))
    middle = (table.edges[:-1] > 1) & (table.edges[1:] < 5)
    assert np.diff(table.edges)[middle] == pytest.approx(0.62, abs=0.04)
    assert (np.abs(np.log(table.rates / 0.5)) * np.sqrt(table.events))[middle].max() < 4


def test_each_unit_seen_under_a_cutoff_stands_for_those_that_were_not():
    lives = Observations.of([1, 1.5, 3, 4], entry=[0, 0, 1, 0], cutoff=[2, 2, 5, np.inf], counts=[1, 2, 4, 1])
    whole = completed(lives, lambda ages: ages / 4)
    seen = 1 - np.exp([-0.5, -1])
    assert (whole.has_cutoff, whole.events, whole.lower[4:].tolist(), whole.entry[4:].tolist()) == (
        False,
        8,
        [2, 5],
        [0, 1],
    )
    assert whole.counts[4:] == pytest.approx([3, 4] * (1 - seen) / seen)


def test_ranks_are_few_and_reach_both_extremes():
    assert spread_ranks(48, 48).tolist() == list(range(1, 49))
    ranks = spread_ranks(1000, 48)
    assert (ranks[:3].tolist(), ranks[-3:].tolist()) == ([1, 3, 6], [995, 998, 1000])
    assert 36 < len(ranks) <= 48 and np.diff(ranks).max() <= 44
