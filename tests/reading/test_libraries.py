"""What each file's library hands over in its less usual cases."""

import io

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import rdata
from scipy import sparse
from scipy.io import savemat

from expgof import DataError, read_data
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
