"""Finding the header among a grid's first rows. Taking a row of data for one would lose it in silence."""

import re
from collections import Counter
from dataclasses import dataclass

from expgof.core.data import MIN_VALUES
from expgof.reading.cells.kinds import Kind, is_comment, is_numbered_name, is_spoilt_value, kind_of, suffix_of
from expgof.reading.words import AGE, CLOCK, LIFETIME, UNITS, fold, names_lifetime, split_words

_RULE = re.compile(r"[-=_:+| ]*[-=_]{3}[-=_:+| ]*")


@dataclass(frozen=True)
class Heading:
    """Places among the rows that were looked at."""

    start: int
    names: int | None = None
    units: int | None = None


class Head:
    """The first rows that hold something, with their row numbers."""

    def __init__(self, rows: list[list[str]], numbers: list[int]) -> None:
        self.rows, self.numbers = rows, numbers
        self.kinds = [[kind_of(cell) for cell in row] for row in rows]
        self.numbered = self._numbered_names()
        for row, place in self.numbered:
            self.kinds[row][place] = "text"
        self.usual = self._usual_kinds()
        self.valued = [place for place, kind in enumerate(self.usual) if kind not in ("missing", "text")]
        later = rows[len(rows) // 2 :]
        self.filled = [place for place in range(len(rows[0])) if 2 * sum(bool(r[place]) for r in later) > len(later)]
        self.has_comments = 2 * sum(is_comment(row[0]) for row in later) <= len(later)

    def _numbered_names(self) -> set[tuple[int, int]]:
        """The row and column of each name that begins with a number.

        Over bare numbers, "5 mg" and "10 mg" are names. A lone "5 h" is more likely a value, and so is one that stands
        under a name.
        """
        for row, cells in enumerate(self.rows[:-2]):
            places = [place for place, cell in enumerate(cells) if is_numbered_name(cell)]
            values = [place for place, kind in enumerate(self.kinds[row]) if kind not in ("missing", "text")]
            if not values and not (places and len(cells) > 1):
                continue
            below = [other[place] for other in self.rows[row + 2 :] for place in places]
            lone = len(cells) == 1 and suffix_of(cells[0]) in UNITS
            headed = row > 0 and not is_comment(self.rows[row - 1][0]) and all(self.rows[row - 1])
            if lone or headed or set(values) - set(places) or any(map(is_numbered_name, below)):
                break
            return {(row, place) for place in places}
        return set()

    def _usual_kinds(self) -> list[Kind]:
        with_values = [row for row in self.kinds if set(row) - {"missing", "text"}]
        later = with_values[len(with_values) // 3 :]
        usual: list[Kind] = []
        for place in range(len(self.rows[0])):
            counts = Counter(row[place] for row in later if row[place] != "missing")
            usual.append(counts.most_common(1)[0][0] if counts else "missing")
        return usual

    def find(self, header: bool | None) -> Heading:
        first = next((row for row in range(len(self.rows)) if self._is_data(row)), None)
        if first is None:
            return Heading(0) if header is False else Heading(1, 0)
        if header is False:
            return Heading(0 if self._is_full(0) and not is_comment(self.rows[0][0]) else first)
        first = self._past_metadata(first)
        above = [row for row in range(first) if self._could_name(row)]
        if not above:
            if header or self._is_numbered_header(first):
                return Heading(first + 1, first)
            return Heading(self._first_damaged(first))
        # Prefer a true header to a comment or a one-cell remark between it and the data.
        above = [row for row in above if not self._is_comment(row)] or above
        above = [row for row in above if self._is_full(row)] or above
        names = above.pop()
        if (
            above
            and self._is_units(names, above[-1])
            and (self._adjacent(above[-1], names) or self._repeats_data(names))
        ):
            return Heading(self._past_rules(names), above[-1], names)
        below = names + 1
        if below < first and self._adjacent(names, below) and self._could_name(below) and self._is_units(below, names):
            return Heading(self._past_rules(below), names, below)  # with few of its cells filled
        while above and not header and self._is_damaged_data(names, above[-1]):
            names = above.pop()
        return Heading(self._past_rules(names), names)

    def _count(self, row: int) -> tuple[int, int]:
        """How many of the columns of values hold a value on this row, and how many a word."""
        cells = [(self.kinds[row][place], self.usual[place], self.rows[row][place]) for place in self.valued]
        values = sum(kind == usual for kind, usual, _ in cells)
        words = sum(
            kind == "text" and ((row, place) in self.numbered or not is_spoilt_value(cell))
            for place, (kind, _, cell) in zip(self.valued, cells, strict=True)
        )
        return values, words

    def _is_comment(self, row: int) -> bool:
        return self.has_comments and is_comment(self.rows[row][0])

    def _is_rule(self, row: int) -> bool:
        return all(_RULE.fullmatch(cell[:200]) for cell in self.rows[row] if cell)

    def _is_data(self, row: int) -> bool:
        values, _ = self._count(row)
        return values > 0 and not self._is_comment(row) and not self._could_name(row)

    def _could_name(self, row: int) -> bool:
        values, words = self._count(row)
        if values:
            cells = [self.rows[row][place] for place in self.valued if self.kinds[row][place] == "text"]
            return words > values or any(names_lifetime(cell) and not re.search(r"\d", cell) for cell in cells)
        return words > 0 and not self._is_rule(row)

    def _is_full(self, row: int) -> bool:
        """A corner may be blank, as over R's row names."""
        named = [bool(self.rows[row][place]) for place in self.filled]
        return all(named[1:]) or sum(map(bool, self.rows[row])) >= max(2, len(self.filled) - 1)

    def _adjacent(self, upper: int, lower: int) -> bool:
        return self.numbers[lower] == self.numbers[upper] + 1

    def _is_known(self, row: int) -> bool:
        cells = [self.rows[row][place] for place in self.valued]
        return any(
            (names_lifetime(cell) or CLOCK & set(split_words(cell))) and not re.match(r"\W*\d", cell) for cell in cells
        )

    def _past_metadata(self, first: int) -> int:
        """Lines such as "Samples, 10" or "Trial 4" look like data, but a header follows them."""
        data = [row for row in range(first, len(self.rows)) if self._is_data(row)]
        for row in range(first + 1, min(len(self.rows), 60)):
            before = [place for place in data if place < row]
            if not self._could_name(row) or self._is_comment(row) or len(data) - len(before) < MIN_VALUES:
                continue
            if self._count(row)[0] or not self._is_full(row) or self.rows[row] in self.rows[:row]:
                continue
            keyed = all(self._is_key_and_value(place) for place in before)
            apart = not self._adjacent(row - 1, row) and not self._repeats_data(row)
            headed = any(self._could_name(place) and self._is_known(place) for place in range(first))
            unlike = all(self._is_unlike_data(place) for place in before)
            titles = self._is_known(row) and (apart or keyed or all(self._count(place)[1] for place in before))
            if unlike or (not headed and len(before) < MIN_VALUES and (titles or (keyed and apart))):
                return data[len(before)]
        return first

    def _is_key_and_value(self, row: int) -> bool:
        cells = [cell for cell in self.rows[row] if cell]
        return len(cells) == 2 and kind_of(cells[0]) == "text" and not re.search(r"\d", cells[0])

    def _is_unlike_data(self, row: int) -> bool:
        if not self._is_key_and_value(row):
            return False
        key = next(place for place, cell in enumerate(self.rows[row]) if cell)
        return self.rows[row][key].endswith((":", "=")) or key in self.valued or len(self.filled) > 3

    def _repeats_data(self, row: int) -> bool:
        """Whether a label on this row, such as "F" or "P-101", is like those further down its column."""
        for place, cell in enumerate(self.rows[row]):
            if cell and self.usual[place] == "text":
                below = {re.sub(r"\d+", "0", other[place]) for other in self.rows[row + 1 :]}
                if re.sub(r"\d+", "0", cell) in below:
                    return True
        return False

    def _is_units(self, row: int, upper: int) -> bool:
        cells = [self.rows[row][place] for place in self.valued if self.rows[row][place]]
        if all(re.fullmatch(r"[(\[].*[)\]]", cell) for cell in cells):
            return True
        if len(self.filled) == 1:
            return len(cells[0]) <= 3 and fold(cells[0]) in UNITS
        units = [cell for cell in cells if fold(cell) in UNITS]
        over_units = [self.rows[upper][place] for place in self.valued if fold(self.rows[row][place]) in UNITS]
        if self._is_full(upper) and any(fold(name) in LIFETIME | AGE for name in over_units):
            return True  # "time" over "hours"
        blank = any(self.rows[row][place] in ("", "-") for place in self.filled)
        return bool(units) and (blank or len(min(units, key=len)) <= 3 or self._repeats_data(row))

    def _is_damaged_data(self, row: int, upper: int) -> bool:
        """Whether the last row of words is the first of the data, with a word where its value should be."""
        if any(row == numbered for numbered, _ in self.numbered):
            return False
        if self._repeats_data(row):
            return True
        digits = any(re.search(r"(^|[ ~<>≈])\d", self.rows[row][place]) for place in self.valued)
        if not self._adjacent(upper, row):
            return False
        length = max(len(self.rows[upper][place].split()) for place in self.valued)
        if self._is_known(row):
            return digits and length == 1 and self._is_known(upper)
        return digits or (length <= 3 and self._is_known(upper))

    def _is_numbered_header(self, row: int) -> bool:
        """pandas writes ",0,1" over an index and unnamed columns."""
        cells = self.rows[row]
        return len(cells) > 1 and cells == ["", *map(str, range(len(cells) - 1))]

    def _first_damaged(self, first: int) -> int:
        """With no header, rows of missing or mistyped values just above the data belong to them."""
        while first and not self._is_comment(first - 1) and not self._is_rule(first - 1):
            if not any(self.rows[first - 1][place] for place in self.valued):
                break
            first -= 1
        return first

    def _past_rules(self, row: int) -> int:
        row += 1
        while row < len(self.rows) and self._is_rule(row):
            row += 1
        return row
