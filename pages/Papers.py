"""The papers: each table and figure of results, printed beside recomputed."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from expgof import Reproduction, paper_tables, reproduce
from expgof.api.menus import PAPER_TITLES
from expgof.figures.reproductions import agreement_plot
from expgof.present.code import command_line
from expgof.present.reproductions import SHOWN, legend
from expgof.ui import controls, text
from expgof.ui.downloads import reproduction_downloads
from expgof.ui.frame import SHORT, chart, page
from expgof.ui.studies import run_on_workers

_UNBROKEN = str.maketrans({" ": "\u00a0", "–": "–\u2060"})
_MARKED = "background-color: rgba(230, 159, 0, 0.35)"


def show_table(table: pd.DataFrame) -> None:
    """An entry is never broken across lines, and one that disagrees is shaded."""
    shown = table.reset_index().map(lambda entry: text.plain(entry).translate(_UNBROKEN)).rename(columns=text.plain)
    st.table(
        shown.style.map(lambda entry: _MARKED if str(entry).endswith("*") else ""), hide_index=True, border="horizontal"
    )


def show(found: Reproduction) -> None:
    replications, *notes = found.notes
    st.info(f"**{text.said(found.summary)}** {text.said(replications)}", icon=":material/fact_check:")
    if found.is_figure:
        chart(found.figure(), key="figure")
    elif found.cells.published.notna().any():
        caption = "Each point is one number of the table below. Powers are shown as shares of 1."
        chart(agreement_plot(found.cells), caption=caption, key="agreement", height=SHORT)
    which = controls.choice(
        "Figures shown",
        "show",
        list(SHOWN),
        "both",
        format_func=SHOWN.get,
        widget=st.segmented_control,
        required=True,
        label_visibility="collapsed",
    )
    st.caption(text.said(legend(which)))
    show_table(found.to_frame(which))
    text.bullets(notes)
    reproduction_downloads(found, which)


def main() -> None:
    lead = "Each table and figure of results in the five papers, as printed and as recomputed here."
    with page("The papers", "The papers", lead, has_level=False):
        left, right = st.columns([1, 3])
        with left:
            paper = controls.choice("Paper", "paper", list(PAPER_TITLES), "smuts", format_func=PAPER_TITLES.get)
        items = {row["item"]: row for row in paper_tables(paper).to_dict("records")}
        with right:
            name = controls.choice(
                "Table or figure",
                f"{paper}_item",
                list(items),
                next(iter(items)),
                format_func=lambda name: items[name]["title"],
            )
        count, theirs = items[name]["quick"], items[name]["replications"]
        if count < theirs and controls.switch(f"Use the paper's own {theirs:,} replications", "whole"):
            count = theirs
        options: dict[str, Any] = {"n_resamples": count}
        call, command = partial(reproduce, paper, name, **options), command_line("reproduce", paper, name, **options)
        if found := run_on_workers(f"{paper} {name}", call, command):
            show(found)


if __name__ == "__main__":
    main()
