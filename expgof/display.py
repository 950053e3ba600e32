"""How numbers and results are shown."""

import html
import math
import textwrap
from abc import ABC, abstractmethod


def number(value: float, digits: int = 4) -> str:
    """Significant digits, with no exponent in the range that people read without one."""
    if not math.isfinite(value) or value == 0 or not 1e-5 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    rounded = float(f"{value:.{digits}g}")
    return f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(rounded))))}f}"


def percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def pvalue_text(pvalue: float, bound: bool = False) -> str:
    if bound:
        return f"< {float(f'{pvalue:.2g}'):g}"
    return number(pvalue, 3 if pvalue >= 0.01 else 2)


def duration(seconds: float) -> str:
    for unit, length in (("day", 86_400), ("hour", 3_600), ("minute", 60)):
        if seconds >= 1.5 * length:
            return f"{round(seconds / length):,} {unit}s"
    return f"{round(seconds)} seconds" if seconds >= 1.5 else "a second"


class Displayed(ABC):
    """A result that prints readably, and shows as HTML in a notebook."""

    @abstractmethod
    def _heading(self) -> str: ...

    @abstractmethod
    def _facts(self) -> list[tuple[str, str]]: ...

    def _remarks(self) -> tuple[str, ...]:
        return ()

    def __repr__(self) -> str:
        facts = self._facts()
        width = max((len(label) for label, _ in facts), default=0)
        lines = [textwrap.fill(self._heading(), 100), *(f"  {label:<{width}}  {value}" for label, value in facts)]
        return "\n".join([*lines, *(textwrap.fill(f"- {n}", 100, subsequent_indent="  ") for n in self._remarks())])

    def _repr_html_(self) -> str:
        rows = "".join(f"<tr><th>{html.escape(a)}</th><td>{html.escape(b)}</td></tr>" for a, b in self._facts())
        remarks = "".join(f"<li>{html.escape(remark)}</li>" for remark in self._remarks())
        return f"<div><p>{html.escape(self._heading())}</p><table>{rows}</table><ul>{remarks}</ul></div>"
