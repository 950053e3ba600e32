"""Which rows of an event column mean that the event was seen."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, IntArray
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.answers import answer
from expgof.reading.column import Column
from expgof.reading.table import Table

EMPTY = "(empty)"
FILLED = "(filled)"
"""In place of a label: any cell that is not empty."""
NOT_ZERO = "(not 0)"
"""In place of a label: any code but 0."""
KINDS = {
    "left": "left l lc links gauche izquierda",
    "interval": "interval i ic int intervall intervalle intervalo",
    "right": "right r rc rechts droite derecha",
    "exact": "exact e none no not un exakt exacte exacta exacto",
}
"""The kinds of censoring, and the words for each."""
SIGNS = {"<": "left", "<=": "left", "≤": "left", "=": "exact", ">": "right", ">=": "right", "≥": "right"}
"""As laboratories write them, in a column beside the value. There, an empty cell is exact."""
_MOST_LABELS = 100


def key(label: object) -> str:
    """The form in which labels are compared, so that "1.0" is "1" and "Failed" is "failed"."""
    if (text := str(label)).isdigit() and text.isascii():
        return text
    text = words.fold(text)
    if re.fullmatch(r"-?[0-9]([.,][0-9]+)?e[+-][0-9]{1,2}", text):
        return f"{float(text.replace(',', '.')):.15g}"
    return re.sub(r"^(-?\d+)[.,]0*$", r"\1", text)


@dataclass(frozen=True)
class Flags:
    name: str
    labels: dict[str, str]
    """As they are written, by their keys."""
    places: IntArray
    """Each row's place among the labels, or -1 where it has none."""

    @classmethod
    def of(cls, column: Column) -> "Flags":
        """Where only one outcome is ever written down, an empty cell is the other."""
        texts, places = column.levels()
        if len(texts) > _MOST_LABELS:
            raise DataError.of("not_a_flag", "event", column=column.name, count=len(texts))
        absent = set(places[column.missing].tolist())
        labels: dict[str, str] = {}
        for place, text in enumerate(texts):
            if place not in absent:
                labels.setdefault(key(text), text)
        lone = len(labels) == 1 and not next(iter(labels)).isdigit()
        if "" in texts and (lone or (labels and labels.keys() <= SIGNS.keys() - {"="})):
            labels[""] = EMPTY
        order = {label: place for place, label in enumerate(labels)}
        return cls(column.name, labels, np.array([order.get(key(text), -1) for text in texts], np.int8).take(places))

    @classmethod
    def by_filling(cls, column: Column) -> "Flags":
        """For a column such as the cause or the date of failure, which the units still running leave empty."""
        return cls(column.name, {FILLED: FILLED, "": EMPTY}, column.missing.astype(np.int8))

    @classmethod
    def by_zero(cls, column: Column) -> "Flags":
        """For a column such as the code of a diagnosis or a fault, which is 0 for the units still running."""
        places = np.where(column.missing, -1, column.matches(r"^0+([.,]0*)?$"))
        return cls(column.name, {NOT_ZERO: NOT_ZERO, "0": "0"}, places.astype(np.int8))

    def with_empty(self) -> "Flags":
        """With the rows that have no label as one more outcome."""
        if "" in self.labels or (self.places >= 0).all():
            return self
        return Flags(self.name, self.labels | {"": EMPTY}, np.where(self.places < 0, len(self.labels), self.places))

    def among(self, events: set[str]) -> BoolArray:
        return np.array([label in events for label in self.labels] + [False]).take(self.places)

    def written(self, keys: set[str]) -> list[str]:
        return [self.labels[label] for label in sorted(keys)]

    def chosen(self, values: Sequence[object]) -> set[str]:
        """The labels that the user named."""
        found = set()
        for value in values:
            wanted = "" if value == EMPTY else key(value)
            same = next((pair for pair in ({"1", "true"}, {"0", "false"}) if wanted in pair), set())
            if not (match := {wanted} & set(self.labels) or same & set(self.labels)):
                labels = self.written(set(self.labels))
                raise DataError.of("no_such_label", "event_value", column=self.name, value=value, labels=labels)
            found |= match
        return found

    def tally(self, events: set[str], counts: IntArray | None) -> dict[str, int]:
        seen, known = (
            int(np.count_nonzero(rows) if counts is None else counts @ rows)
            for rows in (self.among(events), self.places >= 0)
        )
        return {"events": seen, "censored": known - seen}

    def readings(self, counts: IntArray | None) -> list[Note]:
        """The ways in which the labels might be meant, each with what it would give."""
        every = set(self.labels)
        causes = every - words.CENSORED - {"0", "open", ""}
        choices = [causes] if 1 < len(causes) < len(every) else []
        choices += [{label} for label in sorted(causes if causes and len(every) > 2 else every)][:6]
        return [
            answer("answer_event_value", {"event_value": labels}, labels=labels, **self.tally(events, counts))
            for events in choices
            for labels in [self.written(events)]
        ]


def event_levels(table: Table, column: str) -> list[str]:
    """The distinct labels of an event column, sorted."""
    flags = Flags.of(table.find(column, "event"))
    return flags.written(set(flags.labels))


def kinds_in(flags: Flags) -> dict[str, str] | None:
    """Each label's kind of censoring, if all are such as "Right" or "left-censored" and not all are exact or right."""
    known = {word: kind for kind, spellings in KINDS.items() for word in spellings.split()}
    known = dict.fromkeys(words.SEEN, "exact") | dict.fromkeys(words.CENSORED, "right") | known | SIGNS
    known |= {"": "exact"} if flags.labels.keys() & SIGNS else {}
    bare = {label: re.sub(r"(?<=.)[-_ .]?(cens\w*|zensiert)\.?$", "", label) for label in flags.labels}
    if not set(bare.values()) <= known.keys():
        return None
    kinds = {label: known[word] for label, word in bare.items()}
    return kinds if {"left", "interval"} & set(kinds.values()) else None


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


def read_both_ways(name: str, found: set[str]) -> bool:
    """Whether this is a 0/1 column named like "cens", in which packages take 1 in opposite senses."""
    return bool(words.NAMES_EITHER & set(words.split_words(name))) and all(label.isdigit() for label in found)


def leaves_no_doubt(name: str, found: set[str]) -> bool:
    """Whether the labels, or the name above them, say which is the event."""
    if found - {""} <= words.SEEN | words.CENSORED:
        return True
    parts = set(words.split_words(name))
    if not all(label.isdigit() for label in found):
        return bool(parts & (words.NAMES_EVENT | words.NAMES_CENSORING | words.NAMES_EITHER))
    return bool(parts & words.NAMES_EVENT) and found <= {"0", "1"}


def _names_censoring(name: str) -> bool:
    """Whether "yes" means that the event was not seen, as under "censored" or "not failed"."""
    parts = set(words.split_words(name))
    if parts & {"not", "non", "un", "nicht"} or words.split_words(name)[:1] == ["no"]:
        return bool(parts & words.NAMES_EVENT)
    return bool(parts & words.NAMES_CENSORING) and not parts & {"event", "failed", "dead"}
