"""Are the rows what they were taken for? Some may be missing from the reading, or repeated, or no units at all."""

from collections.abc import Iterator

import numpy as np

from expgof.core.arrays import BoolArray
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.accounting.counts import Ages
from expgof.reading.accounting.evidence import order_surprise, pile_at_the_end, previous_of_each
from expgof.reading.accounting.flags import flag_options
from expgof.reading.accounting.survey import Profile, Proposal, Survey
from expgof.reading.cells.flags import default_events
from expgof.reading.layouts.running import longest_answer

RUNNING = 20.0
"""The points for blank rows that a flag calls running. They leave no doubt."""


def propose(survey: Survey) -> Iterator[Proposal]:
    data, options = survey.data, survey.options
    if data.layout == "histogram":
        yield from _range_of_histogram(survey)
    if data.layout != "units" or data.upper is not None or not survey.used.any():
        return
    if options.until is None:
        yield from _blank_lifetimes(survey)
        yield from _stopped_study(survey)
    if options.event is None and data.event is None:
        yield from _two_lists(survey)
    if options.id is None and data.entry is None:
        yield from _repeated_units(survey)


def _called_running(survey: Survey) -> tuple[dict[str, object], BoolArray, float] | None:
    """The options for a flag that calls the blank rows running, those rows, and the points for it."""
    blank, used = survey.lead.blank, survey.role("event")
    for column in [used] if used else survey.free[:100] if survey.options.event is None else ():
        if (flags := column.flags) is None or len(flags.labels) < 2:
            continue
        labels = set(flags.labels)
        if used is not None:
            events = {label for place, label in enumerate(flags.labels) if (survey.used & ~survey.censored)[flags.places == place].any()}
        else:
            events = labels - {list(flags.labels)[int(np.bincount(flags.places[blank].clip(0)).argmax())]}
        running = ~flags.among(events) & (flags.places >= 0)
        # A few blanks among many censored rows are missing values like any others.
        if (running & blank).sum() > 0.5 * running.sum() and (running & blank).sum() >= 0.5 * blank.sum():
            if used is not None:
                return {}, running & blank, RUNNING
            usual = events == default_events(column.name, labels)
            if (running == blank).mean() > 0.95 and (blank.sum() >= 3 or (usual and not column.is_familiar)):
                return flag_options(flags, events), running & blank, RUNNING / 2
    return None


def _blank_lifetimes(survey: Survey) -> Iterator[Proposal]:
    lead = survey.lead
    if not lead.blank.any():
        return
    flag, running, points = _called_running(survey) or ({}, lead.blank, 0.0)
    name = str(flag.get("event") or survey.data.roles.get("event") or lead.name)
    for column in survey.amounts[:100]:
        assert column.numbers is not None
        both = survey.used & ~np.isnan(column.numbers)
        last, times = column.numbers[both], survey.times[both]
        if np.isnan(column.numbers[running]).mean() > 0.1 or np.mean(last < times) > 0.01 or column.is_familiar:
            continue
        # The end of follow-up: given only where the time is not, or else never before it.
        own = 4.0 if not both.any() else min(order_surprise(times[last >= times], last[last >= times]), 6) - 3
        own += 2 * words.names_lifetime(column.name) + 2 * bool(points) - 4 * (running.sum() < 3 and not points)
        if own >= 0:
            meaning = Note("means_running_until_column", count=int(running.sum()), column=column.name)
            sign = "running" if points else "blank_lives"
            yield Proposal(meaning, flag | {"until": column.name}, (name, column.name), points + own + 1, sign, "until")
    if points:
        count = int(lead.whole.missing.sum() * running.sum() / lead.blank.sum())
        rows = np.searchsorted(lead.whole.rows, survey.data.rows)  # type: ignore[arg-type]
        until = longest_answer(lead.whole.take(rows), survey.data.values, count).values["options"]
        meaning = Note("means_running_until", count=count, when=until["until"])
        yield Proposal(meaning, flag | until, (name,), points, "running", "until")


def _stopped_study(survey: Survey) -> Iterator[Proposal]:
    """Many lives that end at one age, the longest, more likely did not end."""
    data, times = survey.data, survey.times[survey.used]
    if survey.options.event is not None or data.event is not None or data.counts is not None or data.cutoff is not None:
        return
    pile = pile_at_the_end(times)
    others = np.unique(times[~pile], return_counts=True)[1][-10:]
    if pile.sum() >= 4 and len(others) >= 3 and pile.sum() >= 3 * others.max() and not survey.lead.blank.any():
        longest = survey.lead.cells.take(survey.times == times.max()).strings()[0]
        meaning = Note("means_stopped", count=int(np.sum(data.values == times.max())), when=longest)
        yield Proposal(meaning, {"until": longest}, (survey.lead.name,), 0.5, "pile", "event")


