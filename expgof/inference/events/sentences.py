"""What a summary says of a log's checks."""

import numpy as np

from expgof.core.notes import Note
from expgof.inference.events.equal_rates import Rates
from expgof.inference.events.trend import Trend


def _busiest(rates: Rates) -> tuple[int, float]:
    """The class with the largest Pearson residual, and its count over that expected at one rate.

    The highest rate itself would often be that of a class that was hardly observed.
    """
    expected = rates.exposure * rates.counts.sum() / rates.exposure.sum()
    busiest = int(np.nanargmax((rates.counts - expected) / np.sqrt(np.where(expected > 0, expected, np.nan))))
    return busiest, float(rates.counts[busiest] / expected[busiest])


def _cause(trend: Trend, finding: str) -> Note:
    pvalue = trend.pvalues[finding]
    if finding == "trend":
        return Note("cause_trend", faster=trend.laplace > 0, pvalue=pvalue)
    if finding == "correlation":
        return Note("cause_correlation", correlation=trend.correlation, pvalue=pvalue)
    busiest, ratio = _busiest(trend.rates[finding])
    if finding == "daily_cycle":
        return Note("cause_daily_cycle", busiest=busiest, ratio=ratio, pvalue=pvalue)
    if finding == "weekly_cycle":
        return Note("cause_weekly_cycle", busiest=busiest, ratio=ratio, pvalue=pvalue)
    assert trend.log.machines is not None
    return Note("cause_unequal_rates", busiest=trend.log.machines[busiest], ratio=ratio, pvalue=pvalue)


def trend_sentences(trend: Trend) -> tuple[Note, ...]:
    """With findings they lead the summary. Without, they follow the verdict."""
    findings = trend.findings
    if not findings:
        return (Note("log_steady", checks=list(trend.pvalues), pvalue=trend.pvalue),)
    sentences = [Note("log_unsteady", causes=[_cause(trend, name) for name in trend.causes])]
    if "trend" in findings and trend.growth_shape and trend.growth_interval:
        low, high = trend.growth_interval
        growth = {"shape": trend.growth_shape, "low": low, "high": high, "level": 1 - trend.alpha}
        # The final gap rests on the power law, so it is quoted only if that shows the same trend as Laplace's test.
        agrees = (low > 1 and trend.laplace > 0) or (high < 1 and trend.laplace < 0)
        sentences.append(Note("log_growth", gap=trend.final_gap if agrees else None, unit=trend.log.unit, **growth))
    only_alternating = findings == ("correlation",) and trend.correlation <= 0  # which no change of rate explains
    if trend.local_pvalue is not None and not only_alternating:
        sentences.append(Note("log_local", pvalue=trend.local_pvalue, poisson=trend.local_pvalue > trend.alpha))
    return tuple(sentences)
