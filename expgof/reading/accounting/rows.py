"""Are the rows what they were taken for? Some may be missing from the reading, or repeated."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from expgof.core.arrays import BoolArray
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.accounting.evidence import odds_of_a_stop, order_surprise, pile_at_the_end, previous_of_each, weigh
from expgof.reading.accounting.flags import flag_options
from expgof.reading.accounting.survey import FAMILIAR, Profile, Proposal, Survey
from expgof.reading.accounting.tallies import Ages
from expgof.reading.cells.flags import default_events
from expgof.reading.choosing.options import OFF, listed
from expgof.reading.layouts.running import longest_written

_BY_THE_FLAG = 20.0
"""The points for blank rows that a flag calls running. They leave no doubt."""
_STOPPED = 3.0
"""The log-likelihood ratio from which blanks alone raise the question. At 2, lost values raise it one time in 8."""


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


@dataclass(frozen=True)
class _Running:
    """The rows with no lifetime that may be units still running."""

    rows: BoolArray
    points: float = 0.0
    flag: str | None = None
    """The column that says so."""
    options: dict[str, Any] = field(default_factory=dict)
    """Those that name the flag, if it is not in use yet."""


def _called_running(survey: Survey) -> _Running:
    """A few blanks among many censored rows are missing values like any others."""
    blank, in_use = survey.lead.blank, survey.role("event")
    if in_use is not None and in_use.flags is not None:
        places = in_use.flags.places
        running = (places >= 0) & ~np.isin(places, places[survey.used & ~survey.censored])
        if (running & blank).sum() > 0.5 * max(running.sum(), blank.sum() - 1):
            return _Running(running & blank, _BY_THE_FLAG, in_use.name)
    for column in survey.free[:100] if in_use is None and survey.options.event is None else ():
        if (flags := column.flags) is None or len(flags.labels) < 2:
            continue
        place = int(np.bincount(flags.places[blank].clip(0)).argmax())
        running, events = flags.places == place, set(flags.labels) - {list(flags.labels)[place]}
        usual = events == default_events(column.name, set(flags.labels)) and not column.is_familiar
        if (running & blank).sum() > 0.8 * (running | blank).sum() and (blank.sum() >= 3 or usual):
            return _Running(running & blank, _BY_THE_FLAG / 2, column.name, flag_options(flags, events))
    return _Running(blank)


def _blank_lifetimes(survey: Survey) -> Iterator[Proposal]:
    lead, data = survey.lead, survey.data
    if not lead.blank.any() or data.rows is None:
        return
    running = _called_running(survey)
    by_column = [one for column in survey.amounts[:100] for one in _end_of_follow_up(survey, column, running)]
    yield from by_column
    if running.flag is not None or (not by_column and _stop_short(survey)):
        cells = lead.whole.take(np.searchsorted(lead.whole.rows, data.rows))
        until = longest_written(cells, data.values)
        meaning, options = Note("means_running_until", when=until), running.options | {"until": until}
        sign = "running" if running.flag else "blank_lives"
        yield Proposal(meaning, options, (running.flag or lead.name,), running.points, sign, "until")


def _stop_short(survey: Survey) -> bool:
    """Whether the lives end as early as they would if the blank ones were the longest."""
    blank, times = survey.lead.blank, survey.times[survey.used]
    ragged = survey.amounts and (np.diff(blank.astype(int)) >= 0).all()  # only shorter than the column beside it
    if ragged or survey.data.event is not None or blank.sum() < max(3, 0.05 * len(blank)) or times.min() < 0:
        return False
    return times.max() > 0 and odds_of_a_stop(times, int(blank.sum())) >= _STOPPED


def _end_of_follow_up(survey: Survey, column: Profile, running: _Running) -> Iterator[Proposal]:
    """A column that is given only where the lifetime is not, or else is never below it."""
    assert column.numbers is not None
    both = survey.used & ~np.isnan(column.numbers)
    last, times = column.numbers[both], survey.times[both]
    if np.isnan(column.numbers[running.rows]).mean() > 0.1 or (last < times).sum() > 0.01 * len(times):
        return
    points = min(order_surprise(times[last >= times], last[last >= times]), 6) - 3 if both.any() else 4.0
    points += weigh(
        (2, words.names_lifetime(column.name)),
        (2, running.flag),
        (-4, running.rows.sum() < 3 and not running.flag),
        (FAMILIAR, column.is_familiar),
    )
    options = running.options | {"until": column.name}
    # A flag that calls many of the blank rows failures is that of the other time.
    disagrees = running.rows.sum() < 0.85 * survey.lead.blank.sum() if running.flag else both.any()
    if disagrees and survey.options.event is None and "event" in survey.data.roles:
        options["event"] = OFF
    if points >= 0:
        meaning = Note("means_running_until_column", column=column.name)
        columns = (running.flag or column.name, column.name)
        sign = "running" if running.flag else "blank_lives"
        yield Proposal(meaning, options, columns, running.points + points + 1, sign, "until")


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
    if len(survey.amounts) != 1:
        return
    other, pair = survey.amounts[0], (survey.lead, survey.amounts[0])
    ends_early = all((np.diff(one.blank.astype(int)) >= 0).all() for one in pair)
    ragged = ends_early and (other.blank != survey.lead.blank).any()
    for failed, running in (pair, pair[::-1]):
        if running.named(words.REMOVALS) and (ragged or not other.is_whole or not Ages.of(survey).rise):
            meaning = Note("means_two_lists", failed=failed.name, running=running.name)
            options = {"wide": True, "event_value": [failed.name]}
            yield Proposal(meaning, options, (other.name,), 1.0 + 6 * ragged, "beside", "event")


def _repeated_units(survey: Survey) -> Iterator[Proposal]:
    """A row for each visit, on each of which the unit's one lifetime is given again."""
    times = survey.times[survey.used]
    distinct = len(np.unique(times))
    for units in survey.free[:50] if 8 <= distinct <= 0.7 * len(times) else ():
        if not distinct <= units.distinct <= 0.7 * len(times) or units.blank[survey.used].any():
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
                where = " and ".join([*map(str, listed(survey.options.where)), condition])
                yield Proposal(meaning, {"where": where}, (units.name, visit.name), 15.0, "repeats", "id")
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
