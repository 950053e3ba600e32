"""Tests, alternatives and sample sizes as plot labels. Plotly clips a long label, so titles are broken into lines."""

import textwrap
from collections.abc import Iterable
from typing import Any

from expgof.figures.style import plain
from expgof.present.titles import alternative_title, test_title


def wrapped(text: str, width: int = 34) -> str:
    """An equation such as "γ = 1" stays on one line."""
    lines = textwrap.wrap(text.replace(" = ", "\u00a0=\u00a0").replace("–", "– "), width, break_long_words=False)
    return "<br>".join(plain(line.replace("– ", "–").replace("\u00a0", " ")) for line in lines)


def test_label(spec: object, width: int = 34) -> str:
    return wrapped(test_title(str(spec)), width)


def alternative_label(spec: object, width: int = 34) -> str:
    return wrapped(alternative_title(str(spec)), width)


def size_ticks(sizes: Iterable[int]) -> dict[str, Any]:
    ticks = list(sizes)
    return {"tickvals": ticks, "ticktext": [f"{tick:,}" for tick in ticks]}
