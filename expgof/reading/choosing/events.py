"""Which column tells failures from units still running, and which of its labels is the failure."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from expgof.core.arrays import BoolArray, IntArray
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.answers import answer
from expgof.reading.cells.flags import EMPTY, FILLED, NOT_ZERO, Flags, default_events, leaves_no_doubt, read_both_ways
from expgof.reading.choosing.names import BY_NAME, name_affinity, place_affinity
from expgof.reading.choosing.options import OFF, Options, listed
from expgof.reading.column import Column
from expgof.reading.table import Table

_NO_FLAG = {"event": OFF}


@dataclass(frozen=True)
class Candidate:
    """A column that looks like an event flag, and was not named as one."""

    column: Column
    flags: Flags

    @property
    def labels(self) -> set[str]:
        return set(self.flags.labels)

    @property
    def is_named(self) -> bool:
        return bool(
            (words.EVENT | words.NAMES_EITHER | words.NAMES_CENSORING) & set(words.split_words(self.column.name))
        )

    @property
    def is_plain(self) -> bool:
        name, labels = self.column.name, self.labels
        known = default_events(name, labels) is not None and leaves_no_doubt(name, labels)
        return known and not read_both_ways(name, labels) and (self.is_named or self.has_words or labels == {"f", "s"})

    @property
    def has_words(self) -> bool:
        """Whether a label speaks of failing or of running on."""
        return any(len(label) > 2 for label in self.labels & (words.CENSORED | words.SEEN))

    @property
    def is_likely(self) -> bool:
        """Whether a verdict that ignored it could not be trusted."""
        known = self.is_named and default_events(self.column.name, self.labels) is not None
        return self.is_plain or (len(self.labels) > 1 and (known or self.has_words))

    def only_repeats(self, running: BoolArray) -> bool:
        """Whether its labels say no more than which rows have no end, as "open" and "closed" do."""
        return bool(running.any()) and not np.isin(self.flags.places[running], self.flags.places[~running]).any()


def flags_of(column: Column, options: Options) -> Flags:
    chosen = listed(options.event_value)
    if EMPTY in chosen:
        return Flags.of(column).with_empty()
    return (Flags.by_filling if chosen == [FILLED] else Flags.by_zero if chosen == [NOT_ZERO] else Flags.of)(column)


def find_flag(
    columns: list[Column], time: Column, table: Table, options: Options, running: BoolArray | None, lone_log: bool
) -> tuple[Column | None, list[Note]]:
    """The flag that is plain enough to be used unasked. ``running`` marks the rows that have no end."""
    found = [Candidate(column, flags) for column in columns[:20] if (flags := _flags_if_few(column))]
    found = [one for one in found if one.is_plain or running is None or not one.only_repeats(running)]
    likely = [one for one in found if one.is_plain] or [one for one in found if one.is_likely]
    if options.event_value is not None:
        return (likely or found)[0].column if len(likely or found) == 1 else None, []
    if lone_log:  # such a flag more likely says which rows are events at all
        names = [one.column.name for one in likely if len(one.labels) > 1]
        return None, [Note.warning("log_flag_unused", "where", column=name) for name in names[:1]]
    if len(likely) <= 1:
        return likely[0].column if likely else None, []
    if len(own := [one for one in likely if name_affinity(one.column.name, time.name) >= BY_NAME]) == 1:
        return own[0].column, []
    place = table.columns.index
    names = sorted(
        (one.column.name for one in likely),
        key=lambda name: -name_affinity(name, time.name) - place_affinity(place(name), place(time.name)),
    )
    answers = [answer("answer_flag", {"event": name}, name=name) for name in names[:6]]
    raise DataError.of("which_flag", "event", answers=[*answers, answer("answer_no_flag", _NO_FLAG)])


def _flags_if_few(column: Column) -> Flags | None:
    try:
        return Flags.of(column)
    except DataError:
        return None


def read_flags(flags: Flags, options: Options, counts: IntArray | None) -> tuple[BoolArray, Note]:
    """Which rows are events, with a note that shows the tally and the way to flip it."""
    labels, unasked = set(flags.labels), options.event is None
    chosen = listed(options.event_value)
    events = flags.chosen(chosen) if chosen else default_events(flags.name, labels)
    either = not chosen and read_both_ways(flags.name, labels)
    if events is None or (either and unasked):
        answers = [*flags.readings(counts), *[answer("answer_no_flag", _NO_FLAG)] * unasked]
        written = flags.written(labels)
        raise DataError.of(
            "which_label", "event_value", column=flags.name, labels=written, either=either, answers=answers
        )
    rest = flags.written(labels - events)
    flipped = []
    if rest and not labels & {FILLED, NOT_ZERO}:
        flipped = [
            answer("answer_event_value", {"event_value": rest}, labels=rest, **flags.tally(labels - events, counts))
        ]
    facts: dict[str, Any] = {
        "column": flags.name,
        "seen": flags.written(events),
        "rest": rest,
        "answers": flipped,
    }
    doubted = either or (unasked and not chosen and not leaves_no_doubt(flags.name, labels))
    facts |= {"unasked": unasked, **flags.tally(events, counts)}
    note = (
        Note.warning("flag_polarity", "event_value", **facts) if doubted else Note("flags_read", "event_value", **facts)
    )
    return flags.among(events), note


def read_marks(marked: BoolArray, options: Options, counts: IntArray | None) -> tuple[BoolArray, Note]:
    if (chosen := listed(options.event_value)) not in ([], ["+"]):
        raise DataError.of("event_value_alone", "event")
    seen, weights = marked if chosen else ~marked, np.ones(len(marked), np.int64) if counts is None else counts
    tally = {"events": int(weights[seen].sum()), "censored": int(weights[~seen].sum())}
    return seen, Note("marks_read", "event_value", flipped=bool(chosen), **tally)
