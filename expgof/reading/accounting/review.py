"""The one warning about what a reading left out, and a reason for each column that has no role."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.accounting import ages, counts, flags, logs, rows
from expgof.reading.accounting.estimate import outcome_of
from expgof.reading.accounting.survey import Profile, Proposal, Survey
from expgof.reading.accounting.trials import Trials, result_note
from expgof.reading.answers import answer, answers_of
from expgof.reading.choosing import checks
from expgof.reading.choosing.options import OFF
from expgof.reading.layouts.logs import times_of_day
from expgof.reading.layouts.rows import noted

_MOST_TRIED, _MOST_OFFERED = 8, 3
_SURE = 3.0
"""The points from which two proposals about different things are offered together."""
_FAR_BEHIND = 6.0
"""A proposal so many points behind the best of its subject is not worth the reader's time."""
_CODES = {"labels": "flag_unused", "rival": "flag_unused", "reversed": "flag_polarity", "fleet": "event_times"}


def review(data: Data, trials: Trials) -> Data:
    if data.layout == "wide":
        return replace(data, accounts={name: data.accounts.get(name, "label") for name in trials.table.columns})
    survey = Survey.of(trials.table, trials.likely, trials.options, data)
    proposals = _proposals(survey)
    if not any(one.sign == "whole" and one.points >= _SURE and len(one.columns) > 1 for one in proposals):
        rows.refuse_a_curve(survey)
    offered = _tried(proposals, survey, trials)
    if offered and offered[0][0].sign == "running" and trials.options.column is None and trials.options.event is None:
        answers = [answer for proposal, answer in offered if proposal.sign == "running"]
        lead = survey.lead.whole
        raise lead.refuse(lead.missing, "running_without_age", "until", answers=answers, flag=offered[0][0].columns[0])
    notes = [_warning(offered, survey)] if offered else []
    if not any(proposal.sign in ("fleet", "whole", "hhmm", "date_beside") for proposal, _ in offered[:1]):
        notes += _doubts_on_the_values(survey)
    doubted = {name for proposal, _ in offered for name in proposal.columns}
    accounts = {
        name: data.accounts.get(name) or ("doubt" if name in doubted else _reason(column, survey, proposals))
        for name, column in survey.profiles.items()
    }
    return replace(noted(data, *notes, *_offers(survey, doubted)), accounts=accounts)


def with_other_layouts(question: DataError, trials: Trials) -> DataError:
    """Classes with several columns of whole numbers beside them may be a life table."""
    if question.code == "which_count":
        with suppress(DataError):
            survey = Survey.of(trials.table, trials.likely, trials.options, trials.read({"count": OFF}))
            found = [one for one in _proposals(survey) if len(one.columns) > 1 and one.sign == "whole"]
            answers = [Note("answer", meaning=Note("answer_if", case=one.meaning), options=one.options) for one in found[:2]]
            question = DataError.of(question.code, question.option, answers=[*answers, *answers_of(question.note)])
    return trials.with_results(question)


def _proposals(survey: Survey) -> list[Proposal]:
    """The likeliest first. If it and another are both sure and about different things, they lead together."""
    found = [one for subject in (rows, flags, ages, counts, logs) for one in subject.propose(survey) if one.points >= 0]
    found.sort(key=lambda one: -one.points)
    best = {one.decline: one for one in reversed(found)}
    found = [one for one in found if one.points >= best[one.decline].points - _FAR_BEHIND]
    together = [one for one in found if one is best[one.decline] and one.options.keys() <= {"event", "event_value", "entry", "count"}]
    if len(together) > 1 and together[0] is found[0] and together[0].sign != "foreign":
        first, second = together[:2]
        if not set(first.columns) & set(second.columns):
            both = replace(
                first,
                meaning=Note("means_both", first=first.meaning, second=second.meaning),
                options=first.options | second.options,
                columns=first.columns + second.columns,
            )
            found.insert(0 if second.points >= _SURE else 1, both)
    return found


