"""Samples as every statistic sees them: sorted, and divided by their mean."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np

from expgof.core.arrays import FloatArray, IntArray, average, floats

T = TypeVar("T")

TIE = 1e-10
"""Values closer than this, relative to their size, are equal: a change of unit must not break a tie."""

CACHE_VALUES = 32_768
"""A batch of this many values, with its temporaries, stays in the processor's cache."""

_SINGLE_MAX_N = 5_000  # rounding errors add up with n, and here stay under a thousandth of a statistic's spread


def rows_per_batch(n: int) -> int:
    return max(CACHE_VALUES // n, 4 if n <= 1_000_000 else 1)


class Batch:
    """A matrix with one sorted, scaled sample a row. What several tests need is computed once."""

    def __init__(self, scaled: FloatArray, precise: bool = False) -> None:
        """``precise`` is for statistics that will be reported. In a simulation, four digits are plenty."""
        self.scaled, self.precise = scaled, precise
        self.rows, self.n = scaled.shape
        self._shared: dict[Hashable, Any] = {}

    @classmethod
    def of(cls, values: FloatArray) -> "Batch":
        """From a user's sample, or a matrix of them, in any order and unit."""
        return cls.of_sorted(np.sort(np.atleast_2d(floats(values)), axis=1), precise=True)

    @classmethod
    def of_sorted(cls, rows: FloatArray, precise: bool = False) -> "Batch":
        scaled = rows / rows[:, -1:]  # so that the sum cannot overflow
        scaled /= average(scaled)[:, None]
        return cls(scaled, precise)

    def shared(self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self._shared:
            self._shared[key] = make()
        return cast(T, self._shared[key])

    @property
    def ranks(self) -> FloatArray:
        """j = 1 … n."""
        return self.shared("ranks", lambda: np.arange(1.0, self.n + 1))

    @property
    def midpoints(self) -> FloatArray:
        """(j − ½)/n."""
        return floats(self.shared("midpoints", lambda: (self.ranks - 0.5) / self.n))

    @property
    def at_risk(self) -> FloatArray:
        """n − j + 1."""
        return self.shared("at_risk", lambda: np.arange(float(self.n), 0, -1))

    @property
    def u(self) -> FloatArray:
        """The fitted distribution function, 1 − exp(−Y)."""

        def make() -> FloatArray:
            # expm1 is slow, and needed only for the smallest values, where the subtraction loses digits.
            u = 1 - self.survival
            small = np.flatnonzero(self.scaled < 1e-4)
            u.put(small, -np.expm1(-self.scaled.take(small)))
            return u

        return self.shared("u", make)

    @property
    def log_u(self) -> FloatArray:
        def make() -> FloatArray:
            if self.precise or self.n > _SINGLE_MAX_N:
                return np.log(self.u)
            # Single precision is three times as quick. Written with tanh, U keeps its digits near zero.
            half = np.tanh(np.multiply(self.scaled, 0.5, dtype=np.float32))
            half /= 0.5 + 0.5 * half
            return floats(np.log(half, out=half))

        return self.shared("log_u", make)

    @property
    def survival(self) -> FloatArray:
        return self.shared("survival", lambda: np.exp(-self.scaled))

    @property
    def log(self) -> FloatArray:
        return self.shared("log", lambda: np.log(self.scaled))

    @property
    def steps(self) -> FloatArray:
        """Yⱼ − Yⱼ₋₁, with Y₀ = 0."""

        def make() -> FloatArray:
            steps = self.scaled.copy()
            steps[:, 1:] -= self.scaled[:, :-1]
            return steps

        return self.shared("steps", make)

    @property
    def spacings(self) -> FloatArray:
        """The normalised spacings D, which are independent exponentials under the null."""
        return self.shared("spacings", lambda: self.steps * self.at_risk)

    @property
    def time_on_test(self) -> FloatArray:
        """Σᵢ min(Yᵢ, Yⱼ)/n, which rises to 1."""
        return floats(self.shared("time_on_test", lambda: np.cumsum(self.spacings, axis=1) / self.n))


class Resamples(Batch):
    """Each row of ``origin``, resampled at each row of the sorted ``places``. A statistic may treat it as any other
    batch, or save work by knowing that it holds only the origin's values."""

    def __init__(self, origin: FloatArray, places: IntArray, counts: FloatArray) -> None:
        """``counts`` says how often each resample holds each place."""
        self.origin, self.places, self.counts = origin, places, counts
        self.rows, self.n, self.precise = len(origin) * len(places), origin.shape[1], False
        self.means = floats(origin @ counts.T).ravel() / self.n
        self._shared = {}

    @cached_property
    def scaled(self) -> FloatArray:  # type: ignore[override]
        """Made only for a statistic that asks."""
        return floats(self.origin.take(self.places, axis=1).reshape(self.rows, self.n) / self.means[:, None])

    @property
    def largest(self) -> float:
        return float(np.max(self.origin[:, self.places[:, -1]].ravel() / self.means))
