"""Could a column that was left out say which units failed? Does the flag that was used belong to these times?"""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.accounting.flag_evidence import CLEAR, NAMED, Case, Times, holds_codes, is_named_like_a_flag
from expgof.reading.accounting.survey import Profile, Proposal, Survey
from expgof.reading.accounting.tallies import Ages
from expgof.reading.cells.flags import (
    FILLED,
    NOT_ZERO,
    SIGNS,
    Flags,
    default_events,
    kinds_in,
    leaves_no_doubt,
    read_both_ways,
)
from expgof.reading.choosing.options import OFF

_PLAIN = 12.0
"""The points for labels that leave little doubt."""
_FEW_ZEROS = 0.02
"""A code that is 0 on a smaller share of the rows would hardly move the answer."""
_LONG_SHOT = -3.0
"""The points from which a column is named, though not tried, where the flag is in doubt anyway."""


def propose(survey: Survey) -> Iterator[Proposal]:
    data, in_use = survey.data, survey.role("event")
    if data.layout not in ("units", "spans", "classes", "histogram") or not survey.used.any():
        return
    times = Times(survey)
    survey.reasons.update(dict.fromkeys((other.name for other in times.others), "other_time"))
    used = times.case(in_use, in_use.flags) if in_use and in_use.flags else None
    if used is not None and survey.options.event_value is None:
        yield from _doubts_on_the_flag(survey, used)
    if survey.options.event is not None:
        return
    yield from _kinds(survey)
    cases = [times.case(column, flags) for column in survey.free for flags in _ways_to_read(times, column)]
    for case in cases:
        if FILLED not in case.flags.labels and case.suits_another and case.prior >= 0:
            survey.reasons[case.profile.name] = "other_flag"
    cases.sort(key=lambda case: -case.points)
    survey.long_shots.extend(case.profile.name for case in cases if _is_long_shot(case))
    cases = [case for case in cases if case.points >= 0]
    if used is not None:
        yield from _rivals(used, cases, times)
        return
    # Where the values already show which units were running, only a column that is clearly a flag can add to them,
    # and not one that repeats them, as "open" and "closed" do.
    known = data.upper is not None or data.tally()[1] < data.tally()[0]
    for case in cases:
        repeats = not np.isin(case.flags.places[survey.censored], case.flags.places[~survey.censored]).any()
        if not known or (case.prior >= NAMED and not (repeats and survey.censored.any())):
            yield from _proposals(case, times, "blanks" if FILLED in case.flags.labels else "labels")


def _is_long_shot(case: Case) -> bool:
    ruled_out = case.suits_another or case.profile.is_familiar or FILLED in case.flags.labels
    return _LONG_SHOT <= case.points < 0 and not ruled_out


def _ways_to_read(times: Times, column: Profile) -> Iterator[Flags]:
    """By its labels, if they are words or codes; and, if some cells are empty, by which are."""
    survey, flags = times.survey, column.flags
    labels = set() if flags is None else set(flags.labels)
    coded = column.kind == "text" or all(re.fullmatch(r"-?\d|-?99", label) for label in labels)
    if flags is not None and _are_remarks(column, flags, times):
        yield flags.with_empty()
    elif flags is not None and (len(labels) == 2 or (len(labels) > 2 and coded)):
        yield flags
    elif flags is not None and len(labels) > 2 and (two := _without_typos(flags)):
        yield two
    elif column.distinct > 2 and column.is_whole and _may_code_causes(survey, column):
        by_zero = Flags.by_zero(column.cells)
        yield from [by_zero] * bool(np.mean(by_zero.places == 1) > _FEW_ZEROS)
    if 0 < column.blank.sum() < len(column.blank) and not labels & {"", "0", *words.CENSORED}:
        later = column.numbers is not None and np.mean(column.numbers > survey.times) > 0.5 * np.mean(~column.blank)
        if not later:  # which would make it an upper end
            yield Flags.by_filling(column.cells)


def _are_remarks(column: Profile, flags: Flags, times: Times) -> bool:
    """Remarks mark the units still running, describe some failures, and say nothing of the others."""
    labels = set(flags.labels)
    if column.kind != "text" or "" in labels or not column.blank.any() or labels & words.SEEN:
        return False
    return bool(labels & words.CENSORED) or times.case(column, flags).events is not None


def _may_code_causes(survey: Survey, column: Profile) -> bool:
    """Beside ages that rise, a column named like a flag would count the failures."""
    return holds_codes(column) or (is_named_like_a_flag(column) and not Ages.of(survey).rise)


def _without_typos(flags: Flags) -> Flags | None:
    """If all but a few rows have one of two labels."""
    counts = np.bincount(flags.places[flags.places >= 0], minlength=len(flags.labels))
    usual = np.sort(np.argsort(counts)[-2:])
    if counts[usual].sum() < 0.95 * counts.sum():
        return None
    labels = dict(item for place, item in enumerate(flags.labels.items()) if place in usual)
    return Flags(flags.name, labels, np.select([flags.places == place for place in usual], [0, 1], -1))


