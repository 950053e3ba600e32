"""A test, or an alternative, of the user's own."""

from collections.abc import Mapping
from typing import Any

from expgof.core.display import number
from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define


def _on_sample(values: Mapping[str, Any]) -> str:
    if (sample := values["sample"]) is None:
        return ""
    texts = [number(value) for value in (sample if len(sample) <= 8 else [*sample[:4], *sample[-3:]])]
    shown = texts if len(sample) <= 8 else [*texts[:4], "…", *texts[4:]]
    return (
        f" The sample had {len(sample):,} values, sorted and scaled to mean 1: {', '.join(shown)}. It may be a "
        'simulated one. The error holds all of it, in note.values["sample"].'
    )


define(
    custom_test_not_a_function="custom_test takes a function of one sample, such as lambda x: x.std(), not {given!r}.",
    bad_custom_name="The name of a custom test must be some text on one line, not {given!r}.",
    custom_test_failed=lambda v: 'The custom test "{test}" {why}' + _on_sample(v),
    custom_raised="raised {kind} ({reason}).",
    custom_not_a_number="returned a value of type {kind}, and must return a real number.",
    custom_wrong_shape=lambda v: (
        "returned an array of shape {given}, and must return one number."
        if v["asked"] == ()
        else "takes an axis, so it must return one number for each row: the shape {asked}, not {given}."
    ),
    custom_not_finite=lambda v: (
        f"returned {'NaN' if v['value'] != v['value'] else 'infinity'}, and must return a finite number."
    ),
    custom_mixes_samples="gave {alone:n6} for a sample alone and {together:n6} for the same sample among others. It "
    "takes an axis, so it is given one sample a row: pass that axis to every sum, mean and the like.",
    custom_not_portable="cannot be sent to another process: {reason}. Let it refer to no open file or lock, or use no "
    "executor.",
    custom_differs_on_worker="gives other values on a worker than here. It depends on something that did not travel "
    "with it, such as a file, a library's setting or random numbers. Remove that, or use no executor.",
    custom_not_recognisable='The custom test "{label}" refers to something whose state cannot be read, such as an '
    "open file. A later run could not tell whether it had changed, so the checkpoint is not used.",
    custom_needs_sizes='The custom test "{test}" has no null table. Name the sample sizes to simulate, as in '
    "critical_table(test, n=[10, 20, 50]), or use fit_surface.",
)

PHRASES.controls.update(hazards="Hazard from each age on")

define(
    hazard_table_not_numbers="The {name} of a table of hazards must be a list of finite numbers.",
    hazard_table_word="{given:q} is not a number. Put a space between numbers, and use a point for decimals.",
    hazard_table_lengths="The table has {ages:#age} and {hazards:#hazard}. Give one hazard for each age: it holds from "
    "that age to the next, and the last one holds for ever.",
    hazard_table_start="The first age must be 0, not {first:g}, so that every age has a hazard. If nothing fails "
    "before {first:g}, add the age 0 with a hazard of 0.",
    hazard_table_order="The ages must rise, but {after:g} follows {before:g}.",
    hazard_negative="A hazard cannot be negative, and that from the age {age:g} is {given:g}.",
    hazard_ends_at_zero="The last hazard is 0, so a unit that reaches the age {age:g} would never fail. Give "
    "one above 0.",
    pilot_with_cutoff="Data with a cutoff leave out the longer lives, so they do not show the hazard. Use "
    "a table of hazards or a named alternative.",
    pilot_is_an_estimate="The hazard was estimated from {events:#failure}, as constant over {cells:#range} of age. A "
    "study takes that estimate for the truth, and another pilot could give quite different powers.",
    pilot_shows_no_departure="The pilot data are compatible with an exponential distribution ({p}). The changes in "
    "their hazard may be chance alone, and then no number of units would reach the power found here. State a departure "
    "that would matter to you, as a table of hazards or a named alternative.",
    pilot_ages_assumed="The pilot shows the hazard only from the age {low:n} to {high:n}. At other ages it is assumed "
    "to stay at the nearest value.",
)
