"""How the units were observed, as far as the data show it, so that simulated lives can be observed in that way."""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.observations.lifetimes import Observations


@dataclass(frozen=True, eq=False)
class Classes:
    """The intervals that failures were recorded in. A span with no failure is cut like the class before it."""

    edges: FloatArray
    widths: FloatArray

    @classmethod
    def of(cls, rows: Observations) -> "Classes | None":
        """None unless every failure lies in one of a set of classes that all units share."""
        lower, upper, entry = (column[rows.failed] for column in (rows.lower, rows.upper, rows.entry))
        lows, highs, place = rows.failure_classes()
        slack = 1e-6 * (highs - lows)
        shared = (lower <= np.maximum(lows[place], entry) + slack[place]).all()
        if not shared or (lower == upper).any() or (lows[1:] < highs[:-1] - slack[1:]).any():
            return None
        inspections = rows.lower[~rows.failed] if rows.rounding is None else floats([])
        inside = np.searchsorted(lows + slack, inspections) > np.searchsorted(highs - slack, inspections)
        edges = np.unique(np.r_[0, lows, highs, np.compress(~inside, inspections)])
        edges = edges[np.diff(edges, prepend=-np.inf) > slack.min()]
        usual = (highs - lows)[(np.searchsorted(lows - slack, edges, side="right") - 1).clip(0)]
        lengths = np.diff(edges, append=edges[-1] + usual[-1])
        return cls(edges, lengths / np.rint(lengths / usual).clip(1))

    def holding(self, ages: FloatArray) -> tuple[FloatArray, FloatArray]:
        place = np.searchsorted(self.edges, ages, side="right") - 1
        start, width = self.edges[place], self.widths[place]
        steps = np.floor((ages - start) / width)
        return start + width * steps, start + width * (steps + 1)


@dataclass(frozen=True, eq=False)
class FollowUp:
    """How long each unit would have been followed. A censored unit's time is known. A failed unit's is drawn from the
    Kaplan–Meier estimate of those times, given that it outlasts the life (Davison and Hinkley 1997, section 3.5)."""

    lengths: FloatArray
    reached: FloatArray
    low: FloatArray
    span: FloatArray
    """Each unit's length is the quantile at a level between ``low`` and ``low + span``."""

    @classmethod
    def of(cls, rows: Observations) -> "FollowUp":
        """One row a unit."""
        followed = np.where(rows.failed, (rows.lower + rows.upper) / 2, rows.lower) - rows.entry
        order = np.lexsort((~rows.failed, followed))
        censored = ~rows.failed[order]
        after = 1 - np.cumprod(1 - censored / np.arange(len(order), 0, -1))
        low = np.empty(len(order))
        low[order] = np.where(censored, (np.r_[0, after[:-1]] + after) / 2, after)
        lengths, first = np.unique(followed[order][censored][::-1], return_index=True)
        return cls(np.r_[lengths, np.inf], floats(after[censored][::-1][first]), low, (1 - low) * rows.failed)

    def draw(self, rng: np.random.Generator, units: IntArray) -> FloatArray:
        levels = self.low[units] + self.span[units] * rng.random(units.shape)
        return self.lengths[np.searchsorted(self.reached, levels, side="right")]
