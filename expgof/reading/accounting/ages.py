"""Could a second column of ages or dates bound the lives: from below, as an entry does, or from above?"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from expgof.core.arrays import FloatArray
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.accounting.evidence import order_surprise, weigh
from expgof.reading.accounting.survey import FAMILIAR, Profile, Proposal, Survey
from expgof.reading.accounting.tallies import Ages
from expgof.reading.choosing.names import BY_NAME, name_affinity
from expgof.reading.choosing.roles import in_order

_DOUBT = -3.0
"""Where the points start: an order that shuffled rows keep one time in twenty is worth a question."""
_MOST_SURPRISE = 8.0
"""Past this, the order is no chance, and what is left in doubt is its cause."""
_MISTYPED, _EACH_MISTYPED = 0.01, 6.0
"""The share of rows that may be out of order, to be named for the user to correct, and the points that each costs."""
_AFTERTHOUGHT = 0.2
"""The most points for a reading that is possible, but less usual than another of the same column."""


def propose(survey: Survey) -> Iterator[Proposal]:
    data = survey.data
    if data.layout == "log" and data.log is not None:
        yield from _other_dates(survey)
    if data.layout == "spans":
        yield from _dates_of_entry(survey)
    for column in survey.amounts[:200] if data.layout == "units" else ():
        assert column.numbers is not None
        both = survey.used & ~np.isnan(column.numbers)
        values, times = column.numbers[both], survey.times[both]
        if len(times) < 3 or np.array_equal(values, times):
            continue
        if np.ptp(values) > 0 and np.ptp(values / np.maximum(times, 1e-300)) < 0.05 * values.sum() / times.sum():
            survey.reasons[column.name] = "derived"
        elif np.mean(values > times) <= _MISTYPED:
            yield from _from_below(survey, column, values, times)
        elif np.mean(values < times) <= _MISTYPED:
            yield from _from_above(survey, column, values, times)
        else:
            yield from _deadline(survey, column, values, times)


def _for_the_order(low: FloatArray, high: FloatArray) -> float:
    kept = low <= high
    return _DOUBT + min(order_surprise(low[kept], high[kept]) - _EACH_MISTYPED * int((~kept).sum()), _MOST_SURPRISE)


def _kinship(survey: Survey, column: Profile) -> float:
    """Points for names such as "age when bought" beside "age"."""
    shared = bool(column.words & survey.lead.words) or (len(survey.lead.name) > 2 and survey.lead.name in column.name)
    return weigh(
        (1.5, shared),
        (0.5, abs(column.place - survey.lead.place) == 1),
        (FAMILIAR, (column.is_familiar or column.name in survey.likely.machines) and not shared),
        (-FAMILIAR / 2, column.named(words.AGE) and not shared),  # a covariate, but also what an entry is called
    )


def _has_own_flag(survey: Survey, column: Profile) -> bool:
    """Then it is another endpoint, such as a relapse before a death."""
    flags = [one for one in survey.free[:200] if one.distinct == 2 and not one.is_familiar]
    return any(
        name_affinity(one.name, column.name) >= BY_NAME > name_affinity(one.name, survey.lead.name) for one in flags
    )


def _is_schedule(lower: FloatArray, upper: FloatArray) -> bool:
    """Whether the two ends take few values, and the same ones, as the ages of inspections do."""
    return len(np.unique(np.r_[lower, upper])) < 0.7 * len(lower) and np.isin(upper, lower).mean() > 0.7


def _are_spells(starts: FloatArray, ends: FloatArray) -> bool:
    """Whether each unit's first row starts at one age, and each later row where the one before ended."""
    later = starts > starts.min()
    return bool(3 <= later.sum() <= len(starts) - 2 and np.mean((starts == np.roll(ends, 1))[later]) > 0.8)


def _from_below(survey: Survey, column: Profile, values: FloatArray, times: FloatArray) -> Iterator[Proposal]:
    """An age at entry; or else the lower end of an interval, or a start."""
    data, lead, name = survey.data, survey.lead, column.name
    if survey.options.entry is not None or not values.any():
        return
    lived, late, spells = times - values, values > 0, _are_spells(values, times)
    share = values[late].mean() / max(times[late].mean(), 1e-300)
    as_lower = column.named(words.LOWER) or lead.named(words.UPPER) or lead.blank.mean() > 0.05
    # Units do not enter and leave at once, and all have an age at entry. Two endpoints often coincide, or one is blank.
    endpoint = _has_own_flag(survey, column) or (not as_lower and max(np.mean(lived == 0), column.blank.mean()) > 0.15)
    if endpoint and not column.named(words.ENTRY):
        survey.reasons[name] = "other_time"
        return
    points = _for_the_order(values, times) + _kinship(survey, column)
    points += weigh(
        (4, column.named(words.ENTRY | words.START | words.LOWER)),
        (2, lead.named(words.END | words.UPPER)),
        (5, spells),
        (2.5, share > 0.2 and lived.min() < 0.2 * lived.mean()),  # what is left of a life can be short
        (
            -4,
            column.is_whole and not column.named(words.LOWER | words.START) and Ages.of(survey).evidence >= 3,
        ),  # a count
        (-6, share < 0.1),  # on another scale, as a covariate is
        (-3, column.distinct <= 6 and values.max() <= 6 < times.mean()),  # a code, such as a stage
    )
    entry = Proposal(Note("means_entry", column=name), {"entry": name}, (name,), points, "below", "entry")
    yield entry
    if data.upper is not None or spells:
        return
    if survey.options.upper is None and (data.event is None or as_lower):
        likelier = (as_lower or _is_schedule(values, times)) and not column.named(words.ENTRY | words.START)
        meaning, options = Note("means_interval", lower=name, upper=lead.name), {"column": name, "upper": lead.name}
        yield replace(
            entry, meaning=meaning, options=options, points=points + 0.5 if likelier else min(points, _AFTERTHOUGHT)
        )
    meaning, options = Note("means_difference", start=name, end=lead.name), {"start": name, "end": lead.name}
    yield replace(
        entry, meaning=meaning, options=options, points=min(points, 4.0 if column.named(words.START) else _AFTERTHOUGHT)
    )


