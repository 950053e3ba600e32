"""The models that are built from exponentials."""

import math
from collections.abc import Mapping
from typing import Any

from expgof.core.display import number
from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define

_NOT_SHOWN = {
    "two_exponential": "the data do not show two means that can be told apart",
    "never_fail": "the data do not show that some units never fail",
    "background": "the data cannot separate a decay from a background",
    "lomax": "the data do not show that units differ in their rates",
    "gompertz": "the data do not show a rate that grows with age",
}
_FOUND = {
    "two_exponential": (
        "The data are compatible with two populations: a share of {share} with a mean of {short_mean}, and the rest "
        "with a mean of {long_mean}."
    ),
    "never_fail": (
        "The data are compatible with only some units ever failing: a share of {share}, with a mean life of {mean}. "
        "The others are only known to have lasted so far. If they never fail, the mean life of all units is infinite."
    ),
    "background": (
        "The data are compatible with a lifetime of {mean} above a flat background, which makes up {share} of the "
        "times up to the cutoff. The model's mean life and quantiles count the background in."
    ),
    "lomax": (
        "The data are compatible with units that each have a constant rate of their own, in a Lomax model with a shape "
        "of {shape}. One population whose rate falls with age would look the same. With a shape of 1 or less, the mean "
        "life is infinite."
    ),
    "gompertz": "The data are compatible with a failure rate that grows 2.72 times with each {scale} of age.",
}


def _parameter(values: Mapping[str, Any]) -> str:
    def text(value: float) -> str:
        if math.isinf(value):
            return "infinity"
        return f"{number(100 * value, 3)}%" if values["share"] else number(value, 3)

    low, high = values["ends"]
    if values["value"] is None:
        return f"at least {text(low)}" if low else "any size" if math.isinf(high) else f"at most {text(high)}"
    return f"{text(values['value'])} ({text(low)} to {text(high)})"


define(
    needs_censoring=(
        "The {model} model needs units that were still running at the end, and here every unit failed. If some did "
        "not, mark those that did with {@event}."
    ),
    needs_cutoff=(
        "The {model} model needs to know the longest time that could have been recorded, since the background is "
        "spread evenly up to there. Give it with {@cutoff}."
    ),
    cutoff_hides_survivors=(
        "The {model} model cannot be fitted with {@cutoff}, which says that units that did not fail in time are "
        "missing from the data. If they were counted, give them as still running, with {@event}."
    ),
    too_few_ages_to_draw="A histogram needs failures at two different ages at least.",
    parameter_found=_parameter,
    parts_found=lambda v: (
        _FOUND[v["name"]]
        + " This model is better than one exponential ({p}). The intervals are {level:pct}"
        + (", and times are in {unit}." if v["unit"] else ".")
    ),
    share_of_survivors=(
        "The share is of the lives that outlasted {origin:n}. It is not the share among all lives, since more of the "
        "short ones had ended by then."
    ),
    share_with_unrecorded=lambda v: (
        f"The share also counts the lives that ended too {' or too '.join(v['when'])} to be recorded, as the model "
        "estimates them. It is not the share among the values given."
    ),
    part_of_few=(
        "The smaller part of the {model} model accounts for only about {count:,} of the {n:,} values. So few may be "
        "errors in the record, and not a population: check them first."
    ),
    part_of_zeros=(
        "The {zeros:,} values of exactly 0 are most of the short-lived part of the {model} model. That part's mean and "
        "its interval come from where the zeros were put, so do not quote them. Zeros may be units that were dead from "
        "the start, or missing values."
    ),
    part_of_ties=(
        "The {count:,} failures at the same smallest value, {value:.6g}, are most of the short-lived part of the "
        "{model} model. They may be the least that could be recorded, and not a population. Find out what they stand "
        "for before you quote that part."
    ),
    no_improvement=lambda v: (
        f"The {{model}} model is not clearly better than one exponential ({{p}}), so {_NOT_SHOWN[v['name']]}."
    ),
    improves_only=lambda v: (
        "The {model} model is better than one exponential ({p}), but "
        + ("its own test rejects it" if v["rejected"] else "it has not passed a test of its own")
        + ", so its parameters may describe nothing real."
    ),
    improvement_result=lambda v: (
        "Likelihood ratio against one exponential: the model is "
        + {"reject": "better", "compatible": "not clearly better", "undecided": "neither shown better nor ruled out"}[
            v["decision"]
        ]
        + ", at the {alpha:pct} level."
    ),
    improvement_untested="The {model} model could not be compared with one exponential. {reason}",
    one_population_fits=lambda v: (
        "One population with a falling hazard (a failure rate that falls with age, perhaps after an early peak) fits "
        f"as well as the {{model}} model: see the {{models:and}} model{'s' * (len(v['models']) > 1)}. These data "
        "cannot tell that from a mixture. Knowing each unit's batch or condition could."
    ),
    fit_on_edge=(
        "The {model} model fits best at a limit of its parameters, such as a mean too short or too long for these "
        "data to show. So they bound some parameter on one side only."
    ),
    passes_without_improving=lambda v: (
        "The {models:and} "
        + ("model passes its own test" if len(v["models"]) == 1 else "models pass their own tests")
        + ", but nothing was shown to be better than one exponential."
        + " One exponential may be enough: add it to the models to test it." * v["untried"]
    ),
)
