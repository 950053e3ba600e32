"""Could a column that was left out say which units failed? Does the flag that was used belong to these times?"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import BoolArray
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.accounting.evidence import concentration, is_designed, pile_at_the_end
from expgof.reading.accounting.survey import FAMILIAR, Profile, Proposal, Survey
from expgof.reading.cells.flags import FILLED, Flags, default_events, kinds_in, leaves_no_doubt, read_both_ways
from expgof.reading.choosing.names import BY_NAME, name_affinity, names_a_time, place_affinity
from expgof.reading.choosing.options import OFF

_NAMED = 3.0
"""The points for a name such as "status", and again for labels such as "alive"."""
_CLEAR = 4.0
"""The points at which the values alone make a case: a likelihood ratio near 16."""
_EVENT_WORDS = words.EVENT | words.NAMES_EITHER | words.NAMES_CENSORING
_GLUED = re.compile(r"stat(?:us)?$|^stat(?!ion)|cens(?!us)|event|^fail|fail$|dead|death|died|surv(?!ey)|cause")


@dataclass(frozen=True)
class Case:
    """What speaks for one column being the flag of the lifetimes."""

    profile: Profile
    flags: Flags
    prior: float
    """From its labels and its name."""
    affinity: float
    """From its name and place, beside those of the lifetimes."""
    elsewhere: tuple[float, str]
    """Its affinity to the other time that suits it best, and that time's name."""
    evidence: float
    """From the values."""
    events: set[str] | None
    """The labels that the values show to be events."""

    @property
    def fit(self) -> float:
        """How well it goes with these lifetimes, whatever it is called."""
        return self.affinity + self.evidence - 2 * (self.elsewhere[0] > self.affinity)

    @property
    def points(self) -> float:
        if self.elsewhere[0] >= BY_NAME > self.affinity:
            return self.prior + self.evidence - 2 * _NAMED - BY_NAME / 2
        total = self.prior + self.affinity + self.evidence
        return max(total - 2 * (self.elsewhere[0] > self.affinity), min(total, 0))


