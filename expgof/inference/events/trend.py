"""Is a log of events a steady Poisson process, and if not, why? The tests of the gaps ignore order and cannot tell."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from scipy.special import gammaincinv, ndtr

from expgof.core.arrays import FloatArray
from expgof.core.display import Displayed
from expgof.core.notes import Note
from expgof.inference.events.local_poisson import local_pvalue
from expgof.inference.events.rates import Rates, cycles, rates_by_machine
from expgof.inference.settings import Settings
from expgof.observations.event_log import EventLog, Watches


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
        Laplace's statistic over the coefficient of variation of the gaps. It decides the finding "trend".
    correlation, correlation_pvalue : float
        Between the ranks of neighbouring gaps of one machine.
    growth_shape, growth_interval : float and (low, high), or None
        β of the power-law (Crow–AMSAA) process. Above 1, events speed up.
    final_gap : float or None
        The mean gap that the power law gives at the end of the longest watch.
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


def _free_events(watches: Watches) -> tuple[FloatArray, FloatArray]:
    """The age of each event that could have fallen anywhere in its watch, and the length of that watch."""
    free = ~watches.closing
    return watches.ages[free], watches.lengths[watches.machine[free]]


def _laplace(watches: Watches) -> float:
    ages, lengths = _free_events(watches)
    if not len(ages):
        return 0.0
    shares = lengths / lengths.max()
    return float(np.sum((ages / lengths - 0.5) * shares) / math.sqrt(shares @ shares / 12))


def _variation(watches: Watches) -> float:
    """The coefficient of variation of the completed gaps, but no less than the silences at the ends allow.

    Where a watch holds few events, only short gaps can be completed, and they vary too little. And however regular
    the events, Laplace's statistic varies with where the watch happens to end.
    """
    gaps = watches.gaps
    if len(gaps) < 2 or not gaps.any():
        return 1.0
    silences = len(watches.start) - np.count_nonzero(watches.closing)
    return max(float(np.std(gaps / gaps.mean(), ddof=1)), min(1.0, math.sqrt(6 * silences / len(gaps))), 1e-9)


def _growth(watches: Watches, alpha: float) -> tuple[float | None, tuple[float, float] | None, float | None]:
    """Given each machine's count, log(watch ÷ age) is exponential with rate β, whatever the machine's own level."""
    ages, lengths = _free_events(watches)
    logs = np.log(lengths[ages > 0] / ages[ages > 0])
    if len(logs) < 2 or not logs.any():
        return None, None, None
    shape, longest = float(1 / logs.mean()), watches.lengths.max()
    low, high = gammaincinv(len(logs), [alpha / 2, 1 - alpha / 2]) / logs.sum()
    final_gap = longest * np.sum((watches.lengths / longest) ** shape) / (shape * len(watches.times))
    return shape, (float(low), float(high)), float(final_gap)


def _ranks(values: FloatArray) -> FloatArray:
    _, place, ties = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(ties) - (ties - 1) / 2)[place])


def _correlation(watches: Watches) -> tuple[float, float]:
    """The lag-one rank correlation, and its p-value from the exact moments over all orders of each machine's gaps."""
    used = np.bincount(watches.machine)[watches.machine] > 2
    if not used.any():
        return 0.0, 1.0
    machine = np.r_[0, np.cumsum(np.diff(watches.machine[used]) != 0)]
    # Gaps that are equal as recorded must tie, whatever the subtraction left in their last digits.
    ranks = _ranks(np.rint(watches.gaps[used] / (1e-13 * np.abs([watches.start, watches.end]).max())))
    n = np.bincount(machine).astype(float)
    ranks -= (np.bincount(machine, ranks) / n)[machine]
    squares, fourths = np.bincount(machine, ranks**2), np.bincount(machine, (ranks**2) ** 2)
    excess = float(np.sum(ranks[1:] * ranks[:-1], where=np.diff(machine) == 0) + np.sum(squares / n))
    variance = float(np.sum((n * squares**2 - (n + 1) * fourths) / (n * (n - 1)) - squares**2 / n**2))
    if variance <= 0:
        return 0.0, 1.0
    return excess / float(squares.sum()) - 1 / len(ranks), _two_sided(excess / math.sqrt(variance))


