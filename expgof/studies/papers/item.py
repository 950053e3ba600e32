"""A table or figure of a paper."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from expgof.core.datasets import published
from expgof.core.notes import Note
from expgof.studies.papers.cells import Cell
from expgof.studies.papers.steps import Run


@dataclass(frozen=True, kw_only=True)
class Item:
    name: str
    """As printed: "table4" or "figure1"."""
    subject: Note
    row_headings: tuple[str, ...]
    cells: Callable[[Run], list[Cell]]
    """In the order in which the paper prints them."""
    seconds: Callable[[int], float]
    """A rough time on one core, for this many replications."""
    replications: int
    """The paper's own number."""
    quick: int
    """A number that takes a few seconds."""
    notes: tuple[Note, ...] = ()


class Printed:
    """A column of a file in data/published, looked up by other columns. What the file lacks is NaN."""

    def __init__(self, file: str, column: str, *keys: str) -> None:
        table = published(file)
        rows = table[list(keys)].fillna(0).itertuples(index=False, name=None)  # no threshold is a threshold of 0
        self._figures = dict(zip(rows, table[column].astype(float), strict=True))

    def __call__(self, *key: Any) -> float:
        return float(self._figures.get(key, math.nan))
