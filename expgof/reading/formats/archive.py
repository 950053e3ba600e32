"""One file inside a gzip, bzip2, xz or zip archive."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Callable
from typing import Any

from expgof.core.errors import DataError
from expgof.reading.formats.source import ZIP, reporting_damage
from expgof.reading.limits import check_unpacked_size

_STREAMS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_WORKBOOK_PARTS = {"[content_types].xml", "content.xml", "xl/workbook.xml"}
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.DS_Store$|\._|Thumbs\.db$)|/$")
_PIECE = 2**22


def unpacked(content: bytes) -> bytes:
    """The file in an archive. Anything else comes back as it is."""
    with reporting_damage("archive"):
        if (opener := _opener(content)) is None:
            return content
        # Measured first and kept second, so that a refusal costs no memory.
        with opener() as file:
            size = 0
            while piece := file.read(_PIECE):
                check_unpacked_size(size := size + len(piece))
        with opener() as file:
            inside: bytes = file.read()
        if inside[257:262] == b"ustar" or _opener(inside):
            raise DataError.of("archive_in_archive")
    if not inside:
        raise DataError.of("file_empty")
    return inside


def _opener(content: bytes) -> Callable[[], Any] | None:
    for mark, open_stream in _STREAMS.items():
        if re.match(mark, content):
            return lambda: open_stream(io.BytesIO(content))
    if not content.startswith((ZIP, b"PK\x05\x06")):
        return None
    archive = zipfile.ZipFile(io.BytesIO(content))
    if _WORKBOOK_PARTS & {name.lower() for name in archive.namelist()}:
        return None
    members = [member for member in archive.infolist() if not _CLUTTER.search(member.filename)]
    if len(members) != 1:
        raise DataError.of("archive_not_one_file", names=[member.filename for member in members])
    if members[0].flag_bits & 1:
        raise DataError.of("file_encrypted", kind="archive")
    check_unpacked_size(members[0].file_size)
    return lambda: archive.open(members[0])
