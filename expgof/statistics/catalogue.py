"""The catalogue: one entry a test, from which the app, the command line, the docs and the tests all draw."""

from collections import ChainMap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

from expgof.core.arrays import FloatArray
from expgof.statistics.discrepancy import Discrepancy
from expgof.statistics.parameters import Parameter

Tail = Literal["upper", "lower", "both", "absolute"]
Function = TypeVar("Function", bound=Callable[..., FloatArray])

PAIRWISE_MAX_N = 500

NOTATION = (
    r"$Y_1 \le \dots \le Y_n$ is the sample over its mean, $Y_0 = 0$, $U_j = 1 - e^{-Y_j}$ and "
    r"$D_j = (n-j+1)(Y_j - Y_{j-1})$. $F_n$ is the empirical distribution function of $Y$, and $\psi(t)$, $C(t)$ and "
    r"$S(t)$ are the means of $e^{-tY_j}$, $\cos tY_j$ and $\sin tY_j$. In a window, an index below 1 reads $Y_1$ "
    r"and one above $n$ reads $Y_n$."
)
_TAILS = {
    "upper": "Large values.",
    "lower": "Small values.",
    "both": "Both tails, at half the level each.",
    "absolute": "Large absolute values.",
}
ALIASES = {"lilliefors": "ks", "bartlett": "moran"}
"""The names that courses and standards give to two of the tests."""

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
    function: Callable[..., FloatArray] | None
    title: str
    family: str
    formula: str
    """In LaTeX."""
    source: str
    detects: str
    tail: Tail = "upper"
    parameter: Parameter | None = None
    discrepancy: Discrepancy | None = None
    """What the parameter's weight is applied to."""
    papers: tuple[str, ...] = ()
    """The keys in ``PAPERS`` of the studies that use this test."""
    caveat: str = ""
    """Where the printed test differs from this one."""
    cost: float = 8
    """Rough nanoseconds for each value, or for each pair of values if ``pairwise``."""
    pairwise: bool = False
    max_n: int | None = None
    discrete: bool = False
    jump: Callable[[int], float] | None = None
    """What rounding to a whole number adds to the default window or cut at n: the null law jumps with it."""
    parts: tuple[str, ...] = ()
    """In place of a function: the tests whose p-values this one combines, by Fisher's method."""

    @property
    def description(self) -> str:
        if self.function is None:
            return "Three tests that see different departures, combined into one."
        return " ".join((self.function.__doc__ or "").split("\n\n")[0].split())

    def facts(self) -> list[tuple[str, str]]:
        """Label and text, for the app's catalogue and the docs'."""
        facts = [("Detects", self.detects), ("Rejects", _TAILS[self.tail])]
        if given := self.parameter:
            facts.append(
                ("Parameter", f"{given.symbol}, {given.meaning}: {given.range}. Default: {given.default_text}.")
            )
        facts += [
            ("Also called", f"{alias}, which is accepted as its name.")
            for alias, name in ALIASES.items()
            if name == self.name
        ]
        if self.max_n:
            facts.append(("Largest sample", f"{self.max_n:,}."))
        if self.discrete:
            facts.append(("Size", "It is discrete, so in small samples it rejects less often than the level."))
        return [*facts, ("Source", f"{self.source}."), *([("Beware", self.caveat)] if self.caveat else [])]


CATALOGUE: dict[str, Entry] = {}
"""The tests with a statistic of their own."""

_COMBINED = Entry(
    name="combined",
    function=None,
    parts=("za", "baratpour", "baringhaus_henze:0.1"),
    title="Combined verdict",
    family="Combination",
    formula=r"-2\sum_k \log p_k",
    source="Fisher's combination, calibrated on the joint null distribution of its parts",
    detects="Most departures: it is never far behind the best test for any one of them.",
)
TESTS = ChainMap(CATALOGUE, {_COMBINED.name: _COMBINED})
"""Every test that a spec can name."""


def register(
    title: str,
    family: str,
    *,
    formula: str,
    source: str,
    detects: str,
    tail: Tail = "upper",
    parameter: Parameter | None = None,
    discrepancy: Discrepancy | None = None,
    papers: tuple[str, ...] = (),
    caveat: str = "",
    cost: float = 8,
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
            discrepancy=discrepancy,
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
