"""The summary of an analysis, and the warnings that stand before it."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from expgof.present.phrasebook import Phrasebook
from expgof.present.quantities import age_text, noun, per_unit

PHRASES = Phrasebook()
define = PHRASES.define

_SUBJECTS = {"life": "data", "gap": "gaps, whatever their order,", "residual": "residual lives"}
_DIRECTIONS = {
    "nearest": "to the nearest step",
    "down": "down (completed steps, as with ages)",
    "up": "up (steps begun)",
}


_USE_OF_EXPONENTIAL = {
    "rejected": "It does not describe these data, so do not predict from it.",
    "close": "It is not exactly right, but may serve where an error of the size given does not matter.",
    "unsteady": "The process is not steady, so do not predict from it.",
}
_IN_STEPS = {"down": "completed steps", "up": "steps begun", "nearest": "the nearest step"}


def _step(values: Mapping[str, Any]) -> str:
    unit = values["unit"]
    return (
        str(unit).removesuffix("s")
        if values["step"] == 1 and unit and unit.isalpha() and unit.endswith("s")
        else "step"
    )


def unit_of(values: Mapping[str, Any]) -> str:
    return " {unit}" if values["unit"] else ""


def _in_unit(v: Mapping[str, Any]) -> str:
    return " {naming.unit}" if v["naming"].unit else ""


def _rate(v: Mapping[str, Any]) -> str:
    return "{rate:n} " + per_unit(v["naming"].unit)


def _mean(v: Mapping[str, Any]) -> str:
    life, unit = noun(v["naming"]), _in_unit(v)
    condition = ", {condition}" if v["condition"] else ""
    if math.isinf(v["mean"]):
        bound = f"with {{level:pct}} confidence it is at least {{bound:n}}{unit}{condition}"
        return f"The mean {life} is too long to estimate: {bound}."
    span = "{low:n} or more" if math.isinf(v["high"]) else "{low:n} to {high:n}"
    return (
        f"The mean {life} is {{mean:n}}{unit} ({{level:pct}} interval {span}), which is a rate of {_rate(v)}"
        f"{condition}. With {{level:pct}} confidence the mean is {'then ' * bool(condition)}at least {{bound:n}}{unit}."
    )


def _verdict(compatible: str) -> Callable[[Mapping[str, Any]], str]:
    claim = f"The {{subject}} are {compatible} with an exponential distribution ({{p}}, at the {{alpha:pct}} level)"
    return lambda v: claim + (", {ages}." if v["ages"] else ".")


define(
    subject=lambda v: _SUBJECTS[v["kind"]],
    verdict_compatible=_verdict("compatible"),
    verdict_reject=_verdict("not compatible"),
    verdict_undecided="The test is undecided: it shows only that {p}, and the level is {alpha:pct}. Raise "
    "{@n_resamples}.",
    verdict_depends="Whether the {subject} fit an exponential distribution depends on which way the values were "
    "rounded.",
    exponential_mean=_mean,
    exponential_rate=lambda v: (
        f"At the ages seen, the failure rate is {_rate(v)} ({{level:pct}} interval {{slow:n}} to {{fast:n}}). Too few "
        f"units were seen before {age_text(v['first'])}{_in_unit(v)} to tell the mean life from birth."
    ),
    exponential_mean_misleads=lambda v: (
        "No exponential with a finite mean fits."
        if math.isinf(v["mean"])
        else f"An exponential would have a mean {noun(v['naming'])} of {{mean:n}}{_in_unit(v)}, a rate of {_rate(v)}. "
        + _USE_OF_EXPONENTIAL[v["why"]]
    ),
    under_direction=lambda v: (
        f"If they were rounded {_DIRECTIONS[v['direction']]}, the exponential is "
        + ("rejected ({p})." if v["reject"] else "not rejected ({p}).")
    ),
    answer_rounding=lambda v: _IN_STEPS[v["direction"]].replace("step", _step(v)),
    answer_exact_ages="units that survived to the very age given",
    answer_dead_time="allow for the dead time",
    answer_cutoff="allow for a cutoff at {value:g}",
    rounding_direction="The verdict depends on the direction in which the values were rounded. {each:each} Say which "
    "with {@rounding}.",
    censoring_times=lambda v: (
        "The verdict depends on what the running times mean. They were taken as rounded like the failures, as when "
        "units drop out at any moment. If each unit survived to the very age given, as in a warranty table or a life "
        "table, use {@censoring=exact}: the exponential is then "
        + ("rejected ({p})." if v["reject"] else "not rejected ({p}).")
    ),
    rate_not_fixed="The values do not thin out towards the cutoff, so they cannot fix the rate. Either the mean is "
    "far beyond the cutoff, or the lives are not exponential.",
    observed_ages=lambda v: (
        f"With no model assumed, a tenth of the {'gaps' if v['naming'].gaps else 'lives'} end by {{tenth:n3}}"
        + _in_unit(v)
        + ("" if math.isnan(v["half"]) else ", and half by {half:n3}" + _in_unit(v))
        + (", counted from {naming.origin:n}" if v["naming"].origin else "")
        + (f", if the values were rounded {_DIRECTIONS[v['if_rounded']]}." if v["if_rounded"] else ".")
    ),
)
