"""From event times to the gaps between them."""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import IntArray
from expgof.core.data import Data, EventTimes
from expgof.core.display import plural
from expgof.reading.clock import NANOSECONDS, Ticks


def take_gaps(ticks: Ticks, about: Data, codes: IntArray | None) -> Data:
    """``about`` holds what is known of each time but its value, and ``codes`` numbers its groups."""
    order = np.argsort(ticks.counts, kind="stable") if codes is None else np.lexsort((ticks.counts, codes))
    gaps, later = np.diff(ticks.counts[order]), order[1:]
    if codes is not None:
        within = np.diff(codes[order]) == 0
        gaps, later = gaps[within], later[within]
    unit = ticks.unit(float(gaps.mean() if len(gaps) else ticks.counts.max()))
    resolution = ticks.step() / NANOSECONDS[unit]
    times = ticks.express(ticks.counts, unit)
    log = EventTimes(
        times, about.event, about.groups, about.ids, about.rows, unit, resolution, ticks.origin, ticks.clock
    )
    note = (
        f"Sorted {plural(len(order), 'timestamp')} and took the {plural(len(gaps), 'gap')} between them"
        f"{'' if codes is None else ' within each group'}, in {unit}."
    )
    return replace(
        about,
        unit=unit,
        resolution=resolution,
        values=ticks.express(gaps, unit),
        groups=None if about.groups is None else about.groups[later],
        rows=None if about.rows is None else about.rows[later],
        notes=(*about.notes, *ticks.notes, note),
        log=log,
        event=None if about.event is None else about.event[later],
        ids=None,
    )
