"""The one reader of users' files: bytes to a table, and a table's cells to numbers, times and event flags."""

from expgof.reading.covariates import read_covariates
from expgof.reading.events import event_levels
from expgof.reading.extraction import extract
from expgof.reading.files import load_table, read_data, read_sample, sheet_names
from expgof.reading.limits import MAX_FILE_BYTES
from expgof.reading.memory import from_times
from expgof.reading.roles import Suggestions, suggest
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
