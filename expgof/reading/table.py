"""A file's cells, before and after its header is found."""

from dataclasses import dataclass, replace

from expgof.core.arrays import BoolArray, IntArray
from expgof.core.errors import DataError
from expgof.reading.column import Column
from expgof.reading.words import UNITS, fold


@dataclass(frozen=True, eq=False)
class Grid:
    """Every row of a sheet or a text file, titles and all."""

    columns: list[Column]
    delimiter: str | None = None
    widths: IntArray | None = None
    """The number of fields on each row of a text file."""
    quotes_labels: bool = False
    """Whether the rows begin with a quoted field."""


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Named columns of cells that are not yet parsed."""

    cells: tuple[Column, ...]
    name: str | None = None
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    notes: tuple[str, ...] = ()
    has_header: bool = True
    delimiter: str | None = None
    decimal: str | None = None
    whole: "Table | None" = None
    """The table before rows were chosen. All its rows tell how numbers and dates are spelt."""

    @property
    def columns(self) -> list[str]:
        return [column.name for column in self.cells]

    @property
    def n_rows(self) -> int:
        return len(self.cells[0])

    def __repr__(self) -> str:
        return f"Table({self.name!r}, {self.n_rows:,} rows, columns {self.columns[:12]})"

    def take(self, which: BoolArray) -> "Table":
        return replace(self, cells=tuple(column.take(which) for column in self.cells), whole=self.whole or self)

    def find(self, name: str | int, option: str = "column") -> Column:
        """A column by its name, whatever the case and spacing; or else by its place from 1, or by its unit."""
        name = str(name)
        wanted = fold(name)
        found = (
            [column for column in self.cells if column.name == name]
            or [column for column in self.cells if fold(column.name) == wanted]
            or [column for place, column in enumerate(self.cells, 1) if wanted == str(place)]
            or [column for column in self.cells if _spaced(column.name) == _spaced(name)]
            or [column for place, column in enumerate(self.cells, 1) if wanted == f"column {place}"]
            or [column for column in self.cells if column.unit and fold(column.unit) == UNITS.get(wanted, wanted)]
        )
        if len(found) == 1:
            return found[0]
        facts = {"several": bool(found), "names": self.columns, "role": option, "headless": not self.has_header}
        raise DataError.of("no_such_column", option, name=name, **facts)


def _spaced(name: str) -> str:
    return fold(name.replace("_", " "))


def unique_names(names: list[str]) -> list[str]:
    """Name the blank and number the repeated, so that no name picks one of two columns by chance."""
    names = [" ".join(name.split()) or f"column {place}" for place, name in enumerate(names, 1)]
    seen: dict[str, int] = {}
    for name in names:
        seen[name] = seen.get(name, 0) + 1
    unique = []
    for place, name in enumerate(names, 1):
        if seen[name] > 1:
            while name in seen:
                name = f"{name} (column {place})"
        unique.append(name)
    return unique
