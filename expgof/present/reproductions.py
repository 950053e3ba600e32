"""A recomputed table for people: in the paper's own layout, with a note for each cell that disagrees."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from expgof.core.display import join_words
from expgof.core.notes import Note
from expgof.studies.papers.cells import STANDARD_ERRORS, Cell

SHOWN = {"both": "Printed / recomputed", "published": "Printed", "recomputed": "Recomputed"}

_ABOUT = ["test", "alternative", "dataset", "n", "alpha", "threshold"]
_MOST_NAMED = 8
_MISSING = "–"


def _row(cell: Cell) -> str:
    return ", ".join(cell.row)


def _column(cell: Cell) -> str:
    return f"{cell.column} ({cell.bracket})" if cell.bracket else cell.column


def _cause(cell: Cell) -> Note | None:
    return (cell.cause or Note("no_known_cause")) if cell.agrees is False else None


def cells_frame(cells: Sequence[Cell]) -> pd.DataFrame:
    rows = [
        (_row(c), _column(c), c.published, c.recomputed.value, c.recomputed.std_error, c.agrees, str(_cause(c) or ""))
        for c in cells
    ]
    table = pd.DataFrame(rows, columns=["row", "column", "published", "recomputed", "std_error", "agrees", "note"])
    about = pd.DataFrame([cell.about for cell in cells], columns=_ABOUT).dropna(axis=1, how="all")
    return table.astype({"agrees": "boolean", "std_error": float}).join(about)


def _figure(cell: Cell, which: str) -> str:
    value, style = cell.published if which == "published" else cell.recomputed.value, cell.style
    if math.isnan(value):
        return _MISSING
    if which == "published" and style.cut and value == 0:
        return f"< {10**-style.decimals:g}"
    return f"{value * (100 if style.percent else 1):.{style.decimals}f}"


def _entry(cells: Sequence[Cell], which: str) -> str:
    """The figures that share one place in the table."""
    if which == "both":
        return f"{_entry(cells, 'published')} / {_entry(cells, 'recomputed')}"
    if all(_figure(cell, which) == _MISSING for cell in cells):
        return _MISSING
    return " ".join(f"({_figure(cell, which)})" if cell.bracket else _figure(cell, which) for cell in cells)


class PaperLayout(NamedTuple):
    entries: pd.DataFrame
    disagrees: pd.DataFrame

    def starred(self) -> pd.DataFrame:
        return self.entries.mask(self.disagrees, self.entries + "*")


def paper_layout(cells: Sequence[Cell], row_headings: Sequence[str], show: str) -> PaperLayout:
    """Rows are in the order in which they first come, and columns in the order of the fullest row."""
    rows: dict[tuple[str, ...], dict[str, list[Cell]]] = {}
    for cell in cells:
        rows.setdefault(cell.row, {}).setdefault(cell.column, []).append(cell)
    columns = max(map(list, rows.values()), key=len)
    labels = pd.MultiIndex.from_tuples(list(rows), names=list(row_headings))
    index = labels if len(row_headings) > 1 else labels.get_level_values(0)
    places = [[row.get(column, []) for column in columns] for row in rows.values()]

    def frame(values: list[list[Any]]) -> pd.DataFrame:
        return pd.DataFrame(values, index=index, columns=columns)

    return PaperLayout(
        frame([[_entry(place, show) if place else "" for place in row] for row in places]),
        frame([[any(cell.agrees is False for cell in place) for place in row] for row in places]),
    )


def shrunk_to_fit(latex: str) -> str:
    """Two figures an entry make most tables wider than a page. It still compiles without graphicx."""
    before = "% With \\usepackage{graphicx}, a wide table shrinks to fit the page.\n\\sbox2{%\n"
    after = r"\ifdim\wd2>\linewidth\ifdefined\resizebox\sbox2{\resizebox{\linewidth}{!}{\usebox2}}\fi\fi\usebox2"
    return latex.replace(r"\begin{tabular}", before + r"\begin{tabular}").replace(
        r"\end{tabular}", f"\\end{{tabular}}}}\n{after}"
    )


def agreement(cells: Sequence[Cell]) -> Note:
    trusted = [cell.agrees for cell in cells if cell.agrees is not None]
    return Note("reproduction_agreement", agree=sum(trusted), trusted=len(trusted), rest=len(cells) - len(trusted))


def legend(show: str) -> Note:
    return Note("reproduction_legend", show=show, errors=STANDARD_ERRORS)


def disagreements(cells: Sequence[Cell]) -> list[Note]:
    """One for each cause."""
    by_cause: dict[Note, list[str]] = {}
    for cell in cells:
        if cause := _cause(cell):
            by_cause.setdefault(cause, []).append(f"{_row(cell)} under {_column(cell)}")
    notes = []
    for cause, places in by_cause.items():
        named = [*places[:_MOST_NAMED], *[f"{len(places) - _MOST_NAMED:,} more"] * (len(places) > _MOST_NAMED)]
        listed = "; ".join(named) if any("," in place for place in named) else join_words(named)
        notes.append(Note("cells_disagree", count=len(places), listed=listed, cause=cause))
    return notes
