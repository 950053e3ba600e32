"""Tuning parameters: their defaults, grids and ranges, any of which may depend on the sample size."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import FloatArray

GRID = (0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 2.5, 5.0)
"""The grid of Allison et al. (2017)."""


@dataclass(frozen=True, eq=False)
class Parameter:
    symbol: str
    meaning: str
    range: str
    """In words, to follow "must be"."""
    allows: Callable[[float, float], bool]
    """Whether a value suits a sample size. An infinite size asks whether it suits any."""
    default: Callable[[int], float]
    grid: Callable[[int], tuple[float, ...]]
    default_text: str
    whole: bool = False
    bootstrap: bool = True
    """False where the ties that resampling makes would ruin the statistic."""
    weight: Callable[[FloatArray, float], FloatArray] | None = None
    """The weight function that the parameter shapes, if there is one."""

    def fine_grid(self, n: int, own: tuple[float, ...] | None = None) -> tuple[float, ...]:
        """The grid, or the user's own, and enough round values between its ends to draw a smooth curve."""
        grid = own or self.grid(n)
        between = (np.geomspace if self.weight else np.linspace)(grid[0], grid[-1], 61)
        rounded = np.round(between) if self.whole else [float(f"{round(value, 2):.2g}") for value in between]
        return tuple(sorted({*grid, *(float(v) for v in rounded if self.allows(v, n) and grid[0] <= v <= grid[-1])}))


def real(
    symbol: str, meaning: str, default: float, grid: tuple[float, ...], range: str, allows: Callable[[float], bool]
) -> Parameter:
    return Parameter(symbol, meaning, range, lambda v, n: allows(v), lambda n: default, lambda n: grid, f"{default:g}")


def decay(
    symbol: str,
    default: float,
    limit: float = 1e4,
    weight: Callable[[FloatArray, float], FloatArray] = lambda t, rate: np.exp(-rate * t),
) -> Parameter:
    """The rate at which a weight dies away. Outside 1/limit to limit, double precision no longer serves."""
    return Parameter(
        symbol,
        "how fast the weight dies away",
        f"positive, from {1 / limit:g} to {limit:g}",
        lambda value, n: 1 / limit <= value <= limit,
        lambda n: default,
        lambda n: GRID,
        f"{default:g}",
        weight=weight,
    )


def share(symbol: str, meaning: str, default: float, grid: tuple[float, ...]) -> Parameter:
    return real(symbol, meaning, default, grid, "above 0 and below 1", lambda value: 0 < value < 1)


def count(
    symbol: str, meaning: str, default: Callable[[int], int], default_text: str, *, parts: int, bootstrap: bool = True
) -> Parameter:
    """A whole number below n/parts. Its grid runs from a quarter of the default to three times it."""

    def allows(value: float, n: float) -> bool:
        return value == math.floor(value) and 1 <= value < n / parts

    def grid(n: int) -> tuple[float, ...]:
        values = {max(1, round(default(n) * factor)) for factor in (0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2.25, 3)}
        return tuple(float(value) for value in sorted(values) if allows(value, n))

    bound = "n" if parts == 1 else f"n/{parts}"
    words = f"a whole number, at least 1 and below {bound}"
    return Parameter(symbol, meaning, words, allows, lambda n: float(default(n)), grid, default_text, True, bootstrap)
