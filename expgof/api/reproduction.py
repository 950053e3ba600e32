"""A table or figure of a paper, printed beside recomputed."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from expgof.core.checks import check_choice
from expgof.core.display import Description, line_width
from expgof.core.errors import DataError
from expgof.core.notes import Audience, Note, worded
from expgof.present.latex import latex_table
from expgof.present.reproductions import (
    SHOWN,
    PaperLayout,
    agreement,
    cells_frame,
    disagreements,
    legend,
    paper_layout,
    shrunk_to_fit,
)
from expgof.present.terminal import spelt_out
from expgof.studies.papers.catalogue import PAPER_TITLES, title_of
from expgof.studies.papers.cells import Cell
from expgof.studies.papers.item import Item
from expgof.studies.papers.steps import Run


@dataclass(frozen=True, eq=False, repr=False)
class Reproduction:
    """A table or figure of a paper, recomputed.

    Attributes
    ----------
    title, summary : str
        The summary says how many cells agree.
    cells : DataFrame
        One row a number. ``row`` and ``column`` are the paper's labels. ``published`` and ``agrees`` are missing where
        the print cannot be trusted. ``recomputed`` has the Monte Carlo error ``std_error``. Powers are shares, even
        where the paper prints percentages. ``note`` says why a cell disagrees. Further columns, such as ``test`` and
        ``n``, say in the library's spelling what the cell is about.
    notes : tuple of Note
        How the item was recomputed, and then each cause of disagreement.
    paper, item : str
    n_resamples, seed : int
    """

    title: str
    summary: str
    cells: pd.DataFrame
    notes: tuple[str, ...]
    paper: str
    item: str
    n_resamples: int
    seed: int
    _cells: Sequence[Cell] = field(kw_only=True)
    _row_headings: Sequence[str] = field(kw_only=True)

    @classmethod
    def of(cls, paper: str, item: Item, run: Run) -> "Reproduction":
        cells, count = item.cells(run), run.n_resamples
        title = Note("reproduction_title", paper=PAPER_TITLES[paper], title=title_of(item))
        replications = Note("reproduction_replications", count=count, theirs=item.replications)
        notes = (replications, *item.notes, *disagreements(cells))
        found = title, agreement(cells), cells_frame(cells), notes, paper, item.name, count, run.seed
        return cls(*found, _cells=cells, _row_headings=item.row_headings)

    @property
    def is_figure(self) -> bool:
        return self.item.startswith("figure")

    def _layout(self, show: str) -> PaperLayout:
        return paper_layout(self._cells, self._row_headings, check_choice("show", show, tuple(SHOWN)))

    def to_frame(self, show: str = "both") -> pd.DataFrame:
        """The paper's rows and columns, as text such as "47 / 46": printed, then recomputed. A star marks an entry that
        disagrees. ``show="published"`` or ``"recomputed"`` gives one of the two."""
        return self._layout(show).starred()

    def to_latex(self, show: str = "both") -> str:
        """That table and the notes, for the package booktabs."""
        entries, disagrees = self._layout(show)
        notes = [self.summary, legend(show), *self.notes]
        return shrunk_to_fit(latex_table(entries, starred=disagrees, caption=self.title, notes=notes))

    def to_html(self, show: str = "both") -> str:
        """That table, the notes and any figure, as a page that opens offline."""
        from expgof.figures.reproductions import reproduction_page

        drawn, notes = self.figure() if self.is_figure else None, [legend(show), *self.notes]
        return reproduction_page(self.title, self.summary, self._layout(show), notes, drawn)

    def figure(self) -> Any:
        """The Plotly figure, for an item that is one."""
        if not self.is_figure:
            raise DataError.of("not_a_figure")
        from expgof.figures.reproductions import power_against_gamma

        return power_against_gamma(self.cells)

    def to_text(
        self, show: str = "both", audience: Audience = "python", encoding: str = "utf-8", width: int | None = None
    ) -> str:
        """As it prints. Notes name options for this ``audience``: "python" or "terminal". What the ``encoding``
        lacks, such as γ, is spelt out. A table of more than ``width`` characters is continued below."""

        def shown(label: object) -> str:
            return spelt_out(str(label), encoding)

        frame = self.to_frame(show).rename(index=shown, columns=shown).map(shown)
        for axis in (frame.index, frame.columns):
            axis.names = [name and shown(name) for name in axis.names]
        # The space keeps figures under each other, starred or not.
        table = frame.map(lambda entry: entry if entry.endswith("*") else f"{entry} ").to_string(line_width=width)
        table = "\n".join(line.removesuffix("\\").rstrip() for line in table.splitlines())
        notes = Description([], notes=[legend(show), *self.notes]).text(audience)
        heading = [
            textwrap.fill(shown(worded(line, audience)), line_width(audience)) for line in (self.title, self.summary)
        ]
        return shown("\n\n".join([*heading, table, notes]))

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        notes = Description([self.summary], notes=[legend("both"), *self.notes])
        return f"{Description([self.title]).html()}{self.to_frame().to_html()}{notes.html()}"
