import numpy as np

from expgof.observations.lifetimes import Observations

INF = np.inf
MIXED = Observations.of([2, 1, 6, 0], [2, 4, INF, 4], entry=[0.5, 1, 0, 0], counts=[1, 2, 3, 4])


def columns(lives):
    return [column.tolist() for column in (lives.lower, lives.upper, lives.entry, lives.cutoff, lives.counts)]


def test_what_the_rows_hold():
    assert (MIXED.n, MIXED.events, MIXED.censored, MIXED.has_intervals, MIXED.has_entry) == (10, 7, True, True, True)
    assert (MIXED.last_age, MIXED.take(MIXED.failed).last_age, MIXED.has_cutoff) == (6, 4, False)
    assert MIXED.time_on_test() == 1.5 + 2 * 1.5 + 3 * 6 + 4 * 2


def test_observation_ends_at_the_last_finite_cutoff():
    assert [Observations.of([1, 5], cutoff=[c, INF]).end_of_observation for c in (3, 9, INF)] == [5, 9, 5]


def test_failures_are_classed_by_their_upper_end():
    assert [part.tolist() for part in MIXED.failure_classes()] == [[2, 0], [2, 4], [0, 1, 1]]


def test_only_rows_that_are_equal_in_every_column_merge():
    lives = Observations.of(
        [3, 1, 1, 1, 1, 1], [4, 2, 2, 3, 2, 2], entry=[0, 0, 0, 0, 1, 0], cutoff=[9, 9, 9, 9, 9, 8], counts=range(1, 7)
    )
    assert columns(lives.merged()) == [
        [1, 1, 1, 1, 3],
        [2, 2, 2, 3, 4],
        [0, 0, 1, 0, 0],
        [8, 9, 9, 9, 9],
        [6, 5, 5, 4, 1],
    ]


def test_an_interval_lies_between_the_entry_and_the_cutoff():
    lives = Observations.of([2, 5, 3], event=[True, True, False], entry=1.8, cutoff=5.2)
    assert columns(lives.bracketed(lives.lower - 0.5, lives.lower + 0.5))[:2] == [[1.8, 4.5, 3], [2.5, 5.2, INF]]
