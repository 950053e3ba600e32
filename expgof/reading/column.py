"""One column of cells, held in Arrow so that a million of them cost no Python objects."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from expgof.arrays import BoolArray, IntArray
from expgof.errors import DataError, name_rows, plural
from expgof.reading.cells import LOOKALIKES, MISSING
from expgof.reading.messages import quote, quote_all

Arrow = Any
"""An Arrow array; the library has no type hints."""


def mask(flags: Arrow) -> BoolArray:
    return np.asarray(flags.to_numpy(zero_copy_only=False), dtype=np.bool_)


def raw_bytes(text: Arrow) -> tuple[bytes, IntArray]:
    """The bytes of all cells end to end, and the offsets at which the cells start and the last one ends."""
    if not len(text):
        return b"", np.zeros(1, np.int32)
    _, offsets, data = text.buffers()
    edges = np.frombuffer(offsets, np.int32, len(text) + 1, 4 * text.offset)
    return (data[int(edges[0]) : int(edges[-1])].to_pybytes() if data else b""), edges - edges[0]


def plain(text: Arrow) -> Arrow:
    """Replace no-break spaces, full-width digits and the like. (NFKC would turn 10³ into 103.)"""
    content, _ = raw_bytes(text)
    if content.isascii():
        return text
    for odd, usual in LOOKALIKES.items():
        if odd.encode() in content:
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
        content, _ = raw_bytes(self.cells)
        if content.isascii() and b" " not in content and b"\t" not in content and b"\n" not in content:
            return self.cells
        return pc.utf8_trim_whitespace(self.cells)

    @cached_property
    def missing(self) -> BoolArray:
        if not self.is_text:
            return mask(pc.is_null(self.cells, nan_is_null=True))
        # No word for "missing" ends in a digit, which spares most cells the look-up.
        content, edges = raw_bytes(self.text)
        last = np.frombuffer(b" " + content, np.uint8).take(edges[1:])
        found: BoolArray = (last < ord("0")) | (last > ord("9")) | (edges[1:] == edges[:-1])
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
        """The distinct texts in order of appearance, and each cell's place among them."""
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
