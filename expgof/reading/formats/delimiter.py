"""How a text file separates its fields, judged from its first lines."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from expgof.core.data import MIN_VALUES
from expgof.core.errors import DataError
from expgof.reading.answers import answer
from expgof.reading.cells.kinds import is_comment, is_interval, is_value, kind_of
from expgof.reading.words import CENSORED, NO, SEEN, UNITS, YES, fold, names_lifetime

ONE_COLUMN = "\x1f"
"""A delimiter that no text holds."""
_NAMED = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "bar": "|", "pipe": "|", "space": " "}
_NAMED |= {"spaces": " ", "whitespace": " ", "none": ONE_COLUMN}
_QUOTED = re.compile(r'(?<![^\s,;|])"[^"]*(?:""[^"]*)*"')


@dataclass(frozen=True)
class Lines:
    """The first lines that hold something: the titles and header, and the data under them."""

    above: list[str]
    body: list[str]
    start: int
    """How many lines of the file precede the data."""

    @property
    def header(self) -> str:
        return self.above[-1] if self.above else ""


def first_lines(text: bytes) -> Lines:
    empty = len(text) - len(text.lstrip(b"\n"))
    lines = text[empty : empty + 2**19].decode(errors="ignore").split("\n", 400)
    lines = lines[:-1] or lines
    kept = [(place, line[:20_000].strip(" \r")) for place, line in enumerate(lines, empty) if line.strip(" \t\r,;|")]
    first = next((index for index, (_, line) in enumerate(kept) if _holds_data(line)), 0)
    while first and any(pattern := _values_among_words(kept[first - 1][1])):
        if pattern != _values_among_words(kept[first][1]):
            break
        first -= 1
    rest = [line for _, line in kept[first:]]
    body = [line for line in rest if not is_comment(line)] or rest
    return Lines([line for _, line in kept[:first]], body, kept[first][0] if kept else 0)


def _values_among_words(line: str) -> list[bool]:
    return [is_value(word) for word in split(line, " ")[:50]]


def _holds_data(line: str) -> bool:
    if is_comment(line):
        return False
    if any(is_value(field.strip(' "')) for field in re.split(r"[\t;|]", line)[:50]):
        return True
    fields = [is_value(field.strip(' "')) for field in line.split(",", 50)]
    if fields[0] or (any(fields) and len(line.split()) <= 2 * line.count(",")):
        return True
    words = [is_value(word.strip('"')) for word in re.split(r"[\s,]+", line, maxsplit=50)]
    return 2 * sum(words) + words[0] > len(words)


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = re.sub(r"[ \t]+", " ", line).strip(" ")
    return [field.strip() for field in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


def named_delimiter(name: str) -> str:
    delimiter = _NAMED.get(name.lower(), name)
    if len(delimiter) != 1 or not delimiter.isascii() or delimiter.isalnum() or delimiter in '"\r\n\0':
        raise DataError.of("unknown_delimiter", "delimiter", name=name)
    return delimiter


def detect_delimiter(lines: Lines, decimal: str | None) -> str:
    if not lines.body:
        raise DataError.of("file_empty")
    bare = [_QUOTED.sub("q", line) for line in lines.body]
    header = _QUOTED.sub("q", lines.header)
    for mark in "\t;|":
        if _share(bare[:-1] or bare, mark) > 0.5 and not _only_inside_fields(mark, header, bare):
            return mark
    for mark in "\t;|":
        if mark in header and not is_comment(header) and ("," not in header or _share(bare, mark) > 0):
            return mark
    single = [line for line in lines.body if _is_one_cell(line)]
    if len(single) >= 0.7 * len(lines.body):
        return _delimiter_of_single_values(lines, decimal)
    if _share(bare, ",") > 0.5 or "," in header or re.search(r"\d\+?, +\d", bare[0]):
        spaced = [line.split() for line in bare]
        inside_numbers = all(
            len(words) > 1 and all("," not in word or _is_number(word) for word in words)
            for words in spaced[:-1] or spaced
        )
        inside_numbers = inside_numbers and not is_interval(bare[0].rpartition(",")[0])
        return " " if inside_numbers and len(spaced[0]) > 1 and "," not in header else ","
    return " " if _share([line.replace("\t", " ") for line in bare], " ") >= 0.3 else ONE_COLUMN


def _share(lines: list[str], mark: str) -> float:
    return sum(mark in line for line in lines) / max(len(lines), 1)


def _is_number(word: str) -> bool:
    return kind_of(word) == "number" and word[0] != "," and word[-1] != ","


def _is_one_cell(line: str) -> bool:
    if _QUOTED.fullmatch(line):
        return True
    if re.search(r",\s*[^\W\d_]+$|^,|,$", line) or ("," in line and is_interval(line) and line[0] not in "(["):
        return False
    # "12 F" is a value and a flag; "12 h" is one value.
    worded = re.fullmatch(r"[\d.,]+\+? ([^\W\d_]+)", line)
    if worded and (worded[1] in ("F", "S", "D") or fold(worded[1]) not in UNITS) and _is_outcome(worded[1]):
        return False
    return kind_of(line.strip()) != "text"


def _is_outcome(word: str) -> bool:
    return fold(word) in SEEN | CENSORED | YES | NO or (len(word) == 1 and word.isupper())


def _only_inside_fields(mark: str, header: str, body: list[str]) -> bool:
    """Whether the header shows that commas separate the fields, and the mark is part of some text."""
    if mark in header or "," not in header or any(line.count(",") != header.count(",") for line in body):
        return False
    return not all(kind_of(field) != "text" for line in body for field in split(line, mark) if "," in field)


def _delimiter_of_single_values(lines: Lines, decimal: str | None) -> str:
    """Each line could be one value, but "12,5" and "115 181" could also be two."""
    bare = [line for line in lines.body if not _QUOTED.fullmatch(line)]
    commas = [line for line in bare if "," in line]
    names = split(lines.header, ",")
    if len(names) > 1 and (_header_splits(lines.header, commas, decimal) if commas else ", " not in lines.header):
        return ","
    if len(names) < 2 and 2 * len(commas) > len(bare) and _commas_split(lines, commas, decimal):
        return ","
    spaced = [line for line in bare if re.fullmatch(r"\d+( \d+)+(\.\d+)?", line)]
    if 2 * len(spaced) > len(bare) and decimal != ",":
        if len(lines.body) < MIN_VALUES or any(line.count(" ") > 2 for line in spaced):
            return " "
        if not _spaces_are_thousands(lines, spaced):
            raise _one_or_two(spaced[0], "space")
    return ONE_COLUMN


def _spaces_are_thousands(lines: Lines, spaced: list[str]) -> bool:
    """No value of its own begins with a zero, as 048 does; and a block's values would all have decimals, or none."""
    if any(" 0" in line for line in spaced):
        return True
    if is_counter([line.split()[0] for line in spaced]) and len(spaced) == len(lines.body):
        return False
    one_name = len(lines.header.split()) == 1
    return (one_name or len(spaced) < len(lines.body)) and all("." in line for line in spaced)


