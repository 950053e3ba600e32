"""The papers: each table and figure of results, printed beside recomputed."""

from expgof.ui.opening import load_library

if __name__ == "__main__":
    load_library()

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from expgof import Reproduction, paper_tables, reproduce
from expgof.api.menus import PAPER_TITLES
from expgof.figures.reproductions import agreement_plot
from expgof.present.code import command_line
from expgof.present.reproductions import SHOWN, legend
from expgof.ui import controls, internals, text
from expgof.ui.downloads import reproduction_downloads
from expgof.ui.frame import chart, fragment, page
from expgof.ui.studies import run_on_workers
from expgof.ui.work import QUICK_SECONDS

_UNBROKEN = str.maketrans({" ": "\u00a0", "–": "–\u2060"})


def markdown_table(table: pd.DataFrame) -> str:
    """An entry is never broken across lines, and one that disagrees is shaded. The browser draws one table in Markdown
    several times as fast as ``st.table``, which reads each cell as Markdown of its own."""

    def cell(entry: object) -> str:
        shown = text.plain(entry).translate(_UNBROKEN)
        return f":orange-background[:orange[**{shown}**]]" if str(entry).endswith("*") else shown

    table = table.reset_index()
    head, *body = (map(cell, row) for row in [table.columns, *table.to_numpy()])
    return "\n".join(f"|{'|'.join(row)}|" for row in [head, ["-"] * table.shape[1], *body])


@fragment
def show_table(found: Reproduction, notes: Sequence[str]) -> None:
    """Its control reruns this alone."""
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
    st.container(key="printed").markdown(markdown_table(found.to_frame(which)))
    internals.scroll_sideways("printed", 0)
    text.bullets(notes)
    reproduction_downloads(found, which)


def show(found: Reproduction) -> None:
    replications, *notes = found.notes
    st.info(f"**{text.said(found.summary)}** {text.said(replications)}", icon=":material/fact_check:")
    if found.is_figure:
        chart(found.figure(), key="figure")
    elif found.cells.published.notna().any():
        caption = "Each point is one number of the table below. The simulations' own chance scatters them too."
        chart(agreement_plot(found.cells), caption=caption, key="agreement")
    show_table(found, notes)


def first_quick(items: Mapping[str, Mapping[Any, Any]]) -> str:
    """The first item that needs no button, so that each paper opens on a result."""
    seconds = {name: row["seconds"] * row["quick"] / row["replications"] for name, row in items.items()}
    return next((name for name in items if seconds[name] <= QUICK_SECONDS), next(iter(items)))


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
                first_quick(items),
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
