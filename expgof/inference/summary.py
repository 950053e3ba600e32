"""The analysis in plain words."""

from expgof.core.display import join_words, number, percent, pvalue_text
from expgof.inference.estimates import Departure
from expgof.inference.other_models import ModelFit
from expgof.inference.results import Result
from expgof.sample.event_log import Trend

_DIRECTIONS = {
    "rising": "The hazard rises with age, as with wear-out.",
    "falling": "The hazard falls with age, as with early failures or a mix of populations.",
    "hump": "The hazard is neither steadily rising nor falling: it climbs and then drops.",
    "bathtub": "The hazard is neither steadily rising nor falling: it drops and then climbs, like a bathtub.",
    "neither": "The hazard is neither clearly rising nor clearly falling.",
}
_FEW_EVENTS = 25


def _p(pvalue: float) -> str:
    return "p < 0.0001" if pvalue < 1e-4 else f"p = {pvalue_text(pvalue)}"


def trend_sentence(trend: Trend, alpha: float) -> str:
    laplace = f"Laplace's trend test, {_p(trend.laplace_pvalue)}"
    lag = f"lag-one rank correlation {trend.correlation:.3f}, {_p(trend.correlation_pvalue)}"
    if not trend.unsteady(alpha):
        return f"The events show no clear trend ({laplace}) and no clear link between neighbouring gaps ({lag})."
    causes = []
    if trend.drifts(alpha):
        causes.append(f"they {'speed up' if trend.laplace > 0 else 'slow down'} over time ({laplace})")
    if trend.correlated(alpha):
        causes.append(f"neighbouring gaps are correlated ({lag})")
    return f"The events are not a steady Poisson process: {join_words(causes)}."


def verdict_sentence(verdict: Result, subject: str, model: str = "an exponential distribution") -> str:
    if verdict.undecided:
        return (
            f"The test is undecided: its simulation shows only that {verdict.p_phrase}, and the level is "
            f"{percent(verdict.alpha)}. Raise the number of replications."
        )
    decision = "not compatible" if verdict.reject else "compatible"
    return f"The {subject} are {decision} with {model} ({verdict.p_phrase}, at the {percent(verdict.alpha)} level)."


def rate_sentence(
    rate: float, interval: tuple[float, float], bound: float, unit: str | None, verdict: Result, noun: str
) -> str:
    level, suffix = percent(1 - verdict.alpha), f" {unit}" if unit else ""
    per = (
        f"per {unit.removesuffix('s')}"
        if unit and len(unit) > 3 and " " not in unit
        else f"per {unit or 'unit of time'}"
    )
    caution = " These intervals assume an exponential, so do not rely on them here." if verdict.reject else ""
    return (
        f"The rate is {number(rate)} {per} ({level} interval {number(interval[0])} to {number(interval[1])}). "
        f"The mean {noun} is {number(1 / rate)}{suffix}, and with {level} confidence at least "
        f"{number(bound)}{suffix}.{caution}"
    )


def departure_sentences(departure: Departure, verdict: Result, events: int) -> list[str]:
    direction = _DIRECTIONS[departure.direction]
    if not verdict.reject and departure.direction != "neither":
        direction = f"There is a hint, short of a rejection, that {direction[0].lower()}{direction[1:]}"
    measures, span = [], ""
    if departure.weibull_shape and departure.shape_interval:
        digits = 3 if events < 20_000 else 5
        span = " to ".join(number(end, digits) for end in departure.shape_interval)
        measures.append(f"the Weibull shape is {number(departure.weibull_shape, digits)} (interval {span})")
    if departure.variation is not None:
        measures.append(f"the coefficient of variation is {number(departure.variation, 3)}")
    size = f"The largest gap between the distribution functions is {number(departure.largest_gap, 3)}."
    if measures:
        size = f"Where an exponential has 1, {join_words(measures)}. {size}"
    sentences = [f"{direction} {size}"]
    if verdict.reject and departure.small:
        sentences.append(
            f"The departure is detectable but small: the exponential misses no probability by more than "
            f"{number(100 * departure.largest_gap, 2)} percentage points, so it may not matter unless the extreme "
            "tails do."
        )
    if not (verdict.reject or verdict.undecided) and events < _FEW_EVENTS:
        also = f": Weibull shapes from {span} fit too" if span else ""
        sentences.append(f"With only {events} events, little could have been detected{also}.")
    return sentences


def models_sentence(models: tuple[ModelFit, ...]) -> str:
    best = models[0]
    behind = join_words([f"{fit.model} (+{fit.aic - best.aic:,.1f})" for fit in models[1:]])
    if best.model == "exponential":
        return f"By AIC, no other common model does better: {behind}. Look at the plots for outliers or clusters."
    values = ", ".join(f"{name} {number(value, 3)}" for name, value in best.parameters.items())
    return f"By AIC the best fit is the {best.model} ({values}), then {behind}."
