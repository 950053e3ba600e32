"""Statistics of simulated exponential samples, kept in a bounded cache."""

import threading
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from cachetools import LRUCache

from expgof.core.arrays import FloatArray, average
from expgof.core.limits import check_cost
from expgof.core.memory import reuse_freed_memory
from expgof.core.progress import Progress, report
from expgof.core.seeds import stream
from expgof.statistics import Fixed
from expgof.statistics.batch import Batch, rows_per_batch

Statistic = Callable[[Batch], FloatArray]

CACHE_BYTES = 128 * 2**20
"""It trades memory for repeated work: about 1,600 simulations of 9,999 values. None may take more than a quarter."""

_cache: LRUCache[Hashable, FloatArray] = LRUCache(CACHE_BYTES, getsizeof=lambda values: values.nbytes + 500)
_lock = threading.Lock()


class NullSampler(Protocol):
    """Makes samples as the null hypothesis and the way of recording them would."""

    @property
    def n(self) -> int: ...

    @property
    def key(self) -> Hashable:
        """Small, and equal only for samplers that draw the same samples."""

    def draw(self, rng: np.random.Generator, rows: int) -> Batch: ...


def sorted_exponentials(rng: np.random.Generator, rows: int, n: int) -> FloatArray:
    """Sorted samples with no sorting, by Rényi's representation: X₍ⱼ₎ = Σ_{i ≤ j} Eᵢ/(n − i + 1), for independent
    standard exponentials E."""
    values = rng.standard_exponential((rows, n))
    values *= 1 / np.arange(n, 0, -1)
    return np.cumsum(values, axis=1, out=values)


@dataclass(frozen=True)
class Plain:
    """Exact, complete samples."""

    n: int

    @property
    def key(self) -> Hashable:
        return self

    def draw(self, rng: np.random.Generator, rows: int) -> Batch:
        values = sorted_exponentials(rng, rows, self.n)
        values *= 1 / average(values)[:, None]
        return Batch(values)


def batches(sampler: NullSampler, count: int, rng: np.random.Generator) -> Iterator[tuple[slice, Batch]]:
    reuse_freed_memory()
    step = rows_per_batch(sampler.n)
    for start in range(0, count, step):
        stop = min(start + step, count)
        yield slice(start, stop), sampler.draw(rng, stop - start)


def _check(statistics: Sequence[Statistic], sampler: NullSampler, count: int) -> None:
    """The last guard. A call of several simulations checks their sum before it starts."""
    costs = {part.name: part.seconds(sampler.n) for part in statistics if isinstance(part, Fixed)}
    check_cost(count * sum(costs.values()), count * len(statistics))


def _columns(
    statistics: Sequence[Statistic], sampler: NullSampler, count: int, rng: np.random.Generator, progress: Progress
) -> list[FloatArray]:
    columns: list[FloatArray] = [np.empty(count) for _ in statistics]
    for rows, batch in batches(sampler, count, rng):
        for column, statistic in zip(columns, statistics, strict=True):
            column[rows] = statistic(batch)
        report(progress, rows.stop / count)
    return columns


def run(
    statistics: Sequence[Statistic],
    sampler: NullSampler,
    count: int,
    rng: np.random.Generator,
    progress: Progress = None,
) -> list[FloatArray]:
    """Each statistic on the same ``count`` samples."""
    _check(statistics, sampler, count)
    return _columns(statistics, sampler, count, rng, progress)


def simulate(
    statistics: Sequence[Statistic], sampler: NullSampler, count: int, seed: int, progress: Progress = None
) -> list[FloatArray]:
    """As ``run``, from the cache where it can. One seed gives every statistic the same samples, in one order."""
    _check(statistics, sampler, count)
    keys = {s: (s.key(sampler.n) if isinstance(s, Fixed) else s, sampler.key, count, seed) for s in statistics}
    with _lock:
        known = {statistic: _cache[key] for statistic, key in keys.items() if key in _cache}
    if missing := [statistic for statistic in keys if statistic not in known]:
        columns = _columns(missing, sampler, count, stream(seed, "null", sampler.n), progress)
        with _lock:
            for statistic, values in zip(missing, columns, strict=True):
                values.setflags(write=False)
                known[statistic] = values
                if values.nbytes < CACHE_BYTES // 4:
                    _cache[keys[statistic]] = values
    return [known[statistic] for statistic in statistics]


def clear_cache() -> None:
    with _lock:
        _cache.clear()
