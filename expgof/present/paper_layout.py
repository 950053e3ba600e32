"""Powers and critical values laid out as papers print them, in LaTeX."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.checks import check_count
from expgof.core.display import percent
from expgof.core.errors import DataError
from expgof.core.notes import Note
from expgof.present.latex import latex_table
from expgof.present.titles import alternative_title, test_title
from expgof.statistics import parse_spec
from expgof.studies.alternatives import built_in

_MOST_ROWS, _LINE_LETTERS, _GAP_LETTERS = 32, 66, 2.5
"""What a page of LaTeX's article class holds at 10 points. A larger table is continued in further ones."""
_MOST_FLOATS = 4
"""LaTeX can hold back only so many tables, so a longer run of them gets a page each."""


def _pieces(cells: pd.DataFrame) -> Iterator[tuple[slice, slice]]:
    labels = cells.index.to_frame()
    stub = sum(max(len(str(label)) for label in [name, *labels[name]]) + _GAP_LETTERS for name in labels)
    starts, used = [0], stub
    for j, heading in enumerate(cells.columns):
        headings = heading if isinstance(heading, tuple) else [heading]
        sharing = sum(other[0] == headings[0] for other in cells.columns) if len(headings) > 1 else 1
        width = max(len(headings[0]) / sharing, len(headings[-1]), *map(len, cells.iloc[:, j])) + _GAP_LETTERS
        if j and used + width > _LINE_LETTERS:
            starts, used = [*starts, j], stub
        used += width
    for first, last in zip(starts, [*starts[1:], cells.shape[1]], strict=True):
        for top in range(0, len(cells), _MOST_ROWS):
            yield slice(top, top + _MOST_ROWS), slice(first, last)


def _tables(cells: pd.DataFrame, bold: Any, caption: str, notes: list[str], key: list[str]) -> list[str]:
    """``key`` says what each column's heading stands for, where that needs saying."""
    tables: list[str] = []
    for rows, columns in _pieces(cells):
        meanings = "; ".join(dict.fromkeys(filter(None, key[columns])))
        tables.append(
            latex_table(
                cells.iloc[rows, columns],
                bold=np.broadcast_to(bold, cells.shape)[rows, columns],
                caption=Note("table_continued", caption=caption) if tables else caption,
                notes=[*notes, *[f"{meanings}."] * bool(meanings)],
            )
        )
    return tables


def _key(headings: Iterable[str], tests: Iterable[str]) -> list[str]:
    titles = map(test_title, tests)
    return [f"{heading}: {title}" * (title != heading) for heading, title in zip(headings, titles, strict=True)]


def _spread(table: pd.DataFrame, rows: list[str], columns: list[str], value: str) -> pd.DataFrame:
    """Rows and columns keep the order in which their labels first come."""
    if table.duplicated([*rows, *columns]).any():
        raise DataError.of("latex_repeats", "table")

    def in_order(names: list[str]) -> pd.MultiIndex:
        labels = table[names].drop_duplicates()
        blocks = [labels.groupby(names[:k], sort=False).ngroup() for k in range(len(names), 0, -1)]
        return pd.MultiIndex.from_frame(labels.iloc[np.lexsort(blocks)])

    down, across = in_order(rows), in_order(columns)
    values = np.full((len(down), len(across)), np.nan)
    at = [labels.get_indexer(pd.MultiIndex.from_frame(table[list(labels.names)])) for labels in (down, across)]
    values[at[0], at[1]] = table[value]
    return pd.DataFrame(values, down, across)


def _fixed(values: pd.DataFrame, decimals: int) -> pd.DataFrame:
    return values.map(lambda value: "" if np.isnan(value) else f"{value:z.{decimals}f}")


def _is_null(alternative: str) -> bool:
    try:
        return built_in(alternative).is_exponential
    except DataError:
        return False