def _readings(case: Case, times: Times) -> list[set[str]]:
    """The sets of labels that might mean the event, the likeliest first."""
    flags, every = case.flags, set(case.flags.labels)
    if FILLED in every:
        return [{FILLED}] if case.events in (None, {FILLED}) else []
    if NOT_ZERO in every:
        return [{NOT_ZERO}]
    usual = default_events(flags.name, every)
    if len(every) == 2 and case.events:
        return [case.events]
    if len(every) == 2 and usual and usual != every:
        if leaves_no_doubt(flags.name, every):
            return [usual]
        backwards = case.profile.words <= words.CENSORED - words.NAMES_CENSORING - words.NAMES_EITHER - {"s"}
        return [every - usual, usual] if case.profile.words and backwards else [usual, every - usual]
    running = {label for label in every if label in words.CENSORED or label in ("0", "-1", "a", "none", "no")}
    running = running or every & {""}
    running = running or {label for label in every if re.match(r"(not?|non|still)\b|.*cens", label)}
    told = 0 < len(running) < len(every)
    events = case.events or every - (running if told else {times.longest_lived(flags)})
    if len(every) == 2:
        return [events, every - events]
    alone = sorted(sorted(events - {""}), key=lambda label: -flags.among({label}).sum())
    if not (told or case.events):
        alone[1:1] = every - events  # the longest lives are a weak guide
    return [events, *({one} for one in alone if {one} != events)]


def flag_options(flags: Flags, events: set[str]) -> dict[str, Any]:
    """Name the labels too, unless the column's name alone gives this reading with no doubt."""
    labels = set(flags.labels)
    if FILLED not in labels and events == default_events(flags.name, labels) and not read_both_ways(flags.name, labels):
        return {"event": flags.name}
    return {"event": flags.name, "event_value": flags.written(events)}


def _proposals(case: Case, times: Times, sign: str) -> Iterator[Proposal]:
    flags = case.flags
    for rank, events in enumerate(_readings(case, times)):
        code = "means_filled" if FILLED in events else "means_not_zero" if NOT_ZERO in events else "means_event"
        meaning = Note(code, column=flags.name, labels=flags.written(events))
        points = max(case.points - rank * (3.5 if len(flags.labels) == 2 else 1), 0)
        yield Proposal(meaning, flag_options(flags, events), (flags.name,), points, sign, "event", min(rank, 1))


def _kinds(survey: Survey) -> Iterator[Proposal]:
    """Left and right may as well be two eyes, so more is needed: a third kind, two ends, tabulated ages or a name."""
    for column in survey.free:
        if column.kind == "text" and column.flags and (kinds := kinds_in(column.flags)):
            worded = any(len(label) > 2 for label in kinds)
            told = (worded and set(kinds.values()) - {"left", "right"}) or any("cens" in label for label in kinds)
            told = told or len(set(kinds.values())) > 2 or kinds.keys() & SIGNS
            told = told or (worded and (ages := Ages.of(survey)).by == column.name and ages.evidence >= 3)
            if told or is_named_like_a_flag(column) or (survey.data.upper is not None and not column.is_familiar):
                meaning, ends = Note("means_kinds", column=column.name), _other_end(survey, column.flags, kinds)
                if ends:
                    between = Note("means_ends", lower=ends["column"], upper=ends["upper"])
                    meaning = Note("means_both", first=meaning, second=between)
                options = {name: value for name, value in ends.items() if value != survey.lead.name or name == "upper"}
                columns = (column.name, *(name for name in ends.values() if name != survey.lead.name))
                yield Proposal(meaning, {"event": column.name} | options, columns, _PLAIN, "kinds", "event")


def _other_end(survey: Survey, flags: Flags, kinds: dict[str, str]) -> dict[str, str]:
    """The columns of both ends, if some rows are intervals and only one end is in use. The nearest column that fits."""
    rows, lead = flags.among({label for label in kinds if kinds[label] == "interval"}) & survey.used, survey.lead
    if survey.data.upper is not None or not rows.any():
        return {}
    for column in sorted(survey.amounts, key=lambda one: abs(one.place - lead.place)):
        assert column.numbers is not None
        if (column.numbers[rows] > survey.times[rows]).all():
            return {"column": lead.name, "upper": column.name}
        if (column.numbers[rows] < survey.times[rows]).all():
            return {"column": column.name, "upper": lead.name}
    return {}


def _rivals(used: Case, cases: list[Case], times: Times) -> Iterator[Proposal]:
    """A lifetime has one flag. Another is offered only if it suits these times better than the one that was used."""
    anothers = used.suits_another and used.other_affinity > 1 and used.evidence < CLEAR
    suspect = anothers or used.profile.is_familiar
    for case in cases:
        more_than_a_neighbour = case.evidence >= used.evidence + CLEAR / 2 or case.affinity > 2 or times.others
        if suspect or (more_than_a_neighbour and case.fit > used.fit + 0.5):
            yield from _proposals(case, times, "rival")
    if suspect:
        name, other = used.profile.name, used.other_time if anothers else None
        meaning = Note("means_not_this_flag", column=name, other=other)
        yield Proposal(meaning, {"event": OFF}, (name,), 0.0, "foreign", "event")


def _doubts_on_the_flag(survey: Survey, case: Case) -> Iterator[Proposal]:
    """A flag that is in use may be the wrong way round, or leave the units still running blank."""
    flags, labels, name = case.flags, set(case.flags.labels), case.flags.name
    taken = default_events(name, labels) or set()
    warned = read_both_ways(name, labels) or (survey.options.event is None and not leaves_no_doubt(name, labels))
    if case.events and len(labels) == 2 and case.events != taken and not warned and not kinds_in(flags):
        written = flags.written(case.events)
        meaning = Note("means_event", column=name, labels=written)
        yield Proposal(meaning, {"event_value": written}, (name,), CLEAR, "reversed", "event_value")
    if taken == labels and (flags.places < 0).any():
        options = {"event": name, "event_value": [FILLED]}
        yield Proposal(Note("means_filled", column=name), options, (name,), _PLAIN, "flag_blank", "event_value")
