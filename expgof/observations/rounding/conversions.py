"""A step seen through a second rounding: whole months given in days, or whole days as years to three decimals.

The values then lie near the multiples of a step s that is coarser than the step w which they were written to. Nothing
here knows of any unit. The method is ours.

1. Such values have a period s, so the candidates are the peaks of their periodogram.
2. A candidate stands if every value lies near one of its multiples: within the written step, or within the little by
   which a calendar's months differ.
3. It is believed if a smooth density would hardly ever leave the room between its multiples so empty.

A step that is finer than w, or barely coarser, leaves no room empty. ``expgof.inference.gof.uneven_steps`` warns of it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.observations.rounding.steps import BLUR

_LEAST_RATIO = 1.15
"""Of s to w. Below it, a value can no longer be told from those of the next multiple."""
_SLACK = 1.15
"""In written steps: how widely the values may scatter about the multiples. It is 1, and the error of the fitted s."""
_EVIDENCE = 16
"""Minus the log of the chance in step 3. It allows for the thousands of steps that the search could have found. Set by
judgement; the study ``data_constants`` measures it."""
_MOST_COUNTED = 25
"""Values at one multiple that count as evidence, so that no two peaks of a real density can supply it all."""
_LEAST_POINTS = 4
"""Multiples with values. Fewer may be the peaks of a mixture."""
_FITTED_FROM = 8
"""Steps. Values nearer to zero than this fix s less well than the periodogram does."""
_SEARCHED, _FINEST, _PADDING, _PEAKS = 150, 64, 8, 6
"""The periodogram is of so many of the smallest distinct values, where they are densest, with at most so many bins for
each. It is drawn so many times more finely than its peaks are wide, and so many of them are tried. These bound the
time; a step that they miss is too fine to matter."""


class Multiples(NamedTuple):
    """The values lie near offset + k × step."""

    step: float
    offset: float
    blur: float
    """In steps: the farthest that a value lies from its multiple."""


def _candidates(values: FloatArray, written: float) -> list[float]:
    """The coarsest first. On a grid of w, the frequencies f and 1/w − f cannot be told apart, so both are given."""
    span = values[-1] - values[0]
    width = max(written, span / (_FINEST * len(values)))
    bins = np.bincount(np.rint((values - values[0]) / width).astype(int)).astype(float)
    size = 1 << (_PADDING * len(bins)).bit_length()
    power = np.abs(np.fft.rfft(bins - bins.mean(), size))
    peaks = np.flatnonzero((power > np.r_[np.inf, power[:-1]]) & (power >= np.r_[power[1:], 0]))
    peaks = peaks[(peaks * len(bins) > 2 * size) & (power[peaks] > 0.6 * power.max())]
    cycles = peaks[:_PEAKS] / size
    steps = width / np.r_[cycles, 1 - cycles[::-1] if width == written else []]
    return [float(step) for step in steps if step > _LEAST_RATIO * written]


def _fitted(values: FloatArray, step: float, shift: float) -> float:
    """By least squares through zero, on ever larger values: a rough step would miscount the steps in a large one."""
    reach = 4 * max(values[0], step)
    while True:
        near = values[: np.searchsorted(values, reach, side="right")]
        multiples = np.rint(near / step - shift) + shift
        if near[-1] > _FITTED_FROM * step or (len(near) == len(values) and multiples.any()):
            step = float(near @ multiples / (multiples @ multiples))
        if len(near) == len(values):
            return step
        reach *= 2


def _tried(values: FloatArray, rough: float) -> Iterator[tuple[float, float]]:
    """Steps near this one, each with a shift of 0, or of ½ for the midpoints of classes. Far from zero, the periodogram
    leaves it open which multiple a value is."""
    middle = float(values[len(values) // 2])
    for shift in (0, 0.5):
        if values[0] < _FITTED_FROM * rough:
            yield rough, shift
        else:
            yield from ((middle / (round(middle / rough) + shift + move), shift) for move in (0, -1, 1, -2, 2))


def _near_multiples(values: FloatArray, rough: float, shift: float, written: float) -> tuple[Multiples, float] | None:
    """If the values lie near them; and the width of the band that they fill about each."""
    step = _fitted(values, rough, shift)
    multiples = np.rint(values / step - shift)
    errors = values / step - shift - multiples
    scatter, shared = float(np.ptp(np.r_[0, errors])), bool((np.diff(multiples) == 0).any())
    # Writing alone gives each multiple one value.
    if scatter > 2 * BLUR and (shared or scatter * step > _SLACK * written):
        return None
    band = scatter * step + written if shared else max(scatter * step, written)
    return Multiples(step, shift * step, float(np.abs(errors).max())), max(band, 1e-6 * step)


def _evidence(values: FloatArray, counts: FloatArray, found: Multiples, band: float) -> float:
    """Under a smooth density a value lands in a band with chance band/s, and the room between two neighbouring
    multiples would hold as many for its width as the emptier of them. Multiples that lack a neighbour do not count:
    values that are heaped on tens lie on the multiples of 2.5 as well."""
    multiples = np.rint((values - found.offset) / found.step)
    starts = np.flatnonzero(np.diff(multiples, prepend=-np.inf))
    neighbours = np.diff(multiples[starts]) == 1
    if neighbours.sum() < _LEAST_POINTS - 1:
        return 0
    held = np.add.reduceat(counts, starts).clip(max=_MOST_COUNTED)
    room = np.diff(values[starts]).clip(max=found.step)
    return float((neighbours * np.minimum(held[1:], held[:-1])) @ np.log(np.maximum(room / band, 1)))


def find_converted(ordered: FloatArray, written: float | None) -> Multiples | None:
    """The coarser step behind sorted values that were written to this one, if to any."""
    opens = np.r_[True, ordered[1:] != ordered[:-1]]
    if not _LEAST_POINTS <= np.count_nonzero(opens) < len(ordered):  # a step that matters makes ties
        return None
    unit = float(ordered[-1])  # against overflow
    values, counts = ordered[opens] / unit, floats(np.diff(np.flatnonzero(opens), append=len(ordered)))
    smallest, written = values[:_SEARCHED], (written or 0) / unit
    for candidate in _candidates(smallest, written):
        for rough, shift in _tried(smallest, candidate):
            near = _near_multiples(smallest, rough, shift, written)  # which rules most out, and saves a pass over all
            near = near and _near_multiples(values, near[0].step, shift, written)
            if near and _evidence(values, counts, *near) > _EVIDENCE:
                return Multiples(near[0].step * unit, near[0].offset * unit, near[0].blur)
    return None
