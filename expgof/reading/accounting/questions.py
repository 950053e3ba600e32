"""Where the reader must ask: the likeliest answers first, and what each would give."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.accounting import flags
from expgof.reading.accounting.proposals import SURE, likeliest_first
from expgof.reading.accounting.survey import Survey
from expgof.reading.accounting.trials import Trials
from expgof.reading.answers import answer, answers_of
from expgof.reading.choosing.options import OFF
from expgof.reading.choosing.roles import in_order

_LONGEST_TABLE = 400
"""Rows, in a table of counts."""


def improved(question: DataError, trials: Trials) -> DataError:
    answers = list(answers_of(question.note))
    with suppress(DataError):
        if question.code in ("which_flag", "which_label") and trials.options.event is None:
            answers = _by_the_values(answers, trials)
        elif question.code == "which_count":
            answers = [*_tables_of_counts(trials, {"count": OFF}, least_columns=2), *answers]
        elif question.code == "infinite_cells" and trials.options.upper is None and not trials.options.wide:
            answers = _as_upper_ends(question.note.values["column"], trials)
        elif question.code == "several_columns" and trials.table.n_rows <= _LONGEST_TABLE:
            answers = _with_tables_of_counts(answers, trials)
    if not answers:
        return question
    return DataError.of(
        question.code, question.option, **{**question.note.values, "answers": trials.with_results(answers)}
    )


def _by_the_values(answers: Sequence[Note], trials: Trials) -> list[Note]:
    survey = Survey.of(trials.table, trials.likely, trials.options, trials.read({"event": OFF}))
    found = sorted(flags.propose(survey), key=lambda one: (-one.points, one.rank))

    def rank(offered: Note) -> int:
        given = offered.values["options"].items()
        return [*(all(one.options.get(name) == value for name, value in given) for one in found), True].index(True)

    return sorted(answers, key=rank)


def _as_upper_ends(name: str, trials: Trials) -> list[Note]:
    """An infinite age is the upper end of a unit that is still running, if another column holds the lower."""
    place = trials.table.columns.index
    others = sorted(set(trials.likely.values) - {name}, key=lambda other: abs(place(other) - place(name) + 0.5))
    lower = next((other for other in others[:10] if in_order(other, name, trials.table)), None)
    return [answer("answer_interval", {"column": lower, "upper": name}, lower=lower, upper=name)] if lower else []


def _tables_of_counts(
    trials: Trials, reading: dict[str, str], least_columns: int = 1, least_points: float = SURE
) -> list[Note]:
    """The life table or histogram that the table may be, if it is first read in this way."""
    column = {"column": reading["column"]} if "column" in reading else {}
    options = replace(trials.options, column=reading.get("column", trials.options.column))
    survey = Survey.of(trials.table, trials.likely, options, trials.read(reading))
    found = [one for one in likeliest_first(survey)[:2] if one.sign == "whole" and len(one.columns) >= least_columns]
    return [
        answer("answer_if", column | one.options, case=one.meaning) for one in found[:1] if one.points >= least_points
    ]


def _with_tables_of_counts(answers: Sequence[Note], trials: Trials) -> list[Note]:
    """If one column is a schedule of ages, the others are not lifetimes, nor their ends."""
    single = [one for one in answers if one.values["options"].keys() == {"column"}]
    readings = [one.values["options"] for one in single[:4] if one.values["options"]["column"] in trials.table.columns]
    for points, reading in product((SURE, 0.0), readings):
        with suppress(DataError):
            if tables := _tables_of_counts(trials, reading, least_points=points):
                return [*tables, *single] if points else [answers[0], *tables, *answers[1:]]
    return list(answers)
