"""Timestamps that are split over columns: a date and a time of day, or year, month, day, hour and so on."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from expgof.reading.cells.date_spellings import MONTHS
from expgof.reading.cells.flags import key
from expgof.reading.cells.kinds import kind_of
from expgof.reading.cells.quantities import some_cells
from expgof.reading.choosing.clocks import are_serial_dates
from expgof.reading.column import Arrow, Column
from expgof.reading.table import Table
from expgof.reading.words import CLOCK, split_words

_NAMES = {
    "year": "year yr yyyy yy y jahr année annee an año ano anno jaar rok год",
    "month": "month mon mo mm m monat mois mes mês mese maand miesiąc месяц",
    "day": "day dy dd d tag jour día dia giorno dag dzień день",
    "hour": "hour hr hh h stunde std heure hora ora uur godzina час",
    "minute": "minute min mi mn minuto minuut minuta минута",
    "second": "second sec ss s sekunde sek seconde segundo secondo sekunda секунда",
}
_PARTS = {word: part for part, spellings in _NAMES.items() for word in spellings.split()}
_RANGES = {"year": (0, 9999), "month": (1, 12), "day": (1, 31), "hour": (0, 24), "minute": (0, 59), "second": (0, 60)}
_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-4]):\d\d(:\d\d([.,]\d+)?)?( ?[ap]\.?m\.?| Uhr)?( ?(z|utc|[+-][\d:]+))?", re.I)
_TIME_WORDS = CLOCK | {
    "time",
    "of",
    "day",
    "utc",
    "local",
    "uhrzeit",
    "zeit",
    "heure",
    "hora",
    "ora",
    "время",
    "column",
}
_MOST_COLUMNS = 200

Parts = dict[str, Column]


def split_timestamps(table: Table) -> dict[str, Parts]:
    """Each timestamp's columns, under the name of the one that stands for it: the date, the year or the hour."""
    columns = (table.whole or table).cells[:_MOST_COLUMNS]
    if len(columns) < 2:
        return {}
    families: dict[frozenset[str], Parts] = {}
    for column in columns:
        names = split_words(column.name)
        if len(parts := [_PARTS[name] for name in names if name in _PARTS]) == 1:
            family = families.setdefault(frozenset(names).difference(_PARTS), {})
            # "mm" is the month, unless the hour came just before it.
            part = "minute" if parts == ["month"] and list(family)[-1:] == ["hour"] and len(names[-1]) < 3 else parts[0]
            if _could_be(part, column):
                family.setdefault(part, column)
    found: list[Parts] = []
    for place, column in enumerate(columns):
        if _holds_bare_dates(column):
            family = families.get(frozenset(split_words(column.name)) - CLOCK, {})
            times = [other for other in (*columns[place + 1 :], *columns[:place]) if _completes(other, column, columns)]
            if times:
                found.append({"date": column, "time": times[0]})
            elif {"hour", "minute"} <= family.keys():
                found.append({"date": column, **_clock(family)})
    taken = {column.name for parts in found for column in parts.values()}
    for family in families.values():
        if {"year", "month", "day"} <= family.keys():
            date = {part: family[part] for part in ("year", "month", "day")}
            times = [other for other in columns if other.name not in taken and _is_time_of_day(other, set())]
            found.append(date | (_clock(family) or ({"time": times[0]} if times else {})))
        elif {"hour", "minute"} <= family.keys() and family["hour"].name not in taken:
            found.append(_clock(family))
    return {
        next(iter(parts.values())).name: {part: table.find(column.name) for part, column in parts.items()}
        for parts in found
    }


def _clock(family: Parts) -> Parts:
    """The hour, minute and second, as far as they go."""
    found: Parts = {}
    for part in ("hour", "minute", "second"):
        if part not in family:
            break
        found[part] = family[part]
    return found


def _number(cell: str) -> str:
    return str(MONTHS.get(cell.lower().rstrip("."), key(cell)))


def _could_be(part: str, column: Column) -> bool:
    low, high = _RANGES[part]
    form = r"\d\d|\d{4}" if part == "year" else r"\d\d?([.,]\d+)?" if part == "second" else r"\d\d?"
    cells = [_number(cell) for cell in some_cells(column, 50)]
    fits = [bool(re.fullmatch(form, cell, re.ASCII)) and low <= float(cell.replace(",", ".")) <= high for cell in cells]
    return sum(fits) > 0.8 * len(cells)


def _holds_bare_dates(column: Column) -> bool:
    if pa.types.is_timestamp(column.cells.type):
        return not column.cells.type.tz and not column.sample(50).matches(r" .*[1-9]").any()
    cells = some_cells(column, 20)
    return sum(kind_of(cell) == "stamp" and ":" not in cell for cell in cells) > len(cells) / 2


