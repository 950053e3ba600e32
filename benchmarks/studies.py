"""The speed of power studies."""

from collections.abc import Iterator
from functools import partial

from benchmarks.timing import Measure, seconds
from expgof import power, preset_power
from expgof.core.parallel import local_executor
from expgof.studies.presets import ALLISON_ALTERNATIVES


def _long(workers: int) -> None:
    with local_executor(workers) as executor:
        power(["combined", "ks", "ad"], ALLISON_ALTERNATIVES, [50, 100], n_resamples=120_000, executor=executor)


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
