"""Parsing many cells with one regular expression a pattern, where a pattern is a cell with its digits blanked.

A million timestamps have a handful of patterns, and within a pattern each field's digits lie at fixed offsets.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from expgof.core.arrays import BoolArray, IntArray
from expgof.reading.cells.kinds import LOOKALIKES
from expgof.reading.column import Arrow, Column, contains, unpack

Codes = NDArray[np.uint8]


def plain(text: Arrow) -> Arrow:
    """Replace no-break spaces, full-width digits and the like. (NFKC would turn 10³ into 103.)"""
    if unpack(text)[0].max(initial=0) < 128:
        return text
    for odd, usual in LOOKALIKES.items():
        if contains(text, odd.encode()):
            text = pc.replace_substring(text, odd, usual)
    return text


def translate(text: Arrow, old: bytes, new: bytes) -> Arrow:
    """Swap ASCII characters one for one."""
    codes, edges = unpack(text)
    content = codes.tobytes().translate(bytes.maketrans(old, new))
    return pa.StringArray.from_buffers(len(text), pa.py_buffer(edges), pa.py_buffer(content))


@dataclass(frozen=True)
class Pattern:
    """The cells of one pattern."""

    match: re.Match[str]
    places: IntArray
    starts: IntArray
    codes: Codes

    def word(self, field: str) -> str:
        return self.match.groupdict().get(field) or ""

    def number(self, field: str) -> IntArray:
        """A field's value in each cell; zero if the pattern lacks it."""
        value = np.zeros(len(self.places), np.int64)
        if digits := self.word(field):
            offset = self._offset(field)
            for place in range(offset, offset + len(digits)):
                value *= 10
                value += self.codes[place:].take(self.starts) - ord("0")
        return value

    def letters(self, field: str, places: list[int]) -> Codes:
        """The bytes at these places in an ASCII field, a row for each cell."""
        letters = np.empty((len(self.places), len(places)), np.uint8)
        offset = self._offset(field)
        for column, place in enumerate(places):
            letters[:, column] = self.codes[offset + place :].take(self.starts)
        return letters

    def _offset(self, field: str) -> int:
        return len(self.match.string[: self.match.start(field)].encode())

    def nanoseconds(self) -> IntArray:
        scale: int = 10 ** (9 - len(self.word("fraction")))
        return self.number("fraction") * scale


class Patterns:
    def __init__(self, column: Column, matcher: Callable[[str], re.Match[str] | None]) -> None:
        text = plain(column.text)
        self._codes, self._edges = unpack(text)
        encoded = translate(text, b"123456789", b"0" * 9).dictionary_encode()
        self._indices = encoded.indices.to_numpy()
        # A digit that is left is of another script, which the arithmetic on bytes cannot read.
        self._matches = [
            None if re.search(r"[^\D0]", pattern) else matcher(pattern) for pattern in encoded.dictionary.to_pylist()
        ]

    @property
    def unmatched(self) -> BoolArray:
        unmatched: BoolArray = np.array([match is None for match in self._matches]).take(self._indices)
        return unmatched

    def __iter__(self) -> Iterator[Pattern]:
        order = np.argsort(self._indices.astype(np.min_scalar_type(len(self._matches))), kind="stable")
        groups = np.split(order, np.cumsum(np.bincount(self._indices))[:-1])
        for match, places in zip(self._matches, groups, strict=True):
            if match:
                yield Pattern(match, places, self._edges[places].astype(np.intp), self._codes)
