"""The small simulations behind the teaching demonstrations. Each takes a fraction of a second."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from expgof.core.arrays import FloatArray, floats
from expgof.core.seeds import stream
from expgof.inference.calibration import Calibrated
from expgof.inference.nulls import calibrate
from expgof.inference.settings import Settings
from expgof.null.simulation import Plain, sorted_exponentials
from expgof.sample.intervals import depth, fit_rate
from expgof.statistics import COMBINED, Batch, Fixed, parse_specs
from expgof.studies.alternatives import built_in

ALPHA = 0.05
PICKED_FROM = (
    *("ks", "gini", "za", "harris", "baratpour", "ad", "wong_wong", "epstein", "greenwood", "kullback_leibler"),
    *("cox_oakes", "zk", "patwardhan", "gnedenko", "madukaife", "mrl_ks", "lorenz", "zc", "cvm", "moran"),
)


def _tests(names: tuple[str, ...], n: int) -> list[Calibrated]:
    return [
        test for test in calibrate(parse_specs(names), Plain(n), Settings()).values() if isinstance(test, Calibrated)
    ]


def true_exponentials(n: int, draw: int, count: int = 20) -> FloatArray:
    """Sorted, scaled samples, one a row."""
    return Plain(n).draw(stream(draw, "lesson", "plots"), count).scaled


@dataclass(frozen=True, eq=False)
class TextbookLesson:
    textbook: FloatArray
    correct: FloatArray

    @property
    def false_alarms(self) -> tuple[float, float]:
        return float(np.mean(self.textbook <= ALPHA)), float(np.mean(self.correct <= ALPHA))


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
        placed = low + width * depth(rng.random(marks.shape), rate[:, None] * width)
        rule = _tests(("ks",), n)[0].rule(ALPHA)
        rows.append((n, rule(Batch.of_sorted(marks)).mean(), rule(Batch.of(placed)).mean()))
    return pd.DataFrame(rows, columns=["n", "ignored", "allowed"])


def picking_alarms(n: int, count: int = 3_000) -> tuple[FloatArray, float]:
    """How often the smallest of the first 1, 2, … p-values is below 5% on exponential samples, and how often the
    combined verdict rejects them."""
    batch = Plain(n).draw(stream(0, "lesson", "picking"), count)
    *rejects, verdict = (test.rule(ALPHA)(batch) for test in _tests((*PICKED_FROM, COMBINED), n))
    return floats(np.logical_or.accumulate(rejects).mean(axis=1)), float(verdict.mean())
