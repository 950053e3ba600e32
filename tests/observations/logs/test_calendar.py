"""Logs with dates, across a change to summer time."""

from dataclasses import replace

import pandas as pd
import pytest

from benchmarks.accuracy import events
from expgof import analyze, read_data
from expgof.inference.sample import prepare
from tests.support import refusal

WALL = pd.to_datetime(
    ["2024-03-29 08:00", "2024-03-30 09:30", "2024-03-30 23:00", "2024-03-31 07:15"]
    + [f"2024-04-0{day} 12:00" for day in (1, 2, 4)]
)
BERLIN = WALL.tz_localize("Europe/Berlin")


def with_offsets(stamps):
    """As a file has them, with no name for the zone."""
    return read_data("\n".join(["time", *(stamp.isoformat() for stamp in stamps)]).encode())


@pytest.mark.parametrize("data", [BERLIN, with_offsets(BERLIN)])
def test_times_are_elapsed_and_dates_are_the_wall_clocks(data):
    """From the 29th to the 5th is a week less the hour that was skipped."""
    log = prepare(data, window=("2024-03-29", "5 April 2024"), resolution=None).log
    assert log.periods.lengths / log.calendar.hour == pytest.approx([167])
    assert log.calendar.dates(log.periods.times).tolist() == WALL.tolist()


def test_a_window_may_name_its_own_zone_if_the_log_does():
    log = prepare(BERLIN, window=("2024-03-29 00:00Z", None), resolution=None).log
    assert log.periods.gaps[0] / log.calendar.hour == pytest.approx(7)
    assert refusal(prepare, WALL, window=("2024-03-29 00:00Z", None)).code == "window_zone"
    assert refusal(prepare, WALL, window=(0, None)).code == "window_mixed"


def test_dates_have_a_step_of_a_day_though_one_day_was_short():
    log = prepare(BERLIN.normalize()).log
    assert log.step / log.calendar.hour == pytest.approx(24)


def test_a_dated_fleet_counts_from_each_machines_first_event():
    log = prepare(WALL, ids=[*"abababa"], resolution=None).log
    assert log.calendar.dates(log.periods.start).tolist() == WALL[:2].tolist()


def test_a_window_of_dates(rng):
    stamps = events.stamped(rng.uniform(0, 240, 40))
    analysis = analyze(stamps, [], window=(events.START, "2024-03-14"))
    assert (analysis.unit, analysis.mean) == ("hours", pytest.approx(6))


def test_times_with_an_origin_but_no_wall_clock_have_no_calendar():
    data = with_offsets(BERLIN)
    assert prepare(replace(data, log=replace(data.log, clock=None))).log.calendar is None
