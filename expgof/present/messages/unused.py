"""The warning about what a reading left out: what was seen, each other reading with its result, and how to decline."""

import math
from collections.abc import Mapping
from typing import Any

from expgof.core.display import join_words, number
from expgof.present.messages.tables import flag_tally
from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define

Values = Mapping[str, Any]

REASONS = {
    "doubt": "Not used: see the question",
    "identifier": "An identifier",
    "label": "A label",
    "measurement": "A measurement",
    "date": "Another date",
    "covariate": "A covariate",
    "constant": "The same on every row",
    "empty": "Empty",
    "other_time": "Another time",
    "other_flag": "The flag of another time",
    "derived": "Follows from the lifetimes",
    "no_effect": "Would not change the answer",
    "part": "Part of the timestamp",
    "where": "Chooses the rows",
    "covariates": "A covariate of the model",
}
"""Why a column has no role, by the codes of ``Data.accounts``."""

_SEEN = {
    "labels": "Column {column:q} has {values} values and was not used.",
    "blanks": "Column {column:q} is empty on some rows and was not used.",
    "kinds": "Column {column:q} names kinds of censoring and was not used.",
    "rival": "Column {flag:q} was taken as the event flag, but {column:q} may be the one that goes with {times:q}.",
    "foreign": "Column {column:q} was taken as the event flag, but may not be that of {times:q}.",
    "reversed": "By column {column:q}, the units that lasted longest all failed, so it may be the wrong way round.",
    "flag_blank": "The rows on which column {column:q} is empty were left out, so only failures remain.",
    "below": "Column {column:q} lies below {times:q} row after row, and was not used.",
    "above": "Column {column:q} lies above {times:q} row after row, and was not used.",
    "beside": "Column {column:q} was not used.",
    "deadline": "The later {column:q} is, the shorter are the longest lives in {times:q}.",
    "other_dates": "The gaps between the dates in {times:q} were taken, and column {column:q} was not used.",
    "whole": "Each row was taken as one unit, though column {column:q} holds whole numbers that may count them.",
    "even": "The values of {column:q} are evenly spaced, but were taken as exact.",
    "range": "The bins of {column:q} may not cover every life.",
    "fleet": "The values of {times:q} rise within each {column:q}, like the ages at which a machine was repaired.",
    "hhmm": "No value of {column:q} ends in 60 to 99, so they may be times of day.",
    "date_beside": "The values of {times:q} were taken as durations, and the dates in {column:q} were not used.",
    "running": "The rows with no value in {times:q} were left out, though {column:q} calls them still running. That "
    "keeps only the failures.",
    "blank_lives": "The rows with no value in {times:q} were left out.",
    "pile": "Many values of {column:q} are tied at the longest, and all were taken as failures.",
    "repeats": "Each {column:q} has several rows with the same {times:q}, and each row was taken as a unit.",
}
_METERS = {
    "meter": "rise or fall in steady steps, like the readings of a meter or a clock",
    "dates": "may be dates written as numbers",
    "midnight": "look like times of day that pass midnight",
}


def _doubt(v: Values) -> str:
    seen = _SEEN[v["sign"]].replace("{values}", "two" if v["values"] == 2 else "{values}")
    others = " The flag could also be {others:qor}." if v["others"] else ""
    if not v["answers"]:  # they are buttons
        return seen + others
    otherwise = "If it is something else" if v["sign"] in ("labels", "whole", "below", "above") else "If not"
    return f"{seen} {{answers:each}}{others} {otherwise}, add {{decline:set}}."


def _polarity(v: Values) -> str:
    if "sign" in v:
        return _doubt(v)
    return flag_tally(v) + " Packages disagree on that, so check that it is the right way round. {answers:each}"


def _event_times(v: Values) -> str:
    if v["sign"] not in _METERS:
        return _doubt(v)
    return (
        f"The values in column {{column:q}} {_METERS[v['sign']]}. They were taken as lifetimes. If they are the times "
        "of events, this is the wrong question. {answers:each}"
    )


