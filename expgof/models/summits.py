"""The highest point of a likelihood that has several peaks, or is highest at an edge, for many samples at once.

``newton`` asks for a proper maximum and reports anything else as a failure. Here the height is what counts: a climb
ends when next to nothing is left to gain, even on a ridge that never ends.
"""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, dot, floats
from expgof.models.catalogue import EXPONENTIAL
from expgof.models.extension import EDGE, Extension, Hints
from expgof.models.likelihood import Likelihood
from expgof.models.newton import maximise
from expgof.models.standardised import Standardised

_LONGEST_STEP = 1.5
"""Along each axis of the information, so that a flat direction does not hold back the others."""
_LEAST_SHORTEST = 1e-12
"""In pivots. It stands in where a unit fails at the very age of the first entry."""


@dataclass(frozen=True)
class Care:
    """How hard to look."""

    starts: int
    """How many of each group are climbed from: those that are highest to begin with."""
    gain: float
    """In log-likelihood. On the way to an edge, what is left is about twice the next step's gain."""
    steps: int


@dataclass(frozen=True, eq=False)
class Summits:
    """One row a sample."""

    points: FloatArray
    log_likelihood: FloatArray
    settled: BoolArray
    gain: FloatArray
    """In log-likelihood, over the exponential. Where it is 0, the point is the exponential."""
    peaks: FloatArray
    """Where every climb ended: climbs × samples × coordinates."""


def _uphill(score: FloatArray, information: FloatArray) -> FloatArray:
    """Newton's step, with each curvature taken as downward."""
    curvatures, axes = np.linalg.eigh(information)
    along = np.einsum("ijk,ij->ik", axes, score) / np.maximum(np.abs(curvatures), 1e-9)
    return floats(np.einsum("ijk,ik->ij", axes, along.clip(-_LONGEST_STEP, _LONGEST_STEP)))


def climb(
    likelihood: Likelihood, model: Extension, start: FloatArray, care: Care
) -> tuple[FloatArray, FloatArray, BoolArray]:
    """From one start a row: the points reached, their log-likelihoods, and which climbs came to an end."""
    points, steps, best = start.copy(), np.zeros(start.shape), np.full(len(start), -np.inf)
    active = np.arange(len(start))
    for _ in range(care.steps):
        trial = (points[active] + steps[active]).clip(-EDGE, EDGE)
        value, score, information = model.derivatives(likelihood, trial)
        higher = (value > best[active]) & np.isfinite(information.sum(axis=(1, 2)))
        steps[active[~higher]] /= 3
        going = np.abs(steps[active]).max(axis=1) > 1e-6
        moved, score = active[higher], score[higher]
        points[moved], best[moved], steps[moved] = trial[higher], value[higher], _uphill(score, information[higher])
        going[higher] = dot(score, steps[moved]) / 2 > care.gain
        active, likelihood = active[going], likelihood.of_samples(going) if len(going) > 1 else likelihood
        if not len(active):
            break
    return points, best, np.isfinite(best) & ~np.isin(np.arange(len(start)), active)


def _first_failures(likelihood: Likelihood, samples: int) -> FloatArray:
    first = np.full(samples, np.inf)
    for terms in likelihood.terms:
        if terms.kind != "running":
            real = terms.ages if terms.weights is None else np.where(terms.weights > 0, terms.ages, np.inf)
            first = np.minimum(first, real.min(axis=1))
    return floats(np.exp(first))


@dataclass(frozen=True, eq=False)
class Search:
    """For the summits of samples that are like these data."""

    model: Extension
    data: Standardised
    units: int
    entry: float
    """The first, in pivots."""

    def _starts(self, likelihood: Likelihood, mean: FloatArray, each: int) -> FloatArray:
        model, events = self.model, self.data.events
        shortest = (_first_failures(likelihood, len(mean)) - self.entry).clip(_LEAST_SHORTEST)
        chosen = []
        for group in model.start(Hints(mean, shortest, self.entry, events, events / self.units, self.data.spread)):
            tries = floats([np.broadcast_to(model.point_of(one), (len(mean), model.size)) for one in group])
            order = np.argsort(-model.log_likelihoods(likelihood, tries), axis=0)[:each]
            chosen.append(np.take_along_axis(tries, order[..., None], axis=0))
        return np.concatenate(chosen)

    @np.errstate(all="ignore")
    def summits(self, likelihood: Likelihood, samples: int, care: Care, also_from: FloatArray | None = None) -> Summits:
        model, rows = self.model, np.arange(samples)
        level = np.full((samples, 1), np.log(self.data.hazard_at_pivot(1)))
        mean = np.exp(-maximise(EXPONENTIAL.reduced(likelihood), EXPONENTIAL, level).points[:, 0])
        plain = model.point_of(model.as_exponential(mean))
        starts = self._starts(likelihood, mean, care.starts)
        if also_from is not None:
            starts = np.concatenate([starts, np.broadcast_to(also_from, (1, *plain.shape))])
        repeated = likelihood.of_samples(np.tile(rows, len(starts)))
        peaks, heights, settled = climb(repeated, model, starts.reshape(-1, model.size), care)
        best = heights.reshape(-1, samples).argmax(axis=0) * samples + rows
        floor = model.log_likelihood(likelihood, plain)
        better = heights[best] > floor + 10 * care.gain
        height = np.where(better, heights[best], floor)
        points = np.where(better[:, None], peaks[best], plain)
        ended = np.where(better, settled[best], np.isfinite(floor))
        return Summits(points, height, ended, height - floor, peaks.reshape(starts.shape))
