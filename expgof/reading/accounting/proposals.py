"""All the other readings that a table allows, in the order in which they are offered."""

from dataclasses import replace

from expgof.core.notes import Note
from expgof.reading.accounting import ages, counts, flags, logs, rows
from expgof.reading.accounting.survey import Proposal, Survey

SURE = 3.0
"""The points from which a proposal is more likely right than not."""
_FAR_BEHIND = 5.0
"""A doubtful proposal so many points behind the best of its subject is not worth the reader's time."""
_COMBINABLE = {"event", "event_value", "entry", "count", "column", "upper"}


def likeliest_first(survey: Survey) -> list[Proposal]:
    subjects = (rows, flags, ages, counts, logs) if len(survey.data) else ()
    found = [one for subject in subjects for one in subject.propose(survey) if one.points >= 0]
    found.sort(key=lambda one: (-one.points, one.rank))
    found = [one for one in found if not _would_lose_a_flag(one, found)]
    best = {one.decline: one for one in reversed(found)}
    found = [one for one in found if one.points >= min(best[one.decline].points - _FAR_BEHIND, SURE + 2)]
    leaders = [one for one in found if one is best[one.decline] and one.options.keys() <= _COMBINABLE]
    if len(leaders) > 1 and leaders[0] is found[0] and (both := _together(*leaders[:2])):
        # Most lifetimes have a flag, so it needs less to join the first than another column does.
        found.insert(0 if leaders[1].points >= SURE - (leaders[1].decline == "event") else 1, both)
    return found


def _would_lose_a_flag(proposal: Proposal, found: list[Proposal]) -> bool:
    """Beside a likely flag, a lone column of counts counts units. A life table would hide the flag."""
    if proposal.options.keys() - {"by"} != {"failed"}:
        return False
    likely = (one for one in found if one.sign in ("labels", "kinds") and one.points >= SURE - 1)
    return any(one.columns[0] not in proposal.columns for one in likely)


def _together(first: Proposal, second: Proposal) -> Proposal | None:
    """A table may need two things at once, such as its flag and its ages at entry."""
    if set(first.columns) & set(second.columns) or "foreign" in (first.sign, second.sign):
        return None
    meaning = Note("means_both", first=first.meaning, second=second.meaning)
    return replace(
        first, meaning=meaning, options=first.options | second.options, columns=first.columns + second.columns
    )
