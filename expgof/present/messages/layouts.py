"""Histograms, life tables and the other layouts: what was read, and what cannot be."""

from expgof.present.messages.cells import refusal
from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define
CHOICES = PHRASES.choices

CHOICES.update(
    {("bins", point): point.capitalize() for point in ("centre", "start", "end")},
)
CHOICES["clock", "hhmm"] = "1430 is 14:30"

_LAYOUTS = {"classes": "ages that are given as intervals", "wide": "a table that has one column a group"}

define(
    option_needs_other="{name:@} goes with {other:@}, which says how many units failed at each age. Give that too.",
    options_clash="{name:@} and {other:@} describe different kinds of table. Leave out one of them.",
    option_not_for_layout=lambda v: f"{{name:@}} does not apply to {_LAYOUTS[v['layout']]}. Leave it out.",
    bad_cutoff="{given:q} is neither an age above 0 nor a column. Set {@cutoff} to a number, or to one of "
    "{names:qand}.",
    rows_out_of_order="The ages are out of order on {rows:rows}.",
)

define(
    histogram_read="Took each value of {column:q} as the {bins} of a bin. The bins run from {low:g} to {high:g}.",
    one_bin="Column {column:q} has only one value, so the width of its bin is unknown. Leave out {@bins}.",
    uneven_centres="The values of {column:q} are not evenly spaced, so the edges of their bins cannot be found from "
    'their centres. Write each bin as in "100-200", or put its two ends in two columns and set {@upper}.',
    wide_read="Took each of the columns {names:qand} as a group.",
    wide_needs_columns="{@wide} needs two or more columns of lifetimes. The columns are {names:qand}.",
    wide_in_mixed_units="The columns have mixed units: {units:qand}. Give every value in the same unit.",
    kinds_read="By column {column:q}: {exact:,} exact, {left:,} failed before their age, {interval:,} failed within an "
    "interval, and {right:,} still running.",
    interval_without_upper=refusal(
        "interval with no upper end", "Fill in both ends, and name the column of upper ends with {@upper}."
    ).replace("{count:#interval with no upper end}", "{count:#interval} with no upper end"),
)

define(
    life_table_read="Read a life table of {units:#unit}: {failed:,} failed between two looks, and {running:,} were "
    "still running when last seen.",
    one_look_read="Took each of the {units:#unit} to have been seen once: {failed:,} had failed by then, at an unknown "
    "age.",
    survivors_unknown=lambda v: (
        "The table counts {failed:#failure} and no survivors, so every unit was taken to have failed. If some were "
        "still running at the last look, lives are longer than they seem. Give the number of units on test"
        + " in each group" * v["grouped"]
        + " with {@units}"
        + (", even if all failed." if v["grouped"] else "; if all failed, that is {failed:@units}.")
    ),
    failures_at_age_zero="The first row counts failures at age 0. Is each age in {column:q} the start of an interval, "
    "or its end? {answers:each}",
    count_without_age=refusal("count", "Those rows have no age in {ages:q}: fill it in, or delete them."),
    count_missing="Column {column:q} has no count on {rows:rows}. Write 0 if there were none.",
    age_repeated=refusal(
        "repeated age",
        "A life table has one row for each look. If it holds several groups, name their column with {@by}.",
    ),
    more_failed_than_seen="Column {column:q} counts more units than {other:q} has on {rows:rows}. Correct those rows, "
    "or check that the columns are the right way round.",
    more_than_the_units="The table counts {total:,} units failed or removed, but {@units} is {units:,}: they run out "
    "on {rows:rows}. Correct the counts or the number of units. If the counts are running totals, set "
    "{@cumulative=True}.",
    at_risk_rises="Column {column:q} has more units on {rows:rows} than were left after the look before. Correct those "
    "rows. If different units were seen at each age, name the column with {@inspected}.",
    total_falls="Column {column:q} falls on {rows:rows}, which a running total cannot. Correct those rows, or leave "
    "out {@cumulative}.",
    survival_curve="Column {column:q} is a share that moves steadily as {ages:q} grows, so the rows look like points "
    "off a survival curve. Those are no sample: a test needs the numbers of units at risk. Give them as a life table, "
    "with a row for each age, and name the units that failed since the age before with {@failed} and those at risk "
    "with {@at_risk}. If each row is one unit's life after all, set {@count=none}.",
)

define(
    running_without_age=lambda v: (
        "Column {column:q} has {count:#row} with no lifetime ({rows:rows})"
        + (", which {flag:q} calls still running" if v["flag"] else ", for units still running")
        + ". Leaving them out would keep only the failures. How long had they run? Give that age, or the column that "
        "holds it, in {@until}. {answers:each}"
    ),
    running_until=lambda v: (
        "Took {count:#unit} to be still running at " + ("the age in {until:q}." if v["by_row"] else "{until}.")
    ),
    bad_until_age="{given:q} is neither an age above 0 nor a column. Set {@until} to a number, or to one of "
    "{names:qand}.",
    until_missing="Column {column:q} is empty on {rows:rows}, which have no end either. Fill in when those units were "
    "last known to be running.",
)
