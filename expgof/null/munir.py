"""The critical values of Munir (2025), exactly as published."""

from expgof.core.datasets import published
from expgof.core.display import join_words
from expgof.core.errors import DataError
from expgof.null.surfaces import Surface

TESTS = ("zk", "za", "zc")
LEVELS = (0.001, 0.005, 0.01, 0.02, 0.025, 0.05, 0.1, 0.2)
SMALLEST, SURFACE_FROM, LARGEST = 5, 20, 4500


def _check(test: str, alpha: float) -> float:
    if test not in TESTS:
        raise DataError(f'Munir (2025) covers {join_words(TESTS)}, not {test}. Use method="auto".')
    for level in LEVELS:
        if abs(alpha - level) < 1e-12:
            return level
    levels = join_words([f"{level:g}" for level in LEVELS])
    raise DataError(f'Munir (2025) covers the levels {levels}, not {alpha:g}. Use method="auto".')


def munir_surface(test: str, alpha: float) -> Surface:
    level = _check(test, alpha)
    row = published("munir_surfaces").set_index(["test", "alpha"]).loc[[(test, level)]]
    return Surface(test, level, "median", row.to_numpy(float)[0], None, (SURFACE_FROM, LARGEST))


def munir_critical_value(test: str, n: int, alpha: float) -> float:
    """His table below T = 20, and his surface from there."""
    level = _check(test, alpha)
    if not SMALLEST <= n <= LARGEST:
        raise DataError(f'Munir (2025) covers T from {SMALLEST} to {LARGEST:,}, not {n:,}. Use method="auto".')
    if n >= SURFACE_FROM:
        return float(munir_surface(test, level)(n))
    table = published("munir_small_samples")
    return float(table[(table.test == test) & (table.n == n) & (table.alpha == level)].critical_value.iloc[0])
