"""Null samples that are rounded, and spread out again, just as the data were."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from expgof.null.simulation import NullSampler, Plain, sorted_exponentials
from expgof.observations.plain import PlainSample
from expgof.observations.spreading import spread
from expgof.statistics import Batch


@dataclass(frozen=True)
class Rounded:
    n: int
    step: float
    """In means."""
    first: float
    """The width of the interval that starts at zero, in steps."""

    @property
    def key(self) -> Hashable:
        return self

    def draw(self, rng: np.random.Generator, rows: int) -> Batch:
        cells = np.empty((0, self.n))
        while len(cells) < rows:
            drawn = np.floor(sorted_exponentials(rng, rows, self.n) / self.step + (1 - self.first))
            cells = np.vstack([cells, drawn[drawn[:, 0] < drawn[:, -1]]])  # data that are all equal are never tested
        return Batch.of_sorted(spread(cells[:rows], self.first))


def sampler_for(sample: PlainSample) -> NullSampler:
    n = len(sample.values)
    if sample.spread is None:
        return Plain(n)
    step, first = sample.spread
    # The law changes slowly with the step. Steps 2.5% apart let like samples share one simulation.
    return Rounded(n, float(np.exp(round(np.log(step) * 40) / 40)), round(first, 3))
