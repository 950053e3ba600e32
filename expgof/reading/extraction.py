"""From a table to the lifetimes in it: one reading, and then an account of what that reading left out."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.reading.accounting.questions import improved
from expgof.reading.accounting.review import review
from expgof.reading.accounting.trials import Trials
from expgof.reading.choosing.conditions import choose_rows, parse_conditions
from expgof.reading.choosing.options import Options, listed
from expgof.reading.choosing.suggestions import ALL_COLUMNS, suggest
from expgof.reading.column import Column
from expgof.reading.formats.frames import simplified
from expgof.reading.layouts.choice import read_as
from expgof.reading.layouts.running import with_empty_rows
from expgof.reading.layouts.wide import pooled
from expgof.reading.table import Table
from expgof.reading.words import fold


def extract(table: Table, column: str | int | None = None, **given: Any) -> Data:
    """The options are those of `read_data` that come after the table is found."""
    if not table.has_header and len(table.cells) > 1 and fold(str(column)) == ALL_COLUMNS:
        table, column = pooled(table), None
    options, likely = Options(column=column, **given), suggest(table)
    if options.value("until") is not None:
        table = with_empty_rows(table)
    conditions = parse_conditions(table, listed(options.where))
    table = choose_rows(table, conditions, options.dayfirst)
    trials = Trials(table, likely, options)
    wanted = dict.fromkeys((condition.column for condition in conditions), "where")
    wanted |= {table.find(name, "covariates").name: "covariates" for name in listed(options.covariates)}
    # Any column may hold absurd numbers. Evidence that overflows is no evidence, and the analysis refuses such lives.
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        try:
            data = read_as(table, likely, options)
        except DataError as question:
            raise improved(question, trials) from None
        return review(replace(data, accounts=wanted | dict(data.accounts)), trials)


def from_times(values: Any) -> Data:
    """The gaps between timestamps, or the lengths of durations, that are already in memory. Rows count from 1."""
    name = getattr(values, "name", None)
    try:
        cells = simplified(pa.array(pd.Series(values), from_pandas=True))
    except (pa.ArrowException, TypeError, ValueError):
        cells = pa.array([])
    if not (pa.types.is_timestamp(cells.type) or pa.types.is_duration(cells.type)):
        raise DataError.of("not_times")
    data = extract(Table((Column("times" if name is None else str(name), cells, np.arange(1, len(cells) + 1)),)))
    if data.log is None or data.log.origin is None or not (zone := getattr(pd.Series(values).dtype, "tz", None)):
        return data
    return replace(data, log=replace(data.log, origin=data.log.origin.tz_convert(zone)))
