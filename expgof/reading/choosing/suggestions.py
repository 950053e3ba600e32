"""What each column is likely to be: lifetimes, an event flag, a count, a group or none of these."""

import re
from dataclasses import dataclass, field

import numpy as np

from expgof.reading import words
from expgof.reading.cells.flags import default_events, key
from expgof.reading.cells.kinds import is_interval, kind_of
from expgof.reading.cells.quantities import column_kind, some_cells
from expgof.reading.choosing.split_dates import split_timestamps
from expgof.reading.column import Column
from expgof.reading.formats.delimiter import is_counter
from expgof.reading.table import Table

ALL_COLUMNS = "all"
"""Stands for every cell of a table of numbers that has no header."""
_SAYS_CENSORED = {word for word in words.CENSORED if len(word) > 3} - {"active", "lost", "working", "operating"}
_SAMPLE_CELLS = 100_000
_WHOLE = re.compile(r"[0-9]+|[1-9][0-9]{0,2}([, '][0-9]{3})+")


@dataclass(frozen=True)
class Suggestions:
    """Column names, the likeliest first."""

    values: list[str] = field(default_factory=list)
    events: list[str] = field(default_factory=list)
    counts: list[str] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    machines: list[str] = field(default_factory=list)
    classes: list[str] = field(default_factory=list)
    """The columns that label the rows of a frequency table."""
    whole: list[str] = field(default_factory=list)
    """The columns of whole numbers, other than identifiers."""
    identifiers: set[str] = field(default_factory=set)
    parts: dict[str, list[str]] = field(default_factory=dict)
    """The other columns of each split timestamp."""


