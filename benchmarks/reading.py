"""How fast the reader is, beside pandas."""

import contextlib
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import Measure, seconds
from expgof import analyze
from expgof.core.data import Data
from expgof.core.errors import DataError
from expgof.reading import load_table, read_data, suggest
from expgof.reading.choosing.options import Options
from expgof.reading.layouts.choice import read_as

ROWS = 1_000_000
TIMESTAMPS = 1_500_000


def _refuse(content: bytes) -> None:
    with contextlib.suppress(DataError):
        read_data(content)
        raise AssertionError("an oversized file was read")


def _bystanders(random: np.random.Generator, rows: int) -> pd.DataFrame:
    """Lifetimes beside ten columns that play no part. Three of them could be flags, so they are tried."""
    return pd.DataFrame(
        {
            "id": np.arange(rows),
            "hours": random.exponential(400, rows).round(2),
            **{name: random.integers(0, 2, rows) for name in ("x1", "x2", "x3")},
            "sex": random.choice(["F", "M"], rows),
            "site": random.choice(["north", "south", "east"], rows),
            "age": random.integers(20, 90, rows),
            "weight": random.normal(70, 12, rows).round(1),
            "z": random.normal(size=rows).round(3),
            "visits": random.poisson(4, rows),
        }
    )


def _first_reading(path: Path) -> Data:
    table = load_table(path)
    return read_as(table, suggest(table), Options(column="hours"))


def _accounting(random: np.random.Generator, path: Path) -> list[Measure]:
    """What it costs to account for every column."""
    results = []
    for rows in (50, 5_000, ROWS):
        _bystanders(random, rows).to_csv(path, index=False)

        ratio = seconds(lambda: analyze(read_data(path, "hours"))) / seconds(lambda: analyze(_first_reading(path)))
        results.append(Measure(f"Reading and analysing {rows:,} rows: times without second readings", ratio, 2.0))
    ratio = seconds(partial(read_data, path, "hours")) / seconds(partial(pd.read_csv, path))
    results.append(Measure("Reading a million rows, ten bystander columns: times `pandas.read_csv`", ratio, 4.0))
    flags = pd.DataFrame(random.integers(0, 2, (10_000, 1_000))).add_prefix("x")
    flags.assign(hours=random.exponential(400, len(flags)).round(2)).to_csv(path, index=False)
    taken = seconds(partial(read_data, path, "hours"), 1)
    return [*results, Measure("Reading 10,000 rows with 1,000 two-valued columns: seconds", taken, 5.0)]


def measure() -> list[Measure]:
    random = np.random.default_rng(0)
    hours = random.exponential(400, ROWS)
    frame = pd.DataFrame(
        {
            "id": np.arange(ROWS),
            "hours": hours.round(2),
            "failed": random.integers(0, 2, ROWS),
            "site": random.choice(["north", "south", "east"], ROWS),
        }
    )
    results = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sample.csv"

        def compare(what: str, ours: Callable[[], object], theirs: Callable[[], object]) -> None:
            results.append(
                Measure(
                    f"Reading a million rows, {what}: times `pandas.read_csv`", seconds(ours) / seconds(theirs), 3.0
                )
            )

        for what, table in (("one column", frame[["hours"]]), ("17 digits", pd.DataFrame({"hours": hours}))):
            table.to_csv(path, index=False)
            compare(what, partial(read_data, path), partial(pd.read_csv, path))
        frame.to_csv(path, index=False)
        compare("flags and groups", partial(read_data, path, event="failed", by="site"), partial(pd.read_csv, path))
        frame.to_csv(path, index=False, sep=";", decimal=",", lineterminator="\r\n")
        compare("decimal commas", partial(read_data, path), partial(pd.read_csv, path, sep=";", decimal=","))

        results += _accounting(random, path)

        elapsed = random.exponential(60, TIMESTAMPS).cumsum().astype("m8[s]")
        stamps = np.datetime_as_string(np.datetime64("2020-01-01") + elapsed).tolist()
        day_first = [f"{stamp[8:10]}/{stamp[5:7]}/{stamp[:4]} {stamp[11:]}" for stamp in stamps]
        for what, lines in (("ISO", stamps), ("day first", day_first)):
            path.write_text("\n".join(["opened", *lines]), encoding="utf-8")
            results.append(
                Measure(f"Reading 1.5 million timestamps, {what}: seconds", seconds(partial(read_data, path)), 2.0)
            )
    for what, content in (("rows", b"1.5\n2.5\n" * 24_000_000), ("values on a line", b"1.5 2.5 " * 24_000_000)):
        results.append(Measure(f"Refusing 48 million {what}: seconds", seconds(partial(_refuse, content), 1), 5.0))
    return results
