"""The critical values of Munir (2025), exactly as published."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from expgof.core.arrays import FloatArray, floats
from expgof.core.datasets import published
from expgof.core.errors import DataError
from expgof.null.laws import Law
from expgof.null.surfaces import Surface
from expgof.statistics import Spec, parse_spec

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


def check_covered(specs: Sequence[Spec], method: str) -> None:
    """His values decide Zhang's tests and leave the others alone. With none of his, they would be ignored."""
    if method == "munir" and not any(spec.name in TESTS for spec in specs):
        raise DataError.of("munir_other_test", "method", test=specs[0].title if specs else "the verdict")


@dataclass(frozen=True)
class MunirLaw(Law):
    """A null distribution that has his critical values, so that a p-value decides as they do. The p-value is ours:
    its log is interpolated between his eight levels, and above 20% it comes from the ``fallback``."""

    test: str
    n: int
    fallback: Law

    method = "munir"
    replications = 20_000
    floor = LEVELS[0]

    def critical(self, alpha: float) -> float:
        return munir_critical_value(self.test, self.n, alpha)

    def tail(self, t: FloatArray) -> FloatArray:
        levels = LEVELS[::-1]
        bounds = [self.critical(level) for level in levels]
        above_his = np.maximum(self.fallback.tail(t), math.nextafter(levels[0], 1))
        between = np.exp(np.interp(t, bounds, np.log(levels)))
        return floats(np.select([t < bounds[0], t >= bounds[-1]], [above_his, self.floor], between))

    def negated(self) -> Law:
        raise NotImplementedError("Only large values of Zhang's statistics reject.")
