"""A test on one sample as its parameter moves smoothly, and the discrepancy that the parameter weights."""

from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.display import pvalue_text
from expgof.core.progress import Progress, report, stage
from expgof.core.seeds import stream
from expgof.inference.gof.nulls import sample_seconds
from expgof.inference.settings import Settings
from expgof.null.laws import Simulated
from expgof.null.simulation import NullSampler, batches, simulate
from expgof.null.tails import Tails
from expgof.statistics import Batch, Fixed, Spec
from expgof.statistics.discrepancy import Discrepancy

_POINTS, _NULL_SAMPLES = 120, 1_000
"""For a picture, and no p-value: enough points to look smooth, and 25 samples beyond each edge of the 95% band."""
_FINE_SECONDS = 8
"""The longest wait that a finer grid of parameters may add."""


@dataclass(frozen=True, eq=False)
class DiscrepancyCurve:
    kind: Discrepancy
    t: FloatArray
    observed: FloatArray
    low: FloatArray
    high: FloatArray
    """At each t, 95% of exponential samples lie between ``low`` and ``high``."""
    mean_square: FloatArray
    """Of exponential samples."""

    def weighted(self, weight: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The weighted square, for the data and for an average exponential sample, as densities along the axis.

        The second has area 1, so the area of the first is the statistic over its null mean.
        """
        weight, axis = (weight * self.t, np.log(self.t)) if self.kind.logarithmic else (weight, self.t)
        weight = weight / np.trapezoid(self.mean_square * weight, axis)
        return self.observed**2 * weight, self.mean_square * weight


@dataclass(frozen=True, eq=False)
class Sweep:
    values: list[float]
    pvalues: FloatArray
    """Each is valid only for a value that was fixed beforehand."""
    floor: float
    discrepancy: DiscrepancyCurve | None

    def at(self, value: float) -> tuple[float, str]:
        """The p-value, and "p = 0.03" or "p < 0.0001"."""
        pvalue = float(np.interp(value, self.values, self.pvalues))
        bound = pvalue <= self.floor * (1 + 1e-9)
        return pvalue, f"p {'' if bound else '= '}{pvalue_text(pvalue, bound)}"


def _discrepancy(
    kind: Discrepancy, batch: Batch, sampler: NullSampler, seed: int, progress: Progress
) -> DiscrepancyCurve:
    t = floats((np.geomspace if kind.logarithmic else np.linspace)(*kind.span, _POINTS))
    null = np.empty((_POINTS, _NULL_SAMPLES))
    for rows, drawn in batches(sampler, _NULL_SAMPLES, stream(seed, "discrepancy", sampler.n)):
        null[:, rows] = [kind.at(drawn.scaled, at) for at in t]
        report(progress, rows.stop / _NULL_SAMPLES)
    low, high = np.quantile(null, [0.025, 0.975], axis=1)
    observed = floats([kind.at(batch.scaled, at)[0] for at in t])
    return DiscrepancyCurve(kind, t, observed, low, high, np.mean(null**2, axis=1))


def _plan(spec: Spec, n: int, settings: Settings) -> tuple[tuple[float, ...], float]:
    """The values to try, and the seconds that they add. A costly test stays on its grid."""
    parameter = spec.entry.parameter
    assert parameter is not None
    fine, grid = parameter.fine_grid(n, spec.grid), spec.grid or parameter.grid(n)
    first = spec.parts(n)[0].seconds(n)
    each = (sample_seconds(spec, n, 0) - first) / max(len(grid) - 1, 1)
    added = settings.n_resamples * (first + each * (len(fine) - len(grid)))
    return (fine, added) if added < _FINE_SECONDS else (grid, 0)


def sweep_seconds(spec: Spec, n: int, settings: Settings) -> float:
    """A rough time, beyond that of the test with ":auto"."""
    return _plan(spec, n, settings)[1] + (_POINTS * _NULL_SAMPLES * n * 8e-9 if spec.entry.discrepancy else 0)


def sweep(spec: Spec, batch: Batch, sampler: NullSampler, settings: Settings, progress: Progress = None) -> Sweep:
    """The null samples are those of ":auto", so the curve passes through its p-values."""
    values = list(_plan(spec, batch.n, settings)[0])
    parts = [Fixed(spec.name, value) for value in values]
    columns = simulate(parts, sampler, settings.n_resamples, settings.seed, stage(progress, 0, 0.7))
    nulls = [Tails(Simulated(column), spec.tail) for column in columns]
    pvalues = floats([null.pvalue(part(batch))[0] for null, part in zip(nulls, parts, strict=True)])
    kind = spec.entry.discrepancy
    curve = _discrepancy(kind, batch, sampler, settings.seed, stage(progress, 0.7, 1)) if kind else None
    return Sweep(values, pvalues, nulls[0].floor, curve)
