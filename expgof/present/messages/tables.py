"""Choosing a table's columns and rows: what was used unasked, the questions, and what each answer would mean."""

import calendar
from collections.abc import Mapping
from typing import Any

from expgof.present.messages.cells import refusal
from expgof.present.phrasebook import Phrasebook
from expgof.reading.choosing.options import DECLARED, ROLES

PHRASES = Phrasebook()
define = PHRASES.define
CONTROLS = PHRASES.controls

Values = Mapping[str, Any]

ROLE_TITLES = {role: DECLARED[role].title for role in ROLES}
CONTROLS.update(
    {name: option.title for name, option in DECLARED.items() if name != "cutoff"},
    ids=ROLE_TITLES["id"],
    counts=ROLE_TITLES["count"],
)


def flag_tally(v: Values) -> str:
    taken = ["{seen:qand} as the event"] * bool(v["seen"]) + ["{rest:qand} as censored"] * bool(v["rest"])
    return f"{{events:#event}}, {{censored:,}} censored: in column {{column:q}}, took {' and '.join(taken)}."


def _spans(v: Values) -> str:
    return (
        "Each lifetime is {end:q} minus {start:q}"
        + (", in {unit}." if v["unit"] else ".")
        + f" {{running:#unit}} had not ended by {'the time in {until:q}' if v['by_row'] else '{until}'}, and count as "
        "still running then." * bool(v["running"])
    )


define(
    answer=lambda v: "For {meaning}, use {options:set}" + (": {result}." if v.get("result") else "."),
    answer_if="a table in which {case}",
    answer_wide="one group in each column",
    answer_until_age="{running:#unit} still running at {when}, the longest life in the table",
    answer_ages_are="ages that are the {bins} of each interval",
    answer_lifetimes="the lifetimes in {name:q}",
    answer_event_times="the gaps between the times in {name:q}",
    answer_gaps="the gaps between the values",
    answer_difference="the time from {start:q} to {end:q}",
    answer_interval="failures at some age between {lower:q} and {upper:q}",
    answer_late_entry="units watched from the age in {entry:q} to the age in {exit:q}",
    answer_one_sample="all the numbers as one sample",
    answer_count="counts of units in {name:q}",
    answer_no_count="one unit a row",
    answer_flag="failures marked in {name:q}",
    answer_no_flag="a failure on every row",
    answer_event_value="{events:#failure}, {censored:,} running ({labels:qor} is a failure)",
    answer_swap="swap them: take {labels:qor} as the event",
    answer_machines="gaps within each machine of {name:q}",
    answer_until="{running:#unit} still running on {when}, the latest in the table",
    answer_until_column="{running:#unit} still running at the time in {name:q}",
    answer_date_order=lambda v: f"{{day}} {calendar.month_name[v['month']]} {{year}}",
    answer_decimal_mark="{cell} meaning {meant}",
    answer_decimal_commas="decimal commas where no space follows",
    answer_one_number="one number a line",
    answer_several_numbers="values separated by each {mark}",
)

define(
    what_was_read=lambda v: (
        f"Read {{total:#{'interval' if v['upper'] else v['kind']}}} from {{column:q}}"
        + " to {upper:q}" * bool(v["upper"])
        + ", in {unit}" * bool(v["unit"])
        + ", with the counts in {counted:q}" * bool(v["counted"])
        + (
            "."
            if v["flagged"] or v["events"] == v["total"]
            else f": {{events:#event}}, {v['total'] - v['events']:,} censored."
        )
    ),
    no_such_column=lambda v: (
        f"There is {'more than one' if v['several'] else 'no'} column {{name:q}}. Choose from {{names:qand}} with "
        f"{{role:@}}." + " If the first row holds names that are numbers, set {@header=True}." * v["headless"]
    ),
    no_lifetimes="No column looks like lifetimes or event times. The columns are {names:qand}: choose one with "
    "{@column}.",
    several_columns=lambda v: (
        "Several columns could hold the lifetimes: {names:qand}. Which is meant? {answers:each}"
        + " For the time between two dates, use {@start} and {@end}." * v["dates"]
    ),
    column_has_two_roles="Column {column:q} already serves for {other:@}, so {role:@} must name another.",
    nothing_usable="Column {column:q} has no usable values.",
    rows_of_another_table="The lifetimes were not read from this table, so its rows cannot be matched to them.",
    upper_used="Took each failure to lie between {lower:q} and {upper:q}. A row with no upper end is still running.",
    count_used="Took column {column:q} as the number of units on each row. To take each row as one, use {@count=none}.",
    count_unused="Each row was taken as one unit, though {names:qor} may be a count. {answers:each}",
    which_count="Does a column say how many units each row stands for? {answers:each}",
    machines_unused="Column {column:q} looks like the name of a machine, but all the events were taken as one stream. "
    "{answers:each}",
    dates_or_lifetimes="Column {column:q} may hold dates written as numbers, such as {first:.12g}. {answers:each}",
)

