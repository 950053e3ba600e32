"""Reading the table the other way, to see whether that works and what it would give."""

from dataclasses import dataclass, replace
from typing import Any

from expgof.core.data import MIN_VALUES, Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading.accounting.estimate import Outcome, outcome_of
from expgof.reading.answers import answers_of
from expgof.reading.choosing.conditions import choose_rows, parse_conditions
from expgof.reading.choosing.options import Options, listed
from expgof.reading.choosing.suggestions import ALL_COLUMNS, Suggestions, suggest
from expgof.reading.layouts.choice import read_as
from expgof.reading.layouts.wide import pooled
from expgof.reading.table import Table

_MOST_CELLS = 2_000_000
"""Rows times answers, past which a question's answers are not worth the wait for their results."""


@dataclass(frozen=True, eq=False)
class Trials:
    table: Table
    likely: Suggestions
    options: Options

    def read(self, more: dict[str, Any]) -> Data:
        """With these options added."""
        table = choose_rows(self.table, parse_conditions(self.table, listed(more.get("where"))), self.options.dayfirst)
        if more.get("column") == ALL_COLUMNS and not table.has_header:
            table = pooled(table)
            return read_as(table, suggest(table), replace(self.options, column=None))
        return read_as(table, self.likely, replace(self.options, **more))

    def attempt(self, more: dict[str, Any]) -> tuple[dict[str, Any], Outcome]:
        """If that reading raises a question of its own, its first answer is taken too, and joins the options."""
        try:
            data = self.read(more)
        except DataError as question:
            answers = [one.values["options"] for one in answers_of(question.note)]
            if not answers or answers[0].keys() & {*more, "decimal"}:
                raise
            more = more | answers[0]
            data = self.read(more)
        return more, outcome_of(data, more.get("threshold", self.options.threshold))

    def with_results(self, answers: list[Note]) -> list[Note]:
        """Each answer with what it would give, and without those that lead nowhere."""
        if len(answers) * self.table.n_rows > _MOST_CELLS:
            return answers
        return [found for one in answers if (found := self._with_result(one)) is not None] or answers

    def _with_result(self, answer: Note) -> Note | None:
        options = answer.values["options"]
        if "decimal" in options or "dayfirst" in options:
            return answer  # these say what they mean by an example
        try:
            outcome = outcome_of(self.read(options), self.options.threshold)
        except DataError as error:
            return answer if answers_of(error.note) else None
        if options.get("wide"):
            return answer  # each group has a mean of its own
        return Note("answer", **{**answer.values, "result": result_note(outcome)})


def result_note(outcome: Outcome, now: Outcome | None = None) -> Note:
    facts = {"mean": outcome.mean, "unit": outcome.unit, "units": outcome.units, "events": outcome.events}
    facts |= outcome.basis._asdict()
    before = {} if now is None else {"now": now.mean, "now_unit": now.unit, "now_units": now.units}
    return Note("quick_result", **facts, **before, few=outcome.events < MIN_VALUES)