def _is_time_of_day(column: Column, allowed: set[str]) -> bool:
    named = set(split_words(column.name))
    return bool(named & _TIME_WORDS) and named - _TIME_WORDS <= allowed and _holds_times_of_day(column)


def _holds_times_of_day(column: Column) -> bool:
    cells = some_cells(column, 50)
    return sum(map(bool, map(_TIME_OF_DAY.fullmatch, cells))) > len(cells) * 0.9


def _completes(times: Column, dates: Column, columns: tuple[Column, ...]) -> bool:
    """ "start time" completes "start date", and "repair time" does not. A bare "time" goes with the date before it."""
    own = set(split_words(dates.name))
    if not _is_time_of_day(times, own):
        return False
    place = columns.index(times)
    if set(split_words(times.name)) - _TIME_WORDS or (place and columns[place - 1] is dates):
        return True
    return sum(map(_holds_bare_dates, columns)) == 1


def joined(table: Table, column: Column) -> Column:
    """The whole timestamp, if this column stands for one. A row that lacks a part is missing."""
    parts = split_timestamps(table).get(column.name)
    return column if parts is None else _join(parts, column)


def with_its_date(table: Table, times: Column, taken: Collection[str] = ()) -> tuple[Column, list[str]]:
    """For times of day that are event times: the whole timestamps if the table has the day, and the other parts."""
    split = split_timestamps(table)
    parts = next((parts for parts in split.values() if any(one.name == times.name for one in parts.values())), None)
    if parts is None and _holds_times_of_day(times):
        days = [parts for parts in split.values() if parts.keys() == {"year", "month", "day"}]
        days += [
            {"date": one} for one in table.cells[:_MOST_COLUMNS] if one.name not in split and _holds_bare_dates(one)
        ]
        days = days or [{"date": dates} for dates in map(_from_serial_days, table.cells[:_MOST_COLUMNS]) if dates]
        days = [day for day in days if not any(one.name in taken for one in day.values())]
        own = set(split_words(times.name)) - _TIME_WORDS
        days = [day for day in days if own & set(split_words(next(iter(day.values())).name))] or days
        place = table.columns.index
        # Of several, the nearest on its left.
        days.sort(key=lambda day: (place(times.name) - place(next(iter(day.values())).name)) % len(table.cells))
        parts = days[0] | {"time": times} if days else None
    if parts is None:
        return times, []
    return _join(parts, times), [one.name for one in parts.values() if one.name != times.name]


def _from_serial_days(column: Column) -> Column | None:
    """A spreadsheet that loses a date's format shows it as the number of days since 30 December 1899."""
    if not all(re.fullmatch(r"[345]\d{4}", key(cell)) for cell in some_cells(column, 50) or [""]):
        return None
    texts, places = column.levels()
    days = np.array([int(key(text)) if re.fullmatch(r"[0-9]{5}", key(text)) else 0 for text in texts])
    if not are_serial_dates(days[days > 0].astype(float)):
        return None
    dates = np.where(days > 0, np.datetime_as_string(np.datetime64("1899-12-30") + days), texts)
    return replace(column, cells=pa.array(dates.tolist(), pa.string()).take(places), stored=None)


def _join(parts: Parts, column: Column) -> Column:
    text = {part: _written(part, cells) for part, cells in parts.items()}
    date = [text[part] for part in ("date", "year", "month", "day") if part in text]
    time = [text[part] for part in ("time", "hour", "minute", "second") if part in text]
    time += ["00"] * ("hour" in text and "minute" not in text)
    halves = [pc.binary_join_element_wise(*half, mark) for half, mark in ((date, "-"), (time, ":")) if half]
    missing = np.any([cells.missing for cells in parts.values()], axis=0)
    whole = pc.if_else(missing, "", pc.binary_join_element_wise(*halves, " "))
    return replace(column, cells=whole, stored=None, unit=None)


def _written(part: str, column: Column) -> Arrow:
    """A part as ISO 8601 writes it."""
    if part in ("date", "time"):
        return column.text if column.is_text else pc.utf8_slice_codeunits(column.text, 0, 10)
    texts, places = column.levels()
    cells = [_number(text) for text in texts]
    if part == "year":
        cells = [f"{19 if cell > '68' else 20}{cell}" if len(cell) == 2 else cell for cell in cells]
    cells = [re.sub(r"([.,]\d{9})\d+$", r"\1", re.sub(r"^\d(?!\d)", r"0\g<0>", cell)) for cell in cells]
    return pa.array(cells, pa.string()).take(places)
