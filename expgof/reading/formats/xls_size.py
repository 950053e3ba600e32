"""Measuring an .xls workbook before it is loaded, since the loader ends the process if memory runs out."""

import struct
from collections.abc import Iterator

import numpy as np

from expgof.core.errors import DataError
from expgof.reading.limits import check_area, check_unpacked_size

_END_OF_CHAIN = 0xFFFFFFFA
_CELLS = {0x0006, 0x00BD, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E}
_END_OF_SHEET, _PASSWORD, _SHEET, _RUN_OF_NUMBERS, _STRINGS, _DIMENSIONS = 0x0A, 0x2F, 0x85, 0xBD, 0xFC, 0x200
_ROWS, _COLUMNS = 2**16, 2**8


def check_xls(content: bytes) -> None:
    """Raises DataError past a limit, and some other error if the file is damaged."""
    stream = _workbook_stream(content)
    starts = []
    for kind, record in _records(stream, 0):
        if kind == _PASSWORD:
            raise DataError.of("file_encrypted", kind="workbook")
        if kind == _SHEET:
            starts.append(struct.unpack_from("<I", record)[0])
        elif kind == _STRINGS:
            _require(struct.unpack_from("<I", record, 4)[0] <= len(stream))
    _require(len(set(starts)) == len(starts))
    area = 0
    for start in starts:
        area += _sheet_area(stream, start)
        check_unpacked_size(32 * area)


def _require(sound: bool) -> None:
    if not sound:
        raise ValueError("damaged workbook")


def _sheet_area(stream: bytes, start: int) -> int:
    height = width = filled = 0
    for kind, record in _records(stream, start):
        if kind in _CELLS:
            row, column = struct.unpack_from("<HH", record)
            run = (len(record) - 6) // 6 if kind == _RUN_OF_NUMBERS else 1
            height, width, filled = max(height, row + 1), max(width, column + run), filled + run
        elif kind == _DIMENSIONS:
            top, bottom, left, right = struct.unpack_from("<IIHH" if len(record) > 10 else "<4H", record)
            _require(bottom <= _ROWS and right <= _COLUMNS + 1)
            _require(not (bottom and right) or (top < bottom and left < right))
    check_area(height, width, filled)
    return height * width


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    while start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        if kind == _END_OF_SHEET:
            return
        yield kind, stream[start + 4 : start + 4 + size]
        start += 4 + size


def _follow(space: bytes, size: int, links: list[int], sector: int) -> bytes:
    """Join a chain of sectors."""
    pieces: list[bytes] = []
    while sector < _END_OF_CHAIN:
        _require(len(pieces) * size < len(space) and sector * size < len(space))
        pieces.append(space[sector * size : (sector + 1) * size])
        sector = links[sector]
    return b"".join(pieces)


def _numbers(content: bytes) -> list[int]:
    return list(np.frombuffer(content, "<u4").tolist())


def _workbook_stream(content: bytes) -> bytes:
    """The "Workbook" stream of a compound file, which is a small file system."""
    size = 1 << struct.unpack_from("<H", content, 30)[0]
    _require(size in (512, 4096))
    n_directory, n_tables, directory, _, _, small_table, n_small, more, n_more = struct.unpack_from("<9I", content, 40)
    space = content[size:]
    _require(max(n_directory, n_tables, n_small, n_more) * size <= len(space))
    tables = _numbers(content[76:512])
    while more < _END_OF_CHAIN:
        _require(len(tables) * 4 < len(space))
        *listed, more = _numbers(space[more * size : (more + 1) * size])
        tables += listed
    tables = [sector for sector in tables if sector < _END_OF_CHAIN]
    _require(len(tables) * size <= len(space) and all(sector * size < len(space) for sector in tables))
    links = _numbers(b"".join(space[sector * size : (sector + 1) * size] for sector in tables))
    entries = _follow(space, size, links, directory)
    streams: dict[str, tuple[int, int]] = {}
    for start in range(0, len(entries) - 127, 128):
        name = entries[start : start + 64].decode("utf-16-le", errors="replace").partition("\0")[0]
        streams.setdefault(name if start else "", struct.unpack_from("<II", entries, start + 116))
    if "EncryptedPackage" in streams:
        raise DataError.of("file_encrypted", kind="workbook")
    _require("_VBA_PROJECT_CUR" in streams or all(length <= len(content) for _, length in streams.values()))
    small_space = _follow(space, size, links, streams[""][0]) if n_small else b""
    small_links = _numbers(_follow(space, size, links, small_table)) if n_small else []
    first, length = streams.get("Workbook") or streams["Book"]
    if length < 4096:
        return _follow(small_space, 64, small_links, first)[:length]
    return _follow(space, size, links, first)[:length]
