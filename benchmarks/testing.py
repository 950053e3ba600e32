"""The speed and memory of p-values, analyses and model checks. Caches are emptied before each timed run."""

import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import stats

from benchmarks.timing import Measure, seconds
from expgof import analyze, check_model, fit_surface, gof_test, load_dataset
from expgof.null.simulation import clear_cache
from expgof.null.tables import forget_tables
from expgof.statistics import CATALOGUE

_LARGE = """
import time, numpy, expgof
x = numpy.random.default_rng(0).exponential(size=1_500_000)
start = time.perf_counter()
expgof.analyze(x)
print(time.perf_counter() - start, open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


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
    took, kilobytes = map(float, subprocess.check_output([sys.executable, "-c", _LARGE]).split())
    yield Measure("`analyze` on 1.5 million values: seconds", took, 5)
    yield Measure("`analyze` on 1.5 million values: peak GB", kilobytes / 1e6, 1)
    small, large = (partial(analyze, rng.exponential(size=n)) for n in (150_000, 1_500_000))
    yield Measure(
        "`analyze` on ten times the data: times as long",
        seconds(large, 3, forget_tables) / seconds(small, 3, forget_tables),
        15,
    )
    yield Measure("`analyze` on ten times the data: times the memory", _peak(large) / _peak(small), 15)
    yield Measure("A surface for `zk`, refitted: seconds", cold(partial(fit_surface, "zk"), 1), 60)
    frame = load_dataset("ph_weibull")
    yield Measure("9,999 model refits, n = 100: seconds", cold(partial(check_model, frame.time, frame[["x"]])), 3)
