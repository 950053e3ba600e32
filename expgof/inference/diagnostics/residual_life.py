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

_FEWEST_BEYOND, _LATEST_SHARE = 7, 0.97
"""The ages on offer stop short of the last 7 failures, and of the last 3%. A test needs five, and the far tail of a
large sample would take up most of the range. Both were set by judgement, and change no p-value."""
_FEWEST_FOR_A_MEAN = 3
"""Beyond the last ages of the plot. With fewer, the band spans a factor of over 20 and hides the rest."""


def _round_step(last: float, count: int) -> float:
    """The least of 1, 2 or 5 times a power of ten, of which so many reach the last age."""
    decade = 10.0 ** math.floor(math.log10(max(last, 1e-300) / count))
    return next(decade * k for k in (1, 2, 5, 10) if decade * k * count >= last)


def candidate_ages(sample: Sample, count: int = 24) -> list[float]:
    """Round, evenly spaced ages from zero that leave enough to test. Ages read off the data would sit just below a
    value, and the tiny residual life would be rejected."""
    lives = sample.observations
    if lives.events <= _FEWEST_BEYOND:
        return [0.0]
    curve, rounding = sample.estimates.curve, lives.rounding if lives.has_intervals else None
    failed_so_far = np.cumsum(curve.failures)
    latest_rank = min(failed_so_far[-1] - _FEWEST_BEYOND, _LATEST_SHARE * failed_so_far[-1])
    last = float(curve.starts[np.searchsorted(failed_so_far, latest_rank - 1e-6)])
    if lives.has_intervals and rounding is None and len(curve.starts) <= count:  # the ages of the inspections
        return sorted({0.0, *curve.starts[curve.starts <= last].tolist()})
    step = _round_step(last, count)
    if rounding and not rounding.figures:  # an age within a step of the rounding would cut a class in two
        step = rounding.step * math.ceil(step / rounding.step - 1e-9)
    return [float(f"{k * step:.10g}") for k in range(max(1, math.ceil(last / step)))]


def mean_residual_life(sample: Sample, alpha: float, points: int = 400) -> pd.DataFrame:
    """age, mean_left, and the range (low, high) in which an exponential would put it, age by age.

    The mean is E/d, for the exposure E and the d failures beyond the age. In a complete sample that is the mean excess;
    under censoring it estimates the mean life left only if the hazard is constant from there on. For an exponential of
    rate λ, 2λE is chi-square with 2d degrees of freedom, and the range puts the estimated rate in place of λ.
    """
    estimates = sample.estimates.completed_as_exponential
    table = estimates.life_table(spread_ranks(estimates.lives.events, points))
    events, exposure = tail_sums(table.events), tail_sums(table.exposure)
    enough = events >= min(_FEWEST_FOR_A_MEAN, events[0])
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
            outcome = run_tests(specs, beyond, settings)
        except DataError:
            continue
        outcome.raise_faults()
        rows += [(age, beyond.n, spec.text, result.pvalue) for spec, result in outcome.results.items()]
        report(progress, (i + 1) / len(ages))
    return pd.DataFrame(rows, columns=["age", "n", "test", "pvalue"])
