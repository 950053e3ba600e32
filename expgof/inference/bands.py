"""Simultaneous bands for the plots. An exponential sample lies wholly inside with probability 1 − α, although its
rate is estimated: each band is the acceptance region of a test."""

import math
from dataclasses import dataclass, replace

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray, floats
from expgof.core.seeds import stream
from expgof.inference.calibration import Calibrated
from expgof.inference.nulls import calibrate
from expgof.inference.settings import Settings
from expgof.null.rounded import source_for
from expgof.sample.censoring import draw_censoring, kaplan_meier
from expgof.sample.prepare import Sample
from expgof.statistics import parse_spec
from expgof.statistics.batch import rows_per_batch

_LEAST_ALPHA = 0.005


def band_level(alpha: float) -> float:
    """The tables reach this level at every size, so no band waits for a long simulation."""
    return max(alpha, _LEAST_ALPHA)


def _critical(test: str, sample: Sample, settings: Settings) -> float:
    spec, alpha = parse_spec(test), band_level(settings.alpha)
    quick = replace(settings, alpha=alpha, method="auto", n_resamples=3999)
    calibrated = calibrate([spec], source_for(sample), quick)[spec]
    assert isinstance(calibrated, Calibrated)
    return calibrated.tails.region(alpha).high


def quantile_band(sample: Sample, ranks: IntArray, settings: Settings) -> tuple[FloatArray, FloatArray]:
    """Bounds on the plain sample's ordered values at the given places (from 0), by inverting Zhang's ZK."""
    n = len(sample.plain)
    limit, p = _critical("zk", sample, settings) / n, (ranks + 0.5) / n
    centre = np.log(-np.log1p(-p))
    bounds = []
    for reach in (-60.0, 6.0):
        inside, outside = centre, centre + reach
        for _ in range(48):
            middle = (inside + outside) / 2
            y = np.exp(middle)
            within = p * np.log(p / -np.expm1(-y)) + (1 - p) * (np.log1p(-p) + y) <= limit
            inside, outside = np.where(within, middle, inside), np.where(within, outside, middle)
        bounds.append(np.exp(inside) * sample.plain.mean())
    return bounds[0], bounds[1]


@dataclass(frozen=True, eq=False)
class SurvivalBand:
    """Around the survival function exp(−rate·t): a half-width at each of the sample's times."""

    rate: float
    half_width: FloatArray


def _hall_wellner(times: FloatArray, event: BoolArray) -> tuple[FloatArray, FloatArray]:
    """For sorted rows: the band's shape, and the largest gap from Kaplan–Meier in that shape."""
    n = times.shape[-1]
    hazard = times * (event.sum(axis=-1, keepdims=True) / times.sum(axis=-1, keepdims=True))
    fitted, after = np.exp(-hazard), kaplan_meier(event)
    variance = np.cumsum(np.diff(hazard, prepend=0) * (n / np.arange(n, 0, -1)), axis=-1)
    shape = np.maximum(fitted * (1 + variance), 1e-3) / math.sqrt(n)
    before = np.concatenate([np.ones_like(after[..., :1]), after[..., :-1]], axis=-1)
    return shape, floats((np.maximum(fitted - after, before - fitted) / shape).max(axis=-1))


def survival_band(sample: Sample, settings: Settings) -> SurvivalBand:
    """Kolmogorov's band; under censoring, that of Hall and Wellner (1980), calibrated by parametric bootstrap."""
    rate = float(sample.event.sum() / sample.times.sum())
    if not sample.censored:
        width = _critical("ks", sample, settings) * math.sqrt(len(sample.plain) / sample.n)
        return SurvivalBand(rate, np.full(sample.n, width))
    # The standardised gap has settled by about a hundred events, so a large sample need not be simulated whole.
    size = min(sample.n, max(1000, 100 * sample.n // sample.events), 100_000)
    rng, rows = stream(settings.seed, "band"), rows_per_batch(size)
    censoring = draw_censoring(sample.times * sample.rate, sample.event)
    gaps = []
    for _ in range(math.ceil(np.clip(10_000_000 // size, 200, 1000) / rows)):
        lives, ends = rng.standard_exponential((rows, size)), censoring(rng, (rows, size))
        times = np.minimum(lives, ends)
        order = np.argsort(times, axis=1)
        gaps.append(_hall_wellner(np.sort(times, axis=1), np.take_along_axis(lives <= ends, order, axis=1))[1])
    shape, _ = _hall_wellner(sample.times * sample.rate, sample.event)
    return SurvivalBand(rate, shape * np.quantile(np.concatenate(gaps), 1 - band_level(settings.alpha)))