def _result(v: Values) -> str:
    """Such as "the mean life is about 174 weeks (allowing for 318 still running), not 46"."""
    if v["few"]:
        return "there are only {events:#failure}, too few for a test" if v["events"] != 1 else "only one unit failed"
    if not math.isfinite(v["mean"]):
        return "the lives do not thin out with age, so they have no mean"
    what = ("gap" if v["gaps"] else "life") + " left" * v["residual"]
    text = f"the mean {what} is about {{mean:n3}}" + " {unit}" * bool(v["unit"])
    running = 0 if v["gaps"] else v["units"] - v["events"]
    if (
        allowed := [f"{running:,} still running"] * (running > 0)
        + ["late entry"] * v["late"]
        + ["the cutoff"] * v["cut"]
    ):
        text += f" (allowing for {join_words(allowed)})"
    if "now" not in v or not math.isfinite(v["now"]):
        return text
    if number(v["now"], 3) != number(v["mean"], 3) or v["now_unit"] != v["unit"]:
        text += ", not {now:n3}" + " {now_unit}" * (v["now_unit"] not in (None, v["unit"]))
    return text + (", from {units:#unit}" if v["units"] > 1.2 * v["now_units"] else "")


def _life_table(v: Values) -> str:
    return (
        "{failed:q} counts the units that "
        + ("had failed by each age" if v["cumulative"] else "failed since the look before")
        + ", and {removed:q} those withdrawn" * bool(v["removed"])
        + ", and {at_risk:q} those at risk" * bool(v["at_risk"])
    )


def _left_to_the_user(v: Values) -> str:
    if v["meaning"].code == "means_running_until":
        return ", or the age that they really reached"
    options = v["options"]
    unknown = "failed" in options and not options.keys() & {"removed", "at_risk", "inspected", "units"}
    return ", and give {@units} if some survived the last look" * unknown


def _range(v: Values) -> str:
    ends = ["shorter than {low:g}"] * (v["low"] is not None) + ["longer than {high:g}"] * (v["high"] is not None)
    return f"lives {' or '.join(ends)} could not be recorded"


define(
    unused_column=_doubt,
    flag_unused=_doubt,
    flag_polarity=_polarity,
    event_times=_event_times,
    other_reading=lambda v: "If {meaning}, {result}: add {options:set}" + _left_to_the_user(v) + ".",
    other_reading_blocked="If {meaning}, correct {rows:rows}, which cannot be read that way, and add {options:set}.",
    quick_result=_result,
    answer_as_read=lambda v: ("no" if v["offers"] == 1 else "none of these") + ": keep the table as it was read",
    answer_with_result="{meaning}: {result}",
    answer_as_read_gives="{meaning}, in which {result}",
    which_reading="Which of these is right? Until you choose, the answer below keeps the table as it was read.",
)

define(
    means_both="{first} and {second}",
    means_event="{labels:qor} in {column:q} means that the event was seen",
    means_filled="the units with nothing in {column:q} were still running",
    means_not_zero="the units with 0 in {column:q} were still running",
    means_kinds="{column:q} says how each row was censored",
    means_not_this_flag=lambda v: (
        "{column:q} " + ("belongs to {other:q}" if v["other"] else "is something else") + " and every unit failed"
    ),
    means_end_marks="{column:q} marks the row that ends each machine's observation",
    means_entry="{column:q} tells when each unit came under observation",
    means_interval="each unit failed between {lower:q} and {upper:q}",
    means_ends="its ages run from {lower:q} to {upper:q}",
    means_difference="each life ran from {start:q} to {end:q}",
    means_cutoff="lives longer than {column:q} could not be recorded",
    means_deadline="each life began at {column:q}, and only those that had ended by {last:g} were recorded",
    means_count="{column:q} counts the units on each row",
    means_bins="each value of {column:q} is the {bins} of a bin",
    means_histogram="{column:q} counts the units in a bin whose {bins} is {values:q}",
    means_life_table=_life_table,
    means_survivors="{at_risk:q} counts the units still running at each age",
    means_one_look="each unit was seen once, and {failed:q} counts those found failed among {inspected:q}",
    means_range=_range,
    means_fleet="they are event times, and {column:q} names the machine",
    means_hhmm="1430 in {column:q} means 14:30, and the gaps between those times are wanted",
    means_times_of_day="{column:q} holds times of day on the dates in {date:q}, and their gaps are wanted",
    means_running_until="they had run for {when}, as long as the longest life in the table",
    means_running_until_column="they were still running at the age in {column:q}",
    means_stopped="the test stopped at {when} with those {count:#unit} still running",
    means_two_lists="{failed:q} holds the failures and {running:q} the ages of units still running",
    means_repeated="each {column:q} is one unit",
)
