"""Runs every quick test once on the unchanged code, to learn its time and the lines that it reaches.

Each test has a process of its own, forked after collection. In one process, a cache or a shared fixture that an earlier
test had filled would hide lines from the later ones.
"""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pytest
from coverage import Coverage

from benchmarks.mutation.processes import allow, forked, libraries, preload, processor_seconds, run_pytest
from benchmarks.mutation.project import Journal

BROWSER_TESTS = "tests/browser"
"""They run a built wheel in another process, where no line is seen."""
_LONGEST_SECONDS = 600

Lines = dict[str, frozenset[int]]
"""By file."""


@dataclass(frozen=True, eq=False)
class Test:
    name: str
    seconds: float
    lines: Lines

    @property
    def file(self) -> str:
        return self.name.partition("::")[0]


@dataclass(frozen=True)
class Survey:
    tests: list[Test]
    failing: list[str]
    on_import: Lines
    """Run while the tests were collected."""


class _Surveyor:
    """A pytest plugin."""

    def __init__(self, root: Path, packages: Sequence[str], journal: Journal) -> None:
        self.root, self.packages, self.journal = root, packages, journal
        self.imports = Journal(root.parent / "imports.jsonl")
        self.passed = True

    def _trace(self) -> None:
        include = [f"{self.root / package}/*" for package in self.packages]
        self.coverage = Coverage(data_file=None, config_file=False, include=include)
        self.coverage.set_option("run:disable_warnings", ["no-data-collected"])
        self.coverage.start()

    def _traced(self) -> dict[str, list[int]]:
        self.coverage.stop()
        data = self.coverage.get_data()
        return {Path(file).relative_to(self.root).as_posix(): data.lines(file) or [] for file in data.measured_files()}

    def run(self, paths: Sequence[str]) -> None:
        self._trace()
        run_pytest(self.root, [*paths, f"--ignore={BROWSER_TESTS}"], self)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.passed &= not report.failed

    def _one(self, item: pytest.Item) -> None:
        allow(_LONGEST_SECONDS)
        loaded = libraries(self.root)
        self._trace()
        start = processor_seconds()
        item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
        seconds = processor_seconds() - start
        self.journal.add(test=item.nodeid, passed=self.passed, seconds=seconds, lines=self._traced())
        self.imports.add(modules=sorted(libraries(self.root) - loaded))

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        on_import = self._traced()
        if session.testsfailed or not session.items:
            return True
        done = {entry["test"] for entry in self.journal.read()}
        for item in session.items:
            if item.nodeid not in done:
                if forked(partial(self._one, item)):
                    self.journal.add(test=item.nodeid, passed=False)
                for entry in self.imports.read():  # so that the next test need not import them again
                    preload(entry["modules"])
                self.imports.path.unlink(missing_ok=True)
        self.journal.add(on_import=on_import, libraries=sorted(libraries(self.root)))
        return True


def survey(root: Path, packages: Sequence[str], paths: Sequence[str], journal: Journal) -> Survey:
    """Of the tests in ``paths``. It leaves this process holding the libraries that they import."""

    def sets(lines: dict[str, list[int]]) -> Lines:
        return {file: frozenset(numbers) for file, numbers in lines.items() if numbers}

    if not any("on_import" in entry for entry in journal.read()):
        print("Finding the lines that each test reaches", file=sys.stderr)
        forked(partial(_Surveyor(root, packages, journal).run, paths))
    entries = journal.read()
    if not entries or "on_import" not in entries[-1]:
        sys.exit(
            f"The tests could not be collected:\n{(root.parent / 'pytest.log').read_text(encoding='utf-8')[-3000:]}"
        )
    *tests, last = entries
    preload(last["libraries"])
    return Survey(
        [Test(entry["test"], entry["seconds"], sets(entry["lines"])) for entry in tests if entry["passed"]],
        [entry["test"] for entry in tests if not entry["passed"]],
        sets(last["on_import"]),
    )