def _tried(proposals: list[Proposal], survey: Survey, trials: Trials) -> list[tuple[Proposal, Note]]:
    """The proposals that work and would move the answer, each with its sentence."""
    offered: list[tuple[Proposal, Note]] = []
    try:
        now = outcome_of(survey.data, trials.options.threshold) if proposals else None
    except DataError:
        return []  # the analysis refuses these data, and says why
    for proposal in proposals[:_MOST_TRIED]:
        assert now is not None
        try:
            options, outcome = trials.attempt(proposal.options)
        except DataError as error:
            bad = error.note.values.get("rows", ())
            if not offered and proposal.points >= _SURE and 0 < len(bad) <= max(2, 0.02 * trials.table.n_rows):
                blocked = Note("other_reading_blocked", meaning=proposal.meaning, options=proposal.options, rows=bad)
                offered.append((proposal, blocked))
            continue
        # Bins are not exact values, and the verdict depends on that even where the mean does not.
        if (outcome.differs_from(now) or proposal.sign == "even") and all(options != one.values["options"] for _, one in offered):
            result = result_note(outcome, None if offered else now)
            offered.append((proposal, Note("other_reading", meaning=proposal.meaning, options=options, result=result)))
        if len(offered) == _MOST_OFFERED:
            break
    return offered


def _warning(offered: list[tuple[Proposal, Note]], survey: Survey) -> Note:
    first = offered[0][0]
    decline: dict[str, object] = {}
    for proposal, _ in offered:
        decline |= _declined(proposal, survey)
    column = survey.profiles[first.columns[0]]
    return Note.warning(
        _CODES.get(first.sign, "unused_column"),
        next(iter(first.options)),
        sign=first.sign,
        column=column.name,
        values=len(column.flags.labels) if column.flags else column.distinct,
        times=survey.lead.name,
        flag=survey.data.roles.get("event"),
        answers=[answer for _, answer in offered],
        decline=decline,
    )


def _declined(proposal: Proposal, survey: Survey) -> dict[str, object]:
    """The options that keep the reading as it is, and end the doubt."""
    roles = survey.data.roles
    if proposal.decline == "gaps":
        return {"gaps": True}
    if proposal.decline == "event_value":
        flag = survey.profiles[roles["event"]].flags
        assert flag is not None
        seen = survey.used & ~survey.censored
        return {"event": flag.name, "event_value": [list(flag.labels.values())[place] for place in np.unique(flag.places[seen])]}
    return {proposal.decline: roles.get(proposal.decline, OFF)}


def _doubts_on_the_values(survey: Survey) -> list[Note]:
    data, options = survey.data, survey.options
    if data.layout not in ("units", "classes") or options.threshold is not None:
        return []
    lead = survey.lead.whole
    daily = times_of_day(lead.take(~lead.missing), data.unit) if survey.lead.kind == "duration" and "upper" not in data.roles and options.until is None else None
    return checks.doubts_on_lifetimes(data, options.column is not None, bool(daily and daily[1] and len(data) > 7))


def _offers(survey: Survey, doubted: set[str]) -> list[Note]:
    """Other questions that the table could answer. They are no doubts on this answer, so they are only notes."""
    free = [one.name for one in survey.free if one.name not in doubted]
    data, options, notes = survey.data, survey.options, []
    if data.layout == "log" and options.id is None:
        for name in [name for name in survey.likely.machines if name in free][:1]:
            notes.append(Note("machines_unused", "id", column=name, answers=[answer("machines", {"id": name}, name=name)]))
    if options.count is None and data.counts is None:
        names = [name for name in survey.likely.counts if name in free and survey.profiles[name].words <= words.COUNT][:3]
        answers = [answer("count", {"count": name}, name=name) for name in names if survey.profiles[name].is_whole]
        notes += [Note("count_unused", "count", names=names, answers=answers)] if answers else []
    return notes


def _reason(column: Profile, survey: Survey, proposals: list[Proposal]) -> str:
    if column.distinct == 0:
        return "empty"
    if column.distinct == 1 and not column.blank.any():
        return "constant"
    if column.name in survey.likely.identifiers:
        return "identifier"
    if column.name in survey.reasons:
        return survey.reasons[column.name]
    if column.is_familiar:
        return "covariate"
    if any(column.name in one.columns for one in proposals[:_MOST_OFFERED]):
        return "no_effect"
    return "label" if column.kind == "text" or column.distinct <= 2 else "date" if column.kind == "stamp" else "measurement"
