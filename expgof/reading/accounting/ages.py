"""Could a second column of ages or dates bound the lives: from below, as an entry does, or from above?"""

from collections.abc import Iterator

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
        if len(times) < 3:
            continue
        below, above = np.mean(values > times) <= _MISTYPED, np.mean(values < times) <= _MISTYPED
        if not (below and above) and _follows_from(values, times):
            survey.reasons[column.name] = "derived"
            continue
        if below and not above:
            yield from _from_below(survey, column, values, times)
            yield from _two_ends(survey, column, survey.lead)
        elif above:
            yield from _two_ends(survey, survey.lead, column)
            yield from _from_above(survey, column, values, times)
        else:
            yield from _deadline(survey, column, values, times)


def _follows_from(values: FloatArray, times: FloatArray) -> bool:
    """Whether a column is the times in another unit, or the steps by which they grow."""
    if np.ptp(values) == 0 or not times.any() or _on_a_calendar(values, times):
        return False
    proportional = np.ptp(values / np.maximum(times, 1e-300)) < 0.05 * values.sum() / times.sum()
    return bool(proportional or np.allclose(values[1:], np.diff(times), rtol=1e-3))


def _on_a_calendar(first: FloatArray, second: FloatArray) -> bool:
    """Whether two columns lie close together and far from 0, as the years 1941 and 1958 do."""
    both = np.r_[first, second]
    return bool(both.min() > 5 * np.ptp(both))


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
    """An age at entry, or else a start."""
    lead, name = survey.lead, column.name
    if survey.options.entry is not None or not values.any():
        return
    lived, late, spells = times - values, values > 0, _are_spells(values, times)
    # Units do not enter and leave at once, and all have an age at entry. Two endpoints often coincide, or one is blank.
    endpoint = _has_own_flag(survey, column) or max(np.mean(lived == 0), column.blank.mean()) > 0.15
    if endpoint and not column.named(words.ENTRY):
        survey.reasons[name] = "other_time"
        return
    share = values[late].mean() / max(times[late].mean(), 1e-300)
    named = column.named(words.ENTRY | words.START | words.LOWER)
    is_count = column.is_whole and not named and Ages.of(survey).evidence >= 3
    points = _for_the_order(values, times) + _kinship(survey, column)
    points += weigh(
        (4, named),
        (2, lead.named(words.END | words.UPPER)),
        (5, spells),
        (2.5, share > 0.2 and lived.min() < 0.2 * lived.mean()),  # what is left of a life can be short
        (-6, share < 0.1),  # on another scale, as a covariate is
        (-4, is_count),
        (-3, column.distinct <= 6 and values.max() <= 6 < times.mean()),  # a code, such as a stage
    )
    dates = _on_a_calendar(values, times) and not column.named(words.AGE)
    points = max(points, 0.0) if dates else points
    yield Proposal(Note("means_entry", column=name), {"entry": name}, (name,), points, "below", "entry")
    if survey.data.upper is None and not spells:
        meaning, options = Note("means_difference", start=name, end=lead.name), {"start": name, "end": lead.name}
        points = points + 1 if dates else min(points, 5.0 if column.named(words.START) else _AFTERTHOUGHT)
        yield Proposal(meaning, options, (name,), points, "below", "entry")


