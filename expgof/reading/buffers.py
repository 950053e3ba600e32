"""Scans over raw bytes, which are many times quicker than the same work cell by cell."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from expgof.core.arrays import BoolArray, IntArray

Arrow = Any
"""An Arrow array; the library has no type hints."""
Codes = NDArray[np.uint8]
Item = TypeVar("Item")
Done = TypeVar("Done")
_BLOCK = 2**17


def side_by_side(function: Callable[[Item], Done], items: Sequence[Item]) -> list[Done]:
    """The function on each item, in threads: Arrow and NumPy work without Python's lock."""
    if len(items) < 2:
        return [function(item) for item in items]
    with ThreadPoolExecutor(min(len(items), pa.cpu_count(), 8)) as pool:
        return list(pool.map(function, items))


def mask(flags: Arrow) -> BoolArray:
    return np.asarray(flags.to_numpy(zero_copy_only=False), dtype=np.bool_)


def unpack(text: Arrow) -> tuple[Codes, IntArray]:
    """The bytes of all cells end to end, and the offsets at which the cells start and the last one ends."""
    if not len(text):
        return np.zeros(0, np.uint8), np.zeros(1, np.int32)
    _, offsets, data = text.buffers()
    edges = np.frombuffer(offsets, np.int32, len(text) + 1, 4 * text.offset)
    return np.frombuffer(data or b"", np.uint8)[edges[0] : edges[-1]], edges - edges[0] if edges[0] else edges


def contains(text: Arrow, piece: bytes) -> bool:
    """Whether the cells, end to end, hold these bytes."""
    return any(piece in block.tobytes() for block in _blocks(unpack(text)[0], overlap=len(piece)))


def all_between(text: Arrow, low: int, high: int) -> bool:
    codes, _ = unpack(text)
    return bool(codes.min(initial=low) >= low and codes.max(initial=high) <= high)


def translate(text: Arrow, old: bytes, new: bytes) -> Arrow:
    """Swap ASCII characters one for one."""
    codes, edges = unpack(text)
    content = codes.tobytes().translate(bytes.maketrans(old, new))
    return pa.StringArray.from_buffers(len(text), pa.py_buffer(edges), pa.py_buffer(content))


def _blocks(content: bytes | Codes, overlap: int = 0) -> Iterator[Codes]:
    codes = np.frombuffer(content, np.uint8) if isinstance(content, bytes) else content
    return (codes[start : start + _BLOCK + overlap] for start in range(0, len(codes), _BLOCK))


def count_lines(content: bytes) -> int:
    return sum(int(np.count_nonzero(block == ord("\n"))) for block in _blocks(content))


def count_words(content: bytes) -> int:
    solid = (block > ord(" ") for block in _blocks(content, overlap=1))
    return int(content[:1] > b" ") + sum(int(np.count_nonzero(block[1:] > block[:-1])) for block in solid)


def has_lone_returns(content: bytes) -> bool:
    pairs = _blocks(content, overlap=1) if b"\r" in content else ()
    return any(((block[:-1] == ord("\r")) & (block[1:] != ord("\n"))).any() for block in pairs)


def split_lines(content: bytes) -> Arrow:
    """One cell for each line feed, without the line ends."""
    content = content.replace(b"\r", b"")
    ends = np.flatnonzero(np.frombuffer(content, np.uint8) == ord("\n"))
    edges = np.zeros(len(ends) + 1, np.int32)
    edges[1:] = ends - np.arange(len(ends))
    return pa.StringArray.from_buffers(len(ends), pa.py_buffer(edges), pa.py_buffer(content.replace(b"\n", b"")))
