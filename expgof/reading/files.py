"""The reader's entry points: from a file to a table, or straight to its lifetimes."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.core.data import Data
from expgof.core.display import plural
from expgof.core.errors import DataError
from expgof.reading.checks import UNUSED
from expgof.reading.extraction import extract
from expgof.reading.messages import spell
from expgof.reading.numbers import check_decimal
from expgof.reading.parquet import read_parquet
from expgof.reading.source import Source, detect_format, read_bytes
from expgof.reading.table import Table
from expgof.reading.text import read_text
from expgof.reading.workbook import Workbook


def load_table(
    source: Source,
    *,
    name: str | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> Table:
    """Split a file into named columns, without parsing them. The options are those of `read_data`."""
    check_decimal(decimal)
    content, own_name = read_bytes(source)
    kind = detect_format(content)
    if kind == "workbook":
        table = Workbook(content).read(sheet, header)
    elif sheet is not None:
        raise DataError(f"The file is not a workbook, so it has no sheets. Leave out {spell('sheet')}.", "sheet")
    elif kind == "parquet":
        table = read_parquet(content)
    else:
        table = read_text(content, decimal=decimal, header=header, delimiter=delimiter, encoding=encoding)
    return replace(table, name=name or own_name, decimal=decimal)


def sheet_names(source: Source) -> list[str]:
    """The sheets of a workbook; none for any other file."""
    content, _ = read_bytes(source)
    return Workbook(content).names if detect_format(content) == "workbook" else []


def read_data(
    path: Source,
    column: str | int | None = None,
    *,
    sheet: str | int | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    event: str | None = None,
    event_value: object = None,
    count: str | None = None,
    by: str | None = None,
    gaps: bool = False,
    upper: str | None = None,
    entry: str | None = None,
    id: str | None = None,
    threshold: float | str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> Data:
    """Read lifetimes from CSV, text, a workbook or Parquet. What was assumed or left out is in ``notes``.

    Args:
        path: A path, the file's bytes, or an open file.
        column: A name, or a place counted from 1. Not needed if only one column is plausible.
        sheet: A name, or a place counted from 1. By default, the first sheet that holds data.
        decimal: "." or ",".
        dayfirst: Whether 01/02/2024 is in February.
        event: The column that tells events from right-censored times.
        event_value: The label in that column which means that the event was seen.
        count: The column that says how many units each row stands for.
        by: The column of group labels.
        gaps: The numbers are event times, and may be negative. They are returned as they are.
        header: Whether the table has a row of names.
        delimiter: A character, or "comma", "semicolon", "tab", "bar", "space" or "none".
        encoding: The name of a text encoding.

    Raises:
        DataError: If the file is unreadable, or ambiguous without an option, which the error then names.

    >>> read_data(b"hours\\n12,5\\n3\\n48+\\n7,1\\n20").values.tolist()
    [12.5, 3.0, 48.0, 7.1, 20.0]
    """
    table = load_table(path, sheet=sheet, decimal=decimal, header=header, delimiter=delimiter, encoding=encoding)
    return extract(
        table,
        column,
        dayfirst=dayfirst,
        event=event,
        event_value=event_value,
        count=count,
        by=by,
        gaps=gaps,
        upper=upper,
        entry=entry,
        id=id,
        threshold=threshold,
    )


def read_sample(path: Source, column: str | int | None = None, **options: Any) -> FloatArray:
    """Read lifetimes as a plain array in file order, with counts expanded. The options are those of `read_data`.

    Censored data are refused. An array has no notes, so an unused event flag or count gives a warning.
    """
    data = read_data(path, column, **options)
    if data.event is not None and not data.event.all():
        raise DataError(
            f"The data have {plural(int((~data.event).sum()), 'censored row')}, which a plain array would pass off "
            "as events. Use read_data, which keeps the censoring."
        )
    for note in data.notes:
        if UNUSED in note:
            warnings.warn(note, stacklevel=2)
    return data.values if data.counts is None else np.repeat(data.values, data.counts)
