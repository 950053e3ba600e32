"""What each column is likely to be: lifetimes, an event flag, a count, a group or none of these."""

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from expgof.reading import words
from expgof.reading.cells import Kind, kind_of, suffix_of
from expgof.reading.column import Column
from expgof.reading.daytime import time_of_day
from expgof.reading.dialect import is_counter
from expgof.reading.events import default_events, key
from expgof.reading.stamps import DIGITS_ONLY
from expgof.reading.table import Table

ALL_COLUMNS = "all"
"""Stands for every cell of a table of numbers that has no header."""
_SAMPLE_CELLS = 100_000


@dataclass(frozen=True)
class Suggestions:
    """Column names, the likeliest first."""

    values: list[str] = field(default_factory=list)
    events: list[str] = field(default_factory=list)
    counts: list[str] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)


def suggest(table: Table) -> Suggestions:
    """The columns that could serve as lifetimes, event flags, counts and groups."""
    found = Suggestions()
    ranks: dict[str, tuple[bool, bool]] = {}
    size = max(20, min(300, _SAMPLE_CELLS // len(table.cells)))
    for column in table.cells:
        name, cells = column.name, _sample(column, size)
        if not cells:
            continue
        kind, labels = _kind(column, cells), {key(cell) for cell in cells}
        timed = table.has_header and words.names_lifetime(name)
        whole = all(re.fullmatch(r"[0-9]+", label) for label in labels)
        if len(table.cells) == 1:
            return Suggestions(values=[] if kind == "text" else [name])
        if _is_event(name, labels, whole, timed):
            found.events.append(name)
        elif _is_identifier(column, cells, whole, timed) and kind in ("number", "text"):
            pass
        elif whole and _names_count(name, timed):
            found.counts.append(name)
            continue
        elif (kind != "text" and (len(labels) > 1 or timed)) or (timed and _has_some_values(cells)):
            found.values.append(name)
            ranks[name] = (not timed, kind == "stamp")
        few = 1 < len(labels) <= min(50, len(cells) / 2)
        if few and (kind == "text" or (whole and not timed and len(labels) <= 12)):
            found.groups.append(name)
    for name in [name for name, (_, is_stamp) in ranks.items() if is_stamp][:20]:
        if (times := time_of_day(table, table.find(name))) is not None and times.name in found.values:
            found.values.remove(times.name)
    found.values.sort(key=ranks.__getitem__)
    found.events.sort(key=lambda name: not words.EVENT & set(words.split_words(name)))
    found.groups.sort(key=set(found.events).__contains__)
    if not table.has_header and len(found.values) == len(table.cells) > 1 and not any(r[1] for r in ranks.values()):
        found.values.append(ALL_COLUMNS)
    return found


def column_kind(column: Column) -> Kind:
    cells = _sample(column, 300)
    return _kind(column, cells) if cells else "missing"


def _sample(column: Column, size: int) -> list[str]:
    part = column.sample(size)
    if 2 * part.missing.sum() > len(part):
        part = column.take(~column.missing).sample(size)
    part = part.take(~part.missing)
    if pa.types.is_temporal(part.cells.type):
        return [str(count) + ":" for count in part.cells.cast(pa.int64()).to_pylist()]
    return part.strings()


def _kind(column: Column, cells: list[str]) -> Kind:
    if pa.types.is_temporal(column.cells.type):
        return "stamp" if pa.types.is_timestamp(column.cells.type) else "duration"
    if sum(bool(DIGITS_ONLY.fullmatch(cell)) for cell in cells) > 0.9 * len(cells):
        return "stamp"
    kinds = [kind_of(cell) for cell in cells]
    counts = Counter(kind for kind in kinds if kind != "text")
    if 2 * counts.total() < len(cells):
        return "text"
    kind = counts.most_common(1)[0][0]
    if kind == "number":
        # Labels such as 12A and 7B end in letters too, but not in units.
        odd = [suffix for cell in cells if (suffix := suffix_of(cell)) and suffix not in words.UNITS]
        if 2 * len(odd) > len(cells) and len(set(odd)) > 1 and all(suffix.isupper() for suffix in odd):
            return "text"
    return kind


def _has_some_values(cells: list[str]) -> bool:
    """A badly damaged column of lifetimes must be refused, not passed over for its neighbour."""
    return len(set(cells)) > 2 and 2 * sum(bool(re.search(r"\d", cell)) for cell in cells) >= len(cells)


def _is_event(name: str, labels: set[str], whole: bool, timed: bool) -> bool:
    named = bool(words.EVENT & set(words.split_words(name))) and not timed
    if whole:
        if named:
            return len(labels) <= 4 and all(len(label) == 1 for label in labels)
        return not timed and not _names_count(name, timed) and (labels <= {"0", "1"} or labels == {"1", "2"})
    if any(kind_of(label) != "text" for label in labels):
        return named and labels <= {"-1", "0", "1"}
    known = default_events("", labels) is not None
    return (known and (len(labels) > 1 or named or labels <= words.CENSORED - {"s", "ok"})) or (
        named and bool(labels & (words.SEEN | words.CENSORED) or len(labels) == 2)
    )


def _names_count(name: str, timed: bool) -> bool:
    return not timed and (bool(words.COUNT & set(words.split_words(name))) or name.startswith("# of"))


def _is_identifier(column: Column, cells: list[str], whole: bool, timed: bool) -> bool:
    parts = words.split_words(column.name)
    distinct = len(set(cells)) == len(cells)
    if parts[-1:] == ["id"] or column.name in ("#", "№"):
        return True
    if timed:
        return False
    if "of" not in parts and words.IDENTIFIER & set(parts):
        return whole or not any(re.search(r"\d[.,]\d", cell) for cell in cells)
    if not whole:
        return False
    if distinct and parts and set(parts) <= words.SUBJECT and parts != ["number"]:
        return True
    if sum(cell.startswith("0") and len(cell) > 1 for cell in cells) > len(cells) / 2:
        return True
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
