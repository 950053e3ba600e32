"""An alternative that the visitor brings: a table of hazards, or pilot data. Both are numbers, and never code."""

import re

import streamlit as st

from expgof import DataError, HazardTable, Settings, hazard_alternative, pilot_alternative
from expgof.present.study_tables import hazards_table
from expgof.present.wording import CONTROLS
from expgof.ui import controls, text, work
from expgof.ui.frame import text_table
from expgof.ui.internals import DeltaGenerator
from expgof.ui.selection import choose_data

_NONE, _TABLE, _PILOT = "None", "A table of hazards", "Pilot data"


def _numbers(label: str, name: str, default: str, hint: str) -> list[float]:
    line = controls.Setting(name).show(st.text_input, label, default, lambda words: words[-1], help=hint)
    numbers = []
    # A bare comma might be a decimal one, so it separates nothing.
    for word in filter(None, re.split(r",\s|[;\s]", f"{line} ")):
        try:
            numbers.append(float(word))
        except ValueError:
            raise DataError.of("hazard_table_word", given=word) from None
    return numbers


def _from_table() -> HazardTable:
    left, right = st.columns(2)
    with left:
        hint = "Where each row of your table starts, from 0. Type them, or paste a column from a spreadsheet."
        ages = _numbers("Ages", "hazard_ages", "0, 1, 2", hint)
    with right:
        hint = "Failures for each unit of time at risk. The last one holds for ever."
        hazards = _numbers(CONTROLS["hazards"], "hazards", "0.4, 0.8, 1.6", hint)
    return hazard_alternative(ages, hazards)


def _from_pilot(settings: Settings) -> HazardTable | None:
    if (chosen := choose_data(folded=True)[0]) is None:
        return None
    sample, signature = chosen.sample(settings), (chosen.signature(), settings.seed)
    return work.remember("pilot", signature, lambda: pilot_alternative(sample, seed=settings.seed))


def more_options(label: str) -> DeltaGenerator:
    """A panel for ``own_alternative``. It is open while there is one, so that its warnings are seen."""
    return st.expander(label, controls.Setting("own_alternative").is_chosen(_NONE), icon=":material/settings:")


def own_alternative(settings: Settings) -> list[HazardTable]:
    """One, or none."""
    kind = controls.choice(
        "Add an alternative of your own",
        "own_alternative",
        [_NONE, _TABLE, _PILOT],
        _NONE,
        widget=st.radio,
        horizontal=True,
        help="To learn which test, and how many units, your own problem needs.",
    )
    if kind == _NONE:
        return []
    with st.container(border=True):
        if (table := _from_table() if kind == _TABLE else _from_pilot(settings)) is None:
            return []
        for warning in table.warnings:
            st.warning(text.said(warning), icon=":material/warning:")
        text_table(hazards_table(table))
        text.bullets(note for note in table.notes if note not in table.warnings)
    return [table]