define(
    not_a_flag="Column {column:q} has {count:,} different values, so it is not an event flag. Name a column that says "
    "of each row whether it was censored, with {@event}.",
    no_such_label="Column {column:q} never holds {value:q}. Choose from {labels:qand} with {@event_value}.",
    event_value_alone="{@event_value} needs the column that holds it: set {@event}.",
    which_flag="Several columns could say which units failed. Which is meant? {answers:each}",
    which_label=lambda v: (
        "Column {column:q} holds {labels:qand}"
        + (", which packages read in opposite ways." if v["either"] else ".")
        + " Which of them means that the unit failed? {answers:each}"
    ),
    flags_read=lambda v: flag_tally(v) + " {answers:each}" + " To ignore the column, use {@event=none}." * v["unasked"],
    log_flag_unused="Every row was taken as an event, though column {column:q} suggests that some are not. Keep only "
    "the events with {@where}.",
    marks_read=lambda v: (
        "{events:#event}, {censored:,} censored: "
        + (
            'took values marked "+" as events. To flip that, leave out {@event_value}.'
            if v["flipped"]
            else 'took values marked "+" as censored and the rest as events. To flip that, set {@event_value=+}.'
        )
    ),
    running_but_flagged="Column {column:q} shows {count:#unit} still running ({rows:rows}), but column {flag:q} calls "
    "them events. Correct one or the other, or set {@event_value}.",
)

define(
    start_without_end="A lifetime is an end minus a start, so give both {@start} and {@end}.",
    start_with_other="With {@start} and {@end}, the lifetimes are their difference, so leave out {other:@}.",
    until_when=lambda v: (
        "Column {column:q} has {count:#row} with no end ({rows:rows}). Leaving them out would keep only the short "
        "lives. "
        + ("On which date" if v["dated"] else "At what reading")
        + " were they last known to be running? Give it in {@until}. {answers:each}"
    ),
    bad_until="{given:q} cannot be compared with the starts, which look like {like:q}. Write {@until} in the same way.",
    start_after_until=refusal("late start", "They come after {until}, which was given in {@until}. Give a later one."),
    ends_after_until="Column {column:q} has {count:#end} after the time given in {@until} ({rows:rows}). Those units "
    "count as still running then. If the table was kept up for longer, give a later time.",
    end_before_start=lambda v: (
        "Column {column:q} has an end before its start, in {start:q}, on {count:#row} ({rows:rows}). "
        + ("Swap {@start} and {@end}." if v["all"] else "Correct those rows.")
    ),
    ends_after_midnight="Took {count:#end} to be on the day after its start ({rows:rows}).",
    zone_in_one_column="Only one of the columns {start:q} and {end:q} has a time zone. Give both an offset, or "
    "neither.",
    ages_without_unit='The ages in column {column:q} have no unit. Put it in the name, as in "entry (days)", or give '
    "dates.",
    spans_read=_spans,
)

define(
    bad_condition='{text:q} is not a condition. Write a column, one of = != < <= > >=, and a value, as in "mag>=4.4". '
    "Rows must meet every condition: there is no “or”.",
    condition_unlike_column="Column {column:q} holds a {kind} on each row, so it cannot be compared with {value:q}.",
    no_rows_left=lambda v: (
        "The condition {text:q} leaves no rows"
        + " of those that the others kept" * v["later"]
        + (
            ". Column {column:q} has values such as {cells:qand}."
            if v["cells"]
            else ". Column {column:q} is empty there."
        )
    ),
    rows_chosen=lambda v: (
        "Kept the {kept:#row} where {conditions:qand}, and left out {left:,}"
        + (", of which {blank:,} had no value to compare." if v["blank"] else ".")
    ),
)

define(
    array_loses_censoring=lambda v: (
        "The data have {count:#censored unit}, which a plain array would pass off as events. Use read_data, which "
        "keeps "
        "the censoring" + (", or {@event=none} to ignore column {column:q}." if v["column"] else ".")
    ),
    array_loses_ends="The data have intervals, ages at entry or a cutoff, which a plain array would lose. Use "
    "read_data.",
    too_few_read=lambda v: (
        f"Column {{column:q}} has only {{count:#{'gap' if v['gaps'] else 'usable value'}}}. A test needs at least "
        f"{{least}}."
    ),
    all_read_equal=lambda v: (
        f"All the {'gaps' if v['gaps'] else 'values'} in column {{column:q}} are equal ({{value:g}}), so they have no "
        "distribution to test. Check that this is the right column."
    ),
)
