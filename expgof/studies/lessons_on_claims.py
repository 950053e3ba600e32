"""The simulations behind the lessons on what a verdict does not say."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.seeds import stream
from expgof.inference.analysis import Analysis, analyze_sample
from expgof.inference.fits.improvement import judge_improvement
from expgof.inference.fits.model_fit import untested_fit
from expgof.inference.results import Result
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings
from expgof.models.catalogue import MODELS
from expgof.statistics import Batch
from expgof.studies.lessons import ALPHA, MEAN_LIFE, verdict_at

WEAR_SHAPE = 1.3
LATER_RATES = {"Wear-out sets in": 5.0, "Nothing changes": 1.0, "The survivors are sturdy": 0.25}
"""The failure rate after a study's end, as a multiple of the rate during it."""


def _analysis(lives: FloatArray) -> Analysis:
    return analyze_sample(prepare(lives, resolution=None), [], Settings())


@dataclass(frozen=True, eq=False)
class PassedSample:
    lives: FloatArray
    """Sorted."""
    curves: pd.DataFrame
    """The chance of failing by each ``age`` seen: the ``fitted`` exponential's, and the ``true`` one."""
    pvalue: float
    bound: float
    """The most by which the app says that the two could differ."""
    passing: float
    """The share of such samples that pass."""

    @property
    def gap(self) -> float:
        return float((self.curves.fitted - self.curves.true).abs().max())


@lru_cache(maxsize=16)
def passed_sample(n: int, draw: int = 1, count: int = 1_000) -> PassedSample:
    """Of ``count`` Weibull samples, the ``draw``-th that the verdict passes."""
    samples = MEAN_LIFE * np.sort(stream(0, "lesson", "passed", n).weibull(WEAR_SHAPE, (count, n)))
    passed = samples[~verdict_at(n).rule(ALPHA)(Batch.of_sorted(samples))]
    lives = passed[(draw - 1) % len(passed)]
    found, ages = _analysis(lives), np.linspace(0, lives[-1], 200)
    fitted, true = -np.expm1(-found.rate * ages), -np.expm1(-((ages / MEAN_LIFE) ** WEAR_SHAPE))
    curves = pd.DataFrame({"age": ages, "fitted": fitted, "true": true})
    return PassedSample(lives, curves, found.verdict.pvalue, found.closeness.high, len(passed) / count)


@dataclass(frozen=True, eq=False)
class StoppedStudy:
    stop: float
    failures: FloatArray
    """Sorted."""
    n: int
    ages: FloatArray
    """From the stop on."""
    futures: dict[str, FloatArray]
    """The share still working at those ages, under each of ``LATER_RATES``."""
    means: dict[str, float]


def stopped_study(stop: float, n: int = 200) -> StoppedStudy:
    """Populations with a rate of 1/m until the stop, and k/m after it, all give a study the same data.

    If a share S reaches the stop, the mean life is m(1 − S) + mS/k.
    """
    lives = MEAN_LIFE * np.sort(stream(0, "lesson", "stopped").standard_exponential(n))
    reach, ages = float(np.exp(-stop / MEAN_LIFE)), floats(np.linspace(stop, 5 * MEAN_LIFE, 200))
    futures = {name: floats(reach * np.exp(-k * (ages - stop) / MEAN_LIFE)) for name, k in LATER_RATES.items()}
    means = {name: MEAN_LIFE * (1 - reach + reach / k) for name, k in LATER_RATES.items()}
    return StoppedStudy(stop, lives[lives < stop], n, ages, futures, means)


@dataclass(frozen=True, eq=False)
class MixedBin:
    lives: FloatArray
    is_weak: BoolArray


def mixed_bin(ratio: float, draw: int = 1, n: int = 200) -> MixedBin:
    """Each part comes, by the toss of a coin, from a supplier whose mean life is ``ratio`` times shorter."""
    rng = stream(draw, "lesson", "mixed")
    is_weak = rng.random(n) < 0.5
    return MixedBin(floats(rng.standard_exponential(n) * MEAN_LIFE / np.where(is_weak, ratio, 1)), is_weak)


@dataclass(frozen=True)
class TwoPopulations:
    test: Result
    """Of two exponentials against one."""
    share: float
    """Of the parts with the shorter mean."""
    short_mean: float
    long_mean: float


@lru_cache(maxsize=16)
def two_populations(ratio: float, draw: int = 1) -> TwoPopulations:
    """What ``fit_models`` finds in that bin, less its test of the mixture's own fit, which takes most of its time."""
    sample, model = prepare(mixed_bin(ratio, draw).lives, resolution=None), MODELS["two_exponential"]
    test = judge_improvement(model, sample, Settings(n_resamples=199))
    assert isinstance(test, Result)
    return TwoPopulations(test, **untested_fit(sample.reading.for_any_model, model, ALPHA, sample).parameters)
