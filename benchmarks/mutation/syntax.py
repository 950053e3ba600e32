"""What a line of source belongs to."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass

Definition = ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef


@dataclass(frozen=True, eq=False)
class Statement:
    node: ast.stmt
    lines: tuple[int, ...]
    """Without those of the statements inside it."""
    scopes: tuple[Definition, ...]
    """The classes and functions around it, outermost first. A definition is its own last scope."""

    @property
    def in_function(self) -> bool:
        return any(scope is not self.node and not isinstance(scope, ast.ClassDef) for scope in self.scopes)


def span(node: ast.stmt) -> range:
    first = min(part.lineno for part in [node, *getattr(node, "decorator_list", ())])
    return range(first, (node.end_lineno or first) + 1)


def owners(tree: ast.AST, scopes: tuple[Definition, ...] = ()) -> dict[int, Statement]:
    """The innermost statement on each line."""
    found: dict[int, Statement] = {}
    for node in ast.iter_child_nodes(tree):
        within = (*scopes, node) if isinstance(node, Definition) else scopes
        inner = {} if isinstance(node, ast.expr) else owners(node, within)
        if isinstance(node, ast.stmt):
            own = tuple(line for line in span(node) if line not in inner)
            found |= dict.fromkeys(own, Statement(node, own, within))
        found |= inner
    return found


def annotations(tree: ast.AST) -> Iterator[ast.expr]:
    for node in ast.walk(tree):
        if annotation := getattr(node, "annotation", None) or getattr(node, "returns", None):
            yield annotation
