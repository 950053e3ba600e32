"""A column that says of each row whether it is exact, or censored on the left, on the right or in an interval."""

from dataclasses import replace

import numpy as np

from expgof.core.data import Data
from expgof.core.notes import Note
from expgof.reading.cells.flags import KINDS, Flags
from expgof.reading.choosing.roles import Roles
from expgof.reading.layouts.rows import noted


def read_kinds(data: Data, flags: Flags, kinds: dict[str, str], roles: Roles) -> Data:
    """A row that is not an interval has one age. Tables put it in either column, or in both."""
    among = {kind: flags.among({label for label in kinds if kinds[label] == kind}) for kind in KINDS}
    lower = data.values
    upper = np.full(len(data), np.inf) if data.upper is None else data.upper
    bounded = np.isfinite(upper)
    if (bad := among["interval"] & ~(bounded & (upper >= lower))).any():
        raise roles["event"].refuse(bad, "interval_without_upper", "upper")
    one_age = np.where(bounded & (lower == 0), upper, lower)
    new_lower = np.select([among["left"], among["interval"]], [0, lower], one_age)
    new_upper = np.select(
        [among["left"], among["interval"], among["exact"]], [np.where(bounded, upper, lower), upper, one_age], np.inf
    )
    counts = np.ones(len(data), np.int64) if data.counts is None else data.counts
    tally = {kind: int(counts[rows].sum()) for kind, rows in among.items()}
    return noted(replace(data, values=new_lower, upper=new_upper), Note("kinds_read", column=flags.name, **tally))
