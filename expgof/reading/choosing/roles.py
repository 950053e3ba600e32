"""Which column plays which part. What is plain is used unasked, and what is ambiguous is asked."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, islice

import numpy as np

from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.reading import words
from expgof.reading.answers import answer
from expgof.reading.cells.dates import parse_dates
from expgof.reading.cells.numbers import parse_numbers
from expgof.reading.cells.quantities import column_kind, open_ends
from expgof.reading.choosing.options import OFF, ROLES, Options, listed
from expgof.reading.choosing.split_dates import joined
from expgof.reading.choosing.suggestions import ALL_COLUMNS, Suggestions, is_plain_count
from expgof.reading.column import Column
from expgof.reading.table import Table

Roles = dict[str, Column]
"""By the option that names each column."""

_MOST_OFFERED = 6


def named_roles(table: Table, options: Options) -> Roles:
    roles: Roles = {}
    for role in ROLES:
        name = getattr(options, role)
        if name is not None and (role == "column" or words.fold(str(name)) != OFF):
            column = table.find(name, role)
            # Machines may be their own groups, and a flag's labels may be.
            if role != "by" and (other := next((r for r, c in roles.items() if c is column and r != "by"), None)):
                raise DataError.of("column_has_two_roles", role, column=column.name, role=role, other=other)
            roles[role] = column
    if "column" in roles and roles.get("by") is roles["column"]:
        raise DataError.of("column_has_two_roles", "by", column=roles["by"].name, role="by", other="column")
    if ("start" in roles) != ("end" in roles):
        raise DataError.of("start_without_end", "end" if "start" in roles else "start")
    if "start" in roles and (
        clash := "column" if "column" in roles else "gaps" if options.gaps else "id" * ("id" in roles)
    ):
        raise DataError.of("start_with_other", clash, other=clash)
    if options.until is not None and "start" not in roles:
        raise DataError.of("until_without_start", "until")
    return roles


def unused(names: list[str], table: Table, roles: Roles, options: Options) -> list[str]:
    wanted = [table.find(name, "covariates") for name in listed(options.covariates)]
    return [name for name in names if name not in {column.name for column in (*roles.values(), *wanted)}]


def _is_dated(name: str, table: Table) -> bool:
    return column_kind(joined(table, table.find(name))) == "stamp"


def _in_order(first: str, second: str, table: Table) -> bool:
    """Whether the second column is nearly always the later. A few bad rows are refused once it is chosen."""
    some = table.take(np.arange(table.n_rows) < 2000)
    early, late = (joined(some, some.find(name)) for name in (first, second))
    both = ~early.missing & ~open_ends(late)
    for dayfirst in (None, True, False) if both.any() else ():
        with suppress(DataError):
            if _is_dated(first, table):
                a, b = (parse_dates(column.take(both), table, dayfirst).seconds for column in (early, late))
                return bool(np.mean(b >= a) > 0.8 and (b > a).any())
            low, high = (parse_numbers(column.take(both), table).values for column in (early, late))
            return bool(np.mean(high >= low) > 0.95 and (high > low).any())
    return False


def _named_like(name: str, known: frozenset[str]) -> bool:
    return bool(known & set(words.split_words(name)))


def _upper_of(lower: str, names: list[str], table: Table) -> str | None:
    """The column that, by its name and this one's, holds the other end of each interval."""
    if not _named_like(lower, words.LOWER) or _is_dated(lower, table):
        return None
    found = [name for name in names if name != lower and _named_like(name, words.UPPER) and not _is_dated(name, table)]
    rest = [set(words.split_words(name)) - words.LOWER - words.UPPER for name in (lower, *found)]
    # Left and right may as well be two eyes or two wheels, so they must also be in order.
    plain = len(found) == 1 and (rest[0] == rest[1] or _named_like(lower, frozenset(["last"])))
    return (
        found[0] if plain and (_named_like(lower, frozenset(["lower"])) or _in_order(lower, found[0], table)) else None
    )


def _pairs(names: list[str], table: Table) -> Iterator[tuple[str, str]]:
    for pair in combinations(sorted(names, key=table.columns.index), 2):
        yield from islice((both for both in (pair, (pair[1], pair[0])) if _in_order(*both, table)), 1)


