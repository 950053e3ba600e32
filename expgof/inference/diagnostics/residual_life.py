"""The life that remains, and the tests on it, as the age moves (Khalili et al. 2019)."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import gammaincinv

from expgof.core.arrays import FloatArray, tail_sums
from expgof.core.errors import DataError
from expgof.core.progress import Progress, report
from expgof.inference.gof.verdict import run_tests
from expgof.inference.sample import Sample, observe
from expgof.inference.settings import Settings
from expgof.models.life_table import spread_ranks
from expgof.statistics import parse_specs

_FEWEST_BEYOND = 7


def candidate_ages(sample: Sample, count: int = 24) -> list[float]:
    """Round, evenly spaced ages from zero that leave enough to test. Ages read off the data would sit just below a
    value, and the tiny residual life would be rejected."""
    lives = sample.observations
    if lives.events <= _FEWEST_BEYOND:
        return [0.0]
    curve, scale = sample.estimates.curve, lives.rounding if lives.has_intervals else None
    reached = np.cumsum(curve.failures)
    last = float(curve.starts[np.searchsorted(reached, min(reached[-1] - _FEWEST_BEYOND, 0.97 * reached[-1]) - 1e-6)])
    if lives.has_intervals and scale is None and len(curve.starts) <= count:  # the ages of the inspections
        return sorted({0.0, *curve.starts[curve.starts <= last].tolist()})
    decade = 10.0 ** math.floor(math.log10(max(last, 1e-300) / count))
    step = next(decade * k for k in (1, 2, 5, 10) if decade * k * count >= last)
    if scale and not scale.figures:
        step = scale.step * math.ceil(step / scale.step - 1e-9)
    return [float(f"{k * step:.10g}") for k in range(max(1, math.ceil(last / step)))]


def mean_residual_life(sample: Sample, alpha: float, points: int = 400) -> pd.DataFrame:
    """age, mean_left, and the range (low, high) in which an exponential would put it, age by age.

    The mean is the time on test beyond the age over the events beyond it, which also serves under censoring.
    """
    estimates = sample.estimates.completed_as_exponential
    table = estimates.life_table(spread_ranks(estimates.lives.events, points))
    events, exposure = tail_sums(table.events), tail_sums(table.exposure)
    enough = events >= min(3, events[0])
    ages, events, exposure = table.edges[:-1][enough], events[enough], exposure[enough]
    low, high = (gammaincinv(events, level) / events / sample.rate for level in (alpha / 2, 1 - alpha / 2))
    return pd.DataFrame({"age": ages, "mean_left": exposure / events, "low": low, "high": high})


def pvalues_by_age(
    sample: Sample,
    ages: Sequence[float] | FloatArray,
    tests: Sequence[str],
    settings: Settings,
    progress: Progress = None,
) -> pd.DataFrame:
    """age, n, test and pvalue. Ages at which a test cannot run are left out."""
    specs, rows = parse_specs(tests), []
    for i, age in enumerate(ages):
        try:
            beyond = observe(sample.data, replace(sample.options, threshold=age or None), sample.seed)
            results, _ = run_tests(specs, beyond, settings)
        except DataError:
            continue
        rows += [(age, beyond.n, spec.text, result.pvalue) for spec, result in results.items()]
        report(progress, (i + 1) / len(ages))
    return pd.DataFrame(rows, columns=["age", "n", "test", "pvalue"])
