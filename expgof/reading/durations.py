"""From durations such as 01:23:45 to numbers."""

import numpy as np
import pyarrow as pa

from expgof.core.arrays import BoolArray
from expgof.reading.cells import DURATION
from expgof.reading.clock import NANOSECONDS, Ticks
from expgof.reading.column import Column
from expgof.reading.numbers import Numbers
from expgof.reading.shapes import Shapes

TICK = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}


def parse_durations(column: Column, named_unit: str | None) -> Numbers:
    """Parse a column that has no missing cells, into the unit that its header names or else one that suits."""
    if pa.types.is_duration(column.cells.type):
        return _express(Ticks(column.cells.cast(pa.int64()).to_numpy(), TICK[column.cells.type.unit]), named_unit)
    shapes = Shapes(column, DURATION.fullmatch)
    if (bad := shapes.unmatched).any():
        raise column.refuse(bad, "unreadable cell", "The column holds durations: write each as in 01:23:45.")
    seconds, nanoseconds = np.zeros((2, len(column)), np.int64)
    short, marked = np.zeros((2, len(column)), np.bool_)
    in_minutes = named_unit in ("minutes", "seconds") or "mm:ss" in column.name.lower().replace("hh:mm", "")
    in_minutes |= any(shape.word("fraction") and not shape.word("third") for shape in shapes)
    for shape in shapes:
        second, third = shape.number("second"), shape.number("third")
        bad[shape.places] = (second > 59) | (third > 59)
        short[shape.places] = two_fields = not shape.word("third") and not shape.word("days")
        marked[shape.places] = bool(shape.word("mark"))
        whole = (shape.number("first") * 60 + second) * (1 if two_fields and in_minutes else 60) + third
        sign = -1 if shape.word("sign") else 1
        seconds[shape.places] = sign * (whole + 86_400 * shape.number("days"))
        nanoseconds[shape.places] = sign * shape.nanoseconds()
    if bad.any():
        raise column.refuse(bad, "impossible duration", "Minutes and seconds run from 00 to 59: correct those rows.")
    if short.any() and not short.all():
        advice = "Beside durations of three fields, two could be hours or minutes first. Write them as in 01:23:45."
        raise column.refuse(short, "ambiguous duration", advice)
    notes: tuple[str, ...] = ()
    if short.any():
        notes = ("Read the durations as minutes:seconds.",)
        if not in_minutes:
            notes = ("Read the durations as hours:minutes. If they are minutes:seconds, only the unit is different.",)
        named_unit = named_unit or ("minutes" if in_minutes else "hours")
    return _express(Ticks.of(seconds, nanoseconds, notes), named_unit, marked if marked.any() else None)


def _express(ticks: Ticks, unit: str | None, marked: BoolArray | None = None) -> Numbers:
    if unit is None or unit not in NANOSECONDS:
        unit = ticks.unit(float(ticks.counts.mean()))
    notes = (*ticks.notes, f"The durations are given in {unit}.")
    return Numbers(ticks.express(ticks.counts, unit), marked, unit, ticks.step() / NANOSECONDS[unit], notes)
