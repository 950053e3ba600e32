"""Null samples that are rounded, and spread evenly again, just as the data were.

Exact samples have one null law whatever their rate. Rounded ones do not: theirs depends on the step over the mean. So
this is a parametric bootstrap, at the fitted rate. Each null sample is then spread under its own fitted rate.
"""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from expgof.null.simulation import NullSampler, Plain, sorted_exponentials
from expgof.observations.plain.reduction import PlainSample
from expgof.observations.plain.spreading import spread
from expgof.statistics import Batch

_STEPS_PER_LOG = 40
"""The step is itself rounded, to values 2.5% apart, so that like samples share one simulation. That moves it by at most
1.3%, where the fitted rate of 500 values, the most that come here, has a standard error of 4.5%."""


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
    if sample.steps is None:
        return Plain(n)
    shared_step = np.exp(round(np.log(sample.steps.width) * _STEPS_PER_LOG) / _STEPS_PER_LOG)
    return Rounded(n, float(shared_step), round(sample.steps.first, 3))
