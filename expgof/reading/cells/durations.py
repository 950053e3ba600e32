"""From durations such as 01:23:45 to numbers."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from expgof.core.arrays import BoolArray
from expgof.core.notes import Note
from expgof.reading.cells.kinds import DURATION
from expgof.reading.cells.numbers import Numbers
from expgof.reading.cells.patterns import Patterns
from expgof.reading.cells.ticks import NANOSECONDS, TICK, Ticks
from expgof.reading.column import Column


@dataclass(frozen=True)
class Durations:
    ticks: Ticks
    unit: str | None
    """The unit that the header or the cells imply."""
    marked: BoolArray | None = None
    notes: tuple[str, ...] = ()
    within_a_day: bool = False
    """Whether they could be times of day."""

    def numbers(self) -> Numbers:
        ticks = self.ticks
        unit = (
            self.unit if self.unit is not None and self.unit in NANOSECONDS else ticks.unit(float(ticks.counts.mean()))
        )
        notes = (*self.notes, Note("durations_unit", unit=unit))
        return Numbers(ticks.express(ticks.counts, unit), self.marked, unit, ticks.step() / NANOSECONDS[unit], notes)


def parse_durations(column: Column, named_unit: str | None) -> Durations:
    """Parse a column that has no missing cells."""
    if pa.types.is_duration(column.cells.type):
        return Durations(Ticks(column.cells.cast(pa.int64()).to_numpy(), TICK[column.cells.type.unit]), named_unit)
    patterns = Patterns(column, DURATION.fullmatch)
    if (bad := patterns.unmatched).any():
        raise column.refuse(bad, "cells_not_durations")
    seconds, nanoseconds = np.zeros((2, len(column)), np.int64)
    short, marked = np.zeros((2, len(column)), np.bool_)
    in_minutes = named_unit in ("minutes", "seconds") or "mm:ss" in column.name.lower().replace("hh:mm", "")
    in_minutes |= any(pattern.word("fraction") and not pattern.word("third") for pattern in patterns)
    for pattern in patterns:
        second, third = pattern.number("second"), pattern.number("third")
        bad[pattern.places] = (second > 59) | (third > 59)
        short[pattern.places] = two_fields = not pattern.word("third") and not pattern.word("days")
        marked[pattern.places] = bool(pattern.word("mark"))
        first = pattern.number("first")
        if half := pattern.word("half").lower():
            first = first % 12 + (12 if half == "p" else 0)
        whole = (first * 60 + second) * (1 if two_fields and in_minutes else 60) + third
        sign = -1 if pattern.word("sign") else 1
        seconds[pattern.places] = sign * (whole + 86_400 * pattern.number("days"))
        nanoseconds[pattern.places] = sign * pattern.nanoseconds()
    if bad.any():
        raise column.refuse(bad, "impossible_durations")
    if short.any() and not short.all():
        raise column.refuse(short, "ambiguous_durations")
    notes: tuple[str, ...] = ()
    if short.any():
        notes = (Note("two_field_durations", in_minutes=in_minutes),)
        named_unit = named_unit or ("minutes" if in_minutes else "hours")
    daily = seconds.min() >= 0 and seconds.max() <= 86_400 and not marked.any() and not (short.any() and in_minutes)
    return Durations(Ticks.of(seconds, nanoseconds), named_unit, marked if marked.any() else None, notes, bool(daily))
