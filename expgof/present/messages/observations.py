"""What the values were taken to mean, and why some cannot be."""

from collections.abc import Mapping
from typing import Any

from expgof.core.display import plural
from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define


def _scale(values: Mapping[str, Any]) -> str:
    scale = values["scale"]
    if scale.figures:
        return f"{scale.rounding} to {plural(scale.figures, 'significant figure')}".removeprefix("nearest ")
    return (
        "to the nearest" if scale.rounding == "nearest" else f"{scale.rounding} to a multiple of"
    ) + f" {scale.step:.{4 if scale.blur else 6}g}"


def _origin(v: Mapping[str, Any]) -> str:
    age = "{origin:.6g}" + (" (the next edge of an interval)" if v["moved"] else "")
    if v["unknown"]:
        return f"The origin is unknown, so times count from the smallest, {age}, with {{left_out:#value}} left out."
    return f"Residual lives beyond {age} were tested, with {{left_out:#value}} left out."


def _rounded(v: Mapping[str, Any]) -> str:
    override = " If the step is another, give it with {@resolution}." if v["found"] else ""
    if v["scale"].values["scale"].blur and v["found"]:
        override = (
            " That step is inferred: the values lie near its multiples, as when they are counted in one unit and "
            "written in another." + override
        )
    if v["others"]:
        return (
            "The values look rounded. The tests allow for each direction that could have given them, and reject only "
            "if all do. The estimates take them as rounded {scale}." + override + " Stating {@rounding} makes the "
            "tests more sensitive."
        )
    if not v["found"]:
        return "Values were taken as rounded {scale}, as stated."
    why = "as stated, with the step that the values suggest." if v["stated"] else "as the values suggest."
    return "Values were taken as rounded {scale}, " + why + override


define(
    at_positions="{places:positions}",
    at_rows="{places:rows}",
    beyond_threshold="beyond the threshold",
    among_gaps="among the gaps",
    scale=_scale,
    plot_needs_schedule="This plot needs failures in a few intervals that all the units share.",
)

# Options and arrays that make no sense.
define(
    bad_threshold='The threshold must be a number, 0 or more, or "min", not {given!r}.',
    bad_resolution='The resolution must be a positive step, "auto", or None for exact values, not {given!r}.',
    exact_and_rounded="Values cannot be both exact and rounded: drop {@rounding} or {@resolution=None}.",
    bad_switch="{name} must be True or False, not {given!r}.",
    already_prepared="These data are prepared already, so {name:@} would have no effect. Give it when preparing them.",
    bad_residual_age="Each age must be a number, 0 or more, not {given!r}.",
    page_sets_threshold="{@threshold} cannot be used on this page, where the age t takes its place. Ages here count "
    "from zero.",
    ages_are_thresholds="Each age is a threshold of its own here, so {@threshold} cannot be used as well.",
    text_for_numbers="{what} must be numbers, not text. To read a file or pasted text, use read_data.",
    ragged_rows="{what} must be one list of numbers, not rows of different lengths.",
    not_one_column=lambda v: (
        "{what} must be one list or column of numbers, not "
        + ("a table of shape {shape}." if v["shape"] else "one {kind}.")
    ),
    value_not_a_number="{what} must be numbers, but {given!r} is not a number ({where}).",
    unequal_lengths=lambda v: (
        "There are {size:#value}, but {name} has {given:,}, so they part company at position "
        + f"{min(v['size'], v['given']) + 1:,}. Give one for each value."
    ),
    bad_event_flags="event must be True or 1 where the event was seen, and False or 0 where the time is censored, not "
    "{given:g} ({where}).",
    nan_lives="The data have {count:#missing (NaN) value} ({where}). Leave them out, or fill them in.",
    infinite_lives="The data have {count:#infinite value} ({where}). A unit that never failed is censored: give its "
    "last time, and mark it with {@event}.",
    negative_lives="The data have {count:#negative value} ({where}). Lifetimes cannot be negative: correct them, or "
    "subtract the scale's origin.",
    values_too_large="Values above 1e290 are too large to add up. Use a larger unit.",
    censored_data_reorders="A CensoredData sorts its rows by kind, so {name} cannot be matched with them. Pass plain "
    "arrays with {@upper} or {@event} in its place.",
    bad_counts="counts must be whole numbers, 0 or more, not {given:g} ({where}).",
    too_many_units="The counts add up to more than the limit of {limit:,} units. Is this the right column?",
    too_many_rows="The sample has more than the limit of {limit:,} values. Test a random part of it.",
    bad_age="{name:@} must be an age of 0 or more, not {given:g} ({where}).",
    upper_below_lower="The upper end is below the lower in {count:#row} ({where}): the first runs from {first[0]:g} to "
    "{first[1]:g}. Correct them or, if the two columns are the wrong way round, swap them.",
    entry_after_exit="The entry comes after the exit in {count:#row} ({where}): the first enters at {first[0]:g} and "
    "ends at {first[1]:g}. Both must be ages, counted from when the unit was new. If the lifetimes count from the "
    "entry, add the entry to them.",
    past_cutoff="The value is past the cutoff in {count:#row} ({where}): the first is {first[0]:g}, with a cutoff of "
    "{first[1]:g}. A cutoff means that longer lives could not be recorded, so raise {@cutoff} or correct those rows.",
    running_at_cutoff="The unit outlived the cutoff of {first[0]:g} in {count:#row} ({where}). A cutoff means that "
    "such units leave no record. Since these did, they are censored: drop {@cutoff}.",
    not_for_logs="{name:@} applies to lifetimes, and these values are the times of events. Drop it.",
    not_for_lifetimes="{name:@} applies to the times of events, and these values are lifetimes. Drop it.",
)