def _from_above(survey: Survey, column: Profile, values: FloatArray, times: FloatArray) -> Iterator[Proposal]:
    """The upper end of an interval; or else a cutoff, or an end."""
    options, data, lead, name = survey.options, survey.data, survey.lead, column.name
    assert column.numbers is not None
    if data.upper is not None or options.upper is not None or _has_own_flag(survey, column):
        return
    open_ended = ~np.isfinite(column.numbers) & survey.used
    as_start = lead.named(words.START | words.ENTRY)
    as_ends = column.named(words.UPPER | words.END) or lead.named(words.LOWER) or as_start
    # With a flag, a later age is more often the end of follow-up. An upper end is open on just the censored rows.
    matches = open_ended.any() and (open_ended == survey.censored).all()
    twin = np.mean(values == times) > 0.1 and not open_ended.any() and (times > 0).all()
    if (survey.censored.any() or twin) and not (matches or as_ends):
        survey.reasons[name] = "other_time"
        return
    points = _for_the_order(times, values) + _kinship(survey, column)
    points += weigh((4, as_ends or column.named(words.LIMIT)), (3, matches))
    inspected = open_ended.any() or _is_schedule(times, values) or column.named(words.UPPER) or (times == 0).any()
    meaning = Note("means_interval", lower=lead.name, upper=name)
    upper = Proposal(meaning, {"upper": name}, (name,), points, "above", "upper")
    yield upper
    if open_ended.any():
        return
    if options.cutoff is None and data.event is None:
        # A life lies well below its cutoff more often than a lower end lies well below its upper.
        far = np.median(times / np.maximum(values, 1e-300)) < 0.5 and not (inspected or as_ends)
        own = points + 1 if far or column.named(words.LIMIT) else min(points, _AFTERTHOUGHT)
        yield replace(upper, meaning=Note("means_cutoff", column=name), options={"cutoff": name}, points=own)
    meaning, own = (
        Note("means_difference", start=lead.name, end=name),
        points + 1.5 if as_start else min(points, _AFTERTHOUGHT),
    )
    yield replace(upper, meaning=meaning, options={"start": lead.name, "end": name}, points=own)


def _deadline(survey: Survey, column: Profile, values: FloatArray, times: FloatArray) -> Iterator[Proposal]:
    """Lives that began late are all short, if only those that had ended by some date were recorded."""
    data = survey.data
    if survey.options.cutoff is not None or data.event is not None or data.upper is not None or column.blank.any():
        return
    last = float(f"{(values + times).max():.12g}")
    if data.rows is None or len(times) < len(data) or np.mean(values + times > 0.999 * last) > 0.3:
        return  # the ends pile up at the date itself where units are censored, not left out
    thirds = np.array_split((values + times)[np.argsort(values)], 3)
    if column.distinct < 8 or min(third.max() for third in thirds) < last - 0.15 * np.ptp(values):
        return  # lives come close to the date, whenever they began
    points = _DOUBT - 4 + min(order_surprise(times, last - values + 1e-9 * last), 9) + FAMILIAR * column.is_familiar
    meaning = Note("means_deadline", column=column.name, last=last)
    yield Proposal(meaning, {"cutoff": f"{last:.12g} - {column.name}"}, (column.name,), points, "deadline", "cutoff")


def _dated(survey: Survey) -> list[Profile]:
    return [one for one in survey.free if one.kind == "stamp" or one.name in survey.likely.parts][:10]


def _other_dates(survey: Survey) -> Iterator[Proposal]:
    """One column of dates was read as a log, and another is in order with it. The nearest comes first."""
    lead = survey.lead
    for column in _dated(survey) if not survey.options.gaps and survey.options.id is None else ():
        for start, end in ((lead.name, column.name), (column.name, lead.name)):
            if in_order(start, end, survey.table):
                points = 1 / abs(column.place - lead.place) + 2 * (not column.is_familiar)
                meaning = Note("means_difference", start=start, end=end)
                yield Proposal(meaning, {"start": start, "end": end}, (column.name,), points, "other_dates", "gaps")


def _dates_of_entry(survey: Survey) -> Iterator[Proposal]:
    """Between a start and an end lie many dates that are no entry, so only a name can tell."""
    for column in _dated(survey) if survey.options.entry is None else ():
        if column.named(words.ENTRY) and in_order(column.name, survey.lead.name, survey.table):
            meaning = Note("means_entry", column=column.name)
            yield Proposal(meaning, {"entry": column.name}, (column.name,), 2.0, "below", "entry")