def _powers_at_one_level(table: pd.DataFrame, caption: str, decimals: int) -> list[str]:
    by_test, cases = "test" in table, [name for name in ("n", "alternative") if name in table]
    # Allison et al. average the powers by how often each parameter is chosen, in a row that has no parameter.
    column = (
        table.test if by_test else table.parameter.map(lambda value: "Averaged" if pd.isna(value) else f"{value:g}")
    )
    labels = table.assign(column=column.map(str), **{name: table[name].map(str) for name in cases})
    cells = _fixed(100 * _spread(labels, cases, ["column"], "power"), decimals)
    cells.columns = specs = cells.columns.get_level_values(0)
    # The best is judged on what is printed, so that equal figures look alike. A size has no best.
    shown = cells.map(lambda text: float(text or "nan"))
    alternatives = cells.index.get_level_values("alternative")
    is_size = alternatives.isin([name for name in alternatives.unique() if _is_null(name)])
    best = shown.eq(shown.max(axis=1), axis=0).to_numpy() & ~is_size[:, None] & (len(specs) > 1)
    cells.index = pd.MultiIndex.from_tuples(
        [(*case[:-1], alternative_title(case[-1])) for case in cells.index], names=[*cases[:-1], "Alternative"]
    )
    if by_test and any(columns.start for _, columns in _pieces(cells)):  # long names would leave room for few tests
        cells.columns = pd.Index([spec if len(spec) <= 4 else f"({j + 1})" for j, spec in enumerate(specs)])
    error = 100 * table.std_error.max() if "std_error" in table else None
    note = Note("power_table_note", bold=bool(best.any()), sizes=bool(is_size.any()), error=error)
    return _tables(cells, best, caption, [note], _key(cells.columns, specs) if by_test else [])


def _powers(table: pd.DataFrame, caption: str | None, decimals: int | None) -> list[str]:
    """Each level, and each age for residual lives, has tables of its own."""
    if caption is None:
        caption = Note("power_table_caption", by_test="test" in table)
        table = table.assign(**{name: table.attrs.get(name) for name in ("alpha", "threshold") if name not in table})
    designs = table.reindex(columns=["alpha", "threshold"]).astype(float).fillna(0).to_numpy()
    tables = []
    for alpha, age in dict.fromkeys(map(tuple, designs)):
        heading = Note("power_table_design", caption=caption, alpha=alpha, age=age)
        tables += _powers_at_one_level(table[(designs == (alpha, age)).all(axis=1)], heading, decimals or 0)
    return tables


def _is_absolute(test: str) -> bool:
    try:
        return parse_spec(test).tail == "absolute"
    except DataError:
        return False


def _critical_values(table: pd.DataFrame, caption: str | None, decimals: int | None) -> list[str]:
    ends = table.assign(test=table.test.map(str), level=table.alpha.map(percent), place=np.arange(len(table)))
    ends = ends.melt(["test", "level", "n", "place"], ["low", "high"], "end").dropna(subset="value")
    ends = ends.sort_values("place", kind="stable")
    signs = {test: "beyond ±" if _is_absolute(test) else ">" for test in ends.test.unique()}
    ends["heading"] = ends.level + " " + ends.test.map(signs).where(ends.end == "high", "<")
    values = _spread(ends, ["n"], ["test", "heading"], "value").sort_index()
    cells = _fixed(values, 4 if decimals is None else decimals)
    caption = Note("critical_table_caption") if caption is None else caption
    tests = cells.columns.get_level_values(0)
    return _tables(cells, False, caption, [Note("critical_table_note")], _key(tests, tests))


def study_latex(table: pd.DataFrame, caption: str | None = None, decimals: int | None = None) -> str:
    """The kind of table is told by its columns."""
    columns = set(table.columns) if isinstance(table, pd.DataFrame) and len(table) else set()
    decimals = None if decimals is None else check_count("decimals", decimals, 0, 12)
    caption = None if caption is None else str(caption)
    if columns >= {"alternative", "power"} and columns & {"test", "parameter"}:
        tables = _powers(table.assign(alpha=table.level) if "level" in columns else table, caption, decimals)
    elif columns >= {"test", "alpha", "n", "low", "high"}:
        tables = _critical_values(table, caption, decimals)
    else:
        raise DataError.of("not_a_study_table", "table")
    return ("\\clearpage\n" if len(tables) > _MOST_FLOATS else "\n").join(tables)
