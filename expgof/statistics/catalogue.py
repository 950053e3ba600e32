"""The catalogue: one entry a test, from which the app, the command line, the docs and the tests all draw."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

from expgof.arrays import FloatArray
from expgof.statistics.parameters import Parameter

Tail = Literal["upper", "both", "absolute"]
Function = TypeVar("Function", bound=Callable[..., FloatArray])

PAIRWISE_MAX_N = 500

PAPERS = {
    "allison": "Allison et al. (2017)",
    "khalili": "Khalili et al. (2019)",
    "madukaife": "Madukaife (2019)",
    "munir": "Munir (2025)",
    "smuts": "Smuts et al. (2019)",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Entry:
    name: str
    function: Callable[..., FloatArray]
    title: str
    family: str
    formula: str
    """In LaTeX."""
    source: str
    detects: str
    tail: Tail
    parameter: Parameter | None
    papers: tuple[str, ...]
    """The keys in ``PAPERS`` of the studies that use this test."""
    caveat: str
    """Where the printed test differs from this one."""
    cost: float
    """Rough nanoseconds for each value, or for each pair of values if ``pairwise``."""
    pairwise: bool
    max_n: int | None
    discrete: bool
    jump: Callable[[int], float] | None
    """What rounding to a whole number adds to the default window or cut at n: the null law jumps with it."""

    @property
    def description(self) -> str:
        return " ".join((self.function.__doc__ or "").split("\n\n")[0].split())


CATALOGUE: dict[str, Entry] = {}


def register(
    title: str,
    family: str,
    *,
    formula: str,
    source: str,
    detects: str,
    tail: Tail = "upper",
    parameter: Parameter | None = None,
    papers: tuple[str, ...] = (),
    caveat: str = "",
    cost: float = 5,
    pairwise: bool = False,
    max_n: int | None = None,
    discrete: bool = False,
    jump: Callable[[int], float] | None = None,
) -> Callable[[Function], Function]:
    """Enter a statistic under its function's name. It takes a ``Batch``, and the parameter if it has one."""

    def enter(function: Function) -> Function:
        CATALOGUE[function.__name__] = Entry(
            name=function.__name__,
            function=function,
            title=title,
            family=family,
            formula=formula,
            source=source,
            detects=detects,
            tail=tail,
            parameter=parameter,
            papers=papers,
            caveat=caveat,
            cost=cost,
            pairwise=pairwise,
            max_n=PAIRWISE_MAX_N if pairwise else max_n,
            discrete=discrete,
            jump=jump,
        )
        return function

    return enter


UPPER_TAIL_PRINTED = "The papers print the upper-tail p-value, though the test is two-sided."
