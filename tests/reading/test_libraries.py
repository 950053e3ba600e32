"""What each file's library hands over in its less usual cases."""

import io
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest
import rdata
from scipy import sparse
from scipy.io import savemat

from expgof import DataError, read_data
from expgof.reading import extract, load_table
from expgof.reading.cells.dates import _stored_dates
from expgof.reading.formats.parquet import read_parquet

HOURS = np.array([31, 4, 159, 26, 5, 358, 97, 9], np.int32)


def parquet(columns, **options):
    pq.write_table(pa.table(columns), file := io.BytesIO(), **options)
    return file.getvalue()


@pytest.mark.parametrize("zone", ["Mars/Olympus", "Pacific Standard Time"])
def test_an_unknown_time_zone_is_named(zone):
    times = pa.array(np.cumsum(HOURS, dtype=np.int64) * 3600, pa.timestamp("s", zone))
    with pytest.raises(DataError, match=zone):
        read_data(parquet({"time": times}))


def test_sparks_far_dates_do_not_wrap_round():
    ends = np.array(["2020-01-05", "9999-12-31"], "datetime64[ms]")
    content = parquet({"end": ends}, use_deprecated_int96_timestamps=True, store_schema=False)
    assert [end.year for end in read_parquet(content).find("end").cells.to_pylist()] == [2020, 9999]


def test_a_zoned_time_at_the_end_of_the_year_9999_is_read():
    end = pa.array([*HOURS[:-1].tolist(), 253_402_300_799], pa.timestamp("s", "Europe/Paris"))
    assert _stored_dates(read_parquet(parquet({"end": end})).find("end")).east.tolist() == [3600] * 8


def test_a_sparse_matlab_vector_is_read():
    savemat(file := io.BytesIO(), {"hours": sparse.csc_array(HOURS[:, None].astype(float))})
    assert read_data(file.getvalue()).values.tolist() == HOURS.tolist()


def test_na_in_an_r_matrix_of_integers_is_missing(tmp_path):
    rdata.write_rds(tmp_path / "x.rds", np.ma.masked_equal(np.c_[HOURS, HOURS + 1], 31))
    assert read_data(tmp_path / "x.rds", column="1").values.tolist() == HOURS[1:].tolist()


@pytest.mark.parametrize(
    ("write", "shown", "hour"),
    [
        (pyreadstat.write_sav, "TIME8", 3600),
        pytest.param(pyreadstat.write_xport, "TIME8.", 3600, marks=pytest.mark.slow),
        (pyreadstat.write_dta, "%tcHH:MM:SS", 3_600_000),
    ],
)
def test_a_packages_times_keep_their_days(tmp_path, write, shown, hour):
    life = np.r_[HOURS, np.nan] * hour
    in_2020 = (14e9 if shown == "TIME8" else 1.9e9) * hour / 3600
    frame = pd.DataFrame({"life": life, "clock": life % (24 * hour), "stamp": in_2020 + life})
    write(frame, tmp_path / "x", variable_format=dict.fromkeys(frame, shown))
    table = load_table(tmp_path / "x")
    data, (_, clock, stamp) = extract(table, column="life"), table.cells
    assert (data.values * 24, data.unit) == (pytest.approx(HOURS), "days")
    assert clock.strings()[0].startswith("07:00:00")
    first, second = stamp.cells.to_pylist()[:2]
    assert (first.year, first - second) == (2026 if shown == "TIME8" else 2020, timedelta(hours=27))


def r_column(values, **attributes):
    """An RDS file of a data frame with eight rows, whose column t has these values and attributes."""
    data = rdata.conversion.convert_python_to_r_data(pd.DataFrame({"t": HOURS.astype(float)}))
    column, described = data.object.value[0], {name.rstrip("_"): value for name, value in attributes.items()}
    column.value, column.info.attributes, column.info.object = values, True, "class" in described
    column.attributes = rdata.conversion.ConverterFromPythonToR().convert_to_r_attributes(described)
    return rdata.unparser.unparse_data(data, file_type="rds")


def test_rs_long_integers_are_not_taken_for_doubles():
    stored = np.array([*HOURS[:-1].tolist(), -(2**63)]).view(float)
    assert read_data(r_column(stored, class_="integer64")).values.tolist() == HOURS[:-1].tolist()


@pytest.mark.parametrize(("kind", "day"), [("Date", 1), ("POSIXct", 86_400)])
def test_rs_dates_for_never_do_not_spoil_the_file(kind, day):
    days = np.r_[HOURS[:-2] + 0.5, 2_932_896, np.inf]
    (column,) = load_table(r_column(days * day, class_=kind)).cells
    assert [text[:13] for text in column.strings()[::6] + column.strings()[7:]] == [
        "1970-02-01 12",
        "9999-12-31 00",
        "",
    ]


def test_an_unknown_time_zone_from_r_is_named():
    with pytest.raises(DataError, match="CEST"):
        read_data(r_column(HOURS.cumsum() * 3600.0, class_="POSIXct", tzone="CEST"))


def test_a_surv_object_in_a_data_frame_gives_its_columns():
    stored, names = np.r_[HOURS, HOURS > 9].astype(float), [None, np.array(["time", "status"])]
    data = read_data(r_column(stored, class_="Surv", dim=np.array([8, 2], np.int32), dimnames=names))
    assert (data.values.tolist(), data.event.tolist()) == (HOURS.tolist(), (HOURS > 9).tolist())


def test_a_whole_number_too_large_for_a_float_is_refused():
    with pytest.raises(DataError, match="units must be a whole number"):
        read_data(parquet({"hours": HOURS}), units=10**400)


def test_r_keeps_a_difftimes_unit_and_a_matrixs_names():
    """Written by R: ``waits`` has ``as.difftime(HOURS, units = "mins")``, ``parts`` is ``cbind(hours, status)``."""
    path = Path(__file__).with_name("attributes.RData")
    waits, parts = (read_data(path, sheet=sheet) for sheet in ("waits", "parts"))
    assert (waits.unit, waits.values.tolist()) == ("minutes", HOURS.tolist())
    assert (parts.column, parts.event.sum()) == ("hours", 6)
    assert read_data(path, "column 1", sheet="parts").column == "hours"  # as 0.2.0 named it
