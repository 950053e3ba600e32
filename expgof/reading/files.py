"""From a file straight to its lifetimes. ``expgof.api.reading`` documents the options."""

import warnings
from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.core.data import MIN_VALUES, Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.choosing.options import FILE_OPTIONS, ROLES, listed
from expgof.reading.extraction import extract
from expgof.reading.formats.source import Source
from expgof.reading.limits import check_values
from expgof.reading.loading import load_table
from expgof.reading.table import Table


def open_table(path: Source, options: dict[str, Any], name: str | None = None) -> tuple[Table, dict[str, Any]]:
    """The table, and the options that are left for ``extract``."""
    typed = [
        str(text) for option in (*ROLES, "where", "event_value", "covariates") for text in listed(options.get(option))
    ]
    table = load_table(path, name=name, typed=typed, **{option: options.get(option) for option in FILE_OPTIONS})
    return table, {option: value for option, value in options.items() if option not in FILE_OPTIONS}


def read_data(path: Source, column: str | int | None = None, **options: Any) -> Data:
    table, rest = open_table(path, {"column": column, **options})
    return extract(table, **rest)


def read_sample(path: Source, column: str | int | None = None, **options: Any) -> FloatArray:
    data = read_data(path, column, **options)
    units, events = data.tally()
    if events < units:
        raise DataError.of("array_loses_censoring", "event", count=units - events, column=data.roles.get("event"))
    spread, late = (
        data.upper is not None and (data.upper > data.values).any(),
        data.entry is not None and data.entry.any(),
    )
    if spread or late or data.cutoff is not None:
        raise DataError.of("array_loses_ends")
    check_values(units)
    facts = {"column": data.column, "gaps": data.log is not None}
    if units < MIN_VALUES:
        raise DataError.of("too_few_read", count=units, least=MIN_VALUES, **facts)
    if data.values.min() == data.values.max():
        raise DataError.of("all_read_equal", value=data.values[0], **facts)
    for note in data.notes:  # an array has no notes
        if isinstance(note, Note) and (note.severity == "warning" or note.code.endswith("_unused")):
            warnings.warn(note, stacklevel=3)
    return data.values if data.counts is None else np.repeat(data.values, data.counts)
