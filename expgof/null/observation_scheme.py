"""How the units were observed, as far as the data show it, so that simulated lives can be observed in the same way."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, floats
from expgof.observations.lifetimes import Observations

_SAME_EDGE = 1e-6
"""In widths of a class. Ends that lie closer than this differ by arithmetic alone."""


class _Search:
    """How many of some sorted values are at most each of many keys: ``np.searchsorted``, but several times as quick on
    keys in no order. A table on an even grid answers most of them (a guide table). Nothing is negative."""

    _SLOTS = 32
    """For each value. One key in about so many shares its slot with a value, and needs the search after all."""

    def __init__(self, values: FloatArray) -> None:
        self._values, self._last = values, min(self._SLOTS * len(values), 2**16)
        self._step = (float(values[-1]) or 1.0) / self._last
        starts = np.arange(self._last + 1) * self._step
        # A little wider than each slot, since a key's division may round it into the next.
        before, after = np.searchsorted(values, [starts * (1 - 1e-9), (starts + self._step) * (1 + 1e-9)])
        self._table = np.where(before == after, before, -1)

    def __call__(self, keys: FloatArray) -> IntArray:
        found = self._table[np.fmin(keys / self._step, self._last).astype(np.intp)]
        unsure = found < 0
        found[unsure] = np.searchsorted(self._values, keys[unsure], side="right")
        return np.asarray(found)


def _inspections_between(lives: Observations, lows: FloatArray, highs: FloatArray) -> FloatArray:
    """The ages at which units were last seen running, unless within one of these classes. In rounded data there were no
    inspections, so such an age is no edge."""
    if lives.rounding is not None:
        return floats([])
    ages = lives.lower[~lives.failed]
    within = np.searchsorted(lows, ages) > np.searchsorted(highs, ages)
    return ages[~within]


@dataclass(frozen=True, eq=False)
class Classes:
    """The intervals that failures are recorded in, at every age.

    The data show only the classes that hold a failure. The ages between those, and beyond the last, are cut into equal
    classes about as wide as the one before them. The rule is ours, and is exact for a rounding with one step.
    """

    edges: FloatArray
    widths: FloatArray
    """Of the classes from each edge to the next."""

    @classmethod
    def of(cls, lives: Observations) -> "Classes | None":
        """None unless every failure lies in one of a set of classes that all units share."""
        lower, upper, entry = (column[lives.failed] for column in (lives.lower, lives.upper, lives.entry))
        lows, highs, own = lives.failure_classes()
        slack = _SAME_EDGE * (highs - lows)
        fills_its_class = lower <= np.maximum(lows[own], entry) + slack[own]
        overlapping = lows[1:] < highs[:-1] - slack[1:]
        if not fills_its_class.all() or (lower == upper).any() or overlapping.any():
            return None
        edges = np.unique(np.r_[0, lows, highs, _inspections_between(lives, lows + slack, highs - slack)])
        edges = edges[np.diff(edges, prepend=-np.inf) > slack.min()]
        latest_class = (np.searchsorted(lows - slack, edges, side="right") - 1).clip(0)
        usual_widths = (highs - lows)[latest_class]
        lengths = np.diff(edges, append=edges[-1] + usual_widths[-1])
        return cls(edges, lengths / np.rint(lengths / usual_widths).clip(1))

    @cached_property
    def _search(self) -> _Search:
        return _Search(self.edges)

    def holding(self, ages: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The ends of each age's class."""
        edge = self._search(ages) - 1
        start, width = self.edges[edge], self.widths[edge]
        passed = np.floor((ages - start) / width)
        return start + width * passed, start + width * (passed + 1)


@dataclass(frozen=True, eq=False)
class FollowUp:
    """How long each unit would have been followed from its entry, had it not failed.

    This is the conditional bootstrap of Davison and Hinkley (1997). A censored unit's length is known. A failed unit's
    is drawn from G, the Kaplan–Meier estimate of the lengths, given that it outlasts the life. In that estimate the
    roles are reversed: a censoring is the event, and a failure hides it.
    """

    lengths: FloatArray
    """The distinct lengths that were seen; and then infinity, for whatever probability G has left."""
    shares: FloatArray
    """G at each of those seen."""
    low: FloatArray
    span: FloatArray
    """Each unit's length is the quantile of G at a level between ``low`` and ``low + span``."""

    @classmethod
    def of(cls, units: Observations) -> "FollowUp":
        """One row a unit. A failure in an interval counts at its middle."""
        observed_for = np.where(units.failed, (units.lower + units.upper) / 2, units.lower) - units.entry
        order = np.lexsort((~units.failed, observed_for))  # a failure comes first at a tie, and may draw that length
        censored, at_risk = ~units.failed[order], np.arange(len(order), 0, -1)
        g_after = 1 - np.cumprod(1 - censored / at_risk)
        g_before = np.r_[0, g_after[:-1]]
        low = np.empty(len(order))
        low[order] = np.where(censored, (g_before + g_after) / 2, g_after)  # midway up its own step, it draws itself
        lengths, repeats = np.unique(observed_for[order][censored], return_counts=True)
        shares = g_after[censored][np.cumsum(repeats) - 1]
        return cls(np.r_[lengths, np.inf], floats(shares), low, (1 - low) * units.failed)

    @cached_property
    def _search(self) -> _Search:
        return _Search(self.shares)

    def draw(self, rng: np.random.Generator, units: IntArray) -> FloatArray:
        levels = self.low[units] + self.span[units] * rng.random(units.shape)
        return self.lengths[self._search(levels)]
