"""The small simulations behind the lessons. Each takes a fraction of a second."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray, floats
from expgof.core.datasets import load_dataset
from expgof.core.seeds import stream
from expgof.inference.gof.calibration import Calibrated
from expgof.inference.gof.nulls import calibrate
from expgof.inference.settings import Settings
from expgof.null.simulation import Plain, sorted_exponentials
from expgof.observations.plain.spreading import fit_rate
from expgof.observations.truncated import quantile_depth
from expgof.statistics import COMBINED, Batch, Fixed, parse_specs
from expgof.studies.alternatives import built_in
from expgof.studies.power import Study

ALPHA = 0.05
LINE_UP = "ABCDEF"
POWER_SIZES = (10, 20, 30, 50, 75, 100, 150, 200)
STRONG_WEAR = 2.0
MEAN_GAP = 10
MEAN_LIFE = 1_000
PICKED_FROM = (
    *("ks", "gini", "za", "harris", "baratpour", "ad", "wong_wong", "epstein", "greenwood", "kullback_leibler"),
    *("cox_oakes", "zk", "patwardhan", "gnedenko", "madukaife", "mrl_ks", "lorenz", "zc", "cvm", "moran"),
)


def _tests(names: tuple[str, ...], n: int) -> list[Calibrated]:
    return [
        test for test in calibrate(parse_specs(names), Plain(n), Settings()).values() if isinstance(test, Calibrated)
    ]


def verdict_at(n: int) -> Calibrated:
    return _tests((COMBINED,), n)[0]


def true_exponentials(n: int, draw: int, count: int = 20) -> FloatArray:
    """Sorted, scaled samples, one a row."""
    return Plain(n).draw(stream(draw, "lesson", "plots"), count).scaled


def one_sample(n: int, shape: float = 1, step: float = 0) -> FloatArray:
    """Weibull lives of scale 1, rounded to the nearest ``step`` if there is one."""
    lives = floats(stream(0, "lesson", "one sample").weibull(shape, n))
    return step * np.rint(lives / step) if step else lives


@lru_cache(maxsize=16)
def largest_values(n: int) -> tuple[float, float]:
    """The middle 90% of an exponential sample's largest value, in sample means."""
    low, high = np.quantile(true_exponentials(n, 0, 2_000)[:, -1], [0.05, 0.95])
    return float(low), float(high)


@dataclass(frozen=True, eq=False)
class LineUp:
    samples: FloatArray
    odd: int
    """The row that is not exponential."""
    pvalues: FloatArray
    floor: float
    found: float
    """How often, in such line-ups, the odd sample has the smallest p-value."""


def odd_place(number: int) -> int:
    return int(stream(number, "lesson", "place").integers(len(LINE_UP)))


@lru_cache(maxsize=16)
def line_up(alternative: str, n: int, number: int, count: int = 400) -> LineUp:
    rng, odd, verdict = stream(number, "lesson", "line-up", n), odd_place(number), verdict_at(n)
    lives = rng.standard_exponential((count, len(LINE_UP), n))
    lives[:, odd] = built_in(alternative).sample(rng, (count, n))
    batch = Batch.of_sorted(np.sort(lives.reshape(-1, n)))
    scores = verdict.statistic(batch).reshape(count, -1)
    found = float(np.mean(scores.argmax(axis=1) == odd))
    return LineUp(batch.scaled[: len(LINE_UP)].copy(), odd, verdict.tails.pvalue(scores[0]), verdict.tails.floor, found)


@dataclass(frozen=True, eq=False)
class BusStop:
    arrivals: FloatArray
    """The minutes at which the first few buses come."""
    wait: float
    """The mean wait of passengers who turn up at random."""
    gap_met: float
    """The mean length of the gap that they land in."""


@lru_cache(maxsize=8)
def bus_stop(variation: float, count: int = 100_000) -> BusStop:
    """Gaps are gamma with this coefficient of variation: 0 is clockwork, and 1 is exponential."""
    rng = stream(0, "lesson", "buses")
    gaps = rng.gamma(variation**-2, variation**2, count) if variation else np.ones(count)
    arrivals = np.r_[0, np.cumsum(gaps)] * MEAN_GAP
    passengers = np.sort(rng.uniform(0, arrivals[-1], count))
    bus = np.searchsorted(arrivals, passengers)
    wait, gap_met = np.mean(arrivals[bus] - passengers), np.mean(arrivals[bus] - arrivals[bus - 1])
    return BusStop(arrivals[: np.searchsorted(arrivals, 24 * MEAN_GAP) + 1], float(wait), float(gap_met))


@dataclass(frozen=True, eq=False)
class NullLesson:
    observed: float
    simulated: FloatArray

    def beyond(self, count: int) -> int:
        """How many of the first ``count`` simulated samples are at least as far off as the real one."""
        return int(np.count_nonzero(self.simulated[:count] >= self.observed))


