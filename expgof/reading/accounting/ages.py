"""Could a second column of ages or dates bound the lives: from below, as an entry does, or from above?"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.accounting.evidence import order_surprise
from expgof.reading.accounting.survey import FAMILIAR, Profile, Proposal, Survey
from expgof.reading.choosing.names import BY_NAME, name_affinity
from expgof.reading.choosing.roles import in_order

_DOUBT = -3.0
"""Where the points start: an order that shuffled rows keep one time in twenty is worth a question."""
_MOST_SURPRISE = 7.0
_MISTYPED = 0.01
"""The share of rows that may be out of order. They are named, for the user to correct."""


def propose(survey: Survey) -> Iterator[Proposal]:
    data = survey.data
    if data.layout == "log" and data.log is not None:
        yield from _other_dates(survey)
    if data.layout == "spans":
        yield from _dates_of_entry(survey)
    if data.layout != "units":
        return
    for column in survey.amounts[:200]:
        assert column.numbers is not None
        both = survey.used & ~np.isnan(column.numbers)
        values, times = column.numbers[both], survey.times[both]
        if len(times) < 3:
            continue
        below, above = np.mean(values <= times), np.mean(values >= times)
        if max(below, above) < 1 - _MISTYPED:
            continue
        if below > above:
            yield from _from_below(survey, column, values[values <= times], times[values <= times])
        elif above > below:
            yield from _from_above(survey, column, values[values >= times], times[values >= times])


def _kin(survey: Survey, column: Profile) -> float:
    """Points for names such as "age when bought" beside "age", or "t0" beside "t1"."""
    if column.is_familiar and not column.words & survey.lead.words:
        return FAMILIAR
    shared = bool(column.words & survey.lead.words) or survey.lead.name.lower() in column.name.lower()
    return 1.5 * shared + 0.5 * (abs(column.place - survey.lead.place) == 1)


def _has_own_flag(survey: Survey, column: Profile) -> bool:
    """Then it is another endpoint, such as a relapse before a death."""
    flags = [one for one in survey.profiles.values() if one.distinct == 2 and not one.is_familiar]
    return any(
        one.name != survey.data.roles.get("event")
        and name_affinity(one.name, column.name) >= BY_NAME > name_affinity(one.name, survey.lead.name)
        for one in flags[:200]
    )


def _is_schedule(lower: FloatArray, upper: FloatArray) -> bool:
    """Whether the two ends take few values, and the same ones, as the ages of inspections do."""
    ends = np.unique(np.r_[lower, upper])
    return len(ends) < 0.7 * len(lower) and np.isin(upper, lower).mean() > 0.7


def _from_below(survey: Survey, column: Profile, values: FloatArray, times: FloatArray) -> Iterator[Proposal]:
    options, lead, name = survey.options, survey.lead, column.name
    if options.entry is not None or not values.any():
        return
    lived, late = times - values, values > 0
    if np.ptp(values) > 0 and np.ptp(values / np.maximum(times, 1e-300)) < 0.05:
        survey.reasons[name] = "derived"
        return
    points = _DOUBT + min(order_surprise(values, times), _MOST_SURPRISE) + _kin(survey, column)
    # What is left of a life can be short, and an age at entry is a fair part of the whole.
    points += 2.5 * (values[late].mean() > 0.2 * times[late].mean() and lived.min() < 0.2 * lived.mean())
    points += 4 * column.named(words.ENTRY | words.START | words.LOWER) + 2 * lead.named(words.END | words.UPPER)
    spells = late.sum() >= 3 and np.isin(values[late], times).mean() > 0.9 and not _is_schedule(values, times)
    points += 5 * (spells and not late.all())
    points -= 3 * (column.distinct <= 6 and values.max() <= 6 and times.mean() > 6)  # a code, such as a stage
    ends_early = np.mean(lived == 0) > 0.15  # units do not enter and leave at once, but two endpoints are often one
    named_as_lower = column.named(words.LOWER) or lead.named(words.UPPER)
    if _has_own_flag(survey, column) or (ends_early and not named_as_lower) or column.blank.mean() > 0.5 * (not named_as_lower) + named_as_lower:
        survey.reasons[name] = "other_time"
        points = min(points - 8, 3.0) if column.named(words.ENTRY) or not ends_early else -1.0
        if not ends_early or survey.data.event is not None or _has_own_flag(survey, column) or not lead.blank.any():
            points = min(points, 3.0 if column.named(words.ENTRY) else -1.0)
        else:
            points = 1.0
    entry = Proposal(Note("means_entry", column=name), {"entry": name}, (name,), points, "below", "entry")
    yield entry
    if survey.data.upper is None and options.upper is None and (survey.data.event is None or named_as_lower):
        likelier = named_as_lower or lead.blank.any() or _is_schedule(values, times) or ends_early
        meaning = Note("means_interval", lower=name, upper=lead.name)
        points = points + 0.5 if likelier and not column.named(words.ENTRY) else min(points, 0.5)
        yield replace(entry, meaning=meaning, options={"column": name, "upper": lead.name}, points=points)
    if survey.data.upper is None and not spells:
        meaning = Note("means_difference", start=name, end=lead.name)
        yield replace(entry, meaning=meaning, options={"start": name, "end": lead.name}, points=min(entry.points, 0.25))


def _from_above(survey: Survey, column: Profile, values: FloatArray, times: FloatArray) -> Iterator[Proposal]:
    options, data, lead, name = survey.options, survey.data, survey.lead, column.name
    if data.upper is not None or options.upper is not None or column.numbers is None:
        return
    if survey.is_derived(column) or _has_own_flag(survey, column):
        return
    open_ended = ~np.isfinite(column.numbers) & survey.used
    by_name = 4 * column.named(words.UPPER | words.END) + 2 * lead.named(words.LOWER | words.START | words.ENTRY)
    limit = column.named(words.LIMIT)
    points = _DOUBT + min(order_surprise(times, values), _MOST_SURPRISE) + _kin(survey, column) + by_name + 4 * limit
    if data.event is not None and not data.event.all():
        # With a flag, a later age is more often the end of follow-up. An upper end is open on the censored rows.
        matches = open_ended.any() and (open_ended == survey.censored).all()
        points = points + 3 if matches else points - 2 if by_name >= 4 or lead.named(words.START | words.ENTRY) else -1
    inspected = open_ended.any() or _is_schedule(times, values) or column.named(words.UPPER) or (times == 0).any()
    meaning = Note("means_interval", lower=lead.name, upper=name)
    upper = Proposal(meaning, {"upper": name}, (name,), points + 0.5 * inspected, "above", "upper")
    yield upper
    if open_ended.any():
        return
    if options.cutoff is None and data.event is None:
        # A life is far likelier to lie well below its cutoff than a lower end is to lie well below its upper.
        far = limit or (np.median(times / np.maximum(values, 1e-300)) < 0.5 and not inspected and not by_name)
        points_for_cutoff = points + 1 if far else min(points, 0.1)
        yield replace(upper, meaning=Note("means_cutoff", column=name), options={"cutoff": name}, points=points_for_cutoff)
    starts = lead.named(words.START | words.ENTRY) and not inspected
    meaning = Note("means_difference", start=lead.name, end=name)
    yield replace(upper, meaning=meaning, options={"start": lead.name, "end": name}, points=points + 1.5 if starts else min(points, 0.2))


def _dated(survey: Survey) -> list[Profile]:
    return [one for one in survey.free if one.kind == "stamp" or one.name in survey.likely.parts][:10]


def _other_dates(survey: Survey) -> Iterator[Proposal]:
    """One column of dates was read as a log, and another is in order with it."""
    if survey.options.gaps or survey.options.id is not None:
        return
    for column in _dated(survey):
        for start, end in ((survey.lead.name, column.name), (column.name, survey.lead.name)):
            if in_order(start, end, survey.table):
                points = 2.0 + place_points(survey, column) - 3 * column.is_familiar
                meaning = Note("means_difference", start=start, end=end)
                yield Proposal(meaning, {"start": start, "end": end}, (column.name,), points, "dates", "gaps")


def place_points(survey: Survey, column: Profile) -> float:
    return 1 / abs(column.place - survey.lead.place)


def _dates_of_entry(survey: Survey) -> Iterator[Proposal]:
    """Between a start and an end lie many dates that are no entry, so only a name can tell."""
    for column in _dated(survey) if survey.options.entry is None else ():
        if column.named(words.ENTRY) and in_order(column.name, survey.lead.name, survey.table):
            meaning = Note("means_entry", column=column.name)
            yield Proposal(meaning, {"entry": column.name}, (column.name,), 2.0, "below", "entry")
