"""How the checks on an event log print."""

from expgof.core.display import Description, number, pvalue_text
from expgof.inference.events.sentences import trend_sentences
from expgof.inference.events.trend import Trend
from expgof.present.messages.events import CHECKS


def trend_facts(trend: Trend) -> list[tuple[str, str]]:
    """Each check with its p-value, which allows for the others, and then the figures."""
    facts = [
        (CHECKS[name].capitalize(), f"{'found' if name in trend.findings else 'not found'} ({_p(pvalue)})")
        for name, pvalue in trend.pvalues.items()
    ]
    facts.append(("Laplace's statistic", f"{trend.laplace:.3f}"))
    if trend.growth_shape and trend.growth_interval:
        low, high = (number(end, 3) for end in trend.growth_interval)
        facts.append(("Growth shape β", f"{number(trend.growth_shape, 3)} ({low} to {high})"))
    if trend.findings and trend.local_pvalue is not None:
        decision = "compatible" if trend.local_pvalue > trend.alpha else "rejected"
        facts.append(("Poisson over short stretches", f"{decision} ({_p(trend.local_pvalue)})"))
    return facts


def _p(pvalue: float) -> str:
    return "p < 0.0001" if pvalue < 1e-4 else f"p = {pvalue_text(pvalue)}"


def describe_trend(trend: Trend) -> Description:
    return Description(trend_sentences(trend), trend_facts(trend))
