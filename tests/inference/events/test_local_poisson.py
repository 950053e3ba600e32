import numpy as np
import pandas as pd
import pytest

from benchmarks.accuracy.events import START, stamped
from expgof import gof_test
from expgof.inference.events.local_poisson import choose_pieces, local_exponentials, local_pvalue
from expgof.inference.settings import Settings
from tests.inference.events.logs import fleet, log_of


def literal(times, start, end):
    left = end - np.r_[start, times]
    return -np.arange(len(times), 0, -1) * np.log(left[1:] / left[:-1])


def test_the_values_are_those_of_the_formula_in_each_piece_of_each_machine():
    """The pieces have edges at −1, 4, 9 and 14, and are cut to each machine's period."""
    found = local_exponentials(fleet([[1, 2, 3.5, 10, 11], [10.5]], [12, 20]).periods, 5, -1)
    assert found == pytest.approx(np.r_[literal([1, 2, 3.5], 0, 4), literal([10, 11], 9, 12), literal([10.5], 9, 14)])


def test_an_event_with_no_wait_is_left_out():
    found = local_exponentials(fleet([[1, 1, 5, 7, 10]], [10]).periods, 5, 0)
    assert found == pytest.approx([-2 * np.log(4 / 5), -np.log(3 / 5)])


def test_the_p_value_is_the_verdicts_on_those_values(rng):
    log = log_of(rng.uniform(0, 100, 50), window=(0, 100))
    assert local_pvalue(log, [], Settings()) == pytest.approx(gof_test(local_exponentials(log.periods, 4, 0)).pvalue)
    assert local_pvalue(log_of([1, 2, 4, 7], window=(0, 10)), [], Settings()) is None


@pytest.mark.parametrize(
    ("n", "findings", "length"), [(100, [], 2), (100, ["correlation"], 2), (100, ["trend"], 10), (20, ["trend"], 25)]
)
def test_pieces_are_long_only_where_the_change_of_rate_is_named(n, findings, length, rng):
    assert choose_pieces(log_of(rng.uniform(3, 103, n), window=(3, 103)), findings) == pytest.approx((length, 3))


@pytest.mark.parametrize(
    ("n", "finding", "hours"), [(500, "daily_cycle", 1), (11_000, "daily_cycle", 1 / 3), (400, "weekly_cycle", 8)]
)
def test_under_a_cycle_the_pieces_fill_each_hour_or_day(n, finding, hours, rng):
    window = START + pd.Timedelta(hours=5.25), START + pd.Timedelta(hours=305.25)
    log = log_of(stamped(rng.uniform(5.3, 305, n)), window=window)
    length, origin = choose_pieces(log, [finding])
    assert length / log.calendar.hour == pytest.approx(hours)
    assert log.calendar.dates(np.array([origin]))[0] == START + pd.Timedelta(hours=5 * (finding == "daily_cycle"))


@pytest.mark.parametrize(("ticks", "each", "pieces"), [(40, 3, (2, 0)), (40, 6, None), (6, 3, None)])
def test_a_piece_holds_two_ticks_or_there_is_none(ticks, each, pieces):
    log = log_of(np.arange(ticks).repeat(each), window=(0, ticks), resolution=1, rounding="down")
    assert choose_pieces(log, []) == pieces


def test_an_event_at_the_end_of_its_period_is_left_out():
    assert local_exponentials(fleet([[6, 8]], [8]).periods, 5, 0) == pytest.approx([-2 * np.log(2 / 3)])


def test_five_values_are_enough():
    assert 0 < local_pvalue(log_of([1, 2, 4.2, 7, 7.9], window=(0, 10)), [], Settings()) <= 1
