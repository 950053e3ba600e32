"""What every layout does with its rows: leaving out the unusable, and noting each one's group and number."""

import unicodedata
from dataclasses import replace
from typing import Any

import numpy as np

from expgof.core.arrays import BoolArray, IntArray
from expgof.core.data import Data, Labels
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.cells.flags import EMPTY
from expgof.reading.cells.quantities import parse_counts
from expgof.reading.choosing.roles import Roles
from expgof.reading.column import Column
from expgof.reading.limits import check_values
from expgof.reading.table import Table

_WHAT = {"event": "event flag", "count": "count", "start": "start"}


def usable_rows(roles: Roles, absent: dict[str, BoolArray]) -> tuple[BoolArray, list[Note]]:
    """``absent`` marks the rows that lack each role's cell. The first role is that of the times."""
    lead = roles[next(iter(absent))]
    keep, notes = np.ones(len(lead), np.bool_), []
    for role, lacking in absent.items():
        if (lacking := lacking & keep).any():
            make = Note.warning if role == "count" else Note  # such a row may stand for most of the units
            notes.append(make("cells_missing", what=_WHAT.get(role, "value"), **roles[role].about(lacking)))
            keep &= ~lacking
    if not keep.any():
        raise DataError.of("nothing_usable", column=lead.name)
    check_values(keep.sum())
    return keep, notes


def labels_of(column: Column) -> Labels:
    """Only an empty cell has no label: "NA" may be North America."""
    texts, places = column.levels()
    return np.array([unicodedata.normalize("NFC", text) or EMPTY for text in texts], dtype=object).take(places)


def about_rows(roles: Roles, table: Table) -> Data:
    """All that the rows say but their times and flags."""
    lead = roles.get("column") or roles["start"]
    if "id" in roles and (blank := roles["id"].missing).any():
        raise roles["id"].refuse(blank, "machine_missing", "id")
    return Data(
        np.empty(0),
        counts=parse_counts(roles["count"], table) if "count" in roles else None,
        groups=labels_of(roles["by"]) if "by" in roles else None,
        ids=labels_of(roles["id"]) if "id" in roles else None,
        column=lead.name if "column" in roles else f"{roles['end'].name} − {lead.name}",
        source=table.name,
        rows=lead.rows.copy(),
        roles={role: column.name for role, column in roles.items()},
    )


def taken(data: Data, which: BoolArray | IntArray) -> Data:
    arrays: dict[str, Any] = {name: value[which] for name, value in vars(data).items() if isinstance(value, np.ndarray)}
    return replace(data, **arrays)


def without_empty_rows(data: Data) -> Data:
    return data if data.counts is None or (kept := data.counts > 0).all() else taken(data, kept)


def noted(data: Data, *notes: str) -> Data:
    return replace(data, notes=(*data.notes, *notes))
