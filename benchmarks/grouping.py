"""The speed of an analysis by groups."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.testing import cold
from benchmarks.timing import Measure
from expgof import analyze_groups


def measure() -> Iterator[Measure]:
    """Groups with means of their own share no simulation. Mild wear-out leaves the most verdicts close."""
    rng, labels = np.random.default_rng(0), np.arange(20).repeat(200)
    for shape, title in ((1, "exponential"), (1.15, "Weibull 1.15")):
        days = np.ceil(np.linspace(5, 40, 20)[labels] * rng.weibull(shape, len(labels)))
        yield Measure(
            f"20 groups of 200 whole numbers, {title}: seconds", cold(partial(analyze_groups, days, labels)), 5
        )