# Rounding.
define(
    step_too_fine="A step of {step:g} is finer than numbers of this size can hold. Drop {@resolution}.",
    off_step="The values were not rounded to a step of {step:g}: {first:.10g} and {other:.10g} are not a whole number "
    "of steps apart. Correct {@resolution}, or leave it to be found.",
    zero_rounded_up="Rounding up cannot give a zero, and the data have {zeros:,}. Was it {@rounding=down}?",
    no_common_step='Rounding "{rounding}" was stated, but the values share no step. Give it with {@resolution}, or '
    "drop {@rounding}.",
    intervals_are_not_rounded="The ends of intervals are taken as given ({where}), so {name:@} does not apply. "
    "Drop it, and widen the intervals if their ends were rounded.",
    exact_as_stated="The values were taken as exact, as stated.",
    taken_as_exact=lambda v: (
        "The values look rounded {scale}, too finely to matter, and were taken as exact."
        if v["scale"]
        else "The values were taken as exact."
    ),
    zeros_spread="The data have {zeros:#zero} but show no rounding step, so zeros were spread evenly below the "
    "smallest positive value, {smallest:.3g}. If you know the step, give it with {@resolution}.",
    repeated_values="{share:.0%} of the values repeat another, more than any step that they share explains. If some "
    "were rounded more coarsely than the rest, the p-values are too small: round them all to the coarsest step.",
    piled_at_smallest="{share:.1%} of the failures have the same smallest value, {value:.6g}, and far fewer lie just "
    "above it. If it stands for “below the limit of detection”, the p-values are too small: give those rows as "
    "intervals from 0 to the limit with {@upper}, or test only the life beyond it with {@threshold}.",
    piled_at_largest="{share:.1%} of the failures have the same largest value, {value:.6g}, and far fewer lie just "
    "below it. If it stands for “this long or longer”, the p-values are too small and so is the mean: mark those "
    "units as still running with {@event}.",
    coarser_than_stated="The values were taken as rounded to a step of {stated:g}, as stated, but too many are "
    "multiples of {step:g}. If some or all were rounded to that, the p-values are too small: drop {@resolution}, and "
    "it will be allowed for.",
    uneven_steps="The rejection may come from the rounding. The counts differ from the exponential's in the first "
    "step, or from one step to the next, and show no clear trend with age. That happens when values are rounded twice, "
    "as with whole minutes written as hours to one decimal. If they were, test them in the unit in which they were "
    "counted. If they were rounded once, say how with {@rounding}.",
    entry_step_set_aside="The ages at entry look rounded like the rest, so nobody knows how much of its first step a "
    "unit was watched. Each counts from the end of that step, which sets aside {count:#unit} that left within it. If "
    "the ages at entry are exact, use {@censoring=exact}.",
    brief_follow_up="Few units were watched through whole steps of the rounding, so their time at risk is largely a "
    "guess. The mean may be off by a tenth or more, and a rejection may come from the guess alone. Give the ages more "
    "finely. If those at entry and at censoring are exact, use {@censoring=exact}.",
    steps_pooled="With so many values, neighbouring steps were pooled into {classes:,} narrow classes, which saves "
    "memory and loses next to nothing.",
    rounded=_rounded,
    last_interval_cut="Follow-up seems to have ended part-way through a step, so the records were cut at that step's "
    "start, and the {count:#failure} after it count as still running. If it ran to the end of the step, use "
    "{@censoring=exact}.",
    heaping="Too many values are multiples of {step:g}, as when people round some of them by hand. The analysis "
    "therefore uses classes {step:g} wide, and cannot see anything finer. To take the values as they are, use "
    "{@resolution=None}.",
)