class _Times:
    """The lifetimes, and the table's other times."""

    def __init__(self, survey: Survey) -> None:
        self.survey, self.lead = survey, survey.lead
        self.values = survey.times[survey.used]
        self.pile = pile_at_the_end(self.values)
        self.others: list[Profile] = []
        self.ended_early: list[BoolArray] = []
        for column in survey.amounts[:100] if "column" in survey.data.roles else ():
            assert column.numbers is not None
            theirs = column.numbers[survey.used]
            # Two endpoints are censored at one time. Where this one is the earlier, its event must have been seen.
            twin = column.distinct > 8 and 0.1 < float(np.mean(theirs == self.values)) < 1
            if (twin or names_a_time(column.name, self.lead.name)) and not survey.is_derived(column):
                self.others.append(column)
                self.ended_early += [self.values < theirs] * twin

    def case(self, column: Profile, flags: Flags) -> Case:
        affinities = [(_affinity(column, other), other.name) for other in self.others]
        places = flags.places[self.survey.used]
        evidence, events = 0.0, None
        for place, label in enumerate(flags.labels):
            marked = places == place
            if (points := concentration(marked, self.pile)) > evidence:
                evidence, events = points, set(flags.labels) - {label}
        if len(flags.labels) == 2:
            for place, label in enumerate(flags.labels):
                points = max((concentration(places == place, rows) for rows in self.ended_early), default=0)
                if points > 0 and events in (None, {label}):
                    evidence, events = evidence + points, {label}
        if not evidence and self.pile.sum() >= 8:
            evidence = -1.0  # something stopped the study, and this column does not say so
        if not evidence and is_designed(places):
            evidence = -3.0
        shown = events if evidence >= _CLEAR else None
        elsewhere = max(affinities, default=(0.0, ""))
        return Case(column, flags, _prior(column, flags), _affinity(column, self.lead), elsewhere, evidence, shown)

    def longest_lived(self, flags: Flags) -> str:
        """The label of the longest times, which is likeliest to mean "still running"."""
        places = flags.places[self.survey.used][np.argsort(self.values)[::-1][: max(3, len(self.values) // 10)]]
        return list(flags.labels)[int(np.bincount(places[places >= 0], minlength=1).argmax())]


def _affinity(flag: Profile, time: Profile) -> float:
    by_name = name_affinity(flag.name, time.name) if flag.words else 0.0
    return by_name + place_affinity(flag.place, time.place)


def is_named_like_a_flag(column: Profile) -> bool:
    return column.named(_EVENT_WORDS | words.CAUSE) or any(_GLUED.search(word) for word in column.words)


def _speaks_of_outcomes(labels: set[str]) -> bool:
    spoken = {word for label in labels for word in (label, *words.split_words(label))}
    return any(len(word) > 2 for word in spoken & (words.SEEN | words.CENSORED)) or labels in ({"f", "s"}, {"a", "d"})


def _prior(column: Profile, flags: Flags) -> float:
    labels = set(flags.labels)
    if FILLED in labels:
        points = -3.0 if column.kind != "number" else -_CLEAR - 2
    elif labels - {""} <= words.YES | words.NO or labels == {"-1", "1"}:
        points = 0.0
    elif all(re.fullmatch(r"-?\d", label) for label in labels):  # 1 and 2; or 0 and a code for each cause
        points = -1.0 if len(labels) == 2 else -2.0 if "0" in labels and len(labels) <= 4 else -3.0 - (len(labels) > 4)
    elif column.kind != "text" or labels <= words.FAMILIAR_LABELS:
        points = FAMILIAR
    else:
        # Outcomes are told in participles, or as a word and its denial.
        told = any(re.search(r"\w{3}ed$|\w{3}ing$|^(not?|non|un|kein\w*|sin|sans)\b|^none$", label) for label in labels)
        points = (-2.0 if len(labels) == 2 else -4.0) + 2 * told + (_NAMED + 1) * _speaks_of_outcomes(labels)
    if column.is_familiar:
        return points + FAMILIAR
    return points + (_NAMED + (FILLED in labels) * 2) * is_named_like_a_flag(column)


def _ways_to_read(column: Profile) -> Iterator[Flags]:
    """By its labels; and, if some cells are empty, by which are."""
    flags = column.flags
    if flags is not None and len(flags.labels) > 1:
        yield flags
    blank = column.blank.sum()
    if 0 < blank < len(column.blank) and (flags is None or not flags.labels.keys() & {"", "0", *words.CENSORED}):
        yield Flags.by_filling(column.cells)


def _readings(case: Case, times: _Times) -> list[set[str]]:
    """The sets of labels that might mean the event, the likeliest first."""
    flags, every = case.flags, set(case.flags.labels)
    if FILLED in every:
        return [{FILLED}] if case.events in (None, {FILLED}) else []
    usual = default_events(flags.name, every)
    if usual and usual != every and len(every) == 2 and case.events in (None, usual):
        return [usual]
    running = {label for label in every if label in words.CENSORED or label in ("0", "-1", "", "a", "none", "no")}
    running = running or {label for label in every if re.match(r"(not?|non|un|still)\b|.*cens", label)}
    events = case.events or every - (running if 0 < len(running) < len(every) else {times.longest_lived(flags)})
    if len(every) == 2:
        return [events] if case.events else [events, every - events]
    return [events, *({label} for label in sorted(events) if len(events) > 1)]


def flag_options(flags: Flags, events: set[str]) -> dict[str, object]:
    """Name the labels too, unless the column's name alone gives this reading with no doubt."""
    labels = set(flags.labels)
    plain = FILLED not in labels and events == default_events(flags.name, labels)
    if plain and not read_both_ways(flags.name, labels):
        return {"event": flags.name}
    return {"event": flags.name, "event_value": flags.written(events)}


def _proposals(case: Case, times: _Times, sign: str) -> Iterator[Proposal]:
    flags = case.flags
    for rank, events in enumerate(_readings(case, times)):
        code = "means_filled" if FILLED in events else "means_event"
        meaning = Note(code, column=flags.name, labels=flags.written(events))
        points = min(case.points, max(case.points - 1.5 * rank, 0))
        yield Proposal(meaning, flag_options(flags, events), (flags.name,), points, sign, "event")


def _kinds(survey: Survey) -> Iterator[Proposal]:
    """Left and right may as well be two eyes, so a third kind is needed, or two ends, or a name like "censoring"."""
    for column in survey.free:
        if column.kind == "text" and column.flags and (kinds := kinds_in(column.flags)):
            told = len(set(kinds.values()) - {"left", "right"}) or any("cens" in label for label in kinds)
            if told or is_named_like_a_flag(column) or (survey.data.upper is not None and not column.is_familiar):
                meaning = Note("means_kinds", column=column.name)
                yield Proposal(meaning, {"event": column.name}, (column.name,), 12.0, "kinds", "event")


def propose(survey: Survey) -> Iterator[Proposal]:
    data, used = survey.data, survey.role("event")
    if data.layout not in ("units", "spans", "classes", "histogram") or not survey.used.any():
        return
    times = _Times(survey)
    if used is not None and used.flags is not None and survey.options.event_value is None:
        yield from _doubts_on_the_flag(survey, times, times.case(used, used.flags))
    if survey.options.event is not None:
        return
    yield from _kinds(survey)
    cases = [times.case(column, flags) for column in survey.free for flags in _ways_to_read(column)]
    for case in cases:
        if FILLED not in case.flags.labels and case.elsewhere[0] > case.affinity and case.prior >= 0:
            survey.reasons[case.profile.name] = "other_flag"
    survey.reasons.update(dict.fromkeys((other.name for other in times.others), "other_time"))
    if used is not None and used.flags is not None:
        yield from _rivals(times.case(used, used.flags), cases, times)
        return
    # Where the values already show units still running, only a column that is clearly a flag can add to them.
    known = data.tally()[1] < data.tally()[0] or data.upper is not None
    for case in sorted(cases, key=lambda case: -case.points)[:20]:
        if case.points >= 0 and (not known or case.prior >= _NAMED):
            yield from _proposals(case, times, "blanks" if FILLED in case.flags.labels else "labels")


def _rivals(used: Case, cases: list[Case], times: _Times) -> Iterator[Proposal]:
    """A lifetime has one flag. Another is offered only if it suits these times better than the one that was used."""
    anothers = used.elsewhere[0] > max(used.affinity, 1) and used.evidence < _CLEAR
    suspect = anothers or used.profile.is_familiar
    for case in sorted(cases, key=lambda case: -case.points)[:20]:
        clear = case.evidence >= used.evidence + _CLEAR / 2 or case.affinity >= BY_NAME / 2 + 1 or times.others
        if case.points >= 0 and (suspect or (clear and case.fit > used.fit + 0.5)):
            yield from _proposals(case, times, "rival")
    if suspect:
        meaning = Note("means_not_this_flag", column=used.profile.name, other=used.elsewhere[1] if anothers else None)
        yield Proposal(meaning, {"event": OFF}, (used.profile.name,), 0.0, "foreign", "event")


def _doubts_on_the_flag(survey: Survey, times: _Times, case: Case) -> Iterator[Proposal]:
    """A flag that is in use may be the wrong way round, or leave the units still running blank."""
    flags, labels = case.flags, set(case.flags.labels)
    taken = default_events(flags.name, labels) or set()
    warned = read_both_ways(flags.name, labels) or (survey.options.event is None and not leaves_no_doubt(flags.name, labels))
    if case.events and len(labels) == 2 and case.events != taken and not warned and not kinds_in(flags):
        meaning = Note("means_event", column=flags.name, labels=flags.written(case.events))
        yield Proposal(meaning, {"event_value": flags.written(case.events)}, (flags.name,), 6.0, "reversed", "event_value")
    if taken == labels and (flags.places < 0).any():
        options = {"event": flags.name, "event_value": [FILLED]}
        meaning = Note("means_filled", column=flags.name, labels=[])
        yield Proposal(meaning, options, (flags.name,), 6.0, "flag_blank", "event_value")
