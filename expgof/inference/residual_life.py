"""The life that remains, and the tests on it, as the age moves (Khalili et al. 2019)."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import gammaincinv

from expgof.core.arrays import FloatArray, floats
from expgof.core.errors import DataError
from expgof.core.progress import Progress, report
from expgof.inference.running import run_tests
from expgof.inference.settings import Settings
from expgof.sample.prepare import Sample
from expgof.statistics import parse_specs

_FEWEST_BEYOND = 7


def candidate_ages(sample: Sample, count: int = 24) -> list[float]:
    """Round, evenly spaced ages from zero that leave enough to test. Ages read off the data would sit just below a
    value, and the tiny residual life would be rejected."""
    seen = sample.times[sample.event]
    if len(seen) <= _FEWEST_BEYOND:
        return [0.0]
    last = float(seen[min(len(seen) - _FEWEST_BEYOND - 1, round(0.97 * len(seen)))])
    decade = 10.0 ** math.floor(math.log10(max(last, 1e-300) / count))
    step = next(decade * k for k in (1, 2, 5, 10) if decade * k * count >= last)
    if sample.scale and not sample.scale.figures:
        step = sample.scale.step * math.ceil(step / sample.scale.step - 1e-9)
    return [float(f"{k * step:.10g}") for k in range(max(1, math.ceil(last / step)))]


def mean_residual_life(sample: Sample, alpha: float, points: int = 400) -> pd.DataFrame:
    """age, mean_left, and the range (low, high) in which an exponential would put it, age by age.

    The mean is the time on test beyond the age over the events beyond it, which also serves under censoring.
    """
    last = np.flatnonzero(sample.event)[-3]
    places = np.unique(np.linspace(0, last, points).astype(int))
    ages = np.r_[0, sample.times[places[:-1]]]
    start = np.r_[0, places[:-1] + 1]
    events = floats(np.cumsum(sample.event[::-1])[::-1][start])
    exposure = np.cumsum(sample.times[::-1])[::-1][start] - ages * (sample.n - start)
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
            beyond = sample.redone(threshold=age or None)
        except DataError:
            continue
        results, _ = run_tests(specs, beyond, settings)
        rows += [(age, beyond.n, spec.text, result.pvalue) for spec, result in results.items()]
        report(progress, (i + 1) / len(ages))
    return pd.DataFrame(rows, columns=["age", "n", "test", "pvalue"])
