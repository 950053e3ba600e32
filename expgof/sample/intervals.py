"""Turning intervals back into values, under the exponential that fits them."""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, floats, total


def fit_rate(widths: FloatArray, counts: FloatArray, exposure: FloatArray) -> FloatArray:
    """The maximum-likelihood rate of each row, from its count of events in intervals of each width.

    ``exposure`` is the time certainly survived. The score is convex, and Newton's method starts left of its root.
    """
    rate = total(counts) / (exposure + total(counts * widths) / 2)
    for _ in range(60):
        hazard = np.minimum(rate[:, None] * widths, 500)
        share = widths / np.expm1(hazard)
        step = (total(counts * share) - exposure) / total(counts * share * (share + widths))
        rate = rate + step
        if (step <= 1e-10 * rate).all():
            break
    return rate


def depth(level: FloatArray, hazard: FloatArray) -> FloatArray:
    """How far into an interval the given quantile of its exits lies, as a share of the interval's hazard."""
    return floats(-np.log1p(level * np.expm1(-hazard)) / hazard)


def spread(cells: FloatArray, first: float) -> FloatArray:
    """Put the k values of each interval at its (i − ½)/k quantiles. Rows are sorted interval numbers, from 0.

    The result is in steps; ``first`` is the width of interval 0.
    """
    n = cells.shape[1]
    at_start = cells == 0
    low = np.maximum(cells + (first - 1), 0)
    in_first = at_start.sum(axis=1)
    widths = np.array([first, 1.0])
    rate = fit_rate(widths, floats(np.c_[in_first, n - in_first]), total(low))[:, None]
    opens = np.ones(cells.shape, bool)
    opens[:, 1:] = cells[:, 1:] != cells[:, :-1]
    starts = np.flatnonzero(opens)
    lengths = np.diff(starts, append=cells.size)
    level = (np.arange(0.5, cells.size) - starts.repeat(lengths)) / lengths.repeat(lengths)
    mass = np.expm1(-rate * widths)
    return floats(low - np.log(1 + level.reshape(cells.shape) * np.where(at_start, mass[:, :1], mass[:, 1:])) / rate)


@dataclass(frozen=True, eq=False)
class Intervals:
    """Each unit's exit lies between ``low`` and ``low + width``, in rising order. A width of 0 is an exact time."""

    low: FloatArray
    width: FloatArray
    event: BoolArray

    @classmethod
    def of(cls, low: FloatArray, high: FloatArray, event: BoolArray) -> "Intervals":
        """If the study ended in the last interval, nobody knows how much of it was watched: follow-up ends before."""
        last = low == low[-1]
        if event[last].all():
            return cls(low, high - low, event)
        return cls(low, np.where(last, 0, high - low), event & ~last)

    def censoring_hazard(self) -> FloatArray:
        """For each unit, the hazard of being censored over its interval, which crowds the exits towards its start."""
        if self.event.all():
            return np.zeros(len(self.low))
        _, starts, exits = np.unique(self.low, return_index=True, return_counts=True)
        censored = np.add.reduceat(floats(~self.event), starts)
        at_risk = len(self.low) - starts
        return floats((-np.log1p(-exits / (at_risk + 0.5)) * censored / exits).repeat(exits))

    def rate(self) -> float:
        unit = float(self.width.max())
        widths, counts = np.unique(np.maximum(self.width[self.event] / unit, 1e-100), return_counts=True)
        censored = ~self.event & (self.width > 0)
        width, other = self.width[censored] / unit, self.censoring_hazard()[censored]
        exposure, inside = np.sum(self.low / unit), width / 2
        for _ in range(4 if censored.any() else 1):
            rate = float(fit_rate(widths, floats(counts)[None], floats([exposure + inside.sum()]))[0])
            hazard = rate * width + other
            inside = width * (1 / hazard - 1 / np.expm1(hazard))
        return rate / unit

    def placed(self, rate: float, rng: np.random.Generator) -> FloatArray:
        """Draw each exit's place in its interval."""
        hazard = np.maximum(rate * self.width + self.censoring_hazard(), 1e-100)
        return self.low + self.width * depth(1 - rng.random(len(self.low)), hazard)
