"""Markdown tables, as the docs hold them."""

from collections.abc import Iterable, Sequence


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def points(share: float, digits: int = 1) -> str:
    return f"{100 * share:.{digits}f}"
