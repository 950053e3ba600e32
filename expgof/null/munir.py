"""The critical values of Munir (2025), exactly as published."""

from expgof.core.datasets import published
from expgof.core.errors import DataError
from expgof.null.surfaces import Surface
from expgof.statistics import parse_spec

TESTS = ("zk", "za", "zc")
LEVELS = (0.001, 0.005, 0.01, 0.02, 0.025, 0.05, 0.1, 0.2)
SMALLEST, SURFACE_FROM, LARGEST = 5, 20, 4500
"""The sample sizes T of the paper's tables and surfaces."""


def _check(test: str, alpha: float) -> float:
    if test not in TESTS:
        raise DataError.of("munir_other_test", "method", test=parse_spec(test).title)
    for level in LEVELS:
        if abs(alpha - level) < 1e-12:
            return level
    raise DataError.of("munir_other_level", "method", levels=[f"{level:g}" for level in LEVELS], given=alpha)


def munir_surface(test: str, alpha: float) -> Surface:
    level = _check(test, alpha)
    row = published("munir_surfaces").set_index(["test", "alpha"]).loc[[(test, level)]]
    return Surface(test, level, "median", row.to_numpy(float)[0], None, (SURFACE_FROM, LARGEST))


def munir_critical_value(test: str, n: int, alpha: float) -> float:
    """His table below T = 20, and his surface from there."""
    level = _check(test, alpha)
    if not SMALLEST <= n <= LARGEST:
        raise DataError.of("munir_other_size", "method", smallest=SMALLEST, largest=LARGEST, n=n)
    if n >= SURFACE_FROM:
        return float(munir_surface(test, level)(n))
    table = published("munir_small_samples")
    return float(table[(table.test == test) & (table.n == n) & (table.alpha == level)].critical_value.iloc[0])
