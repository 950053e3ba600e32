"""One run of some tests on the copy as it stands, up to the first failure."""

import signal
import traceback
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pytest

from benchmarks.mutation.processes import allow, forked, run_pytest
from benchmarks.mutation.project import Journal
from benchmarks.mutation.survey import Test

# A test has run away when it takes this many times its usual time, plus these seconds. Both are generous, since a
# mutant that is only slower must not pass for caught.
_SLOWDOWN, _GRACE_SECONDS = 5, 10
_COLLECTION_SECONDS = 60


@dataclass(frozen=True)
class Failure:
    passed: int
    """How many tests came before the one that failed."""
    error: str
    """The exception's class, or "assertion", "timeout", "crash" or "import"."""
    file: str = ""
    line: int = 0
    """The project's last line in the traceback."""


class _Runner:
    """A pytest plugin. It writes down each test before it starts, as a timeout leaves no chance afterwards."""

    def __init__(self, root: Path, tests: Sequence[Test], journal: Journal) -> None:
        self.root, self.tests, self.journal = root, tests, journal
        self.position = 0

    def run(self) -> None:
        allow(_COLLECTION_SECONDS)
        run_pytest(self.root, dict.fromkeys(test.file for test in self.tests), self)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            return True
        items = {item.nodeid: item for item in session.items}
        chosen = [(position, test) for position, test in enumerate(self.tests) if test.name in items]
        following = [items[test.name] for _, test in chosen[1:]]
        for (self.position, test), after in zip(chosen, [*following, None], strict=False):
            self.journal.add(passed=self.position, error="crash")
            allow(_GRACE_SECONDS + _SLOWDOWN * test.seconds)
            session.ihook.pytest_runtest_protocol(item=items[test.name], nextitem=after)
            if session.testsfailed:
                return True
        self.journal.add()
        return True

    def pytest_exception_interact(self, call: pytest.CallInfo[object]) -> None:
        if call.excinfo is None or call.when == "collect":
            return
        error = call.excinfo.value
        kind = "TypeError" if isinstance(error, TypeError) else type(error).__name__
        if isinstance(error, AssertionError | pytest.fail.Exception):
            kind = "assertion"
        frames = [(Path(frame.f_code.co_filename), line) for frame, line in traceback.walk_tb(error.__traceback__)]
        own = [(path.relative_to(self.root).as_posix(), line) for path, line in frames if self.root in path.parents]
        file, line = own[-1] if own else ("", 0)
        self.journal.add(passed=self.position, error=kind, file=file, line=line)


def first_failure(root: Path, tests: Sequence[Test]) -> Failure | None:
    journal = Journal(root.parent / "attempt.jsonl")
    journal.path.unlink(missing_ok=True)
    code = forked(_Runner(root, tests, journal).run)
    if not (entries := journal.read()):
        return Failure(0, "import")
    if not (last := entries[-1]):
        return None
    return Failure(last["passed"], "timeout") if -code in (signal.SIGPROF, signal.SIGALRM) else Failure(**last)
