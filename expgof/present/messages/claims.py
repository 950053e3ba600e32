"""What is measured and what is assumed: the ages seen, the numbers to quote, closeness, and a stated mean."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from expgof.core.display import join_words
from expgof.present.phrasebook import Phrasebook
from expgof.present.quantities import age_text, noun, quantity_name

PHRASES = Phrasebook()
define = PHRASES.define
PHRASES.controls.update(tolerance="Largest gap that would not matter", stated_mean="Mean life to check")

Values = Mapping[str, Any]
_FEW_FAILED = 25  # percent


def _unit(v: Values) -> str:
    return " {unit}" if v["unit"] else ""


def _ranges(v: Values, bands: Iterable[tuple[float, float]]) -> str:
    spans = [f"{age_text(low) if low else 'up'} to {age_text(high)}" for low, high in sorted(bands)]
    return join_words(spans, "and from") + _unit(v)


def _range(v: Values, others: Iterable[tuple[float, float]] = ()) -> str:
    return _ranges(v, [(v["first"], v["last"]), *others])


def _extrapolated(v: Values) -> str:
    depends, it = ("depends", "It holds") if len(v["what"]) == 1 else ("depend", "They hold")
    return (
        f"The {{what:and}} {depends} on ages outside those observed ({_range(v, v['others'])}). {it} only if the "
        "{model} model is right there too, which these data cannot show. Another model may give a very different "
        "figure."
    )


def _points(value: float, rounded: Callable[[float], int]) -> str:
    """A bound to two digits, rounded so that it stays a bound."""
    place = 10.0 ** (math.floor(math.log10(value)) - 1) if value < 1 else 0.1 if value < 10 else 1
    return f"{rounded(round(value / place, 9)) * place:.3g}"


def _closeness(v: Values) -> str:
    """A lower bound is left out where it is too small beside the upper to say anything."""
    least = f"{_points(v['low'], math.floor)} to " if v["low"] >= v["high"] / 10 else ""
    among = [*["reach the first of them"] * (v["given"] > 0), *["fail by the cutoff"] * v["cut"]]
    units = f", among units that {' and '.join(among)}," if among else ""
    gap = f"off by {least or 'at most '}{_points(v['high'], math.ceil)} percentage points ({{level:pct}} confidence)."
    if v["coarse"]:
        gap += " The times are recorded too coarsely to pin that down."
    if v["gaps"]:
        return f"The exponential's chance of the next event within a given wait is, at worst, {gap}"
    if v["failed"] < _FEW_FAILED:
        gap += " For scale, {failed:.2g}% had failed by the last age seen."
    if least:
        return f"At its worst age, the exponential's chance of failing{units} is {gap}"
    ages = "any of those ages" if v["some_ages"] else "any age"
    return f"The exponential's chance of failing by {ages}{units} is {gap}"


def _tolerance(v: Values) -> str:
    tolerance = "your tolerance of {tolerance:.3g} points"
    if v["conclusion"] == "close":
        return f"That is within {tolerance}, so it is close enough at the ages seen."
    if v["conclusion"] == "different":
        return f"That is beyond {tolerance}, so it is not close enough."
    return f"These data cannot tell whether it is within {tolerance}. " + (
        "About {needed:,} units like these {units:,} would be likely to decide."
        if v["needed"]
        else "More units would hardly help: the gap is near the tolerance, or the ages are recorded too coarsely."
    )


def _stated_mean(v: Values) -> str:
    mean = "{stated:n}" + _unit(v)
    # After a threshold it is the life left that was tested, which a reader would not guess.
    what = f"mean {noun(v['naming'])}" if v["naming"].origin else "mean"
    finding = (
        f"The {what} is {'longer' if v['longer'] else 'shorter'} than the stated {mean} ({{p}})"
        if v["reject"]
        else f"The data do not contradict a {what} of {mean} ({{p}})"
    )
    return finding + (", but that holds only {condition}." if v["condition"] else ".")


def _within(v: Values) -> str:
    ends = [
        *[f"after {age_text(v['origin'])}"] * (v["origin"] > 0),
        *[f"by {age_text(v['limit'])}"] * (v["limit"] < math.inf),
    ]
    return f"They describe only the lives that end {' and '.join(ends)}, since too few others could be seen."


define(
    quantity=lambda v: quantity_name(v["quantity"], v["naming"]),
    ages_seen=lambda v: f"over the ages seen: {_range(v)}",
    other_ages_seen=lambda v: (
        f"Units were also seen at other ages ({_ranges(v, v['others'])}). They count in the test and in a model's "
        f"numbers. All else that is said here is of the range with the most failures ({_range(v)})."
    ),
    extrapolated=_extrapolated,
    if_model_holds=lambda v: (
        "if the rate stays constant at the ages not seen"
        if v["model"] == "exponential"
        else "if the {model} model holds at the ages not seen"
    ),
    if_exponential_after_all="if the rate is constant, which these data reject",
    if_steady_after_all="if the events are a steady Poisson process, which these data reject",
    gaps_pooled="That compares all the gaps taken together. It does not make the process steady.",
    closeness=_closeness,
    tolerance=_tolerance,
    small_departure="So the departure is detectable but small. It may not matter, unless the very shortest or longest "
    "lives do.",
    stated_mean=_stated_mean,
    bad_tolerance="{@tolerance} must be a share between 0 and 1, such as 0.05 for five percentage points, "
    "not {given!r}.",
    bad_stated_mean="{@stated_mean} must be a positive number, in the unit of the data, not {given!r}.",
    quoted_from_model="These numbers come from the {model} model, which passes its own test.",
    quoted_from_exponential="The mean is the exponential's. Within the ages seen, other lives and chances are read "
    "from the data, with no model.",
    quoted_of_lives_seen="The data show only some of the lives, so these numbers describe those. They come from the "
    "{method} estimate, which assumes no model.",
    quoted_without_model=lambda v: (
        ("No model is known to fit, so these numbers come" if v["searched"] else "These numbers come")
        + " from the data alone ({method}), and give no mean."
    ),
    quoted_within=_within,
    rate_and_mean_are_the_exponentials="The rate and the mean above are those of the exponential, whether or not it "
    "fits. The sheet “Numbers to quote” has what these data bear out.",
)