def suggest(table: Table) -> Suggestions:
    """The columns that could serve as lifetimes, event flags, counts, groups and machines."""
    split = {name: [part.name for part in parts.values()][1:] for name, parts in split_timestamps(table).items()}
    found = Suggestions(parts=split)
    later_parts = {name for names in split.values() for name in names}
    ranks: dict[str, tuple[bool, bool]] = {}
    size = max(20, min(300, _SAMPLE_CELLS // len(table.cells)))
    for column in table.cells:
        name, cells = column.name, some_cells(column, size)
        if not cells or name in later_parts:
            continue
        kind, labels = "stamp" if name in split else column_kind(column, cells), set(map(key, set(cells)))
        timed = table.has_header and words.names_lifetime(name)
        whole = kind != "stamp" and all(_WHOLE.fullmatch(label) for label in labels)
        if len(table.cells) == 1:
            return Suggestions(values=[] if kind == "text" else [name])
        if kind == "stamp":
            found.values.append(name)
            ranks[name] = (not timed, True)
            continue
        if 2 * sum(map(is_interval, cells)) >= len(cells):
            found.classes.append(name)
        if _is_event(name, labels, whole, timed):
            found.events.append(name)
        elif _is_identifier(column, cells, whole, timed) and kind in ("number", "text"):
            found.identifiers.add(name)
        elif (whole and _names_count(name, timed)) or (not timed and is_plain_count(name) and _mostly_whole(cells)):
            found.counts.append(name)
        elif (kind != "text" and (len(labels) > 1 or timed)) or (timed and _has_some_values(cells)):
            found.values.append(name)
            ranks[name] = (not timed, False)
        if whole and not timed and not is_counter(cells):
            found.whole.append(name)
        if name not in found.events and not timed and (kind == "text" or whole) and _is_machine(column):
            found.machines.append(name)
        few = 1 < len(labels) <= min(50, len(cells) / 2) and name not in found.counts
        if few and (kind == "text" or (whole and not timed and len(labels) <= 12)):
            found.groups.append(name)
    found.values[:] = sorted(
        [name for name in found.values if name not in found.machines or len(found.values) == 1], key=ranks.__getitem__
    )
    found.events.sort(key=lambda name: not words.EVENT & set(words.split_words(name)))
    found.groups.sort(key=set(found.events).__contains__)
    if not table.has_header and len(found.values) == len(table.cells) > 1 and not any(r[1] for r in ranks.values()):
        found.values.append(ALL_COLUMNS)
    return found


def is_plain_count(name: str) -> bool:
    """Whether the name can only mean how many units a row stands for."""
    parts = set(words.split_words(name))
    return bool(parts & words.PLAIN_COUNT or {"in", "state"} <= parts) and parts <= words.PLAIN_COUNT | words.OF_UNITS


def _mostly_whole(cells: list[str]) -> bool:
    """A count with a few bad cells must be refused, not passed over."""
    return 2 * sum(bool(re.fullmatch(r"[0-9]+|[1-9][0-9]{0,2}([., '][0-9]{3})+", key(cell))) for cell in cells) > len(
        cells
    )


def _is_machine(column: Column) -> bool:
    """Named like a machine, with names that come more than once."""
    parts = set(words.split_words(column.name))
    if not parts & words.MACHINE or parts - words.MACHINE - words.IDENTIFIER - {"name", "number"}:
        return False
    first = column.take(slice(0, 100_000))
    names = first.text.unique()
    return 1 < len(names) <= 0.8 * len(first) and not all(words.fold(name.as_py()) in words.UNITS for name in names)


def _has_some_values(cells: list[str]) -> bool:
    """A badly damaged column of lifetimes must be refused, not passed over for its neighbour."""
    return len(set(cells)) > 2 and 2 * sum(bool(re.search(r"\d", cell)) for cell in cells) >= len(cells)


def _is_event(name: str, labels: set[str], whole: bool, timed: bool) -> bool:
    named = bool((words.EVENT | words.NAMES_EITHER | words.NAMES_CENSORING) & set(words.split_words(name)))
    # A flag may be named after its times, as in "survival status".
    named &= not timed or (len(labels) == 2 and words.unit_in_name(name) is None)
    if whole:
        if named:
            return len(labels) <= 4 and all(len(label) == 1 for label in labels) and not is_plain_count(name)
        return not timed and not _names_count(name, timed) and (labels <= {"0", "1"} or labels == {"1", "2"})
    if any(kind_of(label) != "text" for label in labels):
        return named and labels <= {"-1", "0", "1"}
    known = default_events("", labels) is not None
    return (
        (known and (len(labels) > 1 or named or labels <= words.CENSORED - {"s", "ok"}))
        or (named and bool(labels & (words.SEEN | words.CENSORED) or len(labels) == 2))
        or (len(labels) <= 12 and bool(labels & _SAYS_CENSORED))
    )


def _names_count(name: str, timed: bool) -> bool:
    return not timed and (bool(words.COUNT & set(words.split_words(name))) or name.startswith("# of"))


def _is_identifier(column: Column, cells: list[str], whole: bool, timed: bool) -> bool:
    parts = words.split_words(column.name)
    distinct = len(set(cells)) == len(cells)
    if parts[-1:] == ["id"] or column.name in ("#", "№"):
        return True
    if timed or parts in (["lower"], ["upper"]):
        return False
    if "of" not in parts and words.IDENTIFIER & set(parts):
        return whole or not any(re.search(r"\d[.,]\d", cell) for cell in cells)
    if not whole:
        return False
    if distinct and parts and set(parts) <= words.SUBJECT and parts != ["number"]:
        return True
    if sum(cell.startswith("0") and len(cell) > 1 for cell in cells) > len(cells) / 2:
        return True
    if 2 * len(set(cells)) < len(cells):
        return False
    first = column.take(slice(0, 1000))
    return _counts_rows([key(cell) for cell in first.take(~first.missing).strings()])


def _counts_rows(cells: list[str]) -> bool:
    """A counter may have lost a few rows, been sorted with the data, or run backwards."""
    if is_counter(cells):
        return True
    if len(cells) < 5 or not all(re.fullmatch(r"[0-9]{1,15}", cell) for cell in cells):
        return False
    steps = np.diff(np.sort([int(cell) for cell in cells]))
    return bool(steps.min() == 1 and np.mean(steps == 1) >= 0.8 and steps.sum() < 1.25 * len(steps))
