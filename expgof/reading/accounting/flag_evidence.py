"""What speaks for a column being the event flag of the lifetimes: its labels, its name and place, and the values."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from expgof.core.arrays import BoolArray
from expgof.reading import words
from expgof.reading.accounting.evidence import are_codes, concentration, is_designed, pile_at_the_end, weigh
from expgof.reading.accounting.survey import FAMILIAR, Profile, Survey
from expgof.reading.cells.flags import FILLED, NOT_ZERO, Flags
from expgof.reading.choosing.names import BY_NAME, name_affinity, names_a_time, place_affinity

NAMED = 3.0
"""The points for a name such as "status"."""
CLEAR = 4.0
"""The points at which the values alone make a case: a likelihood ratio near 16."""
_FOLLOWED = 2.0
"""The points for a table that gives ages at entry or quantities. Such a table seldom has only failures."""
_EVENT_WORDS = words.EVENT | words.NAMES_EITHER | words.NAMES_CENSORING | words.CAUSE
_GLUED = re.compile(r"stat(?:us)?$|^stat(?!ion)|cens(?!us)|event|^fail|fail$|dead|death|died|surv(?!ey)|cause")
_TOLD = re.compile(r"\w{3}ed$|\w{3}ing$|^(not?|non|kein\w*|sin|sans)\b")
"""Outcomes are told in participles, or as a word and its denial."""


@dataclass(frozen=True)
class Case:
    profile: Profile
    flags: Flags
    prior: float
    """From its labels and its name. At 0 stands a 0/1 column whose name tells nothing."""
    affinity: float
    """From its name and place, beside those of the lifetimes."""
    other_affinity: float
    other_time: str
    """The other time that it suits best."""
    evidence: float
    """From the values."""
    events: set[str] | None
    """The labels that the values show to be events."""

    @property
    def suits_another(self) -> bool:
        return self.other_affinity > self.affinity

    @property
    def fit(self) -> float:
        """How well it goes with these lifetimes, whatever it is called."""
        return self.affinity + self.evidence - 2 * self.suits_another

    @property
    def points(self) -> float:
        """Another time's name can rule it out. Standing beside another time only puts it further down the list."""
        if self.other_affinity >= BY_NAME > self.affinity:
            return min(self.prior, 0) + self.evidence - BY_NAME
        return max(self.prior + self.fit, min(self.prior + self.affinity + self.evidence, 0))


