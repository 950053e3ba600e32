"""Durations, and timestamps that become gaps."""

import numpy as np
import pandas as pd
import pytest

from expgof.core.errors import DataError
from expgof.reading import from_times, read_data, read_sample

MINUTES = [90, 1441, 7, 20_000, 730, 43]
TIMES = pd.Timestamp("2024-02-27 23:10") + pd.to_timedelta(np.cumsum([0, *MINUTES]), unit="min")


def read(cells, name="when", **options):
    return read_data("\n".join([name, *cells]).encode(), **options)


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d %H:%M",
        "%Y-%m-%dT%H:%M:%S.%fZ",
        "%Y-%m-%d %H:%M:%S,000",
        "%Y/%m/%d %H:%M:%S UTC",
        "%Y%m%dT%H%M%S",
        "%Y%m%d%H%M",
        "%Y年%m月%d日 %H:%M",
        "%d/%m/%Y %H:%M",
        "%d/%m/%Y, %H:%M",
        "%d.%m.%y %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%d-%b-%Y %H:%M",
        "%B %d, %Y %I:%M %p",
        "%a, %d %b %Y %H:%M:%S +0100",
        "%d/%b/%Y:%H:%M:%S -0700",
    ],
)
def test_spellings(form):
    data = read([time.strftime(form) for time in TIMES[::-1]])
    assert data.unit == "days"
    assert data.values * 1440 == pytest.approx(MINUTES)
    assert data.resolution == data.log.resolution == 1 / 1440
    assert data.log.values * 1440 == pytest.approx(np.cumsum([0, *MINUTES])[::-1])
    assert (data.rows.tolist(), data.log.rows.tolist()) == ([7, 6, 5, 4, 3, 2], [2, 3, 4, 5, 6, 7, 8])


def test_offsets_are_honoured():
    cells = ["00:00+01:00", "03:00+02:00", "02:00Z", "09:30+05:30", "00:00 -0700", "14:00 CEST"]
    cells = [f"2024-03-31 {cell}" for cell in cells]
    assert read(cells).values.tolist() == [2, 1, 2, 3, 5]
    with pytest.raises(DataError, match=r"row 8.*offset"):
        read([*cells, "2024-03-31 20:00"])


def test_the_order_of_day_and_month_is_asked_for():
    cells = ["01/02/2024", "03/02/2024", "04/02/2024", "08/02/2024", "09/02/2024", "12/02/2024"]
    with pytest.raises(DataError, match=r"1 February 2024, use dayfirst=True") as caught:
        read(cells)
    assert caught.value.option == "dayfirst"
    assert read(cells, dayfirst=True).values.tolist() == [2, 1, 4, 1, 3]
    assert read(cells, dayfirst=False).values.tolist() == [60, 31, 122, 31, 91]
    assert read([*cells, "13/02/2024"]).resolution == 1


@pytest.mark.parametrize("cell", ["30/02/2024 10:00", "02/27/2024 10:00", "27/02/2024 25:00", "soon", "45000"])
def test_a_bad_timestamp_is_refused(cell):
    with pytest.raises(DataError, match="row 9"):
        read([*TIMES.strftime("%d/%m/%Y %H:%M"), cell])


@pytest.mark.parametrize("start", [45_300, 1_700_000_000])
def test_dates_written_as_numbers_are_not_taken_for_lifetimes(start):
    cells = [str(start + step) for step in (0, 9, 4, 30, 31, 77)]
    with pytest.raises(DataError, match=r'gaps=True.*column="when"') as caught:
        read(cells)
    assert caught.value.option == "gaps"
    assert read(cells, gaps=True).notes == ()
    assert "may be dates" in read(cells, column="when").notes[0]


def test_date_and_time_in_two_columns():
    cells = list(TIMES.strftime("%d/%m/%Y,%H:%M"))
    assert read(cells, "Start date,Start time").values * 1440 == pytest.approx(MINUTES)
    assert read(TIMES.strftime("%Y-%m-%d %H:%M:%S ERROR disk"), "").values * 1440 == pytest.approx(MINUTES)
    with pytest.raises(DataError, match="Several columns"):
        read(cells, "date,repair time")


def test_gaps_are_taken_within_groups():
    days = zip([9, 1, 2, 4, 3, 20, 8, 8, 5], "ababaabbc", strict=True)
    data = read([f"2024-01-{day:02},{group}" for day, group in days], "date,pump", by="pump")
    assert list(zip(data.groups, data.values, strict=True)) == list(zip("aaabbb", [1, 6, 11, 3, 4, 0], strict=True))
    assert "".join(data.log.groups) == "ababaabbc"


def test_counts_and_flags_beside_timestamps():
    cells = ["2024-01-01,2", "2024-01-04,1", "2024-01-09,3"]
    assert read(cells, "date,n", count="n").values.tolist() == [0, 3, 5, 0, 0]
    with pytest.raises(DataError, match="only 2 gaps"):
        read_sample("\n".join(["date,n", *cells]).encode())


def test_the_step_of_a_fine_clock_is_exact():
    data = read([f"2024-01-01 00:00:{second:06.3f}" for second in (0.001, 1.5, 4.25, 9.127, 20, 31.003)])
    assert (data.unit, data.resolution, data.values[0]) == ("seconds", 0.001, 1.499)


def test_durations():
    data = read(["01:30:00", "26:00:00", "0:00:36", "1 day, 2:00:00", "2 days 00:00:00+"], "took")
    assert (data.values.tolist(), data.unit, data.event.sum()) == ([1.5, 26, 0.01, 26, 48], "hours", 4)
    assert data.resolution == 1 / 3600
    assert read(["1:30", "0:45", "12:00", "3:15", "0:06"], "took (min)").values.tolist() == [1.5, 0.75, 12, 3.25, 0.1]
    with pytest.raises(DataError, match=r"ambiguous duration .row 3"):
        read(["1:00:00", "59:30", "2:00:00", "0:10:00", "3:00:00"])
    with pytest.raises(DataError, match=r"impossible duration .row 3"):
        read(["1:00:00", "0:75:00", "2:00:00", "0:10:00", "3:00:00"])


@pytest.mark.parametrize(
    "times", [TIMES, TIMES.to_numpy().astype("M8[m]"), pd.Series(TIMES.tz_localize("Asia/Tokyo")), [*TIMES, pd.NaT]]
)
def test_timestamps_in_memory(times):
    assert from_times(times).values * 1440 == pytest.approx(MINUTES)


def test_durations_in_memory():
    data = from_times(np.array([3, 1, 40, 7, 9], "m8[h]"))
    assert (data.values.tolist(), data.unit, data.resolution) == ([3, 1, 40, 7, 9], "hours", 1)
    with pytest.raises(DataError, match="dates and times"):
        from_times([1.0, 2.0])
