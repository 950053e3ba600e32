"""One column of cells, held in Arrow so that a million of them cost no Python objects."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from expgof.core.arrays import BoolArray, IntArray
from expgof.core.display import name_rows, plural
from expgof.core.errors import DataError
from expgof.reading.buffers import Arrow, all_between, contains, mask, unpack
from expgof.reading.cells import LOOKALIKES, MISSING
from expgof.reading.messages import quote, quote_all


def plain(text: Arrow) -> Arrow:
    """Replace no-break spaces, full-width digits and the like. (NFKC would turn 10³ into 103.)"""
    if all_between(text, 0, 127):
        return text
    for odd, usual in LOOKALIKES.items():
        if contains(text, odd.encode()):
            text = pc.replace_substring(text, odd, usual)
    return text


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: Arrow
    """Text, or the numbers or times of a format that has types."""
    rows: IntArray
    stored: BoolArray | None = None
    """True where a workbook stores a number, whose text then has a decimal point whatever the locale."""
    unit: str | None = None
    """From a row of units under the header."""

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def is_text(self) -> bool:
        return bool(pa.types.is_string(self.cells.type))

    @cached_property
    def text(self) -> Arrow:
        if not self.is_text:
            return self.cells.cast(pa.string()).fill_null("")
        if all_between(self.cells, ord("!"), ord("~")):
            return self.cells
        return pc.utf8_trim_whitespace(self.cells)

    @cached_property
    def missing(self) -> BoolArray:
        if not self.is_text:
            return mask(pc.is_null(self.cells, nan_is_null=True))
        # No word for "missing" ends in a digit, which spares most cells the look-up.
        codes, edges = unpack(self.text)
        if not len(codes):
            return np.ones(len(self), np.bool_)
        last = codes[edges[1:] - 1]
        found: BoolArray = (last < ord("0")) | (last > ord("9")) | (edges[1:] == edges[:-1])
        if found.any():
            found[found] = mask(pc.is_in(self.text.filter(found), pa.array(MISSING)))
        return found

    def take(self, which: BoolArray | IntArray | slice) -> "Column":
        if isinstance(which, slice):
            cells = self.cells[which]
        elif which.dtype != np.bool_:
            cells = self.cells.take(which)
        elif which.all():
            return self
        else:
            cells = self.cells.filter(which)
        stored = None if self.stored is None else self.stored[which]
        return replace(self, cells=cells, rows=self.rows[which], stored=stored)

    def strings(self) -> list[str]:
        return list(self.text.to_pylist())

    def sample(self, size: int = 300) -> "Column":
        """Cells from all along the column."""
        return self if len(self) <= size else self.take(np.linspace(0, len(self) - 1, size).astype(np.int64))

    def levels(self) -> tuple[list[str], IntArray]:
        """The distinct texts, and each cell's place among them."""
        codes, edges = unpack(self.text)
        if len(codes) == len(self) and (edges[1:] != edges[:-1]).all():
            # Flags are mostly one character long, and those need no hashing.
            present = np.bincount(codes, minlength=128) > 0
            return [chr(code) for code in np.flatnonzero(present)], (np.cumsum(present, dtype=np.int8) - 1).take(codes)
        encoded = self.text.dictionary_encode()
        return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()

    def refuse(self, bad: BoolArray, noun: str, advice: str, option: str | None = None) -> DataError:
        """An error that counts the bad cells, and names their rows and contents."""
        places = np.flatnonzero(bad)
        shown = quote_all(list(dict.fromkeys(self.take(places[:3]).strings())))
        where = name_rows(np.unique(self.rows[places]))
        return DataError(
            f"Column {quote(self.name)} has {plural(len(places), noun)} ({where}): {shown}. {advice}", option
        )
