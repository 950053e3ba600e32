"""The data that the visitor chose, with its options, as every page gets it."""

from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from expgof import Groups, Sample, Settings, prepare, prepare_groups
from expgof.core.data import Data
from expgof.core.datasets import DATASETS
from expgof.core.errors import DataError
from expgof.core.notes import Note, is_warning
from expgof.present.choices import choices_for
from expgof.present.code import command_line, python_script
from expgof.reading.answers import answers_of, is_open_question
from expgof.ui import internals, preview, questions, reading, text, work
from expgof.ui.controls import Panel
from expgof.ui.internals import DeltaGenerator
from expgof.ui.options import options_for, options_for_reading
from expgof.ui.reading import FileReading
from expgof.ui.upload import FIRST_EXAMPLE, choose_source, title_of
from expgof.ui.visitor import DataSource

_IN_THE_LINE = (
    *("rows_chosen", "sheet_chosen", "encoding_guessed", "cells_missing"),
    *("spans_read", "kinds_read", "histogram_read", "one_look_read", "running_until"),
)
"""The reader's notes that are shown unfolded, beside those that offer another reading."""
_READING = "reading"


class Places(NamedTuple):
    """On the first page, the reader's controls come after these."""

    answer: DeltaGenerator
    plots: DeltaGenerator


@dataclass(frozen=True, eq=False)
class Selection:
    reading: FileReading
    options: dict[str, Any]
    """The data options of ``analyze``."""

    @property
    def data(self) -> Data:
        return self.reading.data

    @property
    def source(self) -> DataSource:
        return self.reading.source

    def signature(self) -> tuple[Any, ...]:
        return self.source.key, self.reading.options, self.options

    def sample(self, settings: Settings, name: str = "sample", **changes: Any) -> Sample:
        options = {**self.options, **changes}
        signature = self.signature(), options, settings.seed
        return work.remember(name, signature, lambda: prepare(self.data, seed=settings.seed, **options))

    def groups(self, settings: Settings) -> Groups:
        signature = self.signature(), settings.seed
        return work.remember("groups", signature, lambda: prepare_groups(self.data, seed=settings.seed, **self.options))

    def command(self, name: str, settings: Settings, **more: Any) -> str:
        """The command line for these data. An example or pasted text must first be saved as a file."""
        options = {**self.reading.options, **self.options, **more}
        options |= {option: "none" for option, value in self.options.items() if value is None}
        file = self.source.name if self.source.kind == "file" else "FILE"
        return command_line(
            name, file, **options, alpha=settings.alpha, seed=settings.seed, n_resamples=settings.n_resamples
        )

    def python(self, function: str, **keywords: Any) -> str:
        """A script that reads the data as they were read here, and passes them to this function of the library."""
        source = self.source
        origin = source.content.decode() if source.kind == "paste" else source.name
        options = {name: value for name, value in self.options.items() if name != "gaps"}  # which the Data carries
        return python_script(source.kind, origin, self.reading.options, function, options | keywords)


def show_what_was_read(chosen: Selection, *, folded: bool = False) -> None:
    data, (total, events) = chosen.data, chosen.data.tally()
    facts = {
        "column": data.column,
        "unit": data.unit,
        "total": total,
        "events": events,
        "upper": data.roles.get("upper"),
    }
    kind = "gap" if data.log is not None else "event time" if data.gaps or data.ids is not None else "value"
    kind = "unit" if data.layout in ("life_table", "one_look") else kind
    notes = [note for note in data.notes if isinstance(note, Note) and not is_warning(note)]
    offers = [note for note in notes if answers_of(note)]
    said = [
        text.said(
            Note(
                "what_was_read",
                kind=kind,
                counted=data.roles.get("count"),
                flagged=bool(data.roles.keys() & {"event", "start"}) and all(n.code != "kinds_read" for n in notes),
                **facts,
            )
        ),
        *(questions.alone(note) for note in notes if note.code in _IN_THE_LINE or note in offers),
    ]
    title, link = f"{text.plain(title_of(chosen.source))}.", f"[Change](#{_READING})"
    line = " ".join([title, *said] if folded else [*said, link])
    offers = [note for note in offers if note.code != "flags_read" or chosen.source.kind != "example"]
    answers = [answer for note in offers for answer in choices_for(note)]
    questions.say_with_answers(partial(st.caption, line), answers, chosen.source, "offer")


def choose_data(
    *, folded: bool = False, groups: bool = False, example: str = FIRST_EXAMPLE
) -> tuple[Selection, Places] | tuple[None, None]:
    """The controls for the data, and the places for the answer and the plots.

    Nothing if the data cannot be read. Then the reason, or the question, stands where the answer would.
    Unless the controls are folded, the page itself calls ``show_what_was_read``.
    """
    holder = st.expander("Change the data", icon=":material/table:") if folded else st.container()
    with holder:
        source = choose_source(example)
    if folded:
        status = st.container()
        answer = plots = st.container()
    else:
        answer, plots, holder = (st.container() for _ in range(3))
        with holder:
            internals.anchor(_READING)
    own = source.kind != "example" and not folded
    roles_place = holder.container()
    with holder:
        more = Panel.of("Rounding, origin and file format", "options", icon=":material/settings:")
    with more.inside():
        for_data = st.container()
        with st.container(horizontal=True, vertical_alignment="bottom"):
            options = options_for_reading(source)
        given = reading.choose_layout(source)
    if source.kind == "example":
        holder.caption(f"Source: {DATASETS[source.name].source}.")
    table = chosen = problem = None
    try:
        with roles_place:
            given["sheet"] = reading.choose_sheet(source)
        table = reading.table_of(source, given)
        meaning = reading.chosen_meaning(source, table) | ({} if groups else {"by": None})
        meaning |= {"dayfirst": given["dayfirst"], **options}
        given = {name: value for name, value in (given | meaning).items() if value is not None}
        data = reading.data_of(source, table, meaning)
        with more.inside(for_data):
            chosen = Selection(FileReading(source, table, data, given), options | options_for(data, source))
    except DataError as error:
        problem = error
    notes = chosen.data.notes if chosen else ()
    open_questions = [note for note in notes if isinstance(note, Note) and is_open_question(note)]
    typed = _to_be_typed([problem.note] if problem else open_questions)
    if table is not None:
        with roles_place:
            several = own and len(table.cells) > 1
            name = f"roles:{source.key}:{several}"
            roles = Panel.of("Column roles", name, is_open=several, icon=":material/table_chart:")
        if roles.is_open:
            shown = preview.Preview(source, table, given, chosen.data if chosen else None)
            with roles.place:
                preview.show_preview(shown, groups=groups, elsewhere=typed)
    with answer.container():
        if problem is not None:
            questions.ask(problem, source)
        for question in open_questions:
            questions.ask_about_the_reading(question, source)
        if typed is not None:
            preview.control(typed, source)
    if chosen is None:
        return None, None
    if folded:
        with status:
            show_what_was_read(chosen, folded=True)
    return chosen, Places(answer, plots)


def _to_be_typed(asked: list[Note]) -> str | None:
    """The option that a question needs and that no button can give: how long units ran, or how many there were."""
    return next((note.option for note in asked if note.option in ("until", "units")), None)
