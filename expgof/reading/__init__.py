"""The one reader of users' files: bytes to a table, and a table's cells to numbers, times and event flags."""

from expgof.reading.cells.flags import event_levels
from expgof.reading.choosing.covariates import read_covariates
from expgof.reading.choosing.suggestions import Suggestions, suggest
from expgof.reading.extraction import extract, from_times
from expgof.reading.files import read_data, read_sample
from expgof.reading.limits import MAX_FILE_BYTES
from expgof.reading.loading import load_table, sheet_names
from expgof.reading.table import Table

__all__ = [
    "MAX_FILE_BYTES",
    "Suggestions",
    "Table",
    "event_levels",
    "extract",
    "from_times",
    "load_table",
    "read_covariates",
    "read_data",
    "read_sample",
    "sheet_names",
    "suggest",
]
