"""From dates and durations that are already in memory to a sample."""

from typing import Any

import numpy as np
import pyarrow as pa

from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.reading.column import Column
from expgof.reading.extraction import extract
from expgof.reading.table import Table


def from_times(values: Any) -> Data:
    """The gaps between timestamps, or the lengths of durations. Rows are counted from 1."""
    import pandas as pd

    name = getattr(values, "name", None)
    try:
        cells = pa.array(pd.Series(values), from_pandas=True)
        if isinstance(cells, pa.ChunkedArray):
            cells = cells.combine_chunks()
        if pa.types.is_date(cells.type):
            cells = cells.cast(pa.timestamp("ms"))
    except (pa.ArrowException, TypeError, ValueError):
        cells = pa.array([])
    if not (pa.types.is_timestamp(cells.type) or pa.types.is_duration(cells.type)):
        raise DataError("Expected one column of dates and times, or one of durations.")
    column = Column("times" if name is None else str(name), cells, np.arange(1, len(cells) + 1))
    return extract(Table((column,)))
