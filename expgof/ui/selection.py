"""The data that the visitor chose, with its options, as every page gets it."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.inference.sample import Sample, prepare
from expgof.inference.settings import Settings
from expgof.present.code import command_line
from expgof.ui import controls, text, work
from expgof.ui.reading import Reading, read
from expgof.ui.upload import FIRST_EXAMPLE, choose_source, title_of
from expgof.ui.visitor import Source

_ROUNDINGS = {
    "auto": "Find out from the data",
    "nearest": "To the nearest step",
    "down": "Down, like ages",
    "up": "Up, like days begun",
    "exact": "None: values are exact",
}
_ORIGINS = {"zero": "Zero", "age": "An age that I give", "min": "An unknown origin"}


@dataclass(frozen=True, eq=False)
class Selection:
    reading: Reading
    options: dict[str, Any]
    """The data options of ``analyze``."""

    @property
    def data(self) -> Data:
        return self.reading.data

    @property
    def source(self) -> Source:
        return self.reading.source

    def signature(self) -> tuple[Any, ...]:
        return self.source.key, self.reading.options, self.options

    def sample(self, settings: Settings, name: str = "sample", **changes: Any) -> Sample:
        options = {**self.options, **changes}
        signature = self.signature(), options, settings.seed
        return work.remember(name, signature, lambda: prepare(self.data, settings.seed, **options))

    def command(self, name: str, settings: Settings, **more: Any) -> str:
        """The command line for these data. An example or pasted text must first be saved as a file."""
        options = {**self.reading.options, **self.options, **more}
        if self.options.get("resolution", "auto") is None:
            options["resolution"] = "none"
        file = self.source.name if self.source.kind == "file" else "FILE"
        return command_line(
            name, file, **options, alpha=settings.alpha, seed=settings.seed, n_resamples=settings.n_resamples
        )


def _data_options(source: Source) -> dict[str, Any]:
    options: dict[str, Any] = {}
    left, middle, right = st.columns(3)
    with left:
        hint = "Rounding that is ignored makes tests reject true exponentials."
        rounding = controls.choice(
            "Rounding", "rounding", list(_ROUNDINGS), "auto", of=source, format_func=_ROUNDINGS.get, help=hint
        )
        if rounding == "exact":
            options["resolution"] = None
        elif rounding != "auto":
            step = controls.number(
                "Step", "resolution", 0.0, 0.0, of=source, format="%g", help="Leave at 0 to have it found."
            )
            options |= {"rounding": rounding, **({"resolution": step} if step else {})}
    with middle:
        hint = "Test only the life left beyond an age, or allow for a dead time before which nothing can fail."
        origin = controls.choice(
            "Count time from", "origin", list(_ORIGINS), "zero", of=source, format_func=_ORIGINS.get, help=hint
        )
        if origin == "age":
            options["threshold"] = controls.number("Age", "threshold", 0.0, 0.0, of=source, format="%g", step=1.0)
        elif origin == "min":
            options["threshold"] = "min"
    with right:
        hint = "Tests the gaps between readings of a running clock or odometer. Timestamps need no tick."
        if controls.switch(text.CONTROLS["gaps"], "gaps", of=source, help=hint):
            options["gaps"] = True
    return options


def _what_was_read(chosen: Selection, brief: bool) -> str:
    data, table = chosen.data, chosen.reading.table
    total, events = data.tally()
    counts = f"{total:,} {'gaps' if data.log is not None else 'values'}"
    if brief and events < total:  # in full, the reader's own note says this
        counts += f" ({events:,} events, {total - events:,} censored)"
    where = f"column “{data.column}”{f' of sheet “{table.sheet}”' if table.sheet else ''}"
    read = f"Read {counts} from {where}{f', in {data.unit}' if data.unit else ''}."
    return f"{title_of(chosen.source)}. {read}" if brief else " ".join([read, *data.notes])


def choose_data(*, folded: bool = False, groups: bool = False, example: str = FIRST_EXAMPLE) -> Selection | None:
    """The controls for the data. None if they cannot be read, with the reason shown."""
    holder = st.expander("Change the data", icon=":material/table:") if folded else st.container()
    with holder:
        source = choose_source(example)
        top = st.container()
    status = st.container() if folded else holder.container()
    with holder:
        details = st.expander("Preview, file format, rounding and origin", icon=":material/settings:")
    file_part = details.container()
    with details:
        options = _data_options(source)
    try:
        chosen = Selection(read(source, top, file_part, gaps=options.get("gaps", False), groups=groups), options)
    except DataError as problem:
        with status:
            text.error(f"{source.name}: {problem}")
        return None
    status.caption(text.plain(text.in_app_words(_what_was_read(chosen, folded))))
    return chosen
