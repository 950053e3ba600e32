"""From event times to the gaps between them."""

from dataclasses import replace

import numpy as np

from expgof.arrays import IntArray
from expgof.data import Data
from expgof.errors import DataError, plural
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
    log = replace(about, values=ticks.express(ticks.counts, unit), unit=unit, resolution=resolution, notes=())
    note = (
        f"Sorted {plural(len(order), 'timestamp')} and took the {plural(len(gaps), 'gap')} between them"
        f"{'' if codes is None else ' within each group'}, in {unit}."
    )
    return replace(
        log,
        values=ticks.express(gaps, unit),
        groups=None if about.groups is None else about.groups[later],
        rows=None if about.rows is None else about.rows[later],
        notes=(*about.notes, *ticks.notes, note),
        log=log,
    )
