"""Could the values be the times of events: ages that rise within each machine, or times of day written as numbers?"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from expgof.core.arrays import FloatArray, IntArray
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.accounting.evidence import last_of_each, previous_of_each, weigh
from expgof.reading.accounting.flags import flag_options
from expgof.reading.accounting.survey import Profile, Proposal, Survey
from expgof.reading.cells.flags import default_events
from expgof.reading.choosing.clocks import could_be_hhmm

_SELDOM = math.log(100)
"""A pattern counts if shuffled rows would show it less than once in a hundred."""


def propose(survey: Survey) -> Iterator[Proposal]:
    data, options = survey.data, survey.options
    if data.layout not in ("units", "log") or data.upper is not None or data.entry is not None:
        return
    if options.clock is None:
        yield from _clocks(survey)
    if machines := survey.role("id"):
        if options.event is None and "event" not in data.roles and (flag := _end_marks(survey, machines.codes)):
            meaning = Note("means_end_marks", column=flag["event"])
            yield Proposal(meaning, flag, (flag["event"],), 5.0, "labels", "event")
    elif options.id is None and data.log is None and data.counts is None and options.threshold is None:
        for column in (*survey.free[:100], survey.role("by")):
            if (
                column is not None
                and 1 < column.distinct <= 0.8 * len(column.codes)
                and not column.blank[survey.used].any()
            ):
                yield from _fleet(survey, column)


def _end_marks(survey: Survey, machines: IntArray) -> dict[str, Any]:
    """The options for a flag, one of whose two labels is on machines' last rows, and on no others."""
    last = last_of_each(machines)
    for column in survey.free[:100]:
        if column.distinct == 2 and (flags := column.flags) is not None and len(flags.labels) == 2:
            for place, label in enumerate(flags.labels):
                ends = flags.places == place
                if last[ends].all() and ends.sum() > last.sum() / 2 and len(np.unique(flags.places[~last])) == 1:
                    events = set(flags.labels) - {label}
                    if ends.sum() >= last.sum() - 1 or events == default_events(column.name, set(flags.labels)):
                        return flag_options(flags, events)
    return {}


def _fleet(survey: Survey, column: Profile) -> Iterator[Proposal]:
    times, machines, lead = survey.times[survey.used], column.codes[survey.used], survey.lead
    previous = previous_of_each(times, machines)
    if (previous > times).any() or np.sum(previous == times) > 0.3 * np.sum(previous <= times) or times.min() < 0:
        return
    last, censored = last_of_each(machines), survey.censored[survey.used]
    ended = {} if survey.options.event is not None or censored.any() else _end_marks(survey, column.codes)
    closed = bool(ended) or (censored.sum() > last.sum() / 2 and last[censored].all())
    if censored[~last].any():
        return
    surprise = sum(math.lgamma(size + 1) for size in np.bincount(machines)[:1000])
    named = column.name in survey.likely.machines
    # A list that is sorted but for a break or two rises within any label. A fleet's ages fall at each new machine.
    merely_sorted = np.sum(np.diff(times) < 0) < (last.sum() - 1) / 2
    if not (closed and named) and (surprise < _SELDOM or merely_sorted):
        return
    if survey.data.gaps:
        points = 3.0 + named
    else:
        points = float(np.clip(_odds_of_a_process(times, machines), -6, 4)) + weigh(
            (1.5, True),
            (2.5, last.sum() >= 5),  # few people sort lifetimes within many small groups
            (6, closed),
            (3, named or lead.named(words.METER)),
            (-3, column.is_familiar and not named),
            (-3, lead.named(words.LIFE)),
        )
    options = ({} if survey.data.gaps else {"gaps": True}) | {"id": column.name} | ended
    yield Proposal(Note("means_fleet", column=column.name), options, (column.name,), points, "fleet", "id")


def _odds_of_a_process(times: FloatArray, machines: IntArray) -> float:
    """The log-likelihood of exponential gaps, over that of independent Weibull lives sorted within each group.

    m sorted lives have the density m! Π f(t). Each side has a scale for every machine, so that unequal machines or
    treatments favour neither. The Weibull's shape is the best of a few, at a cost of one point. Scales fitted to few
    values flatter that shape, by about half a point a machine in simulated fleets.
    """
    codes = np.unique(machines, return_inverse=True)[1]
    sizes = np.bincount(codes)
    times = np.maximum(times / times.max(), 1e-6)
    ends = np.zeros(len(sizes))
    np.maximum.at(ends, codes, times)
    process = -(sizes * (np.log(ends / sizes) + 1)).sum()
    lives = max(
        (math.log(shape) + (shape - 1) * np.log(times)).sum()
        - (sizes * (np.log(np.bincount(codes, times**shape) / sizes) + 1)).sum()
        for shape in (0.5, 0.7, 1, 1.4, 2, 3, 5, 8)
    )
    return float(process - lives - sum(math.lgamma(size + 1) for size in sizes) + 1 + len(sizes) / 2)


def _hhmm_points(column: Profile, dated: bool) -> float:
    """Four in ten numbers end in 60 to 99, and no time of day does."""
    if not column.is_whole or column.numbers is None or column.is_familiar:
        return -1.0
    values = column.numbers[~np.isnan(column.numbers)]
    if not could_be_hhmm(values).all() or len(np.unique(values // 100)) < 3:
        return -1.0
    telling = len(np.unique(values[(values > 100) & (values % 50 != 0)]))
    named, padded = "hhmm" in column.words, column.cells.matches(r"^0\d\d\d$").any()
    return min(telling * -math.log(0.6), 12) - 7 + weigh((3, dated), (4, named), (2, padded))


def _clocks(survey: Survey) -> Iterator[Proposal]:
    lead, dated = survey.lead, any(one.kind == "stamp" for one in list(survey.profiles.values())[:50])
    dated = dated or bool(survey.likely.parts)
    for date, parts in survey.likely.parts.items() if survey.data.layout == "units" else ():
        if lead.kind == "duration" and lead.name in parts:
            meaning = Note("means_times_of_day", column=lead.name, date=date)
            yield Proposal(meaning, {"gaps": True}, (date,), 2.0, "date_beside", "clock")
    bare_dates = survey.data.log is not None and (survey.data.unit == "days" and survey.data.resolution == 1)
    for column in [lead] if lead.kind == "number" else survey.free[:50] if bare_dates else ():
        options = {"clock": "hhmm"} | ({} if column is lead else {"column": column.name})
        meaning = Note("means_hhmm", column=column.name)
        yield Proposal(meaning, options, (column.name,), _hhmm_points(column, dated), "hhmm", "clock")
