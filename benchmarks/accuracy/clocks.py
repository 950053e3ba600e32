"""How often a column of lifetimes is taken for a meter's readings, and how often a meter is missed."""

from collections.abc import Callable

import numpy as np

from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof.core.arrays import FloatArray
from expgof.core.seeds import stream
from expgof.reading.choosing.clocks import look_like_readings

Column = Callable[[np.random.Generator, int], FloatArray]

LIVES: dict[str, Column] = {
    "Exponential lives, unsorted": lambda rng, n: rng.exponential(size=n),
    "Exponential lives, sorted": lambda rng, n: np.sort(rng.exponential(size=n)),
    "Weibull 0.7, sorted": lambda rng, n: np.sort(rng.weibull(0.7, n)),
    "Lognormal 1, sorted": lambda rng, n: np.sort(rng.lognormal(size=n)),
    "Weibull 2, sorted": lambda rng, n: np.sort(rng.weibull(2, n)),
}
METERS: dict[str, Column] = {
    "A meter from zero": lambda rng, n: np.cumsum(rng.exponential(size=n)),
    "A meter that starts ten gaps in": lambda rng, n: 10 + np.cumsum(rng.exponential(size=n)),
    "A meter with regular gaps": lambda rng, n: np.cumsum(rng.weibull(2, n)),
}


def warned(kind: str, n: int, count: int, name: str = "hours") -> float:
    rng = stream(0, "clocks", kind, n)
    return float(np.mean([look_like_readings((LIVES | METERS)[kind](rng, n), name) for _ in range(count)]))


def study() -> tuple[str, list[str]]:
    sizes = (10, 20, 30, 100)
    found = {kind: [piece(f"clocks {kind} {n}", warned, kind, n, 20_000) for n in sizes] for kind in LIVES | METERS}
    missed = [
        f"{kind}: {shares}"
        for kind, shares in found.items()
        if (max(shares) > 0.02 if kind in LIVES else shares[1] < 0.9)
    ]
    return markdown(
        ["Column named “hours”", *(f"n = {n}" for n in sizes)],
        [[kind, *map(points, shares)] for kind, shares in found.items()],
    ), missed
