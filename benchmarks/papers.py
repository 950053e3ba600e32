"""The speed of the papers' quick runs."""

from collections.abc import Iterator
from functools import partial

from benchmarks.timing import Measure, seconds
from expgof import paper_tables, reproduce
from expgof.null.simulation import clear_cache


def measure() -> Iterator[Measure]:
    times = [
        seconds(partial(reproduce, paper, item, n_resamples="quick"), 1, clear_cache)
        for paper, item in paper_tables()[["paper", "item"]].to_numpy()
    ]
    yield Measure("The slowest quick run of a paper's table, on one core: seconds", max(times), 20)
