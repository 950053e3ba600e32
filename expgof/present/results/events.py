"""How the checks on an event log print."""

from expgof.core.display import Description, number, pvalue_text
from expgof.inference.events.sentences import trend_sentences
from expgof.inference.events.trend import Trend
from expgof.present.messages.events import CHECKS

_LAPLACE, _GROWTH, _LOCAL = "Laplace's statistic", "Growth shape β", "Poisson over short stretches"
NOT_CHECKS = (_LAPLACE, _GROWTH)
_FACT_OF = {"log_growth": _GROWTH, "log_local": _LOCAL}


def trend_facts(trend: Trend) -> list[tuple[str, str]]:
    """Each check with its p-value, which allows for the others, and then the figures."""
    facts = [
        (CHECKS[name].capitalize(), f"{'found' if name in trend.findings else 'not found'} ({_p(pvalue)})")
        for name, pvalue in trend.pvalues.items()
    ]
    facts.append((_LAPLACE, f"{trend.laplace:.3f}"))
    if trend.growth_shape and trend.growth_interval:
        low, high = (number(end, 3) for end in trend.growth_interval)
        facts.append((_GROWTH, f"{number(trend.growth_shape, 3)} ({low} to {high})"))
    if trend.findings and trend.local_pvalue is not None:
        decision = "compatible" if trend.local_pvalue > trend.alpha else "rejected"
        facts.append((_LOCAL, f"{decision} ({_p(trend.local_pvalue)})"))
    return facts


def unsaid_trend_facts(trend: Trend) -> list[tuple[str, str]]:
    """Those that the log's sentences leave out."""
    said = [CHECKS[name].capitalize() for name in trend.causes]
    said += [_FACT_OF.get(sentence.code, "") for sentence in trend_sentences(trend)]
    return [fact for fact in trend_facts(trend) if fact[0] not in said]


def _p(pvalue: float) -> str:
    return "p < 0.0001" if pvalue < 1e-4 else f"p = {pvalue_text(pvalue)}"


def describe_trend(trend: Trend) -> Description:
    return Description(trend_sentences(trend), unsaid_trend_facts(trend))
