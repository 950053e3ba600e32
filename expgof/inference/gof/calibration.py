"""A test with its null distribution settled, ready to judge one sample or thousands."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from expgof.core.arrays import BoolArray, FloatArray, floats
from expgof.core.display import pvalue_text
from expgof.core.notes import Note
from expgof.inference.gof.tuning import BootstrapChoice, TunedRule
from expgof.inference.results import Result
from expgof.null.laws import Law, Simulated, fisher
from expgof.null.simulation import Statistic
from expgof.null.table_format import SCORES
from expgof.null.tables import Tabled
from expgof.null.tails import Region, Tails
from expgof.statistics import Batch, Fixed, Spec

Rule = Callable[[Batch], BoolArray]
"""Which rows a test rejects. Rules are small and can be pickled, to travel to workers."""


@dataclass(frozen=True)
class Combination:
    """The statistic of ``combined``: Fisher's −2 Σ log pᵢ, where pᵢ is the i-th part's p-value under the i-th law."""

    parts: tuple[Fixed, ...]
    laws: tuple[Law, ...]

    def __call__(self, sample: Batch) -> FloatArray:
        return fisher(self.laws, [part(sample) for part in self.parts])

    def compact(self) -> "Combination":
        """With each simulated law cut down to a table of its quantiles, so that it is small enough to send."""

        def summarised(law: Law) -> Law:
            if not isinstance(law, Simulated):
                return law
            return Tabled(np.quantile(law.values, ndtr(SCORES)), law.replications)

        return replace(self, laws=tuple(map(summarised, self.laws)))


@dataclass(frozen=True)
class RegionRule:
    statistic: Statistic
    region: Region

    def __call__(self, sample: Batch) -> BoolArray:
        return self.region.holds(self.statistic(sample))


def result_of(spec: Spec, n: int, value: float, tails: Tails, alpha: float, pvalue: float | None = None) -> Result:
    """For a statistic with this value. ``pvalue`` is for a caller that has adjusted it."""
    pvalue = float(tails.pvalue(floats(value))) if pvalue is None else pvalue
    simulated = tails.law.method == "simulation"
    notes = (
        [Note("cannot_reject", "n_resamples", floor=tails.floor, simulated=simulated)] if alpha < tails.floor else []
    )
    return Result(
        test=spec.text,
        n=n,
        statistic=value,
        pvalue=pvalue,
        critical_value=tails.critical(alpha),
        reject=pvalue <= alpha,
        alpha=alpha,
        parameter=None,
        method=tails.law.method,
        pvalue_error=tails.error(pvalue),
        notes=tuple(notes),
        pvalue_is_bound=pvalue <= tails.floor * (1 + 1e-9),
        null=tails,
    )


@dataclass(frozen=True)
class Calibrated:
    """A test with a fixed parameter, or ``combined``."""

    spec: Spec
    statistic: Fixed | Combination
    tails: Tails

    def rule(self, alpha: float) -> Rule:
        statistic = self.statistic.compact() if isinstance(self.statistic, Combination) else self.statistic
        return RegionRule(statistic, self.tails.region(alpha))

    def result(self, sample: Batch, alpha: float) -> Result:
        result = result_of(self.spec, sample.n, float(self.statistic(sample)[0]), self.tails, alpha)
        return replace(result, parameter=self.statistic.value) if isinstance(self.statistic, Fixed) else result


@dataclass(frozen=True)
class Tuned:
    """A test whose parameter the data choose. Its p-value at that choice is ranked among those of null samples
    that made their own choices."""

    spec: Spec
    parts: tuple[Fixed, ...]
    tails: tuple[Tails, ...]
    bootstrap: BootstrapChoice | None
    chosen: Simulated
    """The null law of minus the p-value at the chosen parameter."""

    def level(self, alpha: float) -> float:
        """The level to use at the chosen parameter, so that the whole procedure has level alpha.

        It is the α quantile of the null samples' chosen p-values, less half of their step, so that a tie with that
        quantile does not reject.
        """
        return max(-self.chosen.critical(alpha) - self.chosen.floor / 2, 0)

    def rule(self, alpha: float) -> Rule:
        return TunedRule(self.parts, tuple(tails.region(self.level(alpha)) for tails in self.tails), self.bootstrap)

    def pvalues(self, sample: Batch) -> FloatArray:
        """The fixed-parameter p-values, one column a parameter."""
        return np.column_stack([t.pvalue(part(sample)) for part, t in zip(self.parts, self.tails, strict=True)])

    def result(self, sample: Batch, alpha: float) -> Result:
        pvalues = self.pvalues(sample)[0]
        index = int(np.argmin(pvalues) if self.bootstrap is None else self.bootstrap(sample)[0])
        part, tails, naive = self.parts[index], self.tails[index], float(pvalues[index])
        honest = float(self.chosen.tail(floats(-naive)))
        result = result_of(self.spec, sample.n, float(part(sample)[0]), tails, alpha, honest)
        at_floor = naive <= tails.floor * (1 + 1e-9)
        assert self.spec.entry.parameter is not None
        symbol = self.spec.entry.parameter.symbol
        note = Note("parameter_chosen", symbol=symbol, value=part.value, naive=pvalue_text(naive, at_floor))
        return replace(
            result,
            parameter=part.value,
            critical_value=tails.critical(self.level(alpha)),
            pvalue_error=math.sqrt(honest * (1 - honest) / self.chosen.replications),
            pvalue_is_bound=at_floor,
            notes=(*result.notes, note),
        )
