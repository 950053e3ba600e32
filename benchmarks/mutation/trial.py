"""Decides the fate of each mutant, at as little cost as it can.

Most mutants fall to their first few tests. Most of the rest pass hundreds, so they are planted together and share one
run of each. When a test fails, the group is halved until one mutant fails that test alone. So a catch is never owed to
company. But one mutant can hide another, by closing the branch that leads to it, which lowers the score. That mostly
befalls lines which few tests reach, and those are cheap to try alone.
"""

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from benchmarks.mutation.attempt import Failure, first_failure
from benchmarks.mutation.mutants import Mutant, planted
from benchmarks.mutation.project import Journal
from benchmarks.mutation.reach import Reach
from benchmarks.mutation.survey import Test
from benchmarks.mutation.syntax import Statement

PINNED_TESTS = "tests/released/"
_FIRST_SECONDS = 5
"""Of tests that every mutant faces alone. More is wasted on each survivor; fewer leave more to be found by halving."""


@dataclass(frozen=True)
class Catch:
    test: str
    error: str
    void: bool
    """The mutant cannot be imported, or its own statement raises a TypeError. That says nothing of the tests."""

    @property
    def pinned(self) -> bool:
        return self.test.startswith(PINNED_TESTS)


class Trial:
    def __init__(self, root: Path, reach: Reach, journal: Journal) -> None:
        self.root, self.reach, self.journal = root, reach, journal
        self.tests: dict[str, list[Test]] = {}
        self.passed: dict[str, set[str]] = defaultdict(set)
        self.catches: dict[str, Catch] = {}
        self.sound: dict[str, bool] = {}
        for entry in journal.read():
            if "catch" in entry:
                self.catches[entry["mutant"]] = Catch(**entry["catch"])
            for name in entry.get("mutants", ()):
                self.passed[name].update(entry["passed"])

    def _left(self, mutant: Mutant, *, pinned: bool) -> list[Test]:
        if mutant.id not in self.tests:
            self.tests[mutant.id] = self.reach.tests(mutant.file, mutant.line)
        tests = [] if mutant.id in self.catches else self.tests[mutant.id]
        return [t for t in tests if t.name.startswith(PINNED_TESTS) == pinned and t.name not in self.passed[mutant.id]]

    def _pass(self, group: Sequence[Mutant], tests: Sequence[Test]) -> None:
        names = [test.name for test in tests]
        self.journal.add(mutants=[mutant.id for mutant in group], passed=names)
        for mutant in group:
            self.passed[mutant.id].update(names)

    def _is_sound(self, test: Test) -> bool:
        """Whether it passes by itself on the unchanged code."""
        if test.name not in self.sound:
            self.sound[test.name] = first_failure(self.root, [test]) is None
            if not self.sound[test.name]:
                print(f"{test.name} fails without a mutant too, and is passed over", file=sys.stderr)
        return self.sound[test.name]

    def _blame(self, mutant: Mutant, test: Test, failure: Failure) -> None:
        here = failure.file == mutant.file and failure.line in self.reach.statement(mutant.file, mutant.line).lines
        catch = Catch(test.name, failure.error, failure.error == "import" or (failure.error == "TypeError" and here))
        self.catches[mutant.id] = catch
        self.journal.add(mutant=mutant.id, catch=vars(catch))
        print(f"{mutant.id} {mutant.file}:{mutant.line} fails {test.name} ({failure.error})", file=sys.stderr)

    def _settle(self, group: Sequence[Mutant], tests: Sequence[Test]) -> None:
        """Afterwards each mutant is caught, or has passed all of these tests that reach it."""
        while True:
            offered = set(tests)
            left = {m: offered.intersection(self._left(m, pinned=False) + self._left(m, pinned=True)) for m in group}
            group, needed = [mutant for mutant in group if left[mutant]], set().union(*left.values())
            if not (tests := [test for test in tests if test in needed]):
                return
            with planted(self.root, group):
                failure = first_failure(self.root, tests)
            self._pass(group, tests if failure is None else tests[: failure.passed])
            if failure is None:
                return
            failed = tests[failure.passed]
            if not self._is_sound(failed):
                self._pass(group, [failed])
            elif len(group) > 1:
                suspects = [mutant for mutant in group if failed in left[mutant]]
                self._settle(suspects[::2], [failed])
                self._settle(suspects[1::2], [failed])
            elif len(tests) > 1:
                self._settle(group, [failed])  # by itself, lest the fault lie in the order of the tests
            else:
                self._blame(group[0], failed, failure)

    def _groups(self, mutants: Sequence[Mutant], alone: float) -> Iterator[list[Mutant]]:
        """No group has two in one statement."""
        by_statement: dict[Statement, list[Mutant]] = defaultdict(list)
        for mutant in mutants:
            if sum(test.seconds for test in self.tests[mutant.id]) < alone:
                yield [mutant]
            else:
                by_statement[self.reach.statement(mutant.file, mutant.line)].append(mutant)
        for turn in range(max(map(len, by_statement.values()), default=0)):
            yield [alike[turn] for alike in by_statement.values() if turn < len(alike)]

    def _is_void(self, mutant: Mutant) -> bool:
        return mutant.id in self.catches and self.catches[mutant.id].void

    def _begin(self, mutant: Mutant) -> None:
        if (tests := self._left(mutant, pinned=False)) and not self.passed[mutant.id]:
            within = sum(total < _FIRST_SECONDS for total in accumulate(test.seconds for test in tests))
            self._settle([mutant], tests[: max(within, 1)])

    def run(self, candidates: Iterable[Mutant], size: int, *, alone: float) -> list[Mutant]:
        """Tries candidates in turn until ``size`` are not void, and returns all that it tried.

        A mutant whose tests take under ``alone`` seconds in all joins no group.
        """
        tried: list[Mutant] = []
        waiting = iter(candidates)
        while True:
            before = len(tried)
            while sum(not self._is_void(mutant) for mutant in tried) < size and (drawn := next(waiting, None)):
                tried.append(drawn)
                self._begin(drawn)
            if len(tried) == before:
                return tried
            for pinned in (False, True):
                standing = [mutant for mutant in tried if self._left(mutant, pinned=pinned)]
                print(f"{len(standing)} go on to the {'pinned' if pinned else 'remaining'} tests", file=sys.stderr)
                for group in self._groups(standing, alone):
                    tests = dict.fromkeys(test for mutant in group for test in self._left(mutant, pinned=pinned))
                    self._settle(group, sorted(tests, key=lambda t: t.seconds) if len(group) > 1 else list(tests))
