"""Which tests could notice a change to a line, and in what order to try them."""

import ast
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.mutation.project import python_files
from benchmarks.mutation.survey import Survey, Test
from benchmarks.mutation.syntax import Statement, annotations, owners, span

_OVERHEAD_SECONDS = 0.02  # what pytest spends on the quickest test


def _names_read(tree: ast.AST) -> Iterator[tuple[str, int]]:
    typing = {node for annotation in annotations(tree) for node in ast.walk(annotation)}
    aliases = {node.asname: node.name for node in ast.walk(tree) if isinstance(node, ast.alias)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Load) and node not in typing:
            yield aliases.get(node.id, node.id) if isinstance(node, ast.Name) else node.attr, node.lineno


def _names_made(statement: Statement) -> set[str]:
    """The names through which the work of a statement that runs on import is read later."""
    if statement.scopes:
        return {statement.scopes[0].name}
    targets = getattr(statement.node, "targets", None) or [getattr(statement.node, "target", ast.Pass())]
    return {node.id for target in targets for node in ast.walk(target) if isinstance(node, ast.Name)}


class Reach:
    def __init__(self, root: Path, packages: Sequence[str], survey: Survey) -> None:
        self.survey = survey
        self.owners: dict[str, dict[int, Statement]] = {}
        self.readers: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for file in python_files(root, [*packages, "tests"]):
            tree = ast.parse((root / file).read_text(encoding="utf-8"))
            self.owners[file] = owners(tree)
            for name, line in _names_read(tree):
                self.readers[name].append((file, line))

    def statement(self, file: str, line: int) -> Statement:
        return self.owners[file][line]

    def _affected(self, file: str, line: int) -> dict[str, set[int]] | None:
        """The lines that a change may sway directly, or None if that cannot be told.

        A constant, a default or a field is made once, on import, before any test. So it is followed by its name to
        the lines that read it, and onward if those too run on import. A namesake only adds tests.
        """
        lines: dict[str, set[int]] = defaultdict(set)
        seen, waiting = set(), [(file, line)]
        while waiting:
            file, line = waiting.pop()
            if (statement := self.statement(file, line)) in seen:
                continue
            seen.add(statement)
            lines[file].update(statement.lines)
            if file.startswith("tests/"):
                continue
            if statement.in_function and self.survey.on_import.get(file, frozenset()).isdisjoint(statement.lines):
                continue
            if not (names := _names_made(statement)):
                return None
            if not statement.in_function and statement.scopes:
                lines[file].update(span(statement.scopes[-1]))
            waiting += [reader for name in names for reader in self.readers[name]]
        return lines

    def tests(self, file: str, line: int) -> list[Test]:
        """The likeliest to fail for its time comes first."""
        found = self.survey.tests
        if (affected := self._affected(file, line)) is not None:
            found = [
                test
                for test in found
                if test.file in affected
                or any(not lines.isdisjoint(test.lines.get(name, ())) for name, lines in affected.items())
            ]

        def cost(test: Test) -> float:
            """A test is near a file if much of what it runs is in that file."""
            nearness = (1 + len(test.lines.get(file, ()))) / (100 + sum(map(len, test.lines.values())))
            return (test.seconds + _OVERHEAD_SECONDS) / nearness

        # When one case of a parametrised test has passed, the next is less likely to fail.
        cases: Counter[str] = Counter()
        rank = {}
        for test in sorted(found, key=cost):
            cases[function := test.name.partition("[")[0]] += 1
            rank[test] = cost(test) * cases[function]
        return sorted(rank, key=rank.__getitem__)