class Times:
    """The lifetimes, and the table's other times."""

    def __init__(self, survey: Survey) -> None:
        self.survey, self.lead = survey, survey.lead
        self.values = survey.times[survey.used]
        self.pile = pile_at_the_end(self.values)
        self.others: list[Profile] = []
        self._ended_early: list[BoolArray] = []
        for column in survey.amounts[:100] if "column" in survey.data.roles else ():
            assert column.numbers is not None
            theirs = column.numbers[survey.used]
            # Two endpoints are censored at one time. Where this one is the earlier, its event must have been seen.
            twin = column.distinct > 8 and 0.1 < float(np.mean(theirs == self.values)) < 1
            if (twin or names_a_time(column.name, self.lead.name)) and not survey.is_derived(column):
                self.others.append(column)
                self._ended_early += [self.values < theirs] * twin

    def case(self, column: Profile, flags: Flags) -> Case:
        places, every = flags.places[self.survey.used], set(flags.labels)
        marked = {label: places == place for place, label in enumerate(flags.labels)}
        piled, running = max((concentration(rows, self.pile), label) for label, rows in marked.items())
        events = every - {running} if piled else None
        early = 0.0
        for label in every if len(every) == 2 else ():
            points = max((concentration(marked[label], rows) for rows in self._ended_early), default=0)
            if points > early and (not piled or label != running):
                early, events = points, {label}
        # Something stopped the study and this column does not say so; or the column was laid out in advance.
        against = 0.0 if piled or early else weigh((-1, self.pile.sum() >= 8), (-3, is_designed(places)))
        # A stress may also be the same all through the pile. If the flag in use is too, the pile tells neither apart.
        explained = self.survey.censored[self.survey.used][self.pile].sum() > 0.8 * self.pile.sum()
        evidence = (0 if explained else piled) + early + against
        elsewhere = max(((_affinity(column, other), other.name) for other in self.others), default=(0.0, ""))
        shown = events if piled + early >= CLEAR else None
        prior = _prior(column, flags) + _FOLLOWED * (self._lacks_a_flag and FILLED not in flags.labels)
        return Case(column, flags, prior, _affinity(column, self.lead), *elsewhere, evidence, shown)

    @cached_property
    def _lacks_a_flag(self) -> bool:
        data = self.survey.data
        only_failures = data.layout == "units" and data.event is None and data.upper is None
        return only_failures and (data.entry is not None or data.counts is not None)

    def longest_lived(self, flags: Flags) -> str:
        """The commonest label among the longest times, which is likeliest to mean "still running"."""
        longest = np.argsort(self.values)[::-1][: max(3, len(self.values) // 10)]
        places = flags.places[self.survey.used][longest]
        return list(flags.labels)[int(np.bincount(places[places >= 0], minlength=1).argmax())]


def _affinity(flag: Profile, time: Profile) -> float:
    return (name_affinity(flag.name, time.name) if flag.words else 0.0) + place_affinity(flag.place, time.place)


def is_named_like_a_flag(column: Profile) -> bool:
    return column.named(_EVENT_WORDS) or any(_GLUED.search(word) for word in column.words)


def holds_codes(column: Profile) -> bool:
    return column.is_whole and column.numbers is not None and are_codes(column.numbers)


def _are_initials(labels: set[str]) -> bool:
    """Single letters stand for words, such as outcomes, unless they run through the alphabet as batches do."""
    if len(labels) > 4 or not all(len(label) == 1 and label.isalpha() for label in labels):
        return False
    return ord(max(labels)) - ord(min(labels)) >= len(labels)


def _prior(column: Profile, flags: Flags) -> float:
    if column.is_familiar:
        return _for_the_labels(column, set(flags.labels)) + FAMILIAR
    named, by_filling = is_named_like_a_flag(column), FILLED in flags.labels
    points = _for_the_labels(column, set(flags.labels))
    coded = not by_filling and len(flags.labels) <= (5 if "0" in flags.labels else 3)  # a code for each cause
    return (max(points, -0.5) if named and coded else points) + weigh(
        (NAMED, named),
        (2, named and by_filling),
        (-2, not by_filling and np.mean(flags.places < 0) > 0.15 and column.kind == "text"),  # causes of failure
    )


def _for_the_labels(column: Profile, labels: set[str]) -> float:
    if FILLED in labels and column.flags is not None and set(column.flags.labels) <= words.YES:
        return 0.0  # 1 or nothing
    if FILLED in labels:  # as a cause or a date of failure is, and as any column with missing values is
        return -6.0 if column.kind == "number" else -2.0 if column.blank.mean() > 0.15 else -4.0
    if NOT_ZERO in labels and holds_codes(column):
        return 0.0
    if labels - {""} <= words.YES | words.NO or labels == {"-1", "1"}:
        return 0.0
    if all(re.fullmatch(r"-?\d", label) for label in labels):  # 1 and 2; or a code for each cause, with or without 0
        return -1.0 if len(labels) == 2 or ("0" in labels and len(labels) <= 4) else -3.0 - (len(labels) > 4)
    spoken = {word for label in labels for word in (label, *words.split_words(label))}
    if column.kind != "text" or labels <= words.FAMILIAR_LABELS or spoken & words.COVARIATE:
        return FAMILIAR
    outcomes = any(len(word) > 2 for word in spoken & (words.SEEN | words.CENSORED)) or labels in (
        {"f", "s"},
        {"a", "d"},
    )
    many = len(labels) > 2 and not _are_initials(labels)
    return weigh((-1, True), (-3, many), (1.5, any(map(_TOLD.search, labels))), (NAMED + 1, outcomes))
