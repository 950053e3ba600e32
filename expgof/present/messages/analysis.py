"""The summary of an analysis, and the warnings that stand before it."""

import math
from collections.abc import Mapping
from typing import Any

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define

_SUBJECTS = {"life": "data", "gap": "gaps, whatever their order,", "residual": "residual lives"}
NOUNS = {"life": "life", "gap": "gap", "residual": "residual life"}
_DIRECTIONS = {
    "nearest": "to the nearest step",
    "down": "down (completed steps, as with ages)",
    "up": "up (steps begun)",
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


def per_unit(unit: str | None) -> str:
    if unit and len(unit) > 3 and unit.isalpha():
        return f"per {unit.removesuffix('s')}"
    return "per unit of time"


def _mean(v: Mapping[str, Any]) -> str:
    noun, unit = NOUNS[v["kind"]], unit_of(v)
    if math.isinf(v["mean"]):
        return (
            f"The mean {noun} is too long to estimate: with {{level:pct}} confidence it is at least {{bound:n}}{unit}."
        )
    span = "{low:n} or more" if math.isinf(v["high"]) else "{low:n} to {high:n}"
    return (
        f"The mean {noun} is {{mean:n}}{unit} ({{level:pct}} interval {span}), which is a rate of {{rate:n}} "
        f"{per_unit(v['unit'])}. With {{level:pct}} confidence the mean is at least {{bound:n}}{unit}."
    )


define(
    subject=lambda v: _SUBJECTS[v["kind"]],
    verdict_compatible="The {subject} are compatible with {model} ({p}, at the {alpha:pct} level).",
    verdict_reject="The {subject} are not compatible with {model} ({p}, at the {alpha:pct} level).",
    verdict_undecided="The test is undecided: it shows only that {p}, and the level is {alpha:pct}. Raise "
    "{@n_resamples}.",
    verdict_depends="Whether the {subject} fit {model} depends on which way the values were rounded.",
    exponential_mean=_mean,
    exponential_mean_misleads=lambda v: (
        "No exponential with a finite mean fits."
        if math.isinf(v["mean"])
        else f"An exponential would have a mean {NOUNS[v['kind']]} of {{mean:n}}{unit_of(v)}, a rate of {{rate:n}} "
        f"{per_unit(v['unit'])}. It does not describe these data, so do not predict from it."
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
        "With no model assumed, a tenth of the {noun} end by {tenth:n3}"
        + unit_of(v)
        + ("." if math.isnan(v["half"]) else ", and half by {half:n3}" + unit_of(v) + ".")
    ),
)
