"""What each column holds, judged from enough rows to tell, beside the lives that were read from them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from expgof.core.arrays import BoolArray, FloatArray, IntArray
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.cells.flags import Flags
from expgof.reading.cells.kinds import Kind
from expgof.reading.cells.numbers import parse_numbers
from expgof.reading.cells.quantities import column_kind, open_ends, parse_quantities, some_cells, unit_of
from expgof.reading.choosing.options import Options
from expgof.reading.choosing.suggestions import Suggestions
from expgof.reading.column import Column
from expgof.reading.table import Table

FEW = 12
"""A column with more distinct values than this is not a flag."""
FAMILIAR = -5.0
"""The points for a name such as "sex" or "voltage"."""
_CELLS, _LEAST_ROWS, _MOST_ROWS, _RUNS = 400_000, 200, 4_000, 10


@dataclass(frozen=True)
class Proposal:
    """Another way to read the table."""

    meaning: Note
    """What it supposes, as a clause."""
    options: dict[str, Any]
    """The options to add."""
    columns: tuple[str, ...]
    """The columns that it would use. The warning is about the first."""
    points: float
    sign: str
    """What was seen, which the warning opens with."""
    decline: str
    """The option that, set to "none", says that it is not so."""
    rank: int = 0
    """1 for a column's other labels, which come after the next column's first if their points are equal."""


class Profile:
    """One column, on the rows that were surveyed."""

    def __init__(self, whole: Column, place: int, rows: IntArray | slice, table: Table) -> None:
        self.whole, self.place, self.name, self._rows, self._table = whole, place, whole.name, rows, table
        self.cells = whole.take(rows)
        self.words = set(words.split_words(whole.name)) if table.has_header else set()

    def named(self, known: frozenset[str]) -> bool:
        return bool(self.words & known)

    @property
    def is_familiar(self) -> bool:
        """Named like a covariate or a measurement, and not like an outcome: "smoking status" is, "dose failed" not."""
        return self.named(words.COVARIATE) and not self.named(words.NAMES_EVENT | words.NAMES_EITHER | words.ENTRY)

    @cached_property
    def blank(self) -> BoolArray:
        return self.cells.missing

    @cached_property
    def codes(self) -> IntArray:
        """Equal where the cells are."""
        return self.cells.levels()[1]

    @cached_property
    def distinct(self) -> int:
        return len(np.unique(self.codes[~self.blank]))

    @cached_property
    def kind(self) -> Kind:
        return column_kind(self.cells, some_cells(self.cells, 30))

    @cached_property
    def flags(self) -> Flags | None:
        """If it has few labels. They come from every row, since failures may be one in a million."""
        if self.distinct > FEW:
            return None
        try:
            flags = Flags.of(self.whole)
        except DataError:
            return None
        return Flags(self.name, flags.labels, flags.places[self._rows]) if len(flags.labels) <= FEW else None

    @cached_property
    def numbers(self) -> FloatArray | None:
        """If it holds amounts. NaN where a cell is empty, says "still running", or is one of a few typing errors."""
        if self.kind not in ("number", "duration"):
            return None
        present, values, spelling = ~open_ends(self.cells), np.full(len(self.cells), np.nan), self._table
        parse = parse_numbers if self.kind == "number" else parse_quantities
        for _ in range(2):
            try:
                values[present] = parse(self.cells.take(present), spelling).values
                return _without_a_placeholder(values) if present.any() else None
            except DataError as error:
                mistyped = error.note.values.get("rows", ())
                if error.code == "decimal_or_thousands":
                    spelling = Table((), decimal=self._likelier_mark())
                elif 0 < len(mistyped) <= max(1, 0.02 * len(values)):
                    present = present & ~np.isin(self.cells.rows, mistyped)
                else:
                    break
        return None

    def _likelier_mark(self) -> str:
        """Among whole numbers, the mark in 1,200 separates thousands."""
        return "," if self.cells.matches(r"\.").any() else "."

    @cached_property
    def is_whole(self) -> bool:
        values = np.zeros(0) if self.numbers is None else self.numbers[~np.isnan(self.numbers)]
        return len(values) > 0 and bool(((values >= 0) & (values == np.floor(values))).all())


@dataclass(frozen=True, eq=False)
class Survey:
    table: Table
    likely: Suggestions
    options: Options
    data: Data
    profiles: dict[str, Profile]
    places: IntArray
    """Each surveyed row's place in ``data``, or -1 if it was left out."""
    reasons: dict[str, str] = field(default_factory=dict)
    """Why columns cannot matter, as far as the proposers found out."""
    long_shots: list[str] = field(default_factory=list)
    """Columns that could be the flag, but are too unlikely to raise the question themselves."""

    @classmethod
    def of(cls, table: Table, likely: Suggestions, options: Options, data: Data) -> "Survey":
        rows = _rows_to_survey(table)
        profiles = {one.name: Profile(one, place, rows, table) for place, one in enumerate(table.cells)}
        numbers, places = table.cells[0].rows[rows], np.full(len(table.cells[0].rows[rows]), -1)
        if data.rows is not None and len(data) and data.log is None and data.layout not in ("wide",):
            if table.n_rows == len(data):  # also where a block of numbers has several to a row
                places = np.arange(len(data))[rows]
            else:
                found = np.searchsorted(data.rows, numbers).clip(max=len(data) - 1)
                places = np.where(data.rows[found] == numbers, found, -1)
        return cls(table, likely, options, data, profiles, places)

    def role(self, role: str) -> Profile | None:
        return self.profiles.get(self.data.roles.get(role, ""))

    @property
    def lead(self) -> Profile:
        """The column of lifetimes, ages or event times, or else that of ends."""
        return self.profiles[self.data.roles.get("column") or self.data.roles["end"]]

    @cached_property
    def free(self) -> list[Profile]:
        """The columns that have no role. Those that chose the rows may yet get one."""
        return [one for name, one in self.profiles.items() if self.data.accounts.get(name, "where") == "where"]

    @cached_property
    def used(self) -> BoolArray:
        return self.places >= 0

    def on_rows(self, values: Any, absent: float | bool) -> Any:
        return np.where(self.used, values[self.places], absent) if len(values) else np.full(len(self.places), absent)

    @cached_property
    def times(self) -> FloatArray:
        """NaN on the rows that were left out."""
        return np.asarray(self.on_rows(self.data.values, np.nan))

    @cached_property
    def censored(self) -> BoolArray:
        return np.zeros_like(self.used) if self.data.event is None else ~self.on_rows(self.data.event, True)

    @cached_property
    def amounts(self) -> list[Profile]:
        """The free columns that could be ages in the lifetimes' unit."""
        return [
            one
            for one in self.free
            if (one.distinct > 2 or one.named(words.ENTRY | words.START) or one.blank.any())
            and one.name not in self.likely.identifiers
            and one.kind == self.lead.kind
            and one.numbers is not None
            and np.nanmin(one.numbers) >= 0
            and (self.data.unit is None or unit_of(one.whole) in (None, self.data.unit))
        ]

    def is_derived(self, column: Profile) -> bool:
        """Whether it is the lifetimes over again in another unit, or their difference from another column."""
        assert column.numbers is not None
        both = self.used & ~np.isnan(column.numbers)
        values, times = column.numbers[both], self.times[both]
        if len(times) < 3 or not times.any():
            return False
        if np.abs(values - times * values.sum() / times.sum()).max() <= 0.02 * values.max():
            return True
        others = [one.numbers[both] for one in self.amounts[:30] if one is not column and one.numbers is not None]
        others += [] if self.data.entry is None else [self.on_rows(self.data.entry, np.nan)[both]]
        return any(np.mean(np.isclose(values + other, times, rtol=1e-3)) > 0.9 for other in others)


def _without_a_placeholder(values: FloatArray) -> FloatArray:
    """Where one number such as -1 or -99 is the only negative value among many others, it stands for none."""
    negative = np.unique(values[values < 0])
    stands_in = len(negative) == 1 and negative[0] % 1 == 0 and len(np.unique(values[values >= 0])) > 3
    return np.where(values < 0, np.nan, values) if stands_in else values


def _rows_to_survey(table: Table) -> IntArray | slice:
    """All of a short table. Of a long one, runs of rows from all along it, so that neighbours stay neighbours."""
    most = min(max(_CELLS // len(table.cells), _LEAST_ROWS), _MOST_ROWS)
    if table.n_rows <= most:
        return slice(None)
    length = most // _RUNS
    starts = np.linspace(0, table.n_rows - length, _RUNS).astype(np.int64)
    return np.unique(starts[:, None] + np.arange(length))
