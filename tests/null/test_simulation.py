import numpy as np
import pytest
from cachetools import LRUCache

from expgof import DataError, gof_test
from expgof.core.memory import reuse_freed_memory
from expgof.null import simulation
from expgof.null.simulation import Plain, run, simulate, sorted_exponentials
from expgof.statistics import Fixed


def test_sorted_exponentials_have_the_means_of_order_statistics(rng):
    means = sorted_exponentials(rng, 40_000, 4).mean(axis=0)
    assert means == pytest.approx(np.cumsum([1 / 4, 1 / 3, 1 / 2, 1]), rel=0.02)


def test_a_second_sample_of_the_same_size_costs_no_simulation(rng):
    calls = []
    for _ in range(2):
        calls.append([])
        gof_test(rng.exponential(size=37), "henze:3.3", progress=calls[-1].append)
    assert calls[0][-1] == 1
    assert calls[1] == []


def test_the_answer_does_not_depend_on_what_else_was_simulated():
    parts, source = [Fixed("baringhaus_henze", 0.1), Fixed("baringhaus_henze", 5)], Plain(20)
    simulation.clear_cache()
    together = simulate(parts, source, 3000, 0)[1]
    simulation.clear_cache()
    assert np.array_equal(simulate(parts[1:], source, 3000, 0)[0], together)
    assert not np.array_equal(simulate(parts[1:], source, 3000, 1)[0], together)
    assert not together.flags.writeable


def test_the_cache_is_bounded_and_keeps_no_giant(monkeypatch):
    assert simulation._cache.maxsize == simulation.CACHE_BYTES
    monkeypatch.setattr(simulation, "CACHE_BYTES", 100_000)
    monkeypatch.setattr(simulation, "_cache", cache := LRUCache(100_000, simulation._cache.getsizeof))
    simulate([Fixed("gini")], Plain(5), 4000, 0)
    assert not cache
    for seed in range(12):
        simulate([Fixed("gini")], Plain(5), 2000, seed)
    assert len(cache) == 6


@pytest.mark.parametrize("function", [run, simulate])
def test_a_simulation_too_large_is_refused_before_it_starts(function):
    with pytest.raises(DataError) as caught:
        function([Fixed("pw1", 1)], Plain(400), 10**8, 0)
    assert caught.value.code == "too_much_work"


def test_the_allocator_is_nudged_by_the_first_simulation(rng):
    reuse_freed_memory.cache_clear()
    run([Fixed("gini")], Plain(5), 3, rng)
    assert reuse_freed_memory.cache_info().misses == 1
