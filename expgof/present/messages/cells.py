"""What the cells of a column hold, and why some cannot be read."""

from collections.abc import Mapping
from typing import Any

from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define


def refusal(noun: str, advice: str) -> str:
    return f"Column {{column:q}} has {{count:#{noun}}} ({{rows:rows}}): {{cells:qand}}. {advice}"


def _not_numbers(v: Mapping[str, Any]) -> str:
    starred = any(cell.endswith("*") for cell in v["cells"])
    advice = "Correct each cell that is not a number, or write NA to leave it out."
    return refusal("unreadable cell", advice + ' Mark a censored time with a plus, as in "34+".' * starred)


define(
    cells_missing=lambda v: f"Left out {{count:#missing {v['what']}}} in column {{column:q}} ({{rows:rows}}).",
    cells_not_numbers=_not_numbers,
    bad_decimal='The decimal mark is "." or ",", not {given:q}.',
    other_decimal_mark=lambda v: refusal(
        "odd number",
        f"They do not fit the decimal {'point' if v['mark'] == '.' else 'comma'} that the column is read with, as if "
        f"they had a decimal {'comma' if v['mark'] == '.' else 'point'}. Correct them, or set {{@decimal}}.",
    ),
    decimal_or_thousands="In column {column:q}, the mark in {cells[0]:q} (row {rows[0]}) could be a decimal mark or a "
    "thousands separator. {answers:each}",
    mixed_units=lambda v: refusal(
        "odd unit",
        f"These are mixed units, since the rest {'are in {unit:q}' if v['unit'] else 'have none'}. Give every value in "
        "the same unit.",
    ),
    mixed_unit_column="Column {column:q} shows mixed units: {units:qand}. Give every value in the same unit.",
    mixed_class_units="The classes of column {column:q} have mixed units: {units:qand}. Give them all in the same "
    "unit.",
    columns_in_other_units="Column {column:q} is in {unit:q}, but the lifetimes are in {wanted:q}. Give both in the "
    "same unit.",
    infinite_cells=lambda v: refusal(
        "infinite value",
        "Correct those rows, or give the time at which observation ended and mark it as censored."
        + " {answers:each}" * bool(v.get("answers")),
    ),
    negative_cells=refusal(
        "negative value",
        "Lifetimes cannot be negative: correct those rows, or write NA to leave them out. To test only the values "
        "beyond some level, set {@threshold}.",
    ),
    subtotals=refusal("total", "Totals among the rows are not lifetimes: delete those rows."),
    last_is_sum="The last value (row {row}) is the sum of the others. If it is a total, delete it.",
    impossible_counts=refusal("impossible count", "A count is a whole number, zero or more."),
    counts_past_limit="The counts add up to more than the limit of {limit:,} units. Is this the right column?",
    machine_missing="Column {column:q} has {count:#missing ID} ({rows:rows}). Name the machine on every row.",
)

define(
    cells_not_intervals=refusal("unreadable cell", 'Write each interval as in "100-200", "<24" or ">1000".'),
    backward_intervals=refusal("backward interval", "The lower end must come first: correct those rows."),
    overlapping_classes="The classes of column {column:q} overlap ({rows:rows}): {cells:qand}. Each unit belongs in "
    "one "
    "class, so correct their ends. If the rows are units that were inspected at different ages, put the two ends in "
    "two columns and set {@upper}.",
    classes_without_holes="The classes are of rounded values and leave no holes: {written[0]:g}–{written[1]:g} was "
    "taken to run from {meant[0]:g} to {meant[1]:g}.",
)

define(
    cells_not_durations=refusal("unreadable cell", "The column holds durations: write each as in 01:23:45."),
    impossible_durations=refusal("impossible duration", "Minutes and seconds run from 00 to 59: correct those rows."),
    ambiguous_durations=refusal(
        "ambiguous duration",
        "Beside durations of three fields, two could be hours or minutes first. Write them as in 01:23:45.",
    ),
    two_field_durations=lambda v: (
        "Read the durations as minutes:seconds."
        if v["in_minutes"]
        else 'Read the durations as hours:minutes. If they are minutes:seconds, put "mm:ss" in the column\'s name.'
    ),
    cells_not_hhmm=refusal("odd time", "A time of day such as 1430 runs from 0 to 2400, and its minutes to 59."),
    durations_unit="The durations are given in {unit}.",
    not_times="Expected one column of dates and times, or one of durations.",
    cells_not_dates=refusal(
        "unreadable cell", "The column holds dates: correct each cell that is not one, or write NA to leave it out."
    ),
    impossible_dates=lambda v: refusal(
        "impossible date",
        "Correct those rows" + ", or set the order with {@dayfirst=True} or {@dayfirst=False}" * v["swappable"] + ".",
    ),
    mixed_zones=refusal(
        "odd timestamp", "Their time zone is not given as the others' is. Give all an offset, or none."
    ),
    year_may_be_first="In column {column:q}, a date such as {cells[0]:q} may begin with its year. If so, write years "
    "with four digits; if not, set {@dayfirst=True} or {@dayfirst=False}.",
    day_or_month_first="In column {column:q}, a date such as {cells[0]:q} (row {rows[0]}) could have the day or the "
    "month first, and no row settles it. {answers:each}",
    date_order=lambda v: f"Read the dates with the {'month' if v['dayfirst'] is False else 'day'} first.",
    parts_joined="Made one timestamp from the columns {names:qand}.",
    midnights_passed=lambda v: (
        "Took the times of day to be in order, and to pass midnight {count:#time}."
        if v["count"]
        else "Took the times of day to be those of one day."
    ),
    gaps_taken=lambda v: (
        "Sorted {times:#timestamp} and took the {gaps:#gap} between them"
        + (" within each machine" if v["fleet"] else " within each group" * v["grouped"])
        + ", in {unit}."
    ),
)