def _header_splits(header: str, commas: list[str], decimal: str | None) -> bool:
    """A comma in "time,event" separates names; one in "Lifetime, h" does not."""
    names = split(header, ",")
    if len(names) < Counter(line.count(",") + 1 for line in commas).most_common(1)[0][0]:
        return False
    if ", " not in header or any(", " in line for line in commas) or _looks_paired(commas):
        return True
    if names_lifetime(names[0]) and fold(names[-1]) in UNITS:
        return False
    if decimal is None:
        raise _one_or_two(commas[0], "comma")
    return decimal == "."


def _commas_split(lines: Lines, commas: list[str], decimal: str | None) -> bool:
    """With no header to count the fields by."""
    if kind_of(commas[0]) != "number":
        return False
    if all(re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?\D*", line) for line in commas):
        # Rows of three-digit values, or millions?
        even = len({line.count(",") for line in lines.body[:-1]}) <= 1 and commas[0].count(",") > 1
        if even and len(lines.body) >= MIN_VALUES and not any("." in line for line in commas):
            raise _one_or_two(commas[0], "comma")
        return len(lines.body) < MIN_VALUES
    if decimal is None and not lines.above and len(commas) == len(lines.body) and _looks_paired(commas):
        raise _one_or_two(commas[0], "comma")
    european = all(re.fullmatch(r"-?(\d+|\d{1,3}(\.\d{3})+),\d+\D*", line) for line in commas)
    return decimal == "." or (not european and any("." in line for line in commas))


def _looks_paired(lines: list[str]) -> bool:
    """Whether lines such as "12,1" are better read as a counter and a value, or a value and a flag."""
    left, _, right = zip(*(line.partition(",") for line in lines), strict=True)
    return len(lines) >= MIN_VALUES and (is_flag(right) or is_flag(left) or is_counter(left))


def is_flag(cells: Sequence[str]) -> bool:
    return set(cells) in ({"0", "1"}, {"1", "2"}, {"1"})


def is_counter(cells: Sequence[str]) -> bool:
    if len(set(cells)) < len(cells) or not all(re.fullmatch(r"[0-9]{1,15}", cell) for cell in cells):
        return False
    return len(cells) > 2 and all(int(after) - int(before) == 1 for before, after in pairwise(cells))


def _one_or_two(line: str, mark: str) -> DataError:
    answers = [
        answer("answer_one_number", {"delimiter": "none"}),
        answer("answer_several_numbers", {"delimiter": mark}, mark=mark),
    ]
    return DataError.of("one_or_several", "delimiter", line=line, answers=answers)
