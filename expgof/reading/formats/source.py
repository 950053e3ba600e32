"""From a path, bytes or a file object to bytes of a known format."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from typing import IO, Any, Literal

from expgof.core.errors import DataError
from expgof.core.memory import reuse_freed_memory
from expgof.reading.limits import MAX_FILE_BYTES, check_file_size

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[Any]
Format = Literal["text", "workbook", "parquet", "Stata", "SAS", "SAS transport", "SPSS", "R", "MATLAB"]

ZIP = b"PK\x03\x04"
COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_MARKS: dict[Format, bytes] = {
    "workbook": re.escape(ZIP) + b"|" + COMPOUND,
    "parquet": rb"PAR1.*\0",
    "Stata": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01",
    "SAS": rb"\0{12}\xc2\xea\x81\x60",
    "SAS transport": rb"HEADER RECORD\*{7}LIB",
    "SPSS": rb"\$FL[23]",
    "R": rb"RDX[23]\nX\n|X\n\0\0\0[\x02\x03]|(RDA[23]\n)A\n",
    "MATLAB": rb"MATLAB \d\.\d MAT-file",
}
_OTHER_FORMATS = {
    b"%PDF-": "a PDF document",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"\x89HDF": "an HDF5 file",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"{\\rtf": "a rich-text document",
    b"SQLite format": "a database",
}

_PIECE = 2**25
"""Bytes of a stream that are read at once."""


def read_bytes(source: Source) -> tuple[bytes, str | None]:
    """The content, and the file's name if it has one."""
    reuse_freed_memory()
    name = None
    if isinstance(source, str | os.PathLike):
        content, name = _read_path(Path(source)), Path(source).name
    elif isinstance(source, bytes | bytearray | memoryview):
        check_file_size(len(source))
        content = bytes(source)
    elif hasattr(source, "read"):
        content = _read_stream(source)
        label = getattr(source, "name", None)
        name = PureWindowsPath(label).name if isinstance(label, str) and not label.startswith("<") else None
    else:
        raise DataError.of("not_a_source", kind=type(source).__name__)
    if not content:
        raise DataError.of("file_empty")
    return content, name


def detect_format(content: bytes) -> Format:
    """Judge by content, since exports often carry the wrong extension."""
    for name, mark in _MARKS.items():
        if re.match(mark, content[:4096], re.DOTALL):
            return name
    for mark, kind in _OTHER_FORMATS.items():
        if content.startswith(mark):
            raise DataError.of("not_a_table", kind=kind)
    return "text"


@contextmanager
def reporting_damage(kind: str) -> Iterator[None]:
    """Whatever a library raises on a file of this kind becomes one clear error."""
    try:
        yield
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in a Rust library is not an Exception
        raise DataError.of(
            "file_encrypted" if "password" in str(error).lower() else "file_damaged", kind=kind
        ) from None


def _read_path(path: Path) -> bytes:
    shown = "".join(filter(str.isprintable, str(path)[:300]))
    try:
        path = path.expanduser()
        if path.is_dir():
            raise IsADirectoryError
        check_file_size(size := path.stat().st_size)
        with path.open("rb") as file:
            return _read_stream(file, max(size, _PIECE))  # one piece needs no copy to join it
    except DataError:
        raise
    except IsADirectoryError:
        raise DataError.of("file_is_folder", path=shown) from None
    except FileNotFoundError:
        raise DataError.of("file_not_found", path=shown) from None
    except (OSError, ValueError, RuntimeError) as error:
        raise DataError.of("file_unreadable", reason=str(getattr(error, "strerror", error)), path=shown) from None


def _read_stream(file: IO[Any], at_once: int = _PIECE) -> bytes:
    """Read from the current position and return to it, so that one upload can be read twice."""
    pieces: list[bytes] = []
    size = 0
    try:
        start = file.tell() if getattr(file, "seekable", bool)() else None
        while size <= MAX_FILE_BYTES and (piece := file.read(at_once)):
            pieces.append(piece.encode(errors="surrogateescape") if isinstance(piece, str) else piece)
            size += len(pieces[-1])
        if start is not None:
            file.seek(start)
    except UnicodeError:
        raise DataError.of("opened_as_text") from None
    except (OSError, ValueError) as error:
        raise DataError.of("file_unreadable", reason=str(error), path=None) from None
    check_file_size(size)
    return b"".join(pieces)