def _which_column(names: list[str], table: Table) -> DataError:
    pooled = not table.has_header and names[-1] == ALL_COLUMNS
    names = names[: len(names) - pooled]
    dated = [name for name in names[:50] if _is_dated(name, table)]
    plain = [name for name in names if name not in dated]
    spans = list(islice(_pairs(dated[:4], table), 3))
    answers = [answer("answer_difference", {"start": a, "end": b}, start=a, end=b) for a, b in spans]
    offered = sorted(names, key=lambda name: not (name in dated or words.names_lifetime(name)))[:_MOST_OFFERED]
    answers += [
        answer("answer_event_times" if name in dated else "answer_lifetimes", {"column": name}, name=name)
        for name in offered
    ]
    for a, b in islice(_pairs(plain, table) if len(plain) <= 3 else (), 1):
        answers += [
            answer("answer_difference", {"start": a, "end": b}, start=a, end=b),
            answer("answer_interval", {"column": a, "upper": b}, lower=a, upper=b),
            answer("answer_late_entry", {"column": b, "entry": a}, entry=a, exit=b),
        ]
    answers += [answer("answer_one_sample", {"column": ALL_COLUMNS})] * pooled
    dates = len(dated) > 1 and not spans
    return DataError.of("several_columns", "start" if spans else "column", names=names, answers=answers, dates=dates)


def _is_frequency_table(name: str, table: Table, roles: Roles) -> bool:
    """Whether each class has one row, in each group."""
    others = [roles[role] for role in ("by", "event") if role in roles]
    if table.n_rows > 2000:
        return False
    rows = list(zip(*(column.strings() for column in (table.find(name), *others)), strict=True))
    return len(set(rows)) == len(rows)


def _lifetimes(table: Table, likely: Suggestions, roles: Roles, options: Options) -> Column:
    if len(free := unused(table.columns, table, roles, options)) == 1:
        return table.find(free[0])
    names = unused(likely.values, table, roles, options)
    classes = [name for name in names if name in likely.classes]
    if len(classes) == 1 and _is_frequency_table(classes[0], table, roles):
        names = [name for name in names if name in classes or words.names_lifetime(name)]
    else:  # bands of age, say
        names = [name for name in names if name not in classes or words.names_lifetime(name)] or names
    if len(names) == 2 and options.upper is None:
        names = [name for name in names if _upper_of(name, names, table)] or names
    if len(names) == 1:
        return table.find(names[0])
    raise _which_column(names, table) if names else DataError.of("no_lifetimes", "column", names=table.columns)


def _counts(table: Table, likely: Suggestions, roles: Roles, options: Options) -> list[Note]:
    offered = unused(likely.counts, table, roles, options)
    plain = [name for name in offered if is_plain_count(name)]
    if len(plain) == 1:
        roles["count"] = table.find(plain[0])
        return [Note("count_used", "count", column=plain[0])]
    labelled = "column" in roles and roles["column"].name in likely.classes
    classes = labelled and _is_frequency_table(roles["column"].name, table, roles)
    if classes:
        offered = unused(list(dict.fromkeys([*offered, *likely.whole, *likely.values])), table, roles, options)
    answers = [answer("answer_count", {"count": name}, name=name) for name in (plain or offered)[:_MOST_OFFERED]]
    if plain or (classes and offered):
        raise DataError.of("which_count", "count", answers=[*answers, answer("answer_no_count", {"count": OFF})])
    make = Note.warning if labelled or "upper" in roles else Note
    return [make("count_unused", "count", names=offered[:3], answers=answers[:3])] if offered else []


def assign(table: Table, likely: Suggestions, options: Options) -> tuple[Roles, list[Note]]:
    """All the roles but that of an event flag which was not named."""
    roles, notes = named_roles(table, options), []
    if "start" not in roles and "column" not in roles:
        roles["column"] = _lifetimes(table, likely, roles, options)
    others = unused(likely.values, table, roles, options)
    if "column" in roles and not (options.gaps or "id" in roles):
        name = roles["column"].name
        if options.upper is None and (upper := _upper_of(name, others, table)):
            roles["upper"] = table.find(upper)
            notes.append(Note("upper_used", "upper", lower=name, upper=upper))
        entries = [other for other in others if _named_like(other, words.ENTRY) and not _is_dated(other, table)]
        if options.entry is None and entries and not _is_dated(name, table) and _in_order(entries[0], name, table):
            answers = [answer("answer_late_entry", {"entry": entries[0]}, entry=entries[0], exit=name)]
            notes.append(Note.warning("entry_unused", "entry", column=entries[0], answers=answers))
    if options.count is None:
        notes += _counts(table, likely, roles, options)
    return roles, notes
