"""Event logs: how they were read, why some cannot be, and what makes one unsteady."""

from collections.abc import Mapping
from typing import Any

from expgof.core.display import join_words
from expgof.present.phrasebook import Phrasebook

PHRASES = Phrasebook()
define = PHRASES.define

Values = Mapping[str, Any]

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
CHECKS = {
    "trend": "trend",
    "daily_cycle": "daily cycle",
    "weekly_cycle": "weekly cycle",
    "unequal_rates": "difference between machines",
    "correlation": "link between neighbouring gaps",
}


def _unit(values: Values) -> str:
    return " {unit}" if values["unit"] else ""


def _window(values: Values) -> str:
    return (
        "The log has {gaps:#gap}"
        + (", counting the wait from the start of the watch to the first event." if values["from_start"] else ".")
        + (" The silence after the last event counts as a gap that has not ended." if values["to_end"] else "")
    )


def _fleet(values: Values) -> str:
    start = "the start of the watch" if values["start"] is None else "age {start:g}"
    return (
        "Gaps were taken within each machine, counting from "
        + (start if values["from_start"] else "its first event")
        + ": {gaps:#gap} on {machines:#machine}."
        + (" The silence before a machine's watch ended counts as a gap that has not ended." if values["ended"] else "")
    )


def _growth(values: Values) -> str:
    """``quoted``: the shape stands among the numbers, and is not given again."""
    shape = (
        "A steady process has a growth shape (Crow–AMSAA β) of 1."
        if values.get("quoted")
        else "The growth shape (Crow–AMSAA β) is {shape:n3} ({level:pct} interval {low:n3} to {high:n3}); a steady "
        "process has 1."
    )
    gap = f" On the fitted curve, the mean gap at the end of the log is {{gap:n3}}{_unit(values)}."
    return shape + gap * bool(values["gap"])


define(
    window_not_a_pair="{@window} takes a start and an end, either of which may be left open, not {given:q}.",
    window_edge=(
        "{given:q} cannot be the start or end of the watch. Give {@window} a number, or a date with the year first, "
        "such as 2024-03-01 or 2024-03-01 08:00."
    ),
    window_mixed=lambda values: (
        "The event times are dates in every row, but {@window} has the number {given:q}. Give it as a date, such as "
        "2024-03-01."
        if values["dated"]
        else "The event times are numbers in every row, but {@window} has the date {given:q}. Give it as a number on "
        "the same scale."
    ),
    window_zone=(
        "{@window} has a time zone ({given}), but the event times have none, so the two cannot be compared. Give it "
        "as the log's own clock showed it."
    ),
    window_backwards="The watch must end after it starts, but {@window} runs from {start:q} to {end:q}. Correct it.",
    outside_window=lambda values: (
        "The log has times outside the watch ({where}). Widen {@window}, or leave those rows out."
        + (" A date with no time of day means the start of that day." if values["dated"] else "")
    ),
    id_missing="The machine's name is missing ({where}). Fill it in, or leave those rows out.",
    after_the_end=(
        "The log goes on after the row that ends the watch of {machines:qand} ({where}). A row that is not an event "
        "ends its machine's watch, so it must be that machine's last. Correct the times or the event flags."
    ),
    negative_age=(
        "The times of a fleet are ages, counted from 0, but some are negative ({where}). Correct them, or give the "
        "start of the watch in {@window}."
    ),
    log_too_long="The counts add up to more than the limit of {most:,} events. Test a part of the log.",
    log_too_short="Too few event times: {count}, where at least {least} are needed.",
    log_no_time=lambda values: (
        "No machine has two different times, so there are no gaps between events. Check that {@ids} names the "
        "machines, or say when the watch began and ended in {@window}."
        if values["fleet"]
        else "All the event times are equal, so there are no gaps between them to test."
    ),
    gaps_equal="All the gaps are equal, so there is no spread to test. Such events are not a Poisson process.",
    clock_no_step="{rounding:@rounding} was stated, but the event times share no step. Give {@resolution}, or drop it.",
    counts_have_no_order="Values with counts have no order, so {@in_order} cannot apply. Give one row for each gap.",
    gaps_sorted=(
        "The gaps are sorted by size, which would make a trend by itself. Use {@in_order} only if that is the order "
        "in which they came."
    ),
    log_gaps="The {times:,} event times were sorted, and the {gaps:,} gaps between them tested.",
    log_window=_window,
    log_fleet=_fleet,
    log_opens_with_event="The watch starts at the very time of an event, so that event only starts the first gap.",
    machines_unwatched=(
        "No time was watched for {machines:qand}, which had a single time and so no gap. To count them, say when the "
        "watch began and ended in {@window}."
    ),
    machines_unended=(
        "For {count:,} of {machines:#machine} the log does not say when the watch ended, so it was taken to end at "
        "the machine's last event. If it went on, the silence is missing and the mean gap is too short. Give the end "
        "in {@window}, or add a last row for each machine that is marked as no event."
    ),
    window_widened="There are events on the very edge of the watch, so that whole step of the clock was counted in.",
    clock_placed=lambda values: (
        f"The times are rounded to a step of {{step:.6g}}{_unit(values)}, so each was placed at random within its step "
        "(seed {seed})."
    ),
    clock_exact="The event times were taken as exact.",
    plot_needs_log="This plot needs event times: timestamps, or numbers with {@gaps=True}.",
    plot_needs_fleet="This plot needs the event times of two machines or more, named by {@ids}.",
    plot_needs_cycle=(
        "This plot needs timestamps that cover two days or more and tell the hour, or that cover two weeks or more."
    ),
    log_steady=lambda values: (
        f"The events show no clear {join_words([CHECKS[name] for name in values['checks']], 'or')} "
        "({pvalue:p} for these checks together)."
    ),
    log_unsteady="The events are not a steady Poisson process: {causes:and}.",
    cause_trend=lambda values: f"they {'speed up' if values['faster'] else 'slow down'} over time ({{pvalue:p}})",
    cause_correlation=lambda values: (
        ("short gaps tend to follow short ones" if values["correlation"] > 0 else "short and long gaps alternate")
        + " (neighbouring gaps are correlated by {correlation:.2f}, {pvalue:p})"
    ),
    cause_daily_cycle=(
        "they follow a daily cycle ({pvalue:p}; the hour from {busiest:02d}:00 has {ratio:.1f} times the average rate)"
    ),
    cause_weekly_cycle=lambda values: (
        f"they follow a weekly cycle ({{pvalue:p}}; {WEEKDAYS[values['busiest']]} has {{ratio:.1f}} times the average "
        "rate)"
    ),
    cause_unequal_rates=(
        "the machines have unequal rates ({pvalue:p}; {busiest:q} has {ratio:.1f} times the rate of the fleet)"
    ),
    log_growth=_growth,
    log_local=lambda values: (
        "Allowing for a rate that varies, the events are compatible with a Poisson process ({pvalue:p})."
        if values["poisson"]
        else "Even allowing for a rate that varies, the events are not a Poisson process ({pvalue:p}): over short "
        "stretches they come in bursts, or too regularly."
    ),
)
