"""Measuring an .xlsx, .xlsb or .ods workbook before it is loaded.

The loader lays a sheet out as a full rectangle and ends the process if memory runs out, so a few kilobytes with
one far cell, or one much-repeated row, must be caught here.
"""

import io
import re
import struct
import zipfile
from collections.abc import Callable, Iterator
from xml.parsers import expat

from expgof.reading.limits import ROWS_AROUND_DATA, check_area, check_columns, check_unpacked_size, check_values

Attributes = dict[str, str]
_ROW, _CELLS, _SHARED_CELL, _STRING, _DIMENSIONS = 0, range(2, 12), 7, 19, 148
"""Kinds of record in an .xlsb file."""


class ZippedWorkbook:
    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        members = self._archive.infolist()
        check_unpacked_size(sum(member.file_size for member in members))
        self._members = {member.filename.lower().replace("\\", "/"): member for member in members}
        self._sheets: dict[str, str] = {}
        self._strings = _Strings()
        # A part that is longer than it claims fails its checksum here, before the loader can trust it.
        for member in members:
            with self._archive.open(member) as part:
                while part.read(2**22):
                    pass
        if "content.xml" in self._members:
            sheet = _OpenSheet()
            self._parse("content.xml", sheet.start, sheet.end, sheet.text)
        elif "xl/workbook.bin" in self._members:
            self._check_binary()
        else:
            self._find_sheets()
            if "xl/sharedstrings.xml" in self._members:
                self._parse("xl/sharedstrings.xml", self._strings.start, None, self._strings.text)

    def check_sheet(self, name: str) -> None:
        if self._sheets:
            sheet = _ExcelSheet(self._strings.lengths)
            self._parse(self._sheets[name], sheet.start, None, sheet.text if self._strings.has_long else None)
            sheet.check()

    def _check_binary(self) -> None:
        shared = self._members.get("xl/sharedstrings.bin")
        lengths = [
            len(record)
            for kind, record in _binary_records(self._archive.read(shared) if shared else b"")
            if kind == _STRING
        ]
        for name in filter(re.compile(r"xl/worksheets/[^/]*\.bin").fullmatch, self._members):
            row = height = width = filled = size = 0
            for kind, record in _binary_records(self._archive.read(self._members[name])):
                if kind == _ROW:
                    row = int.from_bytes(record[:4], "little") + 1
                elif kind in _CELLS:
                    height, width, filled = (
                        max(height, row),
                        max(width, int.from_bytes(record[:4], "little") + 1),
                        filled + 1,
                    )
                    size += lengths[int.from_bytes(record[8:12], "little")] if kind == _SHARED_CELL else 0
                elif kind == _DIMENSIONS:
                    top, bottom, left, right = struct.unpack_from("<4I", record)
                    if top > bottom or left > right:
                        raise ValueError("damaged workbook")
            check_area(height, width, filled)
            check_unpacked_size(size)

    def _find_sheets(self) -> None:
        targets: dict[str, str] = {}

        def relation(_: str, attributes: Attributes) -> None:
            target = attributes.get("Target", "").lower().lstrip("/")
            targets[attributes.get("Id", "")] = target if target.startswith("xl/") else f"xl/{target}"

        def sheet(tag: str, attributes: Attributes) -> None:
            if _local(tag) == "sheet":
                link = next(value for name, value in attributes.items() if _local(name) == "id")
                self._sheets.setdefault(attributes["name"], targets.get(link, ""))

        self._parse("xl/_rels/workbook.xml.rels", relation)
        self._parse("xl/workbook.xml", sheet)

    def _parse(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
        with self._archive.open(self._members[name]) as part:
            while piece := part.read(2**20):
                parser.Parse(piece)
        parser.Parse(b"", True)


def _binary_records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Each record starts with its kind and its length, both written seven bits to a byte."""
    place = 0
    while place < len(part):
        start = [0, 0]
        for field in range(2):
            for shift in range(0, 28, 7):
                start[field] |= (part[place] & 0x7F) << shift
                place += 1
                if part[place - 1] < 0x80:
                    break
        yield start[0], part[place : place + start[1]]
        place += start[1]
        if place > len(part):
            raise ValueError("damaged workbook")


def _local(name: str) -> str:
    return name.rpartition(":")[2]


class _Strings:
    """The lengths of the shared strings, which the loader copies into every cell that uses them."""

    def __init__(self) -> None:
        self.lengths: list[int] = []

    @property
    def has_long(self) -> bool:
        return max(self.lengths, default=0) > 40

    def start(self, tag: str, attributes: Attributes) -> None:
        if _local(tag) == "si":
            self.lengths.append(0)
        elif (claimed := attributes.get("uniqueCount", "")).isdigit():
            check_unpacked_size(24 * int(claimed))

    def text(self, text: str) -> None:
        if self.lengths:
            self.lengths[-1] += len(text)


class _ExcelSheet:
    def __init__(self, lengths: list[int]) -> None:
        self._lengths = lengths
        self._row = self._column = self._height = self._width = self._filled = self._size = 0
        self._shared = False
        self._columns: dict[str, int] = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        if len(tag) > 1:
            tag = _local(tag)
        if tag == "c":
            self._shared = attributes.get("t") == "s"
            self._column += 1
            if reference := attributes.get("r"):
                letters = reference.rstrip("0123456789")
                self._row = int(reference[len(letters) :])
                self._column = self._columns.get(letters) or self._number(letters)
        elif tag == "v" or tag == "is":
            self._filled += 1
            if self._row > self._height:
                self._height = self._row
            if self._column > self._width:
                self._width = self._column
                check_columns(self._width)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            check_values(self._height, spare=ROWS_AROUND_DATA)

    def text(self, text: str) -> None:
        if self._shared and text.isdecimal() and int(text) < len(self._lengths):
            self._size += self._lengths[int(text)]
            check_unpacked_size(self._size)

    def check(self) -> None:
        check_area(self._height, self._width, self._filled)

    def _number(self, letters: str) -> int:
        number = 0
        for letter in letters.upper()[:8]:
            number = 26 * number + ord(letter) - ord("A") + 1
        self._columns[letters] = number
        return number


class _OpenSheet:
    """All the sheets of an .ods file count together, since they are loaded together."""

    def __init__(self) -> None:
        self._row = self._column = self._height = self._width = self._area = self._written = self._size = 0
        self._rows = self._columns = 1

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "table:table-row":
            self._rows, self._column = max(int(attributes.get("table:number-rows-repeated", 1)), 1), 0
            self._row += self._rows
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._columns = max(int(attributes.get("table:number-columns-repeated", 1)), 1)
            self._column += self._columns
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                self._written += 1
                self._height, self._width = self._row, max(self._width, self._column)
                check_columns(self._width)
                check_values(self._height, spare=ROWS_AROUND_DATA)
                self._add(len(attributes.get("office:string-value", "")))
        elif tag == "text:s":
            self._add(int(attributes.get("text:c", 1)))

    def end(self, tag: str) -> None:
        if tag == "table:table":
            check_area(self._height, self._width, self._written)
            self._area += self._height * self._width
            check_unpacked_size(32 * self._area)
            self._row = self._height = self._width = self._written = 0

    def text(self, text: str) -> None:
        if not text.isspace():
            self._add(len(text))

    def _add(self, length: int) -> None:
        self._size += length * self._rows * self._columns
        check_unpacked_size(self._size)
