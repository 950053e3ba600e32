"""From event times to the gaps between them."""

from dataclasses import replace

import numpy as np

from expgof.core.arrays import IntArray
from expgof.core.data import Data, EventTimes
from expgof.core.display import plural
from expgof.core.errors import DataError
from expgof.reading.clock import NANOSECONDS, Ticks


def take_gaps(ticks: Ticks, about: Data, codes: IntArray | None) -> Data:
    """``about`` holds what is known of each time but its value, and ``codes`` numbers its groups."""
    order = np.argsort(ticks.counts, kind="stable") if codes is None else np.lexsort((ticks.counts, codes))
    gaps, later = np.diff(ticks.counts[order]), order[1:]
    if codes is not None:
        within = np.diff(codes[order]) == 0
        gaps, later = gaps[within], later[within]
    if not len(gaps):
        raise DataError("No two times belong together, so there are no gaps between events to test.")
    unit = ticks.unit(float(gaps.mean()))
    resolution = ticks.step() / NANOSECONDS[unit]
    log = EventTimes(ticks.express(ticks.counts, unit), None, about.groups, None, about.rows, unit, resolution)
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
    )
