"""From one more pass of refitted samples: the band of the Cox–Snell plot, and the test of proportional hazards.

The band is a global envelope: the largest scaled deviation of each null sample is ranked, so it holds all points at
once. The test's statistic is that of ``expgof.models.cox``. Its chi-square law is poor in small samples, so it too is
ranked among those of the null samples.
"""

from dataclasses import dataclass, replace

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.progress import Progress, report
from expgof.core.seeds import stream
from expgof.inference.gof.calibration import result_of
from expgof.inference.results import Result
from expgof.inference.settings import Settings
from expgof.models.cox import Drift, drift_of_effects
from expgof.models.regression import Regression
from expgof.null.laws import Simulated
from expgof.null.refits import Draws, Refits, Refitted
from expgof.null.simulation import batches
from expgof.null.tails import Tails
from expgof.statistics import VERDICT

PROPORTIONAL = "proportional_hazards"
_MOST_POINTS = 300
"""In the plot: half spaced evenly in rank, and a quarter crowded towards each end, where departures show."""


@dataclass(frozen=True, eq=False)
class ResidualBand:
    """If the model is right, all the residuals lie between their ends at once, with probability ``level``."""

    residuals: FloatArray
    hazard: FloatArray
    """Nelson and Aalen's estimate at each."""
    low: FloatArray
    high: FloatArray
    level: float

    @property
    def outside(self) -> BoolArray:
        return np.asarray((self.residuals < self.low) | (self.residuals > self.high))


def _ranks_shown(d: int) -> IntArray:
    ends = np.geomspace(1, d, _MOST_POINTS // 4).astype(int) - 1
    return np.unique(np.r_[np.linspace(0, d - 1, min(d, _MOST_POINTS // 2)).astype(int), ends, d - 1 - ends])


def _band(residuals: FloatArray, hazard: FloatArray, null: FloatArray, alpha: float) -> ResidualBand:
    """``null`` holds log(residual / hazard). Each side of each point is scaled by its own reach, so that all are about
    as likely to be crossed. The data are ranked along with the null samples, which makes the level exact."""
    pooled = np.r_[null, np.log(residuals / hazard)[None]]
    low, middle, high = np.quantile(pooled, [0.01, 0.5, 0.99], axis=0)
    below, above = (middle - low).clip(1e-9), (high - middle).clip(1e-9)
    alpha = max(alpha, 1 / len(pooled))
    reach = Simulated(np.maximum((middle - null) / below, (null - middle) / above).max(axis=1)).critical(alpha)
    low, high = (hazard * np.exp((middle + side * reach).clip(max=50)) for side in (-below, above))
    return ResidualBand(residuals, hazard, low, high, 1 - alpha)


def check_residuals(
    refits: Refits, model: Regression, settings: Settings, progress: Progress
) -> tuple[ResidualBand, Result | None, FloatArray]:
    """The band; the test, unless there are no effects or the data say nothing of their change; each term's drift."""
    design, count, d = model.design, settings.n_resamples, refits.failures_seen
    shown = _ranks_shown(d)

    def drift(draws: Draws) -> Drift:
        failed, start = draws.upper < np.inf, model.coefficients[1:] * design.spreads
        return drift_of_effects(np.where(failed, draws.upper, draws.lower), failed, refits.entry, design.terms, start)

    ratios, statistics = [], []
    for rows, batch in batches(refits, count, stream(settings.seed, "residuals")):
        assert isinstance(batch, Refitted)
        for draws in batch.draws:
            residuals, hazard = draws.residuals.points()
            ratios.append(np.log(residuals[:, shown] / hazard[:, shown]))
            statistics += [drift(draws).statistic] if design.names else []
        report(progress, rows.stop / count)
    residuals, hazard = (values[0, shown] for values in refits.data.residuals.points())
    band = _band(residuals, hazard, np.concatenate(ratios), settings.alpha)
    if not design.names or not (found := drift(refits.data)).freedom[0]:
        return band, None, floats(np.zeros(len(design.names)))
    tails = Tails(Simulated(np.concatenate(statistics)), "upper")
    result = result_of(VERDICT, d, float(found.statistic[0]), tails, settings.alpha)
    return band, replace(result, test=PROPORTIONAL), found.scores[0]
