"""A class on one server: thirty visitors at once, each with a file of their own, and five of them running studies.

Each round is a new class, which arrives within ten seconds and leaves at the end. The traffic stays on this machine.
"""

import argparse
import random
import re
import statistics
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import psutil

from benchmarks.browser import serve
from benchmarks.tables import markdown
from benchmarks.timing import Measure
from benchmarks.visitors import Tab
from expgof.core.display import number

ROUNDS, VISITORS, STUDIES = 6, 30, 5
ARRIVAL, PAUSE = 10, (2, 12)
"""Seconds: within which all arrive, and the range of a visitor's pauses between actions."""
SIZES = (30, 200, 1_000, 5_000, 20_000)
STUDY = "cases=40000&seed={seed}"


@dataclass
class Log:
    waits: list[tuple[str, float]] = field(default_factory=list)
    studies: list[float] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)
    """The peak of each round."""


class Student:
    def __init__(self, url: str, index: int, log: Log) -> None:
        self.url, self.index, self.log = url, index, log
        self.name, self.chance = f"student{index:04}", random.Random(index)
        rng, n = np.random.default_rng(index), SIZES[index % len(SIZES)]
        self.values = 100 * (index + 1) * rng.weibull(rng.choice([1, 1, 1.4]), n)

    @contextmanager
    def _timed(self, action: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.log.waits.append((action, time.perf_counter() - start))
        time.sleep(self.chance.uniform(*PAUSE))

    def _check(self, tab: Tab, wanted: str) -> None:
        if wanted not in tab.text():
            self.log.faults.append(f'{self.name} did not see "{wanted}": {tab.text()[:300]}')
        if others := set(re.findall(rb"student\d{4}", tab.received)) - {self.name.encode()}:
            self.log.faults.append(f"{self.name} was sent the data of {sorted(others)}")
        self.log.faults += [f"{self.name} saw a traceback: {text}" for text in tab.tracebacks]
        tab.tracebacks.clear()

    def _study(self, tab: Tab) -> None:
        """A link to the study opens in a second tab."""
        second = Tab(self.url, "Power", STUDY.format(seed=self.index), tab.cookies)
        start = time.perf_counter()
        second.click("Run the study")
        second.wait(600)
        self.log.studies.append(time.perf_counter() - start)
        self._check(second, "Most powerful")
        second.close()

    def attend(self, studies: bool) -> None:
        time.sleep(self.chance.uniform(0, ARRIVAL))
        mean = number(self.values.mean())
        with self._timed("Open the app"):
            tab = Tab(self.url)
        with self._timed("Upload a file"):
            tab.upload(f"{self.name}.csv", "\n".join([self.name, *map(str, self.values.tolist())]).encode())
        self._check(tab, mean)
        if studies:
            self._study(tab)
        else:
            with self._timed("Change the level"):
                tab.choose("Significance level", "10%")
            self._check(tab, "10% level")
            for page, wanted in (("Residual_life", self.name), ("Learn", ""), ("", mean)):
                with self._timed("Change the page"):
                    tab.go_to(page)
                self._check(tab, wanted)
            with self._timed("Change the level"):
                tab.choose("Significance level", "1%")
            self._check(tab, "1% level")
        with self._timed("Reload"):
            tab = tab.reload()
        self._check(tab, mean)
        tab.close()


@contextmanager
def _peak_memory(pid: int, keep: Callable[[float], object]) -> Iterator[None]:
    """Of the server and its workers together."""
    server, done, seen = psutil.Process(pid), threading.Event(), [0]

    def watch() -> None:
        while not done.wait(0.5):
            with suppress(psutil.NoSuchProcess):
                seen.append(sum(each.memory_info().rss for each in (server, *server.children(recursive=True))))

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()
        keep(max(seen) / 1e6)


def run(rounds: int, visitors: int, studies: int) -> Log:
    log = Log()
    with tempfile.TemporaryDirectory() as folder, serve([sys.executable, "-m", "expgof", "app"], Path(folder)) as app:
        for done in range(rounds):
            students = [Student(app.url, done * visitors + i, log) for i in range(visitors)]
            with _peak_memory(app.pid, log.megabytes.append), ThreadPoolExecutor(visitors) as pool:
                list(pool.map(Student.attend, students, [i < studies for i in range(visitors)]))
            print(f"Round {done + 1}: {log.megabytes[-1]:,.0f} MB", file=sys.stderr, flush=True)
        if "Traceback" in (printed := Path(folder, "server.log").read_text(encoding="locale")):
            log.faults.append(f"The server's log has a traceback:\n{printed}")
    return log


def _measures(log: Log) -> Iterator[Measure]:
    waits, half = [wait for _, wait in log.waits], max(len(log.megabytes) // 2, 1)
    yield Measure("A class of 30: tracebacks, wrong results and others' data seen", len(log.faults), 0)
    yield Measure("A class of 30: seconds within which 95% of actions answer", float(np.quantile(waits, 0.95)), 3)
    yield Measure("A class of 30: peak memory of the server and its workers, GB", max(log.megabytes) / 1000, 2)
    growth = max(log.megabytes) / max(log.megabytes[:half])
    yield Measure("A class of 30: peak memory over all rounds, times that over the first half", growth, 1.1)


def _details(log: Log) -> str:
    times = {action: [wait for name, wait in log.waits if name == action] for action, _ in log.waits}
    rows = [
        (action, len(waits), *(f"{seconds:.2f}" for seconds in (statistics.median(waits), max(waits))))
        for action, waits in {**times, "A whole study": log.studies}.items()
        if waits
    ]
    return "\n".join([markdown(["Action", "Count", "Median, s", "Longest, s"], rows), *log.faults])


def measure() -> Iterator[Measure]:
    log = run(ROUNDS, VISITORS, STUDIES)
    print(_details(log), file=sys.stderr)
    yield from _measures(log)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load", description=__doc__)
    for name, default in {"rounds": ROUNDS, "visitors": VISITORS, "studies": STUDIES}.items():
        parser.add_argument(f"--{name}", type=int, default=default, help=f"default: {default}")
    log = run(**vars(parser.parse_args()))
    measures = list(_measures(log))
    print(_details(log), *(f"{m.what}: {m.value:.3g} (at most {m.limit:g})" for m in measures), sep="\n")
    return 0 if all(measure.met for measure in measures) else 1


if __name__ == "__main__":
    sys.exit(main())