@lru_cache(maxsize=1)
def null_lesson(count: int = 10_000) -> NullLesson:
    """The KS distance of 30 real failure times, and of exponential samples of that size."""
    real, distance = Batch.of(floats(load_dataset("aircon_30").iloc[:, 0])), Fixed("ks")
    return NullLesson(float(distance(real)[0]), distance(Plain(real.n).draw(stream(0, "lesson", "null"), count)))


@lru_cache(maxsize=32)
def power_by_size(shape: float, count: int = 1_000) -> pd.DataFrame:
    """The verdict's power against a Weibull."""
    return Study.of(COMBINED, f"weibull:{shape}", POWER_SIZES, n_resamples=count).run()


@dataclass(frozen=True, eq=False)
class CensoringLesson:
    means: dict[str, FloatArray]
    """Each simulated test's estimate, with the survivors "dropped", counted as "failed", or "allowed" for."""
    survivors: float
    rejected: float
    """How often the verdict rejects when the survivors are counted as failed."""


@lru_cache(maxsize=16)
def censoring_lesson(stop: float, n: int = 100, count: int = 1_000) -> CensoringLesson:
    lives = MEAN_LIFE * sorted_exponentials(stream(0, "lesson", "censoring"), count, n)
    failed, seen = lives < stop, np.minimum(lives, stop)
    failures = failed.sum(axis=1)
    means = {
        "dropped": (lives * failed).sum(axis=1) / failures,
        "failed": seen.mean(axis=1),
        "allowed": seen.sum(axis=1) / failures,
    }
    return CensoringLesson(
        means, float(1 - failed.mean()), float(verdict_at(n).rule(ALPHA)(Batch.of_sorted(seen)).mean())
    )


@dataclass(frozen=True, eq=False)
class TextbookLesson:
    textbook: FloatArray
    correct: FloatArray

    @property
    def false_alarms(self) -> tuple[float, float]:
        return float(np.mean(self.textbook <= ALPHA)), float(np.mean(self.correct <= ALPHA))


@lru_cache(maxsize=8)
def textbook_ks(n: int, count: int = 4_000) -> TextbookLesson:
    """KS p-values of exponential samples: Kolmogorov's, which takes the rate as known, and the right ones."""
    from scipy.special import kolmogorov

    gaps = Fixed("ks")(Plain(n).draw(stream(0, "lesson", "textbook"), count))
    # The factor of Stephens (1970) makes the limiting law serve at any n.
    return TextbookLesson(
        floats(kolmogorov(gaps * (n**0.5 + 0.12 + 0.11 / n**0.5))), _tests(("ks",), n)[0].tails.pvalue(gaps)
    )


def survival_after(shape: float, age: float) -> pd.DataFrame:
    """The chance that a new Weibull unit, and one of the given age, last a further time."""
    further, law = np.linspace(0, 3, 121), built_in(f"weibull:{shape}")
    used = np.exp(law.cumulative_hazard(age) - law.cumulative_hazard(age + further))
    return pd.DataFrame({"further": further, "new": 1 - law.cdf(further), "used": used})


@lru_cache(maxsize=8)
def rounding_alarms(
    step: float, sizes: tuple[int, ...] = (10, 20, 50, 100, 200, 500), count: int = 800
) -> pd.DataFrame:
    """How often KS rejects exponential samples rounded to a step (in means), if that is ignored and if not."""
    rows = []
    for n in sizes:
        rng = stream(0, "lesson", "rounding", n)
        marks = np.rint(sorted_exponentials(rng, count, n) / step)
        marks = marks[marks[:, -1] > 0]
        low, width = np.maximum(marks - 0.5, 0), np.where(marks == 0, 0.5, 1)
        zeros = np.count_nonzero(marks == 0, axis=1)
        rate = fit_rate(floats([0.5, 1]), floats(np.c_[zeros, n - zeros]), low.sum(axis=1))
        placed = low + width * quantile_depth(rng.random(marks.shape), rate[:, None] * width)
        rule = _tests(("ks",), n)[0].rule(ALPHA)
        rows.append((n, rule(Batch.of_sorted(marks)).mean(), rule(Batch.of(placed)).mean()))
    return pd.DataFrame(rows, columns=["n", "ignored", "allowed"])


@lru_cache(maxsize=8)
def one_samples_pvalues(n: int) -> FloatArray:
    """One exponential sample's, under each of ``PICKED_FROM``."""
    batch = Batch.of(one_sample(n))
    return floats([test.tails.pvalue(test.statistic(batch))[0] for test in _tests(PICKED_FROM, n)])


@lru_cache(maxsize=8)
def picking_alarms(n: int, count: int = 4_000) -> tuple[FloatArray, float]:
    """How often the smallest of the first 1, 2, … p-values is below 5% on exponential samples, and how often the
    combined verdict rejects them."""
    batch = Plain(n).draw(stream(0, "lesson", "picking"), count)
    *rejects, verdict = (test.rule(ALPHA)(batch) for test in _tests((*PICKED_FROM, COMBINED), n))
    return floats(np.logical_or.accumulate(rejects).mean(axis=1)), float(verdict.mean())
