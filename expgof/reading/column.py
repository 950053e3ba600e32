"""One column of cells, held in Arrow so that a million of them cost no Python objects."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from expgof.core.arrays import BoolArray, IntArray
from expgof.core.errors import DataError
from expgof.reading.words import FORMULA_ERROR, MISSING

Arrow = Any
"""An Arrow array; the library has no type hints."""
_IN_CACHE = 2**17


def mask(flags: Arrow) -> BoolArray:
    return np.asarray(flags.to_numpy(zero_copy_only=False), dtype=np.bool_)


def unpack(text: Arrow) -> tuple[NDArray[np.uint8], IntArray]:
    """The bytes of all cells end to end, and the offsets at which the cells start and the last one ends."""
    if not len(text):
        return np.zeros(0, np.uint8), np.zeros(1, np.int32)
    _, offsets, data = text.buffers()
    edges = np.frombuffer(offsets, np.int32, len(text) + 1, 4 * text.offset)
    return np.frombuffer(data or b"", np.uint8)[edges[0] : edges[-1]], edges - edges[0] if edges[0] else edges


def in_halves(work: Callable[[Arrow], Arrow], cells: Arrow) -> Arrow:
    """A chunked array. Arrow works on one core, and lets go of Python's lock meanwhile, so long columns take two."""
    if len(cells) < 200_000:
        return pa.chunked_array([work(cells)])
    with ThreadPoolExecutor(2) as pool:
        return pa.chunked_array(list(pool.map(work, (cells[: len(cells) // 2], cells[len(cells) // 2 :]))))


def contains(text: Arrow, piece: bytes) -> bool:
    """Whether the cells, end to end, hold these bytes. Far quicker than asking each cell."""
    codes = unpack(text)[0]
    return any(piece in codes[i : i + _IN_CACHE + len(piece)].tobytes() for i in range(0, len(codes), _IN_CACHE))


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
        codes, _ = unpack(self.cells)
        spaceless = codes.min(initial=127) > ord(" ") and codes.max(initial=0) < 127
        return self.cells if spaceless else pc.utf8_trim_whitespace(self.cells)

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
            words = self.text.filter(found)
            absent = mask(pc.is_in(words, pa.array(MISSING)))
            if contains(words, b"#"):
                absent = absent | mask(pc.match_substring_regex(words, f"^(?:{FORMULA_ERROR})$"))
            found[found] = absent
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

    def matches(self, pattern: str) -> BoolArray:
        """Which cells hold this regular expression."""
        return mask(pc.match_substring_regex(self.text, pattern))

    def levels(self) -> tuple[list[str], IntArray]:
        """The distinct texts, and each cell's place among them."""
        codes, edges = unpack(self.text)
        if len(codes) == len(self) and (edges[1:] > edges[:-1]).all():  # as in most flags; bytes hash far faster
            encoded = pa.array(codes).dictionary_encode()
            return list(map(chr, encoded.dictionary.to_pylist())), encoded.indices.to_numpy()
        encoded = in_halves(pc.dictionary_encode, self.text).unify_dictionaries().combine_chunks()
        return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()

    def about(self, which: BoolArray) -> dict[str, Any]:
        """What a note says of some cells: how many, their rows, and the first few."""
        places = np.flatnonzero(which)
        cells = list(dict.fromkeys(self.take(places[:3]).strings()))
        return {"column": self.name, "count": len(places), "rows": np.unique(self.rows[places]), "cells": cells}

    def refuse(self, bad: BoolArray, code: str, option: str | None = None, /, **values: Any) -> DataError:
        return DataError.of(code, option, **self.about(bad), **values)