def _two_ends(survey: Survey, lower: Profile, upper: Profile) -> Iterator[Proposal]:
    """The last age at which each unit was seen working, and the first at which it was not. One of them was named."""
    other = upper if lower is survey.lead else lower
    if survey.data.upper is not None or survey.options.upper is not None or _has_own_flag(survey, other):
        return
    if lower.numbers is None or upper.numbers is None or (other is lower and survey.options.entry is not None):
        return
    both = np.isfinite(lower.numbers) & np.isfinite(upper.numbers)
    low, high, open_ended = lower.numbers[both], upper.numbers[both], ~np.isfinite(upper.numbers) & ~lower.blank
    named = upper.named(words.UPPER) + lower.named(words.LOWER - {"last"})
    if len(low) < 3 or _are_spells(low, high) or (np.array_equal(low, high) and not open_ended.any() and named < 2):
        return
    # With a flag, a later age is more often the end of follow-up. An upper end is open on just the censored rows.
    # Or it repeats the lower end there, or stands alone.
    unbounded = (open_ended, lower.blank | (lower.numbers == upper.numbers))
    matches = any(rows.any() and (rows == survey.censored).all() for rows in unbounded)
    endpoints = np.mean(low == high) > 0.1 or lower.blank.mean() > 0.15
    if not matches and named < 2 and (survey.censored.any() or (endpoints and not open_ended.any() and low.all())):
        survey.reasons[other.name] = "other_time"
        return
    inspected = named or open_ended.any() or _is_schedule(low, high)
    # With one look at each unit, every life is bounded on one side only, so the order itself shows nothing.
    one_sided = open_ended.sum() >= 3 and not low.any() and bool((lower.numbers[open_ended] > 0).all())
    points = _for_the_order(low, high) + _kinship(survey, other)
    points += weigh((3 * named, True), (3, matches), (6, one_sided))
    if other is lower:  # which is more often an age at entry
        plain = matches or open_ended.mean() > 0.05 or (inspected and not lower.named(words.ENTRY | words.START))
        points = points + 3 * (named > 0 or open_ended.any()) - 4 * (low.sum() < 0.1 * high.sum() and not named)
        points = points if plain else min(points, -1.0 if low.sum() < 0.2 * high.sum() else _AFTERTHOUGHT)
    options = {"upper": upper.name} if other is upper else {"column": lower.name, "upper": upper.name}
    meaning = Note("means_interval", lower=lower.name, upper=upper.name)
    sign, decline = ("above", "upper") if other is upper else ("below", "entry")
    yield Proposal(meaning, options, (other.name,), points, sign, decline)


def _from_above(survey: Survey, column: Profile, values: FloatArray, times: FloatArray) -> Iterator[Proposal]:
    """A cutoff, or else an end."""
    options, data, lead, name = survey.options, survey.data, survey.lead, column.name
    assert column.numbers is not None
    filled = np.isfinite(column.numbers[survey.used]).all()
    if data.upper is not None or options.upper is not None or not filled or _has_own_flag(survey, column):
        return
    points, coincide = _for_the_order(times, values) + _kinship(survey, column), np.mean(values == times) > 0.1
    if options.cutoff is None and data.event is None and not coincide and not column.named(words.UPPER):
        # A life lies well below its cutoff more often than a lower end lies well below its upper.
        far = np.median(times / np.maximum(values, 1e-300)) < 0.5 and times.all() and not _is_schedule(times, values)
        own = points + weigh((5, column.named(words.LIMIT)), (1, far), (-1, not far))
        yield Proposal(Note("means_cutoff", column=name), {"cutoff": name}, (name,), own, "above", "upper")
    as_start = lead.named(words.START | words.ENTRY) or column.named(words.END - {"to", "bis"})
    if as_start or not (survey.censored.any() or coincide):
        meaning, ends = Note("means_difference", start=lead.name, end=name), {"start": lead.name, "end": name}
        own = points + 5 if as_start else min(points, _AFTERTHOUGHT)
        yield Proposal(meaning, ends, (name,), own, "above", "upper")


def _deadline(survey: Survey, column: Profile, values: FloatArray, times: FloatArray) -> Iterator[Proposal]:
    """Lives that began late are all short, if only those that had ended by some date were recorded."""
    data = survey.data
    if survey.options.cutoff is not None or data.event is not None or data.upper is not None or column.blank.any():
        return
    last = float(f"{(values + times).max():.12g}")
    if data.rows is None or len(times) < len(data) or np.mean(values + times > 0.999 * last) > 0.3:
        return  # the ends pile up at the date itself where units are censored, not left out
    thirds = np.array_split((values + times)[np.argsort(values)], 3)
    if (
        column.distinct < 8
        or values.std() < 0.5 * times.std()
        or min(third.max() for third in thirds) < last - 0.15 * np.ptp(values)
    ):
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
                filled = not survey.profiles[start].blank.any()  # every life has a start, though not an end
                points = 1 / abs(column.place - lead.place) + 2 * (not column.is_familiar) + 2 * filled
                meaning = Note("means_difference", start=start, end=end)
                yield Proposal(meaning, {"start": start, "end": end}, (column.name,), points, "other_dates", "gaps")


def _dates_of_entry(survey: Survey) -> Iterator[Proposal]:
    """Between a start and an end lie many dates that are no entry, so only a name can tell."""
    for column in _dated(survey) if survey.options.entry is None else ():
        if column.named(words.ENTRY) and in_order(column.name, survey.lead.name, survey.table):
            meaning = Note("means_entry", column=column.name)
            yield Proposal(meaning, {"entry": column.name}, (column.name,), 2.0, "below", "entry")
