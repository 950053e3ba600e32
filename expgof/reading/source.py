"""From a path, bytes or a file object to bytes of a known format."""

import os
from pathlib import Path, PureWindowsPath
from typing import IO, Any, Literal

from expgof.core.errors import DataError
from expgof.reading.limits import MAX_FILE_BYTES, check_file_size
from expgof.reading.messages import quote

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[Any]
Format = Literal["text", "workbook", "parquet"]

FORMATS = "Save the data as CSV, text, Excel (.xlsx, .xls), OpenDocument (.ods) or Parquet."
ZIP = b"PK\x03\x04"
COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_OTHER_FORMATS = {
    b"%PDF-": "a PDF document",
    b"\x1f\x8b": "a gzip archive",
    b"\xfd7zXZ": "an xz archive",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"{\\rtf": "a rich-text document",
    b"SQLite format": "a database",
}


def read_bytes(source: Source) -> tuple[bytes, str | None]:
    """The content, and the file's name if it has one."""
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
        raise DataError(f"Expected a path, bytes or an open file, not {type(source).__name__}.")
    if not content:
        raise DataError("The file is empty.")
    return content, name


def detect_format(content: bytes) -> Format:
    """Judge by content, since exports often carry the wrong extension."""
    if content.startswith((ZIP, COMPOUND)):
        return "workbook"
    if content.startswith(b"PAR1") and b"\0" in content:
        return "parquet"
    for mark, kind in _OTHER_FORMATS.items():
        if content.startswith(mark):
            raise DataError(f"The file is {kind}, not a table. {FORMATS}")
    return "text"


def _read_path(path: Path) -> bytes:
    shown = quote(str(path), most=300)
    try:
        path = path.expanduser()
        if path.is_dir():
            raise IsADirectoryError
        check_file_size(path.stat().st_size)
        with path.open("rb") as file:
            return _read_stream(file)
    except DataError:
        raise
    except IsADirectoryError:
        raise DataError(f"{shown} is a folder (a directory), not a file. Name a file inside it.") from None
    except FileNotFoundError:
        raise DataError(f"The file {shown} was not found. Check its name and folder.") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise DataError(f"The file {shown} cannot be read: {getattr(error, 'strerror', error)}.") from None


def _read_stream(file: IO[Any]) -> bytes:
    """Read from the current position and return to it, so that one upload can be read twice."""
    pieces: list[bytes] = []
    size = 0
    try:
        start = file.tell() if getattr(file, "seekable", bool)() else None
        while size <= MAX_FILE_BYTES and (piece := file.read(2**25)):
            pieces.append(piece.encode(errors="surrogateescape") if isinstance(piece, str) else piece)
            size += len(pieces[-1])
        if start is not None:
            file.seek(start)
    except UnicodeError:
        raise DataError('The file was opened as text in the wrong encoding. Open it with mode "rb".') from None
    except (OSError, ValueError) as error:
        raise DataError(f"The file cannot be read: {error}.") from None
    check_file_size(size)
    return b"".join(pieces)
