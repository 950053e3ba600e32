"""Every check of a steady Poisson process that a log allows, with the level shared among them.

The sharing is Bonferroni's, with weights. A check that has the share w of the level reports its p-value over w, so the
chance of any false finding is at most the level, however the checks depend on one another.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from scipy.special import ndtr

from expgof.core.display import Displayed
from expgof.inference.events.correlation import Correlation, serial_correlation
from expgof.inference.events.cycles import cycles
from expgof.inference.events.equal_rates import Rates
from expgof.inference.events.laplace import gap_variation, laplace_statistic, trend_pvalue
from expgof.inference.events.local_poisson import local_pvalue
from expgof.inference.events.machines import rates_by_machine
from expgof.inference.events.power_law import fit_power_law
from expgof.inference.settings import Settings
from expgof.observations.logs.event_log import EventLog
from expgof.observations.logs.periods import ObservationPeriods

_TREND_SHARE = 0.5
"""Of the level. The other checks share the rest equally. It was set by judgement, to favour the commonest question. It
moves power between the checks, and the bound on false findings holds for any share."""
_NEGLIGIBLE_BIAS = 0.05
"""In standard deviations of Laplace's statistic. A bias so small moves its test's size by under 0.03 points."""


@dataclass(frozen=True, repr=False)
class Trend(Displayed):
    """What the order and timing of events show.

    Attributes
    ----------
    findings : tuple of str
        Those of "trend", "daily_cycle", "weekly_cycle", "unequal_rates" and "correlation" that the log shows.
        Empty for a steady log.
    pvalues : dict
        For each check that could be made, its p-value once the checks (and any groups) share the level.
        A check is a finding if this is at most ``alpha``.
    laplace, laplace_pvalue : float
        Laplace's statistic: standard normal for a steady Poisson process, and positive when events speed up.
    lewis_robinson : float
        Laplace's statistic over the coefficient of variation of the gaps. It decides the finding "trend", unless the
        events come in long bursts, which need more.
    correlation, correlation_pvalue : float
        Between the ranks of neighbouring gaps of one machine.
    growth_shape, growth_interval : float and (low, high), or None
        β of the power-law (Crow–AMSAA) process. Above 1, events speed up.
    final_gap : float or None
        The mean gap that the power law gives at the end of the longest observation period.
    local_pvalue : float or None
        Of the hypothesis that the log is Poisson within short pieces, whatever its rate does between them.
    """

    laplace: float
    laplace_pvalue: float
    correlation: float
    correlation_pvalue: float
    lewis_robinson: float
    growth_shape: float | None
    growth_interval: tuple[float, float] | None
    final_gap: float | None
    local_pvalue: float | None
    pvalues: Mapping[str, float]
    alpha: float
    rates: Mapping[str, Rates] = field(compare=False)
    """The counts behind the checks for cycles and unequal rates."""
    log: EventLog = field(compare=False)

    @property
    def findings(self) -> tuple[str, ...]:
        return tuple(name for name, pvalue in self.pvalues.items() if pvalue <= self.alpha)

    @property
    def causes(self) -> tuple[str, ...]:
        """The findings, without one that another explains: any change of rate makes neighbouring gaps alike."""
        explained = len(self.findings) > 1 and self.correlation > 0
        return tuple(name for name in self.findings if not (explained and name == "correlation"))

    @property
    def pvalue(self) -> float:
        """Of the hypothesis that the log is steady in every respect checked."""
        return min(self.pvalues.values())

    def to_dict(self) -> dict[str, Any]:
        figures = {f.name: getattr(self, f.name) for f in fields(self) if f.compare and f.name != "alpha"}
        return {"findings": list(self.findings), **figures}


def _two_sided(score: float) -> float:
    return float(2 * ndtr(-abs(score)))


def _periods_for_trend(log: EventLog) -> ObservationPeriods:
    """The recorded times where they will do, so that the seed does not move the answer, and otherwise the imputed.

    Rounding may move all n events by half a tick, which moves Laplace's statistic by step × √(3n) / T.
    """
    bias = (log.step or 0) * math.sqrt(3 * len(log.periods.times)) / log.periods.lengths.mean()
    return log.periods if bias < _NEGLIGIBLE_BIAS else log.imputed


def _correlation(log: EventLog, alpha: float) -> Correlation:
    """An imputed time that lengthens one gap shortens the next, so imputing alone makes regular gaps alternate. That is
    believed only as far as the recorded gaps show it too."""
    found = serial_correlation(log.imputed)
    if log.step is not None and found.value < 0 and found.pvalue <= alpha:
        return max(found, serial_correlation(log.periods), key=lambda one: one.pvalue)
    return found


def _sharing_the_level(trend: float, others: dict[str, float]) -> dict[str, float]:
    each = {name: min(pvalue * len(others) / (1 - _TREND_SHARE), 1.0) for name, pvalue in others.items()}
    return {"trend": min(trend / _TREND_SHARE, 1.0), **each}


def check_trend(log: EventLog, settings: Settings) -> Trend:
    alpha, periods = settings.alpha, _periods_for_trend(log)
    correlation = _correlation(log, alpha)
    laplace = laplace_statistic(periods)
    lewis_robinson = laplace / gap_variation(periods)
    rates = cycles(log, alpha)
    if len(periods.start) > 1:
        rates["unequal_rates"] = rates_by_machine(log.imputed)
    others = {name: counted.pvalue for name, counted in rates.items()} | {"correlation": correlation.pvalue}
    pvalues = _sharing_the_level(trend_pvalue(periods, alpha), others)
    growth = fit_power_law(periods, alpha)
    return Trend(
        laplace=laplace,
        laplace_pvalue=_two_sided(laplace),
        correlation=correlation.value,
        correlation_pvalue=correlation.pvalue,
        lewis_robinson=lewis_robinson,
        growth_shape=growth.shape if growth else None,
        growth_interval=growth.interval if growth else None,
        final_gap=growth.final_gap if growth else None,
        local_pvalue=local_pvalue(log, [name for name, pvalue in pvalues.items() if pvalue <= alpha], settings),
        pvalues=pvalues,
        alpha=alpha,
        rates=rates,
        log=log,
    )
