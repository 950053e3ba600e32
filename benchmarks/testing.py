"""The speed and memory of p-values. Caches are emptied before each timed run."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import stats

from benchmarks.timing import Measure, seconds
from expgof import analyze, fit_surface, gof_test, load_dataset
from expgof.null.simulation import clear_cache
from expgof.statistics import CATALOGUE


def cold(call: Callable[[], object], repeats: int = 3) -> float:
    return seconds(call, repeats, clear_cache)


def _peak(call: Callable[[], object]) -> int:
    clear_cache()
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _against_scipy(rng: np.random.Generator) -> Iterator[Measure]:
    for n, target in ((50, 15), (1000, 5)):
        x = rng.exponential(size=n)
        theirs = seconds(partial(stats.goodness_of_fit, stats.expon, x, known_params={"loc": 0}, statistic="ad"))
        ours = cold(partial(gof_test, x, "ad", method="simulate"), 7)
        yield Measure(f"Simulated `ad` p-value, n = {n:,}: times as fast as SciPy", theirs / ours, target, True)
        drawing = seconds(partial(rng.standard_exponential, out=np.empty((9999, n))), 7)
        yield Measure(f"Simulated `ad` p-value, n = {n:,}: times its random numbers", ours / drawing, 4.5)
        table = seconds(partial(gof_test, x, "ad"), 20)
        yield Measure(f"Table p-value, n = {n:,}: times as fast as SciPy", theirs / table, 100, True)


def measure() -> Iterator[Measure]:
    rng = np.random.default_rng(0)
    yield from _against_scipy(rng)
    papers = [name for name, entry in CATALOGUE.items() if entry.papers or name == "henze"]
    whole = cold(partial(analyze, load_dataset("leukemia"), papers, method="simulate"))
    yield Measure(f"The papers' {len(papers)} tests on `leukemia`, all simulated: seconds", whole, 4)
    x = rng.exponential(size=50)
    few, many = (
        _peak(partial(gof_test, x, "ad", method="simulate", n_resamples=count)) for count in (100_000, 1_000_000)
    )
    yield Measure(
        "Memory for each further replication: bytes (the statistic and its sorted copy take 16)",
        (many - few) / 900_000,
        17,
    )
    fixed, auto = (
        cold(partial(gof_test, x, spec, method="simulate")) for spec in ("baringhaus_henze", "baringhaus_henze:auto")
    )
    yield Measure("`baringhaus_henze:auto`, n = 50: times one fixed γ", auto / fixed, 3)
    yield Measure("A surface for `zk`, refitted: seconds", cold(partial(fit_surface, "zk"), 1), 60)
