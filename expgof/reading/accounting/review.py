"""The one warning about what a reading left out, and a reason for each column that has no role."""

from collections.abc import Sized
from dataclasses import dataclass, replace

import numpy as np

from expgof.core.data import MIN_VALUES, Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.accounting.curves import refuse_a_curve
from expgof.reading.accounting.estimate import outcome_of
from expgof.reading.accounting.proposals import SURE, likeliest_first
from expgof.reading.accounting.survey import Profile, Proposal, Survey
from expgof.reading.accounting.trials import Trials, result_note
from expgof.reading.answers import answer
from expgof.reading.choosing import checks
from expgof.reading.choosing.options import OFF
from expgof.reading.layouts.logs import times_of_day
from expgof.reading.layouts.rows import noted

_MOST_TRIED, _MOST_OFFERED = 6, 3
_CODES = {"labels": "flag_unused", "rival": "flag_unused", "reversed": "flag_polarity", "fleet": "event_times"}
_MOVES_THE_VERDICT = ("even", "hhmm")
"""Bins taken as exact values, and dates without their times, make ties that a test sees where the mean does not."""
_EXPLAINS_THE_ORDER = ("fleet", "whole", "hhmm", "date_beside")


@dataclass(frozen=True)
class Offer:
    proposal: Proposal
    sentence: Note
    now: Note
    """The result of the reading as it is."""


def review(data: Data, trials: Trials) -> Data:
    if data.layout == "wide":
        identifiers = dict.fromkeys(trials.likely.identifiers, "identifier")
        return replace(data, accounts=dict.fromkeys(trials.table.columns, "label") | identifiers | dict(data.accounts))
    survey = Survey.of(trials.table, trials.likely, trials.options, data)
    proposals = likeliest_first(survey)
    if not any(one.sign == "whole" and one.points >= SURE and len(one.columns) > 1 for one in proposals):
        refuse_a_curve(survey)  # a life table may show its survival curve too
    offers, idle = _tried(proposals, survey, trials)
    _ask_how_long_they_ran(offers, survey)
    others = _other_candidates(proposals, offers, idle, survey)
    notes = [_warning(offers, others, survey)] if offers else []
    if not (offers and offers[0].proposal.sign in _EXPLAINS_THE_ORDER):
        notes += _doubts_on_the_values(survey)
    known = dict.fromkeys(idle, "no_effect") | dict.fromkeys(others, "doubt")
    known |= {name: "doubt" for one in offers for name in one.proposal.columns}
    known |= data.accounts
    accounts = {name: known.get(name) or _reason(column, survey) for name, column in survey.profiles.items()}
    return replace(noted(data, *notes, *_other_questions(survey, known)), accounts=accounts)


def _tried(proposals: list[Proposal], survey: Survey, trials: Trials) -> tuple[list[Offer], list[str]]:
    """The proposals that work and would move the answer; and the columns of those that would not move it."""
    offers: list[Offer] = []
    idle: list[str] = []
    if not proposals:
        return offers, idle
    try:
        now = outcome_of(survey.data, trials.options.threshold)
    except DataError:
        return offers, idle  # the analysis refuses these data, and says why
    for proposal in proposals[:_MOST_TRIED]:
        try:
            options, outcome = trials.attempt(proposal.options)
        except DataError as error:
            if not offers and _is_blocked(proposal, rows := error.note.values.get("rows", ()), trials):
                facts = {"meaning": proposal.meaning, "options": proposal.options, "rows": rows}
                offers.append(Offer(proposal, Note("other_reading_blocked", **facts), result_note(now)))
            continue
        if not outcome.differs_from(now) and proposal.sign not in _MOVES_THE_VERDICT:
            idle += proposal.columns
        elif _is_worth_offering(proposal, outcome.events, offers, idle):
            result = result_note(outcome, None if offers else now)
            sentence = Note("other_reading", meaning=proposal.meaning, options=options, result=result)
            offers.append(Offer(proposal, sentence, result_note(now)))
        if len(offers) == _MOST_OFFERED:
            break
    return offers, idle


def _is_blocked(proposal: Proposal, bad_rows: Sized, trials: Trials) -> bool:
    """Whether a reading that fails is more likely right than these rows are. The more rows, the surer it must be."""
    few = len(bad_rows) <= max(2, 0.02 * trials.table.n_rows)
    return len(bad_rows) > 0 and proposal.points >= (SURE if few else 3 * SURE)


