"""Powers and critical values laid out as papers print them, in LaTeX."""

from collections.abc import Iterator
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
_CASES = {"alpha": "Level", "threshold": "Beyond age", "n": "n", "alternative": "Alternative"}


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


def _tables(cells: pd.DataFrame, bold: Any, caption: str, notes: list[str], tests: list[str] | None) -> str:
    """``tests`` has the spec of each column."""
    tables: list[str] = []
    for rows, columns in _pieces(cells):
        titles = {test: test_title(test) for test in (tests[columns] if tests else [])}
        key = "; ".join(f"{test}: {title}" for test, title in titles.items() if title != test)
        tables.append(
            latex_table(
                cells.iloc[rows, columns],
                bold=np.broadcast_to(bold, cells.shape)[rows, columns],
                caption=Note("table_continued", caption=caption) if tables else caption,
                notes=[*notes, *[f"{key}."] * bool(key)],
            )
        )
    return "\\clearpage\n".join(tables) if len(tables) > 4 else "\n".join(tables)  # LaTeX holds back only so many


def _spread(table: pd.DataFrame, rows: list[str], columns: list[str], value: str) -> pd.DataFrame:
    """Rows and columns keep the order in which their labels first come."""
    if table.duplicated([*rows, *columns]).any():
        raise DataError.of("latex_repeats", "table")

    def in_order(names: list[str]) -> pd.MultiIndex:
        labels = table[names].drop_duplicates()
        return pd.MultiIndex.from_frame(labels.iloc[np.lexsort([pd.factorize(labels[n])[0] for n in names[::-1]])])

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


def _powers(table: pd.DataFrame, caption: str | None, decimals: int | None) -> str:
    by_test = "test" in table
    words: dict[str, Any] = {"alpha": percent, "threshold": lambda age: "0" if pd.isna(age) else f"{age:.3g}", "n": str}
    cases = [name for name in _CASES if name in table and (name != "threshold" or table[name].notna().any())]
    nulls = {name: _is_null(name) for name in map(str, table.alternative.unique())}
    labels = table.assign(
        **{name: table[name].map(words.get(name, str)) for name in cases},
        column=table.test.map(str) if by_test else table.parameter.map(lambda v: "Chosen" if pd.isna(v) else f"{v:g}"),
    )
    cells = _fixed(100 * _spread(labels, cases, ["column"], "power"), decimals or 0)
    cells.columns = cells.columns.get_level_values(0)
    # The best is judged on what is printed, so that equal figures look alike. A size has no best.
    shown = cells.map(lambda text: float(text or "nan"))
    is_size = np.array([nulls[name] for name in cells.index.get_level_values("alternative")])
    best = shown.eq(shown.max(axis=1), axis=0).to_numpy() & ~is_size[:, None] & (cells.shape[1] > 1)
    cells.index = pd.MultiIndex.from_tuples(
        [(*case[:-1], alternative_title(case[-1])) for case in cells.index], names=[_CASES[name] for name in cases]
    )
    error = 100 * table.std_error.max() if "std_error" in table else None
    notes: list[str] = [Note("power_table_note", bold=bool(best.any()), sizes=bool(is_size.any()), error=error)]
    caption = Note("power_table_caption", by_test=by_test) if caption is None else caption
    return _tables(cells, best, caption, notes, list(cells.columns) if by_test else None)


def _is_absolute(test: str) -> bool:
    try:
        return parse_spec(test).tail == "absolute"
    except DataError:
        return False


def _critical_values(table: pd.DataFrame, caption: str | None, decimals: int | None) -> str:
    ends = table.assign(test=table.test.map(str), level=table.alpha.map(percent), place=np.arange(len(table)))
    ends = ends.melt(["test", "level", "n", "place"], ["low", "high"], "end").dropna(subset="value")
    ends = ends.sort_values("place", kind="stable")
    signs = {test: "beyond ±" if _is_absolute(test) else ">" for test in ends.test.unique()}
    ends["heading"] = ends.level + " " + ends.test.map(signs).where(ends.end == "high", "<")
    values = _spread(ends, ["n"], ["test", "heading"], "value").sort_index()
    cells = _fixed(values, 4 if decimals is None else decimals)
    caption = Note("critical_table_caption") if caption is None else caption
    return _tables(cells, False, caption, [Note("critical_table_note")], list(cells.columns.get_level_values(0)))


def study_latex(table: pd.DataFrame, caption: str | None = None, decimals: int | None = None) -> str:
    """The kind of table is told by its columns."""
    columns = set(table.columns) if isinstance(table, pd.DataFrame) and len(table) else set()
    decimals = None if decimals is None else check_count("decimals", decimals, 0, 12)
    caption = None if caption is None else str(caption)
    if columns >= {"alternative", "power"} and columns & {"test", "parameter"}:
        return _powers(table.assign(alpha=table.level) if "level" in columns else table, caption, decimals)
    if columns >= {"test", "alpha", "n", "low", "high"}:
        return _critical_values(table, caption, decimals)
    raise DataError.of("not_a_study_table", "table")
