"""Which rows of an event column mean that the event was seen."""

import re
from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, IntArray
from expgof.core.display import plural
from expgof.core.errors import DataError
from expgof.reading import words
from expgof.reading.column import Column
from expgof.reading.messages import quote, quote_all, spell
from expgof.reading.table import Table

EMPTY = "(empty)"
_MOST_LABELS = 100


@dataclass(frozen=True)
class Flags:
    seen: BoolArray
    meaning: str
    """Which label was taken as the event, and how to flip it."""


def key(label: object) -> str:
    """The form in which labels are compared, so that "1.0" is "1" and "Failed" is "failed"."""
    return re.sub(r"^(-?\d+)[.,]0*$", r"\1", words.fold(str(label)))


def event_levels(table: Table, column: str) -> list[str]:
    """The distinct labels of an event column, sorted."""
    labels, _ = label_rows(table.find(column, "event"))
    return sorted(labels.values(), key=key)


def label_rows(column: Column) -> tuple[dict[str, str], IntArray]:
    """The labels by their keys, and each row's place among them: -1 where it has none.

    Where only one outcome is ever written down, an empty cell is the other.
    """
    texts, places = column.levels()
    if len(texts) > _MOST_LABELS:
        raise DataError(
            f"Column {quote(column.name)} has {len(texts):,} different values, so it is not an event flag. "
            f"Name a column that says of each row whether it was censored, with {spell('event')}.",
            "event",
        )
    absent = set(places[column.missing].tolist())
    labels: dict[str, str] = {}
    for place, text in enumerate(texts):
        if place not in absent:
            labels.setdefault(key(text), text)
    if len(labels) == 1 and "" in texts and not next(iter(labels)).isdigit():
        labels[""] = EMPTY
    order = {label: place for place, label in enumerate(labels)}
    return labels, np.array([order.get(key(text), -1) for text in texts], np.int8).take(places)


def read_flags(name: str, labels: dict[str, str], places: IntArray, event_value: object) -> Flags:
    if event_value is None:
        seen = default_events(name, set(labels))
        if seen is None:
            raise DataError(
                f"Column {quote(name)} holds {quote_all(sorted(labels.values()))}, and it is not clear which means "
                f"that the event was seen. Name it with {spell('event_value')}.",
                "event_value",
            )
    else:
        seen = {_chosen(name, labels, event_value)}
    events = [label for found, label in labels.items() if found in seen]
    others = [label for found, label in labels.items() if found not in seen]
    taken = [f"{quote_all(some)} as {what}" for some, what in ((events, "the event"), (others, "censored")) if some]
    flip = spell("event_value", others[0]) if len(others) == 1 else spell("event_value")
    meaning = f"in column {quote(name)}, took {' and '.join(taken)}. To flip that, set {flip}."
    return Flags(np.array([found in seen for found in labels], np.bool_).take(places), meaning)


def read_marks(marked: BoolArray, event_value: object) -> Flags:
    if event_value is None:
        flip = spell("event_value", "+")
        return Flags(~marked, f'took values marked "+" as censored and the rest as events. To flip that, set {flip}.')
    if event_value != "+":
        raise no_event_column()
    return Flags(marked, f'took values marked "+" as events. To flip that, leave out {spell("event_value")}.')


def no_event_column() -> DataError:
    return DataError(f"{spell('event_value')} needs the column that holds it: set {spell('event')}.", "event")


def censoring_note(flags: Flags, counts: IntArray | None) -> str:
    events = int(np.count_nonzero(flags.seen) if counts is None else counts[flags.seen].sum())
    units = len(flags.seen) if counts is None else int(counts.sum())
    return f"{plural(events, 'event')}, {units - events:,} censored: {flags.meaning}"


def default_events(name: str, found: set[str]) -> set[str] | None:
    """The labels that by convention mean the event, or None if there is no convention."""
    written = found - {""}
    if written <= words.SEEN | words.CENSORED and (written != {"f"} or not _names_censoring(name)):
        return (written & words.SEEN) or (found - written)
    if found == {"1", "2"}:
        yes = {"2"}  # as in R's survival package
    elif written <= words.YES | words.NO:
        yes = (written & words.YES) or (found - written)
    else:
        return None
    if _names_censoring(name):
        return None if found == {"1", "2"} else found - yes
    if words.NAMES_EITHER & set(words.split_words(name)) and not all(label.isdigit() for label in found):
        return found - yes
    return yes


def _names_censoring(name: str) -> bool:
    parts = set(words.split_words(name))
    return bool(parts & words.NAMES_CENSORING) and not parts & {"not", "non", "un", "event", "failed", "dead"}


def _chosen(name: str, labels: dict[str, str], event_value: object) -> str:
    wanted = "" if event_value == EMPTY else key(event_value)
    if wanted in labels:
        return wanted
    for same in ({"1", "true"}, {"0", "false"}):
        if wanted in same and (found := same & set(labels)):
            return found.pop()
    raise DataError(
        f"Column {quote(name)} never holds {quote(str(event_value))}. Choose from "
        f"{quote_all(sorted(labels.values()))} with {spell('event_value')}.",
        "event_value",
    )
