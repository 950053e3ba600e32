"""The test of a mean life that someone has promised, if lives are exponential.

It is two-sided, and rejects just where the mean's interval leaves the promise out. For exact and censored lives, with d
failures in a time on test T, the statistic is 2T/m for the stated mean m, and its law is chi-square on 2d degrees of
freedom. For other data it is the likelihood ratio, with the correction that the interval has.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

from scipy.special import chdtr, chdtrc, chdtri

from expgof.core.notes import Note
from expgof.inference.fits.quantities import Estimate
from expgof.inference.fits.rate import open_exponentials
from expgof.inference.results import Result
from expgof.inference.sample import Sample
from expgof.models.exponential import ChiSquareFit, log_likelihood_at
from expgof.models.fitting import Fit
from expgof.models.intervals import critical_root
from expgof.null.tails import Critical

_SMALLEST = 1e-12


@dataclass(frozen=True, repr=False, kw_only=True)
class StatedMean(Result):
    """The ``Result`` of testing a stated mean, which is its ``parameter``.

    Attributes
    ----------
    condition : Note or None
        What must be true for it to hold, where these data reject the exponential or a steady process, or leave
        the mean to the model.
    """

    condition: Note | None = None

    @property
    def assumed(self) -> bool:
        return self.condition is not None

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"assumed": self.assumed}


def _tested(fit: Fit, mean: float, n: int, alpha: float) -> StatedMean:
    d = fit.data.events
    critical: Critical
    if isinstance(fit, ChiSquareFit):
        method, statistic = "exact", 2 * d * fit.parameters["mean"] / mean
        # A test that outlasts its last failure might have seen one more, as for the interval.
        short = 2 * (d + fit.one_more)
        pvalue = 2 * min(float(chdtr(2 * d, statistic)), float(chdtrc(short, statistic)))
        critical = float(chdtri(2 * d, 1 - alpha / 2)), float(chdtri(short, alpha / 2))
    else:
        method, statistic = "likelihood", max(2 * (fit.log_likelihood - log_likelihood_at(fit.data, mean)), 0)
        critical = critical_root(alpha, 1, d) ** 2
        pvalue = float(chdtrc(1, statistic * chdtri(1, alpha) / critical))
    pvalue = _SMALLEST if math.isnan(pvalue) else min(max(pvalue, _SMALLEST), 1)
    facts = "stated_mean", n, statistic, pvalue, critical, pvalue <= alpha, alpha, mean, method, 0.0
    return StatedMean(*facts, pvalue_is_bound=pvalue == _SMALLEST)


def judge_stated_mean(sample: Sample, stated: float, found: Estimate, verdict: Result, unsteady: bool) -> StatedMean:
    """``found`` is the exponential's mean. It rejects only if it does under every reading left open."""
    each = (_tested(one.exponential, stated, sample.n, verdict.alpha) for one in open_exponentials(sample))
    result = max(each, key=lambda one: one.pvalue)
    condition = Note("if_exponential_after_all") if verdict.reject else found.condition
    if unsteady:
        condition = Note("if_steady_after_all")
    facts = {
        "stated": stated,
        "unit": sample.unit,
        "naming": sample.naming,
        "p": result.p_phrase,
        "condition": condition,
    }
    said = Note("stated_mean", "stated_mean", reject=result.reject, longer=found.value > stated, **facts)
    return replace(result, condition=condition, notes=(said,))