def check_trend(log: EventLog, settings: Settings) -> Trend:
    """The trend takes half the level, and the other checks that can be made share the rest."""
    # Half a tick moves Laplace's statistic by this much. Where that is nothing, the times are used as recorded.
    lean = (log.step or 0) * math.sqrt(3 * len(log.watches.times)) / log.watches.lengths.mean()
    watches = log.watches if lean < 0.05 else log.placed
    laplace = _laplace(watches)
    lewis_robinson = laplace / _variation(watches)
    correlation, correlation_pvalue = _correlation(log.placed)
    # Placing alone makes regular gaps alternate, so the recorded ones must do so too.
    if log.step is not None and correlation < 0 and correlation_pvalue <= settings.alpha:
        correlation, correlation_pvalue = max(
            (correlation, correlation_pvalue), _correlation(log.watches), key=lambda found: found[1]
        )
    rates = cycles(log)
    if len(watches.start) > 1:
        rates["unequal_rates"] = rates_by_machine(log.placed)
    others = {**{name: counted.pvalue for name, counted in rates.items()}, "correlation": correlation_pvalue}
    pvalues = {
        "trend": min(2 * _two_sided(lewis_robinson), 1.0),
        **{name: min(2 * len(others) * pvalue, 1.0) for name, pvalue in others.items()},
    }
    local = local_pvalue(log, [name for name in pvalues if pvalues[name] <= settings.alpha], settings)
    figures = (laplace, _two_sided(laplace), correlation, correlation_pvalue, lewis_robinson)
    return Trend(*figures, *_growth(watches, settings.alpha), local, pvalues, settings.alpha, rates, log)


def _cause(trend: Trend, finding: str) -> Note:
    pvalue = trend.pvalues[finding]
    if finding == "trend":
        return Note("cause_trend", faster=trend.laplace > 0, pvalue=pvalue)
    if finding == "correlation":
        return Note("cause_correlation", correlation=trend.correlation, pvalue=pvalue)
    counted = trend.rates[finding]
    expected = counted.exposure * counted.counts.sum() / counted.exposure.sum()
    excess = (counted.counts - expected) / np.sqrt(np.where(expected > 0, expected, np.nan))
    busiest = int(np.nanargmax(excess))
    name = trend.log.machines[busiest] if trend.log.machines and finding == "unequal_rates" else busiest
    ratio = float(counted.counts[busiest] / expected[busiest])
    return Note(f"cause_{finding}", busiest=name, ratio=ratio, pvalue=pvalue)


def trend_sentences(trend: Trend) -> tuple[Note, ...]:
    """For a summary. With findings they lead it; without, they follow the verdict."""
    findings = trend.findings
    if not findings:
        return (Note("log_steady", checks=list(trend.pvalues), pvalue=trend.pvalue),)
    sentences = [Note("log_unsteady", causes=[_cause(trend, name) for name in trend.causes])]
    if "trend" in findings and trend.growth_shape and trend.growth_interval:
        low, high = trend.growth_interval
        growth = {"shape": trend.growth_shape, "low": low, "high": high, "level": 1 - trend.alpha}
        fits = (low > 1 and trend.laplace > 0) or (high < 1 and trend.laplace < 0)
        sentences.append(Note("log_growth", gap=trend.final_gap if fits else None, unit=trend.log.unit, **growth))
    if trend.local_pvalue is not None and (findings != ("correlation",) or trend.correlation > 0):
        sentences.append(Note("log_local", pvalue=trend.local_pvalue, poisson=trend.local_pvalue > trend.alpha))
    return tuple(sentences)
