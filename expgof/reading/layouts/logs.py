"""From event times to the gaps between them."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.data import Data, EventTimes
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.cells.dates import Dates
from expgof.reading.cells.durations import parse_durations
from expgof.reading.cells.quantities import column_kind
from expgof.reading.cells.ticks import DAY, NANOSECONDS, Ticks
from expgof.reading.choosing import clocks
from expgof.reading.column import Column
from expgof.reading.limits import check_values


def times_of_day(cells: Column, unit: str | None) -> tuple[Ticks, int] | None:
    """If the cells could be those: the time since the first midnight, and how many more they pass."""
    if column_kind(cells) != "duration" or not (read := parse_durations(cells, unit)).within_a_day:
        return None
    passed = clocks.midnights(read.ticks.counts * float(read.ticks.length))
    return Ticks(read.ticks.counts + passed * (DAY // read.ticks.length), read.ticks.length), int(passed.max())


def take_gaps(times: Dates | Ticks, about: Data) -> Data:
    """``about`` holds what is known of each row but its time. A count is that many events at once."""
    ticks, origin, clock = times if isinstance(times, Ticks) else times.ticks(), None, None
    if isinstance(times, Dates):
        origin, clock = times.timestamp(int(ticks.counts.argmin())), times.clock()
    known: dict[str, Any] = {name: getattr(about, name) for name in ("event", "groups", "ids", "rows")}
    known |= {"clock": clock, "values": ticks.counts}
    if about.counts is not None:
        check_values(about.counts.sum())
        if not about.counts.any():
            raise DataError.of("nothing_usable", column=about.roles["count"])
        known = {name: None if array is None else array.repeat(about.counts) for name, array in known.items()}
    counts, codes = (
        known["values"],
        [pd.factorize(known[name])[0] for name in ("ids", "groups") if known[name] is not None],
    )
    order = np.lexsort((counts, *codes)) if codes else np.argsort(counts, kind="stable")
    gaps, later = np.diff(counts[order]), order[1:]
    if codes:
        within = np.all([np.diff(code[order]) == 0 for code in codes], axis=0)
        gaps, later = gaps[within], later[within]
    unit = ticks.unit(float(gaps.mean() if len(gaps) else counts.max()))
    resolution = ticks.step() / NANOSECONDS[unit]
    known["values"] = ticks.express(counts, unit)
    note = Note(
        "gaps_taken", times=len(order), gaps=len(gaps), unit=unit, fleet=about.ids is not None, grouped=bool(codes)
    )
    by_gap: dict[str, Any] = {
        name: known[name][later] for name in ("event", "groups", "rows") if known[name] is not None
    }
    return replace(
        about,
        **by_gap,
        values=ticks.express(gaps, unit),
        unit=unit,
        resolution=resolution,
        notes=(*about.notes, *(times.notes if isinstance(times, Dates) else ()), note),
        log=EventTimes(**known, unit=unit, resolution=resolution, origin=origin),
        ids=None,
        counts=None,
    )
