"""The time and memory of the largest jobs. Each runs in a process of its own, so that its peak is its own."""

import gzip
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.accuracy.recordings import own_visits, weibull
from benchmarks.timing import Measure
from expgof import DataError, analyze, read_data

Job = Callable[[], object]


def _values(n: int, folder: Path) -> Job:
    return partial(analyze, np.random.default_rng(0).exponential(size=n))


def _intervals(n: int, folder: Path) -> Job:
    lower, options = own_visits(weibull(1.2), np.random.default_rng(0), n)
    return partial(analyze, lower, **options)


def _table(n: int, folder: Path) -> Job:
    edges = np.r_[np.arange(12.0), np.inf]
    return partial(analyze, edges[:-1], upper=edges[1:], counts=np.rint(-n * np.diff(np.exp(-((edges / 30) ** 1.2)))))


def _fleet(n: int, folder: Path) -> Job:
    rng = np.random.default_rng(0)
    return partial(analyze, rng.uniform(0, 1000, n), ids=rng.integers(n // 100, size=n), window=(0, 1000))


def _spans(n: int, folder: Path) -> Job:
    return partial(read_data, folder / f"{n}.csv", start="opened", end="closed", until="2030-01-01", where="size>=4.4")


def _decimals(mean: int, folder: Path) -> Job:
    return lambda: analyze(read_data(folder / f"mean {mean}.csv")).to_dict()


def _archive(n: int, folder: Path) -> Job:
    def refuse(content: bytes = gzip.compress(b"1.5\n" * 2**22) * n) -> None:
        with suppress(DataError):
            read_data(content)
            raise AssertionError("an oversized archive was read")

    return refuse


JOBS = {job.__name__: job for job in (_values, _intervals, _table, _fleet, _spans, _decimals, _archive)}


def _write_spans(n: int, folder: Path) -> None:
    rng = np.random.default_rng(0)
    opened = np.datetime64("2020-01-01") + rng.integers(10**8, size=n).astype("m8[s]")
    closed = np.datetime_as_string(opened + rng.exponential(1e5, n).astype("m8[s]"))
    columns = {"opened": np.datetime_as_string(opened), "closed": np.where(rng.random(n) < 0.1, "", closed)}
    pd.DataFrame({**columns, "size": rng.uniform(4, 6, n).round(1)}).to_csv(folder / f"{n}.csv", index=False)


def _write_decimals(mean: int, folder: Path) -> None:
    hours = np.random.default_rng(0).exponential(mean, 5_000_000)
    (folder / f"mean {mean}.csv").write_text(
        "\n".join(["hours", *map("{:.5f}".format, hours.tolist())]), encoding="utf-8"
    )


def _gigabytes(field: str) -> float:
    return float(Path("/proc/self/status").read_text(encoding="utf-8").split(f"{field}:")[1].split()[0]) / 1e6


def _run(job: Callable[[int, Path], Job], n: int, folder: str) -> list[float]:
    """Seconds, the peak in GB, and what the job added to it."""
    command = [sys.executable, "-m", __name__, job.__name__, str(n), folder]
    found: list[float] = min(json.loads(subprocess.check_output(command)) for _ in range(2))
    return found


def measure() -> Iterator[Measure]:
    with tempfile.TemporaryDirectory() as folder:
        for n in (100_000, 1_000_000):
            _write_spans(n, Path(folder))
        for what, job, n, limit, grows in (
            ("`analyze` on 1.5 million values", _values, 1_500_000, 5, True),
            ("`analyze` on a million intervals", _intervals, 1_000_000, 5, False),
            ("`analyze` on twelve rows for 50 million units", _table, 50_000_000, 1, False),
            ("`analyze` on a million events of 10,000 machines", _fleet, 1_000_000, 5, True),
            ("Reading a million starts and ends, with a condition", _spans, 1_000_000, 3, True),
            ("Refusing an archive that unpacks to 4 GB", _archive, 256, 5, False),
        ):
            took, peak, added = _run(job, n, folder)
            yield Measure(f"{what}: seconds", took, limit)
            yield Measure("The same: peak GB", peak, 1)
            if grows:
                small, _, little = _run(job, n // 10, folder)
                yield Measure("The same: times as long as a tenth of it", took / small, 15)
                yield Measure("The same: times the memory that a tenth adds", added / little, 15)
        # The mean decides whether the rounding matters, and so which way the analysis takes.
        for mean, how in ((20, "as rounded"), (1000, "as exact")):
            _write_decimals(mean, Path(folder))
            took, peak, _ = _run(_decimals, mean, folder)
            yield Measure(f"Reading and analysing five million values with five decimals, {how}: seconds", took, 15)
            yield Measure("The same: peak GB", peak, 0.9)


if __name__ == "__main__":
    chosen = JOBS[sys.argv[1]](int(sys.argv[2]), Path(sys.argv[3]))
    before, start = _gigabytes("VmRSS"), time.perf_counter()
    chosen()
    print(json.dumps([time.perf_counter() - start, _gigabytes("VmHWM"), _gigabytes("VmHWM") - before]))
