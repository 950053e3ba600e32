"""Lists the mutants that are worth trying, made by Cosmic Ray's operators, and plants them."""

import ast
import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import unified_diff
from functools import cached_property
from pathlib import Path
from typing import Any

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator

from benchmarks.mutation.syntax import annotations, owners

# Cosmic Ray swaps each operator for every other. Most such swaps (/ to <<, < to is) only raise a TypeError or wreck
# every result, and would swamp the sample with easy catches. Kept are the inverse of each operation, and the boundary
# and the negation of each comparison.
_ARITHMETIC = "Add_Sub Sub_Add Mul_Div Div_Mul FloorDiv_Mul Mod_FloorDiv Pow_Mul BitAnd_BitOr BitOr_BitAnd BitXor_BitOr"
_COMPARISONS = "Lt_LtE LtE_Lt Gt_GtE GtE_Gt Lt_GtE LtE_Gt Gt_LtE GtE_Lt Eq_NotEq NotEq_Eq Is_IsNot IsNot_Is"
OPERATORS = (
    *(f"ReplaceBinaryOperator_{swap}" for swap in _ARITHMETIC.split()),
    *(f"ReplaceComparisonOperator_{swap}" for swap in _COMPARISONS.split()),
    *(f"ReplaceUnaryOperator_Delete_{sign}" for sign in ("USub", "Invert", "Not")),
    "AddNot",
    "ExceptionReplacer",
    "NumberReplacer",
    "RemoveDecorator",
    "ReplaceAndWithOr",
    "ReplaceOrWithAnd",
    "ReplaceBreakWithContinue",
    "ReplaceContinueWithBreak",
    "ReplaceFalseWithTrue",
    "ReplaceTrueWithFalse",
    "ZeroIterationForLoop",
)

_PLUMBING = {"cache", "cached_property", "classmethod", "dataclass", "lru_cache", "property", "staticmethod"}
"""Decorators whose loss, or a change in whose arguments, gives a TypeError or costs only time."""


@dataclass(frozen=True)
class Mutant:
    id: str
    """From the function's name, the line's text and the change, so that it outlives edits elsewhere."""
    file: str
    line: int
    function: str
    operator: str
    occurrence: int
    original: str
    """The whole file."""

    @cached_property
    def mutated(self) -> str:
        return str(mutate_code(self.original, get_operator(f"core/{self.operator}")(), self.occurrence))

    @property
    def edit(self) -> tuple[int, int, str]:
        """The start and the end of the characters that go, and what takes their place."""
        start = _shared_start(self.original, self.mutated)
        kept = _shared_start(self.original[start:][::-1], self.mutated[start:][::-1])
        return start, len(self.original) - kept, self.mutated[start : len(self.mutated) - kept]

    @property
    def diff(self) -> str:
        lines = unified_diff(self.original.splitlines(), self.mutated.splitlines(), n=1, lineterm="")
        return "\n".join(list(lines)[3:])


def _shared_start(one: str, other: str) -> int:
    differing = (place for place, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _inert(tree: ast.AST) -> Iterator[ast.expr]:
    """Where a change proves nothing. Cosmic Ray itself leaves strings alone, and so docstrings."""
    yield from annotations(tree)
    for node in ast.walk(tree):
        for decorator in getattr(node, "decorator_list", ()):
            if ast.unparse(decorator).partition("(")[0].rpartition(".")[2] in _PLUMBING:
                yield decorator
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "zip":
            yield from (keyword.value for keyword in node.keywords)  # `strict` guards against the programmer


def _repeats_another(operator: str, node: Any) -> bool:
    """A `not` before a lone comparison, or before another `not`, is a mutant that another operator makes."""
    if operator != "AddNot":
        return False
    condition = node.children[2 if node.type == "test" else 1]
    if condition.type == "comparison":
        return len(condition.children) == 3 and condition.children[1].get_code().split()[-1] != "in"
    return bool(condition.type == "not_test")


def _sites(source: str) -> Iterator[tuple[str, int, int, int]]:
    """An operator, its occurrence as Cosmic Ray counts them, the line, and the column after the indent."""
    lines, nodes = source.split("\n"), list(ast_nodes(get_ast(source)))
    inert = [((n.lineno, n.col_offset), (n.end_lineno, n.end_col_offset)) for n in _inert(ast.parse(source))]
    for name in OPERATORS:
        operator = get_operator(f"core/{name}")()
        places = ((node, start) for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, (node, (line, column)) in enumerate(places):
            before = lines[line - 1][: column + (name == "RemoveDecorator")]  # `ast` starts a decorator after its @
            place = (line, len(before.encode()))  # and counts columns in bytes
            if not _repeats_another(name, node) and not any(start <= place < end for start, end in inert):
                yield name, occurrence, line, len(before.lstrip())


def mutants_in(root: Path, files: Iterable[str]) -> list[Mutant]:
    found = []
    for file in files:
        source = (root / file).read_text(encoding="utf-8")
        lines, owner = source.split("\n"), owners(ast.parse(source))
        alike: Counter[tuple[object, ...]] = Counter()
        for operator, occurrence, line, column in _sites(source):
            function = ".".join(node.name for node in owner[line].scopes) or "module"
            key = (function, lines[line - 1].strip(), column, operator)
            alike[key] += 1
            found.append((key, alike[key], (file, line, function, operator, occurrence, source)))
    # Twins in different files are told apart by their file. All others keep their id wherever they move.
    twins = Counter((key, count) for key, count, _ in found)
    return [
        Mutant(_digest(key, count, fields[0] if twins[key, count] > 1 else "")[:8], *fields)
        for key, count, fields in found
    ]


def shuffled(mutants: Iterable[Mutant], seed: int) -> list[Mutant]:
    """In a random order that an edit to the code disturbs only where it falls. Any first few are a random sample."""
    return sorted(mutants, key=lambda mutant: _digest(seed, mutant.id))


@contextmanager
def planted(root: Path, mutants: Sequence[Mutant]) -> Iterator[None]:
    """The mutants must be in different statements."""
    originals = {mutant.file: mutant.original for mutant in mutants}
    try:
        for file, text in originals.items():
            for start, end, new in sorted((mutant.edit for mutant in mutants if mutant.file == file), reverse=True):
                text = text[:start] + new + text[end:]
            (root / file).write_text(text, encoding="utf-8")
        yield
    finally:
        for file, text in originals.items():
            (root / file).write_text(text, encoding="utf-8")
