"""The speed of power studies."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks.timing import Measure, seconds
from expgof import custom_test, gof_test, power, preset_power
from expgof.core.arrays import FloatArray, floats
from expgof.core.parallel import local_executor
from expgof.null.simulation import clear_cache
from expgof.studies.presets import ALLISON_ALTERNATIVES


def _long(workers: int) -> None:
    with local_executor(workers) as executor:
        power(["combined", "ks", "ad"], ALLISON_ALTERNATIVES, [50, 100], n_resamples=120_000, executor=executor)


def _kolmogorov(x: FloatArray, axis: int) -> FloatArray:
    n = x.shape[axis]
    return floats(np.abs(1 - np.exp(-x) - (np.arange(n) + 0.5) / n).max(axis=axis) + 0.5 / n)


def custom_measure() -> Iterator[Measure]:
    """Each run starts with no null in the cache. In a power study the twin has its table, and ours must simulate."""
    lives, alternatives = np.random.default_rng(0).exponential(size=50), ["weibull:1.5", "gamma:2", "lognormal:0.8"]
    calls: dict[str, Callable[[str], object]] = {
        "a simulated p-value, n = 50": lambda test: gof_test(lives, test, method="simulate"),
        "power against three alternatives, n = 50": lambda test: power(test, alternatives, 50),
    }
    for what, call in calls.items():
        mine, twin = (seconds(partial(call, test), 15, clear_cache) for test in (custom_test(_kolmogorov), "ks"))
        yield Measure(f"A vectorised custom test, {what}: times its built-in twin", mine / twin, 2)


def measure() -> Iterator[Measure]:
    tests, alternatives = (
        ["ks", "cvm", "ad", "gini", "epps_pulley", "cox_oakes"],
        ["weibull:1.5", "gamma:2", "lognormal:0.8"],
    )
    yield Measure(
        "Six tests against three alternatives, n = 50: seconds",
        seconds(partial(power, tests, alternatives, 50), 5),
        0.25,
    )
    one, two = (seconds(partial(_long, workers), 1) for workers in (1, 2))
    yield Measure("A long study on two cores, start-up included: times as fast as one", one / two, 1.7, True)
    with local_executor(2) as executor:
        whole = seconds(partial(preset_power, "allison_whole", executor=executor), 1)
    yield Measure("Allison et al.'s whole study on two cores: minutes", whole / 60, 10)