def _is_worth_offering(proposal: Proposal, events: int, offers: list[Offer], idle: list[str]) -> bool:
    """Too few failures for a test are no reason to keep quiet, but a poor second choice."""
    if proposal.rank and proposal.columns[0] in idle and events < MIN_VALUES:
        return False
    return not offers or (events >= MIN_VALUES and all(proposal.options != one.proposal.options for one in offers))


def _ask_how_long_they_ran(offers: list[Offer], survey: Survey) -> None:
    """A program that named its columns keeps its reading, with the warning. Otherwise this is a question."""
    if offers and offers[0].proposal.sign == "running" and survey.options.column is survey.options.event is None:
        answers = [one.sentence for one in offers if one.proposal.sign == "running"]
        lead, flag = survey.lead.whole, offers[0].proposal.columns[0]
        raise lead.refuse(lead.missing, "running_without_age", "until", answers=answers, flag=flag)


def _other_candidates(proposals: list[Proposal], offers: list[Offer], idle: list[str], survey: Survey) -> list[str]:
    """Columns that could be the flag too, for which there was no room. The warning names them."""
    if not any(one.proposal.sign == "labels" for one in offers):
        return []
    shown = {*idle, *(name for one in offers for name in one.proposal.columns)}
    likely = [one.columns[0] for one in proposals if one.sign == "labels"]
    return [name for name in dict.fromkeys([*likely, *survey.long_shots]) if name not in shown]


def _warning(offers: list[Offer], others: list[str], survey: Survey) -> Note:
    first = offers[0].proposal
    column = survey.profiles[first.columns[0]]
    code = _CODES.get(first.sign, "unused_column")
    return Note.warning(
        code,
        next(option for option in first.options if option != "column"),
        sign=first.sign,
        column=column.name,
        values=len(column.flags.labels) if column.flags else column.distinct,
        times=survey.lead.name,
        flag=survey.data.roles.get("event"),
        answers=[one.sentence for one in offers],
        others=others,
        now=offers[0].now,
        decline={name: value for one in offers for name, value in _declined(one.proposal, survey).items()},
    )


def _declined(proposal: Proposal, survey: Survey) -> dict[str, object]:
    """The options that keep the reading as it is, and end the doubt."""
    if proposal.decline == "gaps":
        return {"gaps": True}
    if proposal.decline == "event_value":
        flags = survey.profiles[survey.data.roles["event"]].flags
        assert flags is not None
        written, seen = list(flags.labels.values()), np.unique(flags.places[survey.used & ~survey.censored])
        return {"event": flags.name, "event_value": [written[place] for place in seen]}
    return {proposal.decline: survey.data.roles.get(proposal.decline, OFF)}


def _doubts_on_the_values(survey: Survey) -> list[Note]:
    data, options = survey.data, survey.options
    if data.layout not in ("units", "classes") or options.threshold is not None:
        return []
    overnight, lead = False, survey.lead.whole
    if survey.lead.kind == "duration" and data.upper is None and options.value("until") is None and len(data) > 7:
        daily = times_of_day(lead.take(~lead.missing), data.unit)
        overnight = daily is not None and daily[1] > 0
    return checks.doubts_on_lifetimes(data, options.column is not None, overnight)


def _other_questions(survey: Survey, known: dict[str, str]) -> list[Note]:
    """Other questions that the table could answer. They are no doubts on this answer, so they are only notes."""
    data, options, notes = survey.data, survey.options, []
    machines = [name for name in survey.likely.machines if name not in known]
    if machines and data.layout == "log" and options.id is None:
        answers = [answer("answer_machines", {"id": machines[0]}, name=machines[0])]
        notes.append(Note("machines_unused", "id", column=machines[0], answers=answers))
    counts = [survey.profiles[name] for name in survey.likely.counts if name not in known]
    names = [one.name for one in counts if one.words <= words.COUNT and one.is_whole][:3]
    if names and options.count is None and data.counts is None:
        answers = [answer("answer_count", {"count": name}, name=name) for name in names]
        notes.append(Note("count_unused", "count", names=names, answers=answers))
    return notes


def _reason(column: Profile, survey: Survey) -> str:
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
    if column.distinct <= 2 or column.kind == "text":
        return "label"
    return "date" if column.kind == "stamp" else "measurement"