def _two_lists(survey: Survey) -> Iterator[Proposal]:
    """The failures in one column, and beside them the ages of the units still running."""
    lead = survey.lead
    for column in survey.amounts if len(survey.amounts) == 1 else ():
        ragged = (column.blank != lead.blank).any() and not any(np.diff(one.blank.astype(int)).min(initial=0) < 0 for one in (column, lead))
        if column.named(words.REMOVALS) and (ragged or not column.is_whole or not Ages.of(survey).rise):
            meaning = Note("means_two_lists", failed=lead.name, running=column.name)
            options = {"wide": True, "event_value": [lead.name]}
            yield Proposal(meaning, options, (column.name,), 1.0 + 6 * ragged, "beside", "event")


def _repeated_units(survey: Survey) -> Iterator[Proposal]:
    """A row for each visit, on each of which the unit's one lifetime is given again."""
    times = survey.times[survey.used]
    distinct = len(np.unique(times))
    if distinct < 8 or distinct > 0.7 * len(times):
        return
    for units in survey.free[:50]:
        if not (units.name in survey.likely.machines and distinct <= units.distinct <= 0.7 * len(times)):
            continue
        codes = units.codes[survey.used]
        previous = previous_of_each(times, codes)
        first = np.isnan(previous)
        if np.mean(previous[~first] == times[~first]) < 0.98:
            continue
        for visit in survey.free[:100]:
            marks = visit.codes[survey.used] == np.bincount(visit.codes[survey.used][first]).argmax()
            if np.mean(marks == first) > 0.99 and not visit.blank[survey.used][marks].any():
                condition = f"{visit.name}={visit.cells.take(survey.used).take(marks).strings()[0]}"
                meaning = Note("means_repeated", column=units.name)
                yield Proposal(meaning, {"where": [condition]}, (units.name, visit.name), 3.0, "repeats", "id")
                return


def _range_of_histogram(survey: Survey) -> Iterator[Proposal]:
    """An instrument records only what falls in its range. Whether these bins were that range, only the user knows."""
    data, options, lead = survey.data, survey.options, survey.lead
    (read,) = (note for note in data.notes if isinstance(note, Note) and note.code == "histogram_read")
    low, high = (float(f"{read.values[end]:.12g}") for end in ("low", "high"))
    limits = {"threshold": low} if options.threshold is None and low > 0 and data.values.min() <= low else {}
    if options.cutoff is None and data.cutoff is None and data.tally()[0] == data.tally()[1]:
        assert data.upper is not None
        counts = np.ones(len(data)) if data.counts is None else data.counts
        mean = counts @ (data.values + data.upper) / 2 / counts.sum() - low
        if counts.sum() * np.exp(-(high - low) / mean) >= 3:  # so many longer lives would hardly all be absent
            limits["cutoff"] = high
    if limits and (options.cutoff is None or "cutoff" in data.roles or data.cutoff is not None):
        meaning = Note("means_range", low=limits.get("threshold"), high=limits.get("cutoff"))
        yield Proposal(meaning, dict(limits), (lead.name,), 1.0, "range", "cutoff")


def refuse_a_curve(survey: Survey) -> None:
    """Points read off a survival curve, or off a distribution function, are no sample."""
    data, options = survey.data, survey.options
    if data.layout != "units" or options.count is not None or options.event is not None or data.roles.keys() - {"column", "by"}:
        return
    for column in survey.free[:50]:
        if column.distinct >= 4 and column.kind == "number" and not column.is_familiar and _is_curve(survey, column):
            raise DataError.of("survival_curve", "at_risk", column=column.name, ages=survey.lead.name)


def _is_curve(survey: Survey, column: Profile) -> bool:
    if column.numbers is None or np.isnan(column.numbers[survey.used]).any():
        return False
    ages = Ages.of(survey)
    groups = ages.groups if ages.by or "by" in survey.data.roles else np.zeros(len(ages.values), np.int64)
    shares = column.numbers[survey.used]
    percent = "%" in column.name or column.named(words.PERCENT) or column.cells.matches("%").any() or not column.is_whole
    shares = shares / 100 if shares.max() > 1 and percent else shares
    if shares.min() < 0 or shares.max() > 1:
        return False
    for sign in (1, -1):  # falling, and then rising
        order = np.lexsort((-sign * shares, ages.values))
        steps = sign * (previous_of_each(shares[order], groups[order]) - shares[order])
        steps = steps[~np.isnan(steps)]
        start = shares.max() if sign > 0 else 1 - shares.min()
        if len(steps) >= 3 and (steps >= 0).all() and start >= 0.7:
            # Equal steps are the plotting positions of a real sample. So are other rising shares, at unchosen ages.
            if np.ptp(steps) <= 0.25 * steps.mean() + 0.0101 * (len(steps) > 15) or (sign < 0 and ages.evidence < 3):
                survey.reasons[column.name] = "derived"
                return False
            return len(steps) >= 5 or ages.evidence >= 3 or column.named(words.AT_RISK)
    return False