# What the observations hold.
define(
    origin=_origin,
    threshold_in_intervals="The threshold falls inside the intervals of {count:#unit}, so nobody knows which of them "
    "outlived it. They were divided by an estimate, and the p-value is approximate.",
    negative_below_threshold="{count:#negative value} lay below the threshold, and so did no harm.",
    never_observed="{count:#unit} had no time under observation, which adds nothing. They were left out.",
    intervals_given="For {count:#failure}, only an interval is known. The ends of the intervals were taken as given.",
    censored=lambda v: (
        "{count:#gap} had not ended when the watch did. That time is counted."
        if v["gaps"]
        else "{count:#unit} had not failed. Their running time is counted, and it is assumed that no unit was "
        "taken out because it looked about to fail."
    ),
    late_entry="{count:#unit} came under observation late. Only their time from then on is counted.",
    cutoff_allowed_for="Lives beyond the cutoff could not be recorded. The estimates allow for that, and assume that "
    "the exponential goes on past it.",
)

# Data that can give no verdict.
define(
    too_few_to_test=lambda v: (
        "Too few values" + " {when}" * bool(v["when"]) + ": {n}, where a test needs at least {least}. {bound}"
    ),
    too_few_events=lambda v: (
        "Too few events"
        + " {when}" * bool(v["when"])
        + ": {events}, with {censored:,} censored, where a test needs at "
        "least {least}. {bound} If the event flags are the wrong way round, flip them."
    ),
    too_few_intervals="The values are rounded {scale}, which leaves too few failures in whole steps to test: at least "
    "{least} are needed. If the values are exact, use {@resolution=None}.",
    no_spread=lambda v: "All the values are equal" + " {when}" * bool(v["when"]) + ", so there is no spread to test.",
    all_before_first_look="In every row the unit had failed by its first inspection, so the {units:#unit} say nothing "
    "of how long they last. Inspect earlier.",
    hazard_not_identified=lambda v: (
        "These data cannot tell any failure rate from a constant one: in every row ({units:#unit}), all that is known "
        "is which side of "
        + ("one age, {ages[0]:.6g}, " if len(v["ages"]) == 1 else "the same few ages ")
        + "the life ended on. Add inspections at other ages. If you will assume a model, fit_models (expgof fit, or "
        "the page “Which model?”) still gives its estimates."
    ),
)
