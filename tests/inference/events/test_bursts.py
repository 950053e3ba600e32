"""Bursts are no cycle and no trend, and closed hours are not time observed."""

import itertools

import numpy as np
import pytest

from benchmarks.accuracy.events import stamped
from expgof.inference.events.closed_hours import closing_times
from expgof.inference.events.cycles import cycles
from expgof.inference.events.laplace import trend_pvalue
from expgof.inference.events.local_poisson import local_pvalue
from expgof.inference.events.rotation import rotation_moments
from expgof.inference.settings import Settings
from tests.inference.events.logs import log_of
from tests.support import assert_uniform


def bursts(rng, count, size, spread, span):
    starts = rng.uniform(0, span, count).repeat(rng.geometric(1 / size, count))
    return (starts + rng.exponential(spread, len(starts))) % span


@pytest.mark.parametrize("phases", [4, 5])
def test_the_moments_are_those_of_every_turning(phases, rng):
    table = rng.exponential(size=(4, phases)) ** 2
    centred = table - table.mean(axis=1, keepdims=True)
    every = np.array(
        [
            np.sum(sum(map(np.roll, centred, turns)) ** 2) - np.sum(centred**2)
            for turns in itertools.product(range(phases), repeat=4)
        ]
    )
    assert rotation_moments(table) == pytest.approx((every[0], np.mean(every**2), np.mean(every**3)))


def test_long_bursts_are_seldom_a_daily_cycle_and_do_not_hide_one(rng):
    found = [cycles(log_of(stamped(bursts(rng, 60, 6, 2, 720))))["daily_cycle"].pvalue for _ in range(150)]
    assert 0 < np.mean(np.less(found, 0.05)) < 0.08
    hours = bursts(rng, 200, 6, 0.5, 720)
    assert cycles(log_of(stamped(hours[hours % 24 < 12])))["daily_cycle"].pvalue < 0.001


def test_long_bursts_are_seldom_a_trend_and_do_not_hide_one(rng):
    def pvalue(times):
        return trend_pvalue(log_of(times, window=(0, 1)).periods, 0.05)

    assert 0 < np.mean([pvalue(bursts(rng, 100, 15, 0.004, 1)) < 0.05 for _ in range(200)]) < 0.15
    assert pvalue(bursts(rng, 100, 15, 0.004, 1) ** 0.4) < 0.01


def test_a_night_and_a_lunch_break_are_found_and_an_open_day_has_neither():
    open_hours = np.r_[np.linspace(8.5, 12, 100), np.linspace(12.5, 17, 100)]
    assert closing_times(open_hours, 24).tolist() == [8.5, 12, 12.5, 17]
    assert not len(closing_times(np.linspace(0, 24, 200, endpoint=False), 24))


def test_a_poisson_log_with_opening_hours_passes(rng):
    def pvalue():
        hours = rng.uniform(0, 21 * 24, 3000)
        is_open = (hours % 24 > 8.75) & (hours % 24 < 17.25) & (hours % 168 < 106.25)
        return local_pvalue(log_of(stamped(hours[is_open])), ["daily_cycle"], Settings())

    assert_uniform([pvalue() for _ in range(100)])


def test_a_poisson_log_that_slows_down_steeply_passes(rng):
    logs = (log_of(rng.random(300) ** 2.5, window=(0, 1)) for _ in range(100))
    assert_uniform([local_pvalue(log, ["trend"], Settings()) for log in logs])
